"""Near misses, locked positions, splits, suggestions, risks, remedies and the legend's place."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QPushButton, QSlider, QToolBar, QToolButton

from lipto_engine.drawing import View
from lipto_engine.drawing.overlays import RiskOverlay
from lipto_engine.drawing.palette import palette
from lipto_engine.model import Demand, Flow, Lightpath, Link, Node, Plan, Project
from lipto_engine.network import edits
from lipto_engine.network.blockers import find_blockers
from lipto_gui.document import Selection
from lipto_gui.map.painting import to_pixel, to_point
from lipto_gui.tables.problem_list import ProblemList

Key, LEFT = Qt.Key, Qt.MouseButton.LeftButton
SHIFT = Qt.KeyboardModifier.ShiftModifier
CITIES = Project(
    nodes=(
        Node("Paris", lon=2.35, lat=48.86),
        Node("Gdańsk", lon=18.65, lat=54.35),
        Node("Rome", lon=12.5, lat=41.9),
    )
)
FAR_APART = Project(
    nodes=(Node("A", 0, 0), Node("B", 2000, 0), Node("X", 1000, 500)),
    links=(Link("A", "B", 2000),),
    demands=(Demand("A", "B", 1),),
)


def button(parent, text, kind=QPushButton):
    return next(b for b in parent.findChildren(kind) if b.isVisible() and text in b.text())


@pytest.mark.parametrize("tool", [Key.Key_V, Key.Key_N, Key.Key_L, Key.Key_D])
def test_a_drag_that_just_misses_a_node_still_reaches_it(line, tool):
    before = line.project
    line.press(tool)
    line.drag("B", line.at("D") + QPoint(24, 12))

    assert line.project.nodes == before.nodes
    assert (line.ends[-1] == "BD") != (line.project.demands[-1].source == "B")


def test_a_city_moves_only_after_a_click_has_chosen_it(user):
    user.document.open(CITIES)
    user.double_click("Paris")  # renaming selects it, which is not a choice to move it
    user.press(Key.Key_Escape)
    user.drag("Paris", user.at("Rome") - QPoint(90, 0))
    assert user.steps == 0 and "click it first" in user.messages[-1]

    user.click("Paris")
    user.drag("Paris", user.at("Rome") - QPoint(90, 0))
    assert user.node("Paris").lat == pytest.approx(41.9, abs=0.1)


def test_locked_positions_hold_against_drags_keys_and_layouts_but_links_can_be_drawn(line):
    QTest.mouseClick(button(line.panel, "Lock Positions", QToolButton), LEFT)
    before = line.project.nodes

    line.click("B")
    line.drag("B", line.at("B") + QPoint(90, -90))
    line.press(Key.Key_Up)
    for text in ("Arrange Nodes", "Geographic Map"):
        next(a for a in line.panel.view_actions if a and a.text() == text).trigger()
    line.drag("B", "D")

    assert (line.project.nodes, line.ends[-1], line.steps) == (before, "BD", 2)
    assert sum("locked" in message for message in line.messages) == 4
    line.document.undo_stack.setIndex(0)
    assert not button(line.panel, "Lock Positions", QToolButton).isChecked()


@pytest.mark.parametrize("way", ["node tool", "double-click", "menu", "drag"])
def test_a_node_put_on_a_link_beyond_reach_splits_it(user, way):
    user.document.open(FAR_APART)
    spot = user.at("A") + (user.at("B") - user.at("A")) * 0.4
    if way == "node tool":
        user.press(Key.Key_N)
        user.click(spot)
    elif way == "double-click":
        user.double_click(spot)
    elif way == "menu":
        user.choose(spot, "Split with a Node Here")
    else:
        user.drag("X", spot)

    assert [link.km for link in user.project.links] == pytest.approx([800, 1200], abs=8)
    assert (find_blockers(user.project), user.steps) == ([], 1)


@pytest.mark.parametrize("by_mouse", [False, True])
@pytest.mark.parametrize(("typed", "meant"), [("Gdnask", "Gdańsk"), ("Lisbno", "Lisbon")])
def test_did_you_mean_can_be_accepted(user, typed, meant, by_mouse):
    user.document.open(CITIES)
    user.press(Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    user.enter(typed)

    offer = button(user.canvas, f"Did you mean {meant}")
    if by_mouse:  # through the window, which is what moves the focus
        QTest.mouseClick(user.panel.windowHandle(), LEFT, pos=offer.mapTo(user.panel, QPoint(9, 9)))
    else:
        user.press(Key.Key_Return)

    assert (user.selected, offer.isVisible()) == ({meant}, False)


def test_fibres_stay_in_sight_after_an_edit_to_a_solved_project(line):
    demand = line.project.demands[0].id
    line.document.select(Selection(demands=frozenset({demand})))
    line.document.edit("More", edits.set_demand_gbps(line.project, demand, 99))

    image, spot = line.canvas.grab().toImage(), line.at(("A", ("A", "B")))
    assert palette().fibre in {image.pixelColor(spot + QPoint(0, y)).name() for y in (-1, 0, 1)}


def test_the_legend_keeps_off_the_nodes_and_a_click_opens_it_where_there_is_no_room(line, qtbot):
    def covered():
        qtbot.waitUntil(lambda: not line.canvas.catching_up)
        line.canvas.repaint()
        return [n for n in line.project.nodes if line.canvas.card.holds(to_pixel(line.at(n.name)))]

    line.drag(QPoint(600, 100), QPoint(660, 150) - line.at("D"), Qt.MouseButton.MiddleButton)
    assert not covered() and "10G  ×3" in line.legend

    spots = [complex(x, y) for x in range(60, 1000, 150) for y in range(30, 560, 70)]
    more = tuple(Node(str(spot), *line.stage.position_at(spot)) for spot in spots)
    line.document.edit("Crowd", replace(line.project, nodes=line.project.nodes + more))
    assert not covered() and "10G  ×3" not in line.legend
    line.click(to_point(line.canvas.card.box.centre))
    assert "10G  ×3" in line.legend


def test_a_node_becomes_an_optical_site_and_back(line):
    line.choose("D", "Make Optical Site")
    assert (line.node("D").router, line.project.demands, line.steps) == (False, (), 1)
    assert "1 optical site" in line.legend and "Removed 1 demand" in line.messages[-1]

    line.choose("D", "Add Router")
    assert line.node("D").router


def test_links_picked_through_their_lanes_become_a_shared_risk(line):
    line.click(("A", "B"), SHIFT)
    line.click(("C", "D"), SHIFT)
    line.choose(("A", "B"), "Add to Shared Risk…")
    line.enter("R&D duct")

    assert [link.risks for link in line.project.links] == [("R&D duct",), (), ("R&D duct",)]
    assert line.legend[-1] == "R&D duct, 2 links"
    line.press(Key.Key_Escape)
    line.choose(("A", "B"), "Show R&&D duct")
    assert line.panel.overlay == RiskOverlay("R&D duct")
    line.choose(("A", "B"), "Remove from R&&D duct")
    assert not any(link.risks for link in line.project.links)


def test_the_matrix_selects_lightpaths_edits_nothing_and_gives_way_to_a_flow(line):
    QTest.mouseClick(button(line.canvas, "Matrix", QToolButton), LEFT)
    [cells] = line.canvas.picture.touchables
    line.double_click(line.canvas.rect().center())
    line.click(to_point(cells.paths[1, 0]))
    assert (line.document.selection.lightpaths, line.steps) == ({1}, 0)

    line.panel.show_flow(line.document.plan.flows[0], "The longest delay")
    assert line.panel.view is View.LIGHTPATHS
    assert {"The longest delay", "30 Gb/s in 2 hops", "1,900 km, 9.5 ms"} <= set(line.legend)
    line.panel.show_pair("C", "D")
    assert line.legend[-1] == "30 of 30 Gb/s, 100%"


def test_the_slider_thins_the_logical_view_of_a_large_plan(user, qtbot):
    names = [str(n) for n in range(12)]
    pairs = [(a, b) for a in names for b in names if a < b]
    plan = Plan(
        method="auto",
        power=66,
        lower_bound=0,
        status="feasible",
        lightpaths=tuple(Lightpath(pair, "10G") for pair in pairs),
        flows=tuple(Flow(pair, 1) for pair in pairs),
    )
    nodes = [Node(name, n % 4, n // 4) for n, name in enumerate(names)]
    links, demands = ([kind(*pair, 1) for pair in pairs] for kind in (Link, Demand))
    user.document.open(Project(nodes=nodes, links=links, demands=demands, plan=plan))
    user.panel.set_view(View.LOGICAL)
    slider = user.canvas.findChild(QSlider)
    qtbot.waitUntil(slider.isVisible)

    QTest.keyClick(slider, Key.Key_Home)

    assert user.stage.scene.content.thinning.shown == 5


@pytest.mark.parametrize("remedy", ["longer-reach rate", "regenerators", "Leave", "Join"])
def test_a_remedy_is_one_click_and_one_undo_step(user, qtbot, remedy):
    user.document.open(replace(FAR_APART, links=()) if remedy == "Join" else FAR_APART)
    qtbot.addWidget(problems := ProblemList(user.document))
    problems.show()
    dialog = problems.offer_remedies()

    with qtbot.waitSignal(dialog.finished) as finished:
        QTest.mouseClick(button(dialog, remedy), LEFT)

    assert finished.args == [QDialog.DialogCode.Accepted]
    assert (find_blockers(user.project), user.steps) == ([], 1)
    assert problems.offer_remedies() is None


def test_a_node_that_went_to_the_wrong_namesake_can_move_to_the_right_one(user):
    user.document.open(Project(canvas="map"))
    user.double_click(QPoint(300, 200))
    user.enter("Valencia")
    assert user.node("Valencia").lon == pytest.approx(-68, abs=0.1)

    user.choose("Valencia", "Move to Valencia, Spain")

    assert user.node("Valencia").lon == pytest.approx(-0.4, abs=0.1)


def test_an_outdated_plan_does_not_hide_a_lightpath_installed_since(line):
    line.document.edit("Add demand", edits.add_demand(line.project, "A", "B", 500))
    assert line.document.plan_outdated and "Installed lightpaths" not in line.legend

    line.document.edit("Install", replace(line.project, installed=(Lightpath(("B", "C"), "10G"),)))

    assert line.legend[:2] == ["Installed lightpaths", "10G  ×1"]


def test_every_map_tool_has_room_on_a_laptop(user):
    user.panel.resize(1045, 408)  # the map's share of a window on a screen of 1366 × 768
    strip = user.panel.findChild(QToolBar)

    assert strip.sizeHint().height() <= strip.height() == 408
