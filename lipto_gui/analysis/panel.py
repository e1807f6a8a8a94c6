"""The analyses, with a list to switch between them."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QHBoxLayout,
    QMenu,
    QSizePolicy,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.model import Failure
from lipto_gui.analysis.assigner import Assigner
from lipto_gui.analysis.bill_page import BillPage
from lipto_gui.analysis.failures_page import FailuresPage
from lipto_gui.analysis.signal_page import SignalPage
from lipto_gui.analysis.table_view import TableView
from lipto_gui.analysis.wavelength_page import WavelengthPage
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.look.icons import icon

if TYPE_CHECKING:
    from lipto_gui.map import MapPanel


class AnalysisPanel(QWidget):
    def __init__(self, document: Document, map_panel: "MapPanel") -> None:
        super().__init__()
        assigner = Assigner(self, document)
        self.bill = BillPage(document, assigner)
        self.wavelengths = WavelengthPage(document, assigner)
        self.failures = FailuresPage(document, map_panel)
        self.signal = SignalPage(document)
        pages = (
            ("Bill of materials", "clipboard-list", self.bill),
            ("Wavelengths", "rainbow", self.wavelengths),
            ("Failures", "unplug", self.failures),
            ("Signal quality", "spline", self.signal),
        )
        self.buttons: dict[str, QToolButton] = {}
        stack, group, side = QStackedWidget(), QButtonGroup(self), QVBoxLayout()
        side.setContentsMargins(6, 6, 6, 6)
        side.setSpacing(2)
        for title, name, page in pages:
            button = self.buttons[title] = _side_button(title, name)
            button.setCheckable(True)
            group.addButton(button, stack.addWidget(page))
            side.addWidget(button)
        side.addStretch()
        self.export_menu = QMenu(self)
        self.export_menu.aboutToShow.connect(self._list_tables)
        export = _side_button("Export CSV", "upload")
        export.setMenu(self.export_menu)
        export.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        side.addWidget(export)
        group.button(0).setChecked(True)
        group.idClicked.connect(stack.setCurrentIndex)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addLayout(side)
        row.addWidget(stack, 1)

    def show_failure(self, failure: Failure) -> None:
        """Turn to the failures, and pick one as soon as it is known."""
        self.buttons["Failures"].click()
        self.failures.pick(failure)

    def shut_down(self) -> None:
        self.hide()  # a hidden page starts nothing new
        for job in self.findChildren(Job):
            job.cancel()

    def _list_tables(self) -> None:
        self.export_menu.clear()
        for view in self.findChildren(TableView):
            if view.isVisible():
                self.export_menu.addAction(f"{view.table.title}…", view.export_action.trigger)
        if self.export_menu.isEmpty():
            self.export_menu.addAction("No table is shown").setEnabled(False)


def _side_button(title: str, icon_name: str) -> QToolButton:
    button = QToolButton()
    button.setText(f" {title}")
    button.setIcon(icon(icon_name))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
    return button
