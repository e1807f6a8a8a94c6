"""The total power and its proof, always in sight, with the state of a running solve."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFontMetrics, QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.drawing.period_overlay import period_label
from lipto_engine.model.wording import power_text, proof_text
from lipto_gui.document import Document
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import plain_label, set_role, tooltip
from lipto_gui.results.worst_failure import WorstFailureLink
from lipto_gui.solving import FailureCheck, Solver

_MARGIN = 14
_TOTAL_SCALE = 2.5
_UNITS = "1 unit is the power of a reference lightpath: in the default rates, one of 10 Gb/s."
_PROOF = (
    "No valid plan draws less than the lower bound. The percentage is (power − bound) / power:"
    " the most that could still be saved. The plan may be closer to the optimum than that."
)
PERIOD_BOUND = "The bound holds for this period's traffic, on the schedule's lightpaths only."
STATED_BOUND = (
    "The file states this bound, but does not say for which problem it was proven."
    " Solve (F5) or Keep Improving (Shift+F5) to prove one."
)


class Headline(QWidget):
    def __init__(self, document: Document, solver: Solver) -> None:
        super().__init__()
        self._document = document
        self._solver = solver
        self.caption = plain_label(role="heading")
        self.total = plain_label(role="title")
        self.proof = plain_label(wrap=True)
        self._refusal = ""
        self._explained = False
        self.worst_failure = WorstFailureLink(self, FailureCheck(document, solver, self), solver)
        self.notice = plain_label(role="notice", wrap=True)
        self.restore_button = QPushButton(icon("undo-2"), "", flat=True)
        self.restore_button.setProperty("role", "link")
        self.restore_button.setToolTip(tooltip("An earlier plan for this problem draws less power"))
        self.restore_button.clicked.connect(document.restore_better_plan)
        self.use_button = QPushButton("Use This Plan")
        self.use_button.setToolTip(tooltip("Make it the project's plan. Undo takes it back"))
        self.use_button.clicked.connect(document.take_previewed_plan)
        self.leave_button = QPushButton("Stop Looking")
        self.leave_button.setToolTip(tooltip("Show the project's own plan again"))
        self.leave_button.clicked.connect(document.end_preview)
        choices = QHBoxLayout()
        choices.addWidget(self.use_button)
        choices.addWidget(self.leave_button)
        self.stage = plain_label(role="muted")
        self.stage.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(4)
        steady = self._bar.sizePolicy()
        steady.setRetainSizeWhenHidden(True)  # nothing jumps when a solve begins or ends
        self._bar.setSizePolicy(steady)
        # A long text must not push the map aside.
        for part in (self.total, self.stage, self.restore_button):
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.total.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.total.setFocusPolicy(Qt.FocusPolicy.NoFocus)

        state = QHBoxLayout()
        state.addWidget(self.caption)
        state.addWidget(self.stage, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(_MARGIN, 12, _MARGIN, 0)
        column.setSpacing(3)
        column.addLayout(state)
        self._failure = QWidget()  # of the project's own plan, so not shown with a period
        failure = QVBoxLayout(self._failure)
        failure.setContentsMargins(0, 0, 0, 0)
        failure.setSpacing(3)
        failure.addWidget(self.worst_failure)
        failure.addWidget(self.worst_failure.reason)
        for widget in (self.total, self.proof, self._failure, self.notice, self.restore_button):
            column.addWidget(widget)
        column.addLayout(choices)
        column.addWidget(self._bar)

        self._ticker = QTimer(self, interval=100)
        self._ticker.timeout.connect(self._tick)
        for signal in (document.plan_changed, document.project_changed, document.period_changed):
            signal.connect(self._update)
        document.undo_advice.changed.connect(self._show_notice)
        for signal in (solver.state_changed, solver.progressed):
            signal.connect(self._update)
        self._update()

    def show_method_refusal(self, text: str) -> None:
        self._refusal = text
        self._show_notice()

    def make_way(self, explained: bool) -> None:
        """While a failed solve is explained below, solving again is no advice."""
        self._explained = explained
        self._show_notice()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_power()

    def _update(self) -> None:
        self._show_power()
        self._show_notice()
        running, better = self._solver.running, self._document.better_power
        period = self._document.period
        self._failure.setVisible(not period)
        self.restore_button.setVisible(better is not None and not running and not period)
        if better is not None:
            unit = self._document.project.power_unit
            self.restore_button.setText(f" Back to the best plan, {power_text(better, unit)}")
        for button in (self.use_button, self.leave_button):
            button.setVisible(bool(self._document.preview_title))
        for widget in (self._bar, self.stage):
            widget.setVisible(running)
        if not running:
            self._ticker.stop()
        elif not self._ticker.isActive():
            self._ticker.start()
            self._tick()

    def _show_power(self) -> None:
        document, run = self._document, self._solver.shown_run
        plan, unit = document.shown_plan, document.project.power_unit
        if plan and run and run.best and run.best.power == plan.power:
            plan = run.best  # the same plan, with the latest bound
        shown = plan
        if not plan and document.last_solved:
            shown, unit = document.last_solved[0], document.last_solved[1].power_unit
        no_bypass = shown and not shown.bypass
        self.caption.setText("Power, no bypass" if no_bypass else "Total power")
        if document.period:
            self.caption.setText(f"Power in {period_label(document.period.name, 18)}")
        waiting = "Solving…" if self._solver.running else "Not solved"
        self._show_total(power_text(shown.power, unit) if shown else waiting)
        self.total.setToolTip(tooltip(_UNITS) if shown and unit != "W" else "")
        set_role(self.total, "title" if plan else "faded")
        self.proof.setVisible(plan is not None)
        if plan:
            text = proof_text(plan)
            self.proof.setText(text[0].upper() + text[1:])
            self.proof.setToolTip(tooltip(_PROOF if plan.bound_is_proven else STATED_BOUND))
            if document.period:
                self.proof.setText(f"{self.proof.text()} on these lightpaths")
                self.proof.setToolTip(tooltip(PERIOD_BOUND))
            proven = plan.status == "optimal" and plan.bound_is_proven
            set_role(self.proof, "good" if proven else "")

    def _show_total(self, text: str) -> None:
        """As large as fits, since a total in watts can have many digits."""
        font = self.font()
        font.setBold(True)
        fits = (self.width() - 3 * _MARGIN) / QFontMetrics(font).horizontalAdvance(text)
        font.setPointSizeF(font.pointSizeF() * min(_TOTAL_SCALE, max(1, fits)))
        self.total.setFont(font)
        self.total.setText(text)

    def _show_notice(self) -> None:
        run = self._solver.shown_run
        notes = list(run.warnings) if run else []
        if self._document.period:
            notes = []
        elif title := self._document.preview_title:
            notes = [f"You are looking at “{title}” from Compare. The project is unchanged."]
        elif self._document.plan_outdated:
            if self._explained:
                notes = []
            elif not self._solver.running:
                advice = self._document.undo_advice.solve_again()
                notes = [f"Out of date: the project has changed. {advice}"]
            elif run and run.best:
                advice = f"Stop (Esc){self._document.undo_advice.or_undo(run.project)}."
                notes = [f"Out of date: the project has changed during this solve. {advice}"]
        elif self._document.plan and not self._document.project.demands:
            notes = ["There are no demands yet, so nothing needs to be lit."]
        notes += [self._refusal] * bool(self._refusal)
        self.notice.setText("\n\n".join(notes))
        self.notice.setVisible(bool(notes))

    def _tick(self) -> None:
        if not (run := self._solver.run):
            return
        limit = run.options.time_limit if run.options.searches else 0
        stage = "Stopping" if run.stopped else run.stage[:1].upper() + run.stage[1:]
        clock = f", {run.seconds:.0f}{f' of {limit:g}' if limit else ''} s"
        metrics = self.fontMetrics()
        room = self.stage.width() - metrics.horizontalAdvance(clock)
        self.stage.setText(metrics.elidedText(stage, Qt.TextElideMode.ElideRight, room) + clock)
        self._bar.setMaximum(1000 if limit else 0)
        if limit:
            self._bar.setValue(round(1000 * min(1, run.seconds / limit)))
