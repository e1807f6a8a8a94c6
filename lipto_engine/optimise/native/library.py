"""The compiled kernels: having them made, and calling them."""

import functools
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path

from lipto_engine.errors import SolverError
from lipto_engine.optimise.native import cache, machine
from lipto_engine.optimise.native.groups import KernelGroup, kernel_groups
from lipto_engine.optimise.native.layout import Array, describe
from lipto_engine.runtime.child import start_process, usable_cores

_MOST_COMPILERS = 4  # the search takes longest, and more would only wait for it

_lock = threading.RLock()
_compilers: "list[subprocess.Popen[bytes]]" = []


class Kernels:
    """The kernels, bound to one state: ``Kernels(state).run("anneal")``. A run frees the GIL.

    This waits for their compilation. To keep to a time limit, ask ``ready`` first.
    """

    def __init__(self, state: tuple[Array, ...]) -> None:
        self._state = state  # the words below point into it
        self._words = describe(state)
        self._address = self._words.ctypes.data
        while not (object_path(type(state)).exists() or ready(type(state))):
            time.sleep(0.1)
        with _lock:
            self._functions = _load(kernel_groups()[type(state)])

    def run(self, name: str) -> None:
        if self._functions[name](self._address):
            # A fault in LIPTO, so not a LiptoError, which a caller might pass over.
            if cache.CHECK_BOUNDS:
                raise IndexError(
                    f"an index is out of range in {name}, or in a kernel that it calls"
                )
            raise RuntimeError(f"{name} failed, or a kernel that it calls")


def ready(state_type: type | None = None, *, tied: bool = False) -> bool:
    """Whether the kernels of ``state_type`` are compiled; without it, whether all are.

    If not, this has all of them compiled in the background. The compilers outlive this process,
    unless ``tied``: or else someone who only ever runs short solves would never get the search.

    Raises:
        SolverError: the compilation failed.
    """
    with _lock:
        ended = bool(_compilers) and all(each.poll() is not None for each in _compilers)
        if object_path(state_type).exists():
            return True
        if cache.BUNDLED:
            raise SolverError("The search is missing from this copy of LIPTO. Install it again.")
        if ended:
            _compilers.clear()
            raise SolverError("The search could not be compiled. `lipto prepare` shows why.")
        if not _compilers:
            start_compiling(tied=tied)
        return False


def start_compiling(*, tied: bool, besides: int = 0) -> None:
    """Start a compiler for each core, less the ``besides`` that the caller runs itself."""
    missing = sum(not cache.object_file(group).exists() for group in kernel_groups().values())
    streams = subprocess.PIPE if tied else subprocess.DEVNULL
    with _lock:
        for _ in range(min(max(missing, 1), usable_cores(), _MOST_COMPILERS) - besides):
            _compilers.append(start_process(f"{__package__}.compiler:compile_once", streams))


def stop_compiling() -> None:
    with _lock:
        while _compilers:
            compiler = _compilers.pop()
            compiler.kill()
            compiler.wait()


def object_path(state_type: type | None = None) -> Path:
    """The object file of ``state_type``. Without it, one that exists only if all of them do."""
    if state_type is not None:
        return cache.object_file(kernel_groups()[state_type])
    paths = [cache.object_file(group) for group in kernel_groups().values()]
    return next((path for path in paths if not path.exists()), paths[0])


@functools.cache
def _load(group: KernelGroup) -> dict[str, Callable[[int], int]]:
    path = cache.object_file(group)
    cache.note_use(path)
    return machine.load(path.read_bytes(), [entry.__name__ for entry in group.entries])
