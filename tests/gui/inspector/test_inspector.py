"""What the inspector shows for each selection, and where its links lead."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from lipto_engine import Demand, Flow, Lightpath, LineRate, Link, Node, Plan, Project
from lipto_engine.network import edits
from lipto_gui.document import Document, Selection
from lipto_gui.inspector import Inspector

HUB = "<b>R&D</b>"
# A --100-- hub --200-- C. Of 15 Gb/s, 10 bypass the hub and 5 are groomed there.
PROJECT = Project(
    rates=[LineRate("10G", 10, 1, 400), LineRate("40G", 40, 3, 100)],
    nodes=[Node("A"), Node(HUB), Node("C")],
    links=[Link("A", HUB, 100), Link(HUB, "C", 200)],
    demands=[Demand("A", "C", 15)],
    plan=Plan(
        method="exact",
        power=3,
        lower_bound=0,
        status="feasible",
        lightpaths=tuple(Lightpath(r, "10G") for r in (("A", HUB, "C"), ("A", HUB), (HUB, "C"))),
        flows=(Flow(("A", "C"), 10), Flow(("A", HUB, "C"), 5)),
    ),
)


def only(kind, place):
    key = place if kind == "lightpaths" else getattr(PROJECT, kind)[place].id
    return Selection(**{kind: frozenset({key})})


def text_of(inspector):
    return " ".join(inspector.toPlainText().split())


@pytest.fixture
def document():
    document = Document()
    document.open(PROJECT)
    return document


@pytest.fixture
def inspector(qtbot, document):
    inspector = Inspector(document)
    qtbot.addWidget(inspector)
    inspector.resize(320, 700)
    inspector.show()
    return inspector


@pytest.mark.parametrize(
    ("selection", "phrases"),
    [
        (Selection(), ["3 nodes", "2 links 300 km", "1 demand 15 Gb/s"]),
        (
            only("lightpaths", 0),
            ["300 of 400 km reach", "10 of 10 Gb/s (100%)", f"{HUB} bypassed", "A → C 10 Gb/s"],
        ),
        (only("demands", 0), ["Split 1 of 2 Direct 10 Gb/s", f"Groomed at {HUB} 5 Gb/s"]),
        (only("demands", 0), ["1 hop 1.5 ms of delay", "2 hops 1.5 ms of delay"]),
        (only("nodes", 0), ["up to 400 km 2 of 2 nodes", f"up to 100 km 1 of 2 nodes {HUB}"]),
        (only("nodes", 1), ["Grooms for others 5 Gb/s", "bypass it 1"]),
        (only("links", 1), ["200 km", "2 lightpaths", "15 of 20 Gb/s (75%)", f"C → {HUB} dark"]),
        (only("rates", 0), ["3 lightpaths 3 units", "20 of 30 Gb/s (67%)"]),
        (Selection(lightpaths=frozenset({0, 2})), ["2 lightpaths 2 units"]),
    ],
)
def test_it_describes_the_selection(qtbot, document, inspector, selection, phrases):
    document.select(selection)

    qtbot.waitUntil(lambda: all(phrase in text_of(inspector) for phrase in phrases))

    assert inspector.horizontalScrollBar().maximum() == 0


def test_a_click_on_a_name_selects_it(qtbot, document, inspector):
    document.select(only("lightpaths", 0))
    qtbot.waitUntil(lambda: HUB in text_of(inspector))
    cursor = inspector.document().find(HUB)
    cursor.setPosition(cursor.selectionStart())
    point = inspector.cursorRect(cursor).center() + QPoint(8, 0)

    qtbot.mouseClick(inspector.viewport(), Qt.MouseButton.LeftButton, pos=point)

    assert document.selection == only("nodes", 1)


def test_an_outdated_plan_is_not_described(qtbot, document, inspector):
    document.select(only("demands", 0))

    document.edit("Edit", edits.set_demand_gbps(document.project, PROJECT.demands[0].id, 99))

    qtbot.waitUntil(lambda: "99 Gb/s Solve to see" in text_of(inspector))


def test_a_click_makes_a_node_an_optical_site(qtbot, document, inspector):
    document.select(only("nodes", 1))
    qtbot.waitUntil(lambda: "Make it an optical site" in text_of(inspector))
    cursor = inspector.document().find("Make it")
    point = inspector.cursorRect(cursor).center() - QPoint(8, 0)

    qtbot.mouseClick(inspector.viewport(), Qt.MouseButton.LeftButton, pos=point)

    assert [node.router for node in document.project.nodes] == [True, False, True]
    qtbot.waitUntil(lambda: "Give it a router" in text_of(inspector))


@pytest.mark.parametrize(
    ("selection", "phrases"),
    [
        (only("lightpaths", 3), ["stretch 200 of 400 km", "On standby", f"{HUB} regenerator"]),
        (only("nodes", 1), ["Regenerators 1"]),
        (only("demands", 0), ["Most delay 2 ms", "may be dropped"]),
        (only("links", 0), ["Shared risks: duct"]),
        (only("rates", 0), ["one regenerator 0.5 units", "2 slots"]),
        (Selection(links=frozenset(k.id for k in PROJECT.links)), ["Shared risk duct"]),
    ],
)
def test_it_shows_the_fields_of_the_design_rules(qtbot, document, inspector, selection, phrases):
    standby = Lightpath(("A", HUB, "C"), "10G", regenerators=(HUB,), standby=True)
    document.open(
        replace(
            PROJECT,
            rates=[replace(PROJECT.rates[0], regenerator_power=0.5, slots=2)],
            links=[replace(link, risks=("duct",)) for link in PROJECT.links],
            demands=[replace(PROJECT.demands[0], max_ms=2, protected=False)],
            plan=replace(PROJECT.plan, power=4.5, lightpaths=(*PROJECT.plan.lightpaths, standby)),
        )
    )
    document.select(selection)

    qtbot.waitUntil(lambda: all(phrase in text_of(inspector) for phrase in phrases))
