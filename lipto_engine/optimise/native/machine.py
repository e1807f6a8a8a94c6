"""Making machine code of LLVM code, and loading it. None of this needs numba."""

import ctypes
from collections.abc import Callable, Collection
from functools import cache
from typing import Any

import llvmlite.binding as llvm

from lipto_engine.errors import SolverError

# The levels of x86-64, best first, each with the features that it needs. Code is made for a level,
# not for this very processor, so that it can be shipped, or shared by the nodes of a cluster.
_V3 = "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse3 sse4.1 sse4.2 ssse3 xsave"
_X86_LEVELS = {
    "x86-64-v4": f"{_V3} avx512bw avx512cd avx512dq avx512f avx512vl",
    "x86-64-v3": _V3,
    "x86-64": "",
}
# The state's arrays belong to Python, so there are no references to count. numba would still call
# these two for each view of an array, and that would stop loops from being vectorised.
_REFERENCE_COUNTING = ("NRT_incref", "NRT_decref")
# numba reports an uncaught exception through these, and every entry catches its own.
_RUNTIME = ("numba_", "NRT_", "Py", "_Py")


def processors() -> dict[str, str]:
    """The kinds of processor on this platform, with their features. The last is always safe."""
    return _X86_LEVELS if llvm.get_process_triple().startswith("x86_64") else {"generic": ""}


@cache
def this_processor() -> str:
    try:
        has = llvm.get_host_cpu_features()
    except RuntimeError:
        has = {}
    return next(name for name, needs in processors().items() if all(map(has.get, needs.split())))


def optimised(bitcode: bytes, entries: Collection[str], processor: str, level: int = 3) -> Any:
    """A module that exports only ``entries``, and needs nothing of numba or Python."""
    machine = _target_machine(processor, level)
    module = llvm.parse_bitcode(bitcode)
    # numba's definitions are weak, so these take their place.
    empty = [f"define void @{name}(ptr %owner) {{ ret void }}" for name in _REFERENCE_COUNTING]
    module.link_in(_module_beside(module, empty))
    for symbol in (*module.functions, *module.global_variables):
        if not symbol.is_declaration and symbol.name not in entries:
            symbol.linkage = llvm.Linkage.internal
    tuning = llvm.create_pipeline_tuning_options(speed_level=level)
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    needed = [
        symbol.name
        for symbol in (*module.functions, *module.global_variables)
        if symbol.is_declaration
    ]
    if missing := [name for name in needed if name.startswith(_RUNTIME) or "numba" in name]:
        raise SolverError(
            f"The kernels {', '.join(entries)} need numba's runtime ({', '.join(missing)})."
            " A kernel must not make arrays, lists or text."
        )
    return module


def object_code(bitcode: bytes, entries: Collection[str], processor: str, level: int = 3) -> bytes:
    module = optimised(bitcode, entries, processor, level)
    return _target_machine(processor, level).emit_object(module)


def load(code: bytes, entries: Collection[str]) -> dict[str, Callable[[int], int]]:
    engine = llvm.create_mcjit_compiler(
        llvm.parse_assembly(""), _target_machine(this_processor(), 3)
    )
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    signature = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p)
    addresses = {name: engine.get_function_address(name) for name in entries}
    engine.detach()  # never freed: a thread may still be in a kernel as Python exits
    return {name: signature(address) for name, address in addresses.items()}


def _module_beside(module: Any, definitions: list[str]) -> Any:
    other = llvm.parse_assembly("\n".join(definitions))
    other.triple, other.data_layout = module.triple, module.data_layout
    return other


def _target_machine(processor: str, level: int) -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(processor, "", level, relocation, "jitdefault", jit=True)
