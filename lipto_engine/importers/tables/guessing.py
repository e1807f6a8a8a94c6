"""Guessing a sheet's layout from its headings and, where those fail, from its cells."""

import re
from dataclasses import dataclass
from itertools import pairwise

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.names import name_key
from lipto_engine.importers.options import KINDS, Kind
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.delimited import SPACES
from lipto_engine.importers.tables.headers import Heading, Role, heading_of
from lipto_engine.importers.tables.layout import REQUIRED, ROLES, Layout
from lipto_engine.importers.tables.matrices import matrix_at, named_matrix, square_matrix
from lipto_engine.importers.tables.rows import column_heading, is_comment, is_row_of_units
from lipto_engine.importers.tables.sheet import Cell, Row, Sheet, column_letters
from lipto_engine.importers.tables.values import holds_nothing, holds_number
from lipto_engine.importers.units import find_unit
from lipto_engine.model.limits import shown

_TOP = 40  # rows in which the header may stand
_SAMPLE = 200  # rows whose cells are looked at
_WIDEST = 200  # columns of a list

_TITLES: dict[Kind, str] = {
    "links": "links link edges fibres fibers spans distances distance lengths topology km",
    "demands": "demands demand traffic traffics flows services requests tm",
    "rates": "rates rate transponders transceivers",
    "nodes": "nodes node sites cities locations pops",
}
_VALUES: dict[Kind, Role] = {"links": "km", "demands": "gbps"}


def kind_by_title(title: str) -> Kind | None:
    words = heading_of(title).words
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
        _Column(
            index,
            column_heading(sheet, header, start, index),
            [row[index] for row in rows if index < len(row) and row[index] != ""],
        )
        for index in range(min(width, _WIDEST))
    ]
    roles = _roles_by_words([column.heading for column in columns], kind)
    doubts = _weak_words(columns, roles, kind)
    named = set(roles)
    if kind in _VALUES:
        _complete_pairs(columns, roles, _VALUES[kind])
    else:
        _complete_items(columns, roles, kind, headed=header is not None)
    if guessed := [index for index in sorted(roles) if index not in named]:
        taken = ", ".join(
            f"{columns[i].label()} as {ROLES[kind][roles[i]].lower()}" for i in guessed
        )
        cause = "There is no header" if header is None else "Not every heading is known"
        doubts.append(f"{cause}, so columns were taken by their cells: {taken}.")
    return Layout(kind, tuple(map(roles.get, range(len(columns)))), header, start, None, (*doubts,))


@dataclass(frozen=True, slots=True)
class _Column:
    index: int
    heading: Heading
    cells: list[Cell]

    @property
    def numeric(self) -> bool:
        said = [cell for cell in self.cells if not holds_nothing(cell)]
        return bool(said) and 2 * sum(map(holds_number, said)) >= len(said)

    def label(self) -> str:
        return shown(self.heading.text) if self.heading.text else column_letters(self.index)

    def names(self) -> set[str]:
        return {name_key(key_of(cell)) for cell in self.cells}


def _roles_by_words(headings: list[Heading], kind: Kind) -> dict[int, Role]:
    """The best fits first; of equal ones, the column further left."""
    fits = [
        (-fit, index, order, role)
        for index, heading in enumerate(headings)
        for order, role in enumerate(ROLES[kind])
        if (fit := heading.fit(role)) and role != "cell"
    ]
    roles: dict[int, Role] = {}
    for _, index, _, role in sorted(fits):
        if index not in roles and role not in roles.values():
            roles[index] = role
    taken = set(roles.values())
    unused = {"x", "y"} if len(taken & {"x", "y"}) < 2 else set()
    return {index: role for index, role in roles.items() if role not in unused}


