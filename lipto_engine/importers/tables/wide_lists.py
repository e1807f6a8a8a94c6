"""Lists whose rows hold several items each, rearranged to hold one."""

import re
from dataclasses import replace

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.limits import MAX_ROWS, too_large
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.tables.joined_pairs import split_pair
from lipto_engine.importers.tables.optional import optional_role
from lipto_engine.importers.tables.rows import heads_a_list, is_comment, is_total
from lipto_engine.importers.tables.sheet import Row, Sheet
from lipto_engine.importers.tables.values import holds_nothing, holds_number
from lipto_engine.model.limits import shown

_TOP = 10  # rows in which the headings may stand
_WIDEST = 200
_CIRCUITS = re.compile(
    r"(?:(?:#|no\.?|number|qty)(?: of)? ?)?([0-9]{1,4}(?:\.[0-9])?) ?G(?:b?E)?"
    r"(?: (?:circuits|services|ports|qty|count))?",
    re.IGNORECASE,
)
_COUNT = re.compile(r"[0-9]{1,6}")
_WAYS = (
    (("a", "z"), ("z", "a")),
    (("a", "b"), ("b", "a")),
    (("forward",), ("reverse",)),
    (("forward",), ("backward",)),
)
_NEIGHBOUR = re.compile(r"neighbou?r[ _]?[0-9]{1,2}", re.IGNORECASE)

_Lines = list[tuple[int, Row]]


def as_long_list(sheet: Sheet) -> Sheet:
    """Any other sheet stays as it is."""
    for header, row in enumerate(sheet.rows[: min(_TOP, len(sheet.rows) - 1)]):
        if len(row) < 3 or is_comment(row):
            continue
        if ends := heads_a_list(sheet, header):
            return _by_rate(sheet, header) or _both_ways(sheet, header, ends) or sheet
        if any(map(holds_number, row)):
            break
        if long := _pairs_across(sheet, header) or _neighbours_across(sheet, header):
            return long
    return sheet


def _rearranged(sheet: Sheet, header: int, headings: Row, lines: _Lines, remark: str) -> Sheet:
    remarks = (*sheet.remarks, remark)
    long = replace(sheet, rows=sheet.rows[:header], numbers=sheet.numbers[:header], remarks=remarks)
    long.merges = ()
    for row, cells in ((header, headings), *lines):
        long.add(sheet.numbers[row], cells)
    return long


def _padded(sheet: Sheet, header: int) -> _Lines:
    width = len(sheet.rows[header])
    below = enumerate(sheet.rows[header + 1 :], header + 1)
    return [(index, row + [""] * (width - len(row))) for index, row in below]


def _by_rate(sheet: Sheet, header: int) -> Sheet | None:
    """Columns headed 10G and 100G count circuits, unless another states the traffic."""
    headings = sheet.rows[header]
    found = {c: _CIRCUITS.fullmatch(key_of(cell)) for c, cell in enumerate(headings[:_WIDEST])}
    rates = {column: float(match[1]) for column, match in found.items() if match}
    others = [heading_of(key_of(headings[column])) for column in found if column not in rates]
    if not rates or any(max(other.fit("gbps"), other.fit("km")) > 1 for other in others):
        return None
    lines, first = _padded(sheet, header), min(rates)
    for _, row in lines:
        counts = {c: key_of(row[c]) for c in rates if not holds_nothing(row[c])}
        if not all(map(_COUNT.fullmatch, counts.values())):
            return None
        for column in rates:
            row[column] = ""
        if counts:
            row[first] = sum(rates[column] * int(count) for column, count in counts.items())
    named: Row = ["" if column in rates else cell for column, cell in enumerate(headings)]
    named[first] = "Traffic (Gb/s)"
    labels = some(shown(headings[column]) for column in rates)
    remark = f"The figures under {labels} were taken as numbers of circuits, and added up."
    return _rearranged(sheet, header, named, lines, remark)


def _both_ways(sheet: Sheet, header: int, ends: tuple[int, int]) -> Sheet | None:
    """Traffic under "A to Z" and "Z to A"."""
    headings = [heading_of(key_of(cell)) for cell in sheet.rows[header][:_WIDEST]]
    if any(heading.fit("km") > 1 for heading in headings):
        return None
    for ways in _WAYS:
        said = [tuple(w for w in h.words if w in (*ways[0], *ways[1])) for h in headings]
        if all(said.count(way) == 1 for way in ways):
            out, back = map(said.index, ways)
            break
    else:
        return None
    rest = [{*headings[column].words} - {*ways[0], *ways[1]} for column in (out, back)]
    if rest[0] != rest[1] or not headings[out].fit("gbps") or {out, back} & {*ends}:
        return None
    lines: _Lines = []
    for index, row in _padded(sheet, header):
        amount, row[back] = row[back], ""
        lines.append((index, row))
        if not holds_nothing(amount) and not is_comment(row) and all(row[e] != "" for e in ends):
            turned = [*row]
            turned[ends[0]], turned[ends[1]], turned[out] = row[ends[1]], row[ends[0]], amount
            lines.append((index, turned))
    named: Row = ["" if column == back else cell for column, cell in enumerate(sheet.rows[header])]
    remark = f"The column {shown(headings[back].text)} was taken as the traffic in return."
    return _rearranged(sheet, header, named, lines, remark)


def _pairs_across(sheet: Sheet, header: int) -> Sheet | None:
    """A row for each time, and a column such as A_B or A->B for each pair."""
    first, *names = map(key_of, sheet.rows[header])
    if optional_role(heading_of(first), [first], "demands") != "period":
        return None
    pairs = [split_pair(name) or name.split("_") for name in names]
    if any(len(pair) != 2 for pair in pairs) or not {p[0] for p in pairs} & {p[1] for p in pairs}:
        return None
    if any(len(row) > len(names) + 1 for row in sheet.rows[header:]):
        return None
    if len(pairs) * (len(sheet.rows) - header - 1) > MAX_ROWS:
        raise too_large(MAX_ROWS, "figures of traffic")
    lines: _Lines = [
        (index, [row[0], *pair, amount])
        for index, row in _padded(sheet, header)
        if not is_comment(row) and not is_total(row[0])
        for pair, amount in zip(pairs, row[1:], strict=True)
    ]
    remark = f"Each heading such as {shown(names[0])} was taken as a source and a target."
    return _rearranged(sheet, header, ["period", "source", "target", "traffic"], lines, remark)


def _neighbours_across(sheet: Sheet, header: int) -> Sheet | None:
    """A node, and then "Neighbour 1", "Neighbour 2" and so on, perhaps each with its length."""
    headings = [*map(key_of, sheet.rows[header])]
    step = 2 if heading_of(headings[2]).fit("km") > 1 else 1
    columns = range(1, len(headings), step)
    if (len(headings) - 1) % step or not all(_NEIGHBOUR.fullmatch(headings[c]) for c in columns):
        return None
    kinds = {re.sub("[0-9]", "", heading) for heading in headings[2::2]}
    if (step == 2 and len(kinds) > 1) or max(map(len, sheet.rows[header:])) > len(headings):
        return None
    lines: _Lines = [
        (index, [row[0], *row[column : column + step]])
        for index, row in _padded(sheet, header)
        for column in columns
        if not all(map(holds_nothing, row[column : column + step]))
    ]
    named: Row = ["from", "to", *headings[2 : 1 + step]]
    remark = "Each row was taken as a node and its neighbours."
    return _rearranged(sheet, header, named, lines, remark)
