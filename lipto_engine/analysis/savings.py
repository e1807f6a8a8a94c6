"""What a plan saves against two baselines: no bypass, and the paper's pruning."""

import time
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from lipto_engine.errors import InputError, NoPlanError, SolverError
from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.model.plan import Baseline
from lipto_engine.model.wording import number_text, power_text
from lipto_engine.optimise import Progress, refusal, solve

QUICK_NODES = 60  # beyond this, a short search gives a poor baseline that flatters the plan
NO_BYPASS_SECONDS = 1.5
NO_BYPASS_ROUNDS = 15  # about as long, where nobody waits; unlike seconds, rounds repeat exactly
PRUNING_SECONDS = 4.0
PATIENT_SECONDS = 90.0  # for pruning, and for the search to be compiled, where nobody waits
MOST_PROTECTED_GAP = 0.05  # between a protected baseline without bypass and its lower bound
KINDS: tuple[Literal["no bypass", "pruning"], ...] = ("no bypass", "pruning")
_NO_BASELINE = (SolverError, NoPlanError, InputError)  # the plan stands without the comparison

NO_BYPASS_MEANING = (
    "Without bypass, every lightpath ends at the next router, which handles all passing traffic."
)
PRUNING_MEANING = (
    "Pruning is the method of the 2015 paper that LIPTO builds on: give every demand its own"
    " lightpaths, then remove the emptiest while the traffic still fits."
)


@dataclass(frozen=True, slots=True)
class Baselines:
    """The baselines' plans, where computed. They hold for every plan that they ``fit``."""

    fingerprint: str
    bypass: bool
    no_bypass: Plan | None = None
    pruning: Plan | None = None

    def fit(self, project: Project, plan: Plan) -> bool:
        return self.bypass == plan.bypass and self.fingerprint == fingerprint(project)

    @property
    def figures(self) -> tuple[Baseline, ...]:
        """What a plan keeps of them."""
        plans = zip(KINDS, (self.no_bypass, self.pruning), strict=True)
        return tuple(Baseline(kind, plan.power, plan.lower_bound) for kind, plan in plans if plan)


@dataclass(frozen=True, slots=True)
class Saving:
    """``fraction`` of the baseline's power is saved; it is negative if the plan draws more."""

    against: str
    baseline_power: float
    fraction: float
    detail: str
    meaning: str = ""  # of ``against``, for a reader who does not know the term

    @property
    def amount(self) -> str:
        """Such as "31.4% less"."""
        if abs(self.fraction) <= POWER_TOLERANCE:
            return "the same"
        percent = 100 * abs(self.fraction)
        return (
            f"{number_text(max(0.1, round(percent, 1)))}% {'less' if self.fraction > 0 else 'more'}"
        )

    def __str__(self) -> str:
        return f"{self.amount} {'as' if self.amount == 'the same' else 'than'} {self.against}"


def is_quick(project: Project) -> bool:
    """Whether the baselines are worth computing without being asked."""
    return len({name for pair in project.link_lengths() for name in pair}) <= QUICK_NODES


def missing_kinds(project: Project, plan: Plan) -> list[str]:
    """The baselines that would be shown beside ``plan``, and that it does not keep yet."""
    if not (plan.power > 0 and is_quick(project)):
        return []
    prunes = plan.method != "pruning" and refusal(project, "pruning") is None
    due = {"no bypass": plan.bypass and not _installed_bypass(project), "pruning": prunes}
    kept = {baseline.kind for baseline in plan.baselines}
    return [kind for kind in KINDS if due[kind] and kind not in kept]


def _installed_bypass(project: Project) -> bool:
    """Whether plans are tied to lightpaths that pass a router, so that no bypass is no option."""
    routers = {node.name for node in project.nodes if node.router}
    paths = project.installed if project.rules.installed != "ignore" else ()
    return any(not routers.isdisjoint(path.route[1:-1]) for path in paths)


def with_baselines(plan: Plan, found: Collection[Baseline]) -> Plan:
    """``plan`` with these baselines added. Those that it keeps already stay as they are."""
    by_kind = {baseline.kind: baseline for baseline in (*found, *plan.baselines)}
    merged = tuple(by_kind[kind] for kind in sorted(by_kind))
    return plan if merged == plan.baselines else replace(plan, baselines=merged)


