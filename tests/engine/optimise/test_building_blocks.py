"""The small parts of the optimiser, each against brute force or networkx."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine import Demand, LineRate, Link, Node, Project
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.capacity_steps import capacity_steps
from lipto_engine.optimise.problem.distances import all_pairs, trace
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.problem.mixes import cheapest_mix
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.problem.routes import routes_by_links, shortest_routes

rates = st.lists(
    st.tuples(st.sampled_from([2.5, 10, 10.7, 40, 43, 100]), st.sampled_from([0.5, 1, 2.4, 4, 7])),
    min_size=1,
    max_size=3,
)


def one_link(pairs, **settings):
    project = Project(
        nodes=[Node("A"), Node("B")],
        links=[Link("A", "B", 1)],
        demands=[Demand("A", "B", 1)],
        rates=[LineRate(str(number), *pair) for number, pair in enumerate(pairs)],
        **settings,
    )
    return network_of(project, bypass=True)[0]


def least_power(load, pairs):
    *others, (last_gbps, last_power) = pairs
    totals = []
    for counts in itertools.product(*(range(math.ceil(load / gbps) + 1) for gbps, _ in others)):
        rest = load - sum(count * gbps for count, (gbps, _) in zip(counts, others, strict=True))
        paid = sum(count * power for count, (_, power) in zip(counts, others, strict=True))
        totals.append(paid + max(0, math.ceil(rest / last_gbps - 1e-9)) * last_power)
    return min(totals)


@given(rates, st.integers(1, 2500))
def test_the_cheapest_mix_is_that_of_brute_force(pairs, tenths):
    gbps, power = zip(*pairs, strict=True)
    least, counts = cheapest_mix(tenths / 10, gbps, power)
    assert least == pytest.approx(least_power(tenths / 10, pairs))
    assert np.dot(counts, gbps) >= tenths / 10 - 1e-9
    assert np.dot(counts, power) == pytest.approx(least)


@given(rates)
def test_complete_steps_miss_none(pairs):
    steps = capacity_steps(Candidates(one_link(pairs)).problem, complete=True).table[0, :10]
    for (below, _), (gbps, power) in itertools.pairwise(steps):
        assert least_power(below + 0.01, pairs) == pytest.approx(power)
        assert least_power(gbps, pairs) == pytest.approx(power)


@pytest.mark.parametrize(
    ("bound", "rounded"),
    # Of 1, 2.4 and 4, the sums begin 1, 2, 2.4, 3, 3.4, 4, 4.4, 4.8.
    [(0, 0), (0.1, 1), (2.1, 2.4), (2.4, 2.4), (2.4000000001, 2.4), (2.41, 3), (4.5, 4.8)],
)
def test_a_bound_rises_to_the_next_possible_total(bound, rounded):
    assert Granularity(one_link([(10, 1), (40, 2.4), (100, 4)])).round_up(bound) == rounded


def test_duplex_totals_are_even_and_power_per_km_has_no_steps():
    assert Granularity(one_link([(10, 1)], duplex=True)).round_up(2.1) == 4
    assert Granularity(one_link([(10, 1, None, 0.001)])).round_up(2.1) == 2.1


@pytest.mark.parametrize("size", [12, 400], ids=["networkx and NumPy", "SciPy"])
def test_shortest_paths_agree_with_networkx_at_any_size(size):
    graph = nx.connected_watts_strogatz_graph(size, 4, 0.3, seed=1)
    km = np.full((size, size), np.inf)
    for number, (a, b) in enumerate(graph.edges):
        km[a, b] = km[b, a] = graph.edges[a, b]["weight"] = number * 7 % 5  # some are 0 km
    expected = nx.single_source_bellman_ford_path_length(graph, 3)
    distance, before = all_pairs(km)
    routes = shortest_routes(km, np.inf)
    for target in set(graph) - {3}:
        route = routes.route(3, target)
        assert distance[3, target] == routes.km[3, target] == expected[target]
        assert nx.path_weight(graph, trace(before, 3, target), "weight") == expected[target]
        assert nx.path_weight(graph, route, "weight") == expected[target]
        assert routes.links[3, target] == len(route) - 1


def test_routes_by_links_trade_length_against_links():
    km = np.full((4, 4), np.inf)
    for a, b, length in [(0, 3, 10), (0, 1, 1), (1, 3, 6), (1, 2, 1), (2, 3, 1)]:
        km[a, b] = km[b, a] = length
    layers = routes_by_links(km, np.inf)
    found = [(layer.km[0, 3], layer.route(0, 3)) for layer in layers]
    assert found == [(10, (0, 3)), (7, (0, 1, 3)), (3, (0, 1, 2, 3))]
