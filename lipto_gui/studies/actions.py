"""The menu entries of the studies. Their dialogs, and matplotlib, load on first use."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QWidget

from lipto_gui.document import Document
from lipto_gui.look.widgets import make_action

if TYPE_CHECKING:
    from lipto_engine.studies.costs.rule_sets import Subject
    from lipto_gui.map import MapPanel


class StudyActions(QObject):
    """Each dialog is made once, so that it keeps its settings and results while it is closed."""

    def __init__(self, window: QWidget, document: Document, map_panel: "MapPanel") -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._map_panel = map_panel
        self._dialogs: dict[str, QDialog] = {}
        self.compare = make_action(
            self,
            "&Compare…",
            self._compare,
            icon="chart-bar",
            shortcut="F6",
            tip="Solve this project in several ways, side by side",
        )
        self.sweep = make_action(
            self,
            "S&weep…",
            self._sweep,
            icon="chart-line",
            shortcut="F7",
            tip="Chart the power as the traffic, a rate or a rule varies",
        )
        self.growth = make_action(
            self,
            "Grow &Step by Step…",
            self._grow,
            icon="chart-line",
            tip="Grow the traffic, keeping each step's lightpaths, until the network runs out",
        )
        self.rule_costs = make_action(
            self,
            "What the R&ules Cost…",
            lambda: self._costs("rules"),
            icon="sigma",
            tip="Solve with each rule lifted in turn, and chart the power that it costs",
        )
        self.protection = make_action(
            self,
            "What &Protection Costs…",
            lambda: self._costs("protection"),
            icon="unplug",
            tip="Compare the power of no protection, reroute and spare",
        )
        self.reproduce = make_action(
            self,
            "&Reproduce the Paper…",
            self._reproduce,
            icon="flask-conical",
            tip="Repeat the paper's experiments and test its claims",
        )

    def shut_down(self) -> None:
        for dialog in self._dialogs.values():
            dialog.close()

    def _compare(self) -> None:
        from lipto_gui.studies.compare_dialog import CompareDialog

        self._show("compare", lambda: CompareDialog(self._window, self._document, self._map_panel))

    def _sweep(self) -> None:
        from lipto_gui.studies.sweep_dialog import SweepDialog

        self._show("sweep", lambda: SweepDialog(self._window, self._document, self._map_panel))

    def _grow(self) -> None:
        from lipto_gui.studies.sweep_dialog import SweepDialog

        self._sweep()
        if isinstance(dialog := self._dialogs["sweep"], SweepDialog) and not dialog.job:
            dialog.form.choose_stepwise()

    def _costs(self, subject: "Subject") -> None:
        from lipto_gui.studies.cost_dialog import CostDialog

        parts = self._window, self._document, self._map_panel, subject
        self._show(subject, lambda: CostDialog(*parts))

    def _reproduce(self) -> None:
        from lipto_gui.studies.paper_dialog import PaperDialog

        self._show("paper", lambda: PaperDialog(self._window))

    def _show(self, name: str, build: Callable[[], QDialog]) -> None:
        if name not in self._dialogs:
            self._dialogs[name] = build()
        dialog = self._dialogs[name]
        dialog.show()
        dialog.raise_()
        dialog.activateWindow()
