"""Reading a matrix of lengths or of traffic."""

import re
from itertools import pairwise

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Site, Span, Traffic, key_of
from lipto_engine.importers.names import name_key
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.summary import rows_text, some
from lipto_engine.importers.tables.delimited import SPACES, WIDE_SPACES
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.tables.layout import QUANTITIES, Layout
from lipto_engine.importers.tables.matrices import axis_heading, is_entry, is_void
from lipto_engine.importers.tables.rows import (
    is_comment,
    is_total,
    note_length_unit,
    preamble_unit,
)
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import ValueReader
from lipto_engine.importers.units import Unit
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text

_NO_LINK = re.compile(r"inf(inity)?|∞|-1([.,]0+)?|x", re.IGNORECASE)
_UNKNOWN = ("", "n/a", "na", "null")  # unlike 0 or a dash, these do not say that there is none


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
    transposed = layout.kind == "demands" and _rows_are_targets(sheet, layout)
    lengths: list[tuple[Span, Unit | None]] = []
    unknown = []
    keys = {name: name_key(name) for name in (*sources, *targets)}
    for row, source in zip(rows, sources, strict=True):
        cells, where = sheet.rows[row], sheet.where(row)
        _require_whole_row(sheet, layout, row, columns[-1])
        for column, target in zip(columns, targets, strict=True):
            cell = cells[column] if column < len(cells) else ""
            if cell in ("0", 0) or (keys[source] == keys[target] and is_void(cell)):
                continue
            if isinstance(cell, str) and cell.casefold() in _UNKNOWN:
                unknown.append((row, column, source, target))
                continue
            if layout.kind == "links" and _NO_LINK.fullmatch(key_of(cell)):
                continue
            value, unit = reader.measure(row, column, quantity)
            draft.units_certain |= unit is not None
            unit = unit or stated
            if value and layout.kind == "demands":
                ends = (target, source) if transposed else (source, target)
                draft.add_traffic(Traffic(*ends, value, where, unit))
            elif value:
                lengths.append((Span(source, target, value, where), unit))
    _name_unused_columns(sheet, layout, rows, draft)
    draft.named = list(dict.fromkeys([*sources, *targets]))
    if layout.kind == "links":
        _settle_lengths(draft, lengths)
    elif transposed:
        draft.notes.warn("As its corner says, rows were taken as targets and columns as sources.")
    else:
        draft.notes.remark("It is a matrix; rows were taken as sources and columns as targets.")
    _name_unknown_cells(sheet, layout, unknown, draft)


def _require_whole_row(sheet: Sheet, layout: Layout, row: int, last: int) -> None:
    width, where = len(sheet.rows[row]), sheet.where(row)
    if width > max(last + 1, layout.column("source") + 1, len(sheet.rows[layout.header or 0])):
        remedy = "Look there for a separator too many, such as a decimal comma"
        raise InputError("the row is longer than the matrix is wide", remedy, item=where)
    # Only a lower triangle, which stops at the diagonal, shows which cells it lacks.
    if sheet.separator in (SPACES, WIDE_SPACES) and width <= last:
        widths = [len(other) for other in sheet.rows[layout.start :]]
        if any(later != earlier + 1 for earlier, later in pairwise(widths)):
            raise InputError(
                "the row is shorter than the matrix is wide, and spaces do not show which cell is"
                " blank",
                "Write 0 for each blank cell",
                item=where,
            )


def _rows_are_targets(sheet: Sheet, layout: Layout) -> bool:
    """A corner such as "to\\from" names the rows first; a lone word heads their names."""
    if layout.header is None:
        return False
    if axis_heading(sheet, layout.start, layout.column("source") - 1).fit("target") > 2:
        return True
    corner = re.sub(r"[(\[].*", "", sheet.text(layout.header, layout.column("source")))
    rows, *columns = (heading_of(part) for part in re.split(r"[\\/|]", corner))
    if rows.fit("target") < 2 or rows.fit("source") > 1:
        return False
    return columns[0].fit("source") > 1 if columns else rows.words != ("to",) and "→" not in corner


