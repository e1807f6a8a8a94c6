"""Each lightpath in a lane along its fibres."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lipto_engine.analysis.walks import Walks
from lipto_engine.drawing.lanes import Lanes
from lipto_engine.drawing.layer import Layer, Spread
from lipto_engine.drawing.legend import Entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.views import ViewContent
from lipto_engine.model.wording import count_text


class LightpathLanes(ViewContent):
    shows_lightpaths = True

    @cached_property
    def _walks(self) -> Walks:
        return Walks([strand.route for strand in self.scene.strands], self.scene.network.number)

    @cached_property
    def _lanes(self) -> Lanes | None:
        strands = self.scene.strands
        return Lanes(self.scene.network, strands, self._walks) if strands else None

    @cached_property
    def _regenerators(self) -> int:
        paths = self.scene.current_plan.lightpaths if self.scene.current_plan else ()
        return sum(path.count * len(path.regenerators) for path in paths)

    def prepare(self) -> Iterator[object]:
        yield from self.scene.prepare_strands()
        yield self._walks
        yield self._lanes

    def spread(self, at: Projected) -> Spread:
        return self._lanes.spread(at) if self._lanes else Spread.of_nothing(at)

    def draw(self, at: Projected, spread: Spread, radii: np.ndarray, fade: float) -> Layer:
        lanes, colours = self._lanes, self.scene.colours
        return lanes.draw(at, spread, radii, colours, fade) if lanes else Layer()

    def entries(self, spread: Spread, powers: bool) -> list[Entry]:
        entries, colours = self.scene.lightpath_entries(powers), self.scene.colours
        if spread.laned.any():
            entries.append(Entry("ends", colours.muted, "Ends at a router"))
            entries.append(Entry("bypass", colours.muted, "Bypasses the router"))
        if spread.widths[~spread.laned].any():
            entries.append(Entry("band", colours.muted, "Merged: wider is more"))
        if count := self._regenerators:
            entries.append(Entry("regenerator", colours.ink, count_text(count, "regenerator")))
        return entries


CONTENT = LightpathLanes
