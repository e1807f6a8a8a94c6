"""Several variants on a project, and on others from files, side by side."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from pathlib import Path

from lipto_engine.errors import InputError
from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import fingerprint, usable_plan
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.storage import project_file
from lipto_engine.studies.outcomes import Outcome, failure, plan_outcome, refused
from lipto_engine.studies.variants import Variant
from lipto_engine.studies.warm_up import warm_up_method

_UNITS = {"W": "watts", "relative": "relative units"}


@dataclass(frozen=True, slots=True)
class Row:
    """A result. There is no plan unless the outcome is solved."""

    label: str
    outcome: Outcome
    plan: Plan | None = None
    single_rate: bool = False
    project_number: int = 0  # 0 for the open project, and from 1 for the others


@dataclass(frozen=True, slots=True)
class OtherProject:
    """A project from a file, to set beside the open one."""

    name: str
    project: Project

    @classmethod
    def load(cls, path: Path, beside: Project) -> "OtherProject":
        """Raises ``InputError`` if the file is no project, or cannot be compared."""
        project = project_file.load(path)
        if not project.traffic():
            raise InputError("the project has no traffic", "Choose one with demands", str(path))
        if project.power_unit != beside.power_unit:
            there, here = _UNITS[project.power_unit], _UNITS[beside.power_unit]
            raise InputError(
                f"its power is in {there}, and the open project's in {here}",
                "Give both the same power unit",
                str(path),
            )
        return cls(path.stem, project)


def compare(
    project: Project,
    variants: Sequence[Variant],
    seed: int = 0,
    others: Sequence[OtherProject] = (),
    *,
    progress: Callable[[Row], None] = lambda row: None,
    stop: Callable[[], bool] = lambda: False,
) -> None:
    """Solve one variant at a time, each with all cores, so that its row is what a solve gives.

    The rows come in the order of ``row_labels``. Once ``stop`` returns True, the variant under way
    gives its best plan so far, and is the last.
    """
    turns = product([project, *(other.project for other in others)], variants)
    labels = row_labels(variants, others)
    for number, (subject, variant) in enumerate(turns):
        if stop():
            return
        outcome, plan = _solved(subject, variant, seed, stop)
        single_rate = variant.only is not None and len(subject.rates) > 1
        progress(Row(labels[number], outcome, plan, single_rate, number // len(variants)))


def row_labels(variants: Sequence[Variant], others: Sequence[OtherProject]) -> list[str]:
    prefixes = ["", *(f"{other.name}: " for other in others)]
    return [prefix + variant.label for prefix, variant in product(prefixes, variants)]


def stored_rows(plan: Plan | None, others: Sequence[OtherProject]) -> list[Row]:
    """A row for the open project's plan, and for each valid one that was saved with another."""
    rows = [Row(f"your plan ({plan.method})", plan_outcome(plan), plan)] if plan else []
    for number, other in enumerate(others, 1):
        if saved := usable_plan(other.project, other.project.plan):
            label = f"{other.name}: its plan ({saved.method})"
            rows.append(Row(label, plan_outcome(saved), saved, project_number=number))
    return rows


def fits_map(project: Project, plan: Plan) -> bool:
    """Whether another project's plan can be drawn on this one: its links and rates are here."""
    links, rates = project.link_lengths(), {rate.name for rate in project.rates}
    return all(
        path.rate in rates and all(link in links for link in pairwise(path.route))
        for path in plan.lightpaths
    )


def _solved(
    project: Project, variant: Variant, seed: int, stop: Callable[[], bool]
) -> tuple[Outcome, Plan | None]:
    if refusal := variant.refusal(project):
        return refused(refusal), None
    try:
        warm_up_method(variant.method)
        plan = variant.solve(project, seed, stop=stop)
    except Exception as error:  # one bad variant must not cost the others
        return failure(error), None
    note = "stopped early" if stop() and plan.status != "optimal" else ""
    return replace(plan_outcome(plan), message=note), plan


def plan_of_project(project: Project, row: Row, rows: Iterable[Row]) -> Plan:
    """A row's plan, with a bound that holds for the whole project.

    What a single-rate row proves holds for that rate alone, so it takes the best bound of the
    rows that were free to use every rate, or none.
    """
    assert row.plan
    assert not row.project_number
    if not row.single_rate:
        return row.plan
    power = row.plan.power
    bounds = [
        other.plan.lower_bound
        for other in rows
        if other.plan
        and other.plan.bound_is_proven
        and not (other.single_rate or other.project_number)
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
