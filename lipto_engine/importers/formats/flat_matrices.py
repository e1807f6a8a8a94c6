"""A series of bare traffic matrices: each flattened into one row, or one under another."""

from collections.abc import Iterator

from lipto_engine.importers.draft import Draft, Site, Traffic
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.matrices import is_void
from lipto_engine.importers.tables.rows import is_comment
from lipto_engine.importers.tables.shapes import flat_size
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import ValueReader, holds_number
from lipto_engine.model.limits import require_count

_SMALLEST = 4  # nodes; the rows of a smaller matrix could be a list's


def read_flat_matrices(sheet: Sheet, decimal: DecimalMark | None) -> Draft | None:
    """None for any other sheet. One such row is an ordinary matrix, and so is a square of them."""
    width = len(sheet.rows[-1])
    rows = [row for row, cells in enumerate(sheet.rows) if not is_comment(cells)]
    if width < _SMALLEST or len(rows) < 2 or abs(len(rows) - width) < 2:
        return None
    if any(len(sheet.rows[row]) != width for row in rows):
        return None
    stacked = not len(rows) % width and all(
        is_void(sheet.cell(row, step % width)) for step, row in enumerate(rows)
    )
    size = width if stacked else flat_size(sheet.rows[rows[0]])
    if size < _SMALLEST or not all(map(holds_number, sheet.rows[rows[0]])):
        return None
    height = size if stacked else 1
    require_count("periods", len(rows) // height)
    draft = Draft("series of matrices", anonymous=True)
    names = [str(number) for number in range(1, size + 1)]
    draft.sites = [Site(name) for name in names]
    reader, blank = ValueReader(sheet, rows[0], range(width), decimal, draft.notes), []
    for start in range(0, len(rows), height):
        period = sheet.where(rows[start])
        for cell, (row, column) in enumerate(_cells(rows[start : start + height], width)):
            source, target = (names[index] for index in divmod(cell, size))
            amount = reader.number(row, column)
            if amount is None and source != target:
                blank.append(sheet.where(row, column))
            if amount or not cell:  # a period with no traffic is one too
                entry = Traffic(source, target, amount or 0, sheet.where(row), period=period)
                draft.add_traffic(entry)
    each = f"Every {size} rows were" if stacked else "Each row was"
    draft.notes.warn(f"{each} taken as a {size} × {size} traffic matrix, source by source.")
    if blank:
        draft.notes.warn(f"Taken as no traffic, with none stated: {some(blank)}.")
    return draft


def _cells(rows: list[int], width: int) -> Iterator[tuple[int, int]]:
    return ((row, column) for row in rows for column in range(width))
