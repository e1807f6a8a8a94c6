"""In place of the relaxation, where its shortest paths over all arcs would take seconds."""

import numpy as np

from lipto_engine.optimise.paper.relaxation import path_weights
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.design import PathFlow, Routing
from lipto_engine.optimise.problem.distances import Floats, Ints, all_pairs

_MOST_RELAXED = 3e8  # arcs × routers; about a second
_AT_ONCE = 1000  # demands


def is_slow_to_relax(problem: Problem) -> bool:
    return len(problem.tail) * problem.router_count > _MOST_RELAXED


def along_fibres(candidates: Candidates) -> tuple[float, Routing] | None:
    """A bound, and each demand's cheapest path through routers of its shortest fibre route.

    No arc draws less for each Gb/s and km than the best does, and no path is shorter than that
    route. None if some demand has no such path.
    """
    problem, network = candidates.problem, candidates.problem.network
    routes = candidates.shortest if network.bypass else None  # else they may not pass a router
    listed = routes is not None and np.isfinite(routes.km[network.source, network.target]).all()
    km, before = (routes.km, routes.before) if routes and listed else all_pairs(network.link_km)
    length = km[network.source, network.target]
    if not np.isfinite(length).all():
        return None
    weight = np.full(km.shape, np.inf)
    weight[problem.tail, problem.head] = path_weights(problem)
    np.fill_diagonal(weight, 0)
    flows: list[PathFlow] = []
    for demands in np.array_split(np.argsort(length), 1 + len(length) // _AT_ONCE):
        paths = _cheapest(weight, _routes(before, network.source[demands], network.target[demands]))
        if paths is None:
            return None
        flows += zip(demands.tolist(), paths, network.size[demands].tolist(), strict=True)
    eased = network.relaxed()
    per_gbps = problem.power_per_gbps * (network.gbps / eased.gbps).min()
    per_km = (per_gbps / np.maximum(problem.km, 1e-300)).min()
    each = np.maximum(per_km * km[eased.source, eased.target] * (1 - 1e-9), per_gbps.min())
    return float(eased.size @ each * (1 + network.two_way)), Routing.of(network.size, sorted(flows))


def _routes(before: Ints, source: Ints, target: Ints) -> Ints:
    """[demand, place]: its route, with the source repeated at the start of a shorter one."""
    places = [target]
    while (places[-1] != source).any():
        places.append(np.where(places[-1] == source, source, before[source, places[-1]]))
    return np.column_stack(places[::-1])


def _cheapest(weight: Floats, routes: Ints) -> list[tuple[int, ...]] | None:
    cost, came_from = np.zeros(routes.shape), np.zeros(routes.shape, dtype=int)
    for place in range(1, routes.shape[1]):
        through = cost[:, :place] + weight[routes[:, :place], routes[:, place, None]]
        cost[:, place], came_from[:, place] = through.min(axis=1), through.argmin(axis=1)
    if not np.isfinite(cost[:, -1]).all():
        return None
    paths = []
    for nodes, earlier in zip(routes.tolist(), came_from.tolist(), strict=True):
        places = [len(nodes) - 1]
        while nodes[places[-1]] != nodes[0]:
            places.append(earlier[places[-1]])
        paths.append(tuple(nodes[place] for place in reversed(places)))
    return paths
