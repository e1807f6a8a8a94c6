"""A sweep's settings, its runs and its statistics."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine import Demand, InputError, Lightpath, Period, Rules
from lipto_engine.studies.choices import (
    DEFAULT_VARIANTS,
    default_values,
    parse_values,
    swept_project,
)
from lipto_engine.studies.outcomes import Outcome, perform
from lipto_engine.studies.sheets import mean_rows
from lipto_engine.studies.statistics import Results, estimate
from lipto_engine.studies.sweep import Sweep, SweepRun
from lipto_engine.studies.variants import Variant, able_variants, parse_variant

PRUNING = Variant("pruning")


def sweep_of(project, **settings):
    return Sweep(
        project=project,
        **{"parameter": "growth", "values": (1,), "variants": (PRUNING,)} | settings,
    )


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0.2:1:0.2", (0.2, 0.4, 0.6, 0.8, 1)),
        ("1 2.5  1e3", (1, 2.5, 1000)),
        ("1, 2; 3", (1, 2, 3)),
        ("0.5,1,2", (0.5, 1, 2)),
        ("0.2,0.4", (0.2, 0.4)),
        ("1,2,3", (1, 2, 3)),
        ("1:2:0.75 9", (1, 1.75, 9)),
    ],
)
def test_values_read_as_people_type_them(text, values):
    assert parse_values(text) == values


@pytest.mark.parametrize("text", ["0,5", "1,600", "1,250.5", "1,000,000", "0,2:1:0,2"])
def test_a_comma_that_may_be_part_of_a_number_is_refused(text):
    with pytest.raises(InputError, match="could be one number or a list"):
        parse_values(text)


@given(st.text("0123456789.,:; e-naif", max_size=12))
def test_any_text_gives_values_or_a_message(text):
    try:
        values = parse_values(text)
    except InputError as error:
        assert error.remedy
    else:
        assert all(type(value) is float for value in values)


@pytest.mark.parametrize(
    ("text", "variant"),
    [
        ("auto", Variant("auto")),
        ("exact:no-bypass", Variant("exact", False)),
        ("pruning:no-bypass:only=a:b", Variant("pruning", False, "a:b")),
        ("pruning:only=10G:no-bypass", Variant("pruning", False, "10G")),
    ],
)
def test_variants_are_read(text, variant):
    assert parse_variant(text) == variant


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"values": ()}, "needs a value"),
        ({"values": (1, math.nan)}, "is nan"),
        ({"values": (-1,)}, "is -1"),
        ({"values": (1e9,)}, "gbps is 25000000000"),
        ({"runs": 0}, "number of runs is 0"),
        ({"runs": 60_000, "values": (1, 2)}, "120,000 runs, and the limit is 100,000"),
        ({"parameter": "reach"}, "needs a rate"),
        ({"parameter": "reach", "rate": "1G"}, "No rate is named '1G'. Use '10G' or '40G'"),
        ({"parameter": "alpha", "pairs": 7}, "only 6 ordered pairs"),
        ({"parameter": "max_fill", "values": (80,)}, "Max_fill is 80. Did you mean 0.8"),
        ({"parameter": "max_hops", "values": (1, 1.5, 2)}, "Max_hops is 1.5"),
        ({"pairs": 2}, "a sweep of alpha takes"),
        ({"variants": (Variant("auto", only="1G"),)}, "No rate is named"),
    ],
)
def test_bad_settings_are_named(line, settings, message):
    with pytest.raises(InputError, match=message):
        sweep_of(line, **settings)


@pytest.mark.parametrize(
    ("settings", "value", "variant", "power"),
    [
        ({}, 2, Variant("pruning", only="10G"), 5),  # 50 Gb/s on five lightpaths
        ({}, 2, Variant("pruning", False, "10G"), 10),  # five on each link
        ({"parameter": "reach", "rate": "40G"}, 399, Variant("pruning", only="40G"), 4),
        ({"parameter": "reach", "rate": "40G"}, 400, Variant("pruning", only="40G"), 2),
        ({"parameter": "power", "rate": "10G"}, 7, Variant("pruning", only="10G"), 21),
    ],
)
def test_each_parameter_changes_the_problem(line, settings, value, variant, power):
    outcome = perform(sweep_of(line, **settings), SweepRun(value, 0, variant))
    assert outcome.power == pytest.approx(power)


def test_a_run_counts_lightpaths_and_hops(line):
    outcome = perform(sweep_of(line), SweepRun(1, 0, Variant("rounding", only="10G")))
    assert (outcome.lightpaths, outcome.mean_hops, outcome.lower_bound) == (3, 2, 2.5)
    assert outcome.gap_percent == pytest.approx(100 / 6)


def test_the_papers_programme_gives_a_power_only_for_the_papers_model(line):
    run = SweepRun(1, 0, Variant("published", time_limit=60))
    outcome = perform(sweep_of(line), run)
    assert (outcome.status, outcome.power, outcome.lightpaths) == ("optimal", 3, None)
    assert "no duplex" in perform(sweep_of(replace(line, duplex=True)), run).message


def test_random_demands_depend_on_the_seed_and_on_alpha_alone(line):
    sweep = sweep_of(line, parameter="alpha", pairs=4)
    other = replace(sweep, variants=(Variant("auto"),), runs=9, seed=3)
    assert sweep.project_at(2, 5).demands == other.project_at(2, 5).demands
    assert sweep.project_at(2, 5).demands != sweep.project_at(2, 6).demands
    assert [0 <= demand.gbps <= 20 for demand in sweep.project_at(2, 5).demands] == [True] * 4


def test_suggested_values_surround_the_projects_own(line):
    assert default_values(line, "reach", "40G") == (150, 225, 300, 375, 450)


def test_the_interval_is_students():
    # Mean 3, deviation √2.5, and t = 2.776 for four degrees of freedom, from the printed tables.
    found = estimate([1, 2, 3, 4, 5])
    assert (found.mean, found.margin) == (3, pytest.approx(2.776 * math.sqrt(2.5 / 5), rel=1e-3))
    assert (estimate([7]).margin, estimate([])) == (None, None)


def test_runs_without_a_plan_are_counted_but_not_averaged(line):
    outcomes = [Outcome("feasible", 4, 1, seconds=1), Outcome("unroutable", message="Too far.")]
    outcomes += [Outcome("failed", seconds=100), Outcome("optimal", 8, 8, seconds=3)]
    sweep = sweep_of(line, runs=4)
    results = Results(sweep, dict(zip(sweep.all_runs(), outcomes, strict=True)))

    row = dict(zip(*mean_rows(results), strict=True))

    wanted = {"solved": 2, "unroutable": 1, "failed": 1, "power": 6, "seconds": 2}
    assert {key: row[key] for key in wanted} == wanted
    assert results.left_out_text() == "1 run with no plan and 1 failed run left out"
    assert results.left_out_detail().startswith("No plan: pruning at 1. Too far.\nFailed:")


def test_a_rules_value_varies(line):
    fill = sweep_of(line, parameter="max_fill")
    slow = Variant("pruning", only="10G")
    assert [perform(fill, SweepRun(v, 0, slow)).power for v in (0.5, 0.8, 1)] == [5, 4, 3]

    hops = sweep_of(line, parameter="max_hops")
    fast = Variant("auto", only="40G", work_limit=2)  # it needs a lightpath on each link
    runs = [SweepRun(1, 0, fast), SweepRun(2, 0, fast), SweepRun(2, 0, PRUNING)]
    found = [(each.status, each.power) for each in (perform(hops, run) for run in runs)]
    assert found == [("unroutable", None), ("optimal", 4), ("refused", None)]


@pytest.mark.parametrize(
    ("parameter", "methods"), [("max_fill", ["pruning", "auto"]), ("max_extra_ms", ["auto"])]
)
def test_the_defaults_leave_out_methods_that_refuse(line, parameter, methods):
    able = able_variants(DEFAULT_VARIANTS, swept_project(line, parameter))
    assert [variant.method for variant in able] == methods


@pytest.mark.parametrize("settings", [{}, {"parameter": "alpha", "pairs": 6}])
def test_scaled_and_redrawn_demands_keep_their_terms(line, settings):
    demands = (
        Demand("A", "C", 10, max_ms=4, by_period=(10, 5)),
        Demand("A", "C", 30, protected=False),
    )
    project = replace(line, demands=demands, periods=(Period("day", 12), Period("night", 12)))

    found = sweep_of(project, **settings).project_at(3, 1).demands

    first, second = (each for each in found if (each.source, each.target) == ("A", "C"))
    assert (first.max_ms, first.protected, second.protected) == (4, True, False)
    assert 10 != first.gbps == pytest.approx(second.gbps / 3)
    assert first.by_period == pytest.approx((first.gbps, first.gbps / 2))


def test_a_varied_or_single_rate_keeps_its_terms_and_its_installed_lightpaths(line):
    slow = replace(line.rates[0], regenerator_power=0.5, slots=2)
    installed = (Lightpath(("A", "B"), "10G"), Lightpath(("A", "B"), "40G"))
    project = replace(line, rates=(slow, line.rates[1]), installed=installed)
    only = Variant("auto", only="10G")

    varied = only.restrict(sweep_of(project, parameter="reach", rate="10G").project_at(250, 0))

    assert (varied.rates, varied.installed) == ((replace(slow, reach_km=250),), installed[:1])
    kept = replace(project, rules=Rules(installed="keep"))
    assert "cannot all be kept" in str(only.refusal(kept))
