"""The roles of a list's columns as their cells suggest them, where the headings leave doubt."""

import re
from dataclasses import dataclass
from itertools import pairwise

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.names import name_key
from lipto_engine.importers.options import Kind
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.headers import Heading, Role
from lipto_engine.importers.tables.layout import ROLES
from lipto_engine.importers.tables.sheet import Cell, Sheet, column_letters
from lipto_engine.importers.tables.values import holds_nothing, holds_number
from lipto_engine.importers.units import find_unit
from lipto_engine.model.limits import shown

_MOMENTS = frozenset(("date", "time", "timestamp", "datetime", "t"))
_RATE = re.compile(r"[0-9.]{1,9} ?[GT](?:b?E|b|bps|b(?:it)?/s)?", re.IGNORECASE)
_AT_MOST_ONE = re.compile(r"0|1([.,]0+)?|0?[.,][0-9]+|[1-9]([.,][0-9]+)?[eE]-[0-9]+")


@dataclass(frozen=True, slots=True)
class ListColumn:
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


def drop_unfit(
    sheet: Sheet, start: int, columns: list[ListColumn], roles: dict[int, Role]
) -> list[str]:
    """Take back the roles that the table as a whole speaks against."""
    at = {role: columns[index] for index, role in roles.items()}
    doubts = []
    if "km" in at and at["km"].heading.fit("km") < 2 and len(at["km"].cells) > 1:
        texts = [key_of(cell) for cell in at["km"].cells]
        if all(_AT_MOST_ONE.fullmatch(text) for text in texts):
            del roles[at["km"].index]
            doubts.append(f"The column {at['km'].label()} is never above 1, so it is no length.")
    if "count" in at:
        unsure = not {"quantity", "qty"}.intersection(at["count"].heading.words)
        if "gbps" not in at:
            roles[at["count"].index] = "gbps"
            doubts.append(f"The column {at['count'].label()} was taken as traffic.")
        elif "total" in at["gbps"].heading.words or (
            unsure and {"traffic", "demand", "load"}.intersection(at["gbps"].heading.words)
        ):
            del roles[at["count"].index]  # the traffic is that of all its circuits already
    if "period" in at:
        ends = [at[end].index for end in ("source", "target") if end in at]
        rows = range(start, len(sheet.rows))
        entries = {tuple(sheet.cell(row, c) for c in (at["period"].index, *ends)) for row in rows}
        if len(entries) == len({entry[1:] for entry in entries}):
            del roles[at["period"].index]  # no pair has more than one
        elif _MOMENTS.intersection(at["period"].heading.words) and _is_sparse(entries):
            del roles[at["period"].index]
            doubts.append(
                f"The column {at['period'].label()} seems to date single orders, and not whole"
                " matrices, so the rows of a pair were added up."
            )
    return doubts


def _is_sparse(entries: set[tuple[Cell, ...]]) -> bool:
    """Whether a period, which comes first in each entry, has few of all the pairs."""
    periods, pairs = {entry[0] for entry in entries}, {entry[1:] for entry in entries}
    return len(entries) < 0.2 * len(periods) * len(pairs)


def weak_words(columns: list[ListColumn], roles: dict[int, Role], kind: Kind) -> list[str]:
    doubts = []
    for index, role in roles.items():
        if role not in ("km", "gbps", "power"):
            continue
        fit, meaning = columns[index].heading.fit(role), ROLES[kind][role].lower()
        rivals = [c.label() for c in columns if c.index not in roles and c.heading.fit(role)]
        if (fit == 1 and kind != "rates") or rivals:
            others = f", and not {some(rivals)}" if rivals else ""
            doubts.append(f"The column {columns[index].label()} was taken as {meaning}{others}.")
    return doubts


def complete_pairs(columns: list[ListColumn], roles: dict[int, Role], value: Role) -> None:
    free = [column for column in columns if column.index not in roles and column.cells]
    ends: list[Role] = [end for end in ("source", "target") if end not in roles.values()]
    if len(ends) == 2 and len(free) > 1:

        def likeness(pair: tuple[ListColumn, ListColumn]) -> tuple[bool, float]:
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
    if value == "risks" and value not in roles.values():
        roles |= {c.index: value for c in [c for c in free if c.index not in roles][:1]}
    elif value not in roles.values():
        last_end = max((i for i, role in roles.items() if role in ("source", "target")), default=-1)
        figures = [
            column
            for column in free
            if column.index not in roles
            and column.numeric
            and not column.heading.names_another_figure()
            and (column.index > last_end or column.heading.text)
        ]
        if value == "km" and len(figures) > 1 and len(figures[0].cells) > 2:
            # The same figure on every link is a capacity or a weight, if another one varies.
            figures.sort(key=lambda column: len(set(column.cells)) == 1)
        if value == "gbps":  # a column of 100GE and 10G is the traffic, whatever its heading
            figures = [c for c in free if c.index not in roles and _are_rates(c.cells)] or figures
        if figures and not (figures[0].heading.text == "" and any(c.heading.text for c in columns)):
            roles[figures[0].index] = value
    for column in columns:
        of_units = bool(column.cells) and all(find_unit(str(cell)) for cell in column.cells)
        follows = value != "risks" and roles.get(column.index - 1) == value
        if of_units and follows and "unit" not in roles.values():
            roles.setdefault(column.index, "unit")


def _are_rates(cells: list[Cell]) -> bool:
    return all(_RATE.fullmatch(key_of(cell)) for cell in cells)


def complete_items(
    columns: list[ListColumn], roles: dict[int, Role], kind: Kind, *, headed: bool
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
    numbered = len(figures) in (1, 3) and figures[0].index == 0 and roles.get(1) == "name"
    if (
        kind == "nodes"
        and not headed
        and numbered
        and len(figures[0].names()) == len(free[0].cells)
    ):
        roles[figures.pop(0).index] = "id"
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


def _reach(column: ListColumn) -> int:
    """The largest whole part among a column's fractions."""
    found = (re.match(r"-?([0-9]{1,9})[.,]", key_of(cell)) for cell in column.cells)
    return max((int(match[1]) for match in found if match), default=0)
