"""Formats that LIPTO does not read, so that it can say so rather than take them for tables."""

import re
from collections import Counter
from collections.abc import Collection

from lipto_engine.errors import InputError
from lipto_engine.importers.tables.delimited import SPACES, WIDE_SPACES
from lipto_engine.importers.tables.rows import is_comment
from lipto_engine.importers.tables.sheet import Sheet

KNOWN_FORMATS = (
    "Give a project, a table, a map in KML, KMZ or GeoJSON, or a file of SNDlib, GML, GraphML,"
    " Net2Plan, GNPy, pyNTM, REPETITA, the Open Fibre Data Standard or node-link JSON"
)
AS_MAP = "Open it in a GIS such as QGIS, and save it as GeoJSON or KML"
_AS_TABLE = "Save its tables as CSV or XLSX"
_UNPACK = "Unpack it, and give the file inside"

_STARTS = {
    b"%PDF-": ("a PDF document", _AS_TABLE),
    b"\x89PNG": ("a picture", KNOWN_FORMATS),
    b"\xff\xd8\xff": ("a picture", KNOWN_FORMATS),
    b"GIF8": ("a picture", KNOWN_FORMATS),
    b"\0\0\x27\x0a\0": ("a shapefile", AS_MAP),
    b"SQLite format 3\0": ("a GeoPackage or another SQLite database", AS_MAP),
    b"AC10": ("an AutoCAD drawing", AS_MAP),
    b"\x1f\x8b": ("a gzip archive", _UNPACK),
    b"BZh91AY": ("a bzip2 archive", _UNPACK),
    b"\xfd7zXZ": ("an xz archive", _UNPACK),
    b"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    b"Rar!\x1a": ("a RAR archive", _UNPACK),
    b"MATLAB ": ("a MATLAB data file", _AS_TABLE),
    b"\x93NUMPY": ("a NumPy array", _AS_TABLE),
    b"\x89HDF": ("an HDF5 file", _AS_TABLE),
    b"PAR1\x15": ("a Parquet file", _AS_TABLE),
    b"\x80\x04\x95": ("a Python pickle", KNOWN_FORMATS),
    b"{\\rtf": ("an RTF document", _AS_TABLE),
    b"version https://git-lfs": ("a Git LFS pointer", "Fetch the file itself with git lfs pull"),
}
_PARTS = {
    ".shp": ("a shapefile", AS_MAP),
    ".gpkg": ("a GeoPackage", AS_MAP),
    ".gdbtable": ("an Esri geodatabase", AS_MAP),
    "content.xml": ("an OpenDocument file", _AS_TABLE),
    "word/document.xml": ("a Word document", _AS_TABLE),
    "visio/document.xml": ("a Visio drawing", KNOWN_FORMATS),
    "xl/workbook.bin": ("a binary Excel workbook", _AS_TABLE),
    ".iwa": ("a Numbers document", _AS_TABLE),
    ".npy": ("a NumPy archive", _AS_TABLE),
}
_TEXTS = {
    "Graphviz DOT": r'^ *(strict +)?(di)?graph( +("[^"\n]*"|\w+))? *\n? *\{',
    "Pajek": r"^\*vertices +[0-9]",
    "OMNeT++ NED": r"^ *(network|module|simple) +\w+( +extends +\w+)? *\n? *\{|^ *submodules:",
    "AMPL or GMPL data": r"^ *(param|set)\b[^\n=]{0,200}:=",
    "OPL, MiniZinc or MATLAB data": r"^ *\w+ *= *[\[{]",
    "GAMS": r"^ *(sets?|parameters?)\s+\w+[^\n/,;\t]{0,80}\s/[^/]{1,2000}/ *;",
    "BRITE": r"^Topology: *\( *[0-9]+ Nodes",
    "an ns-2 script": r"^ *\$ns_? +\S|^ *set +\w+ +\[",
    "DIMACS": r"^p +(sp|edge|max|min|col) +[0-9]+ +[0-9]+",
    "TSPLIB": r"^(EDGE_WEIGHT_TYPE *:|NODE_COORD_SECTION)",
    "ndnSIM's annotated topology": r"^router *\n(?:.*\n){1,500}?link *$",
    "a list of each node's neighbours": r"\A(?:\w+ ?:[\w ,]*\n){2,}\w+ ?:[\w ,]*\s*\Z",
    "SteinLib": r"^SECTION +Graph",
    "LEMON's graph format": r"^@(nodes|arcs|edges) *$",
    "Rocketfuel": r"^-?[0-9]+ +@\S+ .{0,200}-> |\A(?:\S+,\+\S+ \S+ [0-9.]+\n){2}",
    "a program's own list of nodes and links": (
        r"^node +\S.*\nnode +\S.*\n(?:.*\n){0,500}?(link|edge) +\S+ +\S"
    ),
    "a linear programme": r"^(subject to|ENDATA) *$",
    "MapInfo MIF": r"^CoordSys +(Earth|NonEarth)",
    "DXF": r"\A *0\nSECTION\n",
    "program code": r"^(#include *[<\"]|(from [\w.]+ )?import [\w.]+;?$|def \w+\(|#!/)",
    "YAML": r"^[\w-]+: *\n(?: *#.*\n)* *(- +[\w\[{\"']| [\w-]+:( |$))",
}
_SNIFFED = 20_000  # characters
_SECTION = re.compile(r"^[ \t]*\[[^\W\d][\w ]{0,40}\][ \t,;]*$", re.MULTILINE)
_CODE = re.compile(r"[={}\[\]<>]|^\w+:$")


def not_read(what: str, remedy: str = KNOWN_FORMATS) -> InputError:
    return InputError(f"this is {what}, a format that LIPTO does not read", remedy)


def refuse_foreign_bytes(data: bytes) -> None:
    for start, (what, remedy) in _STARTS.items():
        if data.startswith(start) and (start != b"AC10" or b"\0" in data[:16]):
            raise not_read(what, remedy)


def refuse_foreign_archive(parts: Collection[str]) -> None:
    for ending, (what, remedy) in _PARTS.items():
        if any(part.casefold().endswith(ending) for part in parts):
            raise not_read(what, remedy)


def refuse_foreign_text(text: str) -> None:
    start = text[:_SNIFFED]
    for what, signature in _TEXTS.items():
        if re.search(signature, start, re.MULTILINE | re.IGNORECASE):
            raise not_read(what)


def refuse_bracketed_sections(text: str) -> None:
    if len(names := _SECTION.findall(text, 0, _SNIFFED)) > 1:
        raise not_read(
            f"a program's own text with sections such as {names[0].split(']')[0].strip()}]"
        )


def is_no_table(sheet: Sheet) -> bool:
    """Whether text that failed as a table never was one: its rows are unalike, or are code."""
    rows = [row for row in sheet.rows[:200] if not is_comment(row)]
    if not sheet.separator or len(rows) < 4:
        return False
    widths = Counter(map(len, rows))
    coded = sum(any(_CODE.search(str(cell)) for cell in row[:20]) for row in rows)
    spaced = sheet.separator in (SPACES, WIDE_SPACES)
    return (spaced and 2 * max(widths.values()) <= len(rows)) or 3 * coded > len(rows)
