"""From positions to a flat plane in km, and from that plane to pixels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lipto_engine.drawing.shapes import Box
from lipto_engine.model.limits import MAX_NUMBER
from lipto_engine.network.geography import EARTH_RADIUS_KM, KM_PER_DEGREE, Position, wrap_longitude

WORLD_KM = 360 * KM_PER_DEGREE
# Mercator's stretch has no limit at the poles, so beyond this latitude it is held steady.
_STEADY_LAT = math.radians(80)
_STEADY_Y = math.asinh(math.tan(_STEADY_LAT))


def mercator_y(lat: np.ndarray) -> np.ndarray:
    angle = np.radians(lat)
    inner = np.clip(angle, -_STEADY_LAT, _STEADY_LAT)
    return -EARTH_RADIUS_KM * (np.arcsinh(np.tan(inner)) + (angle - inner) / math.cos(_STEADY_LAT))


@dataclass(frozen=True, slots=True)
class Plane:
    """The grid, or Mercator's map of the world centred on ``meridian``. Its y runs downward."""

    geographic: bool = False
    meridian: float = 0

    @classmethod
    def suiting(cls, lons: Sequence[float], links: Sequence[tuple[float, float]]) -> "Plane":
        """The map whose edge runs through the widest gap that the fewest links cross."""
        if not lons:
            return cls(True)
        wests = np.unique(np.mod(lons, 360))
        gaps = np.diff(wests, append=wests[0] + 360)
        edges = wests + gaps / 2
        a, b = np.mod(np.reshape(links, (-1, 2)), 360).T
        west, east = np.minimum(a, b), np.maximum(a, b)
        over_zero = east - west > 180
        crossings = np.full(len(edges), over_zero.sum())
        for chosen, sign in ((~over_zero, 1), (over_zero, -1)):
            begun, ended = (np.searchsorted(np.sort(end[chosen]), edges) for end in (west, east))
            crossings += sign * (begun - ended)
        # Where some link must be cut anyway, a wide gap (an ocean) is worth a few more.
        scores = np.where(crossings == 0, 360 + gaps, gaps / np.sqrt(np.maximum(crossings, 1)))
        return cls(True, wrap_longitude(float(edges[np.argmax(scores)]) - 180))

    def points(self, positions: Sequence[Position]) -> np.ndarray:
        first, second = np.reshape(positions, (-1, 2)).T
        if not self.geographic:
            return first - 1j * second
        east = (first - self.meridian + 180) % 360 - 180
        return east * KM_PER_DEGREE + 1j * mercator_y(second)

    def position(self, point: complex) -> Position:
        """The position at a point, or the nearest one that a node may have."""
        if not self.geographic:
            x, y = np.clip([point.real, -point.imag], -MAX_NUMBER, MAX_NUMBER).tolist()
            return x, y
        y = -point.imag / EARTH_RADIUS_KM
        inner = max(-_STEADY_Y, min(_STEADY_Y, y))
        lat = math.degrees(math.atan(math.sinh(inner)) + (y - inner) * math.cos(_STEADY_LAT))
        return wrap_longitude(point.real / KM_PER_DEGREE + self.meridian), max(-90, min(90, lat))

    def wraps(self, vectors: np.ndarray) -> np.ndarray:
        """What to add to each vector so that it goes the short way round the world."""
        return -WORLD_KM * np.round(vectors.real / WORLD_KM) * self.geographic

    def ground_km(self, point: complex) -> float:
        """The km on the ground for each km of the plane, near ``point``."""
        return (
            math.cos(math.radians(min(80, abs(self.position(point)[1])))) if self.geographic else 1
        )


@dataclass(frozen=True, slots=True)
class Viewport:
    """A window on the plane: pixel = point × scale + shift."""

    width: float
    height: float
    scale: float = 1
    shift: complex = 0

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, self.height)

    def pixels(self, points: np.ndarray) -> np.ndarray:
        return points * self.scale + self.shift

    def point(self, pixel: complex) -> complex:
        return (pixel - self.shift) / self.scale

    def panned(self, by: complex) -> "Viewport":
        return replace(self, shift=self.shift + by)

    def zoomed(self, scale: float, about: complex) -> "Viewport":
        """At another scale, with the pixel ``about`` still on the same point."""
        return replace(self, scale=scale, shift=about - self.point(about) * scale)

    def fitted(self, extent: Box, room: Box) -> "Viewport":
        """With ``extent`` of the plane as large as it can be within ``room``, in pixels."""
        scale = min(max(room.width, 20) / extent.width, max(room.height, 20) / extent.height)
        return replace(self, scale=scale, shift=room.centre - extent.centre * scale)

    def sees(self, paths: np.ndarray, margin: float = 20) -> np.ndarray:
        """For each row of pixels, whether the box around it is at least partly in sight."""
        x, y = paths.real, paths.imag
        return (
            (x.max(axis=1) >= -margin)
            & (x.min(axis=1) <= self.width + margin)
            & (y.max(axis=1) >= -margin)
            & (y.min(axis=1) <= self.height + margin)
        )


def round_step(least: float) -> float:
    """The smallest of ..., 1, 2, 5, 10, 20, ... that is at least ``least``."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * step for step in (1, 2, 5, 10, 20) if decade * step >= least)
