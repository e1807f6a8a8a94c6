"""Finds the worst failure of the plan in sight, in the solver's process once that is idle."""

from PySide6.QtCore import QObject, QTimer, Signal

from lipto_engine.analysis.failures import WorstFailure
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.solving.solver import GRACE_SECONDS, Solver


class FailureCheck(QObject):
    changed = Signal()

    def __init__(self, document: Document, solver: Solver, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.worst: WorstFailure | None = None
        self.pending = False
        self._document = document
        self._solver = solver
        self._subject: object = None
        self._job: Job | None = None
        self._soon = QTimer(self, singleShot=True, interval=0)  # ahead of the baselines
        self._soon.timeout.connect(self._compute)
        for signal in (document.plan_changed, document.project_changed, solver.state_changed):
            signal.connect(self._review)
        self._review()

    def _review(self) -> None:
        project, plan = self._document.project, self._document.plan
        # A shared risk leaves an unprotected plan current, yet may be its worst failure.
        subject = plan and (
            (plan.lightpaths, plan.flows, plan.recovery, plan.fingerprint),
            [link for link in project.links if link.risks],
        )
        is_new, self._subject = subject != self._subject, subject
        if is_new:
            self.worst, self.pending = None, bool(plan and plan.flows)
        if is_new or self._solver.running:
            self._soon.stop()
            if self._job:
                self._job.dismiss(GRACE_SECONDS)
                self._job = None
        if self.pending and not (self._job or self._solver.running):
            self._soon.start()
        self.changed.emit()

    def _compute(self) -> None:
        target = "lipto_engine.analysis.failures:worst_failure"
        self._job = job = self._solver.submit(target, self._document.project, self._document.plan)
        job.finished.connect(self._take)
        job.failed.connect(self._take)

    def _take(self, outcome: object) -> None:
        self.worst = outcome if isinstance(outcome, WorstFailure) else None
        self._job, self.pending = None, False
        self.changed.emit()
