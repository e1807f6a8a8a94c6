"""Recognising a matrix, with or without names along its edges, and reading it."""

import re
from collections.abc import Iterable, Sequence

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Site, Span, Traffic, key_of
from lipto_engine.importers.names import name_key
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.options import Kind
from lipto_engine.importers.tables.headers import Role, heading_of
from lipto_engine.importers.tables.layout import QUANTITIES, Layout
from lipto_engine.importers.tables.rows import (
    is_comment,
    is_row_of_units,
    is_total,
    note_length_unit,
    preamble_unit,
)
from lipto_engine.importers.tables.sheet import Cell, Row, Sheet
from lipto_engine.importers.tables.values import ValueReader, holds_nothing, holds_number
from lipto_engine.model.limits import shown

_TOP = 30  # rows in which a matrix may start
_NO_LINK = re.compile(r"inf(inity)?|∞", re.IGNORECASE)


def _is_entry(cell: Cell) -> bool:
    return holds_number(cell) or holds_nothing(cell) or name_key(str(cell)) in ("x", "inf", "∞")


def _is_void(cell: Cell) -> bool:
    return _is_entry(cell) and not re.search("[1-9]", str(cell))


def _is_data(row: Row) -> bool:
    """Whether a row is too wide and too numeric for a title."""
    return len(row) > 2 and row[1] != "" and holds_number(row[-1]) and not is_comment(row)


def _counts_up(cells: Sequence[Cell]) -> bool:
    texts = [*map(key_of, cells)]
    return any(texts == [*map(str, range(first, first + len(cells)))] for first in (0, 1))


def _mostly_entries(sheet: Sheet, start: int, columns: Sequence[int]) -> bool:
    """A stray cell should get its own message, not hide that this is a matrix."""
    rows = sheet.rows[start : start + 12]
    cells = [row[column] for row in rows for column in columns[:12] if column < len(row)]
    return bool(cells) and sum(map(_is_entry, cells)) >= 0.7 * len(cells)


def _layout(kind: Kind, header: int | None, start: int, label: int, cells: Iterable[int]) -> Layout:
    roles: dict[int, Role] = {label: "source", **dict.fromkeys(cells, "cell")}
    return Layout(kind, tuple(map(roles.get, range(max(roles) + 1))), header, start)


def named_matrix(sheet: Sheet, kind: Kind, *, same_names: bool) -> Layout | None:
    """Names along two edges: the ``same_names``, or any names around an empty corner."""
    for header in range(min(_TOP, len(sheet.rows) - 1)):
        start = header + 1
        if start + 1 < len(sheet.rows) and is_row_of_units(sheet.rows[start]):
            start += 1
        first = next(index for index, cell in enumerate(sheet.rows[start]) if cell != "")
        for label in (first, len(sheet.rows[start]) - 1) if same_names else (first,):
            if across := _names_across(sheet, header, start, label, same_names):
                return _layout(kind, header, start, label, across)
        if _is_data(sheet.rows[header]):
            break
    return None


def _names_across(sheet: Sheet, header: int, start: int, label: int, same_names: bool) -> list[int]:
    """The matrix's columns, if that row and that column hold its names."""
    across = {
        index: name_key(key_of(cell))
        for index, cell in enumerate(sheet.rows[header])
        if index != label and cell != "" and not is_total(cell)
    }
    corner = sheet.cell(header, label)
    if len(across) < 2 or holds_number(corner):
        return []
    below = range(start, min(len(sheet.rows), start + len(across) + 1))
    down = {name_key(sheet.text(row, label)) for row in below}
    if same_names:
        shared = len(down.intersection(across.values()))
        enough = shared > 0.6 * min(len(across), len(below)) and shared > 1
        if not enough or name_key(str(corner)) in down:
            return []
    elif corner != "" and not re.search(r"[\\/]", str(corner)):
        return []

    def is_remarks(column: int) -> bool:
        cells = {sheet.cell(row, column) for row in below[:12]} - {""}
        return across[column] not in down and bool(cells) and not any(map(_is_entry, cells))

    columns = [column for column in across if not (same_names and is_remarks(column))]
    return columns if len(columns) > 1 and _mostly_entries(sheet, start, columns) else []


