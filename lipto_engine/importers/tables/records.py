"""Which rows of a list are its items, and whether their cells stand in their columns."""

import math
import re
import statistics
from collections.abc import Collection, Iterator
from functools import cache, cached_property

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import key_of
from lipto_engine.importers.names import NameIndex, name_key
from lipto_engine.importers.summary import Notes, rows_text, some
from lipto_engine.importers.tables.delimited import SPACES
from lipto_engine.importers.tables.headers import Heading, Role
from lipto_engine.importers.tables.layout import FIGURES, ROLES, Layout
from lipto_engine.importers.tables.rows import column_heading, is_comment, is_total, names_a_summary
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import holds_number
from lipto_engine.model.limits import shown

_SAMPLE = 200  # rows that show what a table's rows are like
_UNIT = r"(?: ?[^\W\d_][\w/]{0,9})?"
_HALVES = re.compile(r"-?[0-9]+,[0-9]+(?:\.[0-9]+)?" + _UNIT)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?" + _UNIT)
_DIGITS = re.compile(r"[0-9]{1,15}(?:\.[0-9]+)?")
_SOME = re.compile(r"[0.,]*[1-9]")
_OWN_HEADINGS = (("a", "source"), ("b", "target"), ("risk", "risks"))
_QUOTE_IT = "Put quotes around a name or a number that holds the separator"


