"""Routing on given lightpaths under spare protection, where each demand's share of it counts."""

from itertools import pairwise

import numpy as np

from lipto_engine.optimise.problem.design import Lightpaths, Routing, lit_arcs
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.recovery import SurvivingCapacity
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.protection.spare_room import spare_arcs
from lipto_engine.optimise.routing.path_lp import route_on
from lipto_engine.optimise.routing.paths import every_path, is_allowed

_MOST_PATHS = 2000


def route_on_spare(
    network: Network, scenarios: list[Scenario], lightpaths: Lightpaths
) -> Routing | None:
    """Flows that stay within what survives every failure, or None if none were found."""
    if not lightpaths:
        return None
    lit, cautious = spare_arcs(network, scenarios, lightpaths)
    if routing := route_on(lit, cautious):
        return routing
    # Where demands are protected to different degrees, each failure needs rows of its own.
    shares = np.array([scenario.wanted(network) / network.size for scenario in scenarios])
    every = every_path(lit, _MOST_PATHS) if np.ptp(shares) else None
    paths = [
        (demand, path)
        for demand, own in enumerate(every or [])
        for path in own
        if is_allowed(lit, demand, path)
    ]
    if not paths:
        return None
    from scipy.optimize import linprog

    demand = np.array([each for each, _ in paths])
    rides = np.zeros((len(lit.tail), len(paths)))
    for column, (_, path) in enumerate(paths):
        rides[[lit.arc_at[hop] for hop in pairwise(path)], column] = network.size[demand[column]]
    if network.two_way:
        rides += rides[lit.twin]
    capacities = SurvivingCapacity(network, lightpaths)
    rooms = [capacities.during(s)[lit.tail, lit.head] for s in scenarios]
    result = linprog(
        [len(path) for _, path in paths],
        np.vstack([rides, *(rides * share[demand] for share in shares)]),
        np.concatenate([lit_arcs(network, lightpaths)[1], *rooms]) + network.slack_gbps / 2,
        demand == np.arange(len(network.size))[:, None],
        np.ones(len(network.size)),
    )
    if result.status:
        return None
    gbps = result.x * network.size[demand]
    return Routing.of(network.size, ((*path, g) for path, g in zip(paths, gbps, strict=True)))
