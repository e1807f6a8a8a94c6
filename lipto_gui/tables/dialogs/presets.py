"""Choosing a set of line rates, and keeping one's own."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialogButtonBox,
    QHeaderView,
    QInputDialog,
    QMessageBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from lipto_engine.errors import LiptoError
from lipto_engine.model import Equipment, Project
from lipto_engine.model.wording import count_text, power_text, unit_text
from lipto_engine.network import presets
from lipto_engine.network.presets import RatePreset
from lipto_gui.document import Document
from lipto_gui.look.fitting import screen_room
from lipto_gui.look.forms import EditDialog
from lipto_gui.look.widgets import message_box, plain_label, show_error, tooltip
from lipto_gui.tables.grid.model import LEFT, RIGHT
from lipto_gui.tables.sheets.rates import RateSheet
from lipto_gui.tables.sheets.sheet import Field

_Button = QMessageBox.StandardButton


class PresetDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, "Rate presets", "Use These Rates", "Use rate preset")
        self._presets: list[RatePreset] = []
        self.choice = QComboBox()
        self.rates = QTableWidget()
        self.rates.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.rates.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.rates.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.rates.verticalHeader().hide()
        line = self.fontMetrics().height()
        self.rates.verticalHeader().setDefaultSectionSize(line + 7)
        self.rates.setFixedSize(min(line * 46, screen_room(self).width() - 50), (line + 8) * 6)
        self.source = plain_label(role="muted", wrap=True)
        self.source.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.source.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.source.setMinimumHeight(line * 5)
        self.trouble = plain_label(role="notice", wrap=True)
        for widget in (self.choice, self.rates, self.source, self.trouble):
            self.form.addRow(widget)
        aside = QDialogButtonBox.ButtonRole.ResetRole
        self.keep_button = self.buttons.addButton("Save Mine as Preset…", aside)
        self.keep_button.setToolTip(tooltip("Store the project's present rates for later use"))
        self.keep_button.setEnabled(bool(document.project.rates))
        self.keep_button.clicked.connect(self._ask_name)
        self.forget_button = self.buttons.addButton("Delete", aside)
        self.forget_button.setToolTip(tooltip("Remove this preset of your own"))
        self.forget_button.clicked.connect(self._ask_to_forget)
        self.choice.currentIndexChanged.connect(self._show_preset)
        self._list_presets()

    def edited(self) -> Project:
        return self._preset.applied_to(self.document.project)

    def outcome(self) -> str:
        project, unit = self.document.project, self._preset.power_unit
        text = f"These take the place of the project's {count_text(len(project.rates), 'rate')}."
        if unit != project.power_unit:
            text += f" Its power unit becomes {'watts' if unit == 'W' else 'relative'}."
        applied = self.edited()
        before, after = project.equipment or Equipment(), applied.equipment or Equipment()
        for part, old, new in (
            ("switch", before.switch_power, after.switch_power),
            ("amplifier", before.amplifier_power, after.amplifier_power),
        ):
            if old != new:
                text += f" Its {part} power becomes {power_text(new, unit)}."
        counts = project.installed, applied.installed
        had, kept = (sum(path.count for path in paths) for paths in counts)
        if kept < had:
            text += f" It loses {count_text(had - kept, 'installed lightpath')} at other rates."
        return text

    @property
    def _preset(self) -> RatePreset:
        return self._presets[self.choice.currentIndex()]

    def _list_presets(self) -> None:
        """List them afresh, and show the last one that has the project's rates."""
        self._presets = list(presets.RATE_PRESETS)
        self.trouble.clear()
        try:
            self._presets += presets.own_presets()
        except LiptoError as error:
            self.trouble.setText(f"Your own presets were not read. {error}")
        self.form.setRowVisible(self.trouble, bool(self.trouble.text()))
        self.choice.clear()
        self.choice.addItems([preset.name for preset in self._presets])
        rates = self.document.project.rates
        in_use = (place for place, preset in enumerate(self._presets) if preset.rates == rates)
        self.choice.setCurrentIndex(max(in_use, default=0))

    def _show_preset(self) -> None:
        preset = self._preset
        columns = _columns(preset)
        self.rates.setRowCount(len(preset.rates))
        self.rates.setColumnCount(len(columns))
        for number, column in enumerate(columns):
            title, *cells = map(
                QTableWidgetItem,
                [
                    f"{column.label}\n{column.unit}",
                    *(column.shown(column.value(rate)) for rate in preset.rates),
                ],
            )
            for item in (title, *cells):
                item.setTextAlignment(RIGHT if number else LEFT)
            self.rates.setHorizontalHeaderItem(number, title)
            mode = QHeaderView.ResizeMode
            long = column.key == "regenerator_power"
            self.rates.horizontalHeader().setSectionResizeMode(
                number, mode.ResizeToContents if long else mode.Stretch
            )
            for row, item in enumerate(cells):
                self.rates.setItem(row, number, item)
        self.source.setText(preset.source)
        self.forget_button.setEnabled(self.choice.currentIndex() >= len(presets.RATE_PRESETS))
        self.review()

    def _ask_name(self) -> None:
        prompt = QInputDialog(self)
        prompt.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        prompt.setWindowTitle("Save as preset")
        prompt.setLabelText("A name for the project's present rates:")
        prompt.setTextValue(self.document.project.name)
        prompt.textValueSelected.connect(self._keep)
        prompt.open()

    def _keep(self, name: str) -> None:
        project, name = self.document.project, name.strip()

        def keep() -> None:
            source = f"Your own, kept from the project “{project.name}”."
            presets.keep_preset(RatePreset(name, project.power_unit, project.rates, source))

        if any(own.name == name for own in self._presets[len(presets.RATE_PRESETS) :]):
            self._confirm(f"Replace your preset “{name}”?", keep)
        else:
            self._change(keep)

    def _ask_to_forget(self) -> None:
        name = self._preset.name
        self._confirm(f"Delete your preset “{name}”?", lambda: presets.forget_preset(name))

    def _confirm(self, question: str, change: Callable[[], None]) -> None:
        box = message_box(self, question, "This cannot be undone.", QMessageBox.Icon.Question)
        box.setStandardButtons(_Button.Yes | _Button.Cancel)
        box.button(_Button.Yes).clicked.connect(lambda: self._change(change))
        box.open()

    def _change(self, change: Callable[[], None]) -> None:
        try:
            change()
        except LiptoError as error:
            show_error(self, error, "Your presets were not changed")
        else:
            self._list_presets()


def _columns(preset: RatePreset) -> list[Field]:
    """The first four always, and the others where a rate has a value."""
    columns = {c.key: c for c in RateSheet().columns(Project(power_unit=preset.power_unit))}
    for column in (
        Field("regenerator_power", "Regenerator", unit=unit_text(preset.power_unit)),
        Field("required_osnr_db", "OSNR", unit="dB"),
        Field("spacing_ghz", "Spacing", unit="GHz"),
    ):
        columns[column.key] = column  # shorter titles than the table's, which would not fit
    first, others = list(columns.values())[:4], list(columns.values())[4:]
    return first + [column for column in others if any(map(column.value, preset.rates))]
