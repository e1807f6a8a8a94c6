"""The relaxation (Theorems 1 and 2), and rounding it up to whole lightpaths."""

from dataclasses import replace

import numpy as np

from lipto_engine.model.limits import GBPS_TOLERANCE
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Counts, Routing
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.problem.mixes import lightpaths_for
from lipto_engine.optimise.routing.paths import good_paths, routing_on


def path_weights(problem: Problem) -> Floats:
    """[arc]: its least power per Gb/s, with a nudge so that of equal paths the fewest hops win."""
    weight = problem.power_per_gbps
    return weight + 1e-11 * (weight[weight > 0].min() if weight.any() else 1)


def relax(problem: Problem) -> tuple[float, Routing]:
    """The paper's bound and its routing: shortest paths, with no limit on hops or delay."""
    network = problem.network
    unlimited = replace(network, max_hops=None, max_km=np.full(len(network.size), np.inf))
    free = replace(problem, network=unlimited, access=None)
    paths = good_paths(free, path_weights(problem), range(len(network.size)))
    routing = routing_on(network.size, paths)
    value = routing.loads(problem) @ problem.power_per_gbps * (1 + network.two_way)
    return float(f"{value:.12g}"), routing


def tolerant_bound(problem: Problem, relaxed: Routing) -> float:
    """The relaxation, lowered so that it holds for plans that lean on the checker's tolerance."""
    network, weight = problem.network, problem.power_per_gbps
    eased = replace(problem, network=network.relaxed()).power_per_gbps
    ratio = (eased[weight > 0] / weight[weight > 0]).min(initial=1)
    least = replace(relaxed, gbps=np.maximum(relaxed.gbps - GBPS_TOLERANCE, 0))
    return float(least.loads(problem) @ weight * ratio * (1 + network.two_way))


def round_up(problem: Problem, load: Floats) -> Counts:
    """Enough lightpaths of each arc's most efficient rate."""
    network, needed = problem.network, problem.needed(load)
    counts = {}
    for arc in np.flatnonzero(needed).tolist():
        rate = int(problem.best_rate[arc])
        counts[arc, rate] = lightpaths_for(needed[arc] - network.slack_gbps, network.gbps[rate])
    return counts
