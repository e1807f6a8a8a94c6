from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QToolButton, QToolTip

from lipto_engine.analysis.failures.analyser import FailureAnalyser
from lipto_engine.drawing import View
from lipto_engine.drawing.palette import palette, rate_colours
from lipto_engine.drawing.scene import STANDBY
from lipto_engine.model import PAPER_RATES, Failure, Lightpath, Link, Node, Project
from lipto_engine.network import edits
from lipto_gui.document import Selection
from lipto_gui.look.theme import theme
from lipto_gui.map.floating import Note
from lipto_gui.map.painting import to_point
from tests.engine.analysis.plans import with_rules

INKS = rate_colours(PAPER_RATES)


def colour_between(user, a, b):
    """The colour on screen a quarter of the way from one node to another, clear of labels."""
    image = user.canvas.grab().toImage()
    return image.pixelColor(user.at((a, (a, b))) * image.devicePixelRatio()).name()


def notes(user):
    return " ".join(label.text() for label in user.canvas.findChildren(QLabel) if label.isVisible())


def test_lightpaths_are_painted_along_their_fibres_in_their_rates_colours(line):
    painted = [colour_between(line, *hop) for hop in ("AB", "BC", "CD")]

    assert painted == [INKS["40G"], INKS["40G"], INKS["10G"]]
    assert line.legend[1:3] == ["10G  ×3", "40G  ×1"]


def test_a_click_on_the_legend_hides_a_rate_and_another_shows_it(line):
    line.canvas.repaint()
    entry = to_point(line.canvas.legend.rates["40G"].centre)

    line.click(entry)
    assert colour_between(line, "A", "B") != INKS["40G"]
    assert colour_between(line, "C", "D") == INKS["10G"]
    assert line.panel.hidden_rates == {"40G"}
    line.click(entry)
    assert colour_between(line, "A", "B") == INKS["40G"]


def test_a_click_on_the_legend_hides_the_lightpaths_on_standby(line):
    line.document.open(with_rules())
    line.canvas.repaint()
    assert sum(strand.dashed for strand in line.stage.scene.strands) == 1  # B to C and back

    line.click(to_point(line.canvas.legend.rates[STANDBY].centre))

    assert [strand.dashed for strand in line.stage.scene.strands] == [False] * 3


def test_a_click_on_a_lane_selects_its_lightpath_and_fades_the_rest(line):
    line.click(("A", "B"))

    assert line.document.selection == Selection(lightpaths=frozenset({0}))
    assert colour_between(line, "B", "C") == INKS["40G"]
    assert colour_between(line, "C", "D") != INKS["10G"]


def test_a_selected_node_shows_what_each_rate_reaches(line):
    line.click("A")  # B is 500 km away, C 1,000 and D 1,900

    assert line.legend[-3:] == [
        "10G, 1,600 km: 2 nodes",
        "40G, 1,100 km: 2 nodes",
        "100G, 940 km: 1 node",
    ]


def test_a_selected_demand_shows_where_it_is_groomed(line):
    line.document.select(Selection(demands=frozenset({line.project.demands[0].id})))

    assert line.stage.focus.grooming == [2]
    assert "Groomed at 1 router" in line.legend


def test_an_edit_greys_the_plan_and_undo_brings_it_back(line):
    line.document.edit("More", edits.add_demand(line.project, "B", "A", 5))
    assert {strand.colour for strand in line.stage.scene.strands} == {palette().stale}
    assert colour_between(line, "A", "B") != INKS["40G"]
    assert "out of date" in notes(line)

    line.document.undo_stack.undo()
    assert colour_between(line, "A", "B") == INKS["40G"]
    assert "out of date" not in notes(line)


def test_a_plan_saved_out_of_date_is_drawn_grey_with_no_offer_to_undo(line):
    line.document.edit("More", edits.add_demand(line.project, "B", "A", 5))
    assert "or undo" in notes(line)

    line.document.open(line.document.snapshot())
    assert {strand.colour for strand in line.stage.scene.strands} == {palette().stale}
    assert "out of date" in notes(line)
    assert "undo" not in notes(line)

    line.document.edit("Delete", edits.remove(line.project, {line.node("C").id}))
    assert "undo" not in notes(line)  # it would bring no plan back


