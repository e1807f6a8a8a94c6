from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine import Demand, InputError, Node, Project
from lipto_engine.network import edits, traffic
from lipto_engine.network.day_profile import DayProfile, profile_traffic, with_profile
from lipto_engine.network.periods import choose_periods, set_values, traffic_by_period
from tests.fixtures.day import day_project

PROJECT = day_project()
FIRST, SECOND = PROJECT.demands


def test_a_period_takes_the_highest_of_the_curve():
    # From a peak at 0:00 the curve is halfway down at 4:00, lowest at 8:00, halfway up at 16:00.
    project = with_profile(PROJECT, DayProfile(periods=6, peak_hour=0, night=0.2))
    eighth = round(0.2 + 0.8 * (1 - 0.5**0.5) / 2, 3)  # at 12:00
    shares = [1, 0.6, eighth, 0.6, round(1.2 - eighth, 3), 1]
    assert project.demands[0].by_period == pytest.approx([250 * share for share in shares])
    assert (project.periods[1].name, project.periods[1].hours) == ("04:00–08:00", 4)


@pytest.mark.parametrize("middle", [0, 180])
def test_the_east_peaks_first_even_across_the_date_line(middle):
    places = {"W1": -45, "W2": -45, "E1": 45, "E2": 45}  # 3 hours either side
    project = Project(
        nodes=[Node(n, lon=(middle + lon + 180) % 360 - 180, lat=0) for n, lon in places.items()],
        demands=[Demand("E1", "E2", 1), Demand("E1", "W1", 1), Demand("W1", "W2", 1)],
    )
    noon = tuple(float(hour == 12) for hour in range(24))
    for profile in (DayProfile(24, 12.5, 0, True), DayProfile(by_longitude=True, shares=noon)):
        shifted = with_profile(project, profile)
        assert [demand.by_period.index(1) for demand in shifted.demands] == [9, 12, 15]


@given(st.integers(1, 200), st.floats(0, 24), st.floats(0, 1))
def test_a_profile_fills_the_day_and_peaks_at_the_demand(periods, peak, night):
    profile = DayProfile(periods, peak, night)
    project = with_profile(PROJECT, profile)
    assert sum(period.hours for period in project.periods) == pytest.approx(24)
    assert len({period.name for period in project.periods}) == periods
    assert [max(demand.by_period) for demand in project.demands] == [250, 80]
    assert min(project.demands[0].by_period) >= 250 * (night - 0.0006)
    assert traffic_by_period(project) == pytest.approx(profile_traffic(PROJECT, profile))


def test_too_much_is_refused_before_it_is_made():
    with pytest.raises(InputError, match="2,017 periods, and the limit is 2,016"):
        DayProfile(2017)
    with pytest.raises(InputError, match="5,001,696 values by period"):
        with_profile(replace(PROJECT, demands=[Demand("A", "B", 1)] * 2481), DayProfile(2016))


def test_a_demand_at_its_highest_stays_there_and_any_other_keeps_its_level():
    project = replace(PROJECT, demands=(FIRST, replace(SECOND, gbps=40), Demand("B", "C", 7)))
    ids = [demand.id for demand in project.demands]
    edited = set_values(project, {each: {0: 300} for each in ids})
    assert [(d.gbps, d.by_period) for d in edited.demands] == [
        (300, (300, 150, 250)),
        (40, (300, 0, 80)),
        (300, (300, 7, 7)),
    ]


def test_periods_are_removed_and_copied_with_their_traffic():
    project = choose_periods(PROJECT, [0, 1, 1])
    assert [period.name for period in project.periods] == ["Night", "Day", "Period 4"]
    assert (project.demands[0].gbps, project.demands[0].by_period) == (150, (50, 150, 150))
    plain = choose_periods(PROJECT, [])
    assert (plain.periods, plain.demands[0]) == ((), Demand("A", "B", 250))


@pytest.mark.parametrize(
    "doubled",
    [
        traffic.scale(PROJECT, 2),
        traffic.set_traffic(PROJECT, [("A", "B", 500)]),
        edits.set_demand_gbps(PROJECT, FIRST.id, 500),
    ],
)
def test_every_way_to_double_a_demand_doubles_its_day(doubled):
    assert doubled.demands[0].by_period == (100, 300, 500)
