"""Each bound alone, from the poor first plan, against the best plan that the checker accepts.

A good plan could hide a false bound, and so could the run's guard, so these are the raw figures.
For a long hunt, set LIPTO_ORACLE_EXAMPLES=2000, and LIPTO_ORACLE_SEED for other projects.
"""

import math
import os
import time
from dataclasses import replace
from itertools import combinations
from random import Random
from types import SimpleNamespace

import pytest

from lipto_engine import (
    Demand,
    LineRate,
    Link,
    Node,
    NoPlanError,
    Project,
    check,
    load,
    solve,
)
from lipto_engine.model import Rule, Rules
from lipto_engine.network.blockers import require_routable
from lipto_engine.optimise import DECLARED
from lipto_engine.optimise.anytime.start import first_tasks
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.options import Settings
from lipto_engine.optimise.programme import bounding, jobs
from lipto_engine.optimise.programme.proving import answer
from lipto_engine.optimise.run import Run
from lipto_engine.storage.project_file import project_text
from lipto_engine.storage.resources import example_path
from tests.engine.optimise.oracle import optimum
from tests.engine.optimise.small_projects import (
    awkward_project,
    extreme_project,
    protected_project,
    ruled_project,
)

EXAMPLES = int(os.environ.get("LIPTO_ORACLE_EXAMPLES", "24"))
FIRST_SEED = int(os.environ.get("LIPTO_ORACLE_SEED", "0"))
NEAR_THE_EDGE = 3138  # its first plan fits by about as much as HiGHS's own tolerance
HONOURED = [rule for rule in Rule if rule in DECLARED["auto"].honours]


class RecordingRun(Run):
    def __init__(self, project, bypass):
        settings = Settings("auto", None, 0, bypass, 1, 1)
        super().__init__(project, settings, time.monotonic(), None, None)
        self.claims, self.complaints = {}, []

    def raise_bound(self, source, bound):
        self.claims[source] = max(bound, self.claims.get(source, 0))

    def warn(self, text):
        self.complaints.append(text)


@pytest.fixture
def highs_in_this_process(monkeypatch):
    def results(request, _):
        found = []
        answer(replace(request, seconds=3), found.append)
        return found

    monkeypatch.setattr(jobs, "results", results)


def grow_tree(tasks, budget):
    tasks.plant_tree(SimpleNamespace(add_tree=lambda tree, _: tree.grow(budget)), budget)


def raw_bounds(project, bypass):
    def budget(seconds):
        return Budget(seconds, lambda: False, counted=True)

    claims = {}
    for prove in (
        lambda tasks: (tasks.bound_fibres(), tasks.bound_by_prices(budget(0.1))),
        lambda tasks: tasks.branch_densely(budget(0.1), 900),
        lambda tasks: grow_tree(tasks, budget(0.1)),
        lambda tasks: tasks.branch_in_highs(budget(1), has_good_plan=False),
    ):
        run = RecordingRun(project, bypass)
        tasks = first_tasks(run)
        if run.best is None:
            tasks.find_any_plan(budget(1))
        prove(tasks)
        if run.best:
            run.result()
        assert run.complaints == []
        claims |= run.claims
    return claims


def hunted_project(random):
    rules = set(random.sample(HONOURED, random.choice([1, 1, 2, 3])))
    return random.choice(
        [
            lambda: awkward_project(random, equipped=random.random() < 0.5),
            lambda: extreme_project(random),
            lambda: extreme_project(random, rules=rules),
            lambda: ruled_project(random, rules),
            lambda: protected_project(random),
        ]
    )()


