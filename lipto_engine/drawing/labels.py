"""Placing labels so that none covers another or a node. One that finds no room is left out."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import Palette, ink_on
from lipto_engine.drawing.shapes import Box, Font, Measure, Plate, Shape, Text

_CELL = 3  # pixels
_FREE, _LABEL = -1, -2  # in a cell, where there is not the number of a node
_NEIGHBOURHOOD = 12  # a name within so many pixels of another node could be taken for its name
# The sides of a node at which its name may stand, the best first.
_SIDES = np.exp(1j * np.radians([0, 180, -90, 90, -40, 40, -140, 140, -65, 65, -115, 115]))


@dataclass(frozen=True, slots=True)
class LabelStyle:
    font: Font
    colour: str
    plate: str
    stroke: str | None = None
    opacity: float = 1

    def size(self, text: str, measure: Measure) -> tuple[float, float]:
        return measure(text, self.font) + 6, self.font.size + 3

    def shapes(self, box: Box, text: str) -> list[Shape]:
        plate = Plate(box, self.plate, self.stroke, 4, self.opacity)
        return [plate, Text(box, text, self.font, self.colour)]


def length_style(km_from: str, colours: Palette, too_long: bool = False) -> LabelStyle:
    """A stated length is boxed and upright. One that LIPTO worked out is grey and in italics."""
    stated = km_from == "stated"
    ink = colours.danger if too_long else colours.ink if stated else colours.muted
    frame = (colours.danger if too_long else colours.fibre) if stated else None
    return LabelStyle(Font(10, italic=not stated), ink, colours.paper, frame)


def badge_style(colour: str) -> LabelStyle:
    return LabelStyle(Font(9, bold=True), ink_on(colour), colour)


@dataclass(frozen=True, slots=True)
class Label:
    """A text that wants to be centred on one of ``spots``, the best first."""

    text: str
    style: LabelStyle
    spots: Sequence[complex]
    node: int = _LABEL  # the one that it names, and so may touch


class Labeller:
    """Keeps a raster of the pixels that are taken, and another of those that links run through."""

    def __init__(
        self, at: Projected, radii: np.ndarray, link_widths: np.ndarray, measure: Measure
    ) -> None:
        self._at, self.radii, self._measure = at, radii, measure
        viewport = at.viewport
        # Cells move with the map, so that labels do not jump about as it pans.
        shift = viewport.shift
        self._origin = complex(shift.real % _CELL - _CELL, shift.imag % _CELL - _CELL)
        shape = int(viewport.height / _CELL) + 3, int(viewport.width / _CELL) + 3
        self._taken = np.full(shape, _FREE, dtype=np.int16)
        self._busy = self._link_raster(link_widths).cumsum(axis=0).cumsum(axis=1)
        self.seen = np.flatnonzero(viewport.sees(at.nodes[:, None], margin=0))
        centres, sides = at.nodes.tolist(), (1.7 * radii).tolist()
        for node in self.seen.tolist():
            self._cells(Box.around(centres[node], sides[node], sides[node]))[:] = node
        self.shapes: list[Shape] = []

    def take(self, box: Box) -> None:
        self._cells(box)[:] = _LABEL

    def place(self, label: Label, margin: float = 0) -> Box | None:
        """Put the label on its first spot that has ``margin`` pixels free around it."""
        width, height = label.style.size(label.text, self._measure)
        room = self._at.viewport.box.grown(-width / 2, -height / 2)
        for spot in filter(room.holds, label.spots):
            cells = self._cells(Box.around(spot, width + 2 * margin, height + 2 * margin))
            if set(cells.ravel().tolist()) <= {_FREE, label.node} - {_LABEL}:
                box = Box.around(spot, width, height)
                self.take(box)
                self.shapes += label.style.shapes(box, label.text)
                return box
        return None

    def beside_nodes(
        self, nodes: list[int], texts: list[str], style: LabelStyle, gap: float
    ) -> list[Label]:
        """A label for each node, which prefers the side that is clearest of links and nodes."""
        sizes = np.reshape([style.size(text, self._measure) for text in texts], (-1, 2))
        half_width, half_height = sizes.T[:, :, None] / 2
        across, down = np.clip(2 * _SIDES.real, -1, 1), np.clip(2 * _SIDES.imag, -1, 1)
        rims = self._at.nodes[nodes, None] + (self.radii[nodes, None] + gap) * _SIDES
        spots = rims + half_width * across + 1j * half_height * down
        corner = half_width + 1j * half_height
        (top, left), (bottom, right) = self._indices(spots - corner), self._indices(spots + corner)
        busy = self._busy
        covered = busy[bottom, right] - busy[top, right] - busy[bottom, left] + busy[top, left]
        costs = covered + 3 * self._nearness(nodes, spots, corner)
        best = np.take_along_axis(spots, np.argsort(costs, axis=1, kind="stable"), axis=1).tolist()
        return [Label(*label) for label in zip(texts, repeat(style), best, nodes)]

    def _nearness(self, nodes: list[int], spots: np.ndarray, corner: np.ndarray) -> np.ndarray:
        """How far each spot's box reaches into the neighbourhoods of the nearest other nodes."""
        centres = self._at.nodes
        apart = np.abs(centres[nodes, None] - centres[self.seen])
        others = self.seen[np.argsort(apart, axis=1)[:, None, 1:7]]
        offsets, corner = centres[others] - spots[:, :, None], corner[:, :, None]
        across = np.maximum(np.abs(offsets.real) - corner.real, 0)
        down = np.maximum(np.abs(offsets.imag) - corner.imag, 0)
        gaps = np.hypot(across, down) - self.radii[others]
        return np.maximum(_NEIGHBOURHOOD - gaps, 0).sum(axis=2)

    def _cells(self, box: Box) -> np.ndarray:
        x, y = (box.left - self._origin.real) / _CELL, (box.top - self._origin.imag) / _CELL
        rows = slice(max(0, int(y)), max(0, int(y + box.height / _CELL) + 1))
        return self._taken[rows, max(0, int(x)) : max(0, int(x + box.width / _CELL) + 1)]

    def _indices(self, pixels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cells = (pixels - self._origin) / _CELL
        height, width = self._taken.shape
        rows, columns = np.clip(cells.imag, 0, height - 1), np.clip(cells.real, 0, width - 1)
        return rows.astype(int), columns.astype(int)

    def _link_raster(self, widths: np.ndarray) -> np.ndarray:
        (paths, links), _ = self._at.link_paths(np.arange(len(widths)))
        most = min(400, 40_000 // max(1, len(links)))
        samples = np.clip(self._at.lengths[links] / _CELL, 1, most).astype(int)
        row = np.repeat(np.arange(len(links)), samples)
        along = (np.arange(len(row)) - (np.cumsum(samples) - samples)[row]) / samples[row]
        centres = paths[row, 0] + (paths[row, 1] - paths[row, 0]) * along
        edges = (0.5j * self._at.headings * widths)[links][row]
        raster = np.zeros(self._taken.shape, dtype=np.int32)
        for side in (-1, -0.5, 0, 0.5, 1):
            raster[self._indices(centres + side * edges)] = 1
        return raster
