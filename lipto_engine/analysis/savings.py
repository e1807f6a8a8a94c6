"""What a plan saves against two baselines: no bypass, and the paper's pruning."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from lipto_engine.errors import SolverError
from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.model.wording import number_text, power_text, proof_text
from lipto_engine.optimise import Progress, solve

QUICK_NODES = 60  # beyond this, a short search gives a poor baseline that flatters the plan
NO_BYPASS_SECONDS = 1.5
PRUNING_SECONDS = 4.0
PATIENT_SECONDS = 90.0  # for pruning, and for the search to be compiled, where nobody waits


@dataclass(frozen=True, slots=True)
class Baselines:
    """The baselines' plans, where computed. They hold for every plan that they ``fit``."""

    fingerprint: str
    bypass: bool
    no_bypass: Plan | None = None
    pruning: Plan | None = None

    def fit(self, project: Project, plan: Plan) -> bool:
        return self.bypass == plan.bypass and self.fingerprint == fingerprint(project)


@dataclass(frozen=True, slots=True)
class Saving:
    """``fraction`` of the baseline's power is saved; it is negative if the plan draws more."""

    against: str
    baseline_power: float
    fraction: float
    detail: str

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


def compute_baselines(
    project: Project,
    plan: Plan,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[Baselines], None] = lambda _: None,
    *,
    patient: bool = False,
) -> Baselines:
    """Solve the baselines of ``plan``, leaving out any that is cut short.

    That takes a few seconds, or longer if ``patient``. ``progress`` gets those found so far.
    """
    found = Baselines(fingerprint(project), plan.bypass)
    if not (is_quick(project) and plan.power > 0):
        return found
    try:
        if plan.bypass:
            progress(found := replace(found, no_bypass=_without_bypass(project, stop)))
        late = _deadline(PATIENT_SECONDS if patient else PRUNING_SECONDS, stop)
        pruning = solve(project, "pruning", bypass=plan.bypass, stop=late, progress=lambda _: None)
        progress(found := replace(found, pruning=None if late() else pruning))
        if patient and plan.bypass and not found.no_bypass and _await_search(stop):
            found = replace(found, no_bypass=_without_bypass(project, stop))
    except SolverError:
        pass  # the plan stands without a comparison
    return found


def _without_bypass(project: Project, stop: Callable[[], bool]) -> Plan | None:
    """None if the search was hampered, as on a first run: a weak baseline overstates the saving."""
    heard: list[Progress] = []
    found = solve(
        project, time_limit=NO_BYPASS_SECONDS, bypass=False, stop=stop, progress=heard.append
    )
    hampered = found.status != "optimal" and any(each.warning for each in heard)
    return None if hampered or stop() else found


def _await_search(stop: Callable[[], bool]) -> bool:
    from lipto_engine.optimise.native import library

    late = _deadline(PATIENT_SECONDS, stop)
    while not (late() or library.ready(tied=True)):
        time.sleep(0.05)
    return not late()


def _deadline(seconds: float, stop: Callable[[], bool]) -> Callable[[], bool]:
    end = time.monotonic() + seconds
    return lambda: stop() or time.monotonic() > end


def savings(plan: Plan, baselines: Baselines, power_unit: str) -> list[Saving]:
    """The comparisons to show beside ``plan``. Pruning is not compared with itself."""

    def saving(against: str, baseline: Plan, subject: str, proof: str = "") -> Saving:
        detail = f"{subject} draws {power_text(baseline.power, power_unit)}{proof}."
        return Saving(against, baseline.power, 1 - plan.power / baseline.power, detail)

    found = []
    if (other := baselines.no_bypass) and other.power > 0:
        proof = f" (for such plans, {proof_text(other)})"
        found.append(saving("no bypass", other, "The best plan found without bypass", proof))
    if (other := baselines.pruning) and other.power > 0 and plan.method != "pruning":
        found.append(saving("the paper's pruning", other, "The paper's pruning"))
    return found
