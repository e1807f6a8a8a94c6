"""Strands along their fibres, side by side like the lines of a metro map.

A lane that ends at a router stops at the node's rim: with an arrowhead where it arrives, and a dot
where it starts. One that bypasses the router runs on across the node. Where lanes would crowd,
those of a link merge into one band, striped by colour.
"""

from functools import cached_property

import numpy as np

from lipto_engine.analysis.walks import Walks
from lipto_engine.drawing.labels import Label, LabelStyle, badge_style
from lipto_engine.drawing.layer import Layer, Spread, Touchable
from lipto_engine.drawing.marks import regenerator_marks
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import Palette, mix
from lipto_engine.drawing.shapes import (
    Box,
    Discs,
    Font,
    Lines,
    Polygons,
    arrowheads,
    curves,
    lines_by_width,
    segments,
)
from lipto_engine.drawing.strands import Strand

_LEAST_PITCH, _MOST_PITCH = 3.4, 7.0  # pixels from one lane to the next
_WIDEST_BUNDLE = 240.0
_CLOSE_UP = 380  # pixels of a usual link; from there on, each link has lanes if it has room
_COMFORT = 0.6  # the share of its room that a tight bundle should take
_INK = 0.64  # a lane's share of the pitch
_LEAST_FITTING = 0.85  # where fewer links than this have room for lanes, all become bands
_ROOM_FOR_A_COUNT = 75  # pixels of band
_MOST_LABELS = 300
_MOST_BRIDGES = 250


