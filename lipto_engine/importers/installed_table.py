"""Installed lightpaths from a table: one's own, or LIPTO's list of a plan's lightpaths."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.importers.formats import foreign
from lipto_engine.importers.lightpath_cells import LightpathReader
from lipto_engine.importers.numbers import parse_number
from lipto_engine.importers.options import Options, Source, source_name
from lipto_engine.importers.parts import about
from lipto_engine.importers.rules import risk_names
from lipto_engine.importers.summary import Imported, Notes, some
from lipto_engine.importers.tables.delimited import split_text
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.workbook import is_workbook, open_workbook
from lipto_engine.importers.text import decode, tidy
from lipto_engine.model import Lightpath, Project
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text
from lipto_engine.network.installed import install
from lipto_engine.network.installing import add_installed, installed_count
from lipto_engine.storage.reading import read_bytes

Columns = dict[str, int]  # by role

_HEADINGS = {
    "route": "route|path|nodes",
    "source": "source|from|src|a|a ?end|node a",
    "target": "target|to|dst|destination|[bz]|[bz] ?end|node [bz]",
    "rate": "(line )?rate( name)?",
    "count": "count|quantity|qty|lightpaths",
    "regenerators": "regenerators?( sites)?",
    "slots": "first slots?|slots?|channels?",
    "action": "action",
}
_HEADER_ROWS = 10  # within which the headings stand
_LAYOUT = "Give the columns Route (as A > B > C), Rate and, if need be, Count"


def import_installed(source: Source, base: Project, options: Options) -> Imported:
    """Add a table's lightpaths to the installed ones; with ``options.replace``, in their place.

    Raises:
        InputError: names the file, the row, the cause and the remedy.
    """
    notes = Notes()
    with about(source):
        sheet = _choose_sheet(source, options, [node.name for node in base.nodes], notes)
        rows = _read(sheet, base, notes)
        start = install(base, ()) if options.replace else base
        project = _joined(start, rows)
    listed, had = sum(path.count for path in rows.values()), installed_count(start)
    if twins := installed_count(project) - had - listed:
        notes.remark(f"The project is duplex, so {count_text(twins, 'twin')} came with them.")
    if had:
        notes.remark(f"They were added to the {had:,} that were installed already.")
    if project.rules.installed != base.rules.installed:
        notes.remark("Plans will now keep the installed lightpaths.")
    elif project.rules.installed == "ignore":
        try:
            _joined(replace(install(base, ()), rules=replace(base.rules, installed="keep")), rows)
        except InputError as error:
            notes.warn(f"Plans cannot keep these lightpaths yet. {error}")
    return Imported(project, (f"{source_name(source)} (table of lightpaths)",), notes)


def lists_lightpaths(sheet: Sheet) -> bool:
    """Whether its headings leave no doubt. With only its ends, it could be a table of links."""
    return {"route", "rate"} <= _headings(sheet)[0].keys()


def _choose_sheet(source: Source, options: Options, known: Collection[str], notes: Notes) -> Sheet:
    if isinstance(source, str):
        return _cells_of(source)
    if not is_workbook(data := read_bytes(source)):
        foreign.refuse_foreign_bytes(data)
        return _cells_of(decode(data, notes, known, options.encoding))
    book = open_workbook(data, notes)
    # LIPTO's own workbook may have both: the plan's lightpaths, and those installed before it.
    order = {"lightpaths": 0, "installed": 1}
    for title in sorted(book.titles, key=lambda title: order.get(title.casefold(), 2)):
        if _headings(sheet := book.sheet(title))[0] or len(book.titles) == 1:
            if len(book.titles) > 1:
                both = order.keys() <= set(map(str.casefold, book.titles))
                (notes.warn if both else notes.remark)(f"Only the sheet {title} was read.")
            return sheet
    raise InputError("no sheet lists lightpaths", _LAYOUT)


def _cells_of(text: str) -> Sheet:
    """Lists within cells can mislead a guess at the separator, so the headings decide."""
    text = tidy(text)
    first_line = text[:2000].partition("\n")[0]
    for separator in ",;\t":
        if _headings(Sheet([[*first_line.replace('"', "").split(separator)]], [1]))[0]:
            return split_text(f"sep={separator}\n{text}", first_line=0)
    return split_text(text)


def _headings(sheet: Sheet) -> tuple[Columns, int]:
    """The columns and the first row under the headings. There are none if it has no headings."""
    for row in range(min(_HEADER_ROWS, len(sheet.rows))):
        columns: Columns = {}
        for column in range(len(sheet.rows[row])):
            words = " ".join(re.sub(r"\(.*\)|_", " ", sheet.text(row, column)).casefold().split())
            for role, pattern in _HEADINGS.items():
                if re.fullmatch(pattern, words):
                    columns.setdefault(role, column)
        if "rate" in columns and ("route" in columns or {"source", "target"} <= columns.keys()):
            return columns, row + 1
    return {}, 0


def _guessed_columns(sheet: Sheet, reader: LightpathReader) -> Columns:
    """From the first row: a route or two nodes, a rate, and after the rate any count."""
    columns: Columns = {}
    for column, cell in enumerate(sheet.rows[0] if sheet.rows else ()):
        text, stops = sheet.text(0, column), []
        with suppress(InputError):
            stops = reader.stops(text)
        if len(stops) > 1:
            columns.setdefault("route", column)
        elif stops and not columns.keys() & {"target", "route"}:
            columns["target" if "source" in columns else "source"] = column
        elif columns.get("rate") == column - 1 and (isinstance(cell, float) or text.isdecimal()):
            columns["count"] = column
        elif "rate" not in columns:
            with suppress(InputError):
                reader.rate(text)
                columns["rate"] = column
    if "rate" not in columns or not columns.keys() & {"route", "target"}:
        raise InputError("it has no column of routes, or none of this project's rates", _LAYOUT)
    return columns


def _read(sheet: Sheet, project: Project, notes: Notes) -> dict[str, Lightpath]:
    """Each row's lightpaths, by its place in the file."""
    reader = LightpathReader(project)
    columns, start = _headings(sheet)
    if "action" in columns:
        raise InputError(
            "this is a work order, which lists only what changes", "Give a table of all lightpaths"
        )
    if not columns:
        columns = _guessed_columns(sheet, reader)
        unused = [n for n in range(len(sheet.rows[0])) if n not in columns.values()]
        notes.leave_out("Columns without headings", map(sheet.letters, unused))
    else:
        unused = [n for n in range(len(sheet.rows[start - 1])) if n not in columns.values()]
        notes.leave_out("Columns", (sheet.text(start - 1, n) for n in unused), matters=False)
    rows = {}
    for row in range(start, len(sheet.rows)):
        cells = {role: sheet.text(row, column) for role, column in columns.items()}
        try:
            rows[sheet.where(row)] = _lightpath(cells, reader)
        except InputError as error:
            raise error.located(item=sheet.where(row)) from None
    if not rows:
        raise InputError("it holds only headings", "Add some rows")
    if reader.completed:
        notes.warn(
            f"Where nodes were left out, the shortest way is taken: {some(reader.completed)}."
        )
    if "regenerators" not in columns and any(path.regenerators for path in rows.values()):
        notes.warn("Regenerators were put where a route is beyond its rate's reach.")
    return rows


