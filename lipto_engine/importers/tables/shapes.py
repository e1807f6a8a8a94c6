"""Matrices that are not written as squares: triangles, and all the cells in one line."""

import math
from dataclasses import replace
from itertools import pairwise

from lipto_engine.importers.tables.matrices import counts_up, is_entry, is_void
from lipto_engine.importers.tables.rows import is_comment
from lipto_engine.importers.tables.sheet import Cell, Row, Sheet
from lipto_engine.importers.tables.values import holds_number
from lipto_engine.model.limits import MAX_COUNTS

_TOP = 6  # rows in which a triangle may start
_NONE = "-"


def squared(sheet: Sheet) -> Sheet:
    """The sheet with such a matrix as a square, and any other sheet as it is."""
    if len(sheet.rows) > MAX_COUNTS["nodes"] + _TOP:
        return sheet
    shapes = (_triangle(sheet, start) for start in range(min(_TOP, len(sheet.rows) - 2)))
    return _flattened(sheet) or next(filter(None, shapes), sheet)


def flat_size(row: Row, *, alone: bool = False) -> int:
    """n, if a row is the n × n cells of a matrix; else 0. A row ``alone`` can hardly be a list."""
    size = math.isqrt(len(row))
    if size < 3 or size * size != len(row) or not all(map(holds_number, row)):
        return 0
    # Measured matrices have traffic on the diagonal too, but no list has so many columns.
    return size if alone or size > 5 or all(map(is_void, row[:: size + 1])) else 0


def _flattened(sheet: Sheet) -> Sheet | None:
    *above, last = sheet.rows
    if not all(len(row) == 1 or is_comment(row) for row in above):
        return None
    if len(last) == 1 and len(above) > 7:  # they stand in one column, which may also be names
        above, last = [], [row[0] for row in sheet.rows]
        if not all(map(is_void, last[:: math.isqrt(len(last)) + 1])):
            return None
    if not (size := flat_size(last, alone=True)):
        return None
    first = sheet.numbers[len(above) :]
    rows = [last[start : start + size] for start in range(0, len(last), size)]
    return replace(
        sheet,
        rows=above + rows,
        numbers=sheet.numbers[: len(above)] + (first[::size] if first[1:] else first * size),
        remarks=(f"The {len(last):,} numbers were taken as a {size} × {size} matrix, row by row.",),
        square_from=len(above),
    )


def _triangle(sheet: Sheet, start: int) -> Sheet | None:
    rows = [_from_first_cell(row) for row in sheet.rows[start:]]
    steps = {len(later) - len(earlier) for earlier, later in pairwise(rows)}
    if steps not in ({1}, {-1}):
        return None
    upper, shortest = steps == {-1}, min(map(len, rows))
    firsts = [row[0] for row in rows]
    labelled = not any(map(is_entry, firsts)) or (shortest == 2 and counts_up(firsts))
    entries = [row[labelled:] for row in rows]
    if shortest > 1 + labelled or not all(is_entry(cell) for row in entries for cell in row):
        return None
    if upper and len(entries[0]) > 3 and counts_up(entries[0]) and not labelled:
        return None  # it is the row of the nodes' numbers
    has_diagonal = all(row and is_void(row[0 if upper else -1]) for row in entries)
    if not has_diagonal:
        entries = [[_NONE, *row] if upper else [*row, _NONE] for row in entries]
    size = max(map(len, entries))
    lacks_a_row = size > len(rows)  # that of the node with nothing but its diagonal
    above = _from_first_cell(sheet.rows[start - 1]) if start else []
    names = _names(above, firsts if labelled else None, size, upper)
    if labelled and not names:
        return None
    numbers = sheet.numbers[start:]
    if lacks_a_row:
        entries = [*entries, [_NONE]] if upper else [[_NONE], *entries]
        numbers = numbers + numbers[-1:] if upper else numbers[:1] + numbers
    blanks: list[Row] = [[_NONE] * (size - len(row)) for row in entries]
    square = [b + row if upper else row + b for b, row in zip(blanks, entries, strict=True)]
    top = start
    if names:
        headed = len(above) >= size - 1 and not is_comment(above)
        corner = above[0] if len(above) > size and headed else ""
        square = [[corner, *names], *([n, *row] for n, row in zip(names, square, strict=True))]
        top -= headed
        numbers = [sheet.numbers[top], *numbers]
    which = "upper" if upper else "lower"
    return replace(
        sheet,
        rows=sheet.rows[:top] + square,
        numbers=sheet.numbers[:top] + numbers,
        square_from=None if names else top,
        remarks=(
            f"It was read as the {which} triangle of a {size} × {size} matrix,"
            f" {'with' if has_diagonal else 'without'} its diagonal.",
        ),
    )


def _names(above: Row, labels: list[Cell] | None, size: int, upper: bool) -> list[Cell] | None:
    """The nodes' names, from the row above a triangle and from the start of its rows."""
    if labels and len(labels) == size:
        # A heading in another order, or of other nodes, needs its cells to stay where they are.
        agrees = len(above) < size or above[-size:] == labels or above[1 - size :] == labels[:-1]
        return labels if agrees else None
    if labels:  # the node without a row is named only above
        if len(above) < size - 1:
            return None
        if upper:
            return [*labels, above[-1]] if above[1 - size : -1] == labels[1:] else None
        full = above[1 - size :] == labels and len(above) >= size
        return [above[-size if full else 1 - size], *labels]
    if len(above) == size and not is_comment(above):
        return above if counts_up(above) or not any(map(holds_number, above)) else None
    return None


def _from_first_cell(row: Row) -> Row:
    """Without the blanks before it. Those behind a name go too, as a triangle is indented so."""
    first = next(index for index, cell in enumerate(row) if cell != "")
    if is_entry(row[first]):
        return row[first:]
    second = next((i for i in range(first + 1, len(row)) if row[i] != ""), len(row))
    return [row[first], *row[second:]]
