"""One sheet of a file: what it holds, how it is laid out, and its cells."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from lipto_engine.importers.options import TABLE_KINDS
from lipto_engine.importers.preview import SheetPreview
from lipto_engine.importers.tables.guessing import layout_under
from lipto_engine.importers.tables.headers import Role
from lipto_engine.importers.tables.layout import QUANTITIES, Layout
from lipto_engine.importers.units import UNITS, units_of
from lipto_gui.importing.cell_grid import CellGrid
from lipto_gui.look.widgets import plain_label

_TITLES = {"risks": "Shared risks"}
_HEADER_CHOICES = 40


class SheetPage(QWidget):
    """``reading`` is the layout as the user has it now; None if the sheet is skipped."""

    changed = Signal()

    def __init__(self, preview: SheetPreview, *, may_skip: bool) -> None:
        super().__init__()
        self._preview = preview
        self.reading: Layout | None = None
        self._choosing: tuple[int, Layout] | None = None  # a column, and the layout before
        self.kind, self.shape, self.header, self.unit = (QComboBox() for _ in range(4))
        for kind in TABLE_KINDS:
            self.kind.addItem(_TITLES.get(kind, kind.title()), kind)
        if may_skip:
            self.kind.addItem("Nothing to import", None)
        self.kind.setCurrentIndex(
            self.kind.findData(preview.kind) if preview.kind else len(TABLE_KINDS)
        )
        self.shape.addItems(["List", "Matrix"])
        self.header.addItem("None")
        self.header.addItems([f"Row {n}" for n in preview.sheet.numbers[:_HEADER_CHOICES]])
        self.unit.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.grid = CellGrid()

        controls = labelled_row(
            {
                "&Holds": self.kind,
                "&Shape": self.shape,
                "H&eadings": self.header,
                "&Unit": self.unit,
            }
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 8, 0, 0)
        column.addLayout(controls)
        column.addWidget(self.grid, 1)

        self.kind.activated.connect(self._take_kind)
        self.shape.activated.connect(self._take_shape)
        self.header.activated.connect(self._take_shape)
        self.unit.activated.connect(self._take_unit)
        self.grid.role_chosen.connect(self._take_role)
        self._take_kind()

    def show_cells(self, preview: SheetPreview) -> None:
        """The same sheet in another encoding."""
        self._preview = preview
        self.grid.show_sheet(preview.sheet, self.reading)

    def _take_kind(self) -> None:
        kind = self.kind.currentData()
        self.unit.clear()
        self.unit.addItem("As stated")
        if kind in QUANTITIES:
            self.unit.addItems([unit.name for unit in units_of(QUANTITIES[kind])])
        self.unit.setEnabled(kind in QUANTITIES)
        self.shape.setEnabled(kind in ("links", "demands"))
        self.header.setEnabled(kind is not None)
        self._show(self._preview.layouts[kind] if kind else None)

    def _take_shape(self) -> None:
        if self.reading:
            header = self.header.currentIndex() - 1 if self.header.currentIndex() else None
            matrix = bool(self.shape.currentIndex())
            layout = layout_under(self._preview.sheet, self.reading.kind, header, matrix=matrix)
            self._show(replace(layout, unit=self.reading.unit))

    def _take_unit(self) -> None:
        if self.reading:
            self.reading = replace(self.reading, unit=UNITS.get(self.unit.currentText()))
            self.changed.emit()

    def _take_role(self, column: int, role: Role | None) -> None:
        if self.reading:
            # Arrow keys pass through other roles, whose columns must get them back.
            if self._choosing is None or self._choosing[0] != column:
                self._choosing = column, self.reading
            self.reading = replace(
                self._choosing[1].with_role(column, role), unit=self.reading.unit
            )
            self.grid.show_roles(self.reading)
            self.changed.emit()

    def _show(self, layout: Layout | None) -> None:
        self.reading, self._choosing = layout, None
        self.shape.setCurrentIndex(bool(layout and layout.matrix))
        header = layout.header if layout else None
        self.header.setCurrentIndex(0 if header is None else header + 1)
        self.grid.show_sheet(self._preview.sheet, layout)
        self.changed.emit()


def labelled_row(fields: dict[str, QComboBox]) -> QHBoxLayout:
    row = QHBoxLayout()
    for text, field in fields.items():
        label = plain_label(text)
        label.setBuddy(field)
        row.addWidget(label)
        row.addWidget(field)
        row.addSpacing(10)
    row.addStretch()
    return row
