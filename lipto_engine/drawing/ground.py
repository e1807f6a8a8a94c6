"""What lies under the network: a grid in km, or coasts and borders. Also the scale bar."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lipto_engine.drawing.palette import Palette, mix
from lipto_engine.drawing.plane import WORLD_KM, Plane, Viewport, mercator_y, round_step
from lipto_engine.drawing.shapes import (
    Box,
    Font,
    Lines,
    Measure,
    Plate,
    Polygons,
    Shape,
    segments,
    text_at,
)
from lipto_engine.model.wording import number_text
from lipto_engine.network.geography import KM_PER_DEGREE
from lipto_engine.storage.resources import resource_path

_GRID_PIXELS = 22
_DETAIL_PIXELS = 1.5  # a coast's corners closer than this are one


def grid_step(plane: Plane, viewport: Viewport) -> float:
    """What nodes snap to at this zoom: km on the grid, degrees on the map."""
    km = _GRID_PIXELS / viewport.scale
    return round_step(km / KM_PER_DEGREE / 2 if plane.geographic else km)


def ground(plane: Plane, viewport: Viewport, colours: Palette) -> list[Shape]:
    if not plane.geographic:
        return _grid(plane, viewport, colours)
    land, lakes, borders = (layer.in_sight(plane, viewport) for layer in _world())
    return [
        Plate(viewport.box, colours.sea),
        Polygons(land, colours.land),
        Polygons(lakes, colours.sea),
        Lines(borders, colours.border, 0.9),
        Lines(land + lakes, colours.coast, 0.9),
    ]


def beyond_the_world(plane: Plane, viewport: Viewport, colours: Palette) -> list[Plate]:
    """Covers for what overhangs the map's two edges, such as links that wrap round."""
    if not plane.geographic:
        return []
    west, east = viewport.pixels(np.array([-0.5, 0.5]) * WORLD_KM).real.tolist()
    spans = (0.0, min(west, viewport.width)), (max(east, 0.0), viewport.width)
    return [Plate(Box(a, 0, b - a, viewport.height), colours.paper) for a, b in spans if b > a]


def scale_bar(
    plane: Plane, viewport: Viewport, colours: Palette, measure: Measure, *, left: bool = False
) -> list[Shape]:
    """A bar in a bottom corner. On the map it holds at the middle latitude, which it names."""
    centre = viewport.point(viewport.box.centre)
    km_per_pixel = plane.ground_km(centre) / viewport.scale
    km = round_step(45 * km_per_pixel)
    words = f"{number_text(km)} km"
    if plane.geographic:
        lat = plane.position(centre)[1]
        words += f" at {abs(lat):.0f}° {'N' if lat >= 0 else 'S'}"
    font = Font(10)
    right = 19 + measure(words, font) + km / km_per_pixel if left else viewport.width - 14
    end = complex(right, viewport.height - 14)
    start = end - km / km_per_pixel
    text = text_at(start - 6 - measure(words, font), words, font, colours.muted, measure)
    box = Box(text.box.left - 5, end.imag - 9, end.real - text.box.left + 11, 18)
    bar = np.array([[start - 3j, start + 2j, end + 2j, end - 3j]])
    return [Plate(box, colours.paper, corner=4, opacity=0.8), Lines(bar, colours.muted, 1.2), text]


def _grid(plane: Plane, viewport: Viewport, colours: Palette) -> list[Shape]:
    step = grid_step(plane, viewport) * viewport.scale
    shapes: list[Shape] = [Plate(viewport.box, colours.paper)]
    for every, colour in ((step, mix(colours.grid, colours.paper, 0.5)), (5 * step, colours.grid)):
        xs = np.floor(np.arange(viewport.shift.real % every, viewport.width, every)) + 0.5
        ys = 1j * (np.floor(np.arange(viewport.shift.imag % every, viewport.height, every)) + 0.5)
        rules = [segments(xs, xs + 1j * viewport.height), segments(ys, ys + viewport.width)]
        shapes.append(Lines(np.concatenate(rules), colour, 1))
    return shapes


@dataclass(frozen=True)
class _Outlines:
    """Many lines, end to end in one array, on the plane centred on Greenwich."""

    points: np.ndarray
    sizes: np.ndarray
    corners: np.ndarray  # of each line's box

    def in_sight(self, plane: Plane, viewport: Viewport) -> list[np.ndarray]:
        """The lines in pixels, less the points that would make no visible difference."""
        found = []
        for lap in (-WORLD_KM, 0, WORLD_KM):
            shift = lap - plane.meridian * KM_PER_DEGREE
            boxes = self.corners + shift
            seen = viewport.sees(viewport.pixels(boxes))
            seen &= (boxes[:, 0].real < WORLD_KM / 2) & (boxes[:, 1].real > -WORLD_KM / 2)
            seen &= np.abs(boxes[:, 1] - boxes[:, 0]) * viewport.scale > 2 * _DETAIL_PIXELS
            if seen.any():
                pixels = viewport.pixels(self.points[np.repeat(seen, self.sizes)] + shift)
                found += _thinned(pixels, np.cumsum(self.sizes[seen]), viewport)
        return found


def _thinned(pixels: np.ndarray, ends: np.ndarray, viewport: Viewport) -> list[np.ndarray]:
    # Points share a cell if they are close, or out of sight on the same side.
    box = viewport.box.grown(8, 8)
    across = (pixels.real > box.right).astype(np.int8) - (pixels.real < box.left)
    side = 3 * across + (pixels.imag > box.bottom) - (pixels.imag < box.top)
    near = np.round((pixels - viewport.shift) / _DETAIL_PIXELS)
    crosses = side[1:] != side[:-1]
    keep = np.ones(len(pixels), dtype=bool)
    keep[1:] = crosses | ((side[1:] == 0) & (near[1:] != near[:-1]))
    keep[:-1] |= crosses
    keep[ends - 1] = keep[ends[:-1]] = True
    return np.split(pixels[keep], np.cumsum(keep)[ends[:-1] - 1])


@cache
def _world() -> list[_Outlines]:
    layers = []
    with np.load(resource_path("geo", "world.npz")) as arrays:
        for name in ("land", "lakes", "borders"):
            lon, lat = np.cumsum(arrays[f"{name}_steps"], axis=1) / 100
            x, y, sizes = lon * KM_PER_DEGREE, mercator_y(lat), arrays[f"{name}_sizes"]
            starts = np.cumsum(sizes) - sizes
            low, high = (
                pick.reduceat(x, starts) + 1j * pick.reduceat(y, starts)
                for pick in (np.minimum, np.maximum)
            )
            layers.append(_Outlines(x + 1j * y, sizes, segments(low, high)))
    return layers
