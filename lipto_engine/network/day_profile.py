"""Periods from a made-up daily curve, or from typed shares of each demand."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from lipto_engine.errors import InputError
from lipto_engine.model import Demand, Period, Project
from lipto_engine.model.limits import (
    require_count,
    require_number,
    require_period_values,
    require_whole,
)

HOURS_TO_NIGHT = 8  # from the peak to the lowest traffic
_DEGREES_AN_HOUR = 15


@dataclass(frozen=True, slots=True)
class DayProfile:
    """A smooth curve from ``night`` to 1 at ``peak_hour``, or else ``shares``, over equal periods.

    With ``by_longitude``, a demand keeps the solar time midway between its ends, and the periods
    that of the network's middle.
    """

    periods: int = 12
    peak_hour: float = 21
    night: float = 0.25
    by_longitude: bool = False
    shares: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        if self.shares is not None:
            object.__setattr__(self, "periods", len(self.shares))
        require_whole("the number of periods", self.periods, 1)
        require_count("periods", self.periods)
        require_number("the peak hour", self.peak_hour, 0, 24)
        require_number("the night's level in per cent", 100 * self.night, 0, 100)
        for number, share in enumerate(self.shares or (), 1):
            require_number(f"share {number}", share)
        object.__setattr__(self, "periods", int(self.periods))

    def levels(self, hours_ahead: float = 0) -> list[float]:
        """Each period's share. It takes the curve's highest, as its lightpaths must carry that."""
        length = 24 / self.periods
        if self.shares is not None:
            first = round(hours_ahead / length) % self.periods
            return [*self.shares[first:], *self.shares[:first]]
        levels = []
        for number in range(self.periods):
            start = (number * length + hours_ahead - self.peak_hour) % 24
            height = 1 if start + length >= 24 else max(_height(start), _height(start + length))
            levels.append(round(self.night + (1 - self.night) * height, 3))
        return levels


def _height(hours_after_peak: float) -> float:
    """From 1 down to 0 and up again, in two halves of a cosine."""
    falling, rising = (
        hours_after_peak / HOURS_TO_NIGHT,
        (24 - hours_after_peak) / (24 - HOURS_TO_NIGHT),
    )
    return (1 + math.cos(math.pi * min(falling, rising))) / 2


def equal_periods(count: int) -> tuple[Period, ...]:
    """A day in equal parts, named by the clock."""

    def clock(number: int) -> str:
        minutes, seconds = divmod(round(number * 86_400 / count), 60)
        text = f"{minutes // 60:02}:{minutes % 60:02}"
        return f"{text}:{seconds:02}" if 1_440 % count else text

    hours = 24 / count if 24 % count else 24 // count
    return tuple(Period(f"{clock(n)}–{clock(n + 1)}", hours) for n in range(count))


def require_room(project: Project, profile: DayProfile) -> None:
    if not any(demand.gbps for demand in project.demands):
        raise InputError("there is no traffic to spread over the day", "Add demands first")
    require_period_values(profile.periods * sum(demand.gbps > 0 for demand in project.demands))


def with_profile(project: Project, profile: DayProfile) -> Project:
    """The project with the profile's periods in place of any others. ``gbps`` counts as 100%."""
    import numpy as np  # not before the window shows

    require_room(project, profile)
    ahead = _hours_ahead(project, profile)
    curves = {hours: np.array(profile.levels(hours)) for hours in set(map(ahead, project.demands))}

    def spread(demand: Demand) -> Demand:
        if not demand.gbps:
            return replace(demand, by_period=None)
        curve = curves[ahead(demand)]
        values = np.where(curve == 1, demand.gbps, np.round(curve * demand.gbps, 8))
        return replace(demand, by_period=tuple(values.tolist()))

    demands = tuple(map(spread, project.demands))
    return replace(project, periods=equal_periods(profile.periods), demands=demands)


def profile_traffic(project: Project, profile: DayProfile) -> list[float]:
    """The Gb/s in all of each period that ``with_profile`` would give, found quickly."""
    ahead, totals = _hours_ahead(project, profile), dict[float, float]()
    for demand in project.demands:
        hours = ahead(demand)
        totals[hours] = totals.get(hours, 0) + demand.gbps
    curves = ([gbps * level for level in profile.levels(hours)] for hours, gbps in totals.items())
    return list(map(sum, zip(*curves, strict=True)))


def _hours_ahead(project: Project, profile: DayProfile) -> Callable[[Demand], float]:
    """To the quarter of an hour. A node with no longitude keeps the middle's time."""
    placed = {
        node.name: cmath.rect(1, math.radians(node.lon))
        for node in project.nodes
        if profile.by_longitude and node.lon is not None
    }
    middle = sum(placed.values())  # as directions, so that the date line is no edge

    def ahead(demand: Demand) -> float:
        if not placed:
            return 0
        unplaced = cmath.rect(1, cmath.phase(middle))
        midway = placed.get(demand.source, unplaced) + placed.get(demand.target, unplaced)
        degrees = math.degrees(cmath.phase(midway / unplaced))
        return round(4 * degrees / _DEGREES_AN_HOUR) / 4

    return ahead
