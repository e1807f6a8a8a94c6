"""Giving links a count of fibres."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from lipto_engine.model import Project
from lipto_engine.model.limits import require_whole
from lipto_engine.model.wording import count_text
from lipto_engine.network.fibre_counts import USUAL_SLOTS, set_fibres, slots_per_fibre
from lipto_gui.document import Document
from lipto_gui.look.forms import EditDialog, NumberField


class FibresDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, "Set fibres", "Set")
        project, selected = document.project, document.selection.links
        counts = {link.fibres for link in project.links if link.id in selected or not selected}
        shared = counts.pop() if len(counts) == 1 else None
        self.fibres = NumberField("Fibres", 1 if shared is None else shared, blank="no limit")
        self.fibres.selectAll()
        self.slots = NumberField("Slots in a fibre", slots_per_fibre(project) or USUAL_SLOTS)
        self.only_selected = QCheckBox(f"Only the {count_text(len(selected), 'selected link')}")
        self.only_selected.setChecked(bool(selected))
        self.only_selected.toggled.connect(self.review)
        self.add_number(self.fibres, "in each direction; empty is no limit")
        self.add_number(self.slots, "on every link; 80 is usual at 50 GHz")
        self.form.addRow("", self.only_selected)
        self.form.setRowVisible(self.only_selected, bool(selected))
        self.review()

    def edited(self) -> Project:
        return set_fibres(self.document.project, self._ids(), *self._counts())

    def outcome(self) -> str:
        project, ids, (fibres, slots) = self.document.project, self._ids(), self._counts()
        links = count_text(len(project.links if ids is None else ids), "link")
        if fibres is None:
            return f"{links}: as many fibres as the plan needs."
        if not fibres:
            return f"{links}: no fibre, so no lightpath may run there."
        text = f"{links}: {count_text(fibres * slots, 'slot')} in each direction."
        if all(rate.slots == 1 for rate in project.rates):
            text += " Each lightpath takes one; the column Slots under Rates makes a rate wider."
        return text

    def _counts(self) -> tuple[Any, Any]:
        if (fibres := self.fibres.optional()) is None:
            return None, None
        require_whole("the count of fibres", fibres)
        require_whole("the number of slots", slots := self.slots.value(), 1)
        return fibres, slots

    def _ids(self) -> frozenset[int] | None:
        return self.document.selection.links if self.only_selected.isChecked() else None
