"""The headline's line on how much the plan's worst failure loses. It leads to that failure."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lipto_engine.analysis.failures import WorstFailure
from lipto_gui.look.icons import icon
from lipto_gui.look.link_button import LinkButton
from lipto_gui.look.widgets import plain_label, tooltip
from lipto_gui.solving import FailureCheck, Solver


class WorstFailureLink(LinkButton):
    failure_requested = Signal(object)  # a Failure

    def __init__(self, parent: QWidget, check: FailureCheck, solver: Solver) -> None:
        super().__init__()
        self.setParent(parent)
        self._check = check
        self._solver = solver
        self.reason = plain_label(role="muted", wrap=True, scale=0.92)  # to stand below it
        self.clicked.connect(self._follow)
        check.changed.connect(self._update)
        self._update()

    def _update(self) -> None:
        worst = self._check.worst
        self.setVisible(bool(worst) or self._check.pending)
        self.setEnabled(bool(worst))
        self.reason.setText(_reason(worst))
        self.reason.setVisible(bool(self.reason.text()))
        if not worst:
            self.setIcon(icon("unplug"))
            self.setToolTip("")
            self.say(
                " Worst failure: after the solve"
                if self._solver.running
                else " Trying each failure…"
            )
            return
        lost = bool(worst.most_gbps)
        self.setIcon(icon("unplug", "warning") if lost else icon("circle-check", "good"))
        self.setToolTip(tooltip(f"{worst.sentence}\nClick to see it on the map."))
        self.say(f" Worst failure loses {worst.amount}{' of traffic' * lost}")

    def _follow(self) -> None:
        if self._check.worst:
            self.failure_requested.emit(self._check.worst.impact.failure)


def _reason(worst: WorstFailure | None) -> str:
    """Why a protected plan loses traffic, which would otherwise look like a fault in it."""
    if not (worst and worst.lost_gbps and worst.impact.planned):
        return ""
    impact = worst.impact
    if impact.unprotected_gbps:
        return f"{'Some of that' if impact.cut_off_gbps else 'That'} was left unprotected."
    if impact.failure.kind == "node":
        return f"No plan could protect that from the loss of {impact.failure.names[0]}."
    return "No plan could protect that: there is no way round."
