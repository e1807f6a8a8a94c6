"""Version 2 files, and what they mean for the keys of version 1 files."""

import json
from dataclasses import replace

import pytest

import lipto_engine as lipto
from lipto_engine import Demand, Period, Rules
from lipto_engine.model import Baseline, Failure, limits
from lipto_engine.storage import project_file
from lipto_engine.storage.plan_file import plan_from_json, plan_text
from lipto_engine.storage.project_file import project_from_json, project_text
from tests.fixtures import PLAN_V2, PROJECT_V1, PROJECT_V2

V1 = lipto.load(PROJECT_V1)


def saved(project):
    return json.loads(project_text(project))


def changed(file, place, value):
    root = parent = json.loads(file.read_bytes())
    for key in place[:-1]:
        parent = parent[key]
    parent[place[-1]] = value
    return root


def at(document, place):
    return at(document[place[0]], place[1:]) if place else document


def test_a_version_2_project_keeps_its_meaning_and_its_bytes():
    project = lipto.load(PROJECT_V2)

    assert project.rules == Rules(
        max_fill=0.8,
        max_hops=2,
        max_extra_ms=3,
        protection="reroute",
        node_failures=True,
        installed="keep",
    )
    assert project.demands[0] == Demand("Gdańsk", "Berlin", 60, max_ms=2, by_period=(60, 20))
    assert project.periods == (Period("day", 16), Period("night", 8))
    assert project.plan.recovery[3].failure == Failure("risk", ("S5 duct",))
    assert project.plan.baselines == (Baseline("no bypass", 2770, 2100),)
    assert project.plan == lipto.load_plan(PLAN_V2) == lipto.load_plan(PROJECT_V2)
    assert project_text(project) == PROJECT_V2.read_text(encoding="utf-8")
    assert plan_text(project.plan) == PLAN_V2.read_text(encoding="utf-8")


def test_the_shared_projects_with_rules_come_back_as_they_were(shared):
    paths = list((shared / "networks" / "rules").glob("*.lipto"))
    assert paths
    for project in map(lipto.load, paths):
        assert project.rules_in_use()
        assert project_from_json(saved(project)) == project


# A value that uses each key, and where it stands in the version 1 fixture.
NEW_KEYS = {
    ("rules",): {"max_hops": 3},
    ("installed",): [{"route": ["Bern", "Genève"], "rate": "100G", "count": 1}],
    ("periods",): [{"name": "day", "hours": 24}],
    ("nodes", 4, "router"): False,
    ("links", 0, "fibres"): 12,
    ("links", 0, "risks"): ["duct"],
    ("rates", 0, "regenerator_power"): 0,
    ("rates", 0, "slots"): 2,
    ("demands", 0, "max_ms"): 9,
    ("demands", 0, "protected"): False,
    ("demands", 0, "by_period"): [],
}
NEW_PLAN_KEYS = {
    ("plan", "recovery"): [{"failure": {"node": "Bern"}, "flows": []}],
    ("plan", "lightpaths", 0, "regenerators"): ["Bern"],
    ("plan", "lightpaths", 0, "standby"): True,
    ("plan", "lightpaths", 0, "first_slots"): [[1], [2]],
}


@pytest.mark.parametrize("place", NEW_KEYS, ids=lambda place: place[-1])
def test_each_new_key_makes_a_project_version_2_and_leaves_its_plan_version_1(place):
    data = changed(PROJECT_V1, place, NEW_KEYS[place]) | {"version": 2}
    again = saved(project_from_json(data))
    assert (again["version"], at(again, place)) == (2, NEW_KEYS[place])
    assert (again.get("plan") or again["outdated_plan"])["version"] == 1


@pytest.mark.parametrize("place", NEW_PLAN_KEYS, ids=lambda place: place[-1])
def test_each_new_key_makes_a_plan_version_2(place):
    data = changed(PROJECT_V1, place, NEW_PLAN_KEYS[place])["plan"] | {"version": 2}
    assert json.loads(plan_text(plan_from_json(data))) == data


