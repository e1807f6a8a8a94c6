"""Several variants on one project, side by side."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.studies.outcomes import Outcome, failure, plan_outcome
from lipto_engine.studies.variants import Variant
from lipto_engine.studies.warm_up import warm_up_method


@dataclass(frozen=True, slots=True)
class Row:
    """A result. There is no plan unless the outcome is solved."""

    label: str
    outcome: Outcome
    plan: Plan | None = None
    single_rate: bool = False


def compare(
    project: Project,
    variants: Sequence[Variant],
    seed: int = 0,
    *,
    progress: Callable[[Row], None] = lambda row: None,
    stop: Callable[[], bool] = lambda: False,
) -> None:
    """Solve one variant at a time, each with all cores, so that its row is what a solve gives.

    Once ``stop`` returns True, the variant under way gives its best plan so far, and is the last.
    """
    for variant in variants:
        if stop():
            return
        try:
            warm_up_method(variant.method)
            plan = variant.solve(project, seed, stop=stop)
        except Exception as error:  # one bad variant must not cost the others
            progress(Row(variant.label, failure(error)))
        else:
            note = "stopped early" if stop() and plan.status != "optimal" else ""
            outcome = replace(plan_outcome(plan), message=note)
            single_rate = variant.only is not None and len(project.rates) > 1
            progress(Row(variant.label, outcome, plan, single_rate))


def plan_of_project(project: Project, row: Row, rows: Iterable[Row]) -> Plan:
    """A row's plan, with a bound that holds for the whole project.

    What a single-rate row proves holds for that rate alone, so it takes the best bound of the
    rows that were free to use every rate, or none.
    """
    assert row.plan
    if not row.single_rate:
        return row.plan
    power = row.plan.power
    bounds = [
        other.plan.lower_bound
        for other in rows
        if other.plan
        and other.plan.bound_is_proven
        and not other.single_rate
        and other.plan.bypass >= row.plan.bypass
    ]
    bound = min(power, max(bounds, default=0))
    proven = bound >= power * (1 - POWER_TOLERANCE)
    return replace(
        row.plan,
        lower_bound=bound,
        status="optimal" if proven else "feasible",
        fingerprint=fingerprint(project),
    )
