"""Edits of a project's periods, and of the demands' traffic in them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from lipto_engine.model import Demand, Period, Project
from lipto_engine.model.limits import require_count, require_period_values


def gbps_in(demand: Demand, period: int) -> float:
    return demand.gbps if demand.by_period is None else demand.by_period[period]


def traffic_by_period(project: Project) -> list[float]:
    """The Gb/s of all demands together, in each period."""
    steady = sum(demand.gbps for demand in project.demands if demand.by_period is None)
    series = [demand.by_period for demand in project.demands if demand.by_period is not None]
    return list(map(sum, zip([steady] * len(project.periods), *series, strict=True)))


def set_values(project: Project, values: Mapping[int, Mapping[int, float]]) -> Project:
    """Set Gb/s, given by the demand's id and then by the period's number."""
    count = len(project.periods)
    listed = sum(d.by_period is not None or d.id in values for d in project.demands)
    require_period_values(listed * count)

    def changed(demand: Demand) -> Demand:
        new = values.get(demand.id, {})
        if all(gbps == gbps_in(demand, period) for period, gbps in new.items()):
            return demand
        return _with_series(demand, [new.get(n, gbps_in(demand, n)) for n in range(count)])

    return replace(project, demands=tuple(map(changed, project.demands)))


def choose_periods(project: Project, numbers: Sequence[int]) -> Project:
    """Keep these periods, in this order. One that is given twice is copied, under a free name."""
    require_count("periods", len(numbers))
    require_period_values(len(numbers) * sum(d.by_period is not None for d in project.demands))
    taken, seen = {period.name for period in project.periods}, set[int]()
    periods, fresh = [], len(project.periods)
    for number in numbers:
        period = project.periods[number]
        if number in seen:
            while (name := f"Period {(fresh := fresh + 1)}") in taken:
                pass
            period = Period(name, period.hours)
        seen.add(number)
        periods.append(period)
    demands = tuple(
        _with_series(demand, [demand.by_period[number] for number in numbers])
        if demand.by_period
        else demand
        for demand in project.demands
    )
    return replace(project, periods=tuple(periods), demands=demands)


def _with_series(demand: Demand, series: Sequence[float]) -> Demand:
    """A demand that stood at its highest stays there, so that a solve still covers the day."""
    if not series:
        return replace(demand, by_period=None)
    revised = replace(demand, by_period=tuple(series))
    at_highest = demand.by_period is None or demand.gbps == max(demand.by_period)
    return replace(revised, gbps=max(series)) if at_highest else revised
