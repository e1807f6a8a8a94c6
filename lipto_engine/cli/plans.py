"""The project and plan that ``export`` and ``analyse`` work on."""

import argparse
import sys
from dataclasses import fields

from lipto_engine.cli.terminal import warn
from lipto_engine.model import Plan, Project, Rules, Schedule
from lipto_engine.model.checker import check
from lipto_engine.model.limits import shown
from lipto_engine.model.names import nearest_name
from lipto_engine.model.wording import count_text

FAULTS_SHOWN = 20


def add_plan_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="a .lipto file")
    parser.add_argument(
        "--plan", metavar="PLAN", help="a plan file (default: the plan in the project)"
    )


def warn_of_ignored_rules(project: Project) -> None:
    """A misspelt rule, or one in a version 1 file, means nothing, which is seldom intended."""
    known = [field.name for field in fields(Rules) if field.name != "extra"]
    rules = (project.extra or {}).get("rules")
    if isinstance(rules, dict) and rules.keys() & known:
        warn(['"rules" is ignored in a version 1 file. To apply them, set "version" to 2.'])
    for key in project.rules.extra or ():
        if not key.startswith("x-") and (meant := nearest_name(key, known)):
            warn([f"{shown(key)} is no rule, and is ignored. Did you mean {shown(meant)}?"])


def is_refused(project: Project, plan: Plan | Schedule, file: str) -> bool:
    """Whether the plan in ``file`` is invalid. If it is, its faults are printed."""
    if faults := check(project, plan):
        kind = "schedule" if isinstance(plan, Schedule) else "plan"
        lines = [f"lipto: {file}: the {kind} is invalid, with {count_text(len(faults), 'fault')}:"]
        lines += faults[:FAULTS_SHOWN]
        if len(faults) > FAULTS_SHOWN:
            lines.append("`lipto check` lists the rest.")
        print("\n  ".join(lines), file=sys.stderr)
    return bool(faults)
