"""Typing in the tables, adding and deleting rows."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lipto_engine import Demand, LineRate, Link, Node, Project
from lipto_gui.look.suggestions import Suggestions


def gbps(user):
    return [demand.gbps for demand in user.project.demands]


@pytest.mark.parametrize(
    ("typed", "value"),
    [("7.5", 7.5), ("7,5", 7.5), ("1 200,5", 1200.5), ("500 Mb/s", 0.5), ("1e2", 100)],
)
def test_a_number_is_read_as_people_type_it(user, typed, value):
    user.turn_to("Demands")
    user.click(0, 2)

    user.type(f"{typed}\n")

    assert gbps(user) == [value, 2.5, 100]
    assert user.view.currentIndex().row() == 1


@pytest.mark.parametrize(
    ("tab", "column", "typed", "why"),
    [
        ("Demands", 2, "lots", "'lots'"),
        ("Demands", 2, "-3", "is -3"),
        ("Demands", 2, "nan", "'nan'"),
        ("Demands", 2, "5 km", "km"),
        ("Demands", 2, " ", "empty"),
        ("Demands", 1, "Ash", "to itself"),
        ("Demands", 1, "Cedra", "Did you mean 'Cedar'?"),
        ("Nodes", 0, "Birch", "two nodes are named 'Birch'"),
        ("Links", 3, "x", "stated"),
        ("Rates", 1, "0", "above 0"),
    ],
)
def test_a_bad_cell_says_why_and_keeps_its_value(user, tab, column, typed, why):
    user.turn_to(tab)
    before, shown = user.project, user.cell(0, column)
    user.click(0, column)

    user.press(Qt.Key.Key_F2)
    user.type(f"{typed}\n")

    assert why in user.refusal
    assert user.project is before
    assert user.cell(0, column) == shown
    assert user.view.currentIndex().row() == 1


def test_a_good_value_takes_the_refusal_away(user):
    user.turn_to("Demands")
    user.click(0, 2)
    user.type("x\n")
    user.click(0, 2)
    user.type("4\n")

    assert (user.refusal, gbps(user)[0]) == ("", 4)


def test_typing_fills_all_selected_rows_in_one_undo_step(user):
    user.turn_to("Demands")
    user.drag((0, 0), (1, 2))

    user.type("40\n")

    assert gbps(user) == [40, 40, 100]
    user.document.undo_stack.undo()
    assert user.column(2) == ["10", "2.5", "100"]


def test_new_demands_are_typed_row_after_row_with_names_completed(user):
    user.turn_to("Demands")
    user.tool("Add")

    user.type("c\tb\t4\n" + "ash\nC\n6,5\n")

    assert user.project.demands[3:] == (Demand("Cedar", "Birch", 4), Demand("Ash", "Cedar", 6.5))
    assert user.document.undo_stack.count() == 2


def test_a_name_typed_in_full_is_not_extended(user):
    user.document.open(Project(nodes=[Node("N10"), Node("N1"), Node("N2")]))
    user.turn_to("Demands")
    user.tool("Add")

    user.type("N1\tN2\t1\n")

    assert user.project.demands == (Demand("N1", "N2", 1),)


def test_a_new_link_takes_its_length_from_the_positions(user):
    user.turn_to("Links")
    user.tool("Add")

    user.type("Ash\tCedar\n")

    assert user.project.links[-1] == Link("Ash", "Cedar", 500, "positions")


def test_a_derived_length_looks_different_until_one_is_typed(user):
    def italics():
        return [user.cell(row, 2, Qt.ItemDataRole.FontRole).italic() for row in (0, 1)]

    user.turn_to("Links")
    assert italics() == [True, False]
    user.click(0, 2)
    user.type("\n\n")  # opening and closing the editor is no edit
    assert user.document.undo_stack.count() == 0

    user.click(0, 2)
    user.type("300\n")
    user.press(Qt.Key.Key_Delete)

    assert italics() == [False, True]
    assert [link.km for link in user.project.links] == [300, 400]


def test_a_typed_position_moves_only_the_lengths_that_follow(user):
    user.click(1, 1)

    user.type("120\n")

    assert [link.km for link in user.project.links] == [120, 450]


def test_a_rename_reaches_links_and_demands(user):
    user.click(0, 0)

    user.type("<b>R&D\n")

    assert user.project.links[0].a == user.project.demands[1].target == "<b>R&D"


def test_a_city_brings_its_position(user):
    user.document.open(Project())
    user.tool("Add")

    user.type("Paris\nValencia, Spain\nHub 7\nBerl")
    user.press(Qt.Key.Key_Down)
    user.type("\n")

    paris, valencia, hub, berlin = user.project.nodes
    assert [node.name for node in user.project.nodes] == ["Paris", "Valencia", "Hub 7", "Berlin"]
    assert (paris.lon, paris.lat) == pytest.approx((2.35, 48.85), abs=0.1)
    assert (valencia.lon, berlin.lon) == pytest.approx((-0.38, 13.4), abs=0.1)
    assert hub.lon is None
    assert user.view.model().headerData(1, Qt.Orientation.Horizontal) == "Longitude (°)"


def test_a_click_on_a_suggestion_takes_it(user):
    user.document.open(Project())
    user.tool("Add")
    user.type("Lisb")
    offer = user.panel.findChild(Suggestions)

    point = offer.viewport().mapTo(user.panel, offer.visualItemRect(offer.item(0)).center())
    QTest.mouseClick(user.panel.windowHandle(), Qt.MouseButton.LeftButton, pos=point)

    assert user.column(0) == ["Lisbon"]
    assert user.view.currentIndex().row() == 1


def test_on_a_grid_a_city_is_only_a_name_and_one_coordinate_is_enough(user):
    user.tool("Add")

    user.type("Paris\t25\n")

    paris = user.project.nodes[-1]
    assert (paris.x, paris.lon) == (25, None)


def test_a_rate_needs_no_reach(user):
    user.turn_to("Rates")
    user.tool("Add")

    user.type("2.5G\t2,5\t0,4\n")

    assert user.project.rates[-1] == LineRate("2.5G", 2.5, 0.4)
    assert user.cell(3, 3) == "unlimited"


def test_deleting_a_node_takes_its_links_and_demands(user):
    before = user.project
    user.click(0, 0)

    user.press(Qt.Key.Key_Delete)

    assert user.column(0) == ["Birch", "Cedar"]
    assert (len(user.project.links), gbps(user)) == (1, [100])
    user.document.undo_stack.undo()
    assert user.project == before


def test_solving_takes_the_text_that_is_being_typed(user):
    user.turn_to("Demands")
    user.click(0, 2)
    user.type("77")

    user.press(Qt.Key.Key_F5)

    assert gbps(user)[0] == 77


def test_escape_abandons_a_half_typed_row(user):
    user.turn_to("Demands")
    user.tool("Add")
    user.type("Ash\tAsh\n")
    assert "two different nodes" in user.refusal

    user.press(Qt.Key.Key_Escape)  # closes the next cell's editor
    user.press(Qt.Key.Key_Escape)

    assert (user.refusal, user.cell(3, 0)) == ("", "Type to add a demand")


def test_a_link_between_unplaced_nodes_gets_the_usual_length_as_an_estimate(user):
    user.document.open(Project(nodes=map(Node, "ABC"), links=[Link("A", "B", 240)]))
    user.turn_to("Links")
    user.tool("Add")

    user.type("B\tC\n")

    assert user.project.links[-1] == Link("B", "C", 240, "estimate")


def test_a_click_on_a_tool_takes_the_text_that_is_being_typed(user):
    user.turn_to("Demands")
    user.click(0, 2)
    user.type("77")
    mirror = user.page.toolbar.widgetForAction(user.panel.traffic_actions[2])

    point = mirror.mapTo(user.panel, mirror.rect().center())
    QTest.mouseClick(user.panel.windowHandle(), Qt.MouseButton.LeftButton, pos=point)

    assert user.project.traffic()["Birch", "Ash"] == 77


def test_text_being_typed_never_lands_in_another_item(user):
    user.turn_to("Demands")
    user.click(0, 0)
    user.press(Qt.Key.Key_Delete)
    user.click(0, 2)
    user.type("77")

    user.document.undo_stack.undo()
    user.page.filter.setFocus()

    assert gbps(user) == [10, 2.5, 100]
