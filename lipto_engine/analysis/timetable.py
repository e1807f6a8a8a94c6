"""Which lightpaths a valid schedule lights when. Without the flows, it stays small."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from lipto_engine.analysis.power import breakdown
from lipto_engine.model import Lightpath, Plan, Project, Schedule
from lipto_engine.network.installed import LightpathKind, kind_of
from lipto_engine.network.periods import traffic_by_period


@dataclass(frozen=True, slots=True)
class PeriodState:
    """``lit`` and ``standby`` have a count for each of the timetable's ``installed``.

    Attributes:
        lower_bound: proven for plans on the installed lightpaths; 0 if none is.
        woken, slept: the lightpaths switched on and off as the period begins.
    """

    traffic_gbps: float
    power: float
    lower_bound: float
    optimal: bool
    lit: tuple[int, ...]
    standby: tuple[int, ...]  # of those lit
    woken: int
    slept: int


@dataclass(frozen=True, slots=True)
class Timetable:
    """``installed`` has one entry for each kind. The first period follows the last.

    ``always_on`` is the power with every installed lightpath lit.
    """

    installed: tuple[Lightpath, ...]
    states: tuple[PeriodState, ...]
    always_on: float

    @property
    def installed_count(self) -> int:
        return sum(path.count for path in self.installed)

    def lit(self, period: int) -> Iterator[Lightpath]:
        state = self.states[period]
        for path, lit, standby in zip(self.installed, state.lit, state.standby, strict=True):
            if lit > standby:
                yield replace(path, count=lit - standby)
            if standby:
                yield replace(path, count=standby, standby=True)

    def asleep(self, period: int) -> Iterator[Lightpath]:
        for path, lit in zip(self.installed, self.states[period].lit, strict=True):
            if lit < path.count:
                yield replace(path, count=path.count - lit)

    def switched(self, period: int) -> Iterator[tuple[Lightpath, int]]:
        """Each kind that changes as the period begins, and by how many lit lightpaths."""
        before, now = self.states[period - 1].lit, self.states[period].lit
        changes = zip(self.installed, before, now, strict=True)
        return ((path, new - old) for path, old, new in changes if new != old)

    def renamed(self, nodes: Mapping[str, str], rates: Mapping[str, str]) -> "Timetable":
        if not nodes and not rates:
            return self
        return replace(self, installed=tuple(path.renamed(nodes, rates) for path in self.installed))


def timetable_of(project: Project, schedule: Schedule) -> Timetable:
    """``schedule`` must be valid for ``project``."""
    kinds: dict[LightpathKind, Lightpath] = {}
    for path in schedule.installed:
        count = path.count + (known.count if (known := kinds.get(kind_of(path))) else 0)
        kinds[kind_of(path)] = Lightpath(
            path.route, path.rate, count, regenerators=path.regenerators
        )

    def counts(plan: Plan, *, standby_only: bool = False) -> tuple[int, ...]:
        tally: Counter[LightpathKind] = Counter()
        for path in plan.lightpaths:
            if path.standby or not standby_only:
                tally[kind_of(path)] += path.count
        return tuple(tally.get(kind, 0) for kind in kinds)

    lit, states = list(map(counts, schedule.plans)), []
    for number, gbps in enumerate(traffic_by_period(project)):
        plan = schedule.plans[number]
        changes = [new - old for old, new in zip(lit[number - 1], lit[number], strict=True)]
        states.append(
            PeriodState(
                traffic_gbps=gbps,
                power=plan.power,
                lower_bound=plan.lower_bound if plan.bound_is_proven else 0,
                optimal=plan.status == "optimal" and plan.bound_is_proven,
                lit=lit[number],
                standby=counts(plan, standby_only=True),
                woken=sum(change for change in changes if change > 0),
                slept=-sum(change for change in changes if change < 0),
            )
        )
    installed = tuple(kinds.values())
    all_lit = replace(schedule.plans[0], lightpaths=installed, flows=(), recovery=())
    return Timetable(installed, tuple(states), breakdown(project, all_lit).split.total)
