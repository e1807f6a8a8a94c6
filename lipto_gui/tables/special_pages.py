"""The tabs that are more than a list: demands have a matrix too, and lightpaths follow the plan."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction

from lipto_gui.document import Document
from lipto_gui.look.widgets import make_action
from lipto_gui.tables.grid.matrix_model import MatrixModel
from lipto_gui.tables.page import TablePage
from lipto_gui.tables.sheets.demands import DemandSheet
from lipto_gui.tables.sheets.lightpaths import LightpathSheet


class DemandsPage(TablePage):
    def __init__(self, document: Document, tools: Sequence[QAction]) -> None:
        super().__init__(document, DemandSheet(), tools)
        self.matrix_action = make_action(
            self,
            "Matrix",
            self._switch,
            icon="table-2",
            tip="Show the demands as a matrix, shaded by traffic",
            checkable=True,
        )
        self.toolbar.insertAction(tools[0], self.matrix_action)
        self._matrix_view = self._add_view(MatrixModel(document, self))
        self._matrix_view.empty_text = "The matrix has a row and a column for each node. Add some."
        self._matrix_view.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self._matrix_view.grid.headerDataChanged.connect(self._size_matrix)

    def show_column(self, key: str, shown: bool = True) -> None:
        self._show_list()
        super().show_column(key, shown)

    def _show_list(self) -> None:
        if self.matrix_action.isChecked():
            self.matrix_action.trigger()

    def _size_matrix(self) -> None:
        """Columns as wide as the longest name, within reason."""
        width = self.fontMetrics().horizontalAdvance
        longest = max((node.name for node in self._document.project.nodes), key=len)
        fitting = min(max(width(longest) + 22, width("0") * 9), width("0") * 14)
        self._matrix_view.horizontalHeader().setDefaultSectionSize(fitting)
        self._matrix_view.verticalHeader().setMaximumWidth(width("0") * 24)

    def _switch(self) -> None:
        view = self._matrix_view if self.matrix_action.isChecked() else self.list_view
        self._views.setCurrentWidget(view)
        self._apply_filter()
        view.setFocus()

    def _add(self) -> None:
        self._show_list()
        super()._add()


class LightpathsPage(TablePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document, LightpathSheet())
        document.plan_changed.connect(self._catch_up)

    def _refresh(self, *, rearrange: bool = False) -> None:
        document = self._document
        if document.plan:
            self.view.empty_text = "There is no traffic, so the plan has no lightpaths."
        elif document.plan_outdated:
            self.view.empty_text = "The plan is out of date. Solve again (F5)."
        else:
            self.view.empty_text = "Solve (F5) to see the lightpaths."
        super()._refresh(rearrange=rearrange)
