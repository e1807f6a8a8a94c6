"""The hot loops, in the part of Python that numba compiles. Importing them must not import it."""

from collections.abc import Callable
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])
S = TypeVar("S")

KERNELS: list[Callable[..., Any]] = []
STATE_READERS: dict[Callable[[int], Any], type] = {}


def kernel(function: F) -> F:
    """Mark a function for ``native`` to compile. It may call other kernels, and allocates nothing.

    Every integer argument arrives as 64 bits. Of a state, a kernel can only read the fields.
    """
    KERNELS.append(function)
    return function


def state_reader(state_type: type[S]) -> Callable[[int], S]:
    """A function by which a kernel reaches another state, from the address of its description."""

    def read(address: int) -> S:
        raise TypeError("only compiled code can read a state from its address")

    STATE_READERS[read] = state_type
    return read
