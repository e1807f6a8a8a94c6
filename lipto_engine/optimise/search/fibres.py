"""Rerouting lightpaths so that fewer fibres are lit. The traffic's own routing stays as it is."""

import math
from collections import Counter
from itertools import pairwise

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.design import Design, slots_in_use
from lipto_engine.optimise.problem.network import Network, Option, Pair
from lipto_engine.optimise.problem.route_search import RouteSearch


class FibreRouter:
    """A design's lightpaths, free to take any route within reach. A twin follows its mate."""

    def __init__(self, network: Network, design: Design) -> None:
        self._network, self._design, self._search = network, design, RouteSearch(network)
        self._lit = Counter(
            {
                option: count
                for option, count in design.lightpaths.items()
                if not network.duplex or option.route[0] < option.route[-1]
            }
        )
        self._slots = slots_in_use(network, design.lightpaths)
        self._undo_log: list[tuple[Option, int]] = []
        # Under a delay limit: each pair's km, and the flows that ride it with their spare km.
        self._km: dict[Pair, float] = {}
        self._riding: dict[Pair, list[list[float]]] = {}
        if network.limits_delay:
            for option in self._lit:
                km = network.route_km(option.route)
                self._km[option.ends] = max(km, self._km.get(option.ends, 0))
            for demand, routers, _ in design.routing:
                pairs = [self._listed(hop) for hop in pairwise(routers)]
                spare = [network.max_km.item(demand) - sum(map(self._km.__getitem__, pairs))]
                for pair in pairs:
                    self._riding.setdefault(pair, []).append(spare)

    def improve(self, budget: Budget) -> Design:
        """Try to darken the last fibre of each link, emptiest first, until none will go."""
        network = self._network
        grid = network.equipment.wavelengths_per_fibre or 1
        improved = network.first_bypassed < network.node_count
        while improved and not budget.over():
            improved = False
            last = {link: (slots - 1) % grid + 1 for link, slots in self._slots.items()}
            for link in sorted(last, key=lambda link: last[link] / network.fibre_power[link]):
                if self._slots[link] and not budget.over():
                    improved |= self._darken(link, (self._slots[link] - 1) % grid + 1)
            for option, count in (+self._lit).items():
                if len(option.route) > 2 and self._lit[option] == count and not budget.over():
                    improved |= self._move([(option, count)], set())
            budget.spend(600 * self._search.labels + 10_000)
            self._search.labels = 0
        lightpaths = dict(+self._lit)
        if network.duplex:
            lightpaths |= {option.twin(): count for option, count in lightpaths.items()}
        return Design.of(network, self._design.routing, lightpaths)

    def _listed(self, pair: Pair) -> Pair:
        return min(pair, pair[::-1]) if self._network.duplex else pair

    def _darken(self, link: Pair, surplus: int) -> bool:
        links = {link, link[::-1]} if self._network.duplex else {link}
        moving = []
        for option, count in sorted(self._lit.items(), key=lambda item: -len(item[0].route)):
            if surplus > 0 and count and not links.isdisjoint(pairwise(option.route)):
                slots = self._network.rates[option.rate].slots
                moving.append((option, min(count, -(-surplus // slots))))
                surplus -= moving[-1][1] * slots
        return self._move(moving, links)

    def _move(self, moving: list[tuple[Option, int]], avoid: set[Pair]) -> bool:
        """Take lightpaths out and put each back on its cheapest route; undo unless that saves."""
        self._undo_log.clear()
        change = sum(self._change(option, -count) for option, count in moving)
        for option, count in moving:
            found = self._cheapest(option, count, avoid)
            change += self._change(found, count) if found else math.inf
            if change > -1e-9 * self._design.power:
                for done, its_count in self._undo_log[::-1]:
                    self._change(done, -its_count)
                return False
        return bool(moving)

    def _change(self, option: Option, count: int) -> float:
        """Add lightpaths, and return the power that this adds (in one direction, if duplex)."""
        network = self._network
        self._undo_log.append((option, count))
        power, slots = (
            count * network.option_power(option),
            count * network.rates[option.rate].slots,
        )
        for link in pairwise(option.route):
            power += self._amplifiers(link, slots)
            self._slots[link] += slots
            if network.duplex:
                self._slots[link[::-1]] += slots
        self._lit[option] += count
        if network.limits_delay:
            km = (network.route_km(o.route) for o in +self._lit if o.ends == option.ends)
            longer = max(km, default=self._km[option.ends]) - self._km[option.ends]
            self._km[option.ends] += longer
            for spare in self._riding.get(option.ends, ()):
                spare[0] -= longer
        return power

    def _amplifiers(self, link: Pair, added: int) -> float:
        fibres, now = self._network.equipment.fibres, self._slots[link]
        return (fibres(now + added) - fibres(now)) * self._network.fibre_power.item(link)

    def _cheapest(self, option: Option, count: int, avoid: set[Pair]) -> Option | None:
        slots = count * self._network.rates[option.rate].slots
        spare = min((each[0] for each in self._riding.get(option.ends, ())), default=math.inf)
        return self._search.cheapest(
            option.ends,
            option.rate,
            lambda link: math.inf if link in avoid else self._amplifiers(link, slots) / count,
            self._km.get(option.ends, 0) + spare,
        )
