"""Guessing a sheet's layout from its headings and, where those fail, from its cells."""

import re

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.options import KINDS, Kind
from lipto_engine.importers.tables.columns import (
    ListColumn,
    complete_items,
    complete_pairs,
    drop_unfit,
    weak_words,
)
from lipto_engine.importers.tables.delimited import SPACES
from lipto_engine.importers.tables.headers import Heading, Role, heading_of
from lipto_engine.importers.tables.layout import REQUIRED, ROLES, Layout
from lipto_engine.importers.tables.matrices import matrix_at, named_matrix, square_matrix
from lipto_engine.importers.tables.optional import names_risks, optional_role
from lipto_engine.importers.tables.rows import column_heading, is_comment, is_row_of_units
from lipto_engine.importers.tables.sheet import Row, Sheet
from lipto_engine.importers.tables.values import holds_nothing, holds_number

_TOP = 40  # rows in which the header may stand
_SAMPLE = 200  # rows whose cells are looked at
_WIDEST = 200  # columns of a list
_STATED_COUNT = re.compile(
    r"(?:(?:number|no\.?|num)[ _](?:of[ _])?)(?:nodes|vertices|links|edges|demands) ?[:=]? [0-9]+",
    re.IGNORECASE,
)

_TITLES: dict[Kind, str] = {
    "risks": "risks srlg srlgs",
    "links": "links link edges arcs fibres fibers spans distances distance lengths topology km",
    "demands": "demands demand traffic traffics flows services requests tm",
    "rates": "rates rate transponders transceivers",
    "nodes": "nodes node vertices sites cities locations pops",
}
_VALUES: dict[Kind, Role] = {"links": "km", "demands": "gbps"}


def kind_by_title(title: str) -> Kind | None:
    words = heading_of(title).words
    if "risk" in words:
        return "risks"
    return next((kind for kind, own in _TITLES.items() if set(own.split()) & set(words)), None)


def kind_by_headings(sheet: Sheet) -> Kind | None:
    """What the headings prove the sheet to hold. A matrix proves nothing but by its unit."""
    for row in sheet.rows[:_TOP]:
        headings = [heading_of(key_of(cell)) for cell in row[:_WIDEST]]
        fit = {
            role: max(heading.fit(role) for heading in headings)
            for kind in KINDS
            for role in ROLES[kind]
        }
        if len(row) < 2 or any(map(holds_number, row[:_WIDEST])):
            continue
        if fit["source"] and fit["target"]:
            if len(row) == 3 and any(map(names_risks, headings)):
                return "risks"
            capacity = any("capacity" in heading.words for heading in headings)
            if fit["km"] > 1 and fit["gbps"] > 1 and not capacity:
                return None
            if fit["km"] > 1 or (fit["gbps"] > 1 and not capacity):
                return "links" if fit["km"] > 1 else "demands"
        elif fit["power"] > 1 and fit["gbps"]:
            return "rates"
        elif (fit["lon"] and fit["lat"]) or (fit["x"] and fit["y"] and (fit["name"] or fit["id"])):
            return "nodes"
    return None


def guess_layout(sheet: Sheet, kind: Kind) -> Layout:
    """Always gives a layout, which may lack required roles."""
    paired = kind in _VALUES
    if paired and sheet.square_from is not None:
        return matrix_at(sheet, kind, None, sheet.square_from)
    header, sure = _header_by_words(sheet, kind)
    matrix = named_matrix(sheet, kind, same_names=True) if paired else None
    if matrix and (not sure or (matrix.header or 0) <= (header or 0)):
        return matrix
    if paired and not sure:
        matrix = square_matrix(sheet, kind)
        if matrix or (header is None and (matrix := named_matrix(sheet, kind, same_names=False))):
            return matrix
    if header is None:
        return _list_layout(sheet, kind, *_header_by_shape(sheet, kind))
    return _list_layout(sheet, kind, header, header + 1)


