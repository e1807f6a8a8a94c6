"""The plan checker.

It reads only the fields of a project and a plan, and works out lengths, traffic, reach, fibres and
amplifiers for itself. A fault in a helper that the optimisers use therefore cannot hide here.
"""

from collections.abc import Iterator

from lipto_engine.model.checker import failures, flows, lightpaths, periods, spectrum
from lipto_engine.model.checker.network import IndexedProject, indexed
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.model.plan import Plan
from lipto_engine.model.project import Project
from lipto_engine.model.schedule import Schedule


def check(project: Project, plan: Plan | Schedule) -> list[str]:
    """List what is wrong with ``plan`` for ``project``, a sentence for each fault.

    An empty list means that the plan is valid: it carries every demand within its lightpaths'
    capacity and reach, keeps the project's rules, and draws the power that it states. Its bound is
    not proven again. A schedule is valid if each period's plan is, lighting only the schedule's
    installed lightpaths, and if its mean power adds up.
    """
    if isinstance(plan, Schedule):
        return list(periods.schedule_faults(project, plan, _faults_and_power))
    return _faults_and_power(indexed(project), plan)[0]


def _faults_and_power(network: IndexedProject, plan: Plan) -> tuple[list[str], float]:
    faults: list[str] = []
    lit = lightpaths.measured(network, plan, faults)
    faults += flows.normal_faults(network, lit, plan.flows)
    faults += lightpaths.twin_faults(network, lit)
    faults += lightpaths.installed_faults(network, lit)
    faults += spectrum.slot_faults(network, lit)
    faults += failures.protection_faults(network, lit, plan)
    power = lightpaths.total_power(network, lit)
    faults += _claim_faults(plan, power)
    return faults, power


def _claim_faults(plan: Plan, power: float) -> Iterator[str]:
    slack = POWER_TOLERANCE * max(1.0, power)
    if not abs(plan.power - power) <= slack:
        yield f"The power is stated as {plan.power:.10g} but adds up to {power:.10g}."
    if not plan.lower_bound <= power + slack:
        yield f"The lower bound, {plan.lower_bound:.10g}, is above the power."
    if plan.status not in ("optimal", "feasible"):
        yield f"The status is {plan.status!r}, not 'optimal' or 'feasible'."
    if plan.status == "optimal" and plan.lower_bound < power - slack:
        yield f"The plan is called optimal, but its bound is {plan.lower_bound:.10g}."
