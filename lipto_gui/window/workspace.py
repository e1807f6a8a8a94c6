"""The panels in their places: the map central, the tables below it, the results on the right."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSplitter, QTabWidget, QVBoxLayout, QWidget

from lipto_engine.model import Failure
from lipto_gui.analysis import AnalysisPanel
from lipto_gui.analysis.work_order_page import WorkOrderPage
from lipto_gui.document import Document
from lipto_gui.inspector import Inspector
from lipto_gui.map import MapPanel
from lipto_gui.results import Headline, ResultDetails
from lipto_gui.results.shortage import ShortageNotice
from lipto_gui.solving import Comparisons, Solver
from lipto_gui.tables import TablesPanel
from lipto_gui.window.preferences import Preferences

_SIDE_WIDTH = 320
_TABLES_HEIGHT = 210
_CHART_LINES = 18  # of text, which the tabs below the map need for a chart


class Workspace(QSplitter):
    def __init__(
        self, parent: QWidget, document: Document, solver: Solver, comparisons: Comparisons
    ) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._document = document
        self._solver = solver
        # Built from the outside in, since Qt styles a widget afresh for each new ancestor.
        self._left = QSplitter(Qt.Orientation.Vertical, self)
        self.map = MapPanel(document, self._left)
        self.tables = TablesPanel(document, self._left)
        self.tables.setMinimumHeight(100)  # so that the window fits a small screen at 200% scale
        self.analysis = AnalysisPanel(document, self.map)
        self.tables.addTab(self.analysis, "Analysis")
        self.work_order = WorkOrderPage(document)
        self.tables.addTab(self.work_order, "Work order")
        self.side = QFrame(self)
        self.side.setObjectName("side")
        self.side.setMinimumWidth(self.fontMetrics().averageCharWidth() * 42)
        self.headline = Headline(document, solver)
        self.shortage = ShortageNotice(document, solver)
        self.side_tabs = QTabWidget(self.side)
        self.results = ResultDetails(document, solver, comparisons)
        self.inspector = Inspector(document)
        self.side_tabs.addTab(self.results, "Results")
        self.side_tabs.addTab(self.inspector, "Selection")
        column = QVBoxLayout(self.side)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.headline)
        column.addWidget(self.shortage)
        column.addWidget(self.side_tabs, 1)
        for splitter in (self._left, self):
            splitter.setStretchFactor(0, 1)
            splitter.setChildrenCollapsible(False)
            splitter.setHandleWidth(1)
        self.reset_layout()
        document.selection_changed.connect(self._follow_selection)
        solver.state_changed.connect(self._follow_solver)
        self.results.service.pair_requested.connect(self.map.show_pair)
        self.results.service.flow_requested.connect(self.map.show_flow)

    def show_failure(self, failure: Failure) -> None:
        self.tables.setCurrentWidget(self.analysis)
        self.analysis.show_failure(failure)
        self.analysis.failures.ranking.setFocus()  # so that the arrow keys step through them

    def make_room_for_a_chart(self) -> None:
        whole = sum(self._left.sizes())
        wanted = min(_CHART_LINES * self.fontMetrics().height(), whole // 2)
        if self._left.sizes()[1] < wanted:
            self._left.setSizes([whole - wanted, wanted])

    def reset_layout(self) -> None:
        self.setSizes([1, _SIDE_WIDTH])
        self._left.setSizes([1, _TABLES_HEIGHT])

    def restore_layout(self, preferences: Preferences) -> None:
        self.restoreState(preferences.layout("across"))
        self._left.restoreState(preferences.layout("down"))

    def keep_layout(self, preferences: Preferences) -> None:
        if not self.side.isHidden() and not self.tables.isHidden():
            preferences.keep_layout(across=self.saveState(), down=self._left.saveState())

    def _follow_selection(self) -> None:
        """While a first network is being drawn, the steps to take are the better guide."""
        chosen = replace(self._document.selection, installed=frozenset())
        inspect = chosen and self._document.project.demands
        self.side_tabs.setCurrentWidget(self.inspector if inspect else self.results)

    def _follow_solver(self) -> None:
        if self._solver.running:
            self.side_tabs.setCurrentWidget(self.results)
