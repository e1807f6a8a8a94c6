"""One pass over a day's matrices, on all cores."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.day.traffic import TrafficMatrix


def in_turn(
    matrices: Sequence[TrafficMatrix],
    work: Callable[[TrafficMatrix, Budget], None],
    budget: Budget,
    cores: int,
    watch: Callable[[], None],
    *,
    least: float = 0,
) -> None:
    """Give each an equal part of what time is left, but at least ``least``, until none is left.

    ``watch`` is called on this thread meanwhile.
    """
    cores = 1 if budget.counted else min(cores, len(matrices))
    waiting, lock, failed = list(matrices)[::-1], threading.Lock(), threading.Event()

    def worker() -> None:
        while not (budget.over() or failed.is_set()):
            with lock:
                if not waiting:
                    return
                seconds = budget.left / -(-len(waiting) // cores)
                matrix = waiting.pop()
            try:
                work(matrix, budget.part(max(seconds, least), until=failed.is_set))
            except BaseException:
                failed.set()
                raise

    with ThreadPoolExecutor(max(cores, 1)) as pool:
        workers = [pool.submit(worker) for _ in range(cores)]
        try:
            while wait(workers, 0.05).not_done:
                watch()
        finally:
            failed.set()
    for each in workers:
        each.result()