def _lightpath(cells: dict[str, str], reader: LightpathReader) -> Lightpath:
    stops = reader.stops(cells.get("route", ""))
    ends = [reader.node(cells[role]) for role in ("source", "target") if cells.get(role)]
    if len(ends) == 2 and stops[:1] + stops[-1:] != ends:
        if set(ends) & set(stops):
            raise InputError(
                f"the route does not run from {shown(ends[0])} to {shown(ends[1])}",
                "Correct the route or its ends",
            )
        stops = [ends[0], *stops, ends[1]]  # it lists only the nodes between them
    count = parse_number(cells["count"]) if cells.get("count") else 1
    regenerators = None
    if (text := cells.get("regenerators")) is not None:
        try:
            regenerators = [reader.node(name) for name in risk_names(text, exported=True)]
        except InputError:
            regenerators = reader.stops(text)
    route = reader.route(stops)
    return reader.lightpath(route, cells["rate"], count, regenerators, cells.get("slots", ""))


def _joined(project: Project, rows: dict[str, Lightpath]) -> Project:
    try:
        return add_installed(project, list(rows.values()))
    except InputError as error:
        # The error counts the project's list, which the user has never seen.
        number = error.item.rpartition(" ")[2]
        place = int(number) - 1 - len(project.installed) if number.isdecimal() else -1
        where = list(rows)[place] if 0 <= place < len(rows) else error.item
        raise replace(error, item=where) from None
