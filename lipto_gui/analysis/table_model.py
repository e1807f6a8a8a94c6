"""One of the engine's tables as a sortable, read-only Qt model."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from lipto_engine.exporters.tables.table import Table
from lipto_gui.look.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class TableModel(QAbstractTableModel):
    """``order`` gives the table's row for each row on the screen."""

    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", (), ())
        self.order: list[int] = []
        self._sorted_by = -1, Qt.SortOrder.AscendingOrder

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.order = table, list(range(len(table.rows)))
        column, direction = self._sorted_by
        if 0 <= column < len(table.columns):
            self.order.sort(
                key=lambda row: self._sort_key(row, column),
                reverse=direction == Qt.SortOrder.DescendingOrder,
            )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = column, order
        self.set_table(self.table)

    def value(self, index: Index) -> Any:
        return self.table.rows[self.order[index.row()]][index.column()]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        column = self.table.columns[index.column()]
        if role == _Role.DisplayRole:
            return column.text(self.value(index))
        if role == _Role.ToolTipRole and column.kind in ("route", "text"):
            text = column.text(self.value(index))
            return (
                tooltip(text) if column.kind == "route" or len(text) > 24 else None
            )  # if cut short
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        if role == _Role.DisplayRole:
            return self.table.columns[section].title
        if role == _Role.ToolTipRole and self.table.note:
            return tooltip(self.table.note)
        return self.alignment(section) if role == _Role.TextAlignmentRole else None

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        numeric = self.table.columns[column].numeric
        side = Qt.AlignmentFlag.AlignRight if numeric else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter

    def _sort_key(self, row: int, place: int) -> Any:
        column, value = self.table.columns[place], self.table.rows[row][place]
        if column.kind == "strip":
            return sum(end - start for start, end, _ in value)
        if column.numeric:
            return -math.inf if value is None else value
        return column.text(value).casefold()
