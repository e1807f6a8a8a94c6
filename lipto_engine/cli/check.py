"""``lipto check``"""

import argparse

from lipto_engine.cli.terminal import warn
from lipto_engine.errors import InputError
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.model.wording import count_text, power_text
from lipto_engine.storage.plan_file import load_plan
from lipto_engine.storage.project_file import load


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="a .lipto file")
    parser.add_argument(
        "plan", nargs="?", metavar="PLAN", help="a plan file (default: the plan in the project)"
    )


def run(options: argparse.Namespace) -> int:
    project = load(options.project)
    plan = load_plan(options.plan) if options.plan else project.plan
    if plan is None:
        remedy = "Name a plan file after it, or solve it with --out FILE.lipto"
        raise InputError("the project is well formed, but holds no plan", remedy, options.project)
    if faults := check(project, plan):
        print(
            "\n  ".join([f"The plan is invalid, with {count_text(len(faults), 'fault')}:", *faults])
        )
        return 1
    lightpaths = count_text(plan.lightpath_count, "lightpath")
    print(f"The plan is valid: {lightpaths}, power {power_text(plan.power, project.power_unit)}.")
    if usable_plan(project, plan) is not plan:
        warn(["The project has changed since this plan was solved, so its bound is unproven."])
    return 0
