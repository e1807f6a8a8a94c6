"""Moving flows onto spare capacity: it settles most of pruning's trials without the LP."""

from collections import defaultdict
from itertools import pairwise

from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.network import Network, Pair, Route

FlowKey = tuple[int, Route]

_NOTHING_GBPS = 1e-9


class Detours:
    """Flows within the capacities of their hops."""

    def __init__(self, network: Network, capacity: dict[Pair, float], routing: Routing) -> None:
        self._network = network
        self._spare: dict[int, dict[int, float]] = defaultdict(dict)
        for (tail, head), gbps in capacity.items():
            if gbps > 0:
                self._spare[tail][head] = gbps
        self._flows: dict[FlowKey, float] = {}
        self._riding: dict[Pair, dict[FlowKey, None]] = defaultdict(dict)  # ordered, to repeat
        self._journal: list[tuple[FlowKey, float]] = []
        for demand, routers, gbps in routing:
            self._change((demand, routers), gbps)

    def routing(self) -> Routing:
        return Routing.of(self._network.size, ((*key, gbps) for key, gbps in self._flows.items()))

    def shrink(self, hops: list[Pair], gbps: float, *, to_nothing: bool) -> bool:
        """Take capacity from hops, if their excess finds room. Otherwise nothing changes."""
        self._journal.clear()
        for tail, head in hops:
            self._spare[tail][head] -= gbps
        if all(self._relieve(hop, to_nothing) for hop in hops):
            for tail, head in hops if to_nothing else ():
                del self._spare[tail][head]
            return True
        for key, change in self._journal[::-1]:
            self._change(key, -change)
        for tail, head in hops:
            self._spare[tail][head] += gbps
        return False

    def _relieve(self, hop: Pair, to_nothing: bool) -> bool:
        for key in list(self._riding[hop]):
            excess = -self._spare[hop[0]][hop[1]]
            if excess <= _NOTHING_GBPS and not to_nothing:
                break
            left = self._flows[key] if to_nothing else min(excess, self._flows[key])
            self._change(key, -left)
            while left > 0:
                routers = self._fewest_hops(key[1][0], key[1][-1])
                if routers is None:
                    return False
                room = min(self._spare[tail][head] for tail, head in pairwise(routers))
                moved = left if left <= room + _NOTHING_GBPS else room
                self._change((key[0], routers), moved)
                left -= moved
        return not (to_nothing and self._riding[hop])

    def _fewest_hops(self, source: int, target: int) -> Route | None:
        paths: dict[int, Route] = {source: (source,)}
        queue = [source]
        for node in queue:
            for head, room in self._spare[node].items():
                if room > _NOTHING_GBPS and head not in paths:
                    paths[head] = (*paths[node], head)
                    if head == target:
                        return paths[head]
                    queue.append(head)
        return None

    def _change(self, key: FlowKey, gbps: float) -> None:
        self._journal.append((key, gbps))
        total = self._flows.pop(key, 0) + gbps
        gone = total <= abs(gbps) * 1e-12
        if not gone:
            self._flows[key] = total
        for tail, head in pairwise(key[1]):
            self._spare[tail][head] -= gbps
            if gone:
                self._riding[tail, head].pop(key, None)
            else:
                self._riding[tail, head][key] = None
