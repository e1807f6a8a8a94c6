"""Schedules: against the oracle in each period, and against days small enough to work by hand."""

import json
import os
import runpy
from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from lipto_engine import (
    Demand,
    Lightpath,
    LineRate,
    Link,
    Node,
    NoPlanError,
    Period,
    Project,
    check,
    schedule,
)
from lipto_engine.errors import ShortageError
from lipto_engine.model import Rule
from lipto_engine.model.schedule import in_period
from lipto_engine.storage.project_file import project_text
from lipto_engine.storage.schedule_file import schedule_text
from tests.engine.optimise.oracle import optimum
from tests.engine.optimise.small_projects import ruled_project

HUNT = int(os.environ.get("LIPTO_ORACLE_EXAMPLES", "0"))
KINDS = [(), (Rule.INSTALLED,), (Rule.FIBRES, Rule.SLOTS), (Rule.PROTECTION,), (Rule.MAX_HOPS,)]


def with_a_day(project, random):
    def values(gbps):
        return tuple(round(gbps * level * random.uniform(0.6, 1), 1) for level in (1, 0.2, 0.6))

    return replace(
        project,
        periods=[Period("noon", 6), Period("night", 8), Period("evening", 10)],
        demands=[replace(each, by_period=values(each.gbps)) for each in project.demands],
    )


def one_link(by_period, *installed, rates=(LineRate("10G", 10, 1),)):  # noqa: B008
    return Project(
        nodes=[Node("A"), Node("B")],
        links=[Link("A", "B", 100)],
        rates=rates,
        demands=[Demand("A", "B", max(by_period), by_period=by_period)],
        periods=[Period(f"P{number}", 1 + number) for number in range(len(by_period))],
        installed=[Lightpath(("A", "B"), *each) for each in installed],
    )


@pytest.mark.parametrize("seed", range(HUNT or len(KINDS)))
def test_each_period_lights_the_least_power_of_what_is_installed(seed):
    random = Random(seed)
    project = with_a_day(ruled_project(random, set(KINDS[seed % len(KINDS)]), size=3), random)
    print(project_text(project))
    try:
        found = schedule(project, work_limit=12)
    except NoPlanError:
        periods = [in_period(project, number, project.installed) for number in range(3)]
        if not project.installed:
            periods = [replace(each, rules=project.rules) for each in periods]
        assert None in map(optimum, periods)
        return
    for number, plan in enumerate(found.plans):
        period = in_period(project, number, found.installed)
        assert check(period, plan) == []
        assert plan.lower_bound <= plan.power == pytest.approx(optimum(period).high)


def test_the_mean_is_weighted_by_hours_and_an_empty_period_is_dark():
    found = schedule(one_link((30, 0, 12)), work_limit=3)
    assert [plan.power for plan in found.plans] == [3, 0, 2]
    assert found.mean_power == pytest.approx((3 * 1 + 2 * 3) / 6)
    assert sum(path.count for path in found.installed) == 3


def test_among_equal_plans_the_fewest_lightpaths_switch():
    # One 20G or two 10G draw alike. Only the 10G can serve the lightest period on 1.
    rates = LineRate("10G", 10, 1), LineRate("20G", 20, 2)
    found = schedule(one_link((5, 20, 5, 20), ("10G", 2), ("20G", 1), rates=rates), work_limit=5)
    assert [[(p.rate, p.count) for p in plan.lightpaths] for plan in found.plans] == [
        [("10G", 1)],
        [("10G", 2)],
    ] * 2


def test_a_period_that_the_installed_lightpaths_cannot_carry_is_named():
    with pytest.raises(ShortageError, match="P1") as raised:
        schedule(one_link((10, 25), ("10G", 2)), work_limit=3)
    assert raised.value.proven


def test_a_work_limit_repeats_and_the_schedule_passes_the_independent_check(shared):
    project = with_a_day(ruled_project(Random(1), {Rule.FIBRES, Rule.PROTECTION}), Random(1))
    texts = [schedule_text(schedule(project, work_limit=4, seed=3)) for _ in range(2)]
    for first, second in pairwise(map(json.loads, texts)):
        assert first["installed"] == second["installed"]
        assert first["mean_power"] == second["mean_power"]
    independent = runpy.run_path(str(shared / "tools" / "check_plan.py"))["check"]
    assert independent(json.loads(project_text(project)), json.loads(texts[0]))[1] == []
