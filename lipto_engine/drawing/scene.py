"""A network and its plan in one view, drawn for any viewport. The ground is drawn apart."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from lipto_engine.analysis.power import Breakdown, breakdown, prepare_breakdown
from lipto_engine.analysis.walks import Walks
from lipto_engine.drawing.arcs import Arcs
from lipto_engine.drawing.fibres import Fibres
from lipto_engine.drawing.ground import beyond_the_world
from lipto_engine.drawing.labels import Label, Labeller
from lipto_engine.drawing.lanes import Lanes, Spread
from lipto_engine.drawing.layer import Layer, Target, Touchable
from lipto_engine.drawing.legend import Entry, cut_marks, grooming_marks, heading_entry
from lipto_engine.drawing.names import Namer
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import palette, rate_colours
from lipto_engine.drawing.plane import Viewport
from lipto_engine.drawing.quantities import LinkLoads, NodePowers
from lipto_engine.drawing.shapes import Box, Measure, Shape, one_line
from lipto_engine.drawing.stations import reach_pies, selection_rings, stations
from lipto_engine.drawing.strands import Strand, lightpath_strands, strands_in_steps, untouchable
from lipto_engine.drawing.view import View
from lipto_engine.model import Plan
from lipto_engine.model.wording import count_text, power_text

_FADE = 0.78  # of the plan, behind what is in focus
_QUANTITIES: dict[View, type[LinkLoads | NodePowers]] = {
    View.LOAD: LinkLoads,
    View.POWER: NodePowers,
}
_FEW = 20  # labels of each kind that the focus may put before the nodes' names


@dataclass(frozen=True, slots=True)
class Look:
    view: View = View.LIGHTPATHS
    dark: bool = False
    hidden_rates: frozenset[str] = frozenset()
    lengths: bool | None = None  # None shows them only where there is no plan
    every_name: bool = False  # try harder to fit all names, as there is no zooming in
    outdated: bool = False  # the plan is for an earlier state of the project


@dataclass(slots=True)
class Focus:
    """What to bring forward. Nodes and links are given by their places in the project."""

    nodes: list[int] = field(default_factory=list)
    links: list[int] = field(default_factory=list)
    strands: Lanes | Arcs | None = None
    alone: bool = False  # hide the plan, where it would otherwise fade
    named: list[int] = field(default_factory=list)  # nodes whose names come first
    ends: list[int] = field(default_factory=list)
    grooming: list[int] = field(default_factory=list)
    cut: list[int] = field(default_factory=list)
    reach: dict[str, list[int]] = field(default_factory=dict)  # nodes by colour
    entries: list[Entry] = field(default_factory=list)


@dataclass(slots=True)
class Picture:
    """The shapes of one frame, and where things ended up in it."""

    at: Projected
    radii: np.ndarray
    shapes: list[Shape]
    touchables: list[Touchable]  # the topmost first
    names: dict[int, Box]
    unnamed: int  # nodes in sight whose names found no room

    def node_at(self, pixel: complex, slack: float = 3) -> int | None:
        if not len(self.radii):
            return None
        beyond = np.abs(self.at.nodes - pixel) - self.radii
        return int(np.argmin(beyond)) if beyond.min() <= slack else None

    def target_at(self, pixel: complex, kind: str | None = None) -> Target | None:
        """The topmost thing under a pixel, or the topmost of one kind. A name is its node."""
        node = self.node_at(pixel)
        if node is None:
            node = next((n for n, box in self.names.items() if box.holds(pixel)), None)
        if node is not None and kind in (None, "nodes"):
            return Target("nodes", (self.at.network.project.nodes[node].id,))
        found = (touchable.at(pixel) for touchable in self.touchables)
        return next((target for target in found if target and kind in (None, target.kind)), None)


class Scene:
    """Holds all that does not depend on the viewport, so that a frame is quick to draw."""

    def __init__(self, network: MapNetwork, plan: Plan | None, look: Look) -> None:
        self.network, self.look = network, look
        self.colours = palette(look.dark)
        self.current_plan = None if look.outdated else plan
        self.rate_colours = rate_colours(network.project.rates, look.dark)
        self.shown_colours = {
            name: ink for name, ink in self.rate_colours.items() if name not in look.hidden_rates
        }
        self.fibres = Fibres(network, self.colours)
        self._plan = plan
        self.shows_lengths = self.current_plan is None if look.lengths is None else look.lengths

    @cached_property
    def figures(self) -> Breakdown:
        assert self.current_plan, "only a current plan has figures"
        return breakdown(self.network.project, self.current_plan)

    @cached_property
    def _strands(self) -> list[Strand]:
        paths, colours = self._plan.lightpaths if self._plan else (), self.shown_colours
        if self.look.outdated:
            linked = self.network.hops.__contains__
            paths = tuple(path for path in paths if all(map(linked, pairwise(path.route))))
            colours = dict.fromkeys(colours, self.colours.stale)
        ends_only = self.look.view is View.LOGICAL
        strands = lightpath_strands(enumerate(paths), colours, ends_only=ends_only)
        return untouchable(strands) if self.look.outdated else strands

    @cached_property
    def _content(self) -> Lanes | Arcs | LinkLoads | NodePowers | None:
        if quantity := _QUANTITIES.get(self.look.view):
            return quantity(self.network, self.figures, self.colours) if self.current_plan else None
        if self.look.view is View.LIGHTPATHS and self._strands:
            return Lanes(self.network, self._strands, self._walks)
        return self.lay(self._strands)

    @cached_property
    def _walks(self) -> Walks:
        return Walks([strand.route for strand in self._strands], self.network.number)

    def lay(self, strands: list[Strand]) -> Lanes | Arcs | None:
        """Strands in the form that this view gives them."""
        kind = Arcs if self.look.view is View.LOGICAL else Lanes
        return kind(self.network, strands) if strands else None

    def prepare(self) -> Iterator[object]:
        """Do the slow work of the first frame in steps, for a caller that must stay responsive."""
        if self.current_plan and self.look.view in _QUANTITIES:
            yield from prepare_breakdown(self.network.project, self.current_plan)
        elif self.current_plan:
            yield from self._prepare_strands(self.current_plan)
        if self.look.view is View.LIGHTPATHS:
            yield self._walks
        yield self._content

    def _prepare_strands(self, plan: Plan) -> Iterator[None]:
        strands, ends_only = [], self.look.view is View.LOGICAL
        numbered = enumerate(plan.lightpaths)
        for strand in strands_in_steps(numbered, self.shown_colours, ends_only=ends_only):
            if strand:
                strands.append(strand)
            else:
                yield None
        self._strands = strands
        yield None

    def entries(self, focus: Focus, spread: Spread | None, *, powers: bool = False) -> list[Entry]:
        """The legend. ``spread`` is how the lanes fell in the picture that it explains."""
        entries, ink = [], self.colours.muted
        if self.current_plan and not focus.alone:
            if isinstance(self._content, LinkLoads):
                entries += [heading_entry("Load, busier direction"), *self._content.entries]
            elif isinstance(self._content, NodePowers):
                entries += [heading_entry("Power per node"), *self._content.entries]
            else:
                entries += [heading_entry("Lightpaths"), *self._rate_entries(powers)]
            if spread and spread.laned.any():
                entries.append(Entry("ends", ink, "Ends at a router"))
                entries.append(Entry("bypass", ink, "Bypasses the router"))
            if spread and spread.widths[~spread.laned].any():
                entries.append(Entry("band", ink, "Merged: wider is more"))
        return entries + self.fibres.entries(self.shows_lengths) + focus.entries

    def _rate_entries(self, powers: bool) -> list[Entry]:
        entries = []
        for name, colour in self.rate_colours.items():
            if count := self._counts[name]:
                text = f"{one_line(name, 20)}  ×{count:,}"
                if powers:
                    unit = self.network.project.power_unit
                    text += f", {power_text(self.figures.by_rate[name].power, unit)}"
                entries.append(Entry("line", colour, text, name, name not in self.shown_colours))
        return entries or [Entry("none", "", count_text(0, "lightpath"))]

    @cached_property
    def _counts(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for path in self.current_plan.lightpaths if self.current_plan else ():
            counts[path.rate] += path.count
        return counts

    def spread(self, viewport: Viewport) -> Spread | None:
        lanes = self._content
        return lanes.spread(Projected(self.network, viewport)) if isinstance(lanes, Lanes) else None

    def draw(
        self, at: Projected, measure: Measure, focus: Focus, reserved: Sequence[Box] = ()
    ) -> Picture:
        """Draw the network. Labels keep out of the ``reserved`` boxes."""
        colours, content = self.colours, None if focus.alone else self._content
        spread = content.spread(at) if isinstance(content, Lanes) else None
        bold = focus.strands.spread(at, bold=True) if isinstance(focus.strands, Lanes) else None
        radii, widths = np.full(len(at.nodes), at.radius), np.zeros(len(at.lengths))
        beds = np.zeros(len(widths), dtype=bool)
        if isinstance(content, NodePowers):
            radii = content.radii(at)
        elif isinstance(content, LinkLoads):
            widths = content.widths(at)
        for each in filter(None, (spread, bold)):
            radii, widths = np.maximum(radii, each.radii), np.maximum(widths, each.widths)
            beds |= each.laned

        fade = _FADE if focus.strands or focus.cut else 0
        faint = content is not None or focus.alone
        layers = [self.fibres.draw(at, widths, beds, focus.links, faint)]
        for part, lanes, sunk in ((content, spread, fade), (focus.strands, bold, 0)):
            if isinstance(part, Lanes) and lanes:
                layers.append(part.draw(at, lanes, radii, colours, sunk))
            elif isinstance(part, Arcs):
                layers.append(part.draw(at, radii, colours, sunk))
            elif isinstance(part, LinkLoads | NodePowers):
                layers.append(part.draw(at, sunk))

        cuts = np.array([at.link_spots(link)[0] for link in focus.cut], dtype=complex)
        shapes = [shape for layer in layers for shape in layer.under]
        shapes += (covers := beyond_the_world(self.network.plane, at.viewport, colours))
        shapes += stations(at, radii, colours, faded=bool(fade))
        shapes += [shape for layer in layers for shape in layer.over]
        shapes += reach_pies(at, radii, focus.reach, colours)
        shapes += selection_rings(at, radii, focus.nodes + focus.ends, colours)
        shapes += grooming_marks(at.nodes[focus.grooming], colours)
        shapes += cut_marks(cuts, 10, colours)

        labeller = Labeller(at, radii, widths, measure)
        marks = [Box.around(cut, 20, 20) for cut in cuts.tolist()]
        for box in (*reserved, *marks, *(cover.box for cover in covers)):
            labeller.take(box)
        powers = content.power if isinstance(content, NodePowers) else None
        namer = Namer(labeller, at, colours, powers)
        namer.name_first(focus.nodes[:_FEW] + focus.named)
        urgent = np.array(focus.links[:_FEW], dtype=int)
        few = layers[-1].labels[:_FEW] if focus.strands and focus.named else []
        for label in self.fibres.length_labels(at, urgent, roomy_only=False) + few:
            labeller.place(label)
        namer.name_the_rest(thoroughly=self.look.every_name)
        for label in self._minor_labels(at, focus, layers)[len(few) :]:
            labeller.place(label)
        touchables = [touchable for layer in reversed(layers) for touchable in layer.touchables]
        unnamed = len(labeller.seen) - len(namer.boxes)
        return Picture(at, radii, shapes + labeller.shapes, touchables, namer.boxes, unnamed)

    def _minor_labels(self, at: Projected, focus: Focus, layers: list[Layer]) -> list[Label]:
        """Counts and loads, the topmost layer's first, and then the unselected links' lengths."""
        labels = [label for layer in reversed(layers) for label in layer.labels]
        measured = self.fibres.too_long | (self.shows_lengths and not focus.alone)
        measured[focus.links[:_FEW]] = False
        return labels + self.fibres.length_labels(at, np.flatnonzero(measured), roomy_only=True)