def _name_unknown_cells(
    sheet: Sheet, layout: Layout, cells: list[tuple[int, int, str, str]], draft: Draft
) -> None:
    if layout.kind == "links":  # one direction gives the link, and blanks both ways mean none
        given = {(name_key(span.b), name_key(span.a)) for span in draft.spans}
        cells = [
            (row, column, a, b)
            for row, column, a, b in cells
            if (name_key(a), name_key(b)) not in given
        ]
    if cells:
        places = some(
            f"{a} - {b} (row {sheet.numbers[row]}, column {sheet.letters(column)})"
            for row, column, a, b in cells
        )
        marks = dict.fromkeys(sheet.text(row, column) for row, column, *_ in cells)
        said = " or ".join(shown(mark) if mark else "blank" for mark in marks)
        none = "link" if layout.kind == "links" else "traffic"
        draft.notes.warn(
            f"Taken as no {none}, being {said}: {count_text(len(cells), 'cell')}, at {places}."
        )


def _name_unused_columns(sheet: Sheet, layout: Layout, rows: list[int], draft: Draft) -> None:
    used = {index for index, role in enumerate(layout.roles) if role}
    axis = axis_heading(sheet, layout.start, layout.column("source") - 1)
    if axis.fit("source") or axis.fit("target"):
        used.add(layout.column("source") - 1)
    for index in range(max((len(sheet.rows[row]) for row in rows), default=0)):
        if index not in used and any(sheet.cell(row, index) != "" for row in rows):
            name = "" if layout.header is None else sheet.text(layout.header, index)
            label = shown(name) if name else sheet.letters(index)
            draft.notes.leave_out("Columns", [label], matters=not is_total(name))
    if skipped := sorted({*range(layout.start, len(sheet.rows))} - {*rows}):
        numbers = [sheet.numbers[row] for row in skipped]
        draft.notes.remark(f"Rows of comments or totals were skipped: {rows_text(numbers)}.")


def _settle_lengths(draft: Draft, entries: list[tuple[Span, Unit | None]]) -> None:
    values = sorted({span.km or 0 for span, _ in entries})
    if len(values) > 1 and _marks_no_link(values[-1], values[-2]):
        entries = [entry for entry in entries if entry[0].km != values[-1]]
        draft.notes.warn(f"In this matrix, {values.pop():.0f} was taken to mean no link.")
    if values == [1]:
        draft.notes.warn("The matrix holds only 0 and 1, so it gives links without lengths.")
    else:
        draft.notes.remark("It is a matrix of lengths; 0 or a blank means no link.")
        for unit in {unit for _, unit in entries}:
            note_length_unit(unit, draft)
    for span, unit in entries:
        km = unit.convert(span.km or 0) if unit else span.km
        draft.add_span(span._replace(km=None if values == [1] else km))


def _marks_no_link(largest: float, second: float) -> bool:
    """Programs write a huge round number, nines, or the largest integer for infinity."""
    digits = f"{largest:.0f}"
    if re.fullmatch("9{3,}", digits):
        return largest > 1.5 * second or len(digits) > 3
    is_mark = re.fullmatch("10{3,}|32767|65535|2147483647", digits)
    return (bool(is_mark) and largest >= 5 * second) or largest > max(1e6, 1000 * second)


def _names(
    sheet: Sheet, layout: Layout, rows: list[int], columns: list[int], draft: Draft
) -> tuple[list[str], list[str]]:
    label, header = layout.column("source"), layout.header
    down = [sheet.text(row, label) for row in rows] if label >= 0 else None
    across = None if header is None else [sheet.text(header, column) for column in columns]
    for row in rows if header is not None else ():
        if sheet.rows[row][1:] == sheet.rows[header or 0][1:] and not is_entry(sheet.rows[row][-1]):
            remedy = "Give each matrix a file of its own; several can be given as --periods"
            raise InputError("a second matrix starts here", remedy, item=sheet.where(row))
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
