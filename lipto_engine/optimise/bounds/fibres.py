"""Bounds on amplifier power that hold over every route."""

from dataclasses import replace

import networkx as nx
import numpy as np

from lipto_engine.optimise.paper.relaxation import relax
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Floats, all_distances
from lipto_engine.optimise.problem.network import Network

_MOST_WORK = 3e7  # entries looked at; stopping early only weakens the bound


def least_fibre_power(network: Network) -> float:
    """A bound on the amplifiers that any plan lights, to add to a bound on its lightpaths."""
    network = network.both_ways()
    return max(_by_dual_ascent(network), _by_spanning_tree(network))


def _by_spanning_tree(network: Network) -> float:
    """If the demands tie all nodes together, so must the lit fibres."""
    traffic = nx.Graph(zip(network.source.tolist(), network.target.tolist(), strict=True))
    if len(traffic) < network.node_count or not nx.is_connected(traffic):
        return 0.0
    tree = nx.minimum_spanning_tree(nx.from_numpy_array(network.fibre_power))
    return float(tree.size("weight")) * (1 + network.duplex)


def _by_dual_ascent(network: Network) -> float:
    """Some fibre must leave every set of nodes that holds a source but not its target.

    Dual ascent charges such sets, smallest first, what is left of the cheapest fibre out of them.
    """
    left = np.where(np.isfinite(network.link_km), network.fibre_power, np.inf)
    wanted = np.zeros(left.shape, dtype=bool)
    wanted[network.source, network.target] = True
    # A set grows from a source along paid-off fibres, or from a target against them.
    sides = [(left, wanted), (left.T, wanted.T)]
    sets = [
        (side, node, [node])
        for side in range(2)
        for node in np.flatnonzero(sides[side][1].any(1)).tolist()
    ]
    total = work = 0.0
    for side, root, inside in sets:
        if (work := work + (len(inside) + 10) * len(left)) > _MOST_WORK:
            break
        cost, partners = sides[side]
        outside = _spread(cost, inside)
        if (partners[root] & outside).any():
            cut = np.ix_(np.array(inside), np.flatnonzero(outside))
            charge = cost[cut].min()
            cost[cut] -= charge
            if network.duplex:  # the twin of that fibre is lit too, and has been paid as much
                cost.T[cut] -= charge
            total += charge * (1 + network.duplex)
            sets.append((side, root, inside))
    return float(total)


def shared_fibre_bound(problem: Problem) -> float:
    """The relaxation, with each lightpath paying its share of full fibres on the cheapest way."""
    network = problem.network
    share = network.fibre_power / (network.equipment.wavelengths_per_fibre or np.inf)
    toll = all_distances(np.where(np.isfinite(network.link_km), share, np.inf))
    tolls = toll[problem.tail, problem.head, None] * [rate.slots for rate in network.rates]
    return relax(replace(problem, power=problem.power + tolls))[0]


def _spread(cost: Floats, inside: list[int]) -> np.ndarray:
    """Add to ``inside`` all that it reaches at no cost, and return a mask of the other nodes."""
    outside = np.ones(len(cost), dtype=bool)
    outside[inside] = False
    while len(reached := np.flatnonzero((cost[inside] <= 0).any(axis=0) & outside)):
        inside.extend(reached.tolist())
        outside[reached] = False
    return outside
