"""Certificates of infeasibility: prices that rule a trial out far quicker than the LP.

Whatever each arc costs, traffic that fits pays no more on its cheapest paths than all the capacity
is worth. Prices that showed one trial to break this mostly show it for others too.
"""

import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Floats, all_distances

_MOST_KEPT = 12


class Certificates:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._network = problem, problem.network
        self._tail, self._head = problem.tail, problem.head
        self._prices: list[Floats] = []

    def rule_out(self, capacity: Floats, arc: int) -> bool:
        """Whether any known prices rule out these capacities, of which ``arc``'s was just cut."""
        if self._breaks(np.ones(len(capacity)), capacity, arc):
            return True
        for index, price in enumerate(self._prices):
            if self._breaks(price, capacity, arc):
                self._prices.insert(0, self._prices.pop(index))
                return True
        return False

    def learn(self, price: Floats, capacity: Floats, arc: int) -> bool:
        """Keep these prices if they rule the capacities out, and say whether they do."""
        if ruled_out := self._breaks(price, capacity, arc):
            self._prices = [price, *self._prices][:_MOST_KEPT]
        return ruled_out

    def _breaks(self, price: Floats, capacity: Floats, arc: int) -> bool:
        """The test, with ``arc`` at whichever price of its own makes it hardest to pass."""
        network, others = self._network, capacity.copy()
        others[arc] = 0
        distance = all_distances(self._problem.matrix(np.where(others > 0, price, np.inf)))
        around = distance[network.source, network.target]
        own = 0.0
        if capacity[arc] > 0:
            through = distance[network.source, self._tail[arc]]
            through += distance[self._head[arc], network.target]
            keen = np.flatnonzero(through < around)
            saving = np.minimum(around[keen] - through[keen], 1e6)
            order = np.argsort(-saving)
            # That price is the saving of the first demand that finds no room on the arc.
            first = np.searchsorted(np.cumsum(network.size[keen][order]), capacity[arc], "right")
            own = saving[order[first]] if first < len(order) else 0.0
            around = np.minimum(around, through + own)
        worth = price @ (others + network.slack_gbps) + own * (capacity[arc] + network.slack_gbps)
        return bool(around @ network.size > worth * (1 + 1e-12))
