"""Compiling the kernels to an object file. This runs in a process of its own."""

import importlib
import os
from typing import Any, get_type_hints

from filelock import FileLock

from lipto_engine.optimise.native.entries import ENTRIES
from lipto_engine.optimise.native.layout import declared_arrays
from lipto_engine.optimise.native.library import object_path, target_machine
from lipto_engine.storage.atomic import atomic_write

_NEEDLESS_STEPS = {
    "JITCodeLibrary._optimize_functions",
    "JITCodeLibrary._optimize_final_module",
    "JITCodeLibrary._finalize_specific",
    "JITCPUCodegen.set_env",
}


def compile_once(_parent: object = None) -> None:
    """Write the object file, unless another process does so first."""
    path = object_path()
    with FileLock(path.with_suffix(".lock")):
        if not path.exists():
            code = _machine_code()
            with atomic_write(path) as stream:
                stream.write(code)


def _machine_code() -> bytes:
    os.environ.update(NUMBA_OPT="0", NUMBA_DISABLE_JIT="0", NUMBA_BOUNDSCHECK="0")
    import llvmlite.binding as llvm

    _skip_needless_steps()
    machine = target_machine()
    module = llvm.parse_assembly("")
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    for name, source in ENTRIES.items():
        kernels = importlib.import_module(f"lipto_engine.optimise.kernels.{source}")
        entry = _c_function(getattr(kernels, name))
        part = llvm.parse_assembly(entry.inspect_llvm())
        part.get_function(entry.native_name).name = name
        module.link_in(part)
    module.link_in(llvm.parse_assembly(_traps(module)))
    for symbol in (*module.functions, *module.global_variables):
        if not symbol.is_declaration and symbol.name not in ENTRIES:
            symbol.linkage = llvm.Linkage.internal
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    passes.getModulePassManager().run(module, passes)
    if missing := [f.name[:80] for f in module.functions if f.is_declaration and "lipto" in f.name]:
        raise RuntimeError(f"this version of numba left out {missing}")
    return machine.emit_object(module)


def _skip_needless_steps() -> None:
    """numba would optimise each kernel, again within each caller, and make each one runnable.

    Doing that once, at the end, takes half the time. A numba that differs is left to do it its way.
    """
    from numba.core import codegen

    steps = [step.split(".") for step in _NEEDLESS_STEPS]
    if all(hasattr(getattr(codegen, owner, None), method) for owner, method in steps):
        for owner, method in steps:
            setattr(getattr(codegen, owner), method, lambda *_: None)
        library: Any = codegen.JITCodeLibrary
        library.get_pointer_to_function = lambda self, _: self._ensure_finalized() or 0


def _c_function(kernel: Any) -> Any:
    """Wrap ``kernel(state)`` as a C function of a pointer to what ``layout.describe`` gives."""
    import numba

    state_type = get_type_hints(kernel.py_func)["state"]
    arrays = [
        numba.types.Array(numba.from_dtype(dtype), dimensions, "C")
        for dtype, dimensions in declared_arrays(state_type)
    ]
    pointer = numba.types.CPointer(numba.types.NamedTuple(arrays, state_type))
    cfunc: Any = numba.cfunc
    wrap = cfunc(numba.void(pointer), _nrt=False, error_model="numpy")
    return wrap(lambda address: kernel(address[0]))


def _traps(module: Any) -> str:
    """Stand-ins for what numba calls to report an exception, which no kernel raises."""
    body = "{ call void @llvm.trap()  unreachable }"
    return "declare void @llvm.trap()\n" + "\n".join(
        f'define void @"{function.name}"() {body}'
        for function in module.functions
        if function.is_declaration and function.name.startswith(("numba_", "NRT_", "Py", "_Py"))
    )
