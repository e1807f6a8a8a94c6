"""``lipto solve``"""

import argparse
import os
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from lipto_engine.analysis.fibre_use import fibre_use, fibre_use_text
from lipto_engine.analysis.upgrade import upgrade_to
from lipto_engine.cli.plans import warn_of_ignored_rules
from lipto_engine.cli.search_options import add_limits, add_seed_and_cores
from lipto_engine.cli.terminal import StatusLine, interrupt, warn
from lipto_engine.errors import InputError, OutputError
from lipto_engine.model import Plan, Project
from lipto_engine.model.rule_wording import rule_texts
from lipto_engine.model.wording import count_text, number_text, power_text, proof_text
from lipto_engine.optimise import DECLARED, DEFAULT_SECONDS, Progress, solve
from lipto_engine.runtime.folders import data_folder
from lipto_engine.storage.atomic import require_writable, write_text
from lipto_engine.storage.plan_file import plan_text
from lipto_engine.storage.project_file import load, project_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("project", metavar="PROJECT", help="a .lipto file")
    about = " ".join(f"{name}: {method.summary}" for name, method in DECLARED.items())
    add("--method", choices=DECLARED, default="auto", help=f"default: auto. {about}")
    add("--no-bypass", action="store_true", help="allow only lightpaths of a single link")
    add_limits(
        parser,
        f"default: {DEFAULT_SECONDS:g} for auto and exact, none for the others",
        "; a round is about 0.1 s",
    )
    add_seed_and_cores(parser)
    add("--improve", action="store_true", help="start from the plan saved in the project")
    add(
        "--out",
        metavar="FILE",
        help="x.json for the plan, x.lipto for the project with its plan, - to print the plan",
    )


def run(options: argparse.Namespace) -> int:
    project = load(options.project)
    suffix = _checked_suffix(options.out)
    warn_of_ignored_rules(project)
    line = _ProgressLine(project.power_unit)
    with interrupt() as interrupted, line:
        plan = solve(
            project,
            options.method,
            time_limit=options.time_limit,
            seed=options.seed,
            bypass=not options.no_bypass,
            work_limit=options.work_limit,
            start=project.plan if options.improve else None,
            cores=options.cores,
            stop=interrupted.is_set,
            progress=line.show,
        )
        if suffix:
            _write(project, plan, options.out, suffix)
    if interrupted.is_set():
        print("Stopped; this is the best plan so far.", file=sys.stderr)
    if options.out == "-":
        sys.stdout.buffer.write(plan_text(plan).encode())
    else:
        print(summary(project, plan) + (f"\nWrote {options.out}" if suffix else ""))
    return 0


def summary(project: Project, plan: Plan) -> str:
    counts: Counter[str] = Counter()
    for path in plan.lightpaths:
        counts[path.rate] += path.count
    by_rate = ", ".join(f"{counts[r.name]:,} at {r.name}" for r in project.rates if counts[r.name])
    standby = sum(path.count for path in plan.lightpaths if path.standby)
    regenerators = sum(path.count * len(path.regenerators) for path in plan.lightpaths)
    sites = {node for path in plan.lightpaths for node in path.regenerators}
    sizes = [(project.nodes, "node"), (project.links, "link"), (project.demands, "demand")]
    method = plan.method + ("" if plan.bypass else ", no bypass")
    upgrade = upgrade_to(project, plan) if project.installed else None
    rows = {
        "Rules": "; ".join(rule_texts(project)),
        "Power": f"{power_text(plan.power, project.power_unit)}, {proof_text(plan)}",
        "Lower bound": power_text(plan.lower_bound, project.power_unit),
        "Lightpaths": f"{plan.lightpath_count:,}" + (f" ({by_rate})" if by_rate else ""),
        "Standby": f"{standby:,} of those" if standby else "",
        "Regenerators": f"{regenerators:,} at {count_text(len(sites), 'node')}" if sites else "",
        "Fibres": fibre_use_text(fibre_use(project, plan)),
        "Change": upgrade and upgrade.counts_text(),
        "": upgrade and upgrade.power_change_text(project.power_unit),
        "Method": f"{method}, seed {plan.seed}, {plan.seconds:.2f} s",
    }
    title = f"{project.name}: " + ", ".join(count_text(len(items), noun) for items, noun in sizes)
    return "\n".join([title, *(f"{label:13}{text}" for label, text in rows.items() if text)])


def _write(project: Project, plan: Plan, out: str, suffix: str) -> None:
    text = project_text(replace(project, plan=plan)) if suffix == ".lipto" else plan_text(plan)
    write_or_rescue(lambda path: write_text(path, text), out, lambda: plan_text(plan))


def write_or_rescue(write: Callable[[Path], None], out: str, printed: Callable[[], str]) -> None:
    """Write a result. If that fails, keep it in the user's folder or, failing that, print it."""
    try:
        write(Path(out))
    except OutputError as error:
        name = f"{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}{Path(out).suffix.lower()}"
        rescued = data_folder() / "rescued" / name
        try:
            rescued.parent.mkdir(parents=True, exist_ok=True)
            write(rescued)
        except (OSError, OutputError):
            sys.stdout.buffer.write(printed().encode())
            raise OutputError(f"{error} The result was printed instead.") from error
        raise OutputError(f"{error} The result is kept in {rescued}") from error


def _checked_suffix(out: str | None) -> str | None:
    """Refuse a bad output now, not after the solve."""
    if out is None or out == "-":
        return None
    suffix = Path(out).suffix.lower()
    if suffix not in (".json", ".lipto"):
        remedy = "End it in .json for the plan, or .lipto for the project with its plan"
        raise InputError("the name does not say what to write", remedy, out)
    require_writable(out)
    return suffix


class _ProgressLine(StatusLine):
    def __init__(self, power_unit: str) -> None:
        super().__init__()
        self._unit = power_unit

    def show(self, progress: Progress) -> None:
        if progress.warning:
            self.write("")
            warn([progress.warning])
        self.write(
            f"{progress.seconds:5.1f} s  power {power_text(progress.power, self._unit)}"
            f"  bound {number_text(progress.lower_bound)}  {progress.stage}  (Ctrl+C stops)"
        )
