"""The rules' button and panel, worked with the mouse and the keys."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lipto_engine import Lightpath
from lipto_engine.model import Rules
from lipto_gui.document import Document
from lipto_gui.rules import RulesButton


def click(button):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2))


def enter(field, text, key=Qt.Key.Key_Return):
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)
    QTest.keyClick(field, key)


@pytest.fixture
def document(ring):
    document = Document()
    document.open(ring)
    return document


@pytest.fixture
def button(qtbot, document):
    button = RulesButton(document)
    qtbot.addWidget(button)
    button.resize(600, 30)
    button.show()
    click(button)
    yield button
    button.panel.hide()


def test_the_button_is_quiet_until_the_preset_and_counts_where_it_has_no_room(button, document):
    assert (button.text(), button.property("role") or "") == (" Rules", "")

    click(button.panel.preset_button)
    assert document.project.rules == Rules(max_fill=0.8, max_hops=3, max_extra_ms=3)
    assert (button.text(), button.property("role")) == (" Duplex, 80%, 3 hops, +3 ms", "set")
    assert [field.text() for field in button.panel.fields.values()] == ["80", "3", "3"]
    button.resize(button.sizeHint().width() - 20, 30)
    assert button.text() == " Duplex, 80%, 2 more"
    button.resize(button.minimumSizeHint())
    assert button.text() == " 4 rules"

    QTest.keySequence(button.panel.fields["max_fill"], "Ctrl+Z")
    assert (document.project.duplex, document.project.rules) == (False, Rules())


def test_each_change_is_one_undo_step(button, document):
    panel = button.panel
    enter(panel.fields["max_fill"], "72,5 %")
    enter(panel.fields["max_hops"], "2")
    enter(panel.fields["max_extra_ms"], "0 ms")
    for choice in (panel.duplex, panel.protection["reroute"], panel.node_failures):
        click(choice)
    chosen = Rules(
        max_fill=0.725, max_hops=2, max_extra_ms=0, protection="reroute", node_failures=True
    )
    assert (document.project.rules, document.undo_stack.count()) == (chosen, 6)

    click(panel.protection["spare"])
    assert not panel.node_failures.isEnabled()
    document.undo_stack.undo()
    assert document.project.rules == chosen
    assert panel.protection["reroute"].isChecked()

    enter(panel.fields["max_hops"], "")
    assert document.project.rules.max_hops is None
    click(panel.clear_button)
    assert (document.project.duplex, document.project.rules) == (False, Rules())


@pytest.mark.parametrize(
    ("key", "text", "remedy"),
    [
        ("max_fill", "0.8", "Type 80 for 80%"),
        ("max_fill", "120", "up to 100"),
        ("max_hops", "0", "whole number from 1"),
        ("max_hops", "2.5", "whole number from 1"),
        ("max_extra_ms", "-1", "0 or more"),
        ("max_extra_ms", "soon", "number"),
    ],
)
def test_a_bad_value_is_refused_with_its_remedy_and_holds_up_a_solve(
    qtbot, button, document, key, text, remedy
):
    panel = button.panel
    with qtbot.assertNotEmitted(panel.solve_requested):
        enter(panel.fields[key], text, Qt.Key.Key_F5)
    assert remedy in panel.meanings[key].text()

    with qtbot.waitSignal(panel.message) as said:
        panel.hide()
    assert remedy in said.args[0]
    assert (document.undo_stack.count(), panel.fields[key].text()) == (0, "")


def test_typing_is_taken_by_solve_and_dropped_by_escape(qtbot, button, document):
    with qtbot.waitSignal(button.panel.solve_requested):
        enter(button.panel.fields["max_hops"], "2", Qt.Key.Key_F5)
    click(button)
    enter(button.panel.fields["max_hops"], "5", Qt.Key.Key_Escape)

    assert (document.project.rules.max_hops, button.panel.isVisible()) == (2, False)


def test_duplex_is_refused_over_installed_lightpaths_without_twins(button, document, ring):
    path = Lightpath((ring.links[0].a, ring.links[0].b), ring.rates[0].name)
    document.open(replace(ring, installed=(path,), rules=Rules(installed="keep")))

    click(button.panel.duplex)

    assert not document.project.duplex
    assert not button.panel.duplex.isChecked()
    assert "twin" in button.panel.notice.text()
