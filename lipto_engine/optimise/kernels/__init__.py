"""The hot loops, in the part of Python that numba compiles. Importing them must not import it."""

from collections.abc import Callable
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])

KERNELS: list[Callable[..., Any]] = []


def kernel(function: F) -> F:
    """Mark a function for ``native`` to compile. It may call other kernels, and allocates nothing.

    Every integer argument arrives as 64 bits. Of a state, a kernel can only read the fields.
    """
    KERNELS.append(function)
    return function
