"""What an import brought and assumed, with answers to the questions that files leave open."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import InputError
from lipto_engine.importers.summary import Imported, change_text, contents_text
from lipto_engine.importers.units import UNITS
from lipto_engine.model import Project
from lipto_engine.network import traffic
from lipto_gui.document import Document
from lipto_gui.importing.note_list import NoteList
from lipto_gui.look.widgets import plain_label, show_error


class SummaryDialog(QDialog):
    """``base`` is the project that the import added to; None if it made a new one."""

    rejoin_requested = Signal(float)  # a map is to be read again with this joining distance, in km

    def __init__(
        self, parent: QWidget, document: Document, imported: Imported, base: Project | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import Summary")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document = document
        project = imported.project
        contents = change_text(base, project) if base else contents_text(project)
        self.notes = NoteList()
        self.notes.show_notes(imported.notes)
        self.unit = QComboBox()
        self.unit.setAccessibleName("Unit of the traffic")
        self.unit.addItems(["Gb/s", "Mb/s", "Tb/s", "kb/s"])
        self.mirror = QCheckBox("Add the &return traffic")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self._apply)

        answers = QHBoxLayout()
        all_new = not (base and base.demands)  # else the Traffic menu can treat a selection
        if all_new and imported.traffic_unit_assumed:
            answers.addWidget(plain_label("Traffic is in"))
            answers.addWidget(self.unit)
            answers.addSpacing(12)
        if all_new and imported.one_way_traffic:
            answers.addWidget(self.mirror)
        if imported.join_km is not None:
            self._offer_joining(imported.join_km, answers)
        answers.addStretch()
        answers.addWidget(buttons)

        column = QVBoxLayout(self)
        column.setContentsMargins(18, 16, 18, 14)
        column.addWidget(plain_label(", ".join(imported.sources), "title", wrap=True, scale=1.15))
        column.addWidget(plain_label(contents[:1].upper() + contents[1:] + ".", wrap=True))
        column.addSpacing(4)
        if imported.notes.warnings or imported.notes.remarks:
            column.addWidget(self.notes, 1)
        else:
            column.addWidget(plain_label("Nothing had to be assumed.", "good"))
        column.addSpacing(4)
        column.addLayout(answers)
        self.resize(self.sizeHint())
        buttons.setFocus()

    def _offer_joining(self, km: float, row: QHBoxLayout) -> None:
        self.join_km = QDoubleSpinBox(suffix=" km", decimals=3, maximum=1000, singleStep=km)
        self.join_km.setValue(km)
        self.rejoin_button = QPushButton("Join &Again", autoDefault=False)
        self.rejoin_button.clicked.connect(self._rejoin)
        label = plain_label("&Joining distance")
        label.setBuddy(self.join_km)
        for widget in (label, self.join_km, self.rejoin_button):
            row.addWidget(widget)

    def _rejoin(self) -> None:
        self.join_km.interpretText()
        self.reject()
        self.rejoin_requested.emit(self.join_km.value())

    def _apply(self) -> None:
        project = self._document.project
        try:
            if (size := UNITS[self.unit.currentText()].size) != 1:
                project = traffic.scale(project, size)
            if self.mirror.isChecked():
                project = traffic.mirror(project)
        except InputError as error:
            show_error(self, error, "The traffic was not changed.")
            return
        self._document.edit("Adjust imported traffic", project)
        self.accept()
