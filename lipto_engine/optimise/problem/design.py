"""A solution in numbers: flows over the arcs, and the lightpaths that carry them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.distances import Bools, Floats, Ints
from lipto_engine.optimise.problem.mixes import cheapest_mix
from lipto_engine.optimise.problem.network import FirstSlots, Network, Option, Pair, Route

Lightpaths = dict[Option, int]
Counts = dict[tuple[int, int], int]  # arc and rate, to count
PathFlow = tuple[int, Route, float]  # demand, routers, Gb/s

_NOISE = 1e-9  # of a demand; what an LP leaves behind in place of 0


@dataclass(frozen=True)
class Routing:
    """Flows. Flow f carries ``gbps[f]`` through the routers ``nodes[start[f]:start[f + 1]]``."""

    demand: Ints
    gbps: Floats
    start: Ints
    nodes: Ints

    @staticmethod
    def of(size: Floats, flows: Iterable[PathFlow]) -> "Routing":
        """Scaled so that the flows of each demand that has any add up to its ``size``."""
        sizes = size.tolist()
        kept = [flow for flow in flows if flow[2] > _NOISE * sizes[flow[0]] > 0]
        demand = np.array([flow[0] for flow in kept], dtype=np.int32)
        gbps = np.array([flow[2] for flow in kept], dtype=float)
        gbps *= size[demand] / np.bincount(demand, gbps, len(size))[demand]
        start = np.cumsum([0, *(len(flow[1]) for flow in kept)], dtype=np.int32)
        nodes = np.fromiter(chain.from_iterable(flow[1] for flow in kept), dtype=np.int32)
        return Routing(demand, gbps, start, nodes)

    def __iter__(self) -> Iterator[PathFlow]:
        nodes = self.nodes.tolist()
        routers = (tuple(nodes[a:b]) for a, b in pairwise(self.start.tolist()))
        return zip(self.demand.tolist(), routers, self.gbps.tolist(), strict=True)

    def hops(self) -> tuple[Ints, Ints, Ints]:
        """For every hop of every flow: the flow, and the routers at its tail and head."""
        places = np.delete(np.arange(len(self.nodes)), self.start[1:] - 1)
        flow = np.repeat(np.arange(len(self.gbps), dtype=np.int32), np.diff(self.start) - 1)
        return flow, self.nodes[places], self.nodes[places + 1]

    def only(self, kept: Bools) -> "Routing":
        """Some of the flows."""
        lengths = np.diff(self.start)
        start = np.concatenate([[0], np.cumsum(lengths[kept])]).astype(np.int32)
        nodes = self.nodes[np.repeat(kept, lengths)]
        return Routing(self.demand[kept], self.gbps[kept], start, nodes)

    def scaled(self, factor: Floats) -> "Routing":
        """Each flow by its own factor. Those that become 0 are left out."""
        return replace(self, gbps=self.gbps * factor).only(factor > 0)

    def joined(self, other: "Routing") -> "Routing":
        return Routing(
            np.concatenate([self.demand, other.demand]),
            np.concatenate([self.gbps, other.gbps]),
            np.concatenate([self.start, self.start[-1] + other.start[1:]]),
            np.concatenate([self.nodes, other.nodes]),
        )

    def renumbered(self, number: np.ndarray) -> "Routing":
        """With demand d called ``number[d]``."""
        return replace(self, demand=number[self.demand].astype(np.int32))

    def loads(self, problem: Problem) -> Floats:
        """[arc]: Gb/s."""
        flow, tail, head = self.hops()
        arcs = problem.arc_at[tail, head]
        return np.bincount(arcs, self.gbps[flow], len(problem.tail)).astype(float)


@dataclass(frozen=True)
class Design:
    """``recovery`` has, by the number of a failure, the flows of the demands that move in it."""

    routing: Routing
    lightpaths: Lightpaths
    power: float
    recovery: Mapping[int, Routing] = field(default_factory=dict)
    first_slots: Mapping[Option, FirstSlots] = field(default_factory=dict)  # if fibres are limited

    @staticmethod
    def of(
        network: Network,
        routing: Routing,
        lightpaths: Lightpaths,
        recovery: Mapping[int, Routing] | None = None,
    ) -> "Design":
        return Design(routing, lightpaths, total_power(network, lightpaths), recovery or {})


def cheapest_counts(problem: Problem, load: Floats) -> Counts:
    """The cheapest mix of rates on each arc that has a load."""
    network, needed = problem.network, problem.needed(load)
    arcs = np.flatnonzero(needed)
    gbps = tuple(network.gbps.tolist())
    wanted = (needed[arcs] - network.slack_gbps).tolist()
    rows = zip(arcs.tolist(), wanted, problem.power[arcs].tolist(), strict=True)
    return {
        (arc, rate): count
        for arc, least, power in rows
        for rate, count in enumerate(cheapest_mix(least, gbps, tuple(power))[1])
        if count
    }


def light(candidates: Candidates, routing: Routing, counts: Counts | None = None) -> Design:
    """Give a routing its lightpaths on the candidate routes; by default, the cheapest mixes."""
    problem = candidates.problem
    if counts is None:
        counts = cheapest_counts(problem, routing.loads(problem))
    lightpaths = {candidates.option(*key): count for key, count in counts.items()}
    return Design.of(problem.network, routing, lightpaths)


def lit_arcs(network: Network, lightpaths: Lightpaths) -> tuple[Problem, Floats]:
    """The arcs that lightpaths give in normal running, with their real km; and their capacity."""
    capacity: dict[Pair, float] = {}
    km: dict[Pair, float] = {}
    for option, count in sorted(lightpaths.items(), key=lambda item: item[0].ends):
        if not option.standby:
            pair = option.ends
            capacity[pair] = capacity.get(pair, 0) + count * network.gbps.item(option.rate)
            km[pair] = max(km.get(pair, 0), network.route_km(option.route))
    tail, head = np.array(list(km), dtype=np.int32).reshape(-1, 2).T
    free = np.zeros((len(km), len(network.rates)))
    problem = Problem(network, tail, head, free, np.array(list(km.values()), dtype=float))
    return problem, np.array(list(capacity.values()), dtype=float)


def slots_in_use(network: Network, lightpaths: Mapping[Option, int]) -> Counter[Pair]:
    """For each direction of each link that lightpaths cross."""
    used: Counter[Pair] = Counter()
    for option, count in lightpaths.items():
        for link in pairwise(option.route):
            used[link] += count * network.rates[option.rate].slots
    return used


def working_counts(lightpaths: Mapping[Option, int]) -> Counter[Option]:
    """With those that stand by counted among their like."""
    counts: Counter[Option] = Counter()
    for option, count in lightpaths.items():
        counts[option.working()] += count
    return counts


def total_power(network: Network, lightpaths: Lightpaths) -> float:
    power = sum(count * network.option_power(option) for option, count in lightpaths.items())
    if network.equipment.amplifier_power:
        power += sum(
            network.equipment.fibres(slots) * network.fibre_power.item(link)
            for link, slots in slots_in_use(network, lightpaths).items()
        )
    return float(power)
