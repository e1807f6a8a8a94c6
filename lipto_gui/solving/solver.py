"""Solves in a lasting child process, and hands each better plan to the document."""

import time
from dataclasses import dataclass, field, replace
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lipto_engine.model import Plan, Project
from lipto_engine.model.plan import Status
from lipto_engine.model.wording import power_text
from lipto_engine.optimise import DECLARED, DEFAULT_SECONDS, Progress
from lipto_gui.document import Document
from lipto_gui.document.background import Job, new_supervisor
from lipto_gui.document.plan_history import draws_less

_PAUSE_MS = 250  # between plans on the map
_ENTRIES_PER_MS = 5  # a large plan adds to the pause, or drawing would take a core from the search
_STOP_PATIENCE_MS = 250  # for the solver's last plan; after that, the best one received stands
GRACE_SECONDS = 1.5  # before a kill, which costs the next solve its loaded libraries
_FAREWELL_SECONDS = 1.0


@dataclass(frozen=True, slots=True)
class SolveOptions:
    method: str = "auto"
    time_limit: float = DEFAULT_SECONDS
    seed: int = 0
    bypass: bool = True

    @property
    def searches(self) -> bool:
        """Whether the method takes a time limit and can start from a plan."""
        return DECLARED[self.method].anytime


@dataclass(frozen=True, slots=True)
class Sample:
    seconds: float
    power: float
    lower_bound: float


@dataclass(slots=True)
class SolveStatus:
    """One solve, under way or ended. ``best`` carries the latest bound."""

    project: Project
    options: SolveOptions
    bound: float = 0  # the highest proven, by this solve or by the one that it continues
    earlier: Plan | None = None  # by the same method and bypass; it stays unless it is matched
    began: float = field(default_factory=time.monotonic)
    stage: str = "Starting"
    best: Plan | None = None
    samples: list[Sample] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    stopped: bool = False

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def ending(self) -> bool:
        """Whether the last plan is about to arrive, so that no other is worth drawing."""
        limit = self.options.time_limit
        return self.stopped or (self.options.searches and limit - 0.5 < self.seconds < limit + 1)

    def note(self, sample: Sample, plan: Plan | None) -> None:
        self.bound = max(self.bound, sample.lower_bound)
        self.samples.append(replace(sample, lower_bound=min(self.bound, sample.power)))
        self.best = best = plan or self.best
        if best and best.lower_bound < min(self.bound, best.power):
            status: Status = "optimal" if self.bound >= best.power else best.status
            self.best = replace(best, lower_bound=min(self.bound, best.power), status=status)

    def keep_the_better(self) -> None:
        if self.earlier and self.best and draws_less(self.earlier, self.best):
            found = power_text(self.best.power, self.project.power_unit)
            self.warnings.append(f"This solve reached {found}, so the earlier plan is kept.")
            self.best = self.earlier


