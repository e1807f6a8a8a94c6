"""Moving a routing onto another set of arcs."""

from itertools import pairwise

import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.distances import all_pairs, trace, without_loops
from lipto_engine.optimise.routing.paths import good_paths, is_allowed


def carried_over(problem: Problem, routing: Routing) -> Routing | None:
    """A routing on other arcs: each hop that has lost its arc goes by the cheapest way round."""
    if not len(problem.tail):
        return None
    weight = problem.power_per_gbps + 1e-12
    distance, before = all_pairs(problem.matrix(weight))
    network, exists = problem.network, (problem.arc_at >= 0).tolist()
    if np.isinf(distance[network.source, network.target]).any():
        return None
    flows, broken = [], set()
    for demand, routers, gbps in routing:
        if not all(exists[tail][head] for tail, head in pairwise(routers)):
            if any(np.isinf(distance[hop]) for hop in pairwise(routers)):
                routers = routers[0], routers[-1]
            steps = (
                hop if exists[hop[0]][hop[1]] else trace(before, *hop) for hop in pairwise(routers)
            )
            routers = without_loops(tuple(node for step in steps for node in step))
        if problem.restricts_paths and not is_allowed(problem, demand, routers):
            broken.add(demand)
        flows.append((demand, routers, gbps))
    paths = good_paths(problem, weight, sorted(broken)) if broken else {}
    if len(paths) < len(broken):
        return None
    flows = [flow for flow in flows if flow[0] not in broken]
    return Routing.of(network.size, flows + [(d, paths[d], network.size[d]) for d in paths])
