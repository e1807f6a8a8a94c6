"""Having numba translate a group of kernels to LLVM code, through its extension interface."""

import functools
import os
from collections.abc import Callable
from typing import Any

# numba reads these as it is imported. It would optimise each kernel again within each caller;
# `machine` does it once, at the end. The user's own settings must not reach the cache.
os.environ.update(NUMBA_OPT="0", NUMBA_DISABLE_JIT="0", NUMBA_DEBUGINFO="0")
os.environ.pop("NUMBA_BOUNDSCHECK", None)

import llvmlite.binding as llvm
import numba
import numpy as np
from llvmlite import ir
from numba import extending, types

from lipto_engine.optimise.kernels import KERNELS, STATE_READERS
from lipto_engine.optimise.native.cache import CHECK_BOUNDS
from lipto_engine.optimise.native.groups import KernelGroup
from lipto_engine.optimise.native.layout import declared_arrays

_OPTIONS: Any = {
    "boundscheck": CHECK_BOUNDS,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},  # enough to vectorise sums; NaN keeps its meaning
}


def translate(group: KernelGroup) -> bytes:
    """LLVM bitcode with a C function for each entry, named as it is.

    Each takes the address of what ``layout.describe`` gives, and returns 0, or 1 if it raised.
    """
    for function in KERNELS:
        _declare_kernel(function)
    for reader, state_type in STATE_READERS.items():
        _declare_reader(reader, state_type)
    signature = types.int32(_declare_state(group.state_type))
    module = None
    for entry in group.entries:
        compiled = numba.cfunc(signature, **_OPTIONS)(_reporting_failure(entry))
        part = llvm.parse_assembly(compiled.inspect_llvm())
        part.get_function(compiled.native_name).name = entry.__name__
        if module is None:
            module = part
        else:
            module.link_in(part)
    assert module is not None
    return module.as_bitcode()


def _reporting_failure(entry: Callable[[Any], None]) -> Callable[[Any], int]:
    def call(state: Any) -> int:
        try:
            entry(state)
        except Exception:
            return 1
        return 0

    return call


@functools.cache
def _declare_kernel(function: Callable[..., Any]) -> None:
    """Let compiled code call ``function``.

    With ``njit`` it would be compiled again for each constant and each width of integer that it is
    given, which nearly doubles the time. So calls are widened, then passed to one overload.
    """

    def widened() -> None: ...

    extending.overload(widened, jit_options=_OPTIONS, strict=False)(lambda *_: function)

    @extending.type_callable(function)
    def _(context: Any) -> Any:
        @functools.cache
        def signature(*kinds: Any) -> Any:
            return context.resolve_function_type(context.resolve_value_type(widened), kinds, {})

        return functools.wraps(function)(lambda *kinds: signature(*map(_widest, kinds)))

    @extending.lower_builtin(function, types.VarArg(types.Any))
    def _(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        callee = context.typing_context.resolve_value_type(widened)
        return context.get_function(callee, signature)(builder, arguments)


@functools.cache
def _declare_reader(reader: Callable[[int], Any], state_type: type) -> None:
    pointer = _declare_state(state_type)

    @extending.intrinsic
    def as_state(_: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], context.get_value_type(pointer))

        return pointer(types.int64), generate

    intrinsic: Any = as_state
    extending.overload(reader)(lambda address: lambda address: intrinsic(address))


def _widest(kind: Any) -> Any:
    return types.int64 if isinstance(kind, types.Integer) else types.unliteral(kind)


@functools.cache
def _declare_state(state_type: Any) -> Any:
    """numba's type for a state: one pointer, from which each field is read as a ``carray``.

    As a tuple of arrays it would take a hundred arguments in every call.
    """
    pointer = type(state_type.__name__, (types.Opaque,), {})
    extending.register_model(pointer)(extending.models.OpaqueModel)
    place = 0
    for name, (dtype, dimensions) in zip(
        state_type._fields, declared_arrays(state_type), strict=True
    ):
        _declare_field(pointer, name, place, dtype, dimensions)
        place += 1 + dimensions
    return pointer(f"{state_type.__module__}.{state_type.__qualname__}")


def _declare_field(pointer: Any, name: str, place: int, dtype: np.dtype, dimensions: int) -> None:
    shape = types.UniTuple(types.int64, dimensions)

    def typed(_: Any, state: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            address = _word(builder, arguments[0], place, context.get_value_type(types.voidptr))
            sizes = [
                _word(builder, arguments[0], place + 1 + axis, ir.IntType(64))
                for axis in range(dimensions)
            ]
            both = address, context.make_tuple(builder, shape, sizes)
            return context.make_tuple(builder, signature.return_type, both)

        return types.Tuple([types.voidptr, shape])(state), generate

    address_and_shape: Any = extending.intrinsic(typed)

    def field(state: Any) -> Any:
        address, sizes = address_and_shape(state)
        return numba.carray(address, sizes, dtype)

    @extending.overload_attribute(pointer, name)
    def _(state: Any) -> Any:
        return field


def _word(builder: Any, state: Any, place: int, kind: Any) -> Any:
    words = builder.bitcast(state, kind.as_pointer())
    word = builder.load(builder.gep(words, [ir.IntType(64)(place)]))
    # No kernel changes these words, so LLVM need not read them again after each store.
    word.set_metadata("invariant.load", builder.module.add_metadata([]))
    return word
