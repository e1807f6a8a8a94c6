"""pyNTM's models and REPETITA's graphs and demands: text files of several tables."""

from collections.abc import Iterator
from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Frame, Site, Span, Traffic, key_of
from lipto_engine.importers.names import name_key
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.places import on_globe
from lipto_engine.importers.tables.delimited import WIDE_SPACES
from lipto_engine.importers.tables.rows import is_comment
from lipto_engine.importers.tables.sheet import Row, Sheet
from lipto_engine.importers.tables.values import ValueReader, holds_number
from lipto_engine.importers.units import UNITS
from lipto_engine.model.limits import shown

# The columns by which each of REPETITA's sections is known.
_REPETITA = {
    "nodes": ["label", "x", "y"],
    "edges": ["label", "src", "dest", "weight", "bw", "delay"],
    "demands": ["label", "src", "dest", "bw"],
}
_Row = tuple[str, list[str], list[float | None]]  # its place, its names and its figures


def read_sectioned(sheets: list[Sheet], decimal: DecimalMark | None) -> Draft | None:
    """None if the sections are neither program's."""
    sheets = [*map(_at_any_space, sheets)]
    sections = {name_key(sheet.title): sheet for sheet in sheets[::-1]}
    own = {t: sheet for t, sheet in sections.items() if _headings(sheet) == _REPETITA.get(t)}
    if "remote_node_object_name" in _headings(sections.get("interfaces_table")):
        draft, used = Draft("pyNTM"), ("interfaces_table", "nodes_table", "demands_table")
        _read_pyntm(draft, *(_Section(sections.get(title), draft, decimal) for title in used))
    elif "edges" in own or "demands" in own:
        draft, used = Draft("REPETITA"), ("nodes", "edges", "demands")
        _read_repetita(draft, *(_Section(sections.get(title), draft, decimal) for title in used))
    else:
        return None
    read = [sections.get(title) for title in used]
    draft.notes.leave_out("Tables", (s.title for s in sheets if not any(s is r for r in read)))
    return draft


def _at_any_space(sheet: Sheet) -> Sheet:
    """Both programs split at any white space, so their files mix tabs and spaces freely."""
    if sheet.separator not in ("\t", WIDE_SPACES):
        return sheet
    words = [[word for cell in row for word in key_of(cell).split()] for row in sheet.rows]
    width = next((len(row) for row in words if not is_comment([*row])), 0)
    rows: list[Row] = [
        [*split] if len(row) < len(split) <= width and "" not in row else row
        for row, split in zip(sheet.rows, words, strict=True)
    ]
    return replace(sheet, rows=rows)


def _headings(sheet: Sheet | None) -> list[str]:
    rows = (row for row in sheet.rows if not is_comment(row)) if sheet else iter(())
    return [name_key(key_of(cell)) for cell in next(rows, [])]


class _Section:
    def __init__(self, sheet: Sheet | None, draft: Draft, decimal: DecimalMark | None) -> None:
        self._sheet, self._notes, self._decimal = sheet, draft.notes, decimal

    def rows(self, usual: str, texts: int, first: int = 0) -> Iterator[_Row]:
        """The columns with the ``usual`` headings, of which the first ``texts`` hold names.

        Both programs go by a column's place, so without those headings they start at ``first``.
        """
        if not (sheet := self._sheet):
            return
        headings, wanted = _headings(sheet), usual.split()
        columns = [*range(first, first + len(wanted))]
        if set(wanted) <= set(headings):
            columns = [*map(headings.index, wanted)]
        names, figures = columns[:texts], columns[texts:]
        rows = [row for row in range(len(sheet.rows)) if not is_comment(sheet.rows[row])][1:]
        reader = ValueReader(
            sheet, min(rows, default=0), figures, self._decimal or ".", self._notes
        )
        for row in rows:
            ends = [sheet.text(row, column) for column in names]
            if "" in ends:
                where = sheet.where(row, names[ends.index("")])
                raise InputError("a node is missing", "Fill it in, or remove the row", item=where)
            yield sheet.where(row), ends, [reader.number(row, column) for column in figures]
        unused = (
            shown(heading)
            for column, heading in enumerate(headings)
            if column not in (*names, *figures)
            and any(holds_number(sheet.cell(row, column)) for row in rows[:200])
        )
        self._notes.leave_out(f"Columns of figures in {sheet.title}", unused)


def _site(key: str, name: str, figures: list[float | None], where: str) -> Site:
    x, y = figures
    return Site(key, name, None if x is None or y is None else (x, y), Frame.LIKELY_DEGREES, where)


def _read_pyntm(draft: Draft, interfaces: _Section, nodes: _Section, demands: _Section) -> None:
    """A node need not be listed, and the nodes' "lon" and "lat" are often a drawing's."""
    sites = {
        n[0]: _site(n[0], n[0], place, where) for where, n, place in nodes.rows("name lon lat", 1)
    }
    for where, (a, b), _ in interfaces.rows("node_object_name remote_node_object_name", 2):
        draft.add_span(Span(a, b, None, where))
        for end in (a, b):
            sites.setdefault(end, Site(end, where=where))
    places = [site.position for site in sites.values() if site.position]
    whole = all(value % 1 == 0 for place in places for value in place)
    for site in sites.values():
        drawn = whole or not all(map(on_globe, places))
        draft.add_site(site._replace(frame=Frame.DRAWING) if drawn else site)
    for where, (source, target), (amount,) in demands.rows("source dest traffic", 2):
        draft.add_traffic(Traffic(source, target, _stated(amount, where), where))


def _read_repetita(draft: Draft, nodes: _Section, edges: _Section, demands: _Section) -> None:
    """Edges and demands refer to a node by its place in the list. Bandwidth is in kb/s."""
    for number, (where, (label,), place) in enumerate(nodes.rows("label x y", 1)):
        draft.add_site(_site(str(number), label, place, where))
    for where, (a, b), _ in edges.rows("src dest", 2, 1):
        draft.add_span(Span(a, b, None, where))
    for where, (source, target), (amount,) in demands.rows("src dest bw", 2, 1):
        draft.add_traffic(Traffic(source, target, _stated(amount, where), where, UNITS["kb/s"]))
    if draft.traffic:
        draft.notes.warn("REPETITA's traffic is in kb/s. If this is not, give --traffic-unit.")
    if not draft.sites:
        draft.closed, draft.by_place = False, True


def _stated(amount: float | None, where: str) -> float:
    if amount is None:
        raise InputError("the traffic is missing", "Fill it in, or remove the row", item=where)
    return amount