@pytest.mark.parametrize(
    ("button", "heading"), [("Load", "Load, busier direction"), ("Power", "Power per node")]
)
def test_the_switch_changes_the_view(line, button, heading):
    switch = next(b for b in line.canvas.findChildren(QToolButton) if b.text() == button)
    QTest.mouseClick(switch, Qt.MouseButton.LeftButton)

    assert (line.panel.view, line.legend[0]) == (View(button.lower()), heading)


def test_a_cut_shows_what_goes_down_until_escape(line):
    analyser = FailureAnalyser(line.project, line.document.plan)
    line.panel.show_failure(analyser.damage(Failure("link", ("A", "B"))), "30 Gb/s lost")
    assert colour_between(line, "B", "C") == palette().danger
    assert line.legend[-2:] == ["1 lightpath down", "30 Gb/s lost"]

    line.press(Qt.Key.Key_Escape)
    assert line.panel.overlay is None


def test_a_difference_counts_changes_and_ends_with_an_edit(line):
    before = line.document.plan
    after = replace(before, lightpaths=(before.lightpaths[0], Lightpath(("C", "D"), "40G")))
    line.panel.show_difference(before, after)
    assert line.legend[1:] == ["1 lightpath added", "3 removed", "1 in both, not drawn"]

    line.document.edit("Delete", edits.remove(line.project, {line.node("C").id}))
    assert line.panel.overlay is None


def test_a_large_plan_arrives_in_steps_and_is_then_shown(line, qtbot):
    line.canvas.repaint()
    many = (Lightpath(("A", "B"), "100G"),) * 600
    line.document.set_plan(replace(line.document.plan, lightpaths=many), line.project)

    assert line.canvas.catching_up
    qtbot.waitUntil(lambda: not line.canvas.catching_up)
    assert colour_between(line, "A", "B") == INKS["100G"]


def test_a_new_plan_is_not_hidden_behind_the_demand_tools_arrows(line):
    line.press(Qt.Key.Key_D)
    assert colour_between(line, "A", "B") != INKS["40G"]

    line.document.set_plan(replace(line.document.plan, seed=1), line.project)
    assert colour_between(line, "A", "B") == INKS["40G"]


def test_a_tooltip_tells_of_a_lightpath_and_shows_names_as_text(line):
    line.document.edit("Rename", edits.rename_node(line.project, line.node("B").id, "<b>R&D"))
    point = line.at(("A", "<b>R&D"))
    QApplication.sendEvent(line.canvas, QHelpEvent(QEvent.Type.ToolTip, point, point))

    assert "bypassing &lt;b&gt;R&amp;D" in QToolTip.text()
    assert "1 × 40G, 1,000 km, 75% full" in QToolTip.text()
    QToolTip.hideText()


def test_the_map_follows_the_theme(line, monkeypatch):
    monkeypatch.setattr(theme, "dark", True)
    theme.changed.emit()
    painted = colour_between(line, "A", "B")
    monkeypatch.undo()
    theme.changed.emit()

    assert painted == rate_colours(PAPER_RATES, dark=True)["40G"]


def test_a_selection_made_elsewhere_is_brought_into_sight(line):
    line.wheel(QPoint(5, 5), 15)
    line.document.select(Selection(lightpaths=frozenset({0})), reveal=True)

    assert all(line.canvas.rect().contains(line.at(name)) for name in "ABC")


def test_a_fitted_map_leaves_no_node_under_the_note(user):
    nodes = Node("A", 0, 0), Node("B", 900, 900), Node("C", 1000, 300)
    user.document.open(Project(nodes=nodes, links=(Link("A", "B", 1), Link("B", "C", 1))))

    note = user.panel.findChild(Note)

    assert note.isVisible()
    assert not note.geometry().contains(user.at("A"))


def test_a_drawn_network_stays_in_sight_when_the_map_shrinks(line):
    line.drag("A", "D")

    line.panel.resize(1000, 300)
    QApplication.processEvents()

    assert all(line.canvas.rect().contains(line.at(name)) for name in "ABCD")
