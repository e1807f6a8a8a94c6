"""What given lightpaths leave for traffic that may not be rerouted."""

from dataclasses import replace

import numpy as np

from lipto_engine.optimise.problem.arcs import Access, Problem
from lipto_engine.optimise.problem.candidates import Candidates, usable_installed
from lipto_engine.optimise.problem.design import Lightpaths, lit_arcs
from lipto_engine.optimise.problem.distances import Bools, Floats
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.recovery import SurvivingCapacity
from lipto_engine.optimise.protection.scenarios import Scenario


def access_for(problem: Problem, scenarios: list[Scenario], fatal: Bools) -> Access | None:
    """A demand may not ride an arc that is wholly down, as [scenario, arc], when it is wanted."""
    network = problem.network
    wanted = np.array([scenario.wanted(network) > 0 for scenario in scenarios])
    if not fatal.any():
        return None
    patterns, group = np.unique(wanted[fatal.any(axis=1)].T, axis=0, return_inverse=True)
    barred = patterns @ fatal[fatal.any(axis=1)]
    if not barred.any():
        return None
    allowed = np.zeros((len(patterns), *problem.arc_at.shape), dtype=bool)
    allowed[:, problem.tail, problem.head] = ~barred
    return Access(group.ravel().astype(np.int32), allowed)


def power_around(problem: Problem, scenario: Scenario) -> Floats:
    """[arc, rate]: the least power on a route that survives."""
    network = problem.network
    link_km = network.link_km.copy()
    link_km[tuple(zip(*scenario.down, strict=True))] = np.inf
    free = replace(network, max_km=network.max_km + np.inf)
    during = Candidates(free, link_km=link_km).problem
    power = np.full((*problem.arc_at.shape, len(network.rates)), np.inf)
    power[during.tail, during.head] = during.power
    return power[problem.tail, problem.head]


def fatal_failures(problem: Problem, scenarios: list[Scenario]) -> Bools:
    """[scenario, arc]: no lightpath that the arc could have survives."""
    network = problem.network
    if network.installed.use == "only":
        capacities = SurvivingCapacity(network, usable_installed(network))
        return np.array([capacities.during(s)[problem.tail, problem.head] == 0 for s in scenarios])
    return np.array([np.isinf(power_around(problem, each)).all(axis=1) for each in scenarios])


def spare_arcs(
    network: Network, scenarios: list[Scenario], lightpaths: Lightpaths
) -> tuple[Problem, Floats]:
    """The lit arcs, and a capacity for each within which any allowed flows stay protected.

    It counts every demand as protected like the most protected one, so it can be less than a
    valid design's flows take.
    """
    lit, capacity = lit_arcs(network, lightpaths)
    capacities = SurvivingCapacity(network, lightpaths)
    surviving = np.array([capacities.during(s)[lit.tail, lit.head] for s in scenarios])
    least = np.where(surviving > 0, surviving, np.inf).min(axis=0)
    capacity = np.minimum(capacity, least / max(network.protected.max(), 1e-300))
    return replace(lit, access=access_for(lit, scenarios, surviving == 0)), capacity
