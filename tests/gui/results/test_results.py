import json
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel

from lipto_engine import Demand, Equipment, Flow, Lightpath, LineRate, Link, Node, Plan, Project
from lipto_engine.analysis.savings import Baselines
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.storage.project_file import project_from_json, project_text
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.results import Headline, ResultDetails
from lipto_gui.results.chart import ProgressChart, power_range, round_levels
from lipto_gui.solving import Comparisons, Solver
from lipto_gui.solving.solver import Sample

# One 100G lightpath (4) and one 10G (1), each through three switches of 0.5: 5 + 3 = 8.
LINE = Project(
    nodes=(Node("<b>A</b>"), Node("B"), Node("C")),
    links=(Link("<b>A</b>", "B", 100), Link("B", "C", 100)),
    demands=(Demand("<b>A</b>", "C", 110),),
    equipment=Equipment(switch_power=0.5),
)
ROUTE = ("<b>A</b>", "B", "C")
PLAN = Plan(
    method="auto",
    power=8,
    lower_bound=6.4,
    status="feasible",
    lightpaths=(Lightpath(ROUTE, "100G"), Lightpath(ROUTE, "10G")),
    flows=(Flow(("<b>A</b>", "C"), 110),),
)


@pytest.fixture
def panel(qtbot, monkeypatch):
    document = Document()
    document.open(LINE)
    solver, jobs = Solver(document), []

    def submit(target, *args, **options):
        job = Job(solver, target, *args, **options)
        jobs.extend([job] * target.endswith("baselines"))
        return job

    monkeypatch.setattr(solver, "submit", submit)
    headline = Headline(document, solver)
    details = ResultDetails(document, solver, Comparisons(document, solver, solver))
    for widget in (headline, details):
        qtbot.addWidget(widget)
        widget.show()
    yield SimpleNamespace(document=document, headline=headline, details=details, jobs=jobs)
    solver.shut_down()


def texts(widget):
    return [label.text() for label in widget.findChildren(QLabel) if label.isVisible()]


def figures(bars):
    return [(bar.name, bar.figure) for bar in bars.bars]


def test_the_steps_are_ticked_off_until_there_is_a_plan(panel):
    hints = [hint.text() for hint in panel.details.steps.hints]
    assert hints[:3] == ["3 nodes", "2 links", "1 demand"]

    panel.document.set_plan(PLAN, LINE)

    assert not panel.details.steps.isVisible()


def test_the_power_is_split_by_rate_equipment_and_node(qtbot, panel):
    panel.document.set_plan(PLAN, LINE)
    details = panel.details

    assert panel.headline.total.text() == "8 units"
    assert panel.headline.proof.text() == "At most 20% could still be saved (stated, not proven)"
    assert figures(details.by_rate) == [
        ("10G", "1 unit"),
        ("40G", "0 units"),
        ("100G", "4 units"),
        ("Other equipment", "3 units"),
    ]
    assert [figure for _, figure in figures(details.by_equipment)] == ["5 units", "3 units"]
    assert figures(details.by_node) == [
        ("<b>A</b>", "3.5 units"),
        ("C", "3.5 units"),
        ("B", "1 unit"),
    ]

    qtbot.mouseClick(details.by_node, Qt.MouseButton.LeftButton, pos=QPoint(5, 5))
    assert panel.document.selection.nodes == {LINE.nodes[0].id}


def test_a_new_power_unit_shows_at_once(panel):
    panel.document.set_plan(PLAN, LINE)

    panel.document.edit("Change unit", replace(LINE, power_unit="W"))

    assert panel.headline.total.text() == "8 W"
    assert ("100G", "4 W") in figures(panel.details.by_rate)


def test_an_edit_marks_the_plan_out_of_date_and_undo_restores_it(panel):
    panel.document.set_plan(PLAN, LINE)

    panel.document.edit("Delete demand", replace(LINE, demands=()))
    assert panel.headline.notice.text().endswith("Solve again (F5), or undo.")
    assert not panel.headline.proof.isVisible()

    panel.document.undo_stack.undo()
    assert not panel.headline.notice.isVisible()
    assert panel.headline.proof.isVisible()


