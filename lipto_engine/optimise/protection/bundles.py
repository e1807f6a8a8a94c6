"""Bundles: a pair's lightpaths on several routes, such that what survives any failure is enough."""

import math
from collections import Counter
from itertools import combinations
from typing import NamedTuple

from lipto_engine.optimise.problem.mixes import cheapest_mix
from lipto_engine.optimise.problem.network import Network, Option
from lipto_engine.optimise.protection.diverse_routes import RoutePool

_SETS_OF_A_SIZE = 3


class Bundle(NamedTuple):
    power: float
    normal_gbps: float  # what it carries in normal running
    surviving_gbps: float  # and in the worst failure that any route could survive
    parts: tuple[tuple[int, tuple[int, ...]], ...]  # a route of the pool, and a count of each rate


class PairBundles:
    """Lightpaths on routes longer than ``working_km`` stand by."""

    def __init__(self, network: Network, pool: RoutePool, working_km: float) -> None:
        self._network, self._pool = network, pool
        rates = range(len(network.rates))
        self._options = [[network.option_on(route, r) for r in rates] for route in pool.routes]
        self._power = [
            tuple(network.option_power(option) if option else math.inf for option in row)
            for row in self._options
        ]
        km = [network.route_km(route) for route in pool.routes]
        self._works = [length <= max(working_km, km[0]) for length in km]
        self._gbps, self._full = tuple(network.gbps.tolist()), tuple(network.full_gbps.tolist())
        self._sets = self._route_sets(km)
        self.km = max(km[i] for routes, _ in self._sets for i in routes if self._works[i])

    def cheapest(self, load: float, protected: float) -> Bundle:
        """For a load, of which so much must survive. Both may be at or below 0, if very small."""
        return min(self._bundle(*each, load, protected) for each in self._sets)

    def unprotected(self, load: float) -> Bundle:
        routes = (
            route for route, works in enumerate(self._works) if works and self._is_used(route)
        )
        return min(self._bundle((route,), 1, load, load * self._network.fill) for route in routes)

    def lightpaths(self, bundle: Bundle) -> Counter[Option]:
        lit: Counter[Option] = Counter()
        for route, counts in bundle.parts:
            for option, count in zip(self._options[route], counts, strict=True):
                if option and count:
                    lit[option._replace(standby=not self._works[route])] += count
        return lit

    def _is_used(self, route: int) -> bool:
        return any(route in routes for routes, _ in self._sets)

    def _route_sets(self, km: list[float]) -> list[tuple[tuple[int, ...], int]]:
        """Sets of routes, each with how many of them survive any failure. One route must work."""
        hits, every = self._pool.hits, range(len(km))

        def rank(routes: tuple[int, ...]) -> tuple[float, float]:
            drawn = (
                min(p / g for p, g in zip(self._power[i], self._full, strict=True)) for i in routes
            )
            return sum(drawn), sum(km[i] for i in routes)

        if safe := [(route,) for route in every if not hits[route] and self._works[route]]:
            return [(min(safe, key=rank), 1)]
        sets: list[tuple[tuple[int, ...], int]] = []
        disjoint: list[tuple[int, ...]] = [
            p for p in combinations(every, 2) if not hits[p[0]] & hits[p[1]]
        ]
        while disjoint:
            usable = sorted((r for r in disjoint if any(self._works[i] for i in r)), key=rank)
            chosen = {*usable[: _SETS_OF_A_SIZE - (len(disjoint[0]) > 2)]}
            chosen |= (
                {min(usable, key=lambda r: sum(min(self._power[i]) for i in r))}
                if usable
                else set()
            )
            sets += [(routes, len(routes) - 1) for routes in sorted(chosen)]
            disjoint = [
                (*routes, new)
                for routes in disjoint
                for new in range(routes[-1] + 1, len(km))
                if not any(hits[new] & hits[i] for i in routes)
            ]
        if sets:
            return sets
        # No two routes are disjoint, so each failure on the shortest needs a route around it.
        cover, common = [0], hits[0]
        while common:
            cover.append(
                min(every, key=lambda route: ((common & hits[route]).bit_count(), km[route]))
            )
            common &= hits[cover[-1]]
        return [(tuple(cover), 1)]

    def _bundle(self, routes: tuple[int, ...], alive: int, load: float, protected: float) -> Bundle:
        """Equal shares on all routes but the dearest, which takes only what is still lacking."""
        mixes = {route: self._mix(route, protected / alive) for route in routes}
        if alive > 1:
            last = max(routes, key=lambda route: mixes[route][0])
            others = [mixes[route][1] for route in routes if route != last]
            mixes[last] = self._mix(last, protected - sum(others) + max(others))
        working = [route for route in routes if self._works[route]]

        def normal_gbps() -> float:
            return sum(_total(mixes[route][2], self._gbps) for route in working)

        if (lacking := load - normal_gbps()) > 0:
            more = {
                route: self._mix(route, mixes[route][1] + lacking / self._network.fill)
                for route in working
            }
            route = min(working, key=lambda route: more[route][0] - mixes[route][0])
            mixes[route] = more[route]
        capacities = sorted(gbps for _, gbps, _ in mixes.values())
        return Bundle(
            sum(power for power, _, _ in mixes.values()),
            normal_gbps(),
            sum(capacities[:alive]),
            tuple((route, counts) for route, (_, _, counts) in mixes.items()),
        )

    def _mix(self, route: int, gbps: float) -> tuple[float, float, tuple[int, ...]]:
        power, counts = cheapest_mix(gbps, self._full, self._power[route])
        return power, _total(counts, self._full), counts


def _total(counts: tuple[int, ...], gbps: tuple[float, ...]) -> float:
    return sum(count * each for count, each in zip(counts, gbps, strict=True))
