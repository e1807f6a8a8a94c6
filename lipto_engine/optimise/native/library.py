"""The compiled kernels: where they are kept, having them made, and calling them."""

import ctypes
import hashlib
import os
import subprocess
import tempfile
import threading
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from lipto_engine.errors import SolverError
from lipto_engine.optimise.native.entries import ENTRIES
from lipto_engine.optimise.native.layout import Array, describe
from lipto_engine.runtime.child import start_process
from lipto_engine.runtime.folders import cache_folder

_lock = threading.RLock()
_compiler: "subprocess.Popen[bytes] | None" = None


class Kernels:
    """The kernels, bound to one state: ``Kernels(state).run("anneal")``. A run frees the GIL."""

    def __init__(self, state: tuple[Array, ...]) -> None:
        self._state = state  # the words below point into it
        self._words = describe(state)
        self._address = self._words.ctypes.data
        with _lock:
            self._functions = _load()

    def run(self, name: str) -> None:
        self._functions[name](self._address)


def ready(*, tied: bool = False) -> bool:
    """Whether the kernels are compiled. If not, this has them compiled in the background.

    The compiler outlives this process, unless ``tied``: or else someone who only ever runs short
    solves would never get the search.

    Raises:
        SolverError: the compilation failed.
    """
    global _compiler
    with _lock:
        ended = _compiler is not None and _compiler.poll() is not None
        if object_path().exists():
            return True
        if ended:
            _compiler = None
            raise SolverError("The search could not be compiled. `lipto prepare` shows why.")
        if _compiler is None:
            streams = subprocess.PIPE if tied else subprocess.DEVNULL
            _compiler = start_process(f"{__package__}.compiler:compile_once", streams)
        return False


def stop_compiling() -> None:
    global _compiler
    with _lock:
        if _compiler is not None:
            _compiler.kill()
            _compiler.wait()
            _compiler = None


@cache
def object_path() -> Path:
    """A file for each version of the kernels and each kind of processor."""
    digest = hashlib.sha256(f"{llvmlite.__version__} {llvm.get_process_triple()} {_cpu()}".encode())
    package = Path(__file__).parents[1]
    for source in sorted([*package.glob("kernels/*.py"), *package.glob("native/*.py")]):
        digest.update(source.read_bytes())
    return _writable_folder() / f"kernels-{digest.hexdigest()[:16]}.o"


def target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = _cpu()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(cpu, features, 3, relocation, "jitdefault", jit=True)


def _cpu() -> tuple[str, str]:
    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        return llvm.get_host_cpu_name(), ""


def _writable_folder() -> Path:
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        if os.access(cache_folder(), os.W_OK):
            return cache_folder()
    # A private folder, since code is run from it. The compiler's process inherits the setting.
    os.environ["LIPTO_CACHE"] = tempfile.mkdtemp(prefix="lipto-")
    return cache_folder()


@cache
def _load() -> dict[str, Any]:
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(object_path().read_bytes()))
    engine.finalize_object()
    signature = ctypes.CFUNCTYPE(None, ctypes.c_void_p)
    functions = {name: signature(engine.get_function_address(name)) for name in ENTRIES}
    engine.detach()  # never freed: a thread may still be in a kernel as Python exits
    return functions
