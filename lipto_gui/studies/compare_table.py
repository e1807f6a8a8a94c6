"""The rows of a comparison."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from lipto_engine.exporters.cells import csv_text
from lipto_engine.model.wording import gap_text, number_text, proof_text, unit_text
from lipto_engine.optimise import METHODS
from lipto_engine.studies.compare import Row
from lipto_engine.studies.sheets import comparison_rows
from lipto_gui.look.widgets import tooltip

_TIPS = {
    2: "The most that could still be saved: (power − lower bound) / power",
    5: "What is proven, for that variant's rates and bypass",
}
_NUMBER_COLUMNS = range(1, 5)


class CompareTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__(0, 6)
        self._rows: Sequence[Row] = ()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setStyleSheet("QTableView::item { padding: 0 6px; }")
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(5, QHeaderView.ResizeMode.Stretch)
        header.setMaximumSectionSize(260)
        header.setHighlightSections(False)

    def show_rows(self, rows: Sequence[Row], power_unit: str) -> None:
        """The least power is in bold."""
        self._rows = rows
        power = f"Power ({unit_text(power_unit)})"
        for column, title in enumerate(("Variant", power, "Gap", "Lightpaths", "Time", "Result")):
            self.setHorizontalHeaderItem(column, _item(title, column, _TIPS.get(column, "")))
        self.setRowCount(len(rows))
        least = min((row.plan.power for row in rows if row.plan), default=0)
        for number, row in enumerate(rows):
            for column, text in enumerate(_texts(row)):
                tip = "" if column in _NUMBER_COLUMNS else text
                item = _item(text, column, tip if column else _explained(row))
                if column == 1 and row.plan and row.plan.power <= least * (1 + 1e-9):
                    font = item.font()
                    font.setBold(True)
                    item.setFont(font)
                self.setItem(number, column, item)

    def chosen(self) -> list[Row]:
        """The selected rows, from the top."""
        numbers = sorted(index.row() for index in self.selectionModel().selectedRows())
        return [self._rows[number] for number in numbers if number < len(self._rows)]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            rows = comparison_rows(self.chosen() or self._rows)
            QApplication.clipboard().setText(csv_text(rows, "\t"))
        else:
            super().keyPressEvent(event)


def _explained(row: Row) -> str:
    summaries = (
        summary for name, summary in METHODS.items() if row.plan and name == row.plan.method
    )
    return "\n".join([row.label, *summaries])


def _texts(row: Row) -> list[str]:
    if not (plan := row.plan):
        return [row.label, "", "", "", "", row.outcome.message]
    limits = ["with this rate"] * row.single_rate + ["without bypass"] * (not plan.bypass)
    proof = f"{proof_text(plan)} {' and '.join(limits)}".strip()
    gap = "0%" if plan.status == "optimal" else gap_text(plan.gap)
    return [
        row.label,
        number_text(plan.power),
        gap if plan.bound_is_proven else f"{gap} (stated)",
        f"{plan.lightpath_count:,}",
        f"{plan.seconds:,.2f} s",
        "; ".join(filter(None, (row.outcome.message, proof))),
    ]


def _item(text: str, column: int, tip: str) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    side = Qt.AlignmentFlag.AlignRight if column in _NUMBER_COLUMNS else Qt.AlignmentFlag.AlignLeft
    item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
    if tip:
        item.setToolTip(tooltip(tip))
    return item