class Solver(QObject):
    """At most one solve at a time. Its process also does the other optimiser work, in turn."""

    state_changed = Signal()  # a solve began or ended
    progressed = Signal()
    failed = Signal(object)  # a LiptoError

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.run: SolveStatus | None = None  # the last, until its plan leaves the document
        self._document = document
        self._supervisor = new_supervisor()
        self._job: Job | None = None
        self._used = False
        self._unshown = False
        self._showing = False
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._show_if_due)
        self._patience = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._patience.timeout.connect(self._finish_early)
        document.replaced.connect(self._abandon)
        document.plan_taken.connect(self._note_other_plan)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def shown_run(self) -> SolveStatus | None:
        """``run``, unless the plan in sight is another's, as after an undo or in a preview."""
        run, last = self.run, self._document.last_solved
        foreign = run and run.best and last and last.project is not run.project
        return None if foreign or self._document.preview_title or self._document.period else run

    def warm_up(self) -> None:
        """Load the optimiser's libraries now, so that a solve need not wait for them."""
        self.submit("lipto_engine.optimise:warm_up")

    def submit(self, target: str, /, *args: Any, **kwargs: Any) -> Job:
        job = Job(self, target, *args, **kwargs)
        job.ended.connect(job.deleteLater)
        self._used = True
        return job.start(self._supervisor)

    def solve(self, options: SolveOptions, start: Plan | None = None) -> None:
        """``start``, if given, is the document's current plan."""
        if self.running:
            return
        self._document.show_period(None)
        # The engine trusts no bound that it is handed, but one proven here a moment ago holds.
        last = self.shown_run
        same = start and last and last.best and last.options.bypass == options.bypass
        bound = last.bound if last and same else 0
        self._document.end_preview()
        earlier = self._document.plan
        if earlier and (earlier.method, earlier.bypass) != (options.method, options.bypass):
            earlier = None
        self.run = run = SolveStatus(self._document.project, options, bound, earlier)
        self._job = job = self.submit(
            "lipto_engine.optimise:solve",
            run.project,
            options.method,
            time_limit=options.time_limit if options.searches else None,
            seed=options.seed,
            bypass=options.bypass,
            start=start,
        )
        job.progressed.connect(self._hear)
        job.finished.connect(self._finish)
        job.stopped.connect(self._finish_early)
        job.failed.connect(self._finish_early)
        self.state_changed.emit()

    def stop(self) -> None:
        """End the solve in a moment, and keep its best plan."""
        if self._job and self.run and not self.run.stopped:
            self.run.stopped = True
            self._job.stop(GRACE_SECONDS)
            self._patience.start(_STOP_PATIENCE_MS)
            self.progressed.emit()

    def shut_down(self) -> None:
        """End every process that solving started. The solver cannot be used afterwards."""
        for job in self.findChildren(Job):
            job.dismiss(_FAREWELL_SECONDS)
        self._abandon()
        if self._used:
            self.submit("lipto_engine.optimise:shut_down").stop(_FAREWELL_SECONDS)
        self._supervisor.close()

    def _hear(self, progress: Progress) -> None:
        if not (run := self.run):
            return
        run.stage = progress.stage
        if progress.warning and progress.warning not in run.warnings:
            run.warnings.append(progress.warning)
        run.note(Sample(progress.seconds, progress.power, progress.lower_bound), progress.plan)
        self._unshown |= progress.plan is not None
        self._show_if_due()
        self.progressed.emit()

    def _show_if_due(self) -> None:
        if self.run and not self.run.ending and not self._pause.isActive():
            self._show_best()

    def _show_best(self) -> None:
        if not (self._unshown and self.run and self.run.best):
            return
        self._pause.start(_PAUSE_MS + len(self.run.best.lightpaths) // _ENTRIES_PER_MS)
        self._unshown, self._showing = False, True
        try:
            self._document.set_plan(self.run.best, self.run.project)
        finally:
            self._showing = False

    def _finish(self, plan: Plan | None) -> None:
        if not (run := self.run):
            return
        self._let_go()
        if plan:
            self._unshown = True
            seconds = max(plan.seconds, run.samples[-1].seconds if run.samples else 0)
            run.note(Sample(seconds, plan.power, plan.lower_bound), plan)
            run.keep_the_better()
            self._show_best()
        self._pause.stop()
        self.state_changed.emit()

    def _finish_early(self, error: Exception | None = None) -> None:
        """The solver is slow to stop, has crashed or has refused: the best plan received stands."""
        if not (run := self.run):
            return
        self._finish(run.best and replace(run.best, seconds=run.seconds))
        if error:
            self.failed.emit(error)
        self.warm_up()

    def _abandon(self) -> None:
        self._let_go()
        self.run = None
        self.state_changed.emit()

    def _let_go(self) -> None:
        self._patience.stop()
        if self._job:
            self._job.dismiss(GRACE_SECONDS)
            self._job = None

    def _note_other_plan(self) -> None:
        """A plan from elsewhere, such as a comparison, takes the place of the solve's."""
        if not self._showing:
            self._abandon()
