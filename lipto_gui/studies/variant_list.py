"""Choosing the variants of a study, a row for each."""

from collections.abc import Sequence
from itertools import product

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.model import Project
from lipto_engine.optimise import DECLARED
from lipto_engine.studies.variants import Variant, able_variants
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import plain_label, tooltip


class VariantList(QWidget):
    """Until the user changes it, it lists those of ``suggested`` that honour the rules."""

    changed = Signal()

    def __init__(self, project: Project, suggested: Sequence[Variant]) -> None:
        super().__init__()
        self.rows: list[VariantRow] = []
        self._project = project
        self._suggested = tuple(suggested)
        self._offered: tuple[Variant, ...] = ()
        self._rates: list[str] = []
        self.add_button = QToolButton()
        self.add_button.setText("Add")
        self.add_button.setIcon(icon("plus"))
        self.add_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.add_button.setToolTip(tooltip("Add a variant"))
        self.add_button.clicked.connect(self._add_another)
        heading = QHBoxLayout()
        heading.addWidget(plain_label("Variants", "heading"), 1)
        heading.addWidget(self.add_button)

        holder = QWidget()
        self._list = QVBoxLayout(holder)
        self._list.setContentsMargins(0, 0, 0, 0)
        self._list.setSpacing(4)
        self.explanation = plain_label(role="muted", wrap=True, scale=0.92)
        self.explanation.setContentsMargins(0, 6, 0, 0)
        self.changed.connect(self._explain)
        self.refusals = plain_label(role="notice", wrap=True, scale=0.92)
        self._list.addWidget(self.refusals)
        self._list.addWidget(self.explanation)
        self._list.addStretch()
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setWidget(holder)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(heading)
        layout.addWidget(self._scroll)
        self.set_project(project)

    def variants(self, time_limit: float) -> tuple[Variant, ...]:
        return tuple(dict.fromkeys(row.variant().limited(time_limit) for row in self.rows))

    def set_variants(self, variants: Sequence[Variant]) -> None:
        old = list(self.rows)
        for variant in variants:
            self._add(variant)
        for row in old:
            self._remove(row)

    def set_project(self, project: Project) -> None:
        if (rates := [rate.name for rate in project.rates]) != self._rates:
            self._rates = rates
            for row in self.rows:
                row.offer_rates(rates, row.variant().only)
        self._project = project
        if tuple(row.variant() for row in self.rows) == self._offered:
            offered = able_variants(self._suggested, project)
            if offered != self._offered:
                self._offered = offered
                self.set_variants(offered)
        self._explain()

    def _add(self, variant: Variant) -> None:
        row = VariantRow(variant, self._rates)
        row.changed.connect(self.changed)
        row.remove_button.clicked.connect(lambda: self._remove(row))
        self._list.insertWidget(len(self.rows), row)
        self.rows.append(row)
        self._rows_changed()

    def _add_another(self) -> None:
        """Offer the most telling variant that is not yet listed."""
        listed = {row.variant() for row in self.rows}
        rates = [None, *self._rates] if len(self._rates) > 1 else [None]
        choices = (Variant(m, b, r) for m, b, r in product(DECLARED, (True, False), rates))
        fresh = (each for each in choices if each not in listed and not each.refusal(self._project))
        self._add(next(fresh, Variant("auto")))
        row = self.rows[-1]
        QTimer.singleShot(0, row, lambda: self._scroll.ensureWidgetVisible(row))

    def _remove(self, row: "VariantRow") -> None:
        self.rows.remove(row)
        row.hide()
        row.deleteLater()
        self._rows_changed()

    def _rows_changed(self) -> None:
        for row in self.rows:
            row.remove_button.setEnabled(len(self.rows) > 1)
        self.changed.emit()

    def _explain(self) -> None:
        variants = [row.variant() for row in self.rows]
        refusals = {each: each.refusal(self._project) for each in variants}
        notes = dict.fromkeys(str(error) for error in refusals.values() if error)
        self.refusals.setText("\n\n".join(notes))
        self.refusals.setVisible(bool(notes))
        able = {each.method for each in variants if not refusals[each]}
        lines = (f"{name}: {method.summary}" for name, method in DECLARED.items() if name in able)
        self.explanation.setText("\n\n".join(lines))


class VariantRow(QWidget):
    changed = Signal()

    def __init__(self, variant: Variant, rates: Sequence[str]) -> None:
        super().__init__()
        self.method = QComboBox()
        self.method.setAccessibleName("Method")
        for index, (name, method) in enumerate(DECLARED.items()):
            self.method.addItem(name)
            self.method.setItemData(index, tooltip(method.summary), Qt.ItemDataRole.ToolTipRole)
        self.method.setCurrentText(variant.method)
        self.rate = QComboBox(minimumContentsLength=6)
        self.rate.setAccessibleName("Line rates")
        self.rate.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.offer_rates(rates, variant.only)
        self.bypass = QCheckBox("Bypass")
        self.bypass.setChecked(variant.bypass)
        self.bypass.setToolTip(tooltip("Let a lightpath pass a node without its router"))
        self.remove_button = QToolButton(self)
        self.remove_button.setText("Remove")
        self.remove_button.setIcon(icon("x", "muted"))
        self.remove_button.setToolTip(tooltip("Remove this variant"))
        for signal in (self.method.activated, self.rate.activated, self.bypass.toggled):
            signal.connect(self.changed)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.method, self.rate, self.bypass, self.remove_button):
            layout.addWidget(widget, stretch=widget is self.rate)

    def variant(self) -> Variant:
        return Variant(self.method.currentText(), self.bypass.isChecked(), self.rate.currentData())

    def offer_rates(self, rates: Sequence[str], chosen: str | None) -> None:
        self.rate.clear()
        self.rate.addItem("all rates")
        for name in rates:
            self.rate.addItem(f"{name} only", name)
        self.rate.setCurrentIndex(rates.index(chosen) + 1 if chosen in rates else 0)
