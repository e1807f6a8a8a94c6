"""Colouring by a quantity, such as load or power."""

import math

import numpy as np

from lipto_engine.drawing.legend import Entry, Symbol
from lipto_engine.drawing.palette import Palette, ramp_colour
from lipto_engine.model.wording import number_text

_MOST_CLASSES = 6


class Classes:
    """Values sorted into a few classes with round limits, each with a colour of the ramp."""

    def __init__(self, values: np.ndarray, colours: Palette) -> None:
        self.values = values
        most = float(values.max(initial=0)) or 1.0
        decade = 10.0 ** math.floor(math.log10(most / _MOST_CLASSES))
        steps = (decade * factor for factor in (1, 2, 2.5, 5, 10, 20))
        self._step = next(step for step in steps if step * _MOST_CLASSES >= most)
        self.of = np.ceil(values / self._step - 1e-9).astype(int) - 1  # nothing is in class -1
        count = int(self.of.max(initial=-1)) + 1
        self.inks = [ramp_colour(n / max(1, count - 1), colours.dark) for n in range(count)]
        self.shares = values / most

    def entries(self, symbol: Symbol, unit: str) -> list[Entry]:
        limits = [number_text(n * self._step) for n in range(len(self.inks) + 1)]
        return [
            Entry(symbol, ink, f"{limits[n]} to {limits[n + 1]} {unit}")
            for n, ink in enumerate(self.inks)
        ]
