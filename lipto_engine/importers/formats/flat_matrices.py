"""A series of traffic matrices, each flattened into one row, as measurements are often kept."""

from lipto_engine.importers.draft import Draft, Site, Traffic
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.tables.rows import is_comment
from lipto_engine.importers.tables.shapes import flat_size
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import ValueReader
from lipto_engine.model.limits import require_count


def read_flat_matrices(sheet: Sheet, decimal: DecimalMark | None) -> Draft | None:
    """None for any other sheet. One such row is an ordinary matrix, and so is a square of them."""
    rows = [row for row, cells in enumerate(sheet.rows) if not is_comment(cells)]
    size = flat_size(sheet.rows[rows[0]]) if len(rows) > 1 else 0
    width = size * size
    if size < 4 or abs(len(rows) - width) < 2 or any(len(sheet.rows[r]) != width for r in rows):
        return None
    require_count("periods", len(rows))
    draft = Draft("matrices, one a row", anonymous=True)
    names = [str(number) for number in range(1, size + 1)]
    draft.sites = [Site(name) for name in names]
    reader = ValueReader(sheet, rows[0], range(width), decimal, draft.notes)
    for row in rows:
        where = sheet.where(row)
        for column in range(width):
            source, target = divmod(column, size)
            amount = reader.number(row, column) or 0
            if amount or not column:  # a period with no traffic is one too
                draft.add_traffic(
                    Traffic(names[source], names[target], amount, where, period=where)
                )
    draft.notes.warn(f"Each row was taken as a {size} × {size} traffic matrix, source by source.")
    return draft