def _weak_words(columns: list[_Column], roles: dict[int, Role], kind: Kind) -> list[str]:
    doubts = []
    for index, role in roles.items():
        if role != _VALUES.get(kind):
            continue
        fit, meaning = columns[index].heading.fit(role), ROLES[kind][role].lower()
        rivals = [c.label() for c in columns if c.index not in roles and c.heading.fit(role)]
        if fit == 1 or rivals:
            others = f", and not {some(rivals)}" if rivals else ""
            doubts.append(f"The column {columns[index].label()} was taken as {meaning}{others}.")
    return doubts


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
        proof = 4 if kind in _VALUES else 2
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
        if _filled(row) == 2 < usual and kind in _VALUES:  # counts, or a "Date: ..." line
            left = len(sheet.rows) - index - 1
            counts = key_of(row[-1]) in (str(left), str(left // 2), str(2 * left))
            return counts or not any({*row} & {*other[:4]} for other in rows[index + 1 :])
        if sheet.separator == SPACES and _filled(row) > usual and not any(map(holds_number, row)):
            return True
        return _filled(row) == 1 < usual and (" " in str(row[-1]) or holds_number(row[-1]))

    return next((index for index in range(min(_TOP, len(rows))) if not is_preamble(index)), 0)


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


def _complete_pairs(columns: list[_Column], roles: dict[int, Role], value: Role) -> None:
    free = [column for column in columns if column.index not in roles and column.cells]
    ends: list[Role] = [end for end in ("source", "target") if end not in roles.values()]
    if len(ends) == 2 and len(free) > 1:

        def likeness(pair: tuple[_Column, _Column]) -> tuple[bool, float]:
            first, second = pair[0].names(), pair[1].names()
            shared = len(first & second) / len(first | second)
            return not pair[0].numeric and not pair[1].numeric, round(shared, 1)

        pairs = list(pairwise(free))
        if all(column.numeric for column in free):  # only a running number may stand before them
            serial = len(free) > 3 and len(free[0].names()) == len(free[0].cells)
            pairs = pairs[: 1 + serial]
        for end, column in zip(ends, max(pairs, key=likeness), strict=True):
            roles[column.index] = end
    elif len(ends) == 1:
        other = next(c for c in columns if roles.get(c.index) in ("source", "target"))
        beside = other.index + (1 if ends[0] == "target" else -1)
        alike = [column for column in free if column.names() & other.names()]
        alike += [c for c in free if c.index == beside and not c.numeric and not other.numeric]
        if alike:
            roles[alike[0].index] = ends[0]
    if value not in roles.values():
        last_end = max((i for i, role in roles.items() if role in ("source", "target")), default=-1)
        figures = [
            column
            for column in free
            if column.index not in roles
            and column.numeric
            and not column.heading.names_another_figure()
            and (column.index > last_end or column.heading.text)
        ]
        if figures and not (figures[0].heading.text == "" and any(c.heading.text for c in columns)):
            roles[figures[0].index] = value
    for column in columns:
        of_units = bool(column.cells) and all(find_unit(str(cell)) for cell in column.cells)
        if of_units and roles.get(column.index - 1) == value and "unit" not in roles.values():
            roles.setdefault(column.index, "unit")


def _complete_items(
    columns: list[_Column], roles: dict[int, Role], kind: Kind, *, headed: bool
) -> None:
    free = [column for column in columns if column.index not in roles and column.cells]
    if kind == "rates":
        for index, role in list(roles.items()):  # "Rate" may head the names or the capacities
            if role == "name" and "gbps" not in roles.values() and columns[index].numeric:
                roles[index] = "gbps"
    if "name" not in roles.values():
        texts = [column for column in free if not column.numeric]
        ids = [column for column in columns if roles.get(column.index) == "id"]
        if kind == "nodes":
            unique = [column for column in texts if len(column.names()) == len(column.cells)]
            texts = (ids or unique or texts or free) if headed else (texts or free)
        elif not headed and len(free) > 3 and not texts:
            texts = free  # names such as 10G
        if texts:
            roles[texts[0].index] = "name"
    figures = [column for column in free if column.index not in roles and column.numeric]
    if kind == "rates" and not (headed and {"gbps", "power"} <= set(roles.values())):
        figures = [column for column in figures if not column.heading.names_another_figure()]
        wanted: list[Role] = [r for r in ("gbps", "power", "reach_km") if r not in roles.values()]
        if not headed or len(wanted) == 3:
            roles |= {column.index: role for column, role in zip(figures, wanted, strict=False)}
    elif kind == "nodes" and not headed and len(figures) > 1:
        first, second = figures[-2:]
        if _reach(first) <= 90 < _reach(second) <= 180:  # latitude, then longitude
            first, second = second, first
        roles |= {first.index: "x", second.index: "y"}


def _reach(column: _Column) -> int:
    """The largest whole part among a column's fractions."""
    found = (re.match(r"-?([0-9]{1,9})[.,]", key_of(cell)) for cell in column.cells)
    return max((int(match[1]) for match in found if match), default=0)