def compute_baselines(
    project: Project,
    plan: Plan,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[Baselines], None] = lambda _: None,
    *,
    patient: bool = False,
    kinds: Collection[str] = KINDS,
) -> Baselines:
    """Solve the baselines of ``plan``, leaving out any that is cut short or cannot meet the rules.

    Under protection, the one without bypass is also left out unless it is near its lower bound.
    That takes a few seconds, or longer if ``patient``. ``progress`` gets those found so far.
    """
    found = Baselines(fingerprint(project), plan.bypass)
    if not (is_quick(project) and plan.power > 0):
        return found
    hampered = False
    if plan.bypass and "no bypass" in kinds and not _installed_bypass(project):
        with suppress(*_NO_BASELINE):
            searched = _without_bypass(project, stop, patient)
            hampered = searched is None
            progress(found := replace(found, no_bypass=_if_trusted(project, searched)))
    if "pruning" in kinds:
        late = _deadline(PATIENT_SECONDS if patient else PRUNING_SECONDS, stop)
        with suppress(*_NO_BASELINE):
            pruned = solve(
                project, "pruning", bypass=plan.bypass, stop=late, progress=lambda _: None
            )
            progress(found := replace(found, pruning=None if late() else pruned))
    if patient and hampered and _await_search(stop):
        with suppress(*_NO_BASELINE):
            searched = _without_bypass(project, stop, patient)
            found = replace(found, no_bypass=_if_trusted(project, searched))
    return found


def _if_trusted(project: Project, plan: Plan | None) -> Plan | None:
    """A short search under protection may end far too high, so its bound must vouch for it."""
    if plan is None or project.rules.protection == "none":
        return plan
    return plan if plan.lower_bound >= (1 - MOST_PROTECTED_GAP) * plan.power else None


def _without_bypass(project: Project, stop: Callable[[], bool], patient: bool) -> Plan | None:
    """None if the search was hampered, as on a first run: a weak baseline overstates the saving."""
    heard: list[Progress] = []
    late = _deadline(PATIENT_SECONDS, stop)
    found = solve(
        project,
        time_limit=None if patient else NO_BYPASS_SECONDS,
        work_limit=NO_BYPASS_ROUNDS if patient else None,
        bypass=False,
        stop=late,
        progress=heard.append,
    )
    hampered = found.status != "optimal" and any(each.warning for each in heard)
    return None if hampered or late() else found


def _await_search(stop: Callable[[], bool]) -> bool:
    from lipto_engine.optimise.native import library

    late = _deadline(PATIENT_SECONDS, stop)
    while not (late() or library.ready(tied=True)):
        time.sleep(0.05)
    return not late()


def _deadline(seconds: float, stop: Callable[[], bool]) -> Callable[[], bool]:
    end = time.monotonic() + seconds
    return lambda: stop() or time.monotonic() > end


def savings_of(project: Project, plan: Plan) -> list[Saving]:
    """The comparisons with the baselines that ``plan`` keeps. Nothing is solved.

    There are none if the plan was solved for another problem, since its baselines were too.
    """
    if not plan.baselines or plan.fingerprint not in (None, fingerprint(project)):
        return []
    return _savings(plan, project.power_unit)


def savings(plan: Plan, baselines: Baselines, power_unit: str) -> list[Saving]:
    """The comparisons with the baselines that ``plan`` keeps, and with these for the rest."""
    return _savings(with_baselines(plan, baselines.figures), power_unit)


def _savings(plan: Plan, power_unit: str) -> list[Saving]:
    """Pruning is not compared with itself."""
    kept = {baseline.kind: baseline for baseline in plan.baselines if baseline.power > 0}
    found = []
    if other := kept.get("no bypass"):
        detail = f"The best plan found without bypass draws {power_text(other.power, power_unit)}"
        if other.lower_bound >= other.power * (1 - POWER_TOLERANCE):
            detail += ", and no such plan draws less"
        elif other.lower_bound > 0:
            detail += f", and their lower bound is {power_text(other.lower_bound, power_unit)}"
        fraction = 1 - plan.power / other.power
        found.append(Saving("no bypass", other.power, fraction, f"{detail}.", NO_BYPASS_MEANING))
    if (other := kept.get("pruning")) and plan.method != "pruning":
        detail = f"The paper's pruning draws {power_text(other.power, power_unit)}."
        fraction = 1 - plan.power / other.power
        found.append(Saving("the paper's pruning", other.power, fraction, detail, PRUNING_MEANING))
    return found
