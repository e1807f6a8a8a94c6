from dataclasses import replace

import pytest

from lipto_engine import Demand, Equipment, Lightpath, Period, check
from lipto_engine.analysis.day import DayFigures, hour_ticks
from lipto_engine.analysis.energy import yearly
from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.timetable import timetable_of
from lipto_engine.exporters.tables.day import sleep_table, switching_table
from lipto_engine.exporters.tables.summary import summary_table
from lipto_engine.model import EnergyFactors
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.schedule import in_period
from lipto_engine.model.schedule_fit import carried_schedule, day_renaming, with_proven_bounds
from lipto_engine.network import traffic
from lipto_engine.network.installed import install
from lipto_engine.network.power_unit import converted
from tests.fixtures.day import day_project, direct_schedule

PROJECT = day_project()
SCHEDULE = direct_schedule(PROJECT)
FACTORS = EnergyFactors(0.2, "EUR", 0.5, router_power=1000, cooling_factor=1.5)


def day_of(project, schedule=SCHEDULE):
    return DayFigures(project, timetable_of(project, schedule))


def test_the_day_is_a_cycle():
    day = day_of(PROJECT)
    assert [(s.woken, s.slept) for s in day.timetable.states] == [(0, 3), (1, 0), (2, 0)]
    assert day.switchings_text() == "6 switchings a day"
    assert [tuple(row[:3]) for row in switching_table(day).rows[:2]] == [
        ("Night", "off", 2),
        ("Night", "off", 1),
    ]
    # A > B: two of three sleep for 8 h, and one for 12 h. A > C sleeps for 20 h.
    assert [row[-1] for row in sleep_table(day).rows] == pytest.approx([28 / 72, 20 / 24])


def test_a_year_of_the_whole_network():
    # (2,000 + 3 × 1,000) × 1.5 = 7,500 W against (1,000 + 3,000) × 1.5 = 6,000 W, for 8,760 h
    day = day_of(replace(PROJECT, energy=FACTORS))
    figures = [figure for row in day.comparisons() for figure in (row.always_on, row.scheduled)]
    expected = [2000, 1000, 7500, 6000, 65_700, 52_560, 13_140, 10_512, 32_850, 26_280]
    assert figures == pytest.approx(expected)
    assert day.headline() == "50% less than always on, 20% of the whole"


def test_relative_power_has_shares_and_no_year():
    day = day_of(replace(PROJECT, power_unit="relative"))
    assert [row.label for row in day.comparisons()] == ["Mean power"]
    assert "no kWh" in day.note()


def test_always_on_lights_the_fibres_of_lightpaths_that_no_period_needs():
    # A > B carries 4 lightpaths on 2 fibres, B > C and C > B one each; a fibre has 2 amplifiers.
    project = replace(PROJECT, equipment=Equipment(0, 10, 100, 2))
    spare = replace(SCHEDULE, installed=(*SCHEDULE.installed, Lightpath(("C", "B"), "100G")))
    day = day_of(project, spare)
    assert (day.timetable.always_on, day.never_lit) == (5 * 500 + 4 * 2 * 10, 1)
    assert day.against_peak_text() == "50% less than the busiest period's 2,000 W"


def test_fixed_power_and_cooling_change_a_plans_report_and_not_its_problem():
    project, plan = replace(PROJECT, energy=FACTORS), SCHEDULE.plans[2]
    assert fingerprint(project) == fingerprint(PROJECT)
    assert yearly(project, plan).kwh == pytest.approx(65_700)
    rows = summary_table(Findings(project, plan, False)).rows
    assert ("Whole power, with 3 routers at 1,000 W and cooling at ×1.5", 7500, "W") in rows
    assert converted(project, "relative", 1 / 500).energy.router_power == 2


def test_a_schedule_follows_names_and_hours():
    edited = replace(
        PROJECT,
        nodes=(*PROJECT.nodes[:2], replace(PROJECT.nodes[2], name="Z")),
        links=(PROJECT.links[0], replace(PROJECT.links[1], b="Z")),
        demands=(PROJECT.demands[0], replace(PROJECT.demands[1], target="Z")),
        periods=[Period(name, 8) for name in "abc"],
    )
    carried = carried_schedule(SCHEDULE, edited, day_renaming(PROJECT, edited, SCHEDULE.installed))
    assert (check(edited, carried), carried.mean_power) == ([], pytest.approx(3500 / 3))


@pytest.mark.parametrize(
    ("edited", "current"),
    [
        (replace(PROJECT, energy=FACTORS, name="Other"), True),
        (install(PROJECT, SCHEDULE.installed[::-1]), True),
        (install(PROJECT, SCHEDULE.installed[:1]), False),
        (traffic.scale(PROJECT, 0.5), False),
        (replace(PROJECT, demands=(*PROJECT.demands, Demand("B", "C", 1))), False),
        (replace(PROJECT, rules=replace(PROJECT.rules, max_fill=0.5)), False),
        (replace(PROJECT, links=(PROJECT.links[0], replace(PROJECT.links[1], km=5))), False),
    ],
)
def test_which_edits_leave_a_schedule_current(edited, current):
    assert (day_renaming(PROJECT, edited, SCHEDULE.installed) is not None) == current


def test_a_bound_counts_only_for_the_problem_that_it_was_proven_for():
    plans = tuple(
        replace(
            plan,
            lower_bound=plan.power,
            status="optimal",
            fingerprint=fingerprint(in_period(PROJECT, number, SCHEDULE.installed)),
        )
        for number, plan in enumerate(SCHEDULE.plans)
    )
    proven = replace(SCHEDULE, plans=plans)
    assert "proven optimal" in day_of(PROJECT, with_proven_bounds(PROJECT, proven)).proof_text()
    more = replace(proven, installed=(*proven.installed, Lightpath(("B", "C"), "100G")))
    assert day_of(PROJECT, with_proven_bounds(PROJECT, more)).proof_text() == "no bound is proven"


@pytest.mark.parametrize("hours", [1e-9, 0.1, 5, 24.000000001, 23.99999999, 168, 1e9])
def test_any_cycle_gets_a_few_ticks(hours):
    assert 2 <= len(hour_ticks(hours, 8)) <= 9
