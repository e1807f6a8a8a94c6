"""Sparse networks with many rates: the search's costs, and basin hopping."""

from dataclasses import replace

import numpy as np
import pytest

from lipto_engine import Demand, LineRate, Link, Node, Project
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.paper.relaxation import relax
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.lighting import CheapestMixes
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.search.basin_hopping import BasinHopping, has_basins

RATES = [LineRate(f"R{i}", round(10 * 2.5**i), round(1.8**i, 2)) for i in range(7)]
NAMES = "ABCDEFGH"
RING = Project(
    name="ring",
    duplex=True,
    rates=RATES,
    nodes=[Node(name, x, 0) for x, name in enumerate(NAMES)],
    links=[Link(a, b, 100) for a, b in zip(NAMES, NAMES[1:] + NAMES[0], strict=True)],
    demands=[Demand(a, b, 50) for a, b in zip(NAMES, NAMES[1:] + NAMES[0], strict=True)],
)


def lighting_of(project, bypass=False):
    return CheapestMixes(Candidates(network_of(project, bypass)[0]))


def test_the_search_knows_the_least_power_of_every_load():
    least = [0.0]
    for load in range(1, 2 * 2441):
        least.append(min(rate.power + least[max(0, load - int(rate.gbps))] for rate in RATES))
    gbps, power = lighting_of(RING).steps().table[0, :-1].T
    assert power[np.searchsorted(gbps, np.arange(len(least)))] == pytest.approx(least)


def test_only_a_sparse_choice_of_arcs_with_several_rates_has_basins():
    assert has_basins(lighting_of(RING), 16)
    assert not has_basins(lighting_of(RING, bypass=True), 56)
    assert not has_basins(lighting_of(replace(RING, rates=RATES[:1])), 16)


def test_hopping_darkens_the_dear_link_of_a_ring():
    rates = [replace(rate, power=0, power_per_km=rate.power / 100) for rate in RATES]
    links = [*RING.links[:-1], replace(RING.links[-1], km=650)]
    demands = [Demand("H", "A", 100), *(replace(d, gbps=200) for d in RING.demands[:-1])]
    lighting = lighting_of(replace(RING, rates=rates, links=links, demands=demands))
    hopping = BasinHopping(lighting, relax(lighting.problem)[1], seed=0)
    budget = Budget(1, lambda: False, counted=True)
    powers = [hopping.hop(budget).power for _ in range(5)]
    # The 100 Gb/s go the long way, against the others, on seven duplex links of 156 + 62 Gb/s.
    assert min(powers) == hopping.least_power == pytest.approx(2 * 7 * (5.83 + 3.24))
