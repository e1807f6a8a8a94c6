"""Checking a schedule: a valid plan for each period, on the lightpaths that it lists."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.model.checker.network import IndexedProject
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.model.plan import Plan
from lipto_engine.model.project import Project
from lipto_engine.model.schedule import Schedule
from lipto_engine.model.wording import count_text

CheckPlan = Callable[[IndexedProject, Plan], tuple[list[str], float]]  # the faults and the power


def schedule_faults(project: Project, schedule: Schedule, check_plan: CheckPlan) -> Iterator[str]:
    periods, plans = project.periods, schedule.plans
    if not periods or len(plans) != len(periods):
        yield (
            f"The schedule has {count_text(len(plans), 'plan')}, and the project has"
            f" {count_text(len(periods), 'period')}: it needs one for each, and at least one."
        )
        return
    try:
        only = replace(project.rules, installed="only")
        network = IndexedProject(replace(project, rules=only, installed=schedule.installed))
    except InputError as error:
        yield f"The schedule's {error.item or 'installed lightpaths'}: {error.cause}."
        return
    energy = 0.0
    for number, (period, plan) in enumerate(zip(periods, plans, strict=True)):
        faults, power = check_plan(network.during(number), plan)
        energy += power * period.hours
        for fault in faults:
            yield f"Period {period.name}: {fault[0].lower()}{fault[1:]}"
    mean = energy / sum(period.hours for period in periods)
    if not abs(schedule.mean_power - mean) <= POWER_TOLERANCE * max(1.0, mean):
        yield f"The mean power is stated as {schedule.mean_power:.10g} but adds up to {mean:.10g}."
