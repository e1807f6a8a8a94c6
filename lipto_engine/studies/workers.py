"""Where runs are done: on this machine, in one long-lived process for each core."""

import queue
from dataclasses import dataclass
from typing import Any, Protocol

from lipto_engine.model import Lightpath
from lipto_engine.runtime.child import Child, Ended, Parent, usable_cores
from lipto_engine.studies.outcomes import Outcome, perform
from lipto_engine.studies.sweep import Sweep, SweepRun


@dataclass(frozen=True, slots=True, eq=False)
class SweepTask:
    sweep: Sweep
    run: SweepRun
    kept: tuple[Lightpath, ...] | None = None  # by a step, from the one before it


class Workers(Protocol):
    @property
    def size(self) -> int:
        """How many runs can be under way at once."""

    @property
    def has_room(self) -> bool: ...

    def submit(self, job: SweepTask) -> None: ...

    def collect(self, timeout: float) -> tuple[SweepTask, Outcome] | None:
        """The next job to finish, or None if none does in time."""

    def close(self) -> None:
        """Abandon the runs under way."""


class LocalWorkers:
    """Processes start as they are needed. One that dies fails its own run and is replaced."""

    def __init__(self, cores: int | None = None) -> None:
        self.size = cores or usable_cores()
        self._inbox: queue.Queue[tuple[Child, Any]] = queue.Queue()
        self._idle: list[Child] = []
        self._busy: dict[Child, SweepTask] = {}

    @property
    def has_room(self) -> bool:
        return len(self._busy) < self.size

    def submit(self, job: SweepTask) -> None:
        child = self._idle.pop() if self._idle else Child(f"{__name__}:serve", self._inbox)
        self._busy[child] = job
        child.send(job)

    def collect(self, timeout: float) -> tuple[SweepTask, Outcome] | None:
        try:
            child, message = self._inbox.get(timeout=timeout)
        except queue.Empty:
            return None
        job = self._busy.pop(child, None)
        if isinstance(message, Ended):
            child.kill()  # to reap it
            self._idle = [other for other in self._idle if other is not child]
            message = Outcome("failed", message="Its process ended, perhaps for lack of memory.")
        else:
            self._idle.append(child)
        return (job, message) if job else None

    def close(self) -> None:
        for child in (*self._idle, *self._busy):
            child.kill()
        self._idle, self._busy = [], {}


def serve(parent: Parent) -> None:
    """The life of a worker process."""
    while True:
        job = parent.inbox.get()
        parent.send(perform(job.sweep, job.run, job.kept))
