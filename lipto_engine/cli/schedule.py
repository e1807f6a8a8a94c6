"""``lipto schedule``"""

import argparse
import sys
from pathlib import Path

from lipto_engine import optimise
from lipto_engine.analysis.day import DayFigures, share_text
from lipto_engine.analysis.timetable import timetable_of
from lipto_engine.cli.plans import warn_of_ignored_rules
from lipto_engine.cli.search_options import add_limits, add_seed_and_cores
from lipto_engine.cli.solve import write_or_rescue
from lipto_engine.cli.terminal import StatusLine, interrupt, warn
from lipto_engine.errors import InputError
from lipto_engine.model.rule_wording import rule_texts
from lipto_engine.model.wording import count_text, number_text, power_text
from lipto_engine.storage.atomic import require_writable
from lipto_engine.storage.project_file import load
from lipto_engine.storage.schedule_file import save_schedule, schedule_text
from lipto_engine.studies.day.files import DAY_FORMATS, DAY_SUFFIXES, export_day

_MOST_LISTED = 24  # periods


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "It uses the project's installed lightpaths or, if there are none, designs them."
        " Example: lipto schedule cost239-day.lipto --out day.json --out day.pdf"
    )
    add = parser.add_argument
    add("project", metavar="PROJECT", help="a .lipto file with periods")
    add("--no-bypass", action="store_true", help="let no lightpath pass a router")
    add_limits(parser, f"for the whole run (default: {optimise.DEFAULT_SCHEDULE_SECONDS:g})")
    add_seed_and_cores(parser)
    add(
        "--out",
        action="append",
        default=[],
        metavar="FILE",
        help=f".json for the schedule, - to print it, {DAY_FORMATS}; it may be repeated",
    )


def run(options: argparse.Namespace) -> int:
    project = load(options.project)
    files = [out for out in options.out if out != "-"]
    for out in files:  # now, not after the run
        if Path(out).suffix.lower() not in (".json", *DAY_SUFFIXES):
            remedy = f"End it in .json for the schedule, {DAY_FORMATS}"
            raise InputError("the name does not say what to write", remedy, out)
        require_writable(out)
    if not project.periods:
        remedy = (
            "Add them with `lipto import --periods`, or with Traffic > Day Profile in the window"
        )
        raise InputError("the project has no periods", remedy, options.project)
    warn_of_ignored_rules(project)
    with interrupt() as interrupted, StatusLine() as line:

        def show(news: optimise.Progress) -> None:
            if news.warning:
                line.write("")
                warn([news.warning])
            found = news.power < float("inf")
            power = f"  mean power {power_text(news.power, project.power_unit)}" if found else ""
            line.write(f"{news.seconds:5.1f} s{power}  {news.stage}  (Ctrl+C stops)")

        schedule = optimise.schedule(
            project,
            time_limit=options.time_limit,
            seed=options.seed,
            bypass=not options.no_bypass,
            work_limit=options.work_limit,
            cores=options.cores,
            stop=interrupted.is_set,
            progress=show,
        )
        for out in filter(_is_json, files):
            write_or_rescue(
                lambda path: save_schedule(schedule, path), out, lambda: schedule_text(schedule)
            )
    if interrupted.is_set():
        print("Stopped; this is the best schedule so far.", file=sys.stderr)
    day = DayFigures(project, timetable_of(project, schedule))
    printed = "-" in options.out
    if printed:
        sys.stdout.buffer.write(schedule_text(schedule).encode())
    else:
        print(summary(day, schedule.seconds))
    for out in files:
        if not _is_json(out):
            warn(export_day(day, out))
        print(f"Wrote {out}", file=sys.stderr if printed else sys.stdout)
    return 0


def summary(day: DayFigures, seconds: float) -> str:
    project, unit = day.project, day.project.power_unit
    rows = {
        "Rules": "; ".join(rule_texts(project)),
        "Mean power": f"{power_text(day.power.scheduled, unit)}, {day.proof_text()}",
        "Saving": day.headline(),
        "": day.against_peak_text(),
        "Lightpaths": f"{day.lightpaths_text()}, {day.switchings_text()}",
        "Installed": "the project's own" if project.installed else "designed for this day",
        "Time": f"{seconds:.2f} s",
    }
    sizes = [(project.nodes, "node"), (project.demands, "demand"), (project.periods, "period")]
    lines = [f"{project.name}: " + ", ".join(count_text(len(each), noun) for each, noun in sizes)]
    lines += [f"{label:13}{text}" for label, text in rows.items() if text]
    if len(project.periods) <= _MOST_LISTED:
        table = [["Period", "Hours", "Gb/s", f"Power ({day.power.unit})", "Lit", "On", "Off"]]
        for period, state in zip(project.periods, day.timetable.states, strict=True):
            figures = (state.traffic_gbps, state.power)
            counts = (sum(state.lit), state.woken, state.slept)
            table.append([period.name, number_text(period.hours)])
            table[-1] += [f"{each:,.1f}" for each in figures] + [f"{each:,}" for each in counts]
        lines += ["", *_aligned(table)]
    table = [["", "Always on", "Scheduled", "Saved", "Share"]]
    table += [[row.title, *row.texts(), share_text(row.share)] for row in day.comparisons()]
    return "\n".join([*lines, "", *_aligned(table), day.note()])


def _aligned(table: list[list[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    return ["   ".join([name.ljust(first), *map(str.rjust, rest, widths)]) for name, *rest in table]


def _is_json(out: str) -> bool:
    return Path(out).suffix.lower() == ".json"
