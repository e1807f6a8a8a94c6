"""The benchmark's arithmetic. Its timings are no part of the tests."""

from dataclasses import replace

import pytest

from benchmarks import afterwards, doubling, manual, networks, protocol, recorded, tables, textbook
from benchmarks.figures import Known
from lipto_engine import Demand, Flow, Lightpath, LineRate, Link, Node, Plan, Project, Rules, load
from lipto_engine.model.fingerprint import fingerprint


def run(power, history):
    figures = {"power": power, "bound": 60, "gap": 1 - 60 / power, "optimal": False}
    return figures | {"seconds": 10, "history": history}


def test_the_tables_give_medians_and_savings():
    setting = {"nodes": 12, "demands": 40, "limit": 10, "peak_mb": 200, "rebuilt": True}
    runs = [
        run(80, [(0.1, 120), (0.9, 95), (4, 80), (10, 80)]),
        run(75, [(0.2, 120), (2, 75)]),
        run(90, [(0.6, 90)]),
    ]
    pruning = {"power": 100, "bound": 50, "seconds": 0.5}
    programme = {"failed": "over 4 GB", "peak_mb": 4100}
    results = {
        "hard": {
            "drawn-a": setting | {"nodes": 6, "runs": [run(60, [(1, 60)]) | {"optimal": True}]},
            "drawn-b": setting | {"nodes": 8, "runs": [run(75, [(1, 75)])]},
            "drawn-c": setting | {"nodes": 8, "failed": "crashed"},
            "drawn-d": setting | {"nodes": 9, "runs": [run(99, [(1, 99)])], "rebuilt": False},
        },
        "auto": {"net": setting | {"runs": runs}},
        "baselines": {"net": setting | {"pruning": pruning, "programme": programme}},
    }

    sections = tables.sections(results, {"net": Known(64)})

    assert "| 80 | +25.0% | 60 | 25.0% | 0.20 | 2.00 | 10.00 | 200 | 3 |" in sections["details"]
    assert "| net | 80 | 25.0% | 100 | – |" in sections["auto"]
    assert "| net | 80 | 95 | 100 | 50 | 0.5 | over 4 GB |" in sections["baselines"]
    assert "| Backbones | 12 | 10 | 0 of 1 | 25.0% | 25.0% | 20.0% |" in sections["headline"]
    assert "| 6 to 8 | 10 | 1 of 3 (1 failed) | 10.0% | 20.0% |" in sections["headline"]
    assert "Seeds: 3." in sections["auto"]
    assert "Seeds: 1." in sections["hard"]
    assert "growth" not in sections
    assert set(tables.showing(sections, ["hard"])) == {"hard", "headline", "targets"}
    assert "headline" not in tables.sections(results | {"hard": {}}, {})


def triangle(protection, rate):
    return Project(
        nodes=[Node(name) for name in "ABC"],
        links=[Link(a, b, 100) for a, b in ("AB", "BC", "CA")],
        demands=[Demand("A", "B", 10)],
        rates=[rate],
        duplex=True,
        rules=Rules(protection=protection),
    )


@pytest.mark.parametrize(
    ("rate", "expected"),
    [
        (LineRate("10G", 10, 1, 200), {"power": 4}),
        (LineRate("10G", 10, 1, 150, regenerator_power=0.5), {"power": 5}),
        (LineRate("10G", 10, 1, 150), {"failed": "impossible for 2 of 2 lightpaths"}),
    ],
)
def test_doubling_goes_the_other_way_round_a_triangle(rate, expected):
    plain = Plan(
        method="auto",
        power=2,
        lower_bound=2,
        status="optimal",
        lightpaths=(Lightpath(("A", "B"), "10G"), Lightpath(("B", "A"), "10G")),
        flows=(Flow(("A", "B"), 10),),
    )
    assert doubling.doubled(triangle("reroute", rate), plain) == expected


@pytest.mark.parametrize(
    ("protection", "reach", "power"),
    [("reroute", 200, 4), ("spare", 200, 4), ("reroute", 150, 6), ("spare", 150, None)],
)
def test_the_textbook_model_protects_a_triangle(protection, reach, power):
    result = textbook.baseline(triangle(protection, LineRate("10G", 10, 1, reach)), 60)
    assert result["power"] == pytest.approx(power)


@pytest.mark.parametrize(("bypass", "power"), [(True, 1), (False, 2)])
def test_the_textbook_model_without_rules_passes_a_node_only_with_bypass(bypass, power):
    line = Project(
        nodes=[Node(name) for name in "ABC"],
        links=[Link("A", "B", 100), Link("B", "C", 100)],
        demands=[Demand("A", "C", 10)],
    )
    assert textbook.plain(line, 60, bypass) == pytest.approx({"power": power, "bound": power})


def test_a_small_protected_project_runs_again_with_spare():
    cases = protocol.rule_cases({"t": triangle("reroute", LineRate("10G", 10, 1))})
    seconds = {name: protocol.seconds_with_rules(project) for name, project in cases.items()}
    assert seconds == {"t": 20, "t, spare": 15}


def test_kept_baselines_serve_only_the_same_problem():
    project = networks.sndlib("nobel-germany-slr")
    for each, count in ((project, 1), (replace(project, duplex=True), 0)):
        assert len(recorded.baselines({project.name: {"fingerprint": fingerprint(each)}})) == count


def test_the_rebuilt_rules_projects_have_the_measured_traffic(shared):
    for name, project in networks.with_rules().items():
        if "-zr-" in name:
            measured = load(shared / "networks" / "rules" / f"{name}.lipto")
            assert (project.traffic(), project.rules) == (measured.traffic(), measured.rules)


def test_only_the_measured_sections_of_a_page_change():
    page = "a <!-- x -->old<!-- /x --> b <!-- y -->kept<!-- /y -->"
    assert manual.filled(page, {"x": r"\1"}) == page.replace("old", "\n\n\\1\n\n")


def test_duplex_afterwards_mirrors_the_larger_direction_only():
    project = Project(
        nodes=[Node("A"), Node("B")],
        links=[Link("A", "B", 100)],
        demands=[Demand("A", "B", 40), Demand("B", "A", 10)],
    )
    plan = Plan(
        method="auto",
        power=3.4,
        lower_bound=0,
        status="feasible",
        lightpaths=(Lightpath(("A", "B"), "40G"), Lightpath(("B", "A"), "10G")),
        flows=(Flow(("A", "B"), 40), Flow(("B", "A"), 10)),
    )
    assert afterwards.fitted(plan, replace(project, duplex=True)).power == pytest.approx(2 * 2.4)


@pytest.mark.parametrize("name", networks.SNDLIB)
def test_a_rebuilt_network_is_the_one_that_was_measured(shared, name):
    assert networks.sndlib(name) == load(shared / "networks" / f"{name}.lipto")
