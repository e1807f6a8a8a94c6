"""Candidate lightpaths: for each pair of routers and each rate, the route of least power."""

import copy
from collections.abc import Iterator, Sequence

import numpy as np

from lipto_engine.model import power
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.problem.network import Network, Option
from lipto_engine.optimise.problem.routes import (
    RegeneratedRoutes,
    Routes,
    ShortestRoutes,
    routes_by_links,
    shortest_routes,
    single_links,
)


class Candidates:
    """A network's ``problem``, and the routes behind its arcs.

    Amplifiers aside, no lightpath of a pair draws less than its candidate, and none is shorter than
    its arc's km. One route need not be both, so under a delay limit plans come from ``within``.

    With ``shortest_only`` every stretch is the shortest, as in the paper, even where switches draw
    power. ``link_km`` may leave links out.
    """

    def __init__(
        self, network: Network, *, shortest_only: bool = False, link_km: Floats | None = None
    ) -> None:
        link_km = network.link_km if link_km is None else link_km
        reach_km, first_via = float(network.reach_km.max(initial=0)), network.first_bypassed
        layers: Sequence[Routes]
        if first_via == network.node_count:
            layers = [single_links(link_km)]
        elif network.equipment.switch_power and not shortest_only:
            layers = routes_by_links(link_km, reach_km, first_via)
        else:
            layers = [shortest_routes(link_km, reach_km, first_via)]
        self.shortest = layers[0] if isinstance(layers[0], ShortestRoutes) else None
        self._network = network
        self._routes: list[list[Routes]] = [list(layers) for _ in network.rates]
        routers = slice(network.router_count)
        least_km = layers[-1].km[routers, routers]
        least_km = np.where(least_km <= reach_km, least_km, np.inf)
        for rate, line in enumerate(network.rates):
            if line.regenerator_power is not None and first_via < network.node_count:
                for shortest in (False, True)[: 1 + network.limits_delay]:
                    chains = RegeneratedRoutes(network, rate, layers, shortest=shortest)
                    self._routes[rate].append(chains)
                    least_km = np.minimum(least_km, chains.km[routers, routers])
        if network.duplex:  # twins must break ties alike, so both look up the same route
            least_km = np.where(np.tri(len(least_km), dtype=bool), least_km.T, least_km)
        tail, head = (ends.astype(np.int32) for ends in np.nonzero(np.isfinite(least_km)))
        self._ends = (
            (np.minimum(tail, head), np.maximum(tail, head)) if network.duplex else (tail, head)
        )
        drawn, _ = self._choose(np.inf)
        self.problem = Problem(network, tail, head, drawn, least_km[tail, head])
        self._least_km = self.problem.km

    def within(self, detour_km: Floats | float) -> "Candidates":
        """The cheapest routes at most so much longer than each arc's shortest.

        An arc's km is then that of its longest candidate, so any mix of rates keeps to it.
        """
        other, problem = copy.copy(self), self.problem
        drawn, km = other._choose(self._least_km + detour_km + 1e-9)
        other.problem = Problem(self._network, problem.tail, problem.head, drawn, km)
        return other

    def option(self, arc: int, rate: int) -> Option:
        routes = self._routes[rate][self._choice.item(arc, rate)]
        route = routes.route(self._ends[0].item(arc), self._ends[1].item(arc))
        option = Option(route, rate)
        if isinstance(routes, RegeneratedRoutes):
            option = self._network.option_on(route, rate) or option
        return option if route[0] == self.problem.tail.item(arc) else option.twin()

    def _choose(self, most_km: Floats | float) -> tuple[Floats, Floats]:
        """Pick each arc's route for each rate. Returns [arc, rate] power, and [arc] longest km."""
        least = np.full((len(self._ends[0]), len(self._routes)), np.inf)
        self._choice = np.zeros(least.shape, dtype=np.int16)
        longest = np.zeros(len(least))
        for rate in range(len(self._routes)):
            chosen_km = np.zeros(len(least))
            for index, (drawn, km) in enumerate(self._offers(rate)):
                better = (drawn < least[:, rate]) & (km <= most_km)
                np.copyto(least[:, rate], drawn, where=better)
                np.copyto(self._choice[:, rate], index, where=better)
                np.copyto(chosen_km, km, where=better)
            np.maximum(longest, chosen_km, out=longest)
        return least, longest

    def _offers(self, rate: int) -> Iterator[tuple[Floats, Floats]]:
        """For each of a rate's kinds of route: [arc] power, infinite past the reach, and km."""
        network = self._network
        for routes in self._routes[rate]:
            km, regenerators = routes.km[self._ends], 0
            usable = np.isfinite(km)
            if isinstance(routes, RegeneratedRoutes):
                regenerators = routes.regenerators[self._ends]
            else:
                usable &= km <= network.reach_km[rate]
            # Counting the links is slow on a large network, and only switches draw power by them.
            links = routes.links[self._ends] if network.equipment.switch_power else 0
            used = power.quantities(np.where(usable, km, 0), links, regenerators)
            drawn = power.lightpath_power(network.rates[rate], network.equipment, used)
            yield np.where(usable, drawn, np.inf), km


class InstalledCandidates(Candidates):
    """Where a plan may light only installed lightpaths: of each pair and rate, the cheapest."""

    def __init__(self, network: Network) -> None:
        options = sorted(usable_installed(network), key=network.option_power, reverse=True)
        pairs = sorted({option.ends for option in options})
        arc_of = {pair: arc for arc, pair in enumerate(pairs)}
        drawn, km = np.full((len(pairs), len(network.rates)), np.inf), np.full(len(pairs), np.inf)
        self.shortest = None
        self._options: dict[tuple[int, int], Option] = {}
        for option in options:
            arc = arc_of[option.ends]
            self._options[arc, option.rate] = option
            drawn[arc, option.rate] = network.option_power(option)
            km[arc] = min(km[arc], network.route_km(option.route))
        tail, head = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
        self.problem = Problem(network, tail, head, drawn, km)

    def within(self, detour_km: Floats | float) -> Candidates:
        return self

    def option(self, arc: int, rate: int) -> Option:
        return self._options[arc, rate]


def usable_installed(network: Network) -> dict[Option, int]:
    """Without bypass, those that pass no router."""
    return {
        option: count
        for option, count in network.installed.counts.items()
        if all(node >= network.first_bypassed for node in option.route[1:-1])
    }


def candidates_of(network: Network) -> Candidates:
    return InstalledCandidates(network) if network.installed.use == "only" else Candidates(network)
