"""Protecting a design by rerouting, with lightpaths added where a failure finds too little room.

Quick and wasteful: it gives the first plan, and a start for the search.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from lipto_engine.optimise.problem.design import Design, PathFlow, Routing, lit_arcs
from lipto_engine.optimise.problem.distances import Floats, all_pairs, trace
from lipto_engine.optimise.problem.mixes import cheapest_mix, lightpaths_for
from lipto_engine.optimise.problem.network import Network, Option, Pair
from lipto_engine.optimise.protection.recovery import (
    SurvivingCapacity,
    flows_during,
    load_of,
)
from lipto_engine.optimise.protection.scenarios import Scenario

_ROUNDS = 3  # of looking for room, before what is left gets lightpaths wherever it needs them
_WORTH_MORE = 1.7
_NEW_ARC = 6  # in hops over spare capacity


def protected(
    network: Network,
    scenarios: list[Scenario],
    design: Design,
    stop: Callable[[], bool] = lambda: False,
) -> Design | None:
    """The design's flows must fit in normal running. None if ``stop`` came true."""
    lightpaths = Counter(design.lightpaths)
    recovery: dict[int, Routing] = {}
    capacities = SurvivingCapacity(network, lightpaths)
    for scenario in scenarios:
        if stop():
            return None
        flows = flows_during(network, design, scenario)
        capacity = capacities.during(scenario)
        displaced = _displaced(network, flows, capacity)
        if displaced:
            kept = flows.only(~np.isin(flows.demand, displaced))
            found = _place(
                network, scenario, displaced, capacity - load_of(network, kept), capacity
            )
            flows = kept.joined(Routing.of(scenario.wanted(network), found))
            load = load_of(network, flows)
            for option, count in list(_additions(network, scenario, lightpaths, load, capacity)):
                lightpaths[option] += count
                capacities.add(option, count)
        recovery |= dict.fromkeys(scenario.failures, flows)
    return Design.of(network, design.routing, dict(lightpaths), recovery)


def with_room(network: Network, design: Design) -> Design:
    """More of the same lightpaths, on each pair that is overloaded in normal running."""
    lit, capacity = lit_arcs(network, design.lightpaths)
    lacking = lit.needed(design.routing.loads(lit)) - capacity - network.slack_gbps
    lightpaths = Counter(design.lightpaths)
    for option in sorted(design.lightpaths, key=network.option_power):
        arc = lit.arc_at.item(option.ends)
        if not option.standby and lacking[arc] > 0:
            count = lightpaths_for(lacking[arc], network.gbps[option.rate])
            for each in network.with_twin(option):
                lightpaths[each] += count
                lacking[lit.arc_at[each.ends]] = 0
    return Design.of(network, design.routing, dict(lightpaths), design.recovery)


def _displaced(network: Network, flows: Routing, capacity: Floats) -> list[int]:
    """Enough demands to take every overload away."""
    load = load_of(network, flows)
    excess = np.where(capacity > 0, load - capacity - network.slack_gbps, np.inf)
    flow, tail, head = flows.hops()
    displaced: dict[int, None] = {}
    for hop in np.flatnonzero(excess[tail, head] > 0).tolist():
        if excess[pair := (tail[hop], head[hop])] > 0:
            displaced[flows.demand.item(flow[hop])] = None
            for each in (pair, pair[::-1])[: 1 + network.two_way]:
                excess[each] -= flows.gbps[flow[hop]]
    return list(displaced)


def _place(
    network: Network, scenario: Scenario, demands: list[int], spare: Floats, capacity: Floats
) -> list[PathFlow]:
    size, local = scenario.wanted(network), scenario.local.problem
    new = local.matrix(_NEW_ARC * (0.5 + local.power_per_gbps / (local.power_per_gbps.mean() or 1)))
    waiting, found = sorted(demands, key=lambda demand: -size[demand]), []
    for number in range(_ROUNDS + 1):
        if not waiting:
            break
        needed = size[waiting].max() if number < _ROUNDS else size[waiting].sum()
        before = all_pairs(np.where((spare >= needed) & (capacity > 0), 1, new))[1]
        left = []
        for demand in waiting:
            path = trace(before, network.source.item(demand), network.target.item(demand))
            gbps, hops = size.item(demand), list(pairwise(path))
            if number < _ROUNDS and any(spare[h] < gbps and new[h] == np.inf for h in hops):
                left.append(demand)
                continue
            found.append((demand, path, gbps))
            for hop in hops:
                spare[hop] -= gbps
                spare[hop[::-1]] -= gbps * network.two_way
        waiting = left
    return found


def _additions(
    network: Network,
    scenario: Scenario,
    lightpaths: Counter[Option],
    load: Floats,
    capacity: Floats,
) -> Iterator[tuple[Option, int]]:
    local, gbps = scenario.local, tuple(network.full_gbps.tolist())
    lacking = np.where(capacity > 0, load - capacity - network.slack_gbps, load)
    if network.duplex:
        lacking = np.triu(np.maximum(lacking, lacking.T))
    working: dict[Pair, float] = {}
    short = set(map(tuple, np.argwhere(lacking > 0).tolist()))
    for option in lightpaths if network.limits_delay and short else ():
        if (option.route[0], option.route[-1]) in short and not option.standby:
            working[option.ends] = max(network.route_km(option.route), working.get(option.ends, 0))
    for tail, head in sorted(short):
        arc = local.problem.arc_at.item(tail, head)
        powers = tuple(local.problem.power[arc].tolist())
        # Other failures will want room here too, so a larger step is worth a little more.
        needed = lacking.item(tail, head)
        least = cheapest_mix(needed, gbps, powers)[0]
        mixes = (cheapest_mix(max(needed, each), gbps, powers) for each in sorted(gbps)[::-1])
        counts = next(counts for power, counts in mixes if power <= _WORTH_MORE * least)
        for rate, count in enumerate(counts):
            if count:
                option = local.option(arc, rate)
                longer = network.route_km(option.route) > working.get(option.ends, np.inf)
                option = option._replace(standby=longer)
                yield from ((each, count) for each in network.with_twin(option))
