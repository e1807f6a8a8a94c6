"""Schedules in a child process, and knows whether the last schedule is still current."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from lipto_engine.analysis.day import DayFigures
from lipto_engine.errors import LiptoError
from lipto_engine.model import Project
from lipto_engine.model.fingerprint import Renaming
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.model.schedule import in_period
from lipto_engine.model.schedule_fit import day_renaming, same_lightpaths
from lipto_engine.model.wording import power_text
from lipto_engine.optimise import Progress
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.document.period import ShownPeriod

if TYPE_CHECKING:
    from lipto_engine.studies.day.packed import PackedSchedule

_WORK = "lipto_engine.studies.day.packed"
_GRACE_SECONDS = 600  # a long schedule takes a while to check; a second Stop does not wait
_KEPT = 8  # schedules, so that an undo brings back the one before


@dataclass(slots=True, eq=False)
class Scheduled:
    packed: "PackedSchedule"
    project: Project  # as it was when the run began
    bypass: bool = True
    saved: bool = False


class ScheduleRunner(QObject):
    """At most one run at a time. ``day`` is None unless a schedule is current."""

    changed = Signal()  # ``day``, ``error``, or whether a run is under way
    progressed = Signal()
    saved = Signal()
    arrived = Signal()  # a new schedule; follows ``changed``

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.day: DayFigures | None = None
        self.error: LiptoError | None = None  # of the last run, until the next edit
        self.progress: Progress | None = None
        self.warnings: list[str] = []
        self.stopping = False
        self._document = document
        self._job: Job | None = None
        self._kept: list[Scheduled] = []  # the latest first
        self._current: tuple[Scheduled, Renaming] | None = None
        document.project_changed.connect(self._follow_edit)
        document.replaced.connect(self._start_afresh)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def outdated(self) -> bool:
        return self.day is None and bool(self._kept)

    @property
    def unsaved(self) -> bool:
        """Whether no file holds the current schedule or, if there is none, the latest."""
        return bool(self._kept) and not self._to_save()[0].saved

    def or_undo(self) -> str:
        advice = self._document.undo_advice
        return max((advice.or_undo(each.project) for each in self._kept), default="")

    def period(self, number: int) -> ShownPeriod:
        assert self._current, "only a current schedule is shown"
        assert self.day
        (scheduled, names), project = self._current, self._document.project
        name = project.periods[number].name
        # Today's lightpaths stay, for the Change view, though the schedule may use others.
        during = replace(
            project,
            name=f"{project.name}, {name}",
            demands=in_period(project, number, ()).demands,
            rules=replace(project.rules, installed="ignore"),
            periods=(),
        )
        plan = scheduled.packed.plan(number).renamed(*names)
        return ShownPeriod(name, during, plan, tuple(self.day.timetable.asleep(number)))

    def start(self, *, anew: bool = False, bypass: bool = True, **options: Any) -> None:
        """``anew`` designs the lightpaths even if the project has installed ones."""
        if self.running:
            return
        project = self._document.project
        posed = replace(project, installed=()) if anew else project
        self._job = job = Job(self, f"{_WORK}:schedule_packed", posed, bypass=bypass, **options)
        self.error, self.progress, self.warnings, self.stopping = None, None, [], False
        job.progressed.connect(self._hear)
        job.finished.connect(lambda packed: self._finish(Scheduled(packed, project, bypass), anew))
        job.failed.connect(self._fail)
        job.ended.connect(self._let_go)
        job.ended.connect(job.deleteLater)
        job.start()
        self.changed.emit()

    def stop(self) -> None:
        """End with the best schedule so far or, when asked again, at once with none."""
        if self._job and self.stopping:
            self._job.cancel()
        elif self._job:
            self.stopping = True
            self._job.stop(_GRACE_SECONDS)
            self.progressed.emit()

    def opening(self, path: Path, *, saved: bool = True) -> Job:
        """A job, not yet started, that makes the schedule in a file the current one."""
        project = self._document.project
        job = Job(self, f"{_WORK}:open_packed", project, path)
        job.finished.connect(lambda packed: self._take(Scheduled(packed, project, saved=saved)))
        return job

    def saving(self, path: Path) -> Job:
        """A job, not yet started, that saves the schedule."""
        scheduled, job = self._to_save()[0], self.copying(path)
        job.finished.connect(lambda _: self._note_saved(scheduled))
        return job

    def copying(self, path: Path) -> Job:
        """Likewise, but the schedule does not count as saved."""
        scheduled, project, names = self._to_save()
        return Job(self, f"{_WORK}:save_packed", scheduled.packed, project, names, path)

    def save_now(self, path: Path) -> None:
        """For a caller that cannot go on until the file is written."""
        from lipto_engine.studies.day.packed import save_packed

        scheduled, project, names = self._to_save()
        save_packed(scheduled.packed, project, names, path)
        self._note_saved(scheduled)

    def _to_save(self) -> tuple[Scheduled, Project, Renaming]:
        """One that is out of date goes under the project that it was made for."""
        if self._current:
            return self._current[0], self._document.project, self._current[1]
        return self._kept[0], self._kept[0].project, Renaming({}, {}, {})

    def _note_saved(self, scheduled: Scheduled) -> None:
        scheduled.saved = True
        self.saved.emit()

    def _hear(self, progress: Progress) -> None:
        self.progress = progress
        if progress.warning and progress.warning not in self.warnings:
            self.warnings.append(progress.warning)
        self.progressed.emit()

    def _finish(self, found: Scheduled, anew: bool) -> None:
        """A run that was stopped early must not displace a better schedule of the same problem."""
        self._job, project, warnings = None, found.project, self.warnings
        if self._current and self.day and project is self._document.project:
            earlier, lightpaths = self._current[0], self.day.timetable.installed
            allowed = (
                anew or not project.installed or same_lightpaths(lightpaths, project.installed)
            )
            power = DayFigures(project, found.packed.timetable).power.scheduled
            better = self.day.power.scheduled < power * (1 - POWER_TOLERANCE)
            if allowed and better and earlier.bypass == found.bypass:
                reached, found = power_text(power, project.power_unit), earlier
                warnings.append(f"This run reached {reached}, so the earlier schedule is kept.")
        self._take(found, warnings)

    def _take(self, scheduled: Scheduled, warnings: Sequence[str] = ()) -> None:
        self._kept = [scheduled, *(each for each in self._kept if each is not scheduled)][:_KEPT]
        self._refresh(warnings)
        self.arrived.emit()

    def _fail(self, error: LiptoError) -> None:
        self.error = error

    def _let_go(self) -> None:
        if self._job:
            self._job = None
            self.changed.emit()

    def _follow_edit(self) -> None:
        self._refresh(self.warnings if self.running else ())

    def _refresh(self, warnings: Sequence[str]) -> None:
        project, self.warnings = self._document.project, list(warnings)
        self.day = self._current = self.error = None
        for scheduled in self._kept:
            timetable = scheduled.packed.timetable
            if (names := day_renaming(scheduled.project, project, timetable.installed)) is not None:
                self._current = scheduled, names
                self.day = DayFigures(project, timetable.renamed(names.nodes, names.rates))
                break
        self.changed.emit()

    def _start_afresh(self) -> None:
        if self._job:
            self._job.cancel()
        self._kept = []
        self._follow_edit()
