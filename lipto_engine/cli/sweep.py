"""``lipto sweep``"""

import argparse
import sys
import time
from dataclasses import replace
from pathlib import Path

from lipto_engine.cli.terminal import StatusLine, interrupt, warn
from lipto_engine.errors import InputError, SolverError
from lipto_engine.exporters.tables.terminal import table_text
from lipto_engine.model import Project
from lipto_engine.model.limits import require_number, require_whole
from lipto_engine.model.wording import number_text, unit_text
from lipto_engine.storage.project_file import load
from lipto_engine.studies import choices
from lipto_engine.studies.cluster import ClusterWorkers
from lipto_engine.studies.folder import SETTINGS, STEPS, read_sweep
from lipto_engine.studies.outcomes import SOLVED
from lipto_engine.studies.running import Tally
from lipto_engine.studies.statistics import Estimate, Results
from lipto_engine.studies.steps import growth_table, growth_verdict
from lipto_engine.studies.sweep import PARAMETERS, RATE_PARAMETERS, Sweep
from lipto_engine.studies.sweeping import sweep_into
from lipto_engine.studies.variants import able_variants, parse_variant
from lipto_engine.studies.workers import LocalWorkers

STOPPED = "Stopped. The finished runs are kept; give the same command to resume."

_SETTINGS = ("vary", "values", "rate", "pairs", "variants", "runs", "seed", "stepwise")
_LIMITS = ("time_limit", "work_limit")
_LOG_SECONDS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Example: lipto sweep cost239.lipto --vary alpha --values 1:5:1 --variants pruning"
        " pruning:only=10G --out sweep. With no settings, a folder's own sweep is resumed."
    )
    add = parser.add_argument
    add("project", metavar="PROJECT", help="a .lipto file")
    about = " ".join(f"{name}: {text}." for name, text in PARAMETERS.items())
    add("--vary", choices=PARAMETERS, help=f"default: alpha. {about}")
    add(
        "--values",
        nargs="+",
        metavar="VALUE",
        help="numbers, and ranges as FIRST:LAST:STEP (default: a few that suit the project)",
    )
    add(
        "--stepwise",
        action="store_const",
        const=True,
        help="grow the traffic in steps that keep the last one's lightpaths, until it runs out",
    )
    add("--rate", metavar="NAME", help="the rate whose reach or power varies")
    add("--pairs", type=int, metavar="N", help="alpha's demands (default: as many as the project)")
    add(
        "--variants",
        nargs="+",
        action="extend",
        metavar="VARIANT",
        help="each is METHOD[:no-bypass][:only=RATE] (default: pruning auto, if they honour"
        " the rules)",
    )
    add("--runs", type=int, metavar="N", help="for each point (default: 5 for alpha, else 1)")
    add("--seed", type=int, metavar="N", help="of the first run; the next add 1 (default: 0)")
    add(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"for each run that searches (default: {choices.DEFAULT_TIME_LIMIT:g})",
    )
    add(
        "--work-limit",
        type=int,
        metavar="ROUNDS",
        help="for each run of auto, in place of the time limit, so that it repeats exactly",
    )
    where = parser.add_mutually_exclusive_group().add_argument
    where("--cores", type=int, metavar="N", help="how many to use (default: all)")
    where("--scheduler", metavar="ADDRESS", help="send the runs to this Dask cluster")
    add("--out", required=True, metavar="FOLDER", help="keeps the runs, the tables and the chart")


