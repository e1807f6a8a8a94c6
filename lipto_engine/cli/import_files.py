"""``lipto import``"""

import argparse
import re
from dataclasses import replace
from pathlib import Path
from typing import get_args

from lipto_engine.cli.terminal import warn
from lipto_engine.errors import InputError
from lipto_engine.importers.importing import import_files
from lipto_engine.importers.installed_table import import_installed
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.options import TABLE_KINDS, Options, natural_order
from lipto_engine.importers.summary import Imported, contents_text
from lipto_engine.importers.units import UNITS
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.model.limits import require_number, require_whole
from lipto_engine.model.rule_edits import with_rules
from lipto_engine.model.rules import InstalledUse
from lipto_engine.network.installing import install_plan
from lipto_engine.storage.atomic import require_writable
from lipto_engine.storage.project_file import save

_TRAFFIC_UNITS = {f"{prefix}bps": UNITS[f"{prefix}b/s"] for prefix in ("", "k", "M", "G", "T")}
_DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
_TABLES = {
    "nodes": "names, with longitude and latitude or x and y",
    "links": "from, to and length, or a matrix of lengths",
    "demands": "source, target and traffic, or a traffic matrix",
    "rates": "name, capacity, power and reach",
    "risks": "risk, a and b: a row for each link of each shared risk",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "network",
        nargs="?",
        type=Path,
        metavar="NETWORK",
        help="a project, a table of links, a workbook, a map in KML, KMZ or GeoJSON, or a file of"
        " SNDlib, GML, GraphML, Net2Plan, GNPy, pyNTM, REPETITA, the Open Fibre Data Standard or"
        " node-link JSON",
    )
    for kind in TABLE_KINDS:
        parser.add_argument(f"--{kind}", type=Path, metavar="TABLE", help=_TABLES[kind])
    today = parser.add_mutually_exclusive_group().add_argument
    today(
        "--installed",
        type=Path,
        metavar="TABLE",
        help="the lightpaths that exist: route, rate and count, as in an exported lightpath table",
    )
    today(
        "--install-plan",
        action="store_true",
        help="make the project's saved plan its installed lightpaths, which later plans keep",
    )
    parser.add_argument(
        "--installed-rule",
        choices=get_args(InstalledUse),
        help="plans ignore the installed lightpaths, keep them all, or light only those",
    )
    parser.add_argument(
        "--periods",
        type=Path,
        nargs="+",
        default=[],
        metavar="FILE",
        help="traffic matrices, one a file, as equal periods in the order given",
    )
    parser.add_argument(
        "--traffic-unit",
        choices=_TRAFFIC_UNITS,
        help="the unit of the traffic's numbers (default: what the file states, or else Gbps)",
    )
    parser.add_argument(
        "--decimal", choices=_DECIMAL_MARKS, help="the decimal mark, for numbers such as 1,250"
    )
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="the encoding of text that is not Unicode, such as cp1250",
    )
    parser.add_argument(
        "--add-nodes", action="store_true", help="make a node of each unknown name in a table"
    )
    parser.add_argument(
        "--join-km",
        type=float,
        metavar="KM",
        help="the widest gap between a map's line and its site (default: by the map's size)",
    )
    parser.add_argument(
        "--wavelengths",
        type=int,
        metavar="N",
        help="the wavelengths of one fibre, which make a column of fibres a limit",
    )
    parser.add_argument("--out", required=True, metavar="PROJECT", help="the .lipto file to write")


def run(options: argparse.Namespace) -> int:
    tables = {kind: path for kind in TABLE_KINDS if (path := getattr(options, kind))}
    if options.out == "-":
        raise InputError("a project is written only to a file", "Give --out FILE.lipto")
    require_writable(options.out)
    out = Path(options.out)
    periods = [path for pattern in options.periods for path in _matches(pattern)]
    inputs = [
        path for path in (options.network, *tables.values(), *periods, options.installed) if path
    ]
    if out.suffix.lower() != ".lipto" and out.resolve() in map(Path.resolve, inputs):
        raise InputError("the project would overwrite this input", "Name another --out", str(out))
    if options.join_km is not None:
        require_number("--join-km", options.join_km, 0, 1000)
    if options.wavelengths is not None:
        require_whole("--wavelengths", options.wavelengths, 1)
    choices = Options(
        traffic_unit=_TRAFFIC_UNITS.get(options.traffic_unit),
        decimal=_DECIMAL_MARKS.get(options.decimal),
        encoding=options.encoding,
        add_nodes=options.add_nodes,
        join_km=options.join_km,
        wavelengths=options.wavelengths,
    )
    imported = import_files(options.network, tables, choices, periods)
    imported = _with_installed(imported, options, choices)
    project, notes = imported.project, imported.notes
    if project.plan and not usable_plan(project, project.plan):
        notes.warn("The saved plan does not fit the project any more. Solve it again.")
    save(project, out)
    print(f"Read {', '.join(imported.sources)}.")
    for remark in notes.remarks:
        print(f"  {remark}")
    print(f"Wrote {out}: {contents_text(project)}.", flush=True)
    warn(notes.warnings)
    return 0


def _with_installed(imported: Imported, options: argparse.Namespace, choices: Options) -> Imported:
    project, sources = imported.project, imported.sources
    if options.installed:
        more = import_installed(options.installed, project, choices)
        imported.notes.take(more.notes)
        project, sources = more.project, sources + more.sources
    if options.install_plan:
        if not (plan := usable_plan(project, project.plan)):
            remedy = "`lipto solve PROJECT --out FILE.lipto` adds one"
            raise InputError("the project has no valid plan to install", remedy)
        project = install_plan(project, plan)
    if options.installed_rule:
        project = with_rules(project, installed=options.installed_rule)
    return replace(imported, project=project, sources=sources)


def _matches(pattern: Path) -> list[Path]:
    """Windows' shells leave a pattern such as day/*.xml to the program."""
    if "*" not in pattern.name or pattern.exists():
        return [pattern]
    return sorted(pattern.parent.glob(re.sub(r"\*+", "*", pattern.name)), key=natural_order) or [
        pattern
    ]
