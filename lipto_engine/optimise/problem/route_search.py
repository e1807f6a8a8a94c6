"""Fibre routes for one pair at a time: the cheapest under any link costs, or all of them."""

import heapq
import math
from collections.abc import Callable, Iterator

from lipto_engine.model import power
from lipto_engine.optimise.problem.distances import without_loops
from lipto_engine.optimise.problem.network import Network, Option, Pair, Route


class RouteSearch:
    """``labels`` counts the work done."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._links = [
            [
                [(head, km, power.link_power(rate, network.equipment, km)) for head, km in links]
                for links in network.neighbours
            ]
            for rate in network.rates
        ]
        self.labels = 0

    def cheapest(
        self, ends: Pair, rate: int, toll: Callable[[Pair], float], most_km: float = math.inf
    ) -> Option | None:
        """The lightpath of least power plus tolls. An infinite toll closes a link."""
        for _, route in self.from_source(ends[0], rate, toll, most_km):
            if route[-1] == ends[1]:
                return self._network.option_on(without_loops(route), rate)
        return None

    def from_source(
        self, source: int, rate: int, toll: Callable[[Pair], float], most_km: float = math.inf
    ) -> Iterator[tuple[float, Route]]:
        """The cheapest way to each node, cheapest first, with what its links and regenerators add.

        Label setting: a dearer way to a node is followed only if it has more reach or km to spare.
        """
        network = self._network
        reach_km, regenerator = network.reach_km.item(rate), network.rates[rate].regenerator_power
        settled: dict[int, list[tuple[float, float]]] = {}
        labels: list[tuple[float, float, float, Route]] = [(0.0, 0.0, 0.0, (source,))]
        while labels:
            cost, total_km, stretch_km, route = heapq.heappop(labels)
            node = route[-1]
            if node not in settled and node != source:
                yield cost, route
            counted_km = total_km if most_km < math.inf else 0
            earlier = settled.setdefault(node, [])
            if any(km <= counted_km and stretch <= stretch_km for km, stretch in earlier):
                continue
            earlier.append((counted_km, stretch_km))
            self.labels += 1
            passable = node >= network.first_bypassed or node == source
            for head, km, drawn in self._links[rate][node] if passable else ():
                if total_km + km > most_km:
                    continue
                onward, stretch = cost + drawn + toll((node, head)), stretch_km + km
                if stretch > reach_km:
                    if regenerator is None or km > reach_km:
                        continue
                    onward, stretch = onward + regenerator, km
                if onward < math.inf:
                    heapq.heappush(labels, (onward, total_km + km, stretch, (*route, head)))


def every_route(network: Network) -> Iterator[Route]:
    """Each simple route that some rate can take, those of fewest links first.

    Routes that end at an optical site are among them, so that the caller can tell how far the
    listing has got.
    """
    reach_km = network.reach_km.max()
    regenerated = [rate.regenerator_power is not None for rate in network.rates]
    link_reach_km = network.reach_km[regenerated].max(initial=-1)
    routes: list[tuple[Route, float, float]] = [((n,), 0, 0) for n in range(network.router_count)]
    for route, km, longest in routes:
        if len(route) > 1 and route[-1] < network.first_bypassed:
            continue
        for node, length in network.neighbours[route[-1]]:
            within = km + length <= reach_km or max(longest, length) <= link_reach_km
            if within and node not in route:
                routes.append(((*route, node), km + length, max(longest, length)))
                yield routes[-1][0]
