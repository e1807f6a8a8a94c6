"""The rows around a table's data: titles, units, comments and totals."""

from dataclasses import replace

from lipto_engine.importers.draft import Draft, key_of
from lipto_engine.importers.names import name_key
from lipto_engine.importers.tables.delimited import COMMENT
from lipto_engine.importers.tables.headers import Heading, heading_of
from lipto_engine.importers.tables.layout import Layout
from lipto_engine.importers.tables.sheet import Cell, Row, Sheet
from lipto_engine.importers.tables.values import holds_nothing, holds_number
from lipto_engine.importers.units import Quantity, Unit, find_unit

_SAMPLE, _WIDEST = 200, 200  # rows and columns
_TOTALS = frozenset(
    ("total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "somme", "totale", "σ")
) | {"suma", "totaal", "итого", "合计"}
_STATISTICS = frozenset(("average", "avg", "mean", "median", "max", "maximum", "min", "minimum"))


def is_comment(row: Row) -> bool:
    return str(row[0]).startswith(COMMENT)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and name_key(cell).rstrip(":") in _TOTALS


def names_a_summary(text: str) -> bool:
    """As "Total North" or "Average" does. A node may be called so too."""
    words = heading_of(text).words
    return bool(_TOTALS.intersection(words) or _STATISTICS.intersection(words[:1]))


def end_columns(headings: Row) -> tuple[int, int] | None:
    """The columns of the source and the target, if the headings leave no doubt of them."""
    said = [heading_of(key_of(cell)) for cell in headings]
    sources, targets = ([h.fit(end) for h in said] for end in ("source", "target"))
    if min(max(sources), max(targets)) < 3:
        return None
    return sources.index(max(sources)), targets.index(max(targets))


def heads_a_list(sheet: Sheet, header: int) -> tuple[int, int] | None:
    """A row's ``end_columns``, unless they are nodes such as "Site A", which come again below."""
    headings = sheet.rows[header][:_WIDEST]
    if not (ends := end_columns(headings)):
        return None
    words = {headings[end] for end in ends}
    below = sheet.rows[header + 1 : header + _SAMPLE]
    return None if any(words.intersection(row) for row in below if row != headings) else ends


def without_terminator(sheet: Sheet) -> Sheet:
    """Programs end a list with a row of -1."""
    if len(sheet.rows) < 3 or {*map(key_of, sheet.rows[-1])} != {"-1"}:
        return sheet
    if len(sheet.rows[-2]) != len(sheet.rows[-3]):  # the tip of a triangle
        return sheet
    if any("-1" in map(key_of, row) for row in sheet.rows[:-1]):  # a matrix's mark for no link
        return sheet
    return replace(sheet, rows=sheet.rows[:-1], numbers=sheet.numbers[:-1])


def is_row_of_units(row: Row) -> bool:
    if row[0] == "" and set(row) == {"", "-"}:  # columns that have none
        return True
    texts = [key_of(cell).strip("()[]") for cell in row if not holds_nothing(cell)]
    units = [text for text in texts if find_unit(text) or text in ("°", "deg", "degrees")]
    if any(map(holds_number, texts)):
        return False
    bracketed = all(str(cell)[:1] in "([" for cell in row if not holds_nothing(cell))
    return (bracketed and bool(texts)) or (
        any(len(unit) > 1 for unit in units) and len(texts) - len(units) < 2
    )


def column_heading(sheet: Sheet, header: int | None, start: int, column: int) -> Heading:
    """A column's heading, with the unit that a row under it may give."""
    rows = range(0) if header is None else range(header, min(start, header + 3))
    first, *rest = [sheet.text(row, column) for row in rows] or [""]
    return heading_of(
        first + "".join(f" ({text.strip('()[]')})" for text in rest if text.strip("-"))
    )


def preamble_unit(sheet: Sheet, layout: Layout, quantity: Quantity) -> Unit | None:
    """A unit in a title, in a matrix's corner or in the sheet's name, if there is just one."""
    top = layout.start if layout.header is None else layout.header
    texts = [str(cell) for row in sheet.rows[:top][-30:] for cell in row[:30]]
    if layout.matrix and layout.header is not None:
        texts.append(sheet.text(layout.header, layout.column("source")))
        texts += [str(cell) for row in sheet.rows[top + 1 : layout.start] for cell in row[:30]]
    headings = map(heading_of, [*texts, sheet.title])
    units = {heading.unit_of(quantity, in_prose=True) for heading in headings} - {None}
    return units.pop() if len(units) == 1 else None


def note_length_unit(unit: Unit | None, draft: Draft) -> None:
    if unit is None:
        draft.length_unit_assumed = True
    elif unit.size != 1:
        draft.notes.remark(f"Lengths in {unit.name} were converted to km.")
