"""The table of periods, with its filter and its buttons."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from lipto_gui.day.period_model import PeriodModel
from lipto_gui.document import Document
from lipto_gui.look.widgets import make_action
from lipto_gui.tables.grid.reading import searchable
from lipto_gui.tables.grid.refusals import RefusalBar
from lipto_gui.tables.grid.view import GridView


class PeriodPage(QWidget):
    """The panel puts ``filter``, ``add_action`` and ``remove_action`` in its own toolbar."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._grid = PeriodModel(document, self)
        self.view = view = GridView(self._grid)
        view.setAccessibleName("Table of periods")
        header, digit = view.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        header.setDefaultSectionSize(digit * 22)
        self._grid.columnsInserted.connect(lambda: header.resizeSection(1, digit * 9))
        self.filter = QLineEdit(placeholderText="Filter demands", clearButtonEnabled=True)
        self.filter.setFixedWidth(digit * 20)
        self.filter.textChanged.connect(self._catch_up)
        self.add_action = make_action(
            self, "Add", self._add, icon="plus", tip="Add a period, as a copy of the last"
        )
        self.remove_action = make_action(
            self, "Delete", view.remove_rows, icon="trash-2", tip="Delete the selected periods"
        )
        self.notice = RefusalBar()
        self.notice.answered.connect(view.setFocus)
        view.entry.refusals.changed.connect(lambda: self.notice.show_latest(view.entry.refusals))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(view, 1)
        column.addWidget(self.notice)
        document.project_changed.connect(self._catch_up)
        document.selection_changed.connect(self._follow_selection)
        document.replaced.connect(view.entry.refusals.clear)
        document.replaced.connect(self.filter.clear)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self.isVisible():
            self._grid.words = searchable(self.filter.text()).split()
            self.view.refresh()

    def _follow_selection(self) -> None:
        if self.isVisible():
            self.view.follow_selection()

    def _add(self) -> None:
        self.view.entry.attempt(self._grid.add_period)
        self.view.setCurrentIndex(self._grid.index(self._grid.rowCount() - 1, 0))
        self.view.setFocus()
