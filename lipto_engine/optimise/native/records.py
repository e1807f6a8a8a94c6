"""Records that Python and the kernels share, declared as classes with typed fields."""

import inspect
from typing import Annotated, ClassVar, Self, cast

import numpy as np

from lipto_engine.optimise.native.layout import Array

Index = Annotated[int, "i4"]
Flag = Annotated[bool, "?"]
Single = Annotated[float, "f4"]
Unsigned = Annotated[np.uint64, "u8"]

GBPS, POWER = range(2)  # the columns of a table of capacity steps


class Struct:
    """Never instantiated: it gives a NumPy record its ``dtype``, and mypy its fields.

    A plain ``float`` or ``int`` takes 64 bits.
    """

    dtype: ClassVar[np.dtype]

    def __init_subclass__(cls) -> None:
        fields = [
            (name, np.dtype(getattr(kind, "__metadata__", [kind])[0]))
            for name, kind in inspect.get_annotations(cls).items()
        ]
        # Widest first, which leaves no padding.
        cls.dtype = np.dtype(sorted(fields, key=lambda field: -field[1].itemsize), align=True)

    @classmethod
    def zeros(cls, *shape: int) -> Array:
        return np.zeros(shape, cls.dtype)

    @classmethod
    def first(cls, records: Array) -> Self:
        """A live view of the first record, with its fields as attributes."""
        return cast(Self, records.view(np.recarray)[0])
