"""A sheet as a list, an item a row, sorted and filtered. It shows; ``EditableList`` edits."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor

from lipto_engine.exporters.cells import Cell
from lipto_engine.exporters.tables.inputs import input_table, installed_table
from lipto_engine.model.wording import count_text
from lipto_gui.document import Document
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import tooltip
from lipto_gui.tables.grid.arranging import filtered, ordered
from lipto_gui.tables.grid.model import (
    LEFT,
    RIGHT,
    Block,
    GridModel,
    Index,
    Role,
    runs,
)
from lipto_gui.tables.grid.styling import STYLES, cell_style
from lipto_gui.tables.sheets.sheet import Field, ItemTable, Kind


class ListModel(GridModel):
    """Sorts and filters by itself: a proxy would call into Python for every comparison."""

    columns_changed = Signal()

    def __init__(self, document: Document, sheet: ItemTable, parent: QObject) -> None:
        super().__init__(document, sheet, parent)
        self.columns: tuple[Field, ...] = ()
        self._all: Sequence[Any] = ()
        self._rows: Sequence[Any] = ()
        self.wanted: set[str] = set()  # the keys of optional columns to show even if unused
        self._order = "", False  # a column's key, and whether descending
        self._unreadable: set[int] = set()  # columns of the draft
        self._writing = False

    @property
    def new_row(self) -> int | None:
        return len(self._rows) if self.sheet.prompt else None

    def refresh(self, *, rearrange: bool = False) -> None:
        project = self.document.project
        everything, columns = self.sheet.rows(project, self.document.plan), self.columns
        self.columns = tuple(
            column
            for column in self.sheet.columns(project)
            if not column.optional or column.key in self.wanted or column.used_by(everything)
        )
        if self.sheet.prompt:  # a column stays when its last value is cleared or cut
            self.wanted.update(column.key for column in self.columns if column.optional)
        if len(columns) != len(self.columns):
            self.drop_draft()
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
        if columns != self.columns:
            self.columns_changed.emit()

    def uses(self, column: Field) -> bool:
        return column.used_by(self.sheet.rows(self.document.project, self.document.plan))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        key = self.columns[column].key if 0 <= column < len(self.columns) else ""
        self._order = key, order == Qt.SortOrder.DescendingOrder

    def column(self, number: int) -> Field:
        return self.columns[number]

    def value(self, row: int, column: int) -> Cell:
        if row < len(self._rows):
            return self.columns[column].value(self._rows[row])
        return self.draft.get(column)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == Role.DisplayRole:
                return "+" if section == self.new_row else str(section + 1)
            return RIGHT if role == Role.TextAlignmentRole else None
        column = self.columns[section]
        if role == Role.DisplayRole:
            if self._order[0] != column.key:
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
        if role in STYLES:
            return cell_style(self.document.project, self.sheet, self._rows[row], column, role)
        return None

    def ids_in(self, blocks: Sequence[Block]) -> frozenset[int]:
        spans = {(block.rows.start, block.rows.stop) for block in blocks}
        return frozenset(row.id for start, stop in spans for row in self._rows[start:stop])

    def blocks_of(self, ids: frozenset[int]) -> list[Block]:
        places = (place for place, row in enumerate(self._rows) if row.id in ids) if ids else ()
        return [Block(rows, range(len(self.columns))) for rows in runs(places)]

    def labelled(self) -> list[Sequence[Cell]]:
        values = [column.value for column in self.columns]
        body = ([value(row) for value in values] for row in self._rows)
        return [[column.title for column in self.columns], *body]

    def exported(self) -> Sequence[Sequence[Cell]]:
        if not self.sheet.prompt:
            return self.labelled()
        project, kind = self.document.project, self.sheet.kind
        table = installed_table(project) if kind == "installed" else input_table(project, kind)
        header, *body = table.sheet_rows()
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

    def _arranged(self, rows: Sequence[Any]) -> Sequence[Any]:
        rows = filtered(rows, self.columns, self.words)
        by = next((c for c in self.columns if c.key == self._order[0]), None)
        return ordered(rows, by, self._order[1]) if by else rows

    def _in_place(self, everything: Sequence[Any]) -> Sequence[Any]:
        """The rows where they are, then the new ones."""
        current = {row.id: row for row in everything}
        staying = (current[row.id] for row in self._rows if row.id in current)
        return [*staying, *everything[len(self._all) :]]
