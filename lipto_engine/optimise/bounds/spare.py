"""What protected capacity must draw on each arc under spare protection, over all routes."""

from dataclasses import replace

import networkx as nx
import numpy as np

from lipto_engine.optimise.bounds.knapsack import least_surviving_weight, least_weight
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.protection.spare_room import power_around

_LEVELS = 48
_WORST_FAILURES = 2  # for each arc
_BARRED = 1e3  # times its power: an arc that cannot be protected, at a price that stays finite


def spare_steps(
    problem: Problem, scenarios: list[Scenario]
) -> tuple[Problem, CapacitySteps] | None:
    """The protected traffic alone, and capacity steps that no bundle of lightpaths can beat.

    A bundle must hold its load without its fastest lightpath; on the k links that leave either end,
    k / (k − 1) of the load in all; and the load on routes around each failure, with one more
    lightpath besides. Only the failures of single links that cut no traffic off are counted.
    """
    network = problem.network
    size = network.size * network.protected
    counted = [s for s in scenarios if len(s.down) == 2 and s.joinable(network)[size > 0].all()]
    if not counted or not size.any():
        return None
    fill = network.gbps / network.full_gbps
    around = np.array([power_around(problem, scenario) for scenario in counted])
    worst = np.argsort(-(around / network.full_gbps).min(axis=2), axis=0)[:_WORST_FAILURES]
    around = np.take_along_axis(around, worst[:, :, None], axis=0)
    ratio, exposed = _ratios(problem, counted)
    rows = np.column_stack([problem.power, *around, ratio, exposed])
    kinds, kind = np.unique(rows, axis=0, return_inverse=True)
    levels = _levels(network.full_gbps)
    load = np.concatenate([[0], levels[:-1]]) * (1 + 1e-9) + 1e-300  # the least in each step
    rates, gbps = len(network.rates), network.full_gbps
    table = np.zeros((len(kinds), len(levels) + 2, 2))
    for steps, (*powers, its_ratio, is_exposed) in zip(table, kinds, strict=True):
        cheapest, *detours = np.reshape(powers, (-1, rates))
        power = least_weight(load, network.gbps, cheapest)
        per_gbps = (cheapest / network.gbps).min()
        if is_exposed:
            in_all = load * max(its_ratio, 1 / fill.max())
            power = np.maximum(power, least_surviving_weight(load, in_all, gbps, cheapest))
            per_gbps = max(per_gbps, its_ratio * (cheapest / gbps).min())
            for detour in detours:
                detour = np.minimum(detour, _BARRED * cheapest)
                power = np.maximum(power, least_weight(load, gbps, detour) + cheapest.min())
                per_gbps = max(per_gbps, (detour / gbps).min())
        steps[1:-1] = np.column_stack([levels, np.maximum(power, per_gbps * load)])
        steps[-1] = gbps.max(), gbps.max() * per_gbps
    alone = replace(problem, network=replace(network, size=size)).with_demands(size > 0)
    return alone, CapacitySteps(kind.ravel().astype(np.int32), table)


def _ratios(problem: Problem, counted: list[Scenario]) -> tuple[Floats, Floats]:
    """[arc]: k / (k − 1) at the end with fewer links; and whether its every route can fail."""
    network = problem.network
    safe = np.isfinite(network.link_km)
    degree = safe.sum(axis=1)
    for scenario in counted:
        safe[tuple(zip(*scenario.down, strict=True))] = False
    ratio = np.where(safe.any(axis=1) | (degree < 2), 1, degree / np.maximum(degree - 1, 1))
    part = np.zeros(network.node_count)
    for number, nodes in enumerate(nx.connected_components(nx.from_numpy_array(safe))):
        part[list(nodes)] = number
    tail, head = problem.tail, problem.head
    return np.maximum(ratio[tail], ratio[head]), part[tail] != part[head]


def _levels(full_gbps: Floats) -> Floats:
    """Capacities at which a bundle's power can rise: sums of the rates."""
    levels = np.zeros(1)
    for _ in range(6):
        levels = np.unique(np.append(levels, np.add.outer(levels, full_gbps)))
        levels = levels[np.append(np.diff(levels) > 1e-4 * full_gbps.min(), True)][:200]
    levels = levels[(levels > 0) & (levels <= 4.001 * full_gbps.max())]
    return levels[np.unique(np.linspace(0, len(levels) - 1, _LEVELS).round().astype(int))]