def square_matrix(sheet: Sheet, kind: Kind) -> Layout | None:
    """As many rows as columns of numbers, with names on one edge or none."""
    rows = sheet.rows
    size = len(rows)
    while size and is_comment(rows[size - 1]):
        size -= 1
    for start in range(min(_TOP, size - 1)):
        count = size - start
        if count > 2 * len(rows[start]) + 2:
            continue
        left = max(map(len, rows[start:size])) - count
        if start and len(rows[start - 1]) == count + left + 1:
            continue
        diagonal = (sheet.cell(start + step, left + step) for step in range(count))
        columns = range(left, left + count)
        if left < 0 or not _mostly_entries(sheet, start, columns) or len(rows[start]) <= left + 1:
            continue
        hollow = all(map(_is_void, diagonal))
        named = left > 0 and sheet.cell(start, left - 1) != ""
        if not hollow and (count < 5 or named or not all(map(_is_entry, rows[start]))):
            continue
        above = rows[start - 1] if start else []
        headed = len(above) == left + count and not is_comment(above)
        if headed and count < 4 and any(heading_of(str(c)).fit("source") > 1 for c in above):
            continue
        if named and count < 4 and (headed or holds_number(rows[start][left - 1])):
            continue  # a short list
        if named and any(cell != "" for cell in rows[start][: left - 1]):
            continue
        header = start - 1 if headed else None
        if any(map(_is_data, rows[: start - headed])):
            break  # these are only the last rows of a list
        if headed and not hollow and any(heading_of(str(c)).fit("km") for c in above):
            break
        if headed and all(map(holds_number, above[left:])) and not _counts_up(above[left:]):
            break
        return _layout(kind, header, start, left - 1 if named else -1, columns)
    return None


def matrix_at(sheet: Sheet, kind: Kind, header: int | None, start: int) -> Layout:
    """The sheet as a matrix from the row ``start`` on, however little it looks like one."""
    rows = sheet.rows[start:]
    width = max(map(len, sheet.rows[start if header is None else header :]))
    named = width == len(rows) + 1 or not all(_is_entry(row[0]) for row in rows)
    return _layout(kind, header, start, 0 if named else -1, range(named, max(width, 2)))


def read_matrix(sheet: Sheet, layout: Layout, decimal: DecimalMark | None, draft: Draft) -> None:
    columns = [index for index, role in enumerate(layout.roles) if role == "cell"]
    label, quantity = layout.column("source"), QUANTITIES[layout.kind]
    rows = [
        row
        for row in range(layout.start, len(sheet.rows))
        if not (label >= 0 and is_total(sheet.cell(row, label)))
        and not (is_comment(sheet.rows[row]) and len(sheet.rows[row]) < len(columns))
    ]
    sources, targets = _names(sheet, layout, rows, columns, draft)
    reader = ValueReader(sheet, layout.start, columns, decimal, draft.notes)
    stated = layout.unit or preamble_unit(sheet, layout, quantity)
    units, last = set(), columns[-1]
    keys = {name: name_key(name) for name in (*sources, *targets)}
    for row, source in zip(rows, sources, strict=True):
        cells, where = sheet.rows[row], sheet.where(row)
        if len(cells) > max(last + 1, label + 1, len(sheet.rows[layout.header or 0])):
            remedy = "Look there for a separator too many, such as a decimal comma"
            raise InputError("the row is longer than the matrix is wide", remedy, item=where)
        for column, target in zip(columns, targets, strict=True):
            cell = cells[column] if column < len(cells) else ""
            if cell in ("", "0", 0) or (keys[source] == keys[target] and _is_void(cell)):
                continue
            if layout.kind == "links" and _NO_LINK.fullmatch(str(cell)):
                continue
            value, unit = reader.measure(row, column, quantity)
            draft.units_certain |= unit is not None
            unit = unit or stated
            if value and layout.kind == "demands":
                draft.add_traffic(Traffic(source, target, value, where, unit))
            elif value:
                units.add(unit)
                draft.add_span(Span(source, target, unit.convert(value) if unit else value, where))
    if layout.kind == "demands":
        draft.notes.remark("It is a matrix; rows were taken as sources and columns as targets.")
    elif draft.spans and all(span.km == 1 for span in draft.spans):
        draft.spans = [span._replace(km=None) for span in draft.spans]
        draft.notes.warn("The matrix holds only 0 and 1, so it gives links without lengths.")
    else:
        draft.notes.remark("It is a matrix of lengths; 0 or a blank means no link.")
        for unit in units:
            note_length_unit(unit, draft)
    draft.named = list(dict.fromkeys([*sources, *targets]))


def _names(
    sheet: Sheet, layout: Layout, rows: list[int], columns: list[int], draft: Draft
) -> tuple[list[str], list[str]]:
    label, header = layout.column("source"), layout.header
    down = [sheet.text(row, label) for row in rows] if label >= 0 else None
    across = None if header is None else [sheet.text(header, column) for column in columns]
    if not (down and across) and len(rows) != len(columns):
        raise InputError(
            f"the matrix has {len(rows):,} rows and {len(columns):,} columns",
            "Make it square, or name its rows and its columns",
        )
    for names, places in ((down, rows), (across, [header or 0] * len(columns))):
        seen = set()
        for name, row in zip(names or (), places, strict=False):
            if not name or name in seen:
                cause = f"{shown(name)} stands twice" if name else "a name is missing"
                remedy = "Give each row and each column of the matrix its own name"
                raise InputError(cause, remedy, item=sheet.where(row))
            seen.add(name)
    if edge := down or across:
        return down or edge, across or edge
    numbers = [str(number) for number in range(1, len(columns) + 1)]
    draft.anonymous = True
    for number in numbers:
        draft.add_site(Site(number))
    return numbers, numbers
