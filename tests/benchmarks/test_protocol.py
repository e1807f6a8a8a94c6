"""What the parts run, and what they keep."""

from dataclasses import replace

import pytest

from benchmarks import networks, protocol, scenarios
from lipto_engine import load
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.network.periods import traffic_by_period


@pytest.fixture(scope="module")
def projects():
    return scenarios.projects()


def test_resuming_runs_only_the_missing_seeds_of_the_same_problem(monkeypatch):
    def measure(_each_seed, _trial, seeds, *_arguments, patience):
        asked.append(list(seeds))
        return {"runs": [{"seed": seed} for seed in seeds], "peak_mb": 1, "total_mb": 1}

    asked = []
    monkeypatch.setattr(protocol, "measure", measure)
    first = protocol.Protocol({"net": networks.drawn(5, 9, 1, 0)}, seeds=1)
    again = replace(first, earlier=dict(first.auto()))

    assert dict(again.auto()) == again.earlier
    topped_up = dict(replace(again, seeds=3).auto())
    dict(replace(again, time_scale=2).auto())
    dict(replace(again, projects={"net": networks.drawn(5, 9, 1, 1)}).auto())

    assert asked == [[0], [1, 2], [0], [0]]
    assert [run["seed"] for run in topped_up["net"]["runs"]] == [0, 1, 2]


def test_ten_days_have_ten_times_the_periods_and_like_traffic(projects):
    one, ten = (traffic_by_period(projects[n]) for n in (scenarios.DAYS[0], scenarios.TEN_DAYS))
    assert (len(one), len(ten)) == (12, 120)
    assert ten == pytest.approx(one * 10, rel=scenarios.NOISE)
    assert min(one) < 0.4 * max(one)


def test_the_rebuilt_projects_are_the_measured_ones(shared, projects):
    for path, project in (
        ("hard/amplifiers", networks.hard()["amplifiers"]),
        (f"rules/{scenarios.FIBRES}", projects[scenarios.FIBRES]),
    ):
        assert fingerprint(project) == fingerprint(load(shared / "networks" / f"{path}.lipto"))
