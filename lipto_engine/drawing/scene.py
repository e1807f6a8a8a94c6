"""A network and its plan in one view, drawn for any viewport. The ground is drawn apart."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from lipto_engine.analysis.fibre_use import FibreUse, fibre_use
from lipto_engine.analysis.power import Breakdown, breakdown
from lipto_engine.drawing.arcs import Arcs
from lipto_engine.drawing.fibres import Fibres, fibre_width
from lipto_engine.drawing.full_links import FullLinks
from lipto_engine.drawing.ground import beyond_the_world
from lipto_engine.drawing.labels import Label, Labeller
from lipto_engine.drawing.lanes import Lanes
from lipto_engine.drawing.layer import Layer, Spread
from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.marks import cut_marks, grooming_marks
from lipto_engine.drawing.names import Namer
from lipto_engine.drawing.network import MapNetwork, Projected
from lipto_engine.drawing.palette import mix, palette, rate_colours
from lipto_engine.drawing.picture import Focus, Picture
from lipto_engine.drawing.plane import Viewport
from lipto_engine.drawing.shapes import Box, Measure, one_line
from lipto_engine.drawing.stations import reach_pies, selection_rings, site_outlines, stations
from lipto_engine.drawing.strands import Strand, lightpath_strands, strands_in_steps
from lipto_engine.drawing.view import View
from lipto_engine.drawing.views import Diagram
from lipto_engine.model import Lightpath, Plan
from lipto_engine.model.wording import count_text, power_text

__all__ = ["STANDBY", "Focus", "Look", "Picture", "Scene"]

STANDBY = ""  # among the hidden rates, it hides the standby lightpaths; no rate has this name

_FADE = 0.78  # of the plan, behind what is in focus
_BACKDROP_FADE = 0.62
_FEW = 20  # labels of each kind that the focus may put before the nodes' names


@dataclass(frozen=True, slots=True)
class Look:
    view: View = View.LIGHTPATHS
    dark: bool = False
    hidden_rates: frozenset[str] = frozenset()
    lengths: bool | None = None  # None shows them only where there is no plan
    every_name: bool = False  # try harder to fit all names, as there is no zooming in
    outdated: bool = False  # the plan is for an earlier state of the project
    most_pairs: int | None = None  # that the logical view of a large plan draws; None is usual


class Scene:
    """Holds all that does not depend on the viewport, so that a frame is quick to draw."""

    def __init__(self, network: MapNetwork, plan: Plan | None, look: Look) -> None:
        self.network, self.look, self.plan = network, look, plan
        self.colours = palette(look.dark)
        self.current_plan = None if look.outdated else plan
        self.rate_colours = rate_colours(network.project.rates, look.dark)
        self.shown_colours = {
            name: ink for name, ink in self.rate_colours.items() if name not in look.hidden_rates
        }
        self.fibres = Fibres(network, self.colours)
        self.shows_lengths = self.current_plan is None if look.lengths is None else look.lengths
        kind = look.view.content
        drawable = plan if kind.shows_lightpaths else self.current_plan
        self.content = kind(self) if drawable else None
        self.diagram = self.content if isinstance(self.content, Diagram) else None
        self.ends_only = not kind.along_fibres

    @cached_property
    def figures(self) -> Breakdown:
        assert self.current_plan, "only a current plan has figures"
        return breakdown(self.network.project, self.current_plan)

    @cached_property
    def fibre_use(self) -> list[FibreUse]:
        return fibre_use(self.network.project, self.current_plan) if self.current_plan else []

    @cached_property
    def _full_links(self) -> FullLinks:
        return FullLinks(self.network, [] if self.ends_only else self.fibre_use, self.colours)

    @cached_property
    def strands(self) -> list[Strand]:
        """The lightpaths of the rates that are shown. Those of an outdated plan are grey."""
        paths, colours = self.plan.lightpaths if self.plan else (), self.shown_colours
        if self.look.outdated:
            linked = self.network.link_between.__contains__
            paths = tuple(path for path in paths if all(map(linked, pairwise(path.route))))
            colours = dict.fromkeys(colours, self.colours.stale)
        strands = lightpath_strands(self._shown(paths), colours, ends_only=self.ends_only)
        if self.look.outdated:
            return [replace(strand, target=None, regenerators=()) for strand in strands]
        return strands

    def _shown(self, paths: Sequence[Lightpath]) -> Iterator[tuple[int, Lightpath]]:
        hidden = STANDBY in self.look.hidden_rates
        return ((place, path) for place, path in enumerate(paths) if not (hidden and path.standby))

    def numbered(self, places: Iterable[int]) -> list[tuple[int, Lightpath]]:
        """The lightpaths at these places in the current plan."""
        plan = self.current_plan
        return [(place, plan.lightpaths[place]) for place in sorted(places)] if plan else []

    def lay(self, strands: list[Strand]) -> Lanes | Arcs | None:
        """Strands in the form that this view gives them."""
        kind = Arcs if self.ends_only else Lanes
        return kind(self.network, strands) if strands else None

    def extent(self) -> Box:
        """The part of the plane that shows everything."""
        return self.diagram.extent() if self.diagram else self.network.extent()

    def occupied(self) -> np.ndarray:
        """The points of the plane that no legend or control should cover."""
        if not self.diagram:
            return self.network.points
        box, shares = self.diagram.extent(), np.linspace(0, 1, 40)
        return (
            box.left + box.width * shares + 1j * (box.top + box.height * shares[:, None])
        ).ravel()

    def prepare(self) -> Iterator[object]:
        """Do the slow work of the first frame in steps, for a caller that must stay responsive."""
        return self.content.prepare() if self.content else iter(())

    def prepare_strands(self) -> Iterator[None]:
        if not self.current_plan:
            return
        strands, numbered = [], self._shown(self.current_plan.lightpaths)
        for strand in strands_in_steps(numbered, self.shown_colours, ends_only=self.ends_only):
            if strand:
                strands.append(strand)
            else:
                yield None
        self.strands = strands
        yield None

    def entries(self, focus: Focus, spread: Spread | None, *, powers: bool = False) -> list[Entry]:
        """The legend. ``spread`` is how the plan fell in the picture that it explains."""
        entries = []
        if self.content and spread and self.current_plan and not focus.alone:
            entries += self.content.entries(spread, powers)
            entries += self._full_links.entries()
        if self.diagram:
            return entries
        if sites := int(self.network.sites.sum()):
            entries.append(Entry("site", self.colours.ink, count_text(sites, "optical site")))
        entries += self.fibres.entries(self.shows_lengths)
        return focus.entries + entries if focus.alone else entries + focus.entries

    def lightpath_entries(self, powers: bool) -> list[Entry]:
        """The legend's lines for the rates, and for standby lightpaths."""
        by_rate, standby = self._counts
        entries = [heading_entry("Lightpaths")]
        for name, colour in self.rate_colours.items():
            if count := by_rate[name]:
                text = f"{one_line(name, 20)}  ×{count:,}"
                if powers:
                    unit = self.network.project.power_unit
                    text += f", {power_text(self.figures.by_rate[name].power, unit)}"
                entries.append(Entry("line", colour, text, name, name not in self.shown_colours))
        if standby:
            text, hidden = f"{standby:,} on standby", STANDBY in self.look.hidden_rates
            entries.append(Entry("dashes", self.colours.muted, text, STANDBY, hidden))
        return entries if by_rate else [*entries, Entry("none", "", count_text(0, "lightpath"))]

    @cached_property
    def _counts(self) -> tuple[Counter[str], int]:
        by_rate: Counter[str] = Counter()
        standby = 0
        for path in self.current_plan.lightpaths if self.current_plan else ():
            by_rate[path.rate] += path.count
            standby += path.count * path.standby
        return by_rate, standby

    def spread(self, viewport: Viewport) -> Spread | None:
        return self.content.spread(Projected(self.network, viewport)) if self.content else None

    def draw(
        self, at: Projected, measure: Measure, focus: Focus, reserved: Sequence[Box] = ()
    ) -> Picture:
        """Draw the network. Labels keep out of the ``reserved`` boxes."""
        if self.diagram:
            return self.diagram.picture(at, measure, focus)
        colours, faded = self.colours, bool(focus.strands or focus.cut or focus.at_risk)
        layers, radii, widths = self._layers(at, focus, _FADE * faded)

        cuts = np.array([at.link_spots(link)[0] for link in focus.cut], dtype=complex)
        shapes = [shape for layer in layers for shape in layer.under]
        shapes += (covers := beyond_the_world(self.network.plane, at.viewport, colours))
        shapes += stations(at, radii, colours, faded)
        shapes += [shape for layer in layers for shape in layer.over]
        shapes += site_outlines(at, radii, colours, faded)
        shapes += reach_pies(at, radii, focus.reach, colours)
        shapes += selection_rings(at, radii, focus.nodes + focus.ends, colours)
        shapes += grooming_marks(at.nodes[focus.grooming], colours)
        shapes += cut_marks(np.append(cuts, at.nodes[focus.failed_nodes]), 10, colours)
        radii[focus.failed_nodes] = np.maximum(radii[focus.failed_nodes], 10)

        labeller = Labeller(at, radii, widths, measure)
        marks = [Box.around(cut, 20, 20) for cut in cuts.tolist()]
        marks += [box for layer in layers for box in layer.marks]
        for box in (*reserved, *marks, *(cover.box for cover in covers)):
            labeller.take(box)
        figures = self.content.node_figures if self.content and not focus.alone else None
        namer = Namer(labeller, at, colours, figures)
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

    def _layers(
        self, at: Projected, focus: Focus, fade: float
    ) -> tuple[list[Layer], np.ndarray, np.ndarray]:
        """The layers from the bottom up, the nodes' radii, and the width drawn on each link."""
        colours, content = self.colours, None if focus.alone else self.content
        nothing = Spread.of_nothing(at)
        behind = content.spread(at) if content else nothing
        if isinstance(focus.backdrop, Lanes):
            behind = focus.backdrop.spread(at)
        bold = focus.strands.spread(at, bold=True) if isinstance(focus.strands, Lanes) else None
        radii = np.maximum(behind.radii, bold.radii if bold else 0)
        widths = np.maximum(behind.widths, (bold or nothing).widths)
        beds = behind.laned | (bold or nothing).laned

        def laid(part: Lanes | Arcs, spread: Spread, sunk: float) -> Layer:
            if isinstance(part, Lanes):
                return part.draw(at, spread, radii, colours, sunk)
            return part.draw(at, radii, colours, sunk)

        outdated = self.look.outdated
        faint = (content is not None or focus.alone) and not outdated
        layers = [self.fibres.draw(at, widths, beds, focus.links, faint)]
        if content:
            layers.append(content.draw(at, behind, radii, fade))
            casings = self._full_links.draw(at, widths, beds, fade)
            layers[0].under[:0] = casings.under
            layers[1].labels[:0] = casings.labels
        elif focus.backdrop:
            layers.append(laid(focus.backdrop, behind, _BACKDROP_FADE))
        if content and (outdated or fade):
            pale = (behind.widths > 0) & (outdated | ~beds) & ~self.fibres.too_long
            ink = mix(colours.fibre, colours.paper, 0 if outdated else 0.3)
            width = fibre_width(at) if outdated else 1
            layers.append(self.fibres.draw_again(at, np.flatnonzero(pale), ink, width))
        if focus.at_risk:
            layers.append(self.fibres.draw_again(at, np.array(focus.at_risk), colours.risk, 5))
        if focus.strands:
            layers.append(laid(focus.strands, bold or nothing, 0))
        return layers, radii, widths

    def _minor_labels(self, at: Projected, focus: Focus, layers: list[Layer]) -> list[Label]:
        """Counts and loads, the topmost layer's first, and then the unselected links' lengths."""
        labels = [label for layer in reversed(layers) for label in layer.labels]
        measured = self.fibres.too_long | (self.shows_lengths and not focus.alone)
        measured[focus.links[:_FEW]] = False
        return labels + self.fibres.length_labels(at, np.flatnonzero(measured), roomy_only=True)
