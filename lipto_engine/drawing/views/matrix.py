"""The logical topology as a matrix: a row for each sending router, a column for each receiving."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lipto_engine.drawing.classes import Classes
from lipto_engine.drawing.layer import Spread, Target, Touchable
from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import ink_on, mix
from lipto_engine.drawing.picture import Focus, Picture
from lipto_engine.drawing.shapes import (
    Box,
    Font,
    Lines,
    Measure,
    Plate,
    Shape,
    Text,
    one_line,
    segments,
)
from lipto_engine.drawing.views import Diagram
from lipto_engine.model.wording import number_text

_ROOM_FOR_NAMES = 0.14  # of the matrix's side
_ROOM_FOR_A_FIGURE = 30  # pixels of a cell
_LEAST_ROW = 8  # pixels that a name needs


@dataclass(frozen=True, slots=True)
class _Cells:
    """The lit pairs. ``routers`` has the nodes in the order of the rows, the busiest first."""

    routers: list[int]
    row_of: dict[int, int]
    places: np.ndarray  # column + i × row
    classes: Classes
    targets: list[Target]


class LoadMatrix(Diagram):
    @cached_property
    def _cells(self) -> _Cells:
        scene, network = self.scene, self.scene.network
        gbps: dict[tuple[int, int], float] = defaultdict(float)
        members = defaultdict(list)
        handled = np.zeros(len(network.points))
        for place, use in enumerate(scene.figures.lightpaths):
            pair = network.number[use.path.route[0]], network.number[use.path.route[-1]]
            gbps[pair] += use.carried_gbps
            members[pair].append(place)
        for (source, target), load in gbps.items():
            handled[source] += load
            handled[target] += load
        order = np.argsort(-handled, kind="stable")
        routers = order[~network.sites[order]].tolist()
        row_of = {node: row for row, node in enumerate(routers)}
        places = np.array([complex(row_of[b], row_of[a]) for a, b in gbps], dtype=complex)
        targets = [Target("lightpaths", tuple(members[pair])) for pair in gbps]
        classes = Classes(np.array(list(gbps.values()), dtype=float), scene.colours)
        return _Cells(routers, row_of, places, classes, targets)

    @cached_property
    def _square(self) -> Box:
        around = self.scene.network.extent()
        side = max(around.width, around.height)
        return Box.around(around.centre, side, side)

    def extent(self) -> Box:
        left, top, side, _ = self._square
        return Box(left - side * _ROOM_FOR_NAMES, top, side * (1 + _ROOM_FOR_NAMES), side)

    def prepare(self) -> Iterator[object]:
        yield from super().prepare()
        yield self._cells

    def entries(self, spread: Spread, powers: bool) -> list[Entry]:
        classes = self._cells.classes
        entries = [heading_entry("Load, row to column"), *classes.entries("cell", "Gb/s")]
        idle = Entry("cell", self.scene.colours.stale, "Lit, with no traffic")
        return [*entries, idle] if (classes.of < 0).any() else entries

    def picture(self, at: Projected, measure: Measure, focus: Focus) -> Picture:
        cells, colours, viewport = self._cells, self.scene.colours, at.viewport
        side = self._square.width * viewport.scale
        size = side / max(1, len(cells.routers))
        corner = complex(*self._square[:2]) * viewport.scale + viewport.shift
        shapes = self._grid(corner, side, size, focus)
        headers, names, body = self._headers(at, corner, size, measure)

        centres = corner + (cells.places + 0.5 + 0.5j) * size
        seen = np.flatnonzero(viewport.sees(centres[:, None], margin=size))
        inked = max(1.5, size - (size > 5))
        bars = segments(centres[seen] - inked / 2, centres[seen] + inked / 2)
        inks = [*cells.classes.inks, colours.stale]  # the last is for class -1
        for number in range(-1, len(inks) - 1):
            shapes.append(Lines(bars[cells.classes.of[seen] == number], inks[number], inked))
        for cell in seen.tolist() if size >= _ROOM_FOR_A_FIGURE else ():
            gbps, font = cells.classes.values[cell], Font(10)
            text = number_text(gbps, 0 if gbps >= 10 else 1)
            box = Box.around(complex(centres[cell]), measure(text, font), 13)
            if box.width < inked and body.grown(-box.width / 2, -7).holds(box.centre):
                shapes.append(Text(box, text, font, ink_on(inks[cells.classes.of[cell]])))
        for source, target in focus.pairs if not focus.nodes else ():
            place = complex(cells.row_of[target], cells.row_of[source]) + 0.5 + 0.5j
            outline = corner + place * size + (inked / 2 + 1) * _OUTLINE
            shapes.append(Lines(outline[None], colours.accent, 2))

        reach = segments(centres[seen], centres[seen])
        touchable = Touchable(reach, seen, cells.targets, max(2, size * 0.6))
        no_discs = np.full(len(at.nodes), -np.inf)
        rows = ((corner.imag + (row + 0.5) * size) for row in range(len(cells.routers)))
        unnamed = sum(0 <= y <= viewport.height for y in rows) - len(names)
        return Picture(at, no_discs, shapes + headers, [touchable], names, max(0, unnamed))

    def _grid(self, corner: complex, side: float, size: float, focus: Focus) -> list[Shape]:
        cells, colours = self._cells, self.scene.colours
        shapes: list[Shape] = []
        tint = mix(colours.accent, colours.paper, 0.85)
        for row in (cells.row_of[node] for node in focus.nodes if node in cells.row_of):
            shapes.append(Plate(Box(corner.real, corner.imag + row * size, side, size), tint))
            shapes.append(Plate(Box(corner.real + row * size, corner.imag, size, side), tint))
        every = 1 if size >= 6 else 10 ** math.ceil(math.log10(30 / size))
        steps = np.append(np.arange(0, len(cells.routers), every) * size, side)
        across = segments(corner + 1j * steps, corner + side + 1j * steps)
        down = segments(corner + steps, corner + steps + 1j * side)
        diagonal = segments(corner, corner + side * (1 + 1j))
        return [*shapes, Lines(np.concatenate([across, down, diagonal]), colours.grid, 1)]

    def _headers(
        self, at: Projected, corner: complex, size: float, measure: Measure
    ) -> tuple[list[Shape], dict[int, Box], Box]:
        """Numbered names by the rows, and numbers over the columns, which stay in sight.

        Also returns the names' boxes, and the room that is left for the cells.
        """
        routers, colours, frame = self._cells.routers, self.scene.colours, at.viewport.box
        font = Font(int(min(12, max(_LEAST_ROW, size - 1))))
        nodes, height = at.network.project.nodes, min(font.size + 3, max(size, _LEAST_ROW))
        rows = [
            (row, f"{one_line(nodes[routers[row]].name, 16)}  {row + 1}", y)
            for row in range(0, len(routers), math.ceil(_LEAST_ROW / size))
            if height <= (y := corner.imag + (row + 0.5) * size) <= frame.bottom - height
        ]
        right = max(corner.real - 5, *(measure(text, font) + 4 for _, text, _ in rows), 0)
        bottom = max(corner.imag - 2, font.size + 5)
        shapes: list[Shape] = [
            Plate(Box(0, 0, right + 3, frame.height), colours.paper),
            Plate(Box(0, 0, frame.width, bottom), colours.paper),
        ]
        names = {}
        for row, text, y in rows:
            width = measure(text, font)
            if y - height / 2 >= bottom and right <= frame.right:
                names[routers[row]] = box = Box(right - width, y - height / 2, width, height)
                shapes.append(Text(box, text, font, colours.ink))
        width = measure(str(len(routers)), font) + 2
        every = next(n for n in (1, 2, 5, 10, 50, 100, 500, 10**9) if n * size >= width)
        for number in range(every, len(routers) + 1, every):
            centre = complex(corner.real + (number - 0.5) * size, bottom - font.size / 2 - 2)
            box = Box.around(centre, width - 2, font.size + 3)
            if box.left >= right and box.right <= frame.right and box.bottom <= frame.bottom:
                shapes.append(Text(box, str(number), font, colours.muted))
        return shapes, names, Box(right + 3, bottom, frame.width - right - 3, frame.height - bottom)


_OUTLINE = np.array([-1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j, -1j])

CONTENT = LoadMatrix
