"""A schedule: which of the installed lightpaths are lit in each period of the day."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from lipto_engine.model.items import Period, Record
from lipto_engine.model.plan import Lightpath, Plan
from lipto_engine.model.project import Project


@dataclass(frozen=True, slots=True, kw_only=True)
class Schedule(Record):
    """A plan for each period. Each lights only ``installed`` lightpaths, and its bound holds for
    such plans. ``mean_power`` is weighted by the periods' hours.
    """

    installed: tuple[Lightpath, ...] = field(repr=False)
    plans: tuple[Plan, ...] = field(repr=False)
    mean_power: float
    seconds: float = 0


def in_period(project: Project, number: int, installed: tuple[Lightpath, ...]) -> Project:
    """The project of one period, counted from 0: its traffic, on ``installed`` lightpaths only."""
    demands = tuple(
        replace(demand, gbps=demand.by_period[number], by_period=None)
        if demand.by_period is not None
        else demand
        for demand in project.demands
    )
    return replace(
        project,
        demands=demands,
        rules=replace(project.rules, installed="only"),
        installed=installed,
        periods=(),
        plan=None,
        outdated_plan=None,
    )


def mean_over(periods: Sequence[Period], values: Sequence[float]) -> float:
    """The mean of a value for each period, weighted by hours."""
    total = sum(period.hours * value for period, value in zip(periods, values, strict=True))
    return total / sum(period.hours for period in periods)
