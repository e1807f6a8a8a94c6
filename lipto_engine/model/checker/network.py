"""The checker's own reading of a project."""

import copy
import heapq
import math
from collections import defaultdict
from collections.abc import Collection

from lipto_engine.model.items import LineRate, Link
from lipto_engine.model.limits import KM_TOLERANCE
from lipto_engine.model.project import Project

Pair = tuple[str, str]


class IndexedProject:
    """A project's links, rates and traffic, by name."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.rules = project.rules
        self.rates = {rate.name: rate for rate in project.rates}
        self.routers = {node.name for node in project.nodes if node.router}
        self.links: dict[Pair, Link] = {}  # by direction; of parallel links, the first shortest
        for link in project.links:
            rival = self.links.get((link.a, link.b))
            if rival is None or link.km < rival.km:
                self.links[link.a, link.b] = self.links[link.b, link.a] = link
        self.km = {pair: link.km for pair, link in self.links.items()}
        self._neighbours: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for (a, b), km in self.km.items():
            self._neighbours[a].append((b, km))
        self._carry([demand.gbps for demand in project.demands])
        self.max_ms: dict[Pair, float] = {}
        for demand in project.demands:
            pair = demand.source, demand.target
            if demand.max_ms is not None:
                self.max_ms[pair] = min(demand.max_ms, self.max_ms.get(pair, math.inf))
        self._shortest: dict[str, dict[str, float]] = {}

    def during(self, period: int) -> "IndexedProject":
        """The same network with the traffic of one period, counted from 0."""
        then = copy.copy(self)
        demands = self.project.demands
        then._carry([d.gbps if d.by_period is None else d.by_period[period] for d in demands])
        return then

    def _carry(self, amounts: list[float]) -> None:
        self.traffic: dict[Pair, float] = {}
        self.protected: dict[Pair, float] = {}
        for demand, gbps in zip(self.project.demands, amounts, strict=True):
            if gbps:
                pair = demand.source, demand.target
                self.traffic[pair] = self.traffic.get(pair, 0) + gbps
                if demand.protected:
                    self.protected[pair] = self.protected.get(pair, 0) + gbps

    def shortest_km(self, source: str, target: str) -> float:
        if source not in self._shortest:
            self._shortest[source] = self._distances(source, math.inf)
        return self._shortest[source].get(target, math.inf)

    def islands(self, down: Collection[Pair]) -> dict[str, str]:
        """For each router, a label shared by all that lightpaths could join without ``down``."""
        rates = self.project.rates
        longest = max(map(reach_km, rates), default=-1)
        regenerated = max(
            (reach_km(rate) for rate in rates if rate.regenerator_power is not None), default=-1
        )
        island: dict[str, str] = {}
        for first in self.routers:
            waiting = [first]
            while waiting:
                router = waiting.pop()
                if router not in island:
                    island[router] = first
                    # A lightpath that passes a router could as well end there, so none need to.
                    near = set(self._distances(router, longest, down, self.routers))
                    near |= self._regenerated_from(router, regenerated, down)
                    waiting += near & self.routers
        return island

    def _distances(
        self, source: str, most_km: float, down: Collection[Pair] = (), ends: Collection[str] = ()
    ) -> dict[str, float]:
        """The km to each node within ``most_km``, on routes that pass none of ``ends``."""
        found: dict[str, float] = {}
        heap = [(0.0, source)]
        while heap:
            km, node = heapq.heappop(heap)
            if node in found:
                continue
            found[node] = km
            if node == source or node not in ends:
                for other, length in self._neighbours.get(node, ()):
                    if other not in found and km + length <= most_km and (node, other) not in down:
                        heapq.heappush(heap, (km + length, other))
        return found

    def _regenerated_from(self, router: str, reach: float, down: Collection[Pair]) -> set[str]:
        """What a lightpath gets to with a regenerator at each optical site that it passes."""
        found, waiting = {router}, [router]
        while waiting:
            node = waiting.pop()
            for other, length in self._neighbours.get(node, ()):
                if other not in found and length <= reach and (node, other) not in down:
                    found.add(other)
                    if other not in self.routers:
                        waiting.append(other)
        return found


_latest: list[IndexedProject] = []


def indexed(project: Project) -> IndexedProject:
    """A solve checks many plans of one frozen project, so the latest index is kept."""
    for network in _latest:
        if network.project is project:
            return network
    network = IndexedProject(project)
    _latest[:] = [network]
    return network


def reach_km(rate: LineRate) -> float:
    """The longest stretch that is within a rate's reach."""
    return math.inf if rate.reach_km is None else rate.reach_km + KM_TOLERANCE
