"""The branches that wait to be split, in two orders: by their bounds, and by their estimates."""

import heapq
import itertools
import math
from dataclasses import replace

from lipto_engine.optimise.tree.climber import Branch

_MOST_PRICE_BYTES, _MOST_BYTES = 4e8, 8e8  # while branches keep their prices, and in all


class OpenBranches:
    """A branch's estimate is its bound plus a weight times its spread. This takes no locks."""

    def __init__(self) -> None:
        self._weight, self._numbers = 0.0, itertools.count(0, -1)  # of equals, the newest first
        self._waiting: dict[int, Branch] = {}
        # A branch that was taken from one heap stays in the other, until it comes to the top.
        self._by_bound: list[tuple[float, int]] = []
        self._by_estimate: list[tuple[float, int]] = []
        self._bytes = 0

    def __len__(self) -> int:
        return len(self._waiting)

    @property
    def least_bound(self) -> float:
        heap = self._by_bound
        while heap and heap[0][1] not in self._waiting:
            heapq.heappop(heap)
        return heap[0][0] if heap else math.inf

    def weigh(self, weight: float) -> None:
        if weight != self._weight:
            self._weight = weight
            self._by_estimate = sorted((self._estimate(b), n) for n, b in self._waiting.items())

    def add(self, branch: Branch) -> bool:
        """Returns whether there was room for it."""
        if self._bytes > _MOST_BYTES:
            return False
        if self._bytes > _MOST_PRICE_BYTES:
            branch = replace(branch, memory=None)
        self._bytes += _bytes(branch)
        self._waiting[number := next(self._numbers)] = branch
        for heap, key in (
            (self._by_bound, branch.bound),
            (self._by_estimate, self._estimate(branch)),
        ):
            heapq.heappush(heap, (key, number))
            if len(heap) > 2 * len(self._waiting) + 100:
                heap[:] = sorted(entry for entry in heap if entry[1] in self._waiting)
        return True

    def take(self, cutoff: float, *, by_estimate: bool) -> Branch | None:
        """The first in that order. Those that come before it and are past ``cutoff`` are closed."""
        heap = self._by_estimate if by_estimate else self._by_bound
        while heap:
            if branch := self._waiting.pop(heapq.heappop(heap)[1], None):
                self._bytes -= _bytes(branch)
                if branch.bound <= cutoff:
                    return branch
        return None

    def _estimate(self, branch: Branch) -> float:
        return branch.bound + self._weight * branch.spread


def _bytes(branch: Branch) -> int:
    return 700 + branch.live.nbytes + (0 if branch.memory is None else branch.memory.nbytes)