def layout_under(sheet: Sheet, kind: Kind, header: int | None, *, matrix: bool) -> Layout:
    """The columns' roles, once the user has said where the headings are and what the shape is."""
    start = _skip_preamble(sheet, kind) if header is None else header + 1
    if matrix:
        return matrix_at(sheet, kind, header, start)
    return _list_layout(sheet, kind, header, start)


def _list_layout(sheet: Sheet, kind: Kind, header: int | None, start: int) -> Layout:
    if header is not None and start < len(sheet.rows) and is_row_of_units(sheet.rows[start]):
        start += 1
    rows = sheet.rows[start : start + _SAMPLE]
    rows = [row for row in rows if not is_comment(row)] or rows
    width = max(map(len, [*rows, [] if header is None else sheet.rows[header]]))
    columns = [
        ListColumn(
            index,
            column_heading(sheet, header, start, index),
            [row[index] for row in rows if index < len(row) and row[index] != ""],
        )
        for index in range(min(width, _WIDEST))
    ]
    optional: dict[int, Role] = {}
    for column in columns:
        role = optional_role(column.heading, column.cells, kind)
        if role and role not in optional.values():
            optional[column.index] = role
    headings = [heading_of("") if c.index in optional else c.heading for c in columns]
    roles = _roles_by_words(headings, kind) | optional
    named = set(roles)
    if kind in (*_VALUES, "risks"):
        complete_pairs(columns, roles, _VALUES.get(kind, "risks"))
    else:
        complete_items(columns, roles, kind, headed=header is not None)
    doubts = drop_unfit(sheet, start, columns, roles)
    doubts += weak_words(columns, {i: role for i, role in roles.items() if i in named}, kind)
    if guessed := [index for index in sorted(roles) if index not in named]:
        taken = ", ".join(
            f"{columns[i].label()} as {ROLES[kind][roles[i]].lower()}" for i in guessed
        )
        cause = "There is no header" if header is None else "Not every heading is known"
        doubts.append(f"{cause}, so columns were taken by their cells: {taken}.")
    return Layout(kind, tuple(map(roles.get, range(len(columns)))), header, start, None, (*doubts,))


def _roles_by_words(headings: list[Heading], kind: Kind) -> dict[int, Role]:
    """The best fits first; of equal ones, the column further left."""
    fits = [
        (-fit, index, order, role)
        for index, heading in enumerate(headings)
        for order, role in enumerate(ROLES[kind])
        if (fit := heading.fit(role)) and role != "cell"
        if not (kind == "nodes" and "type" in heading.words)  # that names only a rate
    ]
    roles: dict[int, Role] = {}
    for _, index, _, role in sorted(fits):
        if index not in roles and role not in roles.values():
            roles[index] = role
    taken = set(roles.values())
    unused = {"x", "y"} if len(taken & {"x", "y"}) < 2 else set()
    return {index: role for index, role in roles.items() if role not in unused}


def _header_by_words(sheet: Sheet, kind: Kind) -> tuple[int | None, bool]:
    """The row whose words fit best, and whether they leave no doubt that this is a list."""
    best, best_score, best_sure = None, (0, 0), False
    for index, row in enumerate(sheet.rows[:_TOP]):
        headings = [heading_of(key_of(cell)) for cell in row[:_WIDEST]]
        roles = _roles_by_words(headings, kind)
        fits = {role: headings[column].fit(role) for column, role in roles.items()}
        sure = min(fits.get(role, 0) for role in REQUIRED[kind][:2]) > 1
        below = sheet.rows[index + 1 : index + _SAMPLE]
        if any(map(holds_number, row[:_WIDEST])):
            if best is not None and len(row) > 2:
                break  # the data has begun
            if not sure or max(fits.values()) < 4 or _recurs(row[:2], below):
                continue  # else the numbers are headings, such as years
        if len(row) == 1:
            words = len(headings[0].words)
            if words > 2 or any(len(other) > 1 for other in below[:5] if sheet.separator != SPACES):
                continue  # a title
            if words > 1 and not sure:
                continue  # a node called "Site A"
        if kind == "risks" and any(map(names_risks, headings)) and len(fits) > 1:
            return index, True
        proof = 2 if kind in ("nodes", "rates") else 4
        if max(fits.values(), default=0) < proof and _recurs(row, sheet.rows[:_SAMPLE]):
            continue  # nodes that happen to be called A and B
        score = len(fits), sum(fits.values())
        if score > best_score and (len(fits) > 1 or kind == "nodes"):
            best, best_score, best_sure = index, score, sure
    return best, best_sure


