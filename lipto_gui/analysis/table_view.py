"""A read-only table that sorts, copies and exports itself."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QItemSelection, QPoint, Qt, Signal
from PySide6.QtGui import QGuiApplication, QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView, QToolTip

from lipto_engine.errors import LiptoError
from lipto_engine.exporters.cells import csv_text, write_csv
from lipto_engine.exporters.tables.table import Table
from lipto_gui.analysis.strips import StripDelegate, StripHeader, strip_area
from lipto_gui.analysis.table_model import TableModel
from lipto_gui.document import Document
from lipto_gui.exporting.destination import ask_destination
from lipto_gui.look.widgets import make_action, show_error, tooltip

_WIDEST_COLUMN, _WIDEST_ROUTE, _NARROWEST_STRIP = 200, 340, 80


class TableView(QTableView):
    """Rows are counted as in the engine's table, however they are sorted on the screen.

    ``describe_slot(row, slot)`` gives the tooltip for a cell of a chart.
    """

    picked = Signal(int)
    slot_picked = Signal(int, int)

    def __init__(
        self, document: Document, describe_slot: Callable[[int, int], str] | None = None
    ) -> None:
        super().__init__()
        self._document, self._describe_slot = document, describe_slot
        self._whole = Table("", (), ())
        self._marking = False
        self._model = TableModel()
        self._model.setParent(self)
        self.setModel(self._model)
        self.setItemDelegate(StripDelegate(self, self._model))
        header = StripHeader(self, self._model)
        self.setHorizontalHeader(header)
        header.setSectionsClickable(True)
        header.setResizeContentsPrecision(60)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.setSortIndicatorShown(False)  # it would widen every column
        header.sortIndicatorChanged.connect(self._sort)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.export_action = make_action(self, "Export Table as CSV…", self._export, icon="table")
        self.addActions([make_action(self, "Copy", self.copy, icon="copy"), self.export_action])

    @property
    def table(self) -> Table:
        return self._model.table

    @property
    def wanted_width(self) -> int:
        header = self.horizontalHeader()
        return sum(self._column_width(column) for column in range(header.count()))

    def show_table(self, table: Table) -> None:
        """The view keeps its place, and columns that were there before do not narrow."""
        before, place = self.table.columns, self.verticalScrollBar().value()
        self._whole = table
        self._model.set_table(table.for_page())
        self.setAccessibleName(table.title)
        self.horizontalHeader().setStretchLastSection(not self.table.columns[-1].numeric)
        for column in range(len(self.table.columns)):
            kept = before == self.table.columns and column < len(before) - 1
            least = self.columnWidth(column) if kept else 0
            self.setColumnWidth(column, max(least, self._column_width(column)))
        self.verticalScrollBar().setValue(place)

    def mark(self, row: int | None) -> None:
        """Select a row, or none, without ``picked`` and without scrolling."""
        self._marking = True
        self.setAutoScroll(False)
        if row is None:
            self.selectionModel().clear()
        elif not self.selectionModel().isRowSelected(shown := self._model.order.index(row)):
            self.selectRow(shown)
        self.setAutoScroll(True)
        self._marking = False

    def copy(self) -> None:
        """The header and the selected rows, or all rows if none is selected."""
        header, *rows = self._whole.sheet_rows()
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        order = [self._model.order[row] for row in chosen] or self._model.order
        QGuiApplication.clipboard().setText(csv_text([header, *(rows[row] for row in order)], "\t"))

    def delete(self) -> None:
        """Nothing: the Edit menu would otherwise remove what this table has selected on the map."""

    cut = paste = delete

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        rows = self.selectionModel().selectedRows()
        if len(rows) == 1 and not self._marking:
            self.picked.emit(self._model.order[rows[0].row()])

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if slot := self._slot_at(event.position().toPoint()):
            self.slot_picked.emit(*slot)

    def viewportEvent(self, event: QEvent) -> bool:
        describe = self._describe_slot if event.type() == QEvent.Type.ToolTip else None
        if describe and isinstance(event, QHelpEvent) and (slot := self._slot_at(event.pos())):
            QToolTip.showText(event.globalPos(), tooltip(describe(*slot)), self)
            return True
        return super().viewportEvent(event)

    def _slot_at(self, point: QPoint) -> tuple[int, int] | None:
        index = self.indexAt(point)
        if not index.isValid() or not (column := self.table.columns[index.column()]).slots:
            return None
        area = strip_area(self.visualRect(index), column)
        share = (point.x() - area.left()) / max(1, area.width())
        inside = 0 <= share < 1
        return (self._model.order[index.row()], int(share * column.slots) + 1) if inside else None

    def _column_width(self, column: int) -> int:
        if self.table.columns[column].kind == "strip":
            return _NARROWEST_STRIP
        title = self.fontMetrics().horizontalAdvance(self.table.columns[column].title)
        widest = _WIDEST_ROUTE if self.table.columns[column].kind == "route" else _WIDEST_COLUMN
        return min(widest, max(title + 20, self.sizeHintForColumn(column) + 12))

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self.horizontalHeader().setSortIndicatorShown(column >= 0)
        self._model.sort(column, order)

    def _export(self) -> None:
        table = self._whole

        def write(path: Path) -> None:
            try:
                write_csv(path, table.sheet_rows())
            except LiptoError as error:
                show_error(self.window(), error, "Nothing was exported")

        ask_destination(self.window(), self._document, table.title.lower(), ".csv", write)
