"""A sheet as a list, an item a row: sorted, filtered, and with a last row for a new item."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QFont

from lipto_engine.drawing.palette import rate_colours
from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import Cell
from lipto_engine.exporters.tables.inputs import input_table
from lipto_engine.importers.numbers import DecimalMark, is_blank, is_number
from lipto_engine.model import Project
from lipto_engine.model.limits import require_count
from lipto_engine.model.wording import count_text
from lipto_gui.document import Document
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import tooltip
from lipto_gui.tables.grid.clipboard import pasted_mark
from lipto_gui.tables.grid.model import (
    LEFT,
    RIGHT,
    Block,
    CellError,
    ForeignTable,
    GridModel,
    Index,
    Role,
    Texts,
    runs,
)
from lipto_gui.tables.grid.reading import CellReader, searchable
from lipto_gui.tables.sheets.sheet import Field, ItemTable, Kind

_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_STYLES = frozenset({Role.ForegroundRole, Role.FontRole, Role.ToolTipRole, Role.DecorationRole})


class ListModel(GridModel):
    """Sorts and filters by itself: a proxy would call into Python for every comparison."""

    def __init__(self, document: Document, sheet: ItemTable, parent: QObject) -> None:
        super().__init__(document, sheet, parent)
        self.columns: tuple[Field, ...] = ()
        self._all: Sequence[Any] = ()
        self._rows: Sequence[Any] = ()
        self._order: tuple[int, bool] | None = None  # column, descending
        self._unreadable: set[int] = set()  # columns of the draft
        self._writing = False
        self._flags = _EDITABLE if sheet.prompt else _READ_ONLY

    @property
    def new_row(self) -> int | None:
        return len(self._rows) if self.sheet.prompt else None

    def refresh(self, *, rearrange: bool = False) -> None:
        project = self.document.project
        everything, columns = self.sheet.rows(project, self.document.plan), self.columns
        self.columns = self.sheet.columns(project)
        if rearrange or everything is not self._all:
            # A row that is being edited must not jump away or vanish.
            keep = self._writing and self._rows is not self._all
            self._rows = self._in_place(everything) if keep else self._arranged(everything)
            self._all = everything
            if not self._writing:
                self.drop_draft()
        self._reshape(len(self._rows) + bool(self.sheet.prompt), len(self.columns))
        if rearrange or columns != self.columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None

    def column(self, number: int) -> Field:
        return self.columns[number]

    def value(self, row: int, column: int) -> Cell:
        if row < len(self._rows):
            return self.columns[column].value(self._rows[row])
        return self.draft.get(column)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return self._flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == Role.DisplayRole:
                return "+" if section == self.new_row else str(section + 1)
            return RIGHT if role == Role.TextAlignmentRole else None
        column = self.columns[section]
        if role == Role.DisplayRole:
            if not self._order or self._order[0] != section:
                return column.title
            arrow = "↓" if self._order[1] else "↑"
            parts = column.title, arrow
            return " ".join(reversed(parts) if column.kind is Kind.NUMBER else parts)
        if role == Role.TextAlignmentRole:
            return RIGHT if column.kind is Kind.NUMBER else LEFT
        return tooltip(column.tip) if role == Role.ToolTipRole and column.tip else None

    def data(self, index: Index, role: int = 0) -> Any:
        row, number = index.row(), index.column()
        column = self.columns[number]
        if role == Role.TextAlignmentRole:
            return RIGHT if column.kind is Kind.NUMBER else LEFT
        if row >= len(self._rows):
            if role == Role.DisplayRole:
                return self.draft.get(number, self._prompt(number))
            if role == Role.ForegroundRole and number not in self.draft:
                return QColor(theme.colours.muted)
            refused = role == Role.ForegroundRole and number in self._unreadable
            return QColor(theme.colours.error) if refused else None
        if role == Role.DisplayRole:
            return column.shown(column.value(self._rows[row]))
        return self._style(self._rows[row], column, role) if role in _STYLES else None

    def ids_in(self, blocks: Sequence[Block]) -> frozenset[int]:
        spans = {(block.rows.start, block.rows.stop) for block in blocks}
        return frozenset(row.id for start, stop in spans for row in self._rows[start:stop])

    def blocks_of(self, ids: frozenset[int]) -> list[Block]:
        places = (place for place, row in enumerate(self._rows) if row.id in ids) if ids else ()
        return [Block(rows, range(len(self.columns))) for rows in runs(places)]

    def fill(self, blocks: Sequence[Block], text: str, decimal: DecimalMark | None = None) -> None:
        texts: dict[int, dict[int, str]] = {}
        for block in blocks:
            for row in block.rows:
                texts.setdefault(row, {}).update(dict.fromkeys(block.columns, text))
        typed = texts.pop(len(self._rows), None)
        if texts:
            self._write(texts, "Edit", decimal)
        elif typed:
            self.set_draft(self.draft | typed)

    def anchor(self, blocks: Sequence[Block]) -> Callable[[], list[Block]]:
        ids, columns = self.ids_in(blocks), blocks[0].columns
        return lambda: [Block(block.rows, columns) for block in self.blocks_of(ids)]

    def set_draft(self, texts: Mapping[int, str]) -> None:
        self.draft = {number: text for number, text in sorted(texts.items()) if text.strip()}
        reader, errors = CellReader(self.document.project), []
        for number, text in self.draft.items():
            try:
                (value,) = self._read(reader, len(self._rows), {number: text}).values()
                self.draft[number] = value if self.columns[number].kind is Kind.NODE else text
            except CellError as error:
                errors.append(error)
        self._unreadable = {error.column for error in errors}
        if errors:
            raise errors[0]
        ends = [text for n, text in self.draft.items() if self.columns[n].kind is Kind.NODE]
        if len(set(ends)) < len(ends):
            cause = f"a {self.sheet.noun} joins two different nodes"
            raise CellError(InputError(cause, "Name another"))
        if not self.missing(self.draft):
            self.add(self.draft)
            self.drop_draft()

    def add(self, texts: Mapping[int, str]) -> None:
        self._write({len(self._rows): texts}, "Add")

    def paste(self, lines: list[list[str]], corner: tuple[int, int] | None) -> list[Block]:
        top, left = corner or (len(self._rows), 0)
        width = max(map(len, lines))
        if width == len(self.columns):
            left = 0  # whole rows, wherever in the row the cursor is
        columns = self.columns[left : left + width]
        if _is_header(lines[0], columns):
            lines = lines[1:]
        elif width > len(columns) or self._is_foreign(lines, columns, top == len(self._rows)):
            raise ForeignTable
        texts = {top + down: dict(enumerate(line, left)) for down, line in enumerate(lines)}
        if top in texts and top == len(self._rows):
            texts[top] = self.draft | texts[top]
        numeric = [place for place, column in enumerate(columns) if column.kind is Kind.NUMBER]
        self._write(texts, "Paste", pasted_mark(line[n] for line in lines for n in numeric))
        self.drop_draft()
        return [Block(range(top, top + len(lines)), range(left, left + width))]

    def blocks_to_fill(self, blocks: Sequence[Block], row: int, column: int) -> Sequence[Block]:
        unique = self.columns[column].kind is Kind.NAME
        own = [
            Block(block.rows, range(column, column + 1))
            for block in blocks
            if column in block.columns and not unique
        ]
        return super().blocks_to_fill(own, row, column)

    def blocks_to_remove(self, blocks: Sequence[Block]) -> Sequence[Block]:
        return [Block(block.rows, range(len(self.columns))) for block in blocks]

    def clears(self, blocks: Sequence[Block]) -> bool:
        return all(
            self.columns[number].blank is not None for block in blocks for number in block.columns
        )

    def labelled(self) -> list[Sequence[Cell]]:
        values = [column.value for column in self.columns]
        body = ([value(row) for value in values] for row in self._rows)
        return [[column.title for column in self.columns], *body]

    def exported(self) -> Sequence[Sequence[Cell]]:
        if not self.sheet.prompt:
            return self.labelled()
        header, *body = input_table(self.document.project, self.sheet.kind).sheet_rows()
        lines = {row.id: line for row, line in zip(self._all, body, strict=True)}
        return [header, *(lines[row.id] for row in self._rows)]

    def summary(self) -> str:
        count = count_text(len(self._all), self.sheet.noun)
        if len(self._rows) < len(self._all):
            count = f"{len(self._rows):,} of {count}"
        total = self.sheet.total(self.document.project, self._rows)
        return " · ".join(filter(None, (count, total))) if self._all else ""

    def _prompt(self, number: int) -> str:
        if self.draft:
            return "needed" if self.columns[number].blank is None else ""
        return "" if number else self.sheet.prompt

    def _style(self, row: Any, column: Field, role: int) -> Any:
        project, sheet = self.document.project, self.sheet
        if role == Role.DecorationRole:
            rate = sheet.rate_of(row, column)
            colour = rate and rate_colours(project.rates, theme.dark).get(rate)
            return QColor(colour) if colour else None
        faint = sheet.is_derived(row, column) or column.value(row) is None
        if role == Role.FontRole:
            font = QFont()
            font.setItalic(faint)
            return font
        if warning := sheet.warning(project, row, column):
            return tooltip(warning) if role == Role.ToolTipRole else QColor(theme.colours.error)
        if role == Role.ToolTipRole and column.kind is Kind.TEXT:
            return tooltip(str(column.value(row)))  # a long route is cut short
        if role == Role.ToolTipRole:
            return tooltip(column.tip) if faint and column.tip else None
        return QColor(theme.colours.muted) if faint else None

    def _arranged(self, rows: Sequence[Any]) -> Sequence[Any]:
        texts = [column.value for column in self.columns if column.kind is not Kind.NUMBER]
        folded = cache(searchable)
        for word in self.words:
            rows = [row for row in rows if any(word in folded(text(row)) for text in texts)]
        if self._order:
            column = self.columns[self._order[0]]
            value = column.value
            rank: Any = _blank_last if column.kind is Kind.NUMBER else cache(_natural)
            rows = sorted(rows, key=lambda row: rank(value(row)), reverse=self._order[1])
        return rows

    def _in_place(self, everything: Sequence[Any]) -> Sequence[Any]:
        """The rows where they are, then the new ones."""
        current = {row.id: row for row in everything}
        return [*(current[row.id] for row in self._rows), *everything[len(self._all) :]]

    def _is_foreign(self, lines: list[list[str]], columns: Sequence[Field], adding: bool) -> bool:
        """A header that is not ours, too few columns for new rows, or nodes still to be made."""
        if adding and any(c.blank is None and c not in columns for c in self.columns):
            return not self.draft
        if any(c.kind is Kind.NODE for c in columns) and not self.document.project.nodes:
            return True
        return len(columns) > 1 and any(
            column.kind is Kind.NUMBER
            and _has_heading([line[place] for line in lines[:10]], column)
            for place, column in enumerate(columns)
        )

    def _read(self, reader: CellReader, row: int, texts: Mapping[int, str]) -> dict[str, Any]:
        fields = {}
        for number, text in texts.items():
            column = self.columns[number]
            try:
                fields[column.key] = reader.read(column, text)
            except InputError as error:
                place = f"Row {row + 1:,}, {column.label}"
                raise CellError(error, place, reader.corrections(column, text), number) from None
        return fields

    def _write(self, texts: Texts, verb: str, decimal: DecimalMark | None = None) -> None:
        project = self._revised(texts, CellReader(self.document.project, decimal))
        self._writing = True
        try:
            self.document.edit(f"{verb} {count_text(len(texts), self.sheet.noun)}", project)
        finally:
            self._writing = False

    def _revised(self, texts: Texts, reader: CellReader) -> Project:
        project, known = self.document.project, len(self._rows)
        revise, revised = self.sheet.reviser(project), []
        row = None
        try:
            require_count(self.sheet.kind, len(self._all) + sum(row >= known for row in texts))
            for row, line in texts.items():
                if row >= known and (missing := self.missing(line)):
                    label = self.columns[missing[0]].label
                    raise InputError(f"{label} is missing", "Give one in every new row")
                old = self._rows[row] if row < known else None
                revised.append(revise(old, self._read(reader, row, line)))
            row = row if len(texts) == 1 else None
            return self.sheet.stored(project, revised)
        except InputError as error:
            raise CellError(error, "" if row is None else f"Row {row + 1:,}") from None


def _is_header(line: Sequence[str], columns: Sequence[Field]) -> bool:
    return len(line) == len(columns) and all(
        text.strip() in (column.title, column.key)
        for text, column in zip(line, columns, strict=True)
    )


def _has_heading(texts: Sequence[str], column: Field) -> bool:
    """Whether words stand above the first number of a column."""
    first = next((place for place, text in enumerate(texts) if is_number(text)), 0)
    return any(not is_blank(text) and text.strip() != column.blank for text in texts[:first])


def _blank_last(value: float | None) -> float:
    return float("inf") if value is None else value


def _natural(text: str) -> str:
    """A key under which N2 comes before N10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), searchable(text))
