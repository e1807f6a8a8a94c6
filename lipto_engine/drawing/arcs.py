"""Strands as arrows straight from end to end: the logical topology, and demands."""

from collections import Counter

import numpy as np

from lipto_engine.drawing.labels import Label, badge_style
from lipto_engine.drawing.layer import Layer, Touchable
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import Palette, mix
from lipto_engine.drawing.shapes import (
    Lines,
    Polygons,
    arrowheads,
    curves,
    heading,
    lines_by_width,
    segments,
)
from lipto_engine.drawing.strands import Strand

_MOST_ARROWS = 400  # more than these in sight are drawn as hairlines
MOST_ARCS = 20_000  # the heaviest; more would only be a solid patch


class Arcs:
    """Each arc bows to its right, and further for each earlier one between the same nodes."""

    def __init__(
        self, network: MapNetwork, strands: list[Strand], widest: float = 3.8, power: float = 0.5
    ) -> None:
        """An arc's width grows as its count to this ``power``."""
        self._strands = strands = sorted(strands, key=lambda s: -s.count)[:MOST_ARCS]
        self._start = np.array([network.number[s.route[0]] for s in strands], dtype=int)
        self._end = np.array([network.number[s.route[-1]] for s in strands], dtype=int)
        earlier: Counter[tuple[str, str]] = Counter()
        ranks = []
        for strand in strands:
            ranks.append(earlier[ends := (strand.route[0], strand.route[-1])])
            earlier[ends] += 1
        self._rank = np.array(ranks)
        counts = np.array([strand.count for strand in strands], dtype=float)
        self._widths = 1 + (widest - 1) * (counts / counts.max(initial=6)) ** power
        self._two_way = np.array([strand.two_way for strand in strands], dtype=bool)
        self._styles = sorted({(strand.colour, strand.dashed) for strand in strands})
        self._style = np.array([self._styles.index((s.colour, s.dashed)) for s in strands])
        self._targets = [strand.target for strand in strands]

    def draw(self, at: Projected, radii: np.ndarray, colours: Palette, fade: float = 0) -> Layer:
        layer = Layer()
        starts = at.nodes[self._start]
        chords, rows = at.in_sight(segments(starts, starts + at.between(self._start, self._end)))
        inks = [mix(colour, colours.paper, fade) for colour, _ in self._styles]
        if len(rows) > _MOST_ARROWS:
            opacity = max(0.05, 0.7 * (_MOST_ARROWS / len(rows)) ** 0.75)
            for style, ink in enumerate(inks):
                layer.under.append(
                    Lines(chords[self._style[rows] == style], ink, 1, opacity=opacity)
                )
            layer.touchables.append(Touchable(chords, rows, self._targets, 2))
            return layer

        starts, ends = chords.T
        bow = np.minimum(np.abs(ends - starts) * 0.16, 60) + 16 * self._rank[rows]
        control = (starts + ends) / 2 + 1j * heading(ends - starts) * bow
        out, back = heading(ends - control), heading(starts - control)
        widths = self._widths[rows] * (0.6 if len(rows) > 150 else 1)
        head, two_way = 5 + 2 * widths, self._two_way[rows]
        tips = ends - out * (radii[self._end[rows]] + 1)
        tails = starts - back * (radii[self._start[rows]] + 1)
        paths = curves(
            tails - back * (head - 1) * two_way, control, tips - out * (head - 1), samples=17
        )
        for style, (ink, (_, dashed)) in enumerate(zip(inks, self._styles, strict=True)):
            mine = self._style[rows] == style
            both = mine & two_way
            layer.under += lines_by_width(paths[mine], ink, widths[mine], dashed)
            layer.under.append(Polygons(arrowheads(tips[mine], out[mine], head[mine]), ink))
            layer.under.append(Polygons(arrowheads(tails[both], back[both], head[both]), ink))
        layer.touchables.append(Touchable(paths, rows, self._targets, widths / 2 + 2))
        if not fade and len(rows) <= 150:
            for row, spots in zip(rows.tolist(), paths[:, [8, 6, 10, 4, 12]].tolist(), strict=True):
                strand = self._strands[row]
                if strand.text:
                    layer.labels.append(Label(strand.text, badge_style(strand.colour), spots))
        return layer
