"""A copy of unsaved work on disk, which outlasts a kill, and a lock that says it is in use."""

import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from lipto_engine.errors import OutputError
from lipto_engine.model import Project
from lipto_engine.runtime.folders import data_folder
from lipto_engine.storage.project_file import load, save
from lipto_gui.document import Document
from lipto_gui.document.background import Job

DELAY_MS = 3_000
_LONGEST_DELAY_MS = 18_000
_DELAY_PER_WRITE = 30  # a large project is written less often, to leave the time to others
_REDRAW_MS = 900  # the writer shares the interpreter, so it lets the views catch up first
_ORIGIN_KEY = "autosave_of"  # the file that the work belongs to
_DIGEST_KEY = "autosave_of_digest"  # what that file held, to notice a change made since


@dataclass(frozen=True, slots=True)
class Orphan:
    """The autosave of a window that is gone."""

    path: Path

    def read(self) -> tuple[Project, Path | None, str | None]:
        """The work, the file that it belongs to, and that file's digest."""
        project = load(self.path)
        extra = dict(project.extra or {})
        origin, digest = extra.pop(_ORIGIN_KEY, None), extra.pop(_DIGEST_KEY, None)
        return replace(project, extra=extra or None), Path(str(origin)) if origin else None, digest

    def discard(self) -> None:
        _remove(self.path)

    def set_aside(self) -> Path:
        """Keep a damaged copy, but under a name that is not offered again."""
        with suppress(OSError):
            return self.path.rename(self.path.with_suffix(".damaged"))
        return self.path


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.path = data_folder() / "autosave" / f"{os.urandom(8).hex()}.lipto"
        self._lock = _lock_of(self.path)
        self._writer = ThreadPoolExecutor(1)  # one thread, so a removal never overtakes a write
        self._timer = QTimer(self, singleShot=True)
        self._written = 0.0, 1  # the milliseconds and the size of the last write
        self._timer.timeout.connect(self.write_now)
        self._put_off = False
        self._copy_schedule: Callable[[Path], Job] | None = None
        self._schedule_job: Job | None = None
        self._signals = (document.project_changed, document.plan_taken, document.modified_changed)
        for signal in self._signals:
            signal.connect(self._note_change)

    def write_now(self) -> None:
        self._timer.stop()
        if self._document.modified or self._copy_schedule:
            self._submit()
        if self._copy_schedule:
            self._end_schedule_job()
            with suppress(OSError):  # the writer reports that
                self.path.parent.mkdir(parents=True, exist_ok=True)
            self._schedule_job = self._copy_schedule(_schedule_of(self.path)).start()
            self._schedule_job.failed.connect(self._note_failure)

    def keep_schedule(self, copy: Callable[[Path], Job] | None) -> None:
        """Keep an unsaved schedule beside the project, or with None no longer.

        ``copy`` gives a job that writes it, since a long one would stall the window.
        """
        if self._copy_schedule and not copy:
            self._end_schedule_job()
            self._writer.submit(_unlink, _schedule_of(self.path))
        if copy or self._copy_schedule:
            self._copy_schedule = copy
            self._note_change()

    def discard(self) -> None:
        self._timer.stop()
        self._end_schedule_job()
        self._copy_schedule = None
        self._writer.submit(_remove, self.path)
        self._writer.submit(self._lock.unlock)

    def adopt(self, orphan: Orphan) -> Path | None:
        """Take over recovered work, and return the file of its schedule if it has one.

        Its old copy goes only once the new one is written.
        """
        schedule = _schedule_of(orphan.path)
        if self._submit().result():
            with suppress(OSError):
                schedule = schedule.replace(_schedule_of(self.path))
            _unlink(orphan.path)
        return schedule if schedule.exists() else None

    def close(self) -> None:
        self._copy_schedule = None
        for signal in self._signals:
            signal.disconnect(self._note_change)
        self._timer.stop()
        self._writer.shutdown()
        self._lock.unlock()

    def orphans(self) -> Iterator[Orphan]:
        """Newest first. Each is locked against other windows until the next is asked for."""
        found = []
        with suppress(OSError):
            found = sorted(self.path.parent.glob("*.lipto"), key=os.path.getmtime, reverse=True)
        for path in found:
            if path != self.path and (lock := _lock_of(path)).tryLock(0):
                try:
                    if path.exists():
                        yield Orphan(path)
                finally:
                    lock.unlock()

    @property
    def delay_ms(self) -> int:
        """It follows the size of the project that is open now, whatever was written before."""
        write_ms, size = self._written
        expected_ms = write_ms * min(1, _size(self._document.project) / size)
        return round(min(DELAY_MS + _DELAY_PER_WRITE * expected_ms, _LONGEST_DELAY_MS))

    def _submit(self) -> "Future[bool]":
        document = self._document
        return self._writer.submit(
            self._write, document.snapshot(), document.path, document.file_digest
        )

    def _end_schedule_job(self) -> None:
        if job := self._schedule_job:
            self._schedule_job = None
            job.cancel()
            job.deleteLater()

    def _note_failure(self, error: Exception) -> None:
        self.failed.emit(f"Autosave failed, so save your work yourself. {error}")

    def _note_change(self) -> None:
        if not (self._document.modified or self._copy_schedule):
            self.discard()
        elif not self._timer.isActive() or self._timer.interval() > max(self.delay_ms, _REDRAW_MS):
            left = self._timer.remainingTime() if self._timer.isActive() else self.delay_ms
            self._timer.start(min(left, self.delay_ms))
            self._put_off = False
        elif self._timer.remainingTime() < _REDRAW_MS and not self._put_off:
            self._timer.start(_REDRAW_MS)
            self._put_off = True

    def _write(self, project: Project, origin: Path | None, digest: str | None) -> bool:
        began = time.monotonic()
        if origin:
            keys = {_ORIGIN_KEY: str(origin), _DIGEST_KEY: digest}
            project = replace(project, extra={**(project.extra or {}), **keys})
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            save(project, self.path)
        except (OSError, OutputError) as error:
            self._note_failure(error)
            return False
        self._written = 1000 * (time.monotonic() - began), _size(project)
        return True


def _size(project: Project) -> int:
    return 1 + len(project.nodes) + len(project.links) + len(project.demands)


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is
    return lock


def _schedule_of(path: Path) -> Path:
    return path.with_suffix(".schedule")


def _remove(path: Path) -> None:
    _unlink(path)
    _unlink(_schedule_of(path))


def _unlink(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
