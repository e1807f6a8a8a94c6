"""Multiplying the traffic."""

from PySide6.QtWidgets import QCheckBox, QWidget

from lipto_engine.model import Project
from lipto_engine.model.limits import require_number
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network import traffic
from lipto_gui.document import Document
from lipto_gui.look.forms import EditDialog, NumberField


class ScaleDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, "Scale traffic", "Scale")
        selected = document.selection.demands
        self.factor = NumberField("Factor", 2)
        self.factor.selectAll()
        self.only_selected = QCheckBox(f"Only the {count_text(len(selected), 'selected demand')}")
        self.only_selected.setChecked(len(selected) > 1)  # one is often just where the cursor is
        self.only_selected.toggled.connect(self.review)
        self.add_number(self.factor, "1.3 adds 30%")
        self.form.addRow("", self.only_selected)
        self.form.setRowVisible(self.only_selected, bool(selected))
        self.review()

    def edited(self) -> Project:
        return traffic.scale(self.document.project, self.factor.value(), self._ids())

    def outcome(self) -> str:
        require_number("the factor", factor := self.factor.value())
        ids = self._ids()
        gbps = [d.gbps for d in self.document.project.demands if ids is None or d.id in ids]
        before, after = number_text(sum(gbps)), number_text(sum(gbps) * factor)
        return f"{count_text(len(gbps), 'demand')}: from {before} to {after} Gb/s in all."

    def _ids(self) -> frozenset[int] | None:
        return self.document.selection.demands if self.only_selected.isChecked() else None
