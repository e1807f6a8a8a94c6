"""The bounds on lit fibres, against trying every set of links and the separate programme."""

import math
import os
from dataclasses import replace
from itertools import permutations, product
from random import Random

import networkx as nx
import numpy as np
import pytest

from lipto_engine import Demand, Equipment, LineRate, Link, Node, NoPlanError, Project
from lipto_engine.network.blockers import require_routable
from lipto_engine.optimise.anytime.start import first_tasks
from lipto_engine.optimise.bounds.lit_fibres import LitFibres
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native.lit_fibre_state import DARK, LIT, UNDECIDED
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.tree.fibre_tree import is_worth_growing
from tests.engine.optimise.oracle import optimum
from tests.engine.optimise.small_projects import ruled_project
from tests.engine.optimise.test_each_bound import FIRST_SEED, HONOURED, RecordingRun

HUNT = int(os.environ.get("LIPTO_ORACLE_EXAMPLES", "0"))
TREE = "the tree of fibres"


def budget():
    return Budget(0.3, lambda: False, counted=True)


def claims(project, bypass=True):
    run = RecordingRun(project, bypass)
    first_tasks(run).bound_by_prices(budget())
    return run.claims


def scattered(random, *, duplex, demands):
    """A ring of five with a chord. Its fast rate is short, and has regenerators."""
    return Project(
        nodes=[Node(name) for name in "ABCDE"],
        links=[
            Link(*ends, random.randint(50, 600)) for ends in ("AB", "BC", "CD", "DE", "EA", "AC")
        ],
        rates=[LineRate("slow", 10, 1, 900), LineRate("fast", 40, 2, 400, regenerator_power=1.5)],
        demands=[Demand(*ends, 5) for ends in random.sample([*permutations("ABCDE", 2)], demands)],
        equipment=Equipment(0.1, 1, 80, 40),
        duplex=duplex,
    )


def some_choice(random, network):
    """The link directions in the kernels' order, and a choice for each."""
    links = [tuple(link) for link in np.argwhere(np.isfinite(network.link_km)).tolist()]
    chosen = {link: random.choice([UNDECIDED] * 4 + [LIT, DARK]) for link in links}
    if network.duplex:
        chosen = {link: chosen[min(link, link[::-1])] for link in links}
    return links, np.array(list(chosen.values()), np.int8)


def least_by_trying_all(network, links, choice):
    own = [(link, c) for link, c in zip(links, choice, strict=True) if c != DARK]
    own = [(link, c) for link, c in own if link[0] < link[1] or not network.duplex]
    least = math.inf
    for lit in product(*([[link]] if c == LIT else [[link], []] for link, c in own)):
        graph = nx.empty_graph(network.node_count, nx.Graph if network.duplex else nx.DiGraph)
        graph.add_edges_from(link for each in lit for link in each)
        power = sum(network.fibre_power[link] for link in graph.edges) * (1 + network.duplex)
        ends = zip(network.source.tolist(), network.target.tolist(), strict=True)
        if power < least and all(nx.has_path(graph, *each) for each in ends):
            least = power
    return least


@pytest.mark.parametrize("seed", range(36))
def test_the_amplifiers_bound_is_below_every_set_of_links_that_serves(seed):
    random, duplex, demands = Random(seed), seed % 2 == 0, (1, 3, 20)[seed % 3]
    network, _ = network_of(scattered(random, duplex=duplex, demands=demands), True)
    links, choice = some_choice(random, network)
    bound = LitFibres(Candidates(network).problem, routed=False).amplifiers(choice, budget())
    least = least_by_trying_all(network, links, choice)
    assert bound <= least
    if least == math.inf or demands == 1 or (duplex and demands == 20):  # a path, or a tree
        assert bound == pytest.approx(least)


@pytest.mark.parametrize("seed", range(12))
def test_no_route_on_the_links_that_are_left_draws_less_than_stated(seed):
    random = Random(seed)
    network, _ = network_of(scattered(random, duplex=seed % 2 == 0, demands=3), True)
    problem, (links, choice) = Candidates(network).problem, some_choice(random, network)
    _, stated = LitFibres(problem, routed=True).relax(choice, budget())
    left = nx.empty_graph(network.node_count, nx.DiGraph)
    left.add_edges_from(link for link, c in zip(links, choice, strict=True) if c != DARK)
    for (arc, rate), power in np.ndenumerate(stated):
        routes = nx.all_simple_paths(left, problem.tail.item(arc), problem.head.item(arc))
        options = filter(None, (network.option_on(tuple(route), rate) for route in routes))
        least = min(map(network.option_power, options), default=math.inf)
        assert min(problem.power[arc, rate], 1e30) <= power <= least
        assert rate or least < math.inf or power >= 1e30


def test_the_cheapest_fibres_and_the_cheapest_lightpaths_cannot_both_be_had():
    # The cheapest fibres are A-B and B-C. On those alone, A to C is out of reach and takes two
    # hops, so six lightpaths are needed. Four do, but only with the dearer A-C.
    project = Project(
        nodes=[Node(name) for name in "ABC"],
        links=[Link("A", "B", 80), Link("B", "C", 80), Link("A", "C", 120)],
        rates=[LineRate("10G", 10, 5, 130)],
        demands=[Demand(*ends, 10) for ends in ("AB", "BA", "AC", "CA")],
        equipment=Equipment(0, 3, 100, 40),
        duplex=True,
    )
    found = claims(project)
    one, two = (3 * project.equipment.amplifiers_per_fibre(km) for km in (80, 120))
    assert found["the node prices"] <= 4 * one + 4 * 5
    assert found[TREE] == min(4 * one + 6 * 5, 2 * one + 2 * two + 4 * 5) > 4 * one + 4 * 5


def test_a_large_network_of_few_arcs_gets_no_tree():
    # Without bypass its climbs would be quick, but one choice of a split would take seconds.
    grid = nx.relabel_nodes(nx.grid_2d_graph(15, 15), str)
    project = Project(
        nodes=[Node(name) for name in grid],
        links=[Link(a, b, 50) for a, b in grid.edges],
        demands=[Demand("(0, 0)", "(14, 14)", 5)],
        equipment=Equipment(0, 1, 80, 40),
    )
    assert not is_worth_growing(Candidates(network_of(project, False)[0]).problem, 10)


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + (HUNT or 10)))
def test_the_tree_exceeds_no_plan_that_the_checker_accepts(seed):
    random = Random(seed)
    rules, bypass = set(random.sample(HONOURED, random.choice([0, 1, 2]))), random.random() < 0.85
    project = ruled_project(random, rules, size=4, equipped=True)
    reach = random.uniform(1, 2) * max(link.km for link in project.links)
    if not project.installed:  # a dark link then changes which rates reach
        project = replace(project, rates=[replace(r, reach_km=reach) for r in project.rates])
    try:
        require_routable(project)
        found = claims(project, bypass)
    except NoPlanError:
        assert optimum(project, bypass=bypass, time_limit=5) is None
        return
    best = optimum(project, bypass=bypass, tolerant=True, node_limit=200, time_limit=2)
    assert max(found.values()) <= (best.high if best else math.inf) * (1 + 1e-6)
