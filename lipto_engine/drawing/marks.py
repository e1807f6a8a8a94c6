"""Small signs that the map and its legend share."""

import numpy as np

from lipto_engine.drawing.palette import Palette
from lipto_engine.drawing.shapes import Discs, Lines, Polygons, Shape, segments

_SQUARE = np.array([-1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j, -1j]) * 0.75  # within a radius of 1
_TRIANGLE = np.exp(1j * np.radians([-90, 30, 150]))


def site_squares(centres: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """The outlines of optical sites, which are square where routers are round."""
    return centres[:, None] + radii[:, None] * _SQUARE


def regenerator_marks(centres: np.ndarray, size: float, ink: str, colours: Palette) -> list[Shape]:
    return [
        Polygons(centres[:, None] + (size + 2.4) * _TRIANGLE, colours.paper),
        Polygons(centres[:, None] + size * _TRIANGLE, ink),
    ]


def grooming_marks(centres: np.ndarray, colours: Palette) -> list[Shape]:
    corners = np.array([1, 1j, -1, -1j])
    return [
        Polygons(centres[:, None] + 8 * corners, colours.paper),
        Polygons(centres[:, None] + 6 * corners, colours.ink),
    ]


def cut_marks(centres: np.ndarray, radius: float, colours: Palette) -> list[Shape]:
    arms = [radius * 0.42 * arm for arm in (1 + 1j, 1 - 1j)]
    return [
        Discs(centres, np.full(len(centres), radius), colours.danger, colours.paper, 1.5),
        *(Lines(segments(centres - arm, centres + arm), colours.paper, 1.8) for arm in arms),
    ]
