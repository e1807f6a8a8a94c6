import json
import runpy
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lipto_engine as lipto
from lipto_engine.errors import OutputError
from lipto_engine.storage import schedule_file
from lipto_engine.storage.project_file import project_text
from tests.fixtures import PLAN_V1, SCHEDULE_V1
from tests.fixtures.day import day_project, direct_schedule

PROJECT = day_project()
SCHEDULE = direct_schedule(PROJECT)


def test_the_saved_fixture_opens_whole_and_is_written_the_same(tmp_path):
    schedule = lipto.load_schedule(SCHEDULE_V1)
    assert schedule == replace(SCHEDULE, seconds=1.5, extra={"note": "the user's own"})
    assert (schedule.mean_power, lipto.check(PROJECT, schedule)) == (1000, [])
    lipto.save_schedule(schedule, tmp_path / "day.json")
    assert (tmp_path / "day.json").read_text() == SCHEDULE_V1.read_text()


def test_each_lightpath_and_flow_has_a_line():
    lines = schedule_file.schedule_text(SCHEDULE).splitlines()
    assert sum('"route"' in line for line in lines) == 2 + 1 + 1 + 2
    assert sum('"routers"' in line for line in lines) == 1 + 1 + 2


def test_a_file_of_the_wrong_kind_is_named_for_what_it_is():
    with pytest.raises(lipto.InputError, match="this is a plan, not a schedule"):
        lipto.load_schedule(PLAN_V1)
    with pytest.raises(lipto.InputError, match="this is a schedule, not a plan"):
        lipto.load_plan(SCHEDULE_V1)
    with pytest.raises(lipto.InputError, match="this is a schedule, not a project"):
        lipto.load(SCHEDULE_V1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer LIPTO"),
        ({"mean_power": "low"}, "mean_power is 'low'"),
        ({"mean_power": None}, "mean_power is null"),
        ({"plans": [0] * 2017}, "2,017 periods, and the limit is 2,016"),
        ({"plans": [{"format": "lipto-plan", "version": 1}]}, 'plan 1: "lightpaths" is missing'),
        ({"installed": [{"route": "A"}]}, "installed lightpath 1"),
    ],
)
def test_a_broken_schedule_is_explained(tmp_path, change, message):
    path = tmp_path / "day.json"
    path.write_text(json.dumps(json.loads(SCHEDULE_V1.read_text()) | change))
    with pytest.raises(lipto.InputError, match=f"day.json.*{message}"):
        lipto.load_schedule(path)


def test_nothing_past_the_limit_is_read_or_written(tmp_path, monkeypatch):
    monkeypatch.setattr(schedule_file, "MAX_SCHEDULE_BYTES", 100)
    with pytest.raises(lipto.InputError, match="over the limit"):
        lipto.load_schedule(SCHEDULE_V1)
    with pytest.raises(OutputError, match="Merge some periods"):
        lipto.save_schedule(SCHEDULE, tmp_path / "day.json")
    assert not list(tmp_path.iterdir())


def _with_plans(*order):
    return replace(SCHEDULE, plans=tuple(SCHEDULE.plans[number] for number in order))


@pytest.mark.parametrize(
    ("schedule", "fault"),
    [
        (_with_plans(0, 1), "has 2 plans, and the project has 3 periods"),
        (_with_plans(0, 0, 2), "Period Day: demand A > B: its flows carry 50 of 150"),
        (replace(SCHEDULE, mean_power=3500 / 3), "adds up to 1000"),  # not weighted by hours
        (replace(SCHEDULE, installed=SCHEDULE.installed[:1]), "Period Evening: lightpath A > B >"),
        (replace(SCHEDULE, installed=()), "Period Night: lightpath A > B at 100G"),
        (
            replace(SCHEDULE, installed=(lipto.Lightpath(("A", "C"), "100G"),)),
            "installed lightpath 1: no link joins",
        ),
        (  # never lit, but it would swell the power that the saving is measured against
            replace(SCHEDULE, installed=(*SCHEDULE.installed, lipto.Lightpath(("C", "A"), "100G"))),
            "installed lightpath 3: no link joins",
        ),
    ],
)
def test_the_checker_finds(schedule, fault):
    assert fault in lipto.check(PROJECT, schedule)[0]


_SERIES = st.tuples(*[st.sampled_from([0, 50, 100, 150])] * 3)


@given(
    _SERIES,
    st.just(None) | _SERIES,
    st.sampled_from([{}, {"max_fill": 0.8}, {"protection": "reroute"}, {"installed": "keep"}]),
    st.integers(0, 2),
    st.sampled_from([1, 1, 1.001]),
)
def test_the_checker_agrees_with_a_separate_one(shared, made_for, asked, rules, kept, factor):
    def project(series):
        demands = (lipto.Demand("A", "B", 100, by_period=series), PROJECT.demands[1])
        ring = (*PROJECT.links, lipto.Link("A", "C", 500))
        return day_project(demands=demands, links=ring, rules=lipto.Rules(**rules))

    other = runpy.run_path(str(shared / "tools" / "check_plan.py"))["check"]
    made = direct_schedule(project(made_for))
    made = replace(made, installed=made.installed[: kept or 9], mean_power=made.mean_power * factor)
    for judged in (project(made_for), project(asked)):
        _, faults = other(
            *map(json.loads, (project_text(judged), schedule_file.schedule_text(made)))
        )
        assert bool(lipto.check(judged, made)) == bool(faults)
