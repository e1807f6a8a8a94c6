"""A scheduled day in figures, against leaving every installed lightpath on."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from lipto_engine.analysis.energy import overheads_text, whole_power, year_of
from lipto_engine.analysis.timetable import Timetable
from lipto_engine.model import Project
from lipto_engine.model.schedule import mean_over
from lipto_engine.model.wording import count_text, gap_text, number_text, power_text, unit_text

_NOISE = 1e-9  # of a share


class DayComparison(NamedTuple):
    label: str
    unit: str
    always_on: float
    scheduled: float

    @property
    def saved(self) -> float:
        saved = self.always_on - self.scheduled
        return saved if saved > _NOISE * self.always_on else 0

    @property
    def share(self) -> float:
        return self.saved / self.always_on if self.always_on else 0

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def texts(self) -> list[str]:
        """Always on, scheduled and saved, to the same number of decimals."""
        decimals = 0 if self.always_on >= 1000 else 1 if self.always_on >= 10 else 3
        return [f"{each:,.{decimals}f}" for each in (self.always_on, self.scheduled, self.saved)]


@dataclass(frozen=True)
class DayFigures:
    """The periods' names and hours, and the energy's factors, are the project's own."""

    project: Project
    timetable: Timetable

    @cached_property
    def power(self) -> DayComparison:
        mean = mean_over(self.project.periods, [state.power for state in self.timetable.states])
        unit = unit_text(self.project.power_unit)
        return DayComparison("Mean power", unit, self.timetable.always_on, mean)

    @cached_property
    def whole(self) -> DayComparison | None:
        """The power with the routers' fixed power and cooling, where the project sets either."""
        if not overheads_text(self.project):
            return None
        _, unit, *powers = self.power
        return DayComparison("Whole network", unit, *(whole_power(self.project, p) for p in powers))

    def comparisons(self) -> list[DayComparison]:
        """Power and, in watts, a year's energy, and its cost and CO₂ if their factors are set."""
        project, rows = self.project, [self.power, *filter(None, [self.whole])]
        on, scheduled = (year_of(project, power) for power in self.power[2:])
        if on and scheduled:
            rows.append(DayComparison("Energy a year", "kWh", on.kwh, scheduled.kwh))
            if project.energy and on.cost is not None:
                currency = project.energy.currency
                rows.append(DayComparison("Cost a year", currency, on.cost, scheduled.cost or 0))
            if on.co2_kg is not None:
                rows.append(DayComparison("CO₂ a year", "kg", on.co2_kg, scheduled.co2_kg or 0))
        return rows

    @property
    def switchings(self) -> int:
        """How often a lightpath is switched on or off, in one round of the periods."""
        return sum(state.woken + state.slept for state in self.timetable.states)

    @property
    def never_lit(self) -> int:
        lit = zip(*(state.lit for state in self.timetable.states), strict=True)
        return self.timetable.installed_count - sum(map(max, lit))

    @property
    def lower_bound(self) -> float:
        """Of the mean power, on these installed lightpaths alone."""
        return mean_over(self.project.periods, [s.lower_bound for s in self.timetable.states])

    def headline(self) -> str:
        if not self.power.saved:
            return "Nothing is saved against always on"
        text = f"{share_text(self.power.share)} less than always on"
        return text + (f", {share_text(self.whole.share)} of the whole" if self.whole else "")

    def lightpaths_text(self) -> str:
        lit = [sum(state.lit) for state in self.timetable.states]
        span = f"{min(lit):,} to {max(lit):,}" if min(lit) < max(lit) else f"{lit[0]:,}"
        text = f"{span} of {count_text(self.timetable.installed_count, 'lightpath')} lit"
        return text + (f" ({self.never_lit:,} never)" if self.never_lit else "")

    def switchings_text(self) -> str:
        hours = period_edges(self.project)[-1]
        cycle = "a day" if math.isclose(hours, 24) else f"in {number_text(hours)} h"
        return f"{count_text(self.switchings, 'switching')} {cycle}"

    def against_peak_text(self) -> str:
        """Empty unless always on draws more than any period needs, which flatters the saving."""
        peak = max(state.power for state in self.timetable.states)
        if not 0 < peak < 0.995 * self.timetable.always_on:
            return ""
        share = share_text(self.power._replace(always_on=peak).share)
        return f"{share} less than the busiest period's {power_text(peak, self.project.power_unit)}"

    def proof_text(self) -> str:
        if all(state.optimal for state in self.timetable.states):
            return "proven optimal on these lightpaths"
        if self.lower_bound <= 0 or self.power.scheduled <= 0:
            return "no bound is proven"
        gap = gap_text(1 - self.lower_bound / self.power.scheduled)
        return f"at most {gap} more could be saved on these lightpaths"

    def note(self) -> str:
        """What the yearly figures take in, or why there are none."""
        overheads = overheads_text(self.project)
        whole = f"The whole adds {overheads}. " if overheads else ""
        if self.project.power_unit != "W":
            return f"{whole}Relative power has no kWh, so the saving is given as a share."
        if whole:
            return f"The whole, and the year, include {overheads}."
        return "The routers' fixed power and cooling are not counted."


def period_edges(project: Project) -> list[float]:
    """The hour at which each period begins, and then the end of the last."""
    return [0, *accumulate(period.hours for period in project.periods)]


def hour_ticks(hours: float, most: int) -> list[tuple[float, str]]:
    """Up to ``most`` steps along a time axis. One day reads as a clock."""
    steps = (0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 168)
    step = next(
        (s for s in steps if hours <= s * most + 1e-6), 10 ** math.ceil(math.log10(hours / most))
    )
    step = min(step, hours)
    places = [step * n for n in range(int(hours / step + 1e-6) + 1)]
    if math.isclose(hours, 24):
        return [(at, f"{int(at):02}:{round(at % 1 * 60):02}") for at in places]
    return [(at, f"{number_text(at)} h") for at in places]


def share_text(share: float) -> str:
    return f"{number_text(100 * share, 1)}%"
