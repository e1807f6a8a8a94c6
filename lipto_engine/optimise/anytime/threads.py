"""Threads that work on a run side by side, while the caller's thread watches and reports."""

import threading
from collections.abc import Callable, Sequence

from lipto_engine.optimise.budget import SECONDS_PER_ROUND, Budget
from lipto_engine.optimise.run import Run

Worker = Callable[[Budget], None]

_WRAP_UP_SECONDS = 0.25  # what a thread gets to hand over its last plan, or to end its child


def run_threads(run: Run, workers: Sequence[Worker]) -> None:
    """Return when the workers end, the plan is proven, time is up or the caller stops the run.

    The kernels and HiGHS free the GIL, so each thread keeps a core busy.
    """
    ended, work_limit = threading.Event(), run.settings.work_limit
    seconds = work_limit * SECONDS_PER_ROUND if work_limit else run.seconds_left
    failures: list[Exception] = []

    def work(worker: Worker) -> None:
        try:
            worker(Budget(seconds, lambda: ended.is_set() or run.proven, counted=bool(work_limit)))
        except Exception as error:
            failures.append(error)

    threads = [threading.Thread(target=work, args=(worker,), daemon=True) for worker in workers]
    try:
        for thread in threads:
            thread.start()
        while (working := [thread for thread in threads if thread.is_alive()]) and not failures:
            if run.stopped() or run.seconds_left < -_WRAP_UP_SECONDS:
                break
            run.tick()
            working[0].join(0.02)
    finally:
        ended.set()
        for thread in threads:
            thread.join(_WRAP_UP_SECONDS / len(threads))
    if failures:
        raise failures[0]
