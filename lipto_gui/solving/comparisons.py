"""Solves a plan's baselines once the solver is idle, so that they never delay the plan."""

from PySide6.QtCore import QObject, QTimer, Signal

from lipto_engine.analysis.savings import Baselines, missing_kinds
from lipto_engine.model.fingerprint import fingerprint
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.solving.solver import GRACE_SECONDS, Solver


class Comparisons(QObject):
    """Gives the document's plan the baselines that it lacks. Each is tried once for a problem."""

    changed = Signal()

    def __init__(self, document: Document, solver: Solver, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._solver = solver
        self._wanted: dict[str, tuple[str, bool, str]] = {}  # by kind: fingerprint, bypass, kind
        self._tried: set[tuple[str, bool, str]] = set()
        self._job: Job | None = None
        self._soon = QTimer(self, singleShot=True, interval=100)
        self._soon.timeout.connect(self._compute)
        document.plan_changed.connect(self._review)
        document.replaced.connect(self._tried.clear)
        solver.state_changed.connect(self._review)

    @property
    def pending(self) -> bool:
        """Whether some are on their way."""
        return bool(self._wanted)

    def _review(self) -> None:
        project, plan = self._document.project, self._document.plan
        if self._job:
            self._job.dismiss(GRACE_SECONDS)
            self._job = None
        self._soon.stop()
        self._wanted = {}
        if plan and (kinds := missing_kinds(project, plan)):
            problem = fingerprint(project), plan.bypass
            self._wanted = {k: (*problem, k) for k in kinds if (*problem, k) not in self._tried}
        if self.pending and not self._solver.running:
            self._soon.start()
        self.changed.emit()

    def _compute(self) -> None:
        target = "lipto_engine.analysis.savings:compute_baselines"
        project, plan, kinds = self._document.project, self._document.plan, list(self._wanted)
        self._job = job = self._solver.submit(target, project, plan, patient=True, kinds=kinds)
        job.progressed.connect(self._take_some)
        job.finished.connect(self._take)
        job.failed.connect(self._take)

    def _take_some(self, baselines: Baselines) -> None:
        self._document.keep_baselines(baselines.figures)
        self.changed.emit()

    def _take(self, outcome: object) -> None:
        """A failure goes unsaid, since the plan stands without a comparison."""
        self._tried.update(self._wanted.values())
        self._job, self._wanted = None, {}
        if isinstance(outcome, Baselines):
            self._document.keep_baselines(outcome.figures)
        self.changed.emit()
