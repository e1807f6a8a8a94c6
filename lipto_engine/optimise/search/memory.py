"""Laying a problem out as the search's state, and reading a routing back."""

import numpy as np

from lipto_engine.optimise.native import search_state as layout
from lipto_engine.optimise.native.search_state import SearchControl, SearchState
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.distances import Floats

_STRANDING_POWER = 0.2  # in lightpaths; what a demand with no path costs at first, besides its Gb/s


def new_state(
    problem: Problem, steps: CapacitySteps, routing: Routing, seed: int, *, lit_arcs: int = 0
) -> SearchState:
    """A state whose ``inbox`` holds the routing. A kernel has yet to read that.

    ``lit_arcs`` is for one of many states that share a design: these get less room to grow.
    """
    network, count, limited = problem.network, problem.router_count, problem.restricts_paths
    usual_hops = max(12, int(np.diff(routing.start).max(initial=0) * 1.5))
    max_hops = min(count - 1, usual_hops, network.max_hops or count)
    load = routing.loads(problem)
    arc_count = (3 * lit_arcs // 2 or 3 * int(np.count_nonzero(load))) + 4 * count
    arc_count = min(len(problem.tail), arc_count) + 8
    flow_count = 3 * max(len(routing.gbps), len(network.size)) + 500
    flow_count += arc_count if lit_arcs else 4 * arc_count
    state = SearchState(
        control=SearchControl.zeros(1),
        arcs=layout.ActiveArc.zeros(arc_count),
        flows=layout.PathShare.zeros(flow_count),
        hops=layout.Hop.zeros(flow_count * max_hops),
        demands=layout.RoutedDemand.zeros(len(network.size)),
        nodes=layout.SearchNode.zeros(count),
        labels=layout.PathLabel.zeros(64 + 8 * count if limited else 0),
        grid=np.full((3, count, count), -1, np.int32),
        table=np.zeros((6 if limited else 4, count, count), np.float32),
        km=np.zeros((3 if limited else 0, count, count)),
        allowed=problem.access.allowed if problem.access else np.zeros((0, 0, 0), dtype=bool),
        steps=steps.table,
        lists=np.zeros((6, flow_count), np.int32),
        inbox=_packed(routing),
        shares=np.zeros(layout.RELOCATE + 1),
    )
    state.grid[layout.KIND_AT, problem.tail, problem.head] = steps.kind
    state.table[layout.PER_GBPS] = np.minimum(problem.matrix(steps.per_gbps), 1e30)
    if network.limits_delay:
        state.km[:] = problem.matrix(problem.km), problem.least_km, problem.least_km.T
    state.flows["next"] = np.append(np.arange(1, flow_count), -1)
    control = SearchControl.first(state.control)
    control.twins, control.two_way = network.duplex and not network.two_way, network.two_way
    control.limited = control.may_strand = limited
    control.max_hops, control.slack_gbps = max_hops, network.slack_gbps / 4
    control.random = np.random.SeedSequence(seed % 2**64).generate_state(1, np.uint64)[0]
    control.unit_price = float(load @ steps.per_gbps / max(load.sum(), 1e-300)) or 1
    control.softness, control.move = 1, 1
    demands = state.demands
    demands["source"], demands["target"] = network.source, network.target
    demands["gbps"], demands["max_km"] = network.size, network.max_km
    demands["first_flow"] = demands["unrouted"] = -1
    demands["weight"] = np.minimum(network.size, steps.bulk_gbps.max())
    if problem.access:
        demands["group"] = problem.access.group
    stranding = _STRANDING_POWER * steps.bulk_gbps.mean() / np.maximum(network.size, 1e-30)
    stranding += min(max_hops, 4) + 1
    demands["penalty"] = demands["least_penalty"] = control.unit_price * np.minimum(stranding, 1e12)
    return state


def routing_of(state: SearchState) -> Routing:
    """The routed flows, scaled up to their demands. A demand with no path at all has none."""
    used = np.flatnonzero(state.flows["hops"])
    flows, max_hops = state.flows[used], int(SearchControl.first(state.control).max_hops)
    # Each router is the last one, with the two ends of the next arc toggled.
    ends = (state.arcs["tail"] ^ state.arcs["head"])[state.hops["arc"].reshape(-1, max_hops)[used]]
    routers = np.column_stack([state.demands["source"][flows["demand"]], ends])
    routers = np.bitwise_xor.accumulate(routers, axis=1, dtype=np.int32)
    nodes = routers[np.arange(max_hops + 1) <= flows["hops"][:, None]]
    start = np.concatenate([[0], np.cumsum(flows["hops"] + 1)]).astype(np.int32)
    demand, gbps = flows["demand"].copy(), flows["gbps"].copy()
    gbps *= state.demands["gbps"][demand] / np.bincount(demand, gbps)[demand]
    return Routing(demand, gbps, start, nodes)


def _packed(routing: Routing) -> Floats:
    heads = np.column_stack([routing.demand, routing.gbps, np.diff(routing.start) - 1])
    return np.insert(routing.nodes.astype(float), np.repeat(routing.start[:-1], 3), heads.ravel())
