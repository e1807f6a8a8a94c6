"""The tree of node prices alone, from the poor first plan: it must find and prove the optimum."""

import math
import os
from dataclasses import replace
from itertools import product
from random import Random

import numpy as np
import pytest

from lipto_engine import Demand, Lightpath, LineRate, Rules, check, load, solve
from lipto_engine.optimise.anytime.start import first_tasks
from lipto_engine.optimise.anytime.tree_goal import TREE
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.tree import open_branches, price_tree
from lipto_engine.optimise.tree.climber import Branch
from lipto_engine.optimise.tree.steps import pair_steps
from lipto_engine.storage.resources import example_path
from tests.engine.optimise.oracle import optimum
from tests.engine.optimise.small_projects import planner_project, ruled_project
from tests.engine.optimise.test_each_bound import RecordingRun, grow_tree, one_link

HUNT = int(os.environ.get("LIPTO_ORACLE_EXAMPLES", "0"))
FIRST_SEED = int(os.environ.get("LIPTO_ORACLE_SEED", "0"))


def grown(project, bypass=True):
    run = RecordingRun(project, bypass)
    grow_tree(first_tasks(run), Budget(3, lambda: False, counted=True))
    assert check(project, run.result()) == []
    return run.claims[TREE], run.power


def varied(random):
    project = planner_project(random, 4)
    if random.random() < 0.5:  # the two directions then differ
        demands = [replace(d, gbps=round(d.gbps * random.random(), 1)) for d in project.demands]
        project = replace(project, demands=demands)
    if random.random() < 0.3:
        rates = [replace(rate, power_per_km=rate.power / 700) for rate in project.rates]
        project = replace(project, rates=rates)
    if random.random() < 0.3:
        kept = [Lightpath(route, "10G", 1) for route in (("A", "B"), ("B", "A"))]
        project = replace(project, installed=kept, rules=Rules(installed="keep", max_fill=0.8))
    return project


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + (HUNT or 10)))
def test_it_finds_and_proves_the_optimum(seed, monkeypatch):
    if seed % 2:  # these trees are too small to go by the estimate otherwise
        monkeypatch.setattr(price_tree, "_BY_BOUND_ALONE", 0)
        monkeypatch.setattr(price_tree, "_BY_ESTIMATE", 0.7)
    random = Random(seed)
    project, bypass = varied(random), random.random() < 0.7
    best = optimum(project, bypass=bypass, every_route=False)
    assert grown(project, bypass) == pytest.approx((best.high, best.high), rel=2e-6)


def test_open_branches_come_in_either_order_and_each_once():
    random, waiting, left = Random(0), open_branches.OpenBranches(), []
    weight, cutoff = 0, 0.9
    for turn in range(3000):
        if random.random() < 0.55:
            left.append(Branch(random.random(), random.random(), np.ones(1, dtype=bool), None))
            assert waiting.add(left[-1])
            continue
        if turn % 50 == 0:
            waiting.weigh(weight := random.random())
        by_estimate = random.random() < 0.7
        hopeful = [
            (b.bound + by_estimate * weight * b.spread, b) for b in left if b.bound <= cutoff
        ]
        expected = min(hopeful)[1] if hopeful else None
        assert waiting.take(cutoff, by_estimate=by_estimate) is expected
        left = [branch for branch in left if branch is not expected]
        least = min((branch.bound for branch in left), default=math.inf)
        assert min(waiting.least_bound, cutoff) == min(least, cutoff)


def test_branches_that_must_give_up_their_prices_prove_the_same(monkeypatch):
    project = ruled_project(Random(2), set(), size=5, duplex=False, equipped=False)
    usual = grown(project)
    monkeypatch.setattr(open_branches, "_MOST_PRICE_BYTES", 0)
    assert grown(project) == pytest.approx(usual)


def test_branches_that_find_no_room_hold_the_bound_down(monkeypatch):
    project = ruled_project(Random(2), set(), size=5, duplex=False, equipped=False)
    least = grown(project)[1]
    monkeypatch.setattr(open_branches, "_MOST_BYTES", 1)
    assert grown(project)[0] < least


@pytest.mark.parametrize("seed", range(5))
def test_every_mix_has_a_step_that_holds_as_much_and_draws_no_more(seed):
    random = Random(seed)
    rates = [LineRate(f"R{g}", g, round(random.uniform(1, g), 1)) for g in (7, 10, 25.5)]
    project = replace(one_link(1), rates=rates, demands=[Demand("A", "B", 90)])
    problem = Candidates(network_of(project, True)[0]).problem
    steps = pair_steps(problem, np.zeros(2), np.full(2, math.inf))
    for counts in product(range(6), repeat=3):
        gbps = min(90, sum(n * rate.gbps for n, rate in zip(counts, rates, strict=True)))
        power = sum(n * rate.power for n, rate in zip(counts, rates, strict=True))
        assert steps.power[steps.gbps >= gbps].min() <= power + 1e-9


def test_exact_and_auto_prove_eight_nodes_alike():
    project = load(example_path("eight-node"))
    for method in ("auto", "exact"):
        plan = solve(project, method, work_limit=60)
        assert (plan.status, plan.power) == ("optimal", 18)
