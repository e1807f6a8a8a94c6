"""Declaring the memory that Python and a kernel share: a named tuple of arrays."""

from typing import Any, get_type_hints

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # annotate a field as Annotated[Array, dtype, dimensions]


def declared_arrays(state_type: type) -> list[tuple[np.dtype, int]]:
    hints = get_type_hints(state_type, include_extras=True).values()
    return [(np.dtype(hint.__metadata__[0]), hint.__metadata__[1]) for hint in hints]


def describe(state: tuple[Array, ...]) -> Array:
    """What compiled code is given for a state: the address of each array, then its shape."""
    words: list[int] = []
    for array, (dtype, dimensions) in zip(state, declared_arrays(type(state)), strict=True):
        if array.dtype != dtype or array.ndim != dimensions or not array.flags.c_contiguous:
            raise TypeError(f"expected a contiguous {dimensions}-D array of {dtype}")
        words += [array.ctypes.data, *array.shape]
    return np.array(words, dtype=np.int64)
