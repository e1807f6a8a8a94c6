"""Whether a schedule is still current: does it answer the day that a project now poses?"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from lipto_engine.model.fingerprint import Renaming, fingerprint, renaming
from lipto_engine.model.plan import Lightpath, Plan
from lipto_engine.model.project import Project
from lipto_engine.model.schedule import Schedule, in_period, mean_over


def day_renaming(
    solved: Project, edited: Project, installed: tuple[Lightpath, ...]
) -> Renaming | None:
    """The new names for a schedule of ``solved`` on ``installed``, or None if the problem changed.

    The periods' names and hours may change, and the schedule's lightpaths may be installed.
    """
    if len(solved.periods) != len(edited.periods):
        return None
    if (names := renaming(_network(solved), _network(edited))) is None:
        return None
    untouched = solved.demands is edited.demands and not names.nodes
    if not untouched and _traffic(solved, names.nodes) != _traffic(edited, {}):
        return None
    for known in (solved.installed, installed):
        if same_lightpaths((p.renamed(names.nodes, names.rates) for p in known), edited.installed):
            return names
    return None


def carried_schedule(schedule: Schedule, edited: Project, names: Renaming) -> Schedule:
    """The schedule under the names and hours of ``edited``, for which it is current."""
    return replace(
        schedule,
        installed=tuple(path.renamed(names.nodes, names.rates) for path in schedule.installed),
        plans=tuple(plan.renamed(*names) for plan in schedule.plans),
        mean_power=mean_over(edited.periods, [plan.power for plan in schedule.plans]),
    )


def with_proven_bounds(project: Project, schedule: Schedule) -> Schedule:
    """A valid schedule, less the bound of each plan that was solved for another problem."""

    def held(number: int, plan: Plan) -> Plan:
        if plan.fingerprint is None or not plan.lower_bound:
            return plan
        current = fingerprint(in_period(project, number, schedule.installed))
        if plan.fingerprint == current:
            return plan
        return replace(plan, lower_bound=0, status="feasible", fingerprint=current, baselines=())

    plans = tuple(held(number, plan) for number, plan in enumerate(schedule.plans))
    return schedule if plans == schedule.plans else replace(schedule, plans=plans)


def same_lightpaths(these: Iterable[Lightpath], those: Iterable[Lightpath]) -> bool:
    """As equipment: whatever their order, their slots and their use."""
    surplus: Counter[Any] = Counter()
    for paths, sign in ((these, 1), (those, -1)):
        for path in paths:
            surplus[path.route, path.rate, frozenset(path.regenerators)] += sign * path.count
    return not any(surplus.values())


def _network(project: Project) -> Project:
    rules = replace(project.rules, installed="ignore")
    return replace(project, demands=(), installed=(), rules=rules)


def _traffic(project: Project, nodes: Mapping[str, str]) -> list[tuple[Any, ...]]:
    return [
        (nodes.get(d.source, d.source), nodes.get(d.target, d.target), gbps, d.max_ms, d.protected)
        for d in project.demands
        if (gbps := d.by_period or d.gbps) or d.max_ms is not None
    ]
