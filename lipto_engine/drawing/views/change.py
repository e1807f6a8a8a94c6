"""The change against today: the lightpaths that the plan keeps, adds and switches off."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from lipto_engine.analysis.upgrade import (
    Batch,
    Upgrade,
    count_of,
    power_of,
    signed_power_text,
    upgrade_to,
)
from lipto_engine.drawing.labels import Label, LabelStyle
from lipto_engine.drawing.lanes import Lanes
from lipto_engine.drawing.layer import Layer, Spread, Target
from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.network import Projected
from lipto_engine.drawing.palette import series_colour
from lipto_engine.drawing.shapes import Font, one_line
from lipto_engine.drawing.strands import Strand, lightpath_strands
from lipto_engine.drawing.views import ViewContent
from lipto_engine.network.installed import LightpathKind, kind_of

_ROOM_FOR_A_BADGE = 130  # pixels of changed link in sight, for each lane's own label
_FEW_BADGES = 6  # so few are never a crowd
_CHARACTER, _BARE_LINK = 7, 30  # pixels: of a count's text, and of link left in sight around it
_MOST_LABELS = 300


class ChangeLanes(ViewContent):
    """Beside its colour, what is added has a plus, and what is switched off a minus and dashes."""

    @cached_property
    def _upgrade(self) -> Upgrade:
        assert self.scene.current_plan, "this view is drawn only for a current plan"
        return upgrade_to(self.scene.network.project, self.scene.current_plan)

    @cached_property
    def _inks(self) -> tuple[str, str, str]:
        """Of the added, the switched off and the retuned."""
        dark = self.scene.colours.dark
        return series_colour(0, dark), series_colour(5, dark), series_colour(2, dark)

    @cached_property
    def _lanes(self) -> Lanes | None:
        upgrade, (gain, loss, move) = self._upgrade, self._inks
        moving = {kind_of(batch.path): batch.path.count for batch in upgrade.retuned}
        strands = [
            *self._strands(upgrade.kept, self.scene.colours.stale, "", moving),
            *self._strands(upgrade.retuned, move, "↔ ", {}),
            *self._strands(upgrade.added, gain, "+", {}),
            *self._strands(upgrade.switched_off, loss, "−", {}),
        ]
        return Lanes(self.scene.network, strands) if strands else None

    @cached_property
    def _places(self) -> dict[LightpathKind, tuple[int, ...]]:
        places: dict[LightpathKind, tuple[int, ...]] = {}
        for place, path in enumerate(self.scene.plan.lightpaths if self.scene.plan else ()):
            places[kind_of(path)] = (*places.get(kind_of(path), ()), place)
        return places

    def _strands(
        self, batches: Sequence[Batch], ink: str, sign: str, less: dict[LightpathKind, int]
    ) -> Iterator[Strand]:
        paths = [batch.path for batch in batches]
        for strand in lightpath_strands(
            enumerate(paths), dict.fromkeys(self.scene.rate_colours, ink)
        ):
            own = [paths[number] for number in strand.target.keys] if strand.target else []
            places = tuple(n for path in own for n in self._places.get(kind_of(path), ()))
            strand.count -= less.get(kind_of(own[0]), 0)
            times = f"{strand.count:,.0f}×" * (strand.count > 1)
            strand.note = f"{sign}{times}{one_line(own[0].rate, 12)}" if sign else ""
            strand.dashed = sign == "−"
            strand.target = Target("lightpaths", places) if places and sign != "−" else None
            strand.regenerators = strand.regenerators if sign == "+" else ()
            if strand.count > 0:
                yield strand

    @cached_property
    def _link_texts(self) -> dict[int, str]:
        """Such as "+4 −2", for links whose lanes merge or have no room for a label each."""
        upgrade, link_between = self._upgrade, self.scene.network.link_between
        texts: dict[int, str] = {}
        for sign, batches in (
            ("+", upgrade.added),
            ("−", upgrade.switched_off),
            ("↔", upgrade.retuned),
        ):
            counts: Counter[int] = Counter()
            for batch in batches:
                for way in pairwise(batch.path.route):
                    counts[link_between[way]] += batch.path.count
            for link, count in counts.items():
                texts[link] = f"{texts.get(link, '')} {sign}{count:,}".strip()
        return texts

    def prepare(self) -> Iterator[object]:
        yield self._upgrade
        yield self._places
        yield self._lanes
        yield self._link_texts

    def spread(self, at: Projected) -> Spread:
        return self._lanes.spread(at) if self._lanes else Spread.of_nothing(at)

    def draw(self, at: Projected, spread: Spread, radii: np.ndarray, fade: float) -> Layer:
        colours = self.scene.colours
        if not self._lanes:
            return Layer()
        layer = self._lanes.draw(at, spread, radii, colours, fade, band_counts=False)
        if fade:
            return layer
        network, texts = self.scene.network, self._link_texts
        runs = at.lengths - radii[network.a] - radii[network.b]
        seen = np.unique(at.link_paths(np.array(list(texts), dtype=int))[0][1])
        laned = spread.laned[seen]
        if len(layer.labels) > max(_FEW_BADGES, runs[seen[laned]].sum() / _ROOM_FOR_A_BADGE):
            layer.labels = []
        else:
            seen = seen[~laned]
        roomy = [n for n in seen.tolist() if runs[n] >= _CHARACTER * len(texts[n]) + _BARE_LINK]
        style = LabelStyle(Font(10, bold=True), colours.ink, colours.paper, colours.coast)
        layer.labels += [Label(texts[n], style, at.link_spots(n)) for n in roomy[:_MOST_LABELS]]
        return layer

    def entries(self, spread: Spread, powers: bool) -> list[Entry]:
        upgrade, (gain, loss, move) = self._upgrade, self._inks
        unit, colours = self.scene.network.project.power_unit, self.scene.colours

        def words(batches: Sequence[Batch], fate: str, sign: int) -> str:
            power = f", {signed_power_text(sign * power_of(batches), unit)}" * bool(batches)
            return f"{count_of(batches):,} {fate}{power}"

        entries = [
            heading_entry("Change against today"),
            Entry("line", colours.stale, f"{count_of(upgrade.kept):,} kept"),
            Entry("line", gain, words(upgrade.added, "added", 1)),
            Entry("dashes", loss, words(upgrade.switched_off, "switched off", -1)),
        ]
        if upgrade.retuned:
            entries.insert(
                2, Entry("line", move, f"↔ {count_of(upgrade.retuned):,} of them retuned")
            )
        if upgrade.amplifier_power:
            text = f"Amplifiers {signed_power_text(upgrade.amplifier_power, unit)}"
            entries.append(Entry("none", "", text))
        if any(path.regenerators for path in (batch.path for batch in upgrade.added)):
            entries.append(Entry("regenerator", colours.ink, "New regenerators"))
        return entries


CONTENT = ChangeLanes
