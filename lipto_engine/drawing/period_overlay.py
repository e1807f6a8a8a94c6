"""One period of a schedule on the map: what is lit and, faintly, what sleeps."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from lipto_engine.drawing.legend import Entry, heading_entry
from lipto_engine.drawing.palette import mix
from lipto_engine.drawing.picture import Focus
from lipto_engine.drawing.shapes import one_line
from lipto_engine.drawing.strands import lightpath_strands, untouchable
from lipto_engine.model import Lightpath
from lipto_engine.model.wording import power_text

if TYPE_CHECKING:
    from lipto_engine.drawing.scene import Scene

_FAINTNESS = 0.3


@dataclass(frozen=True, slots=True)
class PeriodOverlay:
    """``lit`` are the lightpaths of the scene's plan, which is the period's."""

    subject: ClassVar[str] = "a period of the schedule"

    name: str
    power: float
    lit: tuple[Lightpath, ...]
    asleep: tuple[Lightpath, ...]


def period_label(name: str, most: int = 24) -> str:
    """It keeps the end, since the names of measured matrices differ only there."""
    return one_line(name[::-1], most)[::-1]


def period_focus(scene: "Scene", period: PeriodOverlay) -> Focus:
    faint = mix(scene.colours.stale, scene.colours.paper, _FAINTNESS)
    inks = dict.fromkeys(scene.rate_colours, faint)
    asleep = lightpath_strands(enumerate(period.asleep), inks, ends_only=scene.ends_only)
    for strand in asleep:
        strand.note, strand.regenerators, strand.asleep = "", (), True
    lit = lightpath_strands(enumerate(period.lit), scene.rate_colours, ends_only=scene.ends_only)
    counts: Counter[str] = Counter()
    for path in period.lit:
        counts[path.rate] += path.count
    power = power_text(round(period.power, 1), scene.network.project.power_unit)
    entries = [heading_entry(period_label(period.name)), Entry("none", "", power)]
    entries += [
        Entry("line", colour, f"{one_line(rate, 20)}  ×{counts[rate]:,}")
        for rate, colour in scene.rate_colours.items()
        if counts[rate]
    ]
    if standby := sum(path.count for path in period.lit if path.standby):
        entries.append(Entry("dashes", scene.colours.muted, f"{standby:,} on standby"))
    entries.append(Entry("line", faint, f"{sum(path.count for path in period.asleep):,} asleep"))
    return Focus(strands=scene.lay(untouchable(asleep) + lit), entries=entries, alone=True)