def run(options: argparse.Namespace) -> int:
    path = Path(options.out)
    sweep = _sweep(load(options.project), options)
    if options.cores is not None:
        require_whole("the number of cores", options.cores, 1)
    on_cluster = options.scheduler is not None
    workers = ClusterWorkers(options.scheduler) if on_cluster else LocalWorkers(options.cores)
    with interrupt() as interrupted, TallyLine() as line:
        results, notes = sweep_into(
            path, sweep, workers, progress=line.show, stop=interrupted.is_set
        )
    files, faults = "runs.csv, means.csv", results.left_out_detail(shortages=not sweep.stepwise)
    warn([*faults.splitlines(), *notes])
    if sweep.stepwise:
        files += f", steps.csv, {STEPS}/*.lipto"
        print(f"{sweep.project.name}: growth, step by step\n{table_text(growth_table(results))}")
    print(growth_verdict(results) if sweep.stepwise else _summary(results))
    print(f"Wrote {files} and chart.png, .svg and .pdf in {path}")
    if len(results.outcomes) < sweep.run_count:
        print(STOPPED, file=sys.stderr)
        return 130
    statuses = {outcome.status for outcome in results.outcomes.values()}
    if statuses == {"failed"}:
        raise SolverError("Every run failed. Mend the cause, and give the same command again.")
    if statuses.isdisjoint(SOLVED):
        return 1 if "unroutable" in statuses else 2
    return 0


def _sweep(project: Project, options: argparse.Namespace) -> Sweep:
    path = Path(options.out)
    bare = all(getattr(options, name) is None for name in (*_SETTINGS, *_LIMITS))
    if bare and (path / SETTINGS).is_file():
        return replace(read_sweep(path), project=project)
    stepwise, rate, pairs = bool(options.stepwise), options.rate, options.pairs
    parameter = options.vary or ("growth" if stepwise else "alpha")
    if parameter in RATE_PARAMETERS and rate is None:
        if len(project.rates) != 1:
            raise InputError(f"--vary {parameter} needs --rate", "Name the rate that it is about")
        rate = project.rates[0].name
    if parameter == "alpha" and pairs is None:
        pairs = choices.default_pairs(project)
    limit = choices.DEFAULT_TIME_LIMIT if options.time_limit is None else options.time_limit
    require_number("the time limit", limit, above=True)
    if options.work_limit is not None:
        require_whole("the work limit", options.work_limit, 1)
    variants = tuple(map(parse_variant, options.variants or ())) or able_variants(
        choices.DEFAULT_VARIANTS, choices.swept_project(project, parameter, stepwise)
    )
    if options.values:
        values = choices.parse_values(" ".join(options.values))
    elif stepwise:
        values = choices.DEFAULT_STEPS
    else:
        values = choices.default_values(project, parameter, rate)
    return Sweep(
        project=project,
        parameter=parameter,
        values=values,
        variants=tuple(variant.limited(limit, options.work_limit) for variant in variants),
        runs=choices.default_runs(parameter) if options.runs is None else options.runs,
        seed=options.seed or 0,
        rate=rate,
        pairs=pairs,
        stepwise=stepwise,
    )


def _summary(results: Results) -> str:
    sweep = results.sweep
    rows = [[sweep.parameter, *(variant.label for variant in sweep.variants)]]
    for value in sweep.values:
        texts = (
            results.missing_text(variant, value)
            or _mean_text(results.mean(variant, value), sweep.runs)
            for variant in sweep.variants
        )
        rows.append([f"{value:.12g}", *texts])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    what = f"mean of {sweep.runs} runs ± 95% interval" if sweep.runs > 1 else "one run each"
    title = f"{sweep.project.name}: power in {unit_text(sweep.project.power_unit)}, {what}"
    return "\n".join([title, *("   ".join(map(str.rjust, row, widths)) for row in rows)])


def _mean_text(found: Estimate | None, runs: int) -> str:
    if found is None:
        return "-"
    margin = "" if found.margin is None else f" ± {number_text(found.margin)}"
    return number_text(found.mean) + margin + f" ({found.count} of {runs})" * (found.count < runs)


class TallyLine(StatusLine):
    """Into a log, it writes a line now and then."""

    def __init__(self) -> None:
        super().__init__()
        self._logged_at: float | None = None

    def show(self, tally: Tally) -> None:
        if self._logged_at is None:
            self._logged_at = time.monotonic()
            if tally.done:
                print(f"{tally.done:,} of {tally.total:,} runs were already done.", file=sys.stderr)
        self.write(f"{tally}  (Ctrl+C stops)")
        if not self.live and time.monotonic() > self._logged_at + _LOG_SECONDS:
            self._logged_at = time.monotonic()
            print(tally, file=sys.stderr)
