"""Arrows from router to router. Of a large plan, only the pairs with the most traffic are drawn."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lipto_engine.drawing.arcs import Arcs
from lipto_engine.drawing.layer import Layer, Spread, Target
from lipto_engine.drawing.legend import Entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.strands import Strand
from lipto_engine.drawing.views import Thinning, ViewContent

_MOST_IN_FULL = 60  # arrows; a plan with more gets one for each pair of routers
_USUAL_PAIRS = 40


class LogicalArcs(ViewContent):
    along_fibres = False
    shows_lightpaths = True

    @cached_property
    def _by_pair(self) -> list[Strand]:
        """A strand for each pair with its Gb/s as count, heaviest first; for large plans only."""
        scene = self.scene
        if len(scene.strands) <= _MOST_IN_FULL:
            return []
        groups = defaultdict(list)
        for strand in scene.strands:
            groups[frozenset(strand.route)].append(strand)
        return sorted(map(self._merged, groups.values()), key=lambda strand: -strand.count)

    def _merged(self, strands: list[Strand]) -> Strand:
        """The strands of one pair as one, in the colour of the rate that carries the most."""
        load: dict[str, float] = defaultdict(float)
        places: tuple[int, ...] = ()
        for strand in strands:
            if strand.target is None:  # the plan is out of date, and has no loads
                load[strand.colour] += strand.count
                continue
            places += strand.target.keys
            uses = (self.scene.figures.lightpaths[place] for place in strand.target.keys)
            load[strand.colour] += sum(use.carried_gbps for use in uses)
        return Strand(
            strands[0].route,
            max(load, key=load.__getitem__),
            sum(load.values()),
            Target("lightpaths", places) if places else None,
            note="",
            two_way=any(each.two_way or each.route != strands[0].route for each in strands),
            dashed=all(each.dashed for each in strands),
        )

    @cached_property
    def thinning(self) -> Thinning | None:
        if not (strands := self._by_pair):
            return None
        shown = min(len(strands), self.scene.look.most_pairs or _USUAL_PAIRS)
        loads = [strand.count for strand in strands]
        return Thinning(shown, len(strands), sum(loads[:shown]) / (sum(loads) or 1))

    @cached_property
    def _arcs(self) -> Arcs | None:
        network, strands = self.scene.network, self.scene.strands
        if self.thinning:
            return Arcs(network, self._by_pair[: self.thinning.shown], widest=4.2, power=1)
        return Arcs(network, strands) if strands else None

    def prepare(self) -> Iterator[object]:
        yield from super().prepare()
        yield from self.scene.prepare_strands()
        yield self._arcs

    def draw(self, at: Projected, spread: Spread, radii: np.ndarray, fade: float) -> Layer:
        return self._arcs.draw(at, radii, self.scene.colours, fade) if self._arcs else Layer()

    def entries(self, spread: Spread, powers: bool) -> list[Entry]:
        entries = self.scene.lightpath_entries(powers)
        if thinning := self.thinning:
            entries.append(Entry("band", self.scene.colours.muted, "Wider carries more"))
            if thinning.shown < thinning.pairs:
                busiest = f"Busiest {thinning.shown:,} of {thinning.pairs:,} pairs"
                entries.append(Entry("none", "", busiest))
                entries.append(
                    Entry("none", "", f"They carry {thinning.load_share:.0%} of the load")
                )
        return entries


CONTENT = LogicalArcs
