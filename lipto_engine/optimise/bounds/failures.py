"""What the node-price bound needs to know of failures, as the arrays of its state."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from lipto_engine.model.power import Parts
from lipto_engine.optimise.budget import WORK_PER_SECOND, Budget
from lipto_engine.optimise.native.bound_state import RouteLabel
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import all_distances
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.fibre_arrays import fibre_arrays, rate_figures
from lipto_engine.optimise.protection.scenarios import Scenario

_FEWEST_STEPS = 500  # with fewer, pricing the failures proves less than the cut-sets alone


def can_price_failures(problem: Problem, scenarios: Sequence[Scenario], budget: Budget) -> bool:
    """Each step finds the best route for every pair and rate, and routes every scenario."""
    pairs = len(problem.tail) // (1 + problem.network.duplex)
    work = 15 * problem.network.node_count * pairs * len(problem.network.rates)
    work += len(scenarios) * problem.router_count**3 // 15
    return budget.left * WORK_PER_SECOND > _FEWEST_STEPS * work


def failure_arrays(
    network: Network, scenarios: Sequence[Scenario], arcs: Array, gbps: float, power: float
) -> dict[str, Array]:
    """By the fields of ``VolumeState``, in units of so many ``gbps`` and so much ``power``."""
    count, rates = len(scenarios), len(network.rates)
    routers, nodes = (network.router_count, network.node_count) if scenarios else (0, 0)
    tail, head = arcs["tail"][:, 0], arcs["head"][:, 0]
    figures = rate_figures(network)
    figures["full_gbps"] /= gbps
    for part in Parts._fields:
        figures[part] /= power
    links, link_failures, sites = fibre_arrays(network, scenarios, 0)
    onward = np.full((2, routers, routers), -1, dtype=np.int32)
    if scenarios:
        number = np.arange(arcs.size).reshape(arcs.shape)
        onward[0, arcs["tail"], arcs["head"]] = number
        if network.two_way:
            onward[0, arcs["head"], arcs["tail"]] = number
    prices = np.zeros((4, *arcs.shape, count), np.float32)
    alive = [scenario.island[tail] == scenario.island[head] for scenario in scenarios]
    wanted = [scenario.wanted(network) / gbps for scenario in scenarios]
    return {
        "wanted": np.array(wanted, dtype=float).reshape(count, len(network.size)),
        "prices": prices,
        "flat_prices": prices.reshape(4, arcs.size * count),
        "alive": np.array(alive, dtype=bool).reshape(count, len(arcs)).T.copy(),
        "share": np.array([1 / _most_crossed(scenario) for scenario in scenarios], dtype=float),
        "failure_rates": np.zeros((3, len(arcs), rates, count)),
        "routes": np.zeros((len(arcs), rates, nodes), np.int32),
        "figures": figures,
        "links": links,
        "link_failures": link_failures,
        "sites": sites,
        "fibre_km": np.minimum(all_distances(network.link_km[:nodes, :nodes]), 1e30),
        "labels": RouteLabel.zeros(30 * nodes),
        "tolls": np.zeros(count),
        "distance": np.zeros((routers + 1, routers), np.float32),
        "onward": onward,
    }


def _most_crossed(scenario: Scenario) -> int:
    """How many of a scenario's links one simple route can cross: two, if they meet at a node."""
    links = len(scenario.down) // 2
    star = max(Counter(tail for tail, _ in scenario.down).values()) == links
    return min(links, 2) if star else links
