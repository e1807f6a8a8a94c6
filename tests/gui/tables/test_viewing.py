"""Sorting, filtering, the shared selection, the lightpaths and the problem list."""

from dataclasses import replace

from PySide6.QtCore import Qt

import lipto_engine as lipto
from lipto_engine import Node, Project
from lipto_engine.network import edits
from lipto_gui.document import Selection


def test_a_header_sorts_up_then_down_then_not_at_all(user):
    user.turn_to("Demands")
    orders = []
    for _ in range(3):
        user.sort_by(2)
        orders.append(user.column(2))

    assert orders == [["2.5", "10", "100"], ["100", "10", "2.5"], ["10", "2.5", "100"]]
    assert not user.document.modified


def test_names_sort_and_filter_as_people_read_them(user):
    user.document.open(Project(nodes=map(Node, ["Zürich", "N10", "n2", "Évora"])))

    user.sort_by(0)
    assert user.column(0) == ["Évora", "n2", "N10", "Zürich"]
    user.view.setFocus()
    user.control("f")
    user.type("zur")
    assert user.column(0) == ["Zürich"]


def test_an_edit_in_a_sorted_and_filtered_table_hits_its_row_which_stays_put(user):
    user.turn_to("Demands")
    user.sort_by(2)
    user.page.filter.setFocus()
    user.type("ash")
    assert user.panel.summary.text() == "2 of 3 demands · 12.5 Gb/s"
    user.click(0, 2)

    user.type("50\n")

    assert [demand.gbps for demand in user.project.demands] == [10, 50, 100]
    assert user.column(2) == ["50", "10"]


def test_delete_spares_the_rows_that_the_filter_hides(user):
    user.turn_to("Demands")
    user.view.setFocus()
    user.control("a")
    user.page.filter.setFocus()
    user.type("ash")

    user.tool("Delete")

    assert [demand.gbps for demand in user.project.demands] == [100]


def test_the_selection_goes_both_ways_and_survives_sorting(user):
    user.drag((0, 0), (1, 0))
    assert user.document.selection == Selection(nodes={n.id for n in user.project.nodes[:2]})

    chosen = Selection(demands=frozenset({user.project.demands[1].id}))
    user.document.select(chosen)
    assert [block.rows for block in user.view.blocks()] == [range(1, 2)]
    assert user.page.sheet.kind == "demands"

    user.sort_by(2)
    assert [block.rows for block in user.view.blocks()] == [range(1)]
    assert user.document.selection == chosen


def test_a_hidden_table_waits_until_it_is_shown(user):
    user.document.edit("Add", edits.add_demand(user.project, "Ash", "Cedar", 1))
    assert user.panel.pages["demands"].view.grid.rowCount() == 0

    user.turn_to("Demands")

    assert user.column(2) == ["10", "2.5", "100", "1"]


def test_the_lightpaths_are_listed_read_only_while_the_plan_is_current(user, qtbot):
    project = replace(user.project, demands=user.project.demands[1:2])
    user.document.open(replace(project, plan=lipto.solve(project, method="rounding")))
    user.turn_to("Lightpaths")
    user.click(0, 3)

    user.type("5\b")

    row = [user.cell(0, column) for column in range(8)]
    assert row[:2] + row[3:5] == ["Cedar", "Ash", "1", "750"]
    assert row[7] == "Cedar → Birch → Ash"
    assert user.document.selection.lightpaths == {0}
    assert not user.document.modified
    user.document.edit("Add", edits.add_demand(user.project, "Ash", "Cedar", 1))
    assert user.column(0) == []
    assert "out of date" in user.view.empty_text


def test_a_problem_appears_shows_its_place_and_goes(user, qtbot):
    link, problems = user.project.links[1], user.panel.problem_list
    user.turn_to("Problems")
    assert problems.item(0).text() == "Nothing blocks a solve."

    user.document.edit("Lengthen", edits.set_link_km(user.project, link.id, 2000))
    qtbot.waitUntil(
        lambda: user.panel.tabText(user.panel.indexOf(user.panel.problem_list)) == "Problems (1)"
    )
    point = problems.visualItemRect(problems.item(0)).center()
    with qtbot.waitSignal(user.document.reveal_requested):
        qtbot.mouseClick(problems.viewport(), Qt.MouseButton.LeftButton, pos=point)

    assert user.document.selection == Selection(links={link.id})
    assert user.page is problems
    user.document.undo_stack.undo()
    qtbot.waitUntil(
        lambda: user.panel.tabText(user.panel.indexOf(user.panel.problem_list)) == "Problems"
    )
