"""The blanks that merged cells leave: in headings of two rows, and under a shared value."""

from bisect import bisect_left, bisect_right
from dataclasses import replace

from lipto_engine.importers.summary import Notes, rows_text, some
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.tables.layout import Layout
from lipto_engine.importers.tables.rows import (
    end_columns,
    heads_a_list,
    is_row_of_units,
    names_a_summary,
)
from lipto_engine.importers.tables.sheet import Row, Sheet
from lipto_engine.importers.tables.values import holds_number
from lipto_engine.model.limits import shown

_TOP = 20  # rows in which the headings may stand
_SAMPLE = 200
_WIDEST = 200


def unmerged(sheet: Sheet) -> Sheet:
    """A list of pairs with those blanks filled in, and any other sheet as it is."""
    for header, row in enumerate(sheet.rows[: min(_TOP, len(sheet.rows) - 2)]):
        if len(row) > _WIDEST or any(map(holds_number, row)):
            continue
        if headings := _joined_headings(sheet, header):
            rows = [*sheet.rows[:header], headings, *sheet.rows[header + 2 :]]
            numbers = sheet.numbers[: header + 1] + sheet.numbers[header + 2 :]
            sheet = replace(sheet, rows=rows, numbers=numbers)
        if ends := heads_a_list(sheet, header):
            return _sources_repeated(sheet, header, *ends)
    return sheet


def with_merges_filled(sheet: Sheet, layout: Layout, notes: Notes) -> Sheet:
    """A list of pairs in which each row has the values of the merged cells that cover it.

    A length of several pairs, or any traffic, may be each row's or their total. It is not repeated.
    """
    ends = [layout.column("source"), layout.column("target")]
    if not sheet.merges or min(ends) < 0:
        return sheet
    sheet, unclear = replace(sheet, rows=list(sheet.rows)), []
    # The ends go first, since they show whether a length belongs to one pair.
    for merge in sorted(sheet.merges, key=lambda m: m.column - sheet.first_column not in ends):
        column = merge.column - sheet.first_column
        role = layout.roles[column] if 0 <= column < len(layout.roles) else None
        top = bisect_left(sheet.numbers, merge.first)
        below = range(top + 1, bisect_right(sheet.numbers, merge.last))
        if not role or not below or top < layout.start or sheet.numbers[top] != merge.first:
            continue
        if sheet.cell(top, column) == "" or any(sheet.cell(row, column) != "" for row in below):
            continue
        pairs = {frozenset(sheet.text(row, end) for end in ends) for row in (top, *below)}
        if role in ("gbps", "count") or (role == "km" and len(pairs) > 1):
            unclear.append(f"{sheet.letters(column)}{merge.first} to row {merge.last}")
            continue
        for row in below:
            if any(names_a_summary(sheet.text(row, end)) for end in ends):
                continue
            cells = sheet.rows[row] + [""] * (column + 1 - len(sheet.rows[row]))
            cells[column] = sheet.cell(top, column)
            sheet.rows[row] = cells
    if unclear:
        notes.warn(
            "A merged figure may be each row's or their total, and only its first row got it:"
            f" {some(unclear)}. Give each row its own."
        )
    return sheet


def _joined_headings(sheet: Sheet, header: int) -> Row | None:
    """Such as "A end Site", from two rows. None unless the lower one is plainly no data."""
    width = max(map(len, sheet.rows[header : header + 2]))
    if width > _WIDEST or sheet.numbers[header + 1] > sheet.numbers[header] + 1:
        return None
    upper, lower = ([sheet.text(row, c) for c in range(width)] for row in (header, header + 1))
    pairs = [*zip(upper, lower, strict=True)]
    spans_across = any(low and not up for up, low in pairs)
    spans_down = any(
        up and not lower[c] and sheet.text(header + 2, c) for c, up in enumerate(upper)
    )
    repeats = any(low and lower.count(low) > 1 for low in lower)
    if not spans_across or not (spans_down or repeats) or sum(map(bool, upper)) < 2:
        return None
    below = {cell for row in sheet.rows[header + 2 :][:_SAMPLE] for cell in row[:_WIDEST]}
    words = {word for word in (*upper, *lower) if word and not holds_number(word)}
    if words & below or words & {*upper} & {*lower} or is_row_of_units(sheet.rows[header + 1]):
        return None
    headings: Row = []
    group = ""
    for up, low in pairs:
        group = up or (group if low else "")
        is_end = max(heading_of(low).fit("source"), heading_of(low).fit("target")) > 2
        group = "" if is_end and lower.count(low) == 1 else group
        headings.append(f"{group} {low}".strip())
        group = group if low else ""
    ends = end_columns(headings)
    if not ends or not all(_may_head_an_end(lower[end]) for end in ends):
        return None
    return headings


def _may_head_an_end(text: str) -> bool:
    heading = heading_of(text)
    is_plain = len(heading.words) == 1 and bool(heading.fit("name") or heading.fit("id"))
    return not text or is_plain or max(heading.fit("source"), heading.fit("target")) > 2


def _sources_repeated(sheet: Sheet, header: int, source: int, target: int) -> Sheet:
    """Where no source stands twice, blanks are a habit. Else, or alone, a blank may be a slip."""
    stated: set[str] = set()
    filled: dict[int, Row] = {}
    last = ""
    for index in range(header + 1, len(sheet.rows)):
        name, other = sheet.text(index, source), sheet.text(index, target)
        if not other:
            last = ""
        elif name:
            if name in stated:
                return sheet
            stated.add(last := name)
        elif last and not names_a_summary(other):
            cells = sheet.rows[index]
            filled[index] = [*cells, *[""] * (source + 1 - len(cells))]
            filled[index][source] = last
    if len(filled) < 2:
        return sheet
    where = rows_text([sheet.numbers[index] for index in filled])
    heading = shown(sheet.text(header, source))
    return replace(
        sheet,
        rows=[filled.get(index, row) for index, row in enumerate(sheet.rows)],
        remarks=(*sheet.remarks, f"A blank under {heading} was taken as the one above: {where}."),
    )
