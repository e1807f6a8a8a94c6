"""What each failure leaves: the links, and the traffic that must still be carried."""

from dataclasses import dataclass, replace
from itertools import pairwise

import networkx as nx
import numpy as np

from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.distances import Bools, Floats, Ints
from lipto_engine.optimise.problem.network import Network, Pair, Route


@dataclass(frozen=True)
class Scenario:
    """The network during one failure, or during any of several that take the same links down."""

    failures: tuple[int, ...]  # their numbers in ``Network.failures``
    down: frozenset[Pair]
    local: Candidates  # lightpaths between neighbouring routers; they join all that any could
    island: Ints  # [router]: the same for all that some lightpaths could still join

    def hits(self, route: Route) -> bool:
        return not self.down.isdisjoint(pairwise(route))

    def joinable(self, network: Network) -> Bools:
        """[demand]"""
        return self.island[network.source] == self.island[network.target]

    def wanted(self, network: Network) -> Floats:
        """[demand]: the Gb/s that must be carried."""
        return network.size * network.protected * self.joinable(network)

    def network(self, normal: Network) -> Network:
        """Its demands keep their numbers, so some may be 0. No limit on fill, hops or km holds."""
        no_limit = np.full(len(normal.size), np.inf)
        return replace(normal, size=self.wanted(normal), max_km=no_limit, max_hops=None, fill=1)


def scenarios_of(network: Network) -> list[Scenario]:
    numbers: dict[frozenset[Pair], list[int]] = {}
    for number, (_, down) in enumerate(network.failures):
        numbers.setdefault(down, []).append(number)
    no_bypass = replace(network, bypass=False, fill=1, max_km=network.max_km + np.inf)
    scenarios = []
    for down, failures in numbers.items():
        link_km = network.link_km.copy()
        link_km[tuple(zip(*down, strict=True))] = np.inf
        local = Candidates(no_bypass, link_km=link_km)
        joined = nx.utils.UnionFind()
        for tail, head in zip(
            local.problem.tail.tolist(), local.problem.head.tolist(), strict=True
        ):
            if tail < head:
                joined.union(tail, head)
        island = np.array([joined[router] for router in range(network.router_count)])
        scenarios.append(Scenario(tuple(failures), down, local, island))
    return scenarios


def surviving_traffic(network: Network, scenarios: list[Scenario]) -> Floats | None:
    """[demand]: the Gb/s that must get through whichever link fails; None with no protection."""
    links = [each.wanted(network) for each in scenarios if len(each.down) == 2]
    return np.min(links, axis=0) if links else None
