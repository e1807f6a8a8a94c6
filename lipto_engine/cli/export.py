"""``lipto export``"""

import argparse
import textwrap
from pathlib import Path

from lipto_engine.analysis.day import DayFigures
from lipto_engine.analysis.savings import compute_baselines, missing_kinds, with_baselines
from lipto_engine.analysis.timetable import timetable_of
from lipto_engine.cli.plans import add_plan_arguments, is_refused
from lipto_engine.cli.terminal import warn
from lipto_engine.drawing import View
from lipto_engine.errors import InputError
from lipto_engine.exporters.declaration import IMAGE_FLAGS, ExportFormat, ExportOptions
from lipto_engine.exporters.exporting import checked_plan, export, format_of
from lipto_engine.exporters.formats import FORMATS
from lipto_engine.exporters.image import ImageOptions
from lipto_engine.exporters.report.sections import SECTIONS, chosen_sections
from lipto_engine.exporters.tables.catalogue import PROJECT_TABLES, RESULTS
from lipto_engine.exporters.tables.day import DAY_TABLES
from lipto_engine.model import Plan, Project
from lipto_engine.model.schedule_fit import with_proven_bounds
from lipto_engine.storage.atomic import require_writable
from lipto_engine.storage.plan_file import load_plan
from lipto_engine.storage.project_file import load
from lipto_engine.storage.schedule_file import load_schedule
from lipto_engine.studies.day.files import DAY_FORMATS, export_day, require_day_suffix


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    sections = {
        key: kind.summary + " (not by default)" * (not kind.default)
        for key, kind in SECTIONS.items()
    }
    formats = {suffix: each.holds for suffix, each in FORMATS.items()}
    parser.epilog = f"formats:\n{_listing(formats)}\n\nsections of a report:\n{_listing(sections)}"
    add_plan_arguments(parser)
    parser.add_argument(
        "--out", required=True, metavar="FILE", help="its suffix picks one of the formats below"
    )
    parser.add_argument(
        "--schedule", metavar="SCHEDULE", help=f"export this in place of a plan: {DAY_FORMATS}"
    )
    image = parser.add_argument_group("the map")
    image.add_argument("--map-only", action="store_true", help="a .pdf holds just the map")
    image.add_argument(
        "--view",
        choices=[view.value for view in View],
        help="what the map shows (default: lightpaths). With logical, a .graphml holds the"
        " lightpaths between routers instead of the links",
    )
    image.add_argument("--width", type=float, metavar="MM", help="default: 180")
    image.add_argument("--height", type=float, metavar="MM", help="default: to suit the network")
    image.add_argument("--dpi", type=int, metavar="N", help="pixels per inch (default: 200)")
    image.add_argument("--dark", action="store_true", help="draw on a dark ground")
    report = parser.add_argument_group("reports and tables")
    report.add_argument(
        "--sections",
        metavar="LIST",
        help="what follows the first page, joined by commas: the sections below, default, all"
        " (but signal) or none",
    )
    report.add_argument(
        "--full-tables", action="store_true", help="print every row, not just the leading ones"
    )
    report.add_argument(
        "--work-order",
        action="store_true",
        help="in place of the report or the tables: what to change in the installed network",
    )
    tables = [*RESULTS, *PROJECT_TABLES]
    report.add_argument(
        "--table",
        choices=[*tables, *DAY_TABLES],
        metavar="TABLE",
        help=f"for .csv: {', '.join(tables)} (default: lightpaths); with --schedule:"
        f" {', '.join(DAY_TABLES)} (default: day)",
    )
    report.add_argument(
        "--all-cuts", action="store_true", help="reroute every failure, however long it takes"
    )
    report.add_argument(
        "--baselines",
        action="store_true",
        help="first solve any baseline that the plan lacks, so that its savings can be given",
    )
    other = parser.add_argument_group("the integer programme")
    other.add_argument("--no-bypass", action="store_true", help="let no lightpath pass a router")


def run(options: argparse.Namespace) -> int:
    if options.schedule:
        return _export_schedule(options)
    if options.table in DAY_TABLES:
        raise InputError(f"the table {options.table} is of a schedule", "Give one with --schedule")
    chosen = format_of(options.out)
    _refuse_idle_flags(options, chosen)
    settings = _settings(options)
    project = load(options.project)
    plan = load_plan(options.plan) if options.plan else project.plan
    if plan and options.plan and is_refused(project, plan, options.plan):
        return 1
    plan, warnings = checked_plan(project, plan)
    warn(warnings)
    if plan and options.baselines:
        plan = _with_baselines(project, plan)
    warn(export(project, plan, options.out, settings))
    if plan is None and chosen.without_plan and not options.table:
        remedy = "`lipto solve PROJECT --out FILE.lipto` adds one."
        warn([f"There is no plan, so the file holds only {chosen.without_plan}. {remedy}"])
    print("Wrote", " and ".join(map(str, [options.out, *chosen.beside(Path(options.out))])))
    return 0


