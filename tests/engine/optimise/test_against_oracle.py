"""Every method against the oracle: relaxation <= bound <= optimum <= power.

For a long hunt, with no stored optima, set LIPTO_ORACLE_EXAMPLES=1000.
"""

import os
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, note, settings
from hypothesis import strategies as st

from lipto_engine import Demand, LineRate, Link, Node, Project, UnroutableError, check, solve
from lipto_engine.storage.project_file import project_text
from tests.engine.optimise.oracle import Optimum, optimum, relaxation
from tests.engine.optimise.small_projects import awkward_project, equipped_project

HUNT = int(os.environ.get("LIPTO_ORACLE_EXAMPLES", "0"))
LIMITS = {"rounding": {}, "pruning": {}, "auto": {"work_limit": 3}, "exact": {"work_limit": 3}}
# The oracle's answers by (size, duplex, seed), kept because each takes it up to 20 s.
EVERY_ROUTE_OPTIMA = {
    (4, False, 0): 29.5,
    (4, False, 1): 26.6,
    (4, True, 0): 37.68,
    (4, True, 1): 37.8,
    (5, False, 0): 32.3,
    (5, False, 1): 19.2,
    (5, True, 0): 41.0,
    (5, True, 1): 30.52,
}


def at_most(small, large):
    return small <= large + 2e-6 * max(1, large)


def within_tolerance(project):
    """All that the checker lets a plan get away with, and a little more."""
    slowest = min(rate.gbps for rate in project.rates)
    return replace(
        project,
        demands=[
            Demand(*pair, max(0, gbps - 1e-4) * slowest / (slowest + 1e-4))
            for pair, gbps in project.traffic().items()
        ],
    )


def assert_truthful(project, plan, best, relaxed):
    assert check(project, plan) == []
    eased = relaxation(within_tolerance(project), bypass=plan.bypass)
    assert at_most(eased, plan.lower_bound), "the bound is weaker than the paper's"
    assert at_most(plan.lower_bound, best.high), "the bound is false"
    assert at_most(best.low, plan.power), "the plan beats the optimum"
    if plan.status == "optimal":
        assert at_most(plan.power, best.high), "the plan is falsely called optimal"
    if plan.method in ("rounding", "pruning"):
        assert at_most(plan.lower_bound, relaxed)


@pytest.mark.parametrize("equipped", [False, True], ids=["paper", "duplex and equipment"])
@pytest.mark.parametrize("bypass", [True, False], ids=["bypass", "no bypass"])
@settings(max_examples=HUNT or 12)
@given(random=st.randoms(use_true_random=True))
def test_every_method_tells_the_truth(random, equipped, bypass):
    project = awkward_project(random, equipped=equipped)
    note(project_text(project))
    best = optimum(project, bypass=bypass, every_route=equipped, node_limit=100)
    relaxed = relaxation(project, bypass=bypass)
    for method, limit in LIMITS.items():
        note(method)
        if best is None:
            with pytest.raises(UnroutableError):
                solve(project, method, bypass=bypass, **limit)
        else:
            plan = solve(project, method, bypass=bypass, seed=random.randrange(100), **limit)
            assert (plan.method, plan.bypass) == (method, bypass)
            assert_truthful(project, plan, best, relaxed)


@pytest.mark.parametrize("gbps", [160.761, 100_000])
@pytest.mark.parametrize("duplex", [False, True], ids=["one way", "duplex"])
def test_the_bound_holds_where_a_pair_needs_many_lightpaths(duplex, gbps):
    project = Project(
        nodes=[Node("A"), Node("B")],
        links=[Link("A", "B", 160)],
        rates=[LineRate("2.5G", 2.5, 17)],
        demands=[Demand("A", "B", gbps), Demand("B", "A", 8.79)],
        duplex=duplex,
    )
    assert_truthful(project, solve(project, work_limit=3), optimum(project), relaxation(project))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_a_small_network_is_solved_to_proven_optimality(method, seed):
    project = equipped_project(Random(seed), 4, duplex=seed % 2 == 1)
    project = replace(project, equipment=None)

    plan = solve(project, method, work_limit=40)

    best = optimum(project, every_route=False)
    assert (plan.status, plan.power) == ("optimal", pytest.approx(best.high))


@pytest.mark.parametrize("seed", range(max(2, HUNT // 100)))
@pytest.mark.parametrize("duplex", [False, True], ids=["one way", "duplex"])
@pytest.mark.parametrize("size", [4, 5])
def test_auto_with_equipment_is_within_3_percent_of_every_route(size, duplex, seed):
    project = equipped_project(Random(seed), size, duplex)

    plan = solve(project, work_limit=20, seed=seed)

    known = None if HUNT else EVERY_ROUTE_OPTIMA[size, duplex, seed]
    best = Optimum(known, known) if known else optimum(project)
    assert_truthful(project, plan, best, relaxation(project))
    assert plan.power <= 1.03 * best.high
