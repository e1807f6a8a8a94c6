"""``lipto costs``"""

import argparse
import sys
from functools import partial
from pathlib import Path

from lipto_engine.cli.plans import warn_of_ignored_rules
from lipto_engine.cli.search_options import add_seed_and_cores
from lipto_engine.cli.terminal import StatusLine, interrupt, warn
from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import write_csv
from lipto_engine.model.limits import require_whole
from lipto_engine.storage.atomic import require_writable
from lipto_engine.storage.project_file import load
from lipto_engine.studies.costs.rule_sets import CostStudy, cost_study
from lipto_engine.studies.costs.solving import (
    LEAST_SECONDS,
    MOST_SECONDS,
    CostProgress,
    CostRow,
    default_seconds,
    solve_costs,
)
from lipto_engine.studies.costs.wording import CostTexts, cost_rows
from lipto_engine.studies.variants import Variant

_SUFFIXES = (".csv", ".png", ".svg", ".pdf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: lipto costs cost239-zr.lipto --out costs.pdf --out costs.csv"
    add = parser.add_argument
    add("project", metavar="PROJECT", help="a .lipto file; any plan in it is the start")
    add(
        "--protection",
        action="store_true",
        help="compare no protection, reroute and spare, in place of lifting each rule in turn",
    )
    limit = parser.add_mutually_exclusive_group().add_argument
    limit(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"for each solve (default: {LEAST_SECONDS} to {MOST_SECONDS}, by the project's size)",
    )
    limit("--work-limit", type=int, metavar="ROUNDS", help="for each solve, to repeat it exactly")
    add_seed_and_cores(parser)
    add(
        "--out",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="the table as .csv, or the chart as .png, .svg or .pdf; it may be repeated",
    )


def run(options: argparse.Namespace) -> int:
    variant = Variant("auto", time_limit=options.time_limit, work_limit=options.work_limit)
    require_whole("the seed", options.seed)
    if options.cores is not None:
        require_whole("the number of cores", options.cores, 1)
    for path in options.out:
        if path.suffix.lower() not in _SUFFIXES:
            remedy = "End it in .csv for the table, or .png, .svg or .pdf for the chart"
            raise InputError("the name does not say what to write", remedy, str(path))
        require_writable(path)
    project = load(options.project)
    warn_of_ignored_rules(project)
    try:
        study = cost_study(project, "protection" if options.protection else "rules")
    except InputError as error:
        raise error.located(options.project) from None
    if options.time_limit is None:
        variant = variant.limited(default_seconds(project, study.subject), options.work_limit)

    with interrupt() as interrupted, StatusLine() as line:

        def show(news: CostProgress) -> None:
            line.write(f"{news}  (Ctrl+C stops)")

        solve = partial(solve_costs, cores=options.cores, progress=show, stop=interrupted.is_set)
        rows = solve(study, variant, options.seed, project.plan)
    texts = CostTexts(study, rows)
    warn(texts.reason(row) for row in rows if row.outcome and not row.plan)
    print(_summary(texts))
    for path in options.out:
        _write(study, rows, path)
        print(f"Wrote {path}")
    if interrupted.is_set():
        print("Stopped; these are the results so far.", file=sys.stderr)
        return 130
    if any(row.plan for row in rows):
        return 0
    return 1 if any(row.outcome and row.outcome.status == "unroutable" for row in rows) else 2


def _summary(texts: CostTexts) -> str:
    table = [texts.header(), *map(texts.cells, texts.rows)]
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    lines = (
        "   ".join([label.ljust(first), *map(str.rjust, figures, widths)]).rstrip()
        for label, *figures in table
    )
    return "\n".join([texts.study.project.name, texts.headline(), "", *lines])


def _write(study: CostStudy, rows: tuple[CostRow, ...], path: Path) -> None:
    if path.suffix.lower() == ".csv":
        write_csv(path, cost_rows(study, rows))
        return
    from lipto_engine.studies.chart_files import save_chart
    from lipto_engine.studies.costs.chart import draw_costs

    warn(save_chart(partial(draw_costs, study=study, rows=rows), path))
