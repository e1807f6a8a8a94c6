"""A project as the oracle sees it: every possible lightpath, and what must be carried when."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise, permutations

import networkx as nx

from lipto_engine.model import Equipment, Failure, LineRate

GBPS_TOLERANCE = 1e-4
KM_TOLERANCE = 1e-6
KM_PER_MS = 200


def exact(number):
    """A number as it is written, so that 0.1 + 0.2 fits in 0.3."""
    return Fraction(str(number))


@dataclass(frozen=True, eq=False)
class Candidate:
    """A lightpath that a plan may light. ``power`` is all that it draws but amplifiers."""

    route: tuple[str, ...]
    rate: LineRate
    regenerators: tuple[str, ...]
    km: float
    power: float

    @property
    def pair(self):
        return self.route[0], self.route[-1]

    @property
    def key(self):
        return self.route, self.rate.name, frozenset(self.regenerators)

    @property
    def twin_key(self):
        return self.route[::-1], *self.key[1:]

    def survives(self, down):
        return down.isdisjoint(pairwise(self.route))


@dataclass(frozen=True)
class State:
    """Normal running, or the failures that take down the same links, and the Gb/s to carry."""

    failures: tuple[Failure, ...]
    down: frozenset
    fill: Fraction
    traffic: dict


def stretches(route, regenerators):
    stops = [0, *map(route.index, regenerators), len(route) - 1]
    return [route[first : last + 1] for first, last in pairwise(stops)]


class Problem:
    def __init__(self, project, bypass, every_route):
        self.project, self.rules, self.bypass = project, project.rules, bypass
        self.equipment = project.equipment or Equipment()
        self.routers = [node.name for node in project.nodes if node.router]
        self.links = {}
        for link in project.links:
            if (link.a, link.b) not in self.links or link.km < self.links[link.a, link.b].km:
                self.links[link.a, link.b] = self.links[link.b, link.a] = link
        self.fibres = {
            ends: link.fibres for ends, link in self.links.items() if link.fibres is not None
        }
        self.grid = self.equipment.wavelengths_per_fibre
        self.installed = Counter()
        if self.rules.installed != "ignore":
            for path in project.installed:
                key = tuple(path.route), path.rate, frozenset(path.regenerators)
                self.installed[key] += path.count
        self.traffic, self.protected = defaultdict(Fraction), defaultdict(Fraction)
        for demand in project.demands:
            if demand.gbps:
                self.traffic[demand.source, demand.target] += exact(demand.gbps)
                if demand.protected:
                    self.protected[demand.source, demand.target] += exact(demand.gbps)
        self.most_km = self._delay_limits()
        self.within_reach = list(self._within_reach())
        self._every_route = every_route
        self._failures = self._failures_with_their_demands()

    def km(self, route):
        return math.fsum(self.links[ends].km for ends in pairwise(route))

    def fibre_power(self, ends):
        """Of the amplifiers of one lit fibre."""
        if not self.equipment.amplifier_power:
            return 0
        spans = math.ceil(self.links[ends].km / self.equipment.span_km - 1e-9)
        return (spans + 1) * self.equipment.amplifier_power

    def candidates(self, every_placement):
        """Those allowed, less any that another replaces at no loss in every plan."""
        allowed = [c for c in self.within_reach if not self.fibres or c.rate.slots <= self.grid]
        installed = [c for c in allowed if c.key in self.installed]
        if self.rules.installed == "only":
            return installed
        if not self._every_route:
            shortest = {c.pair: c.km for c in sorted(allowed, key=lambda c: -c.km)}
            allowed = [c for c in allowed if c.km == shortest[c.pair]]
        links_matter = self.fibres or self._failures or self.equipment.amplifier_power
        kept, least_km = [], {}
        # Twins sort alike, so that both are kept or neither.
        for c in sorted(
            allowed,
            key=lambda c: (c.power, c.km, min(c.route, c.route[::-1]), sorted(c.regenerators)),
        ):
            group = c.route if links_matter else c.pair, c.rate.name
            shorter = self.most_km and c.km < least_km.get(group, math.inf)
            if every_placement or group not in least_km or shorter:
                kept.append(c)
                least_km[group] = c.km
        return kept + [c for c in installed if c not in kept]

    def states(self, allowance):
        """Normal running, then each failure, with demands cut short by ``allowance`` Gb/s.

        A demand of 0 Gb/s still needs a way: its normal flows have to move somewhere.
        """
        normal = {
            pair: gbps - allowance
            for pair, gbps in self.traffic.items()
            if not allowance or gbps > exact(GBPS_TOLERANCE)
        }
        states = [State((), frozenset(), exact(self.rules.max_fill), normal)]
        for down, failures, pairs in self._failures:
            traffic = {
                pair: normal[pair] * self.protected[pair] / self.traffic[pair]
                if self.rules.protection == "spare"
                else max(self.protected[pair] - allowance, 0)
                for pair in pairs
                if pair in normal
            }
            states.append(State(failures, down, Fraction(1), traffic))
        return states

    def ways(self, demand, pairs, most_hops=None):
        """Every simple sequence of routers for a demand that steps only over ``pairs``."""
        others = [router for router in self.routers if router not in demand]
        for size in range(min(len(others) + 1, most_hops or math.inf)):
            for middle in permutations(others, size):
                way = demand[0], *middle, demand[1]
                if all(step in pairs for step in pairwise(way)):
                    yield way

    def _within_reach(self):
        names = [node.name for node in self.project.nodes]
        for source, target in permutations(self.routers, 2):
            passable = [
                name
                for name in names
                if name not in (source, target) and (self.bypass or name not in self.routers)
            ]
            for size in range(len(passable) + 1):
                for middle in permutations(passable, size):
                    route = source, *middle, target
                    if all(ends in self.links for ends in pairwise(route)):
                        yield from self._on_route(route)

    def _on_route(self, route):
        km = self.km(route)
        for rate in self.project.rates:
            reach = math.inf if rate.reach_km is None else rate.reach_km + KM_TOLERANCE
            power = rate.power + rate.power_per_km * km + self.equipment.switch_power * len(route)
            for size in range(1 if rate.regenerator_power is None else len(route) - 1):
                for sites in combinations(route[1:-1], size):
                    if max(map(self.km, stretches(route, sites))) <= reach:
                        extra = size * (rate.regenerator_power or 0)
                        yield Candidate(route, rate, sites, km, power + extra)

    def _delay_limits(self):
        """The most km for each demand that has a limit."""
        limits = defaultdict(list)
        for demand in self.project.demands:
            if demand.max_ms is not None:
                limits[demand.source, demand.target].append(demand.max_ms * KM_PER_MS)
        if self.rules.max_extra_ms is not None:
            graph = nx.Graph((a, b, {"weight": link.km}) for (a, b), link in self.links.items())
            for source, lengths in nx.all_pairs_dijkstra_path_length(graph):
                for target, km in lengths.items():
                    limits[source, target].append(km + self.rules.max_extra_ms * KM_PER_MS)
        return {pair: min(limits[pair]) + KM_TOLERANCE for pair in self.traffic if pair in limits}

    def _failures_with_their_demands(self):
        if self.rules.protection == "none":
            return []
        taken_down = defaultdict(set)
        for link in self.project.links:
            failures = [Failure("link", tuple(sorted((link.a, link.b))))]
            failures += [Failure("risk", (risk,)) for risk in link.risks]
            if self.rules.node_failures:
                failures += [Failure("node", (link.a,)), Failure("node", (link.b,))]
            for failure in failures:
                taken_down[failure] |= {(link.a, link.b), (link.b, link.a)}
        alike = defaultdict(list)
        for failure, down in taken_down.items():
            alike[frozenset(down)].append(failure)
        found = []
        for down, failures in alike.items():
            joined = nx.utils.UnionFind()
            for pair in {c.pair for c in self.within_reach if c.survives(down)}:
                joined.union(*pair)
            pairs = [(a, b) for a, b in self.protected if joined[a] == joined[b]]
            found.append((down, tuple(failures), pairs))
        return found
