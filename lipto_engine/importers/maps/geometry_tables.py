"""Tables that are maps: the Open Fibre Data Standard's, and any with a column of WKT."""

import re

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import key_of
from lipto_engine.importers.maps import ofds
from lipto_engine.importers.maps.coordinates import settle_coordinates
from lipto_engine.importers.maps.fibre_map import Feature, FibreMap, position_from
from lipto_engine.importers.tables.rows import is_comment, is_row_of_units, is_total
from lipto_engine.importers.tables.sheet import Measure, Sheet
from lipto_engine.model.limits import shown

_TOP = 10  # rows in which the headings and the first geometry may stand
_OFDS = re.compile(r"(?:networks/0/)?(nodes|spans)/0/(.+)")
_WKT = re.compile(
    r"(?:SRID=([0-9]+);)?(?:MULTI)?(POINT|LINESTRING|POLYGON) ?(?:ZM?|M)? ?(\(.*|EMPTY)",
    re.IGNORECASE | re.DOTALL,
)
_PART = re.compile(r"\(([^()]*)\)")


def read_geometry_table(sheet: Sheet) -> FibreMap | None:
    """None if the sheet is an ordinary table."""
    for header, row in enumerate(sheet.rows[:_TOP]):
        names = [key_of(cell).casefold() for cell in row]
        paths = [_OFDS.fullmatch(name) for name in names]
        own = {path[2]: path[1] for path in paths if path}
        if "id" in own and own.keys() & {"name", "start", "route", "location", "location/type"}:
            names = [
                p[2] if p else "network" * (n == "id") for p, n in zip(paths, names, strict=True)
            ]
            return _read_rows(FibreMap(ofds.FORMAT), sheet, header, names, own["id"])
        if header and any(_WKT.match(str(cell)) for cell in row):
            above = (index for index in range(header) if len(sheet.rows[index]) >= len(row))
            header = next(above, header - 1)
            names = [key_of(cell).casefold() for cell in sheet.rows[header]]
            return _read_rows(FibreMap("table with WKT"), sheet, header, names, "")
    return None


def _read_rows(
    fibre_map: FibreMap, sheet: Sheet, header: int, names: list[str], kind: str
) -> FibreMap:
    system = ""
    for row in range(header + 1, len(sheet.rows)):
        cells = sheet.rows[row]
        is_remark = is_comment(cells) and len(cells) < len(names) / 2
        is_sum = row == len(sheet.rows) - 1 and is_total(cells[0])
        if is_remark or is_sum or (row == header + 1 and is_row_of_units(cells)):
            fibre_map.notes.remark(f"A comment, units or a total was skipped: {sheet.where(row)}.")
            continue
        feature = Feature(sheet.where(row), is_site=kind == "nodes", is_span=kind == "spans")
        if len(cells) > len(names):
            cause = f"the row has {len(cells)} cells, and the table {len(names)} columns"
            remedy = "Put quotes around a geometry or a name that holds the separator"
            raise InputError(cause, remedy, item=feature.where)
        for name, cell in zip(names, cells, strict=False):
            if isinstance(cell, str) and (shape := _WKT.fullmatch(cell)):
                system = shape[1] or system
                _add_wkt(feature, shape[2].casefold(), shape[3])
            elif name in ("location/coordinates", "route/coordinates") and cell != "":
                _add_listed(feature, key_of(cell))
            elif name in ("location", "route") and kind and cell != "":
                remedy = "Write it as POINT (8.68 50.11), or LINESTRING (8.68 50.11, 9.18 48.78)"
                raise InputError(f"{shown(cell)} is no geometry", remedy, item=feature.where)
            elif name and isinstance(cell, Measure):
                feature.attributes[name] = f"{cell:.6f} {cell.unit}"
            elif name and cell != "":
                feature.attributes[name] = cell
        fibre_map.add(feature)
    settle_coordinates(fibre_map, system)
    return fibre_map


def _add_wkt(feature: Feature, kind: str, body: str) -> None:
    if body.count("(") != body.count(")"):
        remedy = "Close its brackets, and put quotes around it"
        raise InputError("the geometry is cut short", remedy, item=feature.where)
    for part in _PART.findall(body):
        positions = [position_from(pair.split(), feature.where) for pair in part.split(",")]
        if kind == "point":
            feature.points += positions
        elif kind == "polygon":
            feature.outline += positions
        elif len(positions) > 1:
            feature.lines.append(positions)


def _add_listed(feature: Feature, text: str) -> None:
    """Before it took up WKT, the standard wrote "lon;lat" and "lon,lat;lon,lat"."""
    if feature.is_site:
        feature.points.append(position_from(re.split("[;,]", text), feature.where))
    elif ";" in text:
        pairs = (pair.split(",") for pair in text.split(";"))
        feature.lines.append([position_from(pair, feature.where) for pair in pairs])