def test_a_plan_without_demands_says_why_it_is_empty(panel):
    panel.document.open(idle := replace(LINE, demands=()))

    panel.document.set_plan(replace(PLAN, power=0, lower_bound=0, lightpaths=(), flows=()), idle)

    assert "no demands yet" in panel.headline.notice.text()


def test_savings_come_after_the_plan_and_serve_later_plans_too(qtbot, panel):
    panel.document.set_plan(PLAN, LINE)
    assert texts(panel.details.savings) == ["…", "comparing with simpler designs"]
    qtbot.waitUntil(lambda: bool(panel.jobs))

    baselines = Baselines(fingerprint(LINE), True, replace(PLAN, power=16), replace(PLAN, power=10))
    panel.jobs[0].progressed.emit(replace(baselines, pruning=None))
    assert texts(panel.details.savings) == ["50% less", "than no bypass", "…", "still comparing"]
    panel.jobs[0].finished.emit(baselines)
    panel.document.set_plan(replace(PLAN, seed=1), LINE)
    panel.document.open(project_from_json(json.loads(project_text(panel.document.snapshot()))))

    assert texts(panel.details.savings) == [
        "50% less",
        "than no bypass",
        "20% less",
        "than the paper's pruning",
    ]
    assert len(panel.jobs) == 1
    qtbot.mouseClick(panel.details.savings.explain_button, Qt.MouseButton.LeftButton)
    assert any("remove the emptiest" in text for text in texts(panel.details.savings))


@pytest.mark.parametrize("proven", [True, False])
def test_only_a_proven_optimum_has_the_colour_of_a_proof(panel, proven):
    key = fingerprint(LINE) if proven else None
    plan = replace(PLAN, lower_bound=8, status="optimal", fingerprint=key)

    panel.document.open(replace(LINE, plan=plan))

    assert (panel.headline.proof.property("role") == "good") == proven
    assert ("not proven" in panel.headline.proof.text()) != proven
    assert ("stated" in panel.details.facts["Lower bound"].text()) != proven


powers = st.just(0) | st.floats(1e-6, 1e12)


@given(st.lists(st.tuples(powers, st.floats(0, 1)), min_size=1, max_size=5))
def test_the_chart_has_room_for_the_last_plan_and_bound(qapp, drawn):
    plans = sorted((power for power, _ in drawn), reverse=True)
    bounds = sorted(share * plans[-1] for _, share in drawn)
    samples = [Sample(*sample) for sample in zip(range(5), plans, bounds, strict=False)]

    levels = round_levels(*power_range(samples))

    assert 2 <= len(levels) <= 6
    assert all(low < high for low, high in pairwise(levels))
    assert levels[0] <= bounds[-1] * (1 + 1e-9)
    assert plans[-1] <= levels[-1] * (1 + 1e-9)
    chart = ProgressChart()
    blank = chart.grab().toImage()
    chart.show_samples(samples, "W", 0)
    assert chart.grab().toImage() != blank


def test_undo_is_not_offered_where_it_restores_no_plan(panel):
    panel.document.open(replace(LINE, demands=()))
    panel.document.edit("Add demand", LINE)
    panel.document.set_plan(PLAN, LINE)

    panel.document.undo_stack.undo()

    assert panel.headline.notice.text().endswith("has changed. Solve again (F5).")


def test_the_power_by_rate_adds_up_with_the_regenerators(panel):
    rates = (LineRate("200G", 200, 4, 150, regenerator_power=3),)
    panel.document.open(project := replace(LINE, rates=rates, equipment=None))
    paths = (Lightpath(ROUTE, "200G", regenerators=("B",)),)

    panel.document.set_plan(replace(PLAN, power=7, lightpaths=paths), project)

    assert figures(panel.details.by_rate) == [("200G", "4 units"), ("Regenerators", "3 units")]
