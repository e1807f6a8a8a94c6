"""Number fields that take decimal commas and units, and a dialog that makes one edit."""

import re

from PySide6.QtCore import QLocale, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import InputError
from lipto_engine.importers.numbers import DecimalMark, parse_number
from lipto_engine.importers.units import UNITS
from lipto_engine.model import Project
from lipto_gui.document import Document
from lipto_gui.look.fitting import FittingArea
from lipto_gui.look.widgets import plain_label, set_role

_TWO_READINGS = re.compile(r"^(\s*[+-]?[1-9]\d{0,2}),(?=\d{3}(?![\d.,]))")  # such as 1,250


def settled(text: str, decimal: DecimalMark | None = None) -> str:
    """``text`` with one reading only. By default, the comma of 1,250 follows the user's locale."""
    marks_decimals = (decimal or QLocale().decimalPoint()) == ","
    return _TWO_READINGS.sub(r"\1." if marks_decimals else r"\1", text)


def read_number(text: str, unit: str = "", decimal: DecimalMark | None = None) -> float:
    """A typed number in ``unit``; the text may name another of its kind."""
    return read_plain_number(text if decimal else settled(text), unit, decimal)


def read_plain_number(text: str, unit: str, decimal: DecimalMark | None) -> float:
    """Without ``decimal``, 1,250 is refused. Whole numbers save without ".0"."""
    number = parse_number(text, UNITS[unit].quantity if unit in UNITS else None, decimal)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def editable_text(value: str | float | None) -> str:
    """A value in full, as ``read_number`` takes it back."""
    if value is None or isinstance(value, str):
        return value or ""
    return str(value).removesuffix(".0")


class NumberField(QLineEdit):
    """``row`` holds the field and the words ``after`` it. ``blank`` shows while it is empty."""

    def __init__(self, label: str, value: float | None, unit: str = "", blank: str = "") -> None:
        super().__init__(editable_text(value), placeholderText=blank)
        self.label = label
        self.unit = unit
        self.after = plain_label(unit, "muted")
        self.setAccessibleName(label)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 13)
        self.row = QHBoxLayout()
        self.row.setSpacing(7)
        self.row.addWidget(self)
        self.row.addWidget(self.after, 1)
        self.editingFinished.connect(self._show_reading)

    def _show_reading(self) -> None:
        if (text := settled(self.text())) != self.text():
            self.setText(text)

    def set_value(self, value: float | None) -> None:
        self.setText(editable_text(value))

    def value(self) -> float:
        if (number := self.optional()) is None:
            raise InputError(f"{self.label} is empty", "Give a number")
        return number

    def optional(self) -> float | None:
        try:
            return read_number(self.text(), self.unit) if self.text().strip() else None
        except InputError as error:
            raise error.located(item=self.label) from None


class EditDialog(QDialog):
    """A form that says, as it is filled in, what accepting it will do or why it cannot."""

    def __init__(
        self, parent: QWidget, document: Document, title: str, verb: str, undo_label: str = ""
    ) -> None:
        super().__init__(parent)
        self.document = document
        self._undo_label = undo_label or title
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._page = QWidget()
        self.form = QFormLayout(self._page)
        self.form.setContentsMargins(0, 0, 2, 0)
        self.form.setHorizontalSpacing(14)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.status = plain_label(wrap=True)
        metrics = self.fontMetrics()
        self.status.setMinimumSize(metrics.horizontalAdvance("0") * 62, metrics.height() * 2 + 4)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 16, 16, 14)
        layout.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        around = self.status.minimumHeight() + self.buttons.sizeHint().height() + 50
        area = FittingArea(self._page, QSize(32, around))
        area.setMinimumWidth(self.status.minimumWidth())
        layout.addWidget(area)
        layout.addWidget(self.status)
        layout.addWidget(self.buttons)
        self.accept_button.setDefault(True)  # only now that it is in the dialog does this hold

    def showEvent(self, event: QShowEvent) -> None:
        """Typing goes to the first field. Qt would start at the buttons, which were made first."""
        super().showEvent(event)
        if not event.spontaneous():
            # Or Tab from the last field would reach Cancel, and Enter would drop what was typed.
            cancel = self.buttons.button(QDialogButtonBox.StandardButton.Cancel)
            self.setTabOrder(self.accept_button, cancel)
            for field in self._page.findChildren(QWidget):
                if isinstance(field, QLineEdit | QComboBox) and field.isVisibleTo(self):
                    field.setFocus(Qt.FocusReason.TabFocusReason)
                    break

    def edited(self) -> Project:
        """The project once the dialog is accepted. Raises ``InputError``."""
        raise NotImplementedError

    def outcome(self) -> str:
        """What accepting will do, found quickly. Raises ``InputError``."""
        raise NotImplementedError

    def add_heading(self, text: str) -> None:
        heading = plain_label(text, "heading")
        heading.setContentsMargins(0, 8, 0, 0)
        self.form.addRow(heading)

    def add_number(self, field: NumberField, after: str = "") -> None:
        if after:
            field.after.setText(after)
        field.textChanged.connect(self.review)
        self.form.addRow(field.label, field.row)

    def review(self) -> None:
        try:
            self._report(self.outcome(), acceptable=True)
        except InputError as error:
            self._report(str(error), acceptable=False)

    def accept(self) -> None:
        try:
            project = self.edited()
        except InputError as error:
            self._report(str(error), acceptable=False)
        else:
            self.document.edit(self._undo_label, project)
            super().accept()

    def _report(self, text: str, *, acceptable: bool) -> None:
        self.status.setText(text)
        set_role(self.status, "" if acceptable else "error")
        self.accept_button.setEnabled(acceptable)
