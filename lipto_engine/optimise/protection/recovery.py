"""Between a failure's whole routing and its recovery entry, which lists only what moves."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from lipto_engine.optimise.problem.design import Design, Lightpaths, Routing
from lipto_engine.optimise.problem.distances import Bools, Floats
from lipto_engine.optimise.problem.network import Network, Option, Pair
from lipto_engine.optimise.protection.scenarios import Scenario


class SurvivingCapacity:
    """What lightpaths can carry during each failure."""

    def __init__(self, network: Network, lightpaths: Lightpaths) -> None:
        self._gbps = network.full_gbps.tolist()
        self._on_pair: dict[Pair, list[tuple[Option, int]]] = defaultdict(list)
        self._pairs_on_link: dict[Pair, set[Pair]] = defaultdict(set)
        self._whole = np.zeros((network.router_count,) * 2)
        for option, count in lightpaths.items():
            self.add(option, count)

    def add(self, option: Option, count: int) -> None:
        self._on_pair[option.ends].append((option, count))
        self._whole[option.ends] += count * self._gbps[option.rate]
        for link in pairwise(option.route):
            self._pairs_on_link[link].add(option.ends)

    def during(self, scenario: Scenario) -> Floats:
        """[tail, head]: Gb/s."""
        capacity = self._whole.copy()
        for pair in set().union(*(self._pairs_on_link[link] for link in scenario.down)):
            alive = (each for each in self._on_pair[pair] if not scenario.hits(each[0].route))
            capacity[pair] = sum(count * self._gbps[option.rate] for option, count in alive)
        return capacity


def load_of(network: Network, routing: Routing) -> Floats:
    """[tail, head]: Gb/s, the mirror images of two-way demands included."""
    flow, tail, head = routing.hops()
    count = network.router_count
    load = np.bincount(tail * count + head, routing.gbps[flow], count**2).reshape(count, count)
    return (load + load.T if network.two_way else load).astype(float)


def staying(network: Network, routing: Routing, scenario: Scenario) -> Routing:
    """The normal flows, scaled to what must be carried."""
    share = scenario.wanted(network) / network.size
    return routing.scaled(share[routing.demand])


def flows_during(network: Network, design: Design, scenario: Scenario) -> Routing:
    routing = staying(network, design.routing, scenario)
    moved = design.recovery.get(scenario.failures[0])
    if moved is None:
        return routing
    wanted = scenario.wanted(network)[moved.demand] > 0
    return routing.only(~np.isin(routing.demand, moved.demand)).joined(moved.only(wanted))


def fewest_moves(network: Network, capacity: Floats, normal: Routing, fitting: Routing) -> Routing:
    """The flows of ``fitting``, for as few demands as need to leave their ``normal`` ones."""
    count, demands = network.router_count, len(network.size)

    def entries(routing: Routing) -> tuple[np.ndarray, Floats]:
        flow, tail, head = routing.hops()
        if network.two_way:
            tail, head = np.minimum(tail, head), np.maximum(tail, head)
        return (tail * count + head) * np.int64(demands) + routing.demand[flow], routing.gbps[flow]

    # For each pair and demand: the Gb/s that moving the demand takes off the pair.
    (old, before), (new, after) = entries(normal), entries(fitting)
    keys, place = np.unique(np.concatenate([old, new]), return_inverse=True)
    relief = np.bincount(place, np.concatenate([before, -after]))
    order = np.lexsort((-relief, keys // demands))
    (pairs, demand), relief = np.divmod(keys[order], demands), relief[order]
    listed, pair = np.unique(pairs, return_inverse=True)
    room = capacity.ravel()[listed]
    excess = np.bincount(np.searchsorted(listed, old // demands), before, len(listed)) - room
    moved: Bools = np.zeros(demands, dtype=bool)
    moved[normal.demand[normal.hops()[0][capacity.ravel()[old // demands] == 0]]] = True
    while True:
        left = excess - np.bincount(pair, relief * moved[demand], len(listed))
        helps = np.flatnonzero((left[pair] > network.slack_gbps) & (relief > 0) & ~moved[demand])
        if not len(helps):
            return fitting.only(moved[fitting.demand])
        # On each overloaded pair, the largest that are enough.
        total = np.cumsum(relief[helps]) - relief[helps]
        total -= total[np.searchsorted(pair[helps], pair[helps])]
        moved[demand[helps[total < left[pair[helps]]]]] = True
