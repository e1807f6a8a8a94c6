"""The cut-set inequalities that a tree has met. It only grows, so threads can read it freely."""

import threading

import numpy as np

from lipto_engine.optimise.bounds.cut_sets import CutSets
from lipto_engine.optimise.native.price_tree_state import PoolCut, PoolSet
from lipto_engine.optimise.problem.distances import Bools, Floats, Ints
from lipto_engine.optimise.problem.network import Network

_MOST_SETS, _MOST_MEMBERS = 3000, 60_000
_ALL_SETS_UP_TO = 7  # routers
_SETS_A_ROUND = 30


class CutPool:
    """For the pairs from ``tail`` to ``head``."""

    def __init__(self, network: Network, cut_sets: CutSets, tail: Ints, head: Ints) -> None:
        self._network, self._cut_sets, self._tail, self._head = network, cut_sets, tail, head
        self.sets, self.members = PoolSet.zeros(_MOST_SETS), np.zeros(_MOST_MEMBERS, np.int32)
        self.cuts = PoolCut.zeros(_MOST_SETS * 2 * (len(network.rates) + 3))
        self.coefficients = np.zeros((len(self.cuts), len(network.rates)))
        self.count = self._cut_count = self._member_count = 0
        self._known: set[bytes] = set()
        self._lock = threading.Lock()
        alone = np.eye(network.router_count, dtype=bool)
        few = network.router_count <= _ALL_SETS_UP_TO
        self._add(cut_sets.busy_sets() if few else np.vstack([alone, ~alone]))

    def extend(self, lit: Floats) -> int:
        """Add the sets that [pair, rate] lightpaths break most. Returns how many were new."""
        network, before = self._network, self.count
        if network.router_count <= _ALL_SETS_UP_TO or before == _MOST_SETS:
            return 0
        matrix = np.zeros((len(network.rates), network.router_count, network.router_count))
        matrix[:, self._tail, self._head] = lit.T
        if network.duplex:
            matrix += matrix.transpose(0, 2, 1)
        if broken := self._cut_sets.violated(matrix, _SETS_A_ROUND):
            with self._lock:
                self._add(np.array([cut.inside for cut in broken]))
        return self.count - before

    def _add(self, sets: Bools) -> None:
        duplex = self._network.duplex
        sets = sets ^ sets[:, :1] if duplex else sets  # twins leave a set and enter it alike
        fresh = {row.tobytes(): row for row in sets if row.tobytes() not in self._known}
        self._known |= fresh.keys()
        if not fresh:
            return
        sets = np.array(list(fresh.values()))
        kinds = self._cut_sets.roundings(sets)
        if duplex and not self._network.two_way:
            kinds += self._cut_sets.roundings(~sets)
        crosses = np.not_equal if duplex else np.greater
        for index, inside in enumerate(sets):
            members = np.flatnonzero(crosses(inside[self._tail], inside[self._head]))
            rows = {(least[index], *each[index]) for each, least in kinds if least[index] > 0}
            start, first = self._member_count, self._cut_count
            end, last = start + len(members), first + len(rows)
            if rows and len(members) and self.count < _MOST_SETS and end <= _MOST_MEMBERS:
                table, cuts = np.array(sorted(rows)), self.cuts[first:last]
                self.members[start:end], self.coefficients[first:last] = members, table[:, 1:]
                cuts["least"], cuts["pool_set"] = table[:, 0], self.count
                self.sets[self.count] = start, end, first, last
                self._member_count, self._cut_count = end, last
                self.count += 1
