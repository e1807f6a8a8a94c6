"""Bounds on amplifier power that hold over every route, and need no kernels."""

from dataclasses import replace

import networkx as nx
import numpy as np

from lipto_engine.optimise.paper.relaxation import relax
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import all_distances
from lipto_engine.optimise.problem.network import Network


def spanning_tree_power(network: Network) -> float:
    """If the demands tie all nodes together, so must the lit fibres."""
    traffic = nx.Graph(zip(network.source.tolist(), network.target.tolist(), strict=True))
    if len(traffic) < network.node_count or not nx.is_connected(traffic):
        return 0.0
    tree = nx.minimum_spanning_tree(nx.from_numpy_array(network.fibre_power))
    return float(tree.size("weight")) * (1 + network.duplex)


def shared_fibre_bound(problem: Problem) -> float:
    """The relaxation, with each lightpath paying its share of full fibres on the cheapest way."""
    network = problem.network
    share = network.fibre_power / (network.equipment.wavelengths_per_fibre or np.inf)
    toll = all_distances(np.where(np.isfinite(network.link_km), share, np.inf))
    tolls = toll[problem.tail, problem.head, None] * [rate.slots for rate in network.rates]
    return relax(replace(problem, power=problem.power + tolls))[0]
