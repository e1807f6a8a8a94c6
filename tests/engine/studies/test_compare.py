from dataclasses import replace

import pytest

from lipto_engine import InputError, LineRate, Rules, check, save
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.studies.compare import OtherProject, compare, plan_of_project, stored_rows
from lipto_engine.studies.variants import Variant


def rows_of(project, *variants):
    rows = []
    compare(project, variants, progress=rows.append)
    return rows


def test_each_variant_gets_a_row_even_if_it_cannot_be_solved(line):
    project = replace(line, rates=(*line.rates, LineRate("short", 100, 1, 50)))
    only = [Variant("pruning", only=rate.name) for rate in reversed(project.rates)]

    rows = rows_of(project, *only, Variant("pruning", False, "10G"))

    # Two 40G lightpaths in a row; three 10G end to end; three 10G on each link.
    assert [row.outcome.power for row in rows] == [None, 4, 3, 6]
    assert (rows[0].outcome.status, rows[0].plan) == ("unroutable", None)
    assert rows[3].label == "pruning, no bypass, 10G only"


def test_what_one_rate_proves_is_not_claimed_for_the_project(line):
    # 40 Gb/s fill two 40G lightpaths exactly, which proves 4 for that rate. 10G now draws only 2.
    rates = (replace(line.rates[0], power=0.5), line.rates[1])
    project = replace(line, rates=rates, demands=(replace(line.demands[0], gbps=40),))
    fast, unbypassed, free = rows_of(
        project, Variant("pruning", only="40G"), Variant("pruning", False), Variant("pruning")
    )
    assert (fast.plan.status, fast.plan.lower_bound) == ("optimal", pytest.approx(4))

    for others, bound in (([], 0), ([unbypassed], 0), ([unbypassed, free], 2)):
        plan = plan_of_project(project, fast, [fast, *others])
        assert (plan.status, plan.lower_bound) == ("feasible", pytest.approx(bound))
        assert check(project, plan) == []
        assert usable_plan(project, plan) == plan


def test_stop_ends_the_list(line):
    rows = []
    variants = [Variant("rounding"), Variant("pruning")]
    compare(line, variants, progress=rows.append, stop=lambda: bool(rows))
    assert [row.label for row in rows] == ["rounding"]


def test_a_stated_bound_is_not_passed_off_as_proven(line):
    fast, free = rows_of(line, Variant("pruning", only="40G"), Variant("pruning"))
    stated = replace(free, plan=replace(free.plan, fingerprint=None))
    assert free.plan.lower_bound > 0
    assert plan_of_project(line, fast, [fast, stated]).lower_bound == 0


def test_a_method_that_cannot_honour_a_rule_says_so(line):
    (row,) = rows_of(replace(line, rules=Rules(max_hops=1)), Variant("pruning"))
    assert (row.outcome.status, "max_hops" in row.outcome.message) == ("refused", True)


def test_another_project_gets_rows_of_its_own_and_lends_no_bound(line, tmp_path):
    doubled = replace(line, demands=line.demands * 2)
    save(replace(doubled, plan=Variant("rounding", only="10G").solve(doubled, 0)), tmp_path / "x2")
    others, rows = [OtherProject.load(tmp_path / "x2", line)], []

    compare(line, [Variant("rounding", only="10G")], 0, others, progress=rows.append)

    rows += stored_rows(None, others)
    assert [(row.label, row.plan.power) for row in rows] == [
        ("rounding, 10G only", 3),
        ("x2: rounding, 10G only", 5),
        ("x2: its plan (rounding)", 5),
    ]
    unrestricted = replace(rows[1], single_rate=False)
    assert plan_of_project(line, rows[0], [unrestricted]).lower_bound == 0
    with pytest.raises(InputError, match="in relative units, and the open project's in watts"):
        OtherProject.load(tmp_path / "x2", replace(line, power_unit="W"))
