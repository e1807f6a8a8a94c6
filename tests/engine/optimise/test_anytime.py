"""``auto`` and ``exact`` as a caller sees them: progress, stopping, repeating and going on."""

import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from lipto_engine import (
    Demand,
    InputError,
    LineRate,
    Link,
    Node,
    Project,
    Rules,
    check,
    load,
    solve,
)
from lipto_engine.errors import SolverError
from lipto_engine.optimise import prepare
from lipto_engine.optimise.native import library
from lipto_engine.optimise.programme import jobs
from lipto_engine.storage.resources import example_path


@pytest.fixture(scope="module")
def cost239():
    prepare()
    return load(example_path("cost239"))


def timeless(plan):
    return replace(plan, seconds=0)


def test_a_seed_and_a_work_limit_repeat_exactly_on_any_number_of_cores(cost239):
    one, two = (timeless(solve(cost239, work_limit=4, seed=3, cores=cores)) for cores in (1, 2))
    assert one == two
    assert solve(cost239, work_limit=4, seed=4).flows != one.flows


@pytest.mark.parametrize("example", ["eight-node", "cost239", "nsfnet"])
def test_auto_beats_pruning_and_its_bound(example):
    project = load(example_path(example))
    paper, plan = solve(project, "pruning"), solve(project, work_limit=5)
    assert paper.lower_bound < plan.lower_bound <= plan.power < paper.power


def test_eight_nodes_are_proven_optimal():
    # HiGHS, given the paper's programme and time enough, finds the same 18.
    plan = solve(load(example_path("eight-node")), work_limit=50)
    assert (plan.power, plan.status) == (18, "optimal")


def test_the_bound_is_strong_under_light_traffic(cost239):
    # 40 demands of 0.1 Gb/s touch all 11 nodes, and a ring of 11 lightpaths would carry them.
    light = [replace(demand, gbps=0.1) for demand in cost239.demands]
    project = replace(cost239, demands=light, rates=[LineRate("10G", 10, 1)])
    plan = solve(project, work_limit=15)
    assert 10 <= plan.lower_bound <= plan.power <= 11


def test_progress_brings_checked_plans_that_only_improve(cost239):
    seen, threads = [], set()

    def watch(progress):
        seen.append(progress)
        threads.add(threading.current_thread())

    plan = solve(cost239, work_limit=4, progress=watch)
    assert threads == {threading.current_thread()}
    assert [step.power for step in seen] == sorted((step.power for step in seen), reverse=True)
    assert [step.lower_bound for step in seen] == sorted(step.lower_bound for step in seen)
    assert seen[0].power > seen[-1].power == plan.power
    assert all(check(cost239, step.plan) == [] for step in seen if step.plan)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_stop_ends_a_long_run_with_its_best_plan(cost239, method):
    plans = []
    plan = solve(
        cost239,
        method,
        time_limit=1e6,
        progress=lambda step: step.plan and plans.append(step.plan),
        stop=lambda: len(plans) > 1,
    )
    assert check(cost239, plan) == []
    assert plan.status == "feasible"
    assert plan.power <= plans[1].power < plans[0].power


def test_a_start_is_kept_but_its_bound_is_not_believed(cost239):
    good = solve(cost239, work_limit=4)
    boastful = replace(good, lower_bound=good.power, status="optimal")
    plan = solve(cost239, start=boastful, stop=lambda: True)
    assert (plan.power, plan.status) == (good.power, "feasible")
    assert solve(cost239, start=good, work_limit=2).power <= good.power


def test_a_start_that_does_not_fit_is_ignored(cost239):
    with_bypass = solve(cost239, "pruning")
    plan = solve(cost239, start=with_bypass, bypass=False, work_limit=1)
    assert {len(path.route) for path in plan.lightpaths} == {2}


@pytest.mark.parametrize("method", ["auto", "exact", "pruning", "rounding"])
def test_no_traffic_needs_no_power(method):
    project = Project(nodes=[Node("A"), Node("B")], demands=[Demand("A", "B", 0)])
    plan = solve(project, method)
    assert (plan.power, plan.status, plan.lightpaths) == (0, "optimal", ())


def test_exact_says_when_a_network_is_too_large():
    names = [str(number) for number in range(80)]
    ring = list(zip(names, [*names[1:], names[0]], strict=True))
    project = Project(
        nodes=map(Node, names),
        links=[Link(a, b, 1) for a, b in ring],
        demands=[Demand(a, b, 3) for a, b in ring],
    )
    with pytest.warns(UserWarning, match="too large for exact"):
        assert solve(project, "exact", work_limit=3).power == 80


def test_a_dead_highs_process_leaves_the_plan_so_far(cost239, monkeypatch):
    def dead_child():
        child = take()
        child.kill()
        return child

    take = jobs._take_child
    monkeypatch.setattr(jobs, "_take_child", dead_child)
    with pytest.warns(UserWarning, match="ended unexpectedly"):
        plan = solve(replace(cost239, rules=Rules(max_hops=4)), "exact", work_limit=4)
    assert plan.power <= solve(cost239, "rounding").power


def test_auto_still_solves_if_the_search_cannot_be_compiled(monkeypatch):
    def fail(*_):
        raise SolverError("The search could not be compiled.")

    monkeypatch.setattr(library, "ready", fail)
    with pytest.warns(UserWarning, match="could not be compiled"):
        plan = solve(load(example_path("ring3")), time_limit=60)
    assert (plan.power, plan.status) == (2, "optimal")


@pytest.mark.parametrize(
    "argument",
    [{"method": "best"}, {"time_limit": 0}, {"time_limit": float("nan")}, {"work_limit": 1.5}],
)
def test_a_bad_argument_is_named(cost239, argument):
    with pytest.raises(InputError, match=next(iter(argument)).replace("_", " ")):
        solve(cost239, **argument)


def test_a_script_needs_no_main_guard_and_a_solve_needs_no_numba(cost239, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"import sys; sys.path[:0] = {sys.path!r}\nimport lipto_engine as lipto\n"
        f"project = lipto.load({str(example_path('ring3'))!r})\n"
        "print([lipto.solve(project, m, time_limit=60).power for m in ('auto', 'exact')])\n"
        "print('numba' in sys.modules)"
    )
    result = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (result.stdout, result.stderr) == ("[2.0, 2.0]\nFalse\n", "")