def _export_schedule(options: argparse.Namespace) -> int:
    suffix = require_day_suffix(options.out)
    for flag in ("plan", *(flag for each in FORMATS.values() for flag in each.flags)):
        value, idle = getattr(options, flag), flag != "table" or suffix != ".csv"
        if idle and value is not None and value is not False:
            cause = f"--{flag.replace('_', '-')} has no effect on a schedule's {suffix}"
            raise InputError(cause, "Leave it out")
    if (table := options.table or "day") not in DAY_TABLES:
        raise InputError(f"a schedule has no table {table}", f"Use {', '.join(DAY_TABLES)}")
    require_writable(options.out)
    project, schedule = load(options.project), load_schedule(options.schedule)
    if is_refused(project, schedule, options.schedule):
        return 1
    timetable = timetable_of(project, with_proven_bounds(project, schedule))
    warn(export_day(DayFigures(project, timetable), options.out, table))
    print("Wrote", options.out)
    return 0


def _listing(items: dict[str, str]) -> str:
    return "\n".join(
        textwrap.fill(
            text,
            78,
            initial_indent=f"  {name:<13}",
            subsequent_indent=" " * 15,
            break_on_hyphens=False,
        )
        for name, text in items.items()
    )


def _refuse_idle_flags(options: argparse.Namespace, chosen: ExportFormat) -> None:
    """Each kind of output is a format, or one that holds the map alone because it was told to."""
    kinds = {suffix: each.flags for suffix, each in FORMATS.items()}
    for suffix, each in FORMATS.items():
        if "map_only" in each.flags and each.flags != IMAGE_FLAGS:
            kinds[f"{suffix} with --map-only"] = IMAGE_FLAGS
    kind = f"{chosen.suffix} with --map-only"
    kind = kind if options.map_only and kind in kinds else chosen.suffix
    for flag in dict.fromkeys(flag for flags in kinds.values() for flag in flags):
        value = getattr(options, flag)
        if value is not None and value is not False and flag not in kinds[kind]:
            raise InputError(
                f"--{flag.replace('_', '-')} has no effect on {kind}",
                f"It is for {', '.join(name for name, flags in kinds.items() if flag in flags)}",
            )
    for flag in ("table", "sections", "view") if options.work_order else ():
        if getattr(options, flag):
            raise InputError(f"--{flag} has no effect on a work order", "Leave one of them out")
    if kind == ".graphml" and options.view not in (None, View.LOGICAL):
        raise InputError(
            f"--view {options.view} has no effect on .graphml", "Give logical, or leave it out"
        )


def _settings(options: argparse.Namespace) -> ExportOptions:
    given = {"width_mm": options.width, "height_mm": options.height, "dpi": options.dpi}
    image = ImageOptions(
        view=View(options.view or View.LIGHTPATHS),
        dark=options.dark,
        **{key: value for key, value in given.items() if value is not None},
    )
    return ExportOptions(
        image=image,
        map_only=options.map_only,
        sections=None if options.sections is None else _sections(options.sections),
        full_tables=options.full_tables,
        table=options.table,
        logical=options.view == View.LOGICAL,
        bypass=False if options.no_bypass else None,
        all_cuts=options.all_cuts,
        work_order=options.work_order,
    )


def _sections(listed: str) -> tuple[str, ...]:
    groups = {
        "none": [],
        "default": [key for key, kind in SECTIONS.items() if kind.default],
        "all": [key for key, kind in SECTIONS.items() if kind.default or kind.long],
    }
    words = listed.lower().replace(",", " ").split()
    keys = [key for word in words for key in groups.get(word, [word])]
    return tuple(kind.key for kind in chosen_sections(keys, planned=True))


def _with_baselines(project: Project, plan: Plan) -> Plan:
    found = compute_baselines(project, plan, patient=True, kinds=missing_kinds(project, plan))
    plan = with_baselines(plan, found.figures)
    if not plan.baselines:
        warn(["No baseline could be solved for this project, so no saving is given."])
    return plan