def test_a_file_that_uses_no_new_key_is_saved_as_version_1():
    data = changed(PROJECT_V1, ("nodes", 0, "router"), True) | {"version": 2, "rules": {}}
    assert project_text(project_from_json(data)) == PROJECT_V1.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("place", "value"),
    [
        *(NEW_KEYS | NEW_PLAN_KEYS).items(),
        (("links", 0, "fibres"), "G.652"),
        (("rules",), None),
        (("positions_locked",), "by the survey"),
        (("outdated_plan",), {"year": 2019}),
        (("rates", 0, "required_osnr_db"), [12, 14]),
        (("rates", 0, "spacing_ghz"), "flexible"),
        (("plan", "baselines"), [{"kind": "pruning", "power": 3, "lower_bound": 1}]),
    ],
)
def test_a_users_own_key_means_nothing_survives_and_makes_way(place, value):
    data = changed(PROJECT_V1, place, value)
    project = project_from_json(data)

    assert project.rules_in_use() == set()
    assert saved(project) == data

    ruled = saved(replace(project, rules=Rules(max_hops=5)))
    assert at(ruled, (*place[:-1], f"x-{place[-1]}")) == value
    reopened = project_from_json(ruled)
    assert len(reopened.rules_in_use()) == 1
    assert lipto.check(reopened, reopened.plan) == []


def test_a_key_that_makes_way_overwrites_no_other():
    project = replace(V1, extra={"rules": "mine", "x-rules": "also mine"}, rules=Rules(max_hops=5))
    expected = {"rules": {"max_hops": 5}, "x-rules": "also mine", "x-x-rules": "mine"}
    assert saved(project).items() >= expected.items()


def test_keys_that_leave_the_problem_alone_stay_in_version_1():
    project = replace(
        V1,
        positions_locked=True,
        rates=[replace(rate, required_osnr_db=12.5, spacing_ghz=50) for rate in V1.rates],
        plan=replace(V1.plan, baselines=(Baseline("pruning", 2500, 600),)),
    )
    data = saved(project)
    assert (data["version"], data["plan"]["version"]) == (1, 1)
    assert project_from_json(data) == project

    locked = saved(replace(project, extra={"positions_locked": "mine"}))
    assert (locked["positions_locked"], locked["x-positions_locked"]) == (True, "mine")

    data["plan"]["fingerprint"] = "0" * 16  # as release 1 does when the project has changed
    assert project_from_json(data).plan.baselines == ()


def test_an_invalid_plan_is_kept_apart_until_there_is_a_valid_one(tmp_path):
    lipto.save(replace(V1, demands=[Demand("Bern", "Zürich", 1)]), path := tmp_path / "p")

    project = lipto.load(path)

    assert (project.plan, project.outdated_plan) == (None, V1.plan)
    assert project_text(project) == path.read_text(encoding="utf-8")
    with pytest.raises(lipto.InputError):
        lipto.load_plan(path)
    assert "outdated_plan" not in saved(replace(project, demands=V1.demands, plan=V1.plan))


def test_an_outdated_plan_never_makes_a_file_unreadable(monkeypatch):
    of_version_2 = saved(replace(V1, plan=lipto.load_plan(PLAN_V2)))
    assert of_version_2["version"] == 1
    assert project_from_json(of_version_2).outdated_plan == lipto.load_plan(PLAN_V2)

    broken = replace(V1, plan=replace(V1.plan, power=float("inf")))
    assert project_from_json(saved(broken)).nodes == V1.nodes

    monkeypatch.setattr(project_file, "MAX_FILE_BYTES", 1500)
    assert "outdated_plan" not in saved(broken)


