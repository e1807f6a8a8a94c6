from dataclasses import replace

import pytest

from lipto_engine.analysis import savings as module
from lipto_engine.analysis.savings import (
    Baselines,
    compute_baselines,
    missing_kinds,
    savings,
    savings_of,
    with_baselines,
)
from lipto_engine.errors import InputError, NoPlanError
from lipto_engine.model import LineRate, Rules
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.plan import Baseline
from lipto_engine.optimise import Progress
from lipto_engine.optimise.native import library
from tests.engine.analysis.plans import solved, square


def line():
    rates = (LineRate("10G", 10, 1),)
    return solved([("AB", 10), ("BC", 10)], [("ABC", "10G", 1)], [("AC", 10)], rates=rates)


def test_one_bypass_halves_the_power_of_a_line():
    project = line()

    baselines = compute_baselines(project, project.plan)

    assert list(map(str, savings(project.plan, baselines, "W"))) == [
        "50% less than no bypass",
        "the same as the paper's pruning",
    ]
    assert baselines.fit(project, project.plan)
    assert not baselines.fit(project, replace(project.plan, bypass=False))
    assert not baselines.fit(square(), project.plan)


def test_a_pruning_that_ran_out_of_time_is_no_baseline(monkeypatch):
    monkeypatch.setattr(module, "PRUNING_SECONDS", -1)
    project = line()

    baselines = compute_baselines(project, replace(project.plan, bypass=False))

    assert (baselines.no_bypass, baselines.pruning) == (None, None)


def test_a_worse_plan_says_so_and_pruning_is_not_compared_with_itself():
    plan = replace(line().plan, method="pruning", power=10)
    other = replace(plan, power=8)

    found = savings(plan, Baselines("", True, other, other), "W")

    assert list(map(str, found)) == ["25% more than no bypass"]


def test_a_patient_caller_gets_slow_pruning_and_hears_of_no_bypass_first(monkeypatch):
    monkeypatch.setattr(module, "PRUNING_SECONDS", -1)
    project, heard = line(), []

    baselines = compute_baselines(project, project.plan, progress=heard.append, patient=True)

    assert (heard[0].no_bypass.power, heard[0].pruning, baselines.pruning.power) == (2, None, 1)


def test_a_hampered_search_is_no_baseline_until_it_is_repeated(monkeypatch):
    project, compiled = line(), []

    def solve(project, method="auto", *, progress, **options):
        if method == "auto" and not compiled:
            progress(Progress(0, "searching", 9, 0, warning="The search is being compiled."))
            return replace(project.plan, power=9, status="feasible")
        return replace(project.plan, power=2)

    monkeypatch.setattr(module, "solve", solve)
    monkeypatch.setattr(library, "ready", lambda tied: compiled.append(True) or True)

    assert compute_baselines(project, project.plan).no_bypass is None
    assert compute_baselines(project, project.plan, patient=True).no_bypass.power == 2


def test_kept_baselines_are_read_without_a_solve_and_never_replaced(monkeypatch):
    monkeypatch.delattr(module, "solve")
    project = line()
    plan = replace(project.plan, method="auto", fingerprint=fingerprint(project))
    assert missing_kinds(project, plan) == ["no bypass", "pruning"]

    plan = with_baselines(plan, [Baseline("no bypass", 4, 3)])
    assert missing_kinds(project, plan) == ["pruning"]
    plan = with_baselines(plan, [Baseline("pruning", 2, 1), Baseline("no bypass", 5, 3)])

    assert [saving.fraction for saving in savings_of(project, plan)] == [0.75, 0.5]
    assert savings_of(square(), plan) == []


@pytest.mark.parametrize("refusal", [NoPlanError("None exists."), InputError("it knows no hops")])
@pytest.mark.parametrize(("refusing", "left"), [("auto", "pruning"), ("pruning", "no bypass")])
def test_a_baseline_that_cannot_meet_the_rules_is_left_out(monkeypatch, refusal, refusing, left):
    def solve(project, method="auto", **options):
        if method == refusing:
            raise refusal
        return project.plan

    monkeypatch.setattr(module, "solve", solve)
    project = line()

    found = compute_baselines(project, project.plan, patient=True)

    assert [baseline.kind for baseline in found.figures] == [left]


@pytest.mark.parametrize(
    ("protection", "bound", "kept"), [("reroute", 96, 1), ("reroute", 94, 0), ("none", 94, 1)]
)
def test_a_protected_baseline_needs_a_bound_near_it(monkeypatch, protection, bound, kept):
    plan, heard = line().plan, []
    project = replace(line(), plan=None, rules=Rules(protection=protection))
    searched = replace(plan, power=100, lower_bound=bound, status="feasible")
    monkeypatch.setattr(module, "solve", lambda *_, **__: searched)

    found = compute_baselines(project, plan, progress=heard.append, kinds=["no bypass"])

    assert [len(each.figures) for each in (*heard, found)] == [kept, kept]