def _recurs(row: Row, others: list[Row]) -> bool:
    """Names come again in other rows; headings do not."""
    words = {*row} - {""}
    return any(
        words.intersection(other) for other in others if other != row and len(other) >= len(row)
    )


def _skip_preamble(sheet: Sheet, kind: Kind) -> int:
    """The first row that is no title, comment or count."""
    rows = sheet.rows[: _TOP + _SAMPLE]
    widths = sorted(_filled(row) for row in rows if not is_comment(row)) or [1]
    usual = widths[len(widths) // 2]

    def is_preamble(index: int) -> bool:
        row = rows[index]
        if is_comment(row) or (_filled(row) == 1 < usual and kind != "nodes"):
            return True
        if index < 2 and kind in _VALUES and _counts_the_rest(row, sheet.rows[index + 1 :]):
            return True
        if _filled(row) == 2 < usual and kind in _VALUES:  # counts, or a "Date: ..." line
            left = len(sheet.rows) - index - 1
            counts = key_of(row[-1]) in (str(left), str(left // 2), str(2 * left))
            return counts or not any({*row} & {*other[:4]} for other in rows[index + 1 :])
        if _is_stated_count(row):
            return True
        if sheet.separator == SPACES and _filled(row) > usual and not any(map(holds_number, row)):
            return True
        return _filled(row) == 1 < usual and (" " in str(row[-1]) or holds_number(row[-1]))

    return next((index for index in range(min(_TOP, len(rows))) if not is_preamble(index)), 0)


def _is_stated_count(row: Row) -> bool:
    return bool(_STATED_COUNT.fullmatch(" ".join(map(key_of, row[:8]))))


def _counts_the_rest(row: Row, rest: list[Row]) -> bool:
    """Whether a row holds the numbers of the nodes and of the links that follow it."""
    texts = [*map(key_of, row)]
    if not 2 <= len(texts) <= 3 or not all(text.isdecimal() and len(text) < 9 for text in texts):
        return False
    links = {len(rest), len(rest) / 2, 2 * len(rest)}
    if not links.intersection(map(int, texts)):
        return False
    names = {key_of(cell) for other in rest for cell in other[:2]}
    if texts[0] in names and texts[1] in names and int(texts[1]) != len(rest):
        return False  # it may well be a link
    if len(texts) == 3:  # Matrix Market's rows, columns and entries, or a flag behind the counts
        texts = texts[1:] if texts[0] == texts[1] else texts[:2] if int(texts[2]) < 2 else ["0"] * 2
    first, second = map(int, texts)
    if second == len(rest) and first > len(names) and not names.intersection(texts[:1]):
        return True  # some nodes have no link
    return any(
        nodes == len(names) and n in links for nodes, n in ((first, second), (second, first))
    )


def _header_by_shape(sheet: Sheet, kind: Kind) -> tuple[int | None, int]:
    """The last row of words above numbers, if any, and the first row of data."""
    rows = sheet.rows[: _TOP + _SAMPLE]
    header, start = None, _skip_preamble(sheet, kind)
    while (
        start + 1 < len(rows) and start < _TOP and _is_words_above(rows[start], rows[start + 1 :])
    ):
        if not is_row_of_units(rows[start]) or header is None:
            header = start
        start += 1
    return header, start


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _is_words_above(row: Row, below: list[Row]) -> bool:
    if any(map(holds_number, row)) or _recurs(row, below):
        return False
    last = below[len(below) // 2]
    return any(
        holds_number(cell) and not holds_nothing(word)
        for word, cell in zip(row, last, strict=False)
    )