class Records:
    """The rows of a list. ``known`` names are nodes even where they look like a comment or a total.

    Attributes:
        at: each role's column, or -1.
        own: the list is headed by the keys of the project file, as LIPTO's exports are.
    """

    def __init__(self, sheet: Sheet, layout: Layout, known: Collection[str], notes: Notes) -> None:
        self._sheet, self._layout, self._known, self._notes = sheet, layout, NameIndex(known), notes
        self.at = {role: layout.column(role) for role in ROLES[layout.kind]}
        self.header = [] if layout.header is None else sheet.rows[layout.header]
        self.own = bool(self.header) and all(
            word == role or (word, role) in _OWN_HEADINGS
            for word, role in zip(self.header, layout.roles, strict=False)
        )

    def heading(self, column: int) -> Heading:
        return column_heading(self._sheet, self._layout.header, self._layout.start, column)

    def having(self, *roles: Role) -> Iterator[tuple[int, list[str]]]:
        """Each row of data, with its texts for ``roles``, none of which may be blank."""
        sheet = self._sheet
        columns = [self.at[role] for role in roles]
        width, open_ended = self._width(), self._open_ended_columns()
        usual = self._usual_sizes(open_ended)
        skipped: list[int] = []
        halved: list[str] = []
        for row in range(self._layout.start, len(sheet.rows)):
            cells = sheet.rows[row]
            texts = [sheet.text(row, column) for column in columns]
            odd = "" in texts or is_comment(cells) or cells == self.header
            if (odd or row == len(sheet.rows) - 1) and self._is_aside(row, texts):
                skipped.append(sheet.numbers[row])
            elif "" in texts:
                role = roles[texts.index("")]
                raise InputError(
                    f"{shown(ROLES[self._layout.kind][role])} is blank",
                    "Fill it in, or remove the row",
                    item=sheet.where(row, self.at[role]),
                )
            elif len(cells) > width and self._has_spilt(row, width):
                cause = f"the row has {len(cells)} cells, and the table {width} columns"
                raise InputError(cause, _QUOTE_IT, item=sheet.where(row))
            else:
                for column in open_ended:
                    halved += self._halved_number(row, column)
                for column, size in usual.items():
                    halved += self._halved_outlier(row, column, size)
                yield row, texts
        if skipped:
            self._notes.warn(f"Rows of comments or totals were skipped: {rows_text(skipped)}.")
        if halved:
            self._notes.warn(
                f"These were read as two numbers in two columns: {some(halved)}."
                " Put quotes around any that is one number."
            )

    def has_more_pairs_than(self, limit: int) -> bool:
        """Whether more pairs of nodes than ``limit`` plainly have traffic. It reads no number."""
        rows = self._sheet.rows[self._layout.start :]
        if len(rows) <= limit:
            return False
        source, target, amount = self.at["source"], self.at["target"], self.at["gbps"]
        last, key = max(source, target, amount), cache(lambda cell: name_key(key_of(cell)))
        pairs = {
            (key(row[source]), key(row[target]))
            for row in rows
            if len(row) > last and _SOME.match(str(row[amount])) and not is_comment(row)
        }
        return sum(a != b and "" not in (a, b) for a, b in pairs) > limit

    def _width(self) -> int:
        if self.header:
            return len(self.header)
        widths = sorted(map(len, self._sheet.rows[self._layout.start :][:_SAMPLE])) or [0]
        if self._sheet.separator == SPACES and self._layout.kind != "nodes":
            return min((width for width in widths if width > 2), default=2)
        return max(widths[(len(widths) - 1) // 2], max(self.at.values()) + 1)

    def _has_spilt(self, row: int, width: int) -> bool:
        """Whether a separator inside a cell has shifted the row; a remark beside it is harmless."""
        start = min(width, max(self.at.values()) + 1)
        return self._sheet.separator in (",", SPACES) and any(
            map(holds_number, self._sheet.rows[row][start : width + 1])
        )

    def _open_ended_columns(self) -> list[int]:
        """The columns of numbers beside which half of an unquoted 1,250 would pass unseen."""
        if self._sheet.separator != ",":
            return []
        roles, start = self._layout.roles, self._layout.start
        sample = range(start, min(start + _SAMPLE, len(self._sheet.rows)))

        def holds_figures(column: int) -> bool:
            heading = self.heading(column)
            return not heading.names_remarks() and (
                heading.names_another_figure()
                or all(holds_number(self._sheet.cell(row, column)) for row in sample)
            )

        return [
            column
            for column, role in enumerate(roles[:-1])
            if role in FIGURES and roles[column + 1] is None and not holds_figures(column + 1)
        ]

    def _halved_number(self, row: int, column: int) -> list[str]:
        """A cell and the next, if they could be one number. If they plainly are, it is refused."""
        text = ",".join(map(str, self._sheet.rows[row][column : column + 2]))
        if not _HALVES.fullmatch(text):
            return []
        beside = self.heading(column + 1)
        if _THOUSANDS.fullmatch(text) and beside.names_remarks():
            cause = f"the comma of {shown(text)} puts half of it under {shown(beside.text)}"
            raise InputError(cause, _QUOTE_IT, item=self._sheet.where(row, column))
        return [f"{text} (row {self._sheet.numbers[row]})"]

    def _usual_sizes(self, open_ended: list[int]) -> dict[int, float]:
        """The typical value in each column of figures whose neighbour holds figures too."""
        if self._sheet.separator != "," or self.at.get("km_from", -1) >= 0:
            return {}
        rows = self._sheet.rows[self._layout.start :][:_SAMPLE]
        sizes = {}
        for column, role in enumerate(self._layout.roles[:-1]):
            if role not in ("km", "gbps", "power", "reach_km") or column in open_ended:
                continue
            pairs = [[*row[column : column + 2], "", ""][:2] for row in rows]
            if len(pairs) > 1 and len({beside for _, beside in pairs}) == 1:
                continue  # the same figure stands beside every one
            values = [float(v[0]) for cell, _ in pairs if (v := _DIGITS.match(str(cell)))]
            if any(values):
                sizes[column] = statistics.median_high(filter(None, values))
            spare = self._layout.roles[column + 1] is None
            if spare and 2 * sum(beside == "" for _, beside in pairs) >= len(pairs):
                sizes[column] = math.inf  # a figure beside it is the exception
        return sizes

    def _halved_outlier(self, row: int, column: int, usual: float) -> list[str]:
        """A cell and the next, if as one number they would be more like the column's others."""
        cells = self._sheet.rows[row][column : column + 2]
        if len(cells) < 2 or not _THOUSANDS.fullmatch(text := f"{cells[0]},{cells[1]}"):
            return []
        alone, rest = int(cells[0]), int(str(cells[1])[:3])
        likely = alone < 10 if usual == math.inf else usual / alone > (1000 * alone + rest) / usual
        return [f"{text} (row {self._sheet.numbers[row]})"] * (likely or rest < 100)

    def _is_aside(self, row: int, texts: list[str]) -> bool:
        """A comment, a repeated header, a total, a subheading or a footnote."""
        cells = self._sheet.rows[row]
        first = str(next(cell for cell in cells if cell != ""))
        if cells == self.header:
            return not self.own or len(cells) > 1
        if self._known.find(first):
            return False
        if is_comment(cells):
            return not self._may_be_named(first, len(cells))
        if is_total(first):
            return "" in texts or not (self.own or "source" in self.at)
        if len(texts) < 2 or "" not in texts:
            return False
        if len(cells) - cells.count("") > 1:
            is_last = row == len(self._sheet.rows) - 1
            is_sum = is_last and not any(texts) and all(holds_number(c) for c in cells if c != "")
            return is_sum or (names_a_summary(first) and first not in self._paired)
        if not self._sheet.separator:
            return first not in self._paired
        return " " in first and not any(map(first.count, ",;\t")) and first not in self._paired

    @cached_property
    def _paired(self) -> set[str]:
        """The names in the rows that have both ends."""
        sheet, ends = self._sheet, [self.at.get(end, -1) for end in ("source", "target")]
        rows = range(self._layout.start, len(sheet.rows))
        pairs = ([sheet.text(row, end) for end in ends] for row in rows)
        return {name for pair in pairs if all(pair) for name in pair}

    def _may_be_named(self, comment: str, width: int) -> bool:
        """Whether a row that looks like a comment is an exported item with a name such as #1."""
        kind = self._layout.kind
        if not self.own or (kind == "links" and self.at["km_from"] < 0):
            return False
        if kind == "nodes":
            return width > 1 or len(self.header) == 1 or " " not in comment
        return width > 2 and not (kind == "demands" and self._known)
