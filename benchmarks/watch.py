"""Running a probe in a fresh process, and watching its time and memory from outside."""

import queue
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.probe import Result
from lipto_engine.runtime.child import Child, Ended

MEMORY_CAP_MB = 4_000  # the published programme of a large network would take all there is


def measure(function: Callable[..., Result], *arguments: object, patience: float) -> Result:
    """The probe's result, or why it ``failed``, and its memory.

    ``peak_mb`` is the peak of its largest process, and ``total_mb`` adds up the peaks of all
    that lived at one time.
    """
    child = Child("benchmarks.probe:serve")
    child.send((function, arguments))
    deadline = time.monotonic() + patience
    peak_mb = total_mb = 0.0
    result = None
    try:
        while result is None:
            with suppress(queue.Empty):
                result = child.inbox.get(timeout=0.25)[1]
            sizes = _peaks_mb(child.pid)
            peak_mb, total_mb = max(peak_mb, *sizes), max(total_mb, sum(sizes))
            if isinstance(result, Ended):
                result = {"failed": "crashed"}
            elif result is None and peak_mb > MEMORY_CAP_MB:
                result = {"failed": f"over {MEMORY_CAP_MB // 1000} GB"}
            elif result is None and time.monotonic() > deadline:
                result = {"failed": "overran"}
    finally:
        child.kill()
    return result | {"peak_mb": peak_mb, "total_mb": total_mb}


def _peaks_mb(pid: int) -> list[float]:
    sizes = [0]
    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error, OSError):
                sizes.append(_peak_bytes(process))
    return [size / 1e6 for size in sizes]


def _peak_bytes(process: psutil.Process) -> int:
    """The system's own high-water mark where it keeps one, since sampling misses short peaks."""
    if psutil.LINUX:
        _, found, rest = Path(f"/proc/{process.pid}/status").read_text().partition("VmHWM:")
        return int(rest.split()[0]) * 1024 if found else 0
    memory = process.memory_info()
    return getattr(memory, "peak_wset", memory.rss)
