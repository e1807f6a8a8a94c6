"""The plans of every problem that the open project has posed, so that an undo finds its plan."""

from dataclasses import replace
from typing import NamedTuple

from lipto_engine.model import Plan, Project
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import carry_plan, fingerprint, usable_plan
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.model.plan import Baseline

_UNIT_KEY = "power_unit"  # saved with an out-of-date plan whose unit is no longer the project's


def draws_less(plan: Plan, other: Plan) -> bool:
    return plan.power < other.power * (1 - POWER_TOLERANCE)


class Solved(NamedTuple):
    plan: Plan
    project: Project


class PlanHistory:
    """For each problem, by fingerprint: the plan last chosen, the best plan, and the baselines."""

    def __init__(self) -> None:
        self._last: Solved | None = None
        self._from_file: Solved | None = None  # out of date when it was saved
        self._chosen: dict[str, Solved] = {}
        self._best: dict[str, Solved] = {}
        self._baselines: dict[tuple[str, bool], dict[str, Baseline]] = {}
        self._keyed: tuple[Project, str] | None = None

    @property
    def last(self) -> Solved | None:
        """The plan that was current or arrived most recently, with its project."""
        return self._last or self._from_file

    def add_stored(self, stored: Project, project: Project) -> None:
        """Take the plan of a file. ``project`` is ``stored`` without it."""
        if plan := usable_plan(project, stored.plan):
            if stored.plan and plan.fingerprint != stored.plan.fingerprint:
                plan = replace(plan, baselines=())
            self.add(plan, project)
        elif plan := stored.plan or stored.outdated_plan:
            extra = dict(plan.extra or {})
            if extra.get(_UNIT_KEY) in ("W", "relative"):
                project = replace(project, power_unit=extra.pop(_UNIT_KEY))
            self._from_file = Solved(replace(plan, extra=extra or None), project)

    def add(self, plan: Plan, project: Project) -> None:
        key = self._key(project)
        self._last = self._chosen[key] = Solved(self.with_baselines(plan, project), project)
        best = self._best.get(key)
        if not (best and draws_less(best.plan, plan)):
            self._best[key] = self._last

    def forget(self, project: Project, last: Solved | None) -> None:
        """Leave a problem without a plan, and ``last`` as the most recent."""
        key = self._key(project)
        self._chosen.pop(key, None)
        self._best.pop(key, None)
        self._last = None if last is self._from_file else last

    def plan_of(self, project: Project) -> Plan | None:
        """The chosen plan for the problem that ``project`` poses, under its names."""
        if self._last and (plan := carry_plan(*self._last, project)):
            return plan
        if len(self._chosen) <= bool(self._last) and not self._from_file:
            return None  # spares a large project its fingerprint
        key = self._key(project)
        old = self._from_file and self._from_file.plan
        if key not in self._chosen and old and old.fingerprint == key and not check(project, old):
            self.add(old, project)
        if key not in self._chosen:
            return None
        self._last = self._chosen[key]
        return carry_plan(*self._last, project)

    def add_baselines(self, plan: Plan, project: Project, found: tuple[Baseline, ...]) -> Plan:
        """Keep baselines for the problem of ``plan``, and return the plan with them."""
        plan = self.with_baselines(replace(plan, baselines=plan.baselines + found), project)
        if self._last and self._key(project) in self._chosen:
            self.add(*self._last)
        return plan

    def better(self) -> Solved | None:
        """A plan for the same problem as ``last`` that draws less."""
        best = self._last and self._best.get(self._key(self._last.project))
        return best if best and self._last and draws_less(best.plan, self._last.plan) else None

    def outdated_plan(self, project: Project) -> Plan | None:
        """The last plan, as it is saved with a ``project`` that it does not answer."""
        if not self.last:
            return None
        plan, solved = self.last
        if solved.power_unit == project.power_unit:
            return plan
        return replace(plan, extra={**(plan.extra or {}), _UNIT_KEY: solved.power_unit})

    def with_baselines(self, plan: Plan, project: Project) -> Plan:
        """Pool a plan's baselines with those known for its problem. The first of a kind stays."""
        known = self._baselines.setdefault((self._key(project), plan.bypass), {})
        for baseline in plan.baselines:
            known.setdefault(baseline.kind, baseline)
        pooled = tuple(known[kind] for kind in sorted(known))
        return plan if pooled == plan.baselines else replace(plan, baselines=pooled)

    def _key(self, project: Project) -> str:
        """A solve hands in many plans for one project, so the last fingerprint is kept."""
        if not self._keyed or self._keyed[0] is not project:
            self._keyed = project, fingerprint(project)
        return self._keyed[1]
