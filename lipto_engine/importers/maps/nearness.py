"""Distances on a map, and finding what lies near a point."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lipto_engine.errors import InputError
from lipto_engine.network.geography import EARTH_RADIUS_KM, KM_PER_DEGREE, Position

Floats = NDArray[np.float64]

_CHUNK = 64  # segments that are compared with the points around them at once
_MOST_COMPARISONS = 300_000_000


class Surface(NamedTuple):
    """The globe in degrees, or a plane in km."""

    planar: bool

    @property
    def km_per_unit(self) -> float:
        """Northward."""
        return 1 if self.planar else KM_PER_DEGREE

    def km(self, start: ArrayLike, end: ArrayLike) -> Floats:
        a, b = np.asarray(start, float), np.asarray(end, float)
        if self.planar:
            return np.hypot(b[..., 0] - a[..., 0], b[..., 1] - a[..., 1])
        half = np.sin(np.radians(b - a) / 2) ** 2
        shrink = np.cos(np.radians(a[..., 1])) * np.cos(np.radians(b[..., 1]))
        haversine = np.minimum(1, half[..., 1] + shrink * half[..., 0])
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine))

    def along(self, line: Floats) -> Floats:
        """The km from a line's start to each of its vertices."""
        return np.concatenate(([0], np.cumsum(self.km(line[:-1], line[1:]))))

    def east(self, difference: Floats) -> Floats:
        """A difference of first coordinates, the short way round the globe."""
        return difference if self.planar else (difference + 180) % 360 - 180

    def km_per_east(self, north: Floats) -> Floats:
        return np.ones_like(north) if self.planar else KM_PER_DEGREE * np.cos(np.radians(north))


class Touch(NamedTuple):
    """Where a line comes nearest to a point: ``gap`` km from it, ``along`` km from its start."""

    gap: float
    line: int
    along: float


class PointIndex:
    """Points sorted from south to north, so that a search looks at one band of them."""

    def __init__(self, points: Sequence[Position], surface: Surface) -> None:
        array = np.array(points, float).reshape(-1, 2)
        self._order = np.argsort(array[:, 1], kind="stable")
        self._points, self._surface = array[self._order], surface
        self._north = self._points[:, 1].copy()
        self._comparisons = 0

    def near(self, point: Position, reach: float) -> Iterator[tuple[float, int]]:
        """The km to each point within ``reach``, and its index; the nearest first."""
        band = self._band(point[1], point[1], reach)
        if band.start < band.stop:
            self._spend(band.stop - band.start)
            gaps, indices = self._surface.km(point, self._points[band]), self._order[band]
            within = np.flatnonzero(gaps <= reach)
            for place in within[np.lexsort((indices[within], gaps[within]))]:
                yield float(gaps[place]), int(indices[place])

    def touches(self, lines: Sequence[Floats], reach: float) -> dict[int, list[Touch]]:
        """For each point, the lines that come within ``reach`` of it; the nearest first."""
        found: dict[int, dict[int, Touch]] = {}
        for number, line in enumerate(lines if len(self._points) else ()):
            along = None
            for start in range(0, len(line) - 1, _CHUNK):
                for index, gap, step, share in self._beside(
                    line[start : start + _CHUNK + 1], reach
                ):
                    along = self._surface.along(line) if along is None else along
                    before, after = along[start + step : start + step + 2]
                    touch = Touch(gap, number, float(before + share * (after - before)))
                    own = found.setdefault(index, {})
                    own[number] = min(touch, own.get(number, touch))
        return {index: sorted(own.values()) for index, own in found.items()}

    def _beside(self, line: Floats, reach: float) -> Iterator[tuple[int, float, int, float]]:
        """Each point within reach: its index, its gap, the nearest segment and the share of it."""
        surface = self._surface
        band = self._band(line[:, 1].min(), line[:, 1].max(), reach)
        if band.start == band.stop:
            return
        points = self._points[band]
        east = np.concatenate(([0], np.cumsum(surface.east(np.diff(line[:, 0])))))
        middle = (east.min() + east.max()) / 2
        offset = surface.east(points[:, 0] - line[0, 0] - middle)
        scale = surface.km_per_east(points[:, 1])
        inside = np.flatnonzero((np.abs(offset) - (east.max() - middle)) * scale <= reach)
        self._spend(len(points) + 4 * len(inside) * len(line))
        if not len(inside):
            return
        x = (east - middle - offset[inside, None]) * scale[inside, None]
        y = (line[:, 1] - points[inside, 1, None]) * surface.km_per_unit
        x, y, dx, dy = x[:, :-1], y[:, :-1], np.diff(x), np.diff(y)
        shares = np.clip(-(x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-30), 0, 1)
        gaps = np.hypot(x + shares * dx, y + shares * dy)
        steps = gaps.argmin(axis=1)
        within = np.flatnonzero(gaps.min(axis=1) <= reach)
        self._spend(200 * len(within))
        for row in within:
            step, index = int(steps[row]), int(self._order[band.start + inside[row]])
            yield index, float(gaps[row, step]), step, float(shares[row, step])

    def _band(self, south: float, north: float, reach: float) -> slice:
        margin = reach / self._surface.km_per_unit + 1e-12
        return slice(*self._north.searchsorted((south - margin, north + margin)).tolist())

    def _spend(self, comparisons: int) -> None:
        self._comparisons += comparisons
        if self._comparisons > _MOST_COMPARISONS:
            raise InputError(
                "the map has too many lines close together to join them",
                "Keep only the backbone, or give a smaller --join-km",
            )
