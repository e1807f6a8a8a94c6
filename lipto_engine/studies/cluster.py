"""Where runs are done: on a Dask cluster whose machines have LIPTO installed."""

import logging
import queue
import threading
import time
from functools import partial
from typing import Any

from lipto_engine.errors import InputError, LiptoError
from lipto_engine.studies.outcomes import Outcome, failure
from lipto_engine.studies.workers import LocalWorkers, SweepTask

CONNECT_SECONDS = 10

_thread_state = threading.local()


class ClusterWorkers:
    """Keeps a few more runs at the scheduler than the cluster has threads, as those come and go.

    Raises:
        LiptoError: Dask is not installed, or the scheduler does not answer.
    """

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "a scheduler needs Dask, which this installation lacks",
                'Install LIPTO from its source with `pip install ".[cluster]"`',
            ) from None
        # Dask logs tracebacks for a lost connection, which gets a message of our own.
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self._address = address
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, ImportError) as error:
            raise InputError(
                f"no Dask scheduler answers ({error})",
                "Start one, and give its address as tcp://HOST:PORT",
                address,
            ) from None
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._jobs: dict[Any, SweepTask] = {}
        self._counted_at = -1e9
        self._threads = 0

    @property
    def size(self) -> int:
        if time.monotonic() > self._counted_at + 2:
            self._require_scheduler()
            try:
                self._threads = sum(self._client.nthreads().values())
            except OSError as error:
                raise self._lost() from error
            self._counted_at = time.monotonic()
        return self._threads

    @property
    def has_room(self) -> bool:
        return len(self._jobs) <= 2 * self.size

    def submit(self, job: SweepTask) -> None:
        self._require_scheduler()
        # As a partial, the job is opaque to Dask, which would otherwise search all of a project.
        future = self._client.submit(partial(_perform_in_own_process, job), pure=False)
        self._jobs[future] = job
        future.add_done_callback(self._finished.put)

    def collect(self, timeout: float) -> tuple[SweepTask, Outcome] | None:
        try:
            future = self._finished.get(timeout=timeout)
        except queue.Empty:
            return None
        try:
            return self._jobs[future], future.result()
        except Exception as error:  # such as a machine that lacks LIPTO
            self._require_scheduler()
            return self._jobs[future], failure(error)
        finally:
            del self._jobs[future]

    def close(self) -> None:
        self._client.close()

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _lost(self) -> LiptoError:
        return LiptoError(
            f"{self._address}: the scheduler stopped answering. Finished runs are kept;"
            " give the same command to resume."
        )


def _perform_in_own_process(job: SweepTask) -> Outcome:
    """Each Dask thread keeps a process of its own, so that solves share no state and no GIL."""
    if not hasattr(_thread_state, "workers"):
        _thread_state.workers = LocalWorkers(1)
    _thread_state.workers.submit(job)
    while not (finished := _thread_state.workers.collect(60)):
        pass
    return finished[1]