BAD_VALUES = [
    (("rules", "max_fill"), 80, "rules: max_fill is 80. Did you mean 0.8?"),
    (("rules", "max_fill"), 1.2, "max_fill is 1.2. It is a share"),
    (("rules", "max_fill"), 0, "max_fill is 0"),
    (("rules", "max_hops"), 0, "max_hops is 0"),
    (("rules", "max_hops"), 2.5, "whole number"),
    (("rules", "max_extra_ms"), -1, "max_extra_ms is -1"),
    (("rules", "protection"), "1+1", "'none' or 'reroute' or 'spare'"),
    (("rules", "protection"), "spare", "node_failures needs protection 'reroute'"),
    (("rules", "installed"), True, "'ignore' or 'keep' or 'only'"),
    (("rules",), [], "in place of an object"),
    (("nodes", 1, "router"), False, "demand 1: demand 'Gdańsk' > 'Berlin' ends at 'Berlin', an"),
    (("nodes", 1, "router"), "no", "router of node 'Berlin' is 'no'"),
    (("equipment",), None, "link 1: link 'Gdańsk' - 'Berlin' has a count of fibres, which needs"),
    (("links", 0, "fibres"), 1.5, "link 1: for link 'Gdańsk' - 'Berlin', fibres is 1.5"),
    (("links", 0, "risks"), "duct", "risks is 'duct', not a list"),
    (("links", 0, "risks"), [""], "the name of a risk is empty"),
    (("rates", 0, "slots"), 0, "slots of rate '100G' is 0"),
    (("rates", 0, "spacing_ghz"), "wide", "spacing_ghz of rate '100G'"),
    (("demands", 2, "by_period"), [1], "'Gdańsk' > 'Praha' has 1 value, and the project has 2"),
    (("demands", 2, "by_period"), [1, float("nan")], "value 2 of by_period is nan"),
    (("demands", 2, "by_period"), [True, 1], "value 1 of by_period is true"),
    (("demands", 2, "max_ms"), "5", "max_ms is '5'"),
    (("periods", 1, "hours"), 0, "period 2: hours of period 'night' is 0"),
    (("installed", 1, "rate"), "1T", "installed lightpath 2: no rate is named '1T'"),
    (("installed", 0, "route", 0), "Gdansk", "Did you mean 'Gdańsk'?"),
    (("installed", 0, "route", 0), "Berlin", "no link joins 'Berlin' and 'Hut'"),
    (("installed", 0, "regenerators"), ["Praha"], "a regenerator at 'Praha'"),
    (("installed", 0, "regenerators"), [], "runs 700 km from 'Gdańsk' to 'Praha'"),
    (("installed", 0, "rate"), "100G", "has no regenerator_power"),
    (("installed", 0), {"route": ["Praha", "Hut"], "rate": "100G"}, "ends at 'Hut'"),
    (("installed", 0, "count"), 0, "count is 0"),
    (("installed", 0, "count"), 2, "has no twin"),
    (("plan", "lightpaths", 0, "first_slots"), [1, 2], 'plan, lightpath 1: "first_slots" holds 1'),
    (("plan", "recovery", 1, "failure"), {"link": "Hut"}, 'plan, recovery entry 2: "failure"'),
    (("plan", "recovery", 1, "flows", 0, "gbps"), "9", "plan, recovery entry 2, flow 1: gbps"),
]


@pytest.mark.parametrize(("place", "value", "said"), BAD_VALUES, ids=[row[2] for row in BAD_VALUES])
def test_a_bad_value_is_explained(place, value, said):
    with pytest.raises(lipto.InputError) as caught:
        project_from_json(changed(PROJECT_V2, place, value))
    assert said in str(caught.value)
    assert caught.value.remedy


def test_ignored_installed_lightpaths_do_not_block_an_edit():
    project = replace(lipto.load(PROJECT_V2), rules=Rules())
    short = [replace(rate, reach_km=10) for rate in project.rates]
    assert replace(project, rates=short).installed == project.installed


def test_too_many_values_by_period_are_refused(monkeypatch):
    assert limits.MAX_PERIOD_VALUES == 5_000_000
    project = lipto.load(PROJECT_V2)
    monkeypatch.setattr(limits, "MAX_PERIOD_VALUES", 3)
    with pytest.raises(lipto.InputError, match="4 values by period, and the limit is 3"):
        replace(project)
    with pytest.raises(lipto.InputError, match="4 values by period"):  # before any is read
        project_from_json(changed(PROJECT_V2, ("demands", 0, "by_period"), ["a", "b"]))