class Lanes:
    """A step is one strand on one link. Steps are kept in arrays, strand after strand."""

    def __init__(
        self, network: MapNetwork, strands: list[Strand], walks: Walks | None = None
    ) -> None:
        """``walks`` are the strands' routes, if they were worked out ahead."""
        self._network, self._strands = network, strands
        walks = walks or Walks([strand.route for strand in strands], network.number)
        names = list(network.number)
        steps = (divmod(pair, len(names)) for pair in walks.pairs.tolist())
        links = np.array([network.link_between[names[a], names[b]] for a, b in steps], dtype=int)
        self._link = links[walks.pair_of_step]
        self._start, self._strand = walks.starts, walks.walk_of_step
        self._end = network.a[self._link] + network.b[self._link] - self._start
        self._sign = np.where(self._start == network.a[self._link], 1, -1)
        self._first = np.diff(self._strand, prepend=-1) != 0
        self._last = np.roll(self._first, -1)
        self._bypassed = np.bincount(self._end[~self._last], minlength=len(network.points)) > 0
        regenerating = {name for strand in strands for name in strand.regenerators}
        self._regenerating = np.array(sorted(map(network.number.__getitem__, regenerating)), int)

        self._styles = list(dict.fromkeys(sorted((s.colour, s.dashed) for s in strands)))
        asleep = {(s.colour, s.dashed) for s in strands if s.asleep}
        self._styles.sort(key=lambda style: style not in asleep)
        self._first_lit = len(asleep)
        numbers = {style: number for number, style in enumerate(self._styles)}
        self._style = np.array([numbers[s.colour, s.dashed] for s in strands], int)[self._strand]
        self._two_way = np.array([s.two_way for s in strands], dtype=bool)[self._strand]
        counts = np.array([s.count for s in strands])[self._strand] * (1 + self._two_way)
        self._lanes = np.bincount(self._link, minlength=len(network.a))
        shape = len(network.a), len(self._styles)
        cells = self._link * shape[1] + self._style
        self._tally = np.bincount(cells, counts, shape[0] * shape[1]).reshape(shape)

    @cached_property
    def _offset(self) -> np.ndarray:
        """Each step's place across its link, from the middle, to the right of a to b.

        A lane keeps to the side towards which it turns, which spares most crossings.
        """
        network = self._network
        direct = network.points[self._end] - network.points[self._start]
        forward = direct + network.plane.wraps(direct)
        onward = np.where(self._last, 0, np.angle(np.roll(forward, -1) * forward.conj()))
        bend = np.round((onward + np.roll(onward, 1)) * self._sign, 6)
        # Ties go by strand, seen along one direction, so that fellow travellers stay in order.
        eastward = np.where((forward * self._sign).real >= 0, 1, -1)
        order = np.lexsort((self._strand * eastward, self._style * eastward, bend, self._link))
        rank = np.empty(len(order))
        rank[order] = np.arange(len(order))
        return rank - (np.cumsum(self._lanes) - (self._lanes + 1) / 2)[self._link]

    def spread(self, at: Projected, *, bold: bool = False) -> Spread:
        """``bold`` is for a few highlighted strands, which get lanes however tight the room."""
        network, lanes = self._network, self._lanes
        used = lanes > 0
        room = 0.75 * np.minimum(at.elbow_room[network.a], at.elbow_room[network.b]) - 6
        room = np.clip(room, 4 * _LEAST_PITCH if bold else 0, _WIDEST_BUNDLE)
        pitches = np.sort(_COMFORT * room[used] / lanes[used])
        pitch = float(pitches[len(pitches) // 12]) if len(pitches) else _MOST_PITCH
        pitch = min(max(pitch, _LEAST_PITCH + bold), _MOST_PITCH + bold)
        laned = used & (lanes * pitch <= room)
        if laned.sum() < _LEAST_FITTING * used.sum() and at.spacing < _CLOSE_UP:
            laned[:] = False
        totals = self._tally.sum(axis=1)
        widest = float(np.interp(at.spacing, (20, 55, 300, 1000), (5.5, 14, 16, 48)))
        bands = 1 + (widest - 1) * np.sqrt(totals / totals.max(initial=1))
        widths = np.where(laned, lanes * pitch, bands * used)
        radii = np.full(len(at.nodes), at.radius)
        for ends in (network.a, network.b):
            # Where there is room, a wider node lets the lanes of a sharp corner part.
            ample = np.minimum(widths / 2 + 3 + pitch, 0.16 * at.elbow_room[ends])
            needed = np.maximum(widths / 2 + 3, ample * self._bypassed[ends])
            np.maximum.at(radii, ends, np.where(laned, needed, widths / 2))
        return Spread(pitch, laned, widths, radii)

    def draw(
        self,
        at: Projected,
        spread: Spread,
        radii: np.ndarray,
        colours: Palette,
        fade: float = 0,
        *,
        band_counts: bool = True,
    ) -> Layer:
        """``fade`` is how far the colours sink into the ground; faded lanes have no labels."""
        layer = Layer()
        inks = [mix(colour, colours.paper, fade) for colour, _ in self._styles]
        banded = self._draw_bands(layer, at, spread, inks)
        if spread.laned.any():
            self._draw_lanes(layer, at, spread, radii, inks, colours, labelled=not fade)
        if len(nodes := self._regenerating):
            size = float(np.clip(at.radius, 4.5, 7))
            spots = at.nodes[nodes] + (radii[nodes] + size / 2) * np.exp(-0.25j * np.pi)
            spots = spots[at.viewport.sees(spots[:, None])]
            ink = mix(colours.ink, colours.paper, fade)
            layer.over += regenerator_marks(spots, size, ink, colours)
            layer.marks = [Box.around(spot, 1.5 * size, 1.5 * size) for spot in spots.tolist()]
        if band_counts and not fade:
            style = LabelStyle(Font(9), colours.ink, colours.paper, opacity=0.9)
            for link in banded[at.lengths[banded] > _ROOM_FOR_A_COUNT][:_MOST_LABELS].tolist():
                if lit := self._tally[link, self._first_lit :].sum():
                    layer.labels.append(Label(f"×{lit:,.0f}", style, at.link_spots(link)))
        return layer

    def _draw_bands(
        self, layer: Layer, at: Projected, spread: Spread, inks: list[str]
    ) -> np.ndarray:
        """Returns the links that are in sight as bands."""
        (paths, links), _ = at.link_paths(np.flatnonzero((self._lanes > 0) & ~spread.laned))
        tally, widths = self._tally[links], spread.widths[links, None]
        stripes = widths * tally / tally.sum(axis=1, keepdims=True)
        offsets = (
            (stripes.cumsum(axis=1) - stripes / 2 - widths / 2) * 1j * at.headings[links, None]
        )
        for style, (ink, (_, dashed)) in enumerate(zip(inks, self._styles, strict=True)):
            lit = stripes[:, style] > 0.15
            shifted = paths[lit] + offsets[lit, style, None]
            layer.under += lines_by_width(shifted, ink, stripes[lit, style] + 0.2, dashed)
        return np.unique(links)

    def _draw_lanes(
        self,
        layer: Layer,
        at: Projected,
        spread: Spread,
        radii: np.ndarray,
        inks: list[str],
        colours: Palette,
        labelled: bool,
    ) -> None:
        near = at.viewport.sees(at.nodes[:, None], margin=_WIDEST_BUNDLE)
        wanted = near[self._network.a] | near[self._network.b]
        wanted[at.link_paths(np.flatnonzero(spread.laned))[0][1]] = True
        near_by = np.flatnonzero(wanted[self._link])  # the steps that can matter to this frame
        link, start, end = self._link[near_by], self._start[near_by], self._end[near_by]
        first, last, two_way = self._first[near_by], self._last[near_by], self._two_way[near_by]
        strand, styles, pitch = self._strand[near_by], self._style[near_by], spread.pitch
        across = self._offset[near_by] * spread.widths[link] / self._lanes[link]
        ahead = at.headings[link] * self._sign[near_by]
        aside = 1j * at.headings[link] * across

        def rim(nodes: np.ndarray) -> np.ndarray:
            return np.sqrt(np.maximum((radii[nodes] + 0.6) ** 2 - across**2, 0))

        leave = at.nodes[start] + aside + ahead * rim(start)
        arrive = at.nodes[end] + aside - ahead * rim(end)
        run = at.lengths[link] - rim(start) - rim(end)
        laned = spread.laned[link]
        head = np.clip(run / 2, 0, 1.4 * pitch + 2.5)
        tip_ahead, tip_behind = laned & last, laned & first & two_way
        # A line stops short of an arrowhead, and else overlaps the curve that continues it.
        starts = leave + ahead * np.where(tip_behind, head - 0.5, -0.4)
        ends = leave + ahead * (run - np.where(tip_ahead, head - 0.5, -0.4))
        shown = np.flatnonzero(laned)
        paths, rows = at.in_sight(segments(starts[shown], ends[shown]))
        steps = shown[rows]

        turns = np.flatnonzero(~last & (laned | np.roll(laned, -1)) & near[end])
        enter, go_on = arrive[turns], leave[turns + 1]
        pull = np.maximum(np.abs(go_on - enter) * 0.4, rim(end)[turns] * 0.6)
        bends = curves(enter, enter + ahead[turns] * pull, go_on - ahead[turns + 1] * pull, go_on)

        width = pitch * _INK
        for style, (ink, (_, dashed)) in enumerate(zip(inks, self._styles, strict=True)):
            mine = styles == style
            layer.under.append(Lines(paths[mine[steps]], ink, width, dashed))
            # A rim of the ground's colour shows which of two crossing lanes goes where.
            bridged = labelled and len(bends) <= _MOST_BRIDGES
            for batch in bends[mine[turns], None] if bridged else [bends[mine[turns]]]:
                if bridged:
                    layer.over.append(Lines(batch[:, 1:-1], colours.paper, pitch))
                layer.over.append(Lines(batch, ink, width, dashed))
            out, back = mine & tip_ahead & near[end], mine & tip_behind & near[start]
            layer.under.append(Polygons(arrowheads(arrive[out], ahead[out], head[out]), ink))
            layer.under.append(Polygons(arrowheads(leave[back], -ahead[back], head[back]), ink))
            dots = leave[mine & laned & first & ~two_way & near[start]]
            layer.over.append(Discs(dots, np.full(len(dots), pitch * 0.5), ink))

        targets = [each.target for each in self._strands]
        layer.touchables.append(Touchable(paths, strand[steps], targets, pitch / 2))
        if labelled:
            layer.labels = self._labels(paths, strand[steps])

    def _labels(self, paths: np.ndarray, owners: np.ndarray) -> list[Label]:
        """Each strand's count, on the longest of its lanes that has room."""
        spots: dict[int, list[complex]] = {}
        order = np.argsort(-np.abs(paths[:, 1] - paths[:, 0]), kind="stable")
        for number, (start, end) in zip(owners[order].tolist(), paths[order].tolist(), strict=True):
            if self._strands[number].text and (number in spots or len(spots) < _MOST_LABELS):
                shares = (0.5, 0.36, 0.64, 0.22, 0.78, 0.1, 0.9)
                spots.setdefault(number, []).extend(start + (end - start) * t for t in shares)
        strands = self._strands
        return [
            Label(strands[n].text, badge_style(strands[n].colour), row) for n, row in spots.items()
        ]
