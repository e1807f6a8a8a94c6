"""``lipto check``"""

import argparse

from lipto_engine.cli.terminal import warn
from lipto_engine.errors import InputError
from lipto_engine.model import Project, Schedule
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.model.schedule_fit import same_lightpaths, with_proven_bounds
from lipto_engine.model.wording import count_text, power_text
from lipto_engine.storage.project_file import load
from lipto_engine.storage.schedule_file import load_plan_or_schedule


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="a .lipto file")
    parser.add_argument(
        "plan",
        nargs="?",
        metavar="PLAN",
        help="a plan or a schedule (default: the plan in the project)",
    )


def run(options: argparse.Namespace) -> int:
    project = load(options.project)
    plan = load_plan_or_schedule(options.plan) if options.plan else project.plan
    if plan is None:
        remedy = "Name a plan file after it, or solve it with --out FILE.lipto"
        held = "only a plan that is out of date" if project.outdated_plan else "no plan"
        raise InputError(f"the project is well formed, but holds {held}", remedy, options.project)
    if faults := check(project, plan):
        kind = "schedule" if isinstance(plan, Schedule) else "plan"
        head = f"The {kind} is invalid, with {count_text(len(faults), 'fault')}:"
        print("\n  ".join([head, *faults]))
        return 1
    if isinstance(plan, Schedule):
        _describe(project, plan)
        return 0
    lightpaths = count_text(plan.lightpath_count, "lightpath")
    print(f"The plan is valid: {lightpaths}, power {power_text(plan.power, project.power_unit)}.")
    if not plan.bound_is_proven and plan.lower_bound > 0:
        bound = power_text(plan.lower_bound, project.power_unit)
        print(f"It has no fingerprint, so its lower bound of {bound} is stated, not proven.")
    elif usable_plan(project, plan) is not plan:
        warn(["The project has changed since this plan was solved, so its bound is unproven."])
    return 0


def _describe(project: Project, schedule: Schedule) -> None:
    periods = count_text(len(schedule.plans), "period")
    installed = count_text(sum(path.count for path in schedule.installed), "installed lightpath")
    power = power_text(schedule.mean_power, project.power_unit)
    print(f"The schedule is valid: {periods}, {installed}, mean power {power}.")
    if project.installed and not same_lightpaths(project.installed, schedule.installed):
        warn(["The schedule's installed lightpaths are not the project's."])
    if with_proven_bounds(project, schedule) is not schedule:
        warn(["The project has changed since it was scheduled, so the bounds are unproven."])
