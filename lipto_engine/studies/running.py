"""Doing the runs that some sweep folders still lack."""

import time
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from lipto_engine.studies.folder import SweepFolder
from lipto_engine.studies.outcomes import Outcome
from lipto_engine.studies.sweep import SweepRun
from lipto_engine.studies.variants import Variant
from lipto_engine.studies.warm_up import must_compile
from lipto_engine.studies.workers import LocalWorkers, SweepTask, Workers

_POLL_SECONDS = 0.1
_HEARTBEAT_SECONDS = 1


@dataclass(frozen=True, slots=True)
class Tally:
    """How far the work is. ``finished`` is the run that has just ended, with its folder."""

    done: int
    total: int
    seconds_left: float | None
    workers: int
    compiling: bool = False
    finished: tuple[Path, SweepRun, Outcome] | None = None

    def __str__(self) -> str:
        count = f"{self.done:,} of {self.total:,} runs"
        if self.done < self.total and not self.workers:
            return f"{count}; waiting for a worker to join"
        if self.compiling:
            return f"{count}; compiling the search, once"
        if self.done == self.total or self.seconds_left is None:
            return count
        return f"{count}, about {duration_text(self.seconds_left)} left"


def run_sweeps(
    folders: Sequence[SweepFolder],
    workers: Workers | None = None,
    *,
    progress: Callable[[Tally], None] = lambda tally: None,
    stop: Callable[[], bool] = lambda: False,
) -> None:
    """Do the pending runs, writing each to its folder as it ends, then close the workers.

    Once ``stop`` returns True the runs under way are dropped: cut short, they would bias the means.
    """
    owners = {
        SweepTask(folder.sweep, run): folder for folder in folders for run in folder.pending()
    }
    pool = workers or LocalWorkers()
    methods = {job.run.variant.method for job in owners}
    held = set(filter(must_compile, methods)) if isinstance(pool, LocalWorkers) else set()
    # A step waits for the one before it, whose lightpaths it keeps.
    pending = {(folder, job.run) for job, folder in owners.items()}
    after = {
        (folder, before): job
        for job, folder in owners.items()
        if (folder, before := job.sweep.step_before(job.run)) in pending
    }
    later = set(after.values())
    waiting = deque(_in_order([job for job in owners if job not in later], held))
    total = sum(folder.sweep.run_count for folder in folders)
    forecast = _Forecast(folders)
    finished, reported_at = None, -1e9
    with closing(pool):
        while True:
            if finished or time.monotonic() > reported_at + _HEARTBEAT_SECONDS:
                left = forecast.seconds_left(pool.size)
                held = set(filter(must_compile, held))
                progress(Tally(total - len(owners), total, left, pool.size, bool(held), finished))
                finished, reported_at = None, time.monotonic()
            if not owners or stop():
                return
            result = None
            while waiting and pool.has_room and not result:
                folder = owners.pop(job := waiting.popleft())
                before = job.sweep.step_before(job.run)
                if before and not folder.outcomes[before].solved:
                    result = job, Outcome("unreached")
                else:
                    pool.submit(job := replace(job, kept=folder.kept_by(job.run)))
                owners[job] = folder
            if result := result or pool.collect(_POLL_SECONDS):
                job, outcome = result
                folder = owners.pop(job)
                folder.record(job.run, outcome)
                forecast.learn(folder, job.run.variant, outcome)
                finished = folder.path, job.run, folder.outcomes[job.run]
                waiting.extend(filter(None, [after.pop((folder, job.run), None)]))


def _in_order(jobs: list[SweepTask], held: set[str]) -> list[SweepTask]:
    """On LIPTO's first use, one worker compiles the search while the rest do what needs none."""
    later = [job for job in jobs if job.run.variant.method in held]
    return [*later[:1], *(job for job in jobs if job.run.variant.method not in held), *later[1:]]


def duration_text(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    minutes = round(seconds / 60)
    return f"{minutes} min" if minutes < 90 else f"{minutes // 60} h {minutes % 60} min"


class _Forecast:
    """Time left, by variant: one may take a thousand times as long as another."""

    def __init__(self, folders: Sequence[SweepFolder]) -> None:
        self._left = Counter((f, run.variant) for f in folders for run in f.pending())
        self._seconds: dict[tuple[SweepFolder, Variant], float] = defaultdict(float)
        self._timed: Counter[tuple[SweepFolder, Variant]] = Counter()
        for folder in folders:
            for run, outcome in folder.outcomes.items():
                self._note((folder, run.variant), outcome)

    def learn(self, folder: SweepFolder, variant: Variant, outcome: Outcome) -> None:
        self._left[folder, variant] -= 1
        self._note((folder, variant), outcome)

    def seconds_left(self, workers: int) -> float | None:
        work = 0.0
        for kind, count in self._left.items():
            if timed := self._timed[kind]:
                work += count * self._seconds[kind] / timed
            else:
                work += count * (kind[1].time_limit or 0)
        return work / workers if work and workers else None

    def _note(self, kind: tuple[SweepFolder, Variant], outcome: Outcome) -> None:
        if outcome.seconds is not None:
            self._seconds[kind] += outcome.seconds
            self._timed[kind] += 1
