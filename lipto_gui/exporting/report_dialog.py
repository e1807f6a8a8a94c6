"""Choosing the sections of a report."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLayout,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.analysis.signal.simulator import missing_gnpy
from lipto_engine.analysis.wavelengths import grid_size
from lipto_engine.exporters import ExportOptions
from lipto_engine.exporters.report.sections import SECTIONS, SectionKind, chosen_sections
from lipto_gui.document import Document
from lipto_gui.look.fitting import FittingArea
from lipto_gui.look.widgets import plain_label


class ReportDialog(QDialog):
    """It starts from the choice last made. A section with nothing to say cannot be ticked."""

    save_requested = Signal(object)  # the ExportOptions

    def __init__(self, parent: QWidget, document: Document, name: str, last: ExportOptions) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Export a Report as {name}")
        self._document = document
        self.boxes: dict[str, QCheckBox] = {}
        self.full_tables = QCheckBox("&Every row")
        choices = QWidget()
        grid = QGridLayout(choices)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(18)

        def add(widget: QWidget, summary: str = "", above: int = 0) -> None:
            grid.setRowMinimumHeight(grid.rowCount(), above)
            row = grid.rowCount()
            grid.addWidget(widget, row, 0, 1, 1 if summary else 2)
            if summary:
                grid.addWidget(plain_label(summary, "muted"), row, 1)

        add(
            plain_label("The first page gives the map, the power, the rules and the worst failure.")
        )
        for long, heading in (
            (False, "Then, in brief"),
            (True, "Long lists, also in the workbook"),
        ):
            add(plain_label(heading, "heading"), above=6)
            for kind in (kind for kind in SECTIONS.values() if kind.long == long):
                box = self.boxes[kind.key] = QCheckBox(kind.title)
                obstacle = self._obstacle(kind)
                box.setEnabled(not obstacle)
                add(box, obstacle or kind.summary)
        add(self.full_tables, "of the brief tables, not just the leading ones", 4)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Cancel | standard.RestoreDefaults)
        self.save_button = buttons.addButton("&Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.save_button.setDefault(True)
        self.defaults_button = buttons.button(standard.RestoreDefaults)
        column = QVBoxLayout(self)
        column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        column.setContentsMargins(18, 16, 18, 14)
        column.setSpacing(14)
        column.addWidget(FittingArea(choices, QSize(36, 44 + buttons.sizeHint().height())))
        column.addWidget(buttons)
        buttons.rejected.connect(self.reject)
        buttons.accepted.connect(self._save)
        self.defaults_button.clicked.connect(lambda: self._show(ExportOptions()))
        self.finished.connect(self.deleteLater)
        self._show(last)
        self.save_button.setFocus()

    @property
    def options(self) -> ExportOptions:
        ticked = tuple(key for key, box in self.boxes.items() if box.isChecked())
        sections = None if set(ticked) == self._possible(None) else ticked
        return ExportOptions(sections=sections, full_tables=self.full_tables.isChecked())

    def _obstacle(self, kind: SectionKind) -> str:
        project, plan = self._document.project, self._document.plan
        if plan is None:
            return "needs a plan" * kind.needs_plan
        return {
            "change": "needs installed lightpaths" * (not project.installed),
            "wavelengths": "needs a grid, from the Analysis tab" * (not grid_size(project)),
            "signal": "needs GNPy; see the Analysis tab" * bool(missing_gnpy()),
            "recovery": "needs a plan protected by rerouting" * (not plan.recovery),
        }.get(kind.key, "")

    def _possible(self, sections: tuple[str, ...] | None) -> set[str]:
        chosen = chosen_sections(sections, planned=self._document.plan is not None)
        return {kind.key for kind in chosen if self.boxes[kind.key].isEnabled()}

    def _show(self, options: ExportOptions) -> None:
        ticked = self._possible(options.sections)
        for key, box in self.boxes.items():
            box.setChecked(key in ticked)
        self.full_tables.setChecked(options.full_tables)

    def _save(self) -> None:
        self.accept()
        self.save_requested.emit(self.options)
