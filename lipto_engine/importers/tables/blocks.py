"""Several tables on one sheet, side by side or one under another, under headings or counts."""

from dataclasses import replace
from itertools import pairwise

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.options import Kind
from lipto_engine.importers.tables.guessing import kind_by_headings, kind_by_title
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.tables.matrices import named_matrix
from lipto_engine.importers.tables.rows import is_comment
from lipto_engine.importers.tables.sheet import Row, Sheet
from lipto_engine.importers.tables.values import holds_number

_FIRST_HEADINGS = frozenset(("from", "source", "src", "name", "node", "id", "risk"))
_TOP = 40  # rows in which the headings may stand
_WIDEST = 200
_MOST_COUNTED = 50_000  # rows; more than the most nodes and links take
_MOST_TRIED = 200  # rows that may be the headings of a further table


def blocks_of(sheet: Sheet) -> list[Sheet]:
    """The sheet's tables. It is cut only where headings or counts prove different kinds."""
    blocks = _counted(sheet) or [block for part in _side_by_side(sheet) for block in _stacked(part)]
    if len(blocks) == 1:
        return [sheet]
    for block in blocks:
        place = f"{block.letters(0)}{block.numbers[0]}"
        block.title = f"{sheet.title or (block.holds or '').title()} at {place}".lstrip()
    return blocks


def _kind(row: Row) -> Kind | None:
    return kind_by_headings(Sheet([row], [1])) if row else None


def _counted(sheet: Sheet) -> list[Sheet]:
    """A count of nodes, a row for each, and then the links, which have been counted too."""
    places = [index for index, row in enumerate(sheet.rows[:_MOST_COUNTED]) if not is_comment(row)]
    counts = _counts(sheet.rows[places[0]]) if places else []
    if not counts or not 1 < counts[0] < len(places) - 1:
        return []
    nodes, links = places[1 : counts[0] + 1], places[counts[0] + 1 :]
    if len(counts) == 1 and len(sheet.rows[links[0]]) == 1:
        counts += _counts(sheet.rows[links.pop(0)])
    keys = {sheet.text(row, 0) for row in nodes}
    ends = {sheet.text(row, column) for row in links for column in (0, 1)}
    if counts[1:] != [len(links)] or not links or len(keys) < len(nodes) or not ends <= keys:
        return []
    parts: dict[Kind, list[int]] = {"nodes": nodes, "links": links}
    return [
        replace(
            sheet,
            rows=[sheet.rows[row] for row in rows],
            numbers=[sheet.numbers[row] for row in rows],
            holds=kind,
        )
        for kind, rows in parts.items()
    ]


def _counts(row: Row) -> list[int]:
    texts = [*map(key_of, row[:3])]
    fit = len(texts) < 3 and all(text.isdecimal() and len(text) < 9 for text in texts)
    return [*map(int, texts)] if fit else []


def _side_by_side(sheet: Sheet) -> list[Sheet]:
    for row in sheet.rows[:_TOP]:
        if not 5 <= len(row) <= _WIDEST or any(map(holds_number, row)):
            continue
        starts = _starts(row)
        kinds = [_kind(row[start:end]) for start, end in pairwise([*starts, len(row)])]
        if len(set(kinds) - {None}) > 1:
            proven = [(start, kind) for start, kind in zip(starts, kinds, strict=True) if kind]
            edges = [0, *(start for start, _ in proven[1:]), _WIDEST * 100]
            return [
                _columns(sheet, start, end, kind)
                for (start, end), (_, kind) in zip(pairwise(edges), proven, strict=True)
            ]
    return [sheet]


def _starts(headings: Row) -> list[int]:
    """Where a table may start: behind a blank heading, or where a second source is named."""
    starts, has_source = [0], False
    for index, cell in enumerate(headings):
        is_source = heading_of(key_of(cell)).fit("source") > 2
        after_gap = index > 0 and cell != "" and headings[index - 1] == ""
        if after_gap or (is_source and has_source):
            starts.append(index)
            has_source = False
        has_source |= is_source
    return starts


def _columns(sheet: Sheet, start: int, end: int, kind: Kind) -> Sheet:
    block = replace(sheet, rows=[], numbers=[], holds=kind, first_column=start)
    for number, row in zip(sheet.numbers, sheet.rows, strict=True):
        block.add(number, row[start:end])
    return block


def _titled_matrix(sheet: Sheet, title: int) -> Kind | None:
    """What the title says of the matrix right under it."""
    kind = kind_by_title(key_of(sheet.rows[title][-1]))
    if kind not in ("links", "demands"):
        return None
    rows = sheet.rows[title + 1 : title + _TOP]
    matrix = named_matrix(Sheet(rows, [*range(len(rows))]), kind, same_names=True)
    return kind if matrix and matrix.header == 0 else None


def _stacked(sheet: Sheet) -> list[Sheet]:
    """A further table starts under a blank row, perhaps with a title, or with a usual heading."""
    rows, numbers = sheet.rows, sheet.numbers
    gaps = [
        index
        for index in range(1, len(rows))
        if numbers[index] > numbers[index - 1] + 1 or str(rows[index][0]).lower() in _FIRST_HEADINGS
    ]
    starts: list[tuple[int, Kind]] = []
    for gap in [0, *gaps[:_MOST_TRIED]]:
        header = gap + (len(rows[gap]) - rows[gap].count("") == 1 and gap + 1 < len(rows))
        kind = _kind(rows[header]) or (_titled_matrix(sheet, gap) if header > gap else None)
        if kind and (not starts or kind != starts[-1][1]):
            starts.append((gap, kind))
    if len(starts) < 2:
        return [sheet]
    edges = [0, *(start for start, _ in starts[1:]), len(rows)]
    return [
        replace(sheet, rows=rows[start:end], numbers=numbers[start:end], holds=kind)
        for (start, end), (_, kind) in zip(pairwise(edges), starts, strict=True)
    ]
