"""The columns of the design rules: out of sight until used, and kept by cut and paste."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lipto_engine import Demand, Equipment, Flow, Lightpath, Node, Plan
from lipto_engine.model import Period
from lipto_gui.tables.sheets.name_lists import joined_names, split_names


def titles(user):
    return [column.label for column in user.view.grid.columns]


def choose(user, label):
    menu = user.page.column_menu
    menu.popup(QPoint())
    action = next(action for action in menu.actions() if action.text().startswith(label))
    QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
    menu.close()


def with_every_field(project):
    link, demand, rate = project.links[1], project.demands[2], project.rates[2]
    return replace(
        project,
        equipment=Equipment(wavelengths_per_fibre=40),
        periods=(Period("day", 16), Period("night", 8)),
        nodes=(*project.nodes, Node("Hut", 5, 5, router=False, extra={"owner": "us"})),
        links=(project.links[0], replace(link, fibres=2, risks=("duct; old", "=bridge"))),
        demands=(
            *project.demands[:2],
            replace(demand, max_ms=2.5, protected=False, by_period=(100, 0.5)),
        ),
        rates=(
            *project.rates[:2],
            replace(rate, regenerator_power=3, slots=2, required_osnr_db=-1.5, spacing_ghz=37.5),
        ),
    )


@pytest.mark.parametrize(
    ("kind", "label", "typed", "key", "value"),
    [
        ("links", "Shared risks", "duct 1, bridge", "risks", ("duct 1", "bridge")),
        ("demands", "Delay limit", "2,5", "max_ms", 2.5),
        ("demands", "Protected", "n", "protected", False),
        ("rates", "Regenerator", "0", "regenerator_power", 0),
        ("rates", "Slots", "3", "slots", 3),
        ("rates", "Required OSNR", "11.8", "required_osnr_db", 11.8),
        ("rates", "Spacing", "75", "spacing_ghz", 75),
    ],
)
def test_a_column_is_asked_for_typed_in_and_cleared(user, kind, label, typed, key, value):
    before = user.project
    user.turn_to(kind.title())
    assert label not in titles(user)

    choose(user, label)
    column = titles(user).index(label)
    user.click(0, column)
    user.type(f"{typed}\n")
    assert getattr(getattr(user.project, kind)[0], key) == value
    choose(user, label)
    assert label in titles(user)  # in use, so it cannot be hidden

    user.click(0, column)
    user.press(Qt.Key.Key_Delete)
    assert user.project == before
    assert label in titles(user)
    choose(user, label)
    assert label not in titles(user)


def test_a_known_risk_is_offered_but_not_forced(user):
    user.panel.show_column("links", "risks")
    user.click(0, 4)
    user.type("Channel\nChan; ch")
    user.press(Qt.Key.Key_Down)
    user.type("\n")

    assert [link.risks for link in user.project.links] == [("Channel",), ("Chan", "Channel")]


def test_a_router_is_unticked_unless_demands_end_there(user):
    user.document.edit("Add", replace(user.project, nodes=(*user.project.nodes, Node("Hut"))))
    user.turn_to("Nodes")
    choose(user, "Router")
    for row in (3, 0):
        user.click(row, 3)
        user.press(Qt.Key.Key_Space)

    assert user.column(3) == ["yes", "yes", "yes", "no"]
    assert "Give the node a router, or remove its demands" in user.refusal


@pytest.mark.parametrize("kind", ["nodes", "links", "demands", "rates"])
def test_a_cut_row_is_pasted_whole_even_where_its_columns_are_out_of_sight(user, kind):
    whole = with_every_field(user.project)
    user.document.open(whole)
    user.turn_to(kind.title())
    used = titles(user)
    user.click(len(getattr(whole, kind)) - 1, 0)
    user.control("x")
    user.document.open(user.project)
    assert len(titles(user)) < len(used)

    user.click(user.view.grid.new_row, 0)
    user.control("v")

    assert (user.project, titles(user), user.refusal) == (whole, used, "")


def test_a_pasted_demand_leaves_its_periods_behind_in_a_project_without_them(user):
    plain = user.project
    user.document.open(with_every_field(plain))
    user.turn_to("Demands")
    user.drag((2, 0), (2, 4))
    user.copy()
    user.document.open(plain)
    user.click(3, 0)
    user.control("v")

    assert user.project.demands[3] == Demand("Birch", "Cedar", 100, max_ms=2.5, protected=False)


def test_a_header_from_a_spreadsheet_brings_its_column(user):
    user.turn_to("Demands")
    user.click(3, 0)
    user.paste("Source\tTarget\tTraffic (Gb/s)\tProtected\nAsh\tCedar\t7\tFALSE")

    assert user.project.demands[3] == Demand("Ash", "Cedar", 7, protected=False)
    assert titles(user)[3:] == ["Protected"]


def test_the_lightpaths_show_standby_and_regenerators_only_if_they_have_them(user):
    route = ("Ash", "Birch", "Cedar")
    project = replace(
        user.project,
        demands=(Demand("Ash", "Cedar", 10),),
        rates=(replace(user.project.rates[0], regenerator_power=2),),
    )
    working, flows = Lightpath(route, "10G"), (Flow(("Ash", "Cedar"), 10),)
    spare = replace(working, regenerators=("Birch",), standby=True)
    plan = Plan(
        method="auto", power=1, lower_bound=0, status="feasible", lightpaths=(working,), flows=flows
    )
    user.document.open(project)
    user.turn_to("Lightpaths")
    user.document.set_plan(replace(plan, power=4, lightpaths=(working, spare)), project)
    assert titles(user)[-3:] == ["Standby", "Regenerators", "Route"]
    assert (user.column(7), user.column(8)) == (["no", "yes"], ["", "Birch"])

    user.document.set_plan(plan, project)
    assert titles(user)[-2:] == ["Power", "Route"]


@given(st.lists(st.text('ab ;,"', min_size=1, max_size=5), max_size=4))
def test_any_names_come_back_from_one_cell(names):
    assert split_names(joined_names(names)) == tuple(names)