@pytest.mark.parametrize("seed", [*range(FIRST_SEED, FIRST_SEED + EXAMPLES), NEAR_THE_EDGE])
def test_no_bound_exceeds_a_plan_that_the_checker_accepts(seed, highs_in_this_process):
    random = Random(seed)
    project, bypass = hunted_project(random), random.random() < 0.8
    print(project_text(project), bypass)
    try:
        require_routable(project)
        claims = raw_bounds(project, bypass) if project.traffic() else {}
    except NoPlanError:
        assert optimum(project, bypass=bypass, time_limit=5) is None
        return
    for method in ("rounding", "pruning"):
        if project.rules_in_use() <= DECLARED[method].honours:
            claims[method] = solve(project, method, bypass=bypass).lower_bound
    best = optimum(project, bypass=bypass, tolerant=True, node_limit=200, time_limit=2)
    accepted = best.high if best else math.inf
    assert {name: bound for name, bound in claims.items() if bound > accepted * (1 + 1e-6)} == {}


def test_counts_are_limited_by_a_rates_own_capacity(highs_in_this_process):
    # With the tolerance on each lightpath two would do, but a pair gets it once: it takes three.
    project = replace(one_link(0.000403), rates=[LineRate("slow", 0.0001, 1), LineRate("b", 1, 4)])
    assert max(raw_bounds(project, True).values()) <= 3


def test_a_column_that_stands_for_many_routes_has_room_for_two(highs_in_this_process):
    # Seven nodes, all linked, have too many routes to list. Two lightpaths protect the demand.
    project = replace(
        one_link(5),
        nodes=[Node(name) for name in "ABCDEFG"],
        links=[Link(a, b, 1) for a, b in combinations("ABCDEFG", 2)],
        rules=Rules(protection="spare"),
    )
    assert max(raw_bounds(project, True).values()) == 2


def one_link(gbps):
    return Project(
        nodes=[Node("A"), Node("B")],
        links=[Link("A", "B", 1)],
        rates=[LineRate("10G", 10, 1)],
        demands=[Demand("A", "B", gbps)],
    )


@pytest.mark.parametrize("method", DECLARED)
@pytest.mark.parametrize(("gbps", "accepted"), [(1e-7, 0), (10.00005, 1), (10.00019, 1)])
def test_a_bound_allows_for_the_checkers_tolerance(method, gbps, accepted):
    # A demand may fall 1e-4 short, and a lightpath may carry 1e-4 too much.
    plan = solve(one_link(gbps), method, work_limit=1)
    assert plan.lower_bound <= accepted
    assert (plan.status == "optimal") == (plan.power == plan.lower_bound)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_tiny_demands_give_no_false_proof_before_the_search_is_compiled(
    shared, method, monkeypatch
):
    monkeypatch.setattr("lipto_engine.optimise.native.library.ready", lambda *_, **__: False)
    project = load(shared / "networks" / "hard" / "tiny-demands.lipto")
    plans = []
    plan = solve(
        project,
        method,
        time_limit=60,
        progress=lambda step: plans.append(step.power),
        stop=lambda: plans[-1:] <= [project.plan.power] and bool(plans),
    )
    assert check(project, plan) == []
    assert plan.lower_bound <= plan.power == project.plan.power


@pytest.mark.parametrize("solver", ["branch_densely", "branch_in_highs"])
def test_a_model_that_rejects_the_plan_in_hand_proves_nothing(
    solver, monkeypatch, highs_in_this_process
):
    def too_strict(*arguments, **keywords):
        programme = strong(*arguments, **keywords)
        programme.at_least([(lit, 1) for lit in programme.lit], 4)  # the first plan has 3
        return programme

    strong = bounding.strong
    monkeypatch.setattr(bounding, "strong", too_strict)
    run = RecordingRun(load(example_path("ring3")), True)
    tasks, budget = first_tasks(run), Budget(1, lambda: False, counted=True)
    if solver == "branch_densely":
        tasks.branch_densely(budget, 900)
    else:
        tasks.branch_in_highs(budget, has_good_plan=False)
    assert run.claims == {"the relaxation": 2}
    assert jobs.REJECTED in run.complaints[0]


def test_a_bound_above_a_valid_plan_is_dropped_and_reported():
    run = Run(one_link(5), Settings("auto", None, 0, True, 1, 1), time.monotonic(), None, None)
    first_tasks(run)
    run.raise_bound("a faulty source", 1.5)
    with pytest.warns(UserWarning, match="a faulty source exceeded"):
        assert run.result().lower_bound == 1
