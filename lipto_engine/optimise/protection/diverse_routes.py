"""For a pair of routers: a few short routes that do not all fail together."""

import heapq
import math
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from operator import or_

from lipto_engine.optimise.problem.network import Network, Pair, Route
from lipto_engine.optimise.protection.scenarios import Scenario

_MOST_DISJOINT = 4


@dataclass(frozen=True)
class RoutePool:
    """Sets of scenarios are bit masks. No route at all survives those in ``fatal``."""

    routes: list[Route]  # the shortest first
    hits: list[int]  # less the fatal scenarios
    fatal: int


class DiverseRoutes:
    def __init__(self, network: Network, scenarios: list[Scenario]) -> None:
        self._network = network
        self._hits: dict[Pair, int] = {}
        for number, scenario in enumerate(scenarios):
            for link in scenario.down:
                self._hits[link] = self._hits.get(link, 0) | 1 << number
        self._links = [
            [(head, km, self._hits.get((tail, head), 0)) for head, km in links]
            for tail, links in enumerate(network.neighbours)
        ]
        self._reach_km = float(network.reach_km.max())
        regenerated = [rate.regenerator_power is not None for rate in network.rates]
        self._link_reach_km = float(network.reach_km[regenerated].max(initial=-1))

    def pool(self, ends: Pair) -> RoutePool:
        """The shortest route, one around each failure on it, and routes disjoint from those."""
        shortest = self._avoiding(ends, 0)
        assert shortest, "the ends of an arc have a route"
        found, fatal = {shortest: self._hit_by(shortest)}, 0
        around = found[shortest]
        while around:
            failure = around & -around
            around ^= failure
            if route := self._avoiding(ends, failure):
                found[route] = self._hit_by(route)
            else:
                fatal |= failure
        # The shortest route can block every disjoint one, where two longer routes are disjoint.
        for first in sorted(found, key=self._network.route_km)[:4]:
            taken = found[first] & ~fatal
            for _ in range(_MOST_DISJOINT - 1 if taken else 0):
                if not (route := self._avoiding(ends, taken)):
                    break
                known = route in found
                found[route] = self._hit_by(route)
                taken |= found[route] & ~fatal
                if known and first != shortest:
                    break
        return RoutePool(list(found), [hits & ~fatal for hits in found.values()], fatal)

    def _hit_by(self, route: Route) -> int:
        return reduce(or_, (self._hits.get(link, 0) for link in pairwise(route)))

    def _avoiding(self, ends: Pair, failures: int) -> Route | None:
        """The shortest route that survives these failures and that some rate can take."""
        route = self._shortest(
            ends, failures, self._reach_km, self._link_reach_km >= self._reach_km
        )
        if route is None and 0 <= self._link_reach_km < self._reach_km:
            return self._shortest(ends, failures, self._link_reach_km, True)
        return route

    def _shortest(self, ends: Pair, failures: int, reach: float, regenerated: bool) -> Route | None:
        (source, target), first_via = ends, self._network.first_bypassed
        least, waiting = {source: 0.0}, [(0.0, source)]
        before: dict[int, int] = {}
        most_km = math.inf if regenerated else reach
        while waiting:
            km, node = heapq.heappop(waiting)
            if node == target:
                route = [node]
                while route[-1] != source:
                    route.append(before[route[-1]])
                return tuple(reversed(route))
            if km == least[node] and (node >= first_via or node == source):
                for head, length, hits in self._links[node]:
                    total = km + length
                    usable = not hits & failures and length <= reach and total <= most_km
                    if usable and total < least.get(head, math.inf):
                        least[head], before[head] = total, node
                        heapq.heappush(waiting, (total, head))
        return None
