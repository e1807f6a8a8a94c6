"""``lipto import``"""

import argparse
from pathlib import Path

from lipto_engine.cli.terminal import warn
from lipto_engine.errors import InputError
from lipto_engine.importers.importing import import_files
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.options import KINDS, Options
from lipto_engine.importers.summary import contents_text
from lipto_engine.importers.units import UNITS
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.storage.atomic import require_writable
from lipto_engine.storage.project_file import save

_TRAFFIC_UNITS = {"Mbps": UNITS["Mb/s"], "Gbps": UNITS["Gb/s"], "Tbps": UNITS["Tb/s"]}
_DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
_TABLES = {
    "nodes": "names, with longitude and latitude or x and y",
    "links": "from, to and length, or a matrix of lengths",
    "demands": "source, target and traffic, or a traffic matrix",
    "rates": "name, capacity, power and reach",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "network",
        nargs="?",
        type=Path,
        metavar="NETWORK",
        help="a project, a table of links, a workbook, or a file of SNDlib, GML, GraphML,"
        " Net2Plan, GNPy or node-link JSON",
    )
    for kind in KINDS:
        parser.add_argument(f"--{kind}", type=Path, metavar="TABLE", help=_TABLES[kind])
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
    parser.add_argument("--out", required=True, metavar="PROJECT", help="the .lipto file to write")


def run(options: argparse.Namespace) -> int:
    tables = {kind: path for kind in KINDS if (path := getattr(options, kind))}
    if options.out == "-":
        raise InputError("a project is written only to a file", "Give --out FILE.lipto")
    require_writable(options.out)
    out = Path(options.out)
    inputs = [path for path in (options.network, *tables.values()) if path]
    if out.suffix.lower() != ".lipto" and out.resolve() in map(Path.resolve, inputs):
        raise InputError("the project would overwrite this input", "Name another --out", str(out))
    choices = Options(
        traffic_unit=_TRAFFIC_UNITS.get(options.traffic_unit),
        decimal=_DECIMAL_MARKS.get(options.decimal),
        encoding=options.encoding,
        add_nodes=options.add_nodes,
    )
    imported = import_files(options.network, tables, choices)
    project, notes = imported.project, imported.notes
    if project.plan and not usable_plan(project, project.plan):
        notes.warn("The saved plan does not fit the project any more, and was left out.")
    save(project, out)
    print(f"Read {', '.join(imported.sources)}.")
    for remark in notes.remarks:
        print(f"  {remark}")
    print(f"Wrote {out}: {contents_text(project)}.", flush=True)
    warn(notes.warnings)
    return 0
