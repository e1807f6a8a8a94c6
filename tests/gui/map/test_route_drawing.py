"""Drawing and deleting installed lightpaths."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lipto_engine import Lightpath


def choose_rate(text):
    menu = QApplication.activePopupWidget()
    offered = {action.text(): action for action in menu.actions()}
    QTest.mouseClick(
        menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(offered[text]).center()
    )
    return [text for text, action in offered.items() if text and action.isEnabled()]


def test_a_route_is_clicked_given_a_rate_and_deleted_with_its_twin(line):
    line.document.edit("Duplex", replace(line.project, duplex=True))
    line.press(Qt.Key.Key_I)
    for name in "AD":
        line.click(name)
    line.press(Qt.Key.Key_Backspace)
    line.double_click("C")

    assert choose_rate("40G") == ["10G", "40G"]  # 1,000 km is beyond the reach of 100G
    assert line.project.installed == tuple(Lightpath(tuple(r), "40G") for r in ("ABC", "CBA"))
    assert (line.project.rules.installed, line.steps) == ("keep", 2)
    assert line.legend[:2] == ["Installed lightpaths", "40G  ×2"]

    line.click(("A", "B"))
    line.press(Qt.Key.Key_Delete)
    assert (line.project.installed, len(line.project.links)) == ((), 3)


def test_a_drag_draws_one_too_and_a_route_cannot_turn_back(line):
    line.press(Qt.Key.Key_I)
    for name in "ACB":
        line.click(name)
    assert line.messages == ["The route passes 'B' twice. Lead it another way."]
    line.press(Qt.Key.Key_Escape)

    line.drag("D", "C")
    choose_rate("100G")

    assert line.project.installed == (Lightpath(("D", "C"), "100G"),)


def test_the_tool_clears_what_would_hide_the_installed_lightpaths(line):
    line.document.edit("Install", replace(line.project, installed=(Lightpath(("A", "B"), "10G"),)))
    line.panel.show_shortage((("A", "B"),), ())

    line.press(Qt.Key.Key_I)

    assert line.legend[:2] == ["Installed lightpaths", "10G  ×1"]
