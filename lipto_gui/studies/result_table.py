"""A study's results, a row for each solve."""

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from lipto_engine.exporters.cells import Cell, csv_text
from lipto_gui.look.widgets import tooltip


class ResultTable(QTableWidget):
    """``figures`` gives what Ctrl+C copies. The last column takes the room that is left."""

    def __init__(
        self,
        columns: int,
        number_columns: Collection[int],
        figures: Callable[[], Sequence[Sequence[Cell]]],
    ) -> None:
        super().__init__(0, columns)
        self._number_columns = number_columns
        self._figures = figures
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setStyleSheet("QTableView::item { padding: 0 6px; }")
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(columns - 1, QHeaderView.ResizeMode.Stretch)
        header.setMaximumSectionSize(260)
        header.setHighlightSections(False)

    def chosen_numbers(self) -> list[int]:
        """The selected rows, from the top."""
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def cell(self, text: str, column: int, tip: str, *, bold: bool = False) -> QTableWidgetItem:
        item, flags = QTableWidgetItem(text), Qt.AlignmentFlag
        side = flags.AlignRight if column in self._number_columns else flags.AlignLeft
        item.setTextAlignment(side | flags.AlignVCenter)
        if tip:
            item.setToolTip(tooltip(tip))
        if bold:
            font = item.font()
            font.setBold(True)
            item.setFont(font)
        return item

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            QApplication.clipboard().setText(csv_text(self._figures(), "\t"))
        else:
            super().keyPressEvent(event)
