"""One part of a picture of the map, such as the lanes of a plan or the load on its links."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lipto_engine.drawing.labels import Label
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.shapes import Box, Shape


class Target(NamedTuple):
    """Something to point at: "nodes", "links" or "demands" by id.

    The plan's "lightpaths", and the "installed" ones, go by their places.
    """

    kind: str
    keys: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Touchable:
    """Paths that answer to the pointer within ``reach`` pixels; row n is ``targets[rows[n]]``."""

    paths: np.ndarray
    rows: np.ndarray
    targets: Sequence[Target | None]
    reach: float | np.ndarray

    def at(self, pixel: complex) -> Target | None:
        if not len(self.paths):
            return None
        starts, steps = self.paths[:, :-1], np.diff(self.paths)
        along = ((pixel - starts) * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-12)
        beyond = np.abs(starts + steps * np.clip(along, 0, 1) - pixel).min(axis=1) - self.reach
        nearest = int(np.argmin(beyond))
        return self.targets[self.rows[nearest]] if beyond[nearest] <= 0 else None

    def paths_of(self, target: Target) -> np.ndarray:
        return self.paths[
            np.array([self.targets[row] == target for row in self.rows.tolist()], bool)
        ]


@dataclass(slots=True)
class Layer:
    """``under`` is painted before the nodes, and ``over`` after them."""

    under: list[Shape] = field(default_factory=list)
    over: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    touchables: list[Touchable] = field(default_factory=list)
    marks: list[Box] = field(default_factory=list)  # which labels must not cover


@dataclass(frozen=True, slots=True)
class Spread:
    """The room that a plan takes at one zoom. The arrays are by link, but ``radii`` is by node."""

    pitch: float  # from one lane to the next
    laned: np.ndarray
    widths: np.ndarray
    radii: np.ndarray

    @classmethod
    def of_nothing(cls, at: Projected) -> "Spread":
        links = len(at.lengths)
        return cls(0, np.zeros(links, bool), np.zeros(links), np.full(len(at.nodes), at.radius))
