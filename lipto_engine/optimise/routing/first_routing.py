"""The first routing that keeps to the limits, and the candidates that plans are built from."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from lipto_engine.model import Project
from lipto_engine.optimise.paper.relaxation import path_weights
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.problem.network import Route
from lipto_engine.optimise.routing.paths import good_paths, routing_on
from lipto_engine.optimise.routing.unmet_limits import unmet_limits

_DETOUR_SHARE = 0.5  # of a typical demand's spare km, which one lightpath may use to save power


def first_routing(
    project: Project, names: list[str], cheapest: Candidates
) -> tuple[Candidates, Routing]:
    """The cheapest paths within the limits. Under a delay limit the candidates are made to suit.

    Raises:
        UnroutableError: a limit leaves some demand no path at all.
    """
    problem, network = cheapest.problem, cheapest.problem.network
    demands = range(len(network.size))
    paths = good_paths(problem, path_weights(problem), demands)
    if len(paths) < len(demands):
        raise unmet_limits(project, problem, names, [d for d in demands if d not in paths])
    if not network.limits_delay:
        return cheapest, routing_on(network.size, paths)
    detour_km = detour_allowance(problem, paths, lambda km: cheapest.within(km).problem.km)
    return cheapest.within(detour_km), routing_on(network.size, paths)


def detour_allowance(
    problem: Problem, paths: dict[int, Route], km_with: Callable[[Floats], Floats]
) -> Floats:
    """[arc]: how much longer than its shortest route a lightpath may be.

    It is 0 along any of ``paths`` that would otherwise be too long, going by ``km_with``.
    """
    network = problem.network
    spare_km = network.max_km - problem.least_km[network.source, network.target]
    detour_km = np.full(len(problem.tail), _DETOUR_SHARE * np.median(spare_km))
    km = km_with(detour_km).tolist()
    for demand, path in paths.items():
        arcs = [problem.arc_at.item(hop) for hop in pairwise(path)]
        if sum(km[arc] for arc in arcs) > network.max_km[demand]:
            detour_km[arcs] = detour_km[problem.twin[arcs]] = 0
    return detour_km
