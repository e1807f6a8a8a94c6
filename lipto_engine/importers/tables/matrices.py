"""Recognising a matrix, with or without names along its edges."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.names import name_key
from lipto_engine.importers.options import Kind
from lipto_engine.importers.tables.headers import Heading, Role, heading_of
from lipto_engine.importers.tables.layout import Layout
from lipto_engine.importers.tables.rows import (
    is_comment,
    is_row_of_units,
    is_total,
)
from lipto_engine.importers.tables.sheet import Cell, Row, Sheet
from lipto_engine.importers.tables.values import holds_nothing, holds_number
from lipto_engine.model.limits import MAX_COUNTS

_NINES = re.compile("9{3,}")  # a mark for no link
_TOP = 30  # rows in which a matrix may start


def is_entry(cell: Cell) -> bool:
    return holds_number(cell) or holds_nothing(cell) or name_key(str(cell)) in ("x", "inf", "∞")


def is_void(cell: Cell) -> bool:
    return is_entry(cell) and not re.search("[1-9]", str(cell))


def _is_data(row: Row) -> bool:
    """Whether a row is too wide and too numeric for a title."""
    return len(row) > 2 and row[1] != "" and holds_number(row[-1]) and not is_comment(row)


def counts_up(cells: Sequence[Cell]) -> bool:
    texts = [*map(key_of, cells)]
    return any(texts == [*map(str, range(first, first + len(cells)))] for first in (0, 1))


def _mostly_entries(sheet: Sheet, start: int, columns: Sequence[int]) -> bool:
    """A stray cell should get its own message, not hide that this is a matrix."""
    rows = sheet.rows[start : start + 12]
    cells = [row[column] for row in rows for column in columns[:12] if column < len(row)]
    return bool(cells) and sum(map(is_entry, cells)) >= 0.7 * len(cells)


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
        first += first + 1 < len(sheet.rows[start]) and _is_axis(sheet, start, first)
        for label in (first, len(sheet.rows[start]) - 1) if same_names else (first,):
            if across := _names_across(sheet, header, start, label, same_names):
                return _layout(kind, header, start, label, across)
        if _is_data(sheet.rows[header]):
            break
    return None


def _is_axis(sheet: Sheet, start: int, column: int) -> bool:
    heading = axis_heading(sheet, start, column)
    return max(heading.fit("source"), heading.fit("target")) > 2


def axis_heading(sheet: Sheet, start: int, column: int) -> Heading:
    """The lone word in a column, such as a "From" that stands beside all the rows' names."""
    rows = range(start, min(len(sheet.rows), start + MAX_COUNTS["nodes"]))
    texts = [*islice(filter(None, (sheet.text(row, column) for row in rows)), 2)]
    return heading_of(texts[0] if len(texts) == 1 < len(rows) else "")


def stacked_matrices(sheet: Sheet, start: int) -> int:
    """How many squares of figures, each with an empty diagonal, the rows from ``start`` make."""
    size = len(sheet.rows[start])
    rows = [row for row in sheet.rows[start:] if len(row) > 1 and not is_comment(row)]
    if not 3 <= size <= len(rows) or len(rows) % size or any(len(row) != size for row in rows):
        return 0
    hollow = all(is_void(row[index % size]) for index, row in enumerate(rows))
    return len(rows) // size if hollow and all(map(is_entry, rows[0])) else 0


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
        return across[column] not in down and bool(cells) and not any(map(is_entry, cells))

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
        hollow = all(is_void(cell) or _NINES.fullmatch(key_of(cell)) for cell in diagonal)
        named = left > 0 and sheet.cell(start, left - 1) != ""
        if not hollow and (count < 5 or named or not all(map(is_entry, rows[start]))):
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
        if headed and all(map(holds_number, above[left:])) and not counts_up(above[left:]):
            break
        return _layout(kind, header, start, left - 1 if named else -1, columns)
    return None


def matrix_at(sheet: Sheet, kind: Kind, header: int | None, start: int) -> Layout:
    """The sheet as a matrix from the row ``start`` on, however little it looks like one."""
    rows = sheet.rows[start:]
    width = max(map(len, sheet.rows[start if header is None else header :]))
    named = width == len(rows) + 1 or not all(is_entry(row[0]) for row in rows)
    return _layout(kind, header, start, 0 if named else -1, range(named, max(width, 2)))
