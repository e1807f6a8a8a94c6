"""Solve, Stop, Keep Improving and the options, as actions and as a strip for the toolbar."""

from dataclasses import replace

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from lipto_engine.optimise import refusal
from lipto_gui.document import Document, Selection
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import finish_typing, make_action, tooltip
from lipto_gui.solving.options_form import OptionsForm
from lipto_gui.solving.solver import Solver


class SolveControls(QWidget):
    refusal_changed = Signal(str)  # why the chosen method cannot honour the rules; empty if it can

    def __init__(self, document: Document, solver: Solver) -> None:
        super().__init__()
        self._document = document
        self._solver = solver
        self._improvements = 0
        self._refusal = ""
        self.solve_action = make_action(
            self,
            "&Solve",
            self._solve,
            icon="play",
            shortcut="F5",
            tip="Find the lightpaths that draw the least power",
        )
        self.improve_action = make_action(
            self,
            "&Keep Improving",
            self._improve,
            icon="sparkles",
            shortcut="Shift+F5",
            tip="Search on from the current plan; it can only get better",
        )
        self.stop_action = make_action(
            self,
            "S&top",
            solver.stop,
            icon="square",
            shortcut="Esc",
            tip="Stop, and keep the best plan so far",
        )
        self.options_action = make_action(
            self,
            "&Options…",
            self._show_options,
            icon="sliders-horizontal",
            tip="Choose the method, time limit, seed and bypass",
        )
        self.options_button = _button(self.options_action, "")
        self.form = OptionsForm(self.options_button)
        self.form.addAction(self.solve_action)
        self.improve_button = _button(self.improve_action, "Keep improving")
        self.solve_button = _button(self.solve_action, "Solve")
        self.stop_button = _button(self.stop_action, "Stop")
        self.options_button.setFlat(True)
        for button, name in ((self.solve_button, "play"), (self.stop_button, "square")):
            button.setProperty("primary", True)
            button.setIcon(icon(name, "on_accent"))
            button.setMinimumWidth(self.fontMetrics().averageCharWidth() * 18)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 6, 0)
        buttons = self.options_button, self.improve_button, self.solve_button, self.stop_button
        for button in buttons:
            row.addWidget(button)
        for signal in (self.form.changed, solver.state_changed, document.plan_changed):
            signal.connect(self._update)
        for signal in (self.form.changed, document.project_changed):
            signal.connect(self._check_method)
        self._update()

    def _solve(self) -> None:
        finish_typing()
        self.form.hide()
        self._document.select(Selection())  # or all of the plan but the selection would be dimmed
        self._improvements = 0
        self._solver.solve(self.form.options)

    def solve_for(self, seconds: float) -> None:
        """Solve once with this time limit, and leave the options as they are."""
        self._document.select(Selection())
        self._solver.solve(replace(self.form.options, time_limit=seconds))

    def _improve(self) -> None:
        finish_typing()
        self._document.end_preview()
        if plan := self._document.plan:
            self._improvements += 1  # the same seed would retrace the same steps
            options = self.form.options
            options = replace(
                options,
                method=options.method if options.searches else "auto",
                seed=options.seed + self._improvements,
                bypass=plan.bypass,
            )
            self._solver.solve(options, plan)

    def _show_options(self) -> None:
        self.form.show_refusals(self._document.project)
        self.form.show_below(self.mapToGlobal(QPoint(self.width(), self.height() + 4)))

    def _check_method(self) -> None:
        text = str(refusal(self._document.project, self.form.options.method) or "")
        if text != self._refusal:
            self._refusal, action = text, self.options_action
            self.options_button.setIcon(
                icon("triangle-alert", "warning") if text else action.icon()
            )
            self.options_button.setToolTip(tooltip(text) if text else action.toolTip())
            self.refusal_changed.emit(text)

    def _update(self) -> None:
        running, plan = self._solver.running, self._document.own_plan
        improvable = (
            not running
            and plan is not None
            and not (plan.status == "optimal" and plan.bound_is_proven)
        )
        self.solve_action.setEnabled(not running)
        self.stop_action.setEnabled(running)  # which leaves Esc to the views at other times
        self.improve_action.setEnabled(improvable)
        self.improve_button.setEnabled(improvable)
        self.solve_button.setVisible(not running)
        self.stop_button.setVisible(running)
        self.options_button.setText(f" {self.form.summary}")


def _button(action: QAction, text: str) -> QPushButton:
    button = QPushButton(action.icon(), f" {text}")
    button.setToolTip(action.toolTip())
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(action.trigger)
    return button
