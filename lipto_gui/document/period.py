"""One period of a schedule, which the map and the side panel show in the plan's place."""

from dataclasses import dataclass

from lipto_engine.model import Lightpath, Plan, Project


@dataclass(frozen=True, slots=True)
class ShownPeriod:
    name: str
    project: Project  # the open one, with this period's traffic
    plan: Plan
    asleep: tuple[Lightpath, ...]
