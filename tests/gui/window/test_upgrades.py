"""From a plan to the installed network, its upgrade and its work order."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import lipto_engine as lipto
from lipto_engine.drawing import View
from lipto_engine.network import traffic
from lipto_engine.network.fibre_counts import set_fibres
from lipto_gui.document import Selection
from tests.engine.analysis.plans import solved
from tests.gui.window.test_window import LEFT, WAIT_MS, choose, solve


def open_line(window):
    """A - B - C, with 40 Gb/s from A to C on four lightpaths."""
    rates = (lipto.LineRate("10G", 10, 1),)
    project = solved([("AB", 100), ("BC", 100)], [("ABC", "10G", 4)], [("AC", 40)], rates=rates)
    window.document.open(project)


def test_a_plan_is_installed_outgrown_given_a_fibre_and_ordered(qtbot, window, press):
    document, workspace = window.document, window.workspace
    open_line(window)
    tab = workspace.tables.indexOf(workspace.work_order)
    assert not (workspace.tables.isTabVisible(tab) or workspace.results.upgrade.isVisible())

    choose(window, "Network", "Install This Plan")
    assert (document.plan.power, document.project.rules.installed) == (4, "keep")
    grown = traffic.scale(document.project, 1.25)
    document.edit("Grow", set_fibres(grown, {grown.links[1].id}, 1, 3))
    solve(qtbot, window, press)

    assert workspace.shortage.title.text() == "No plan exists"
    assert set(workspace.map.overlay.links[0]) == {"B", "C"}
    QTest.mouseClick(workspace.shortage.buttons[0], LEFT)
    qtbot.waitUntil(lambda: bool(document.plan) and not window.solver.running, timeout=WAIT_MS)
    assert [link.fibres for link in document.project.links] == [None, 2]
    assert not (workspace.shortage.isVisible() or workspace.map.overlay)

    figures = workspace.results.upgrade
    assert [label.text() for label in figures.rows["Added"]] == ["Added", "1", "+1 unit"]
    QTest.mouseClick(figures.order_link, LEFT)
    assert workspace.map.view is View.CHANGE
    assert workspace.work_order.steps.table.rows[-1][:4] == ["Add", ("A", "B", "C"), "10G", 1]

    QTest.mouseClick(window.rules, LEFT)
    QTest.keyClick(window.rules.panel.installed["only"], Qt.Key.Key_Space)
    assert (document.project.rules.installed, document.project.rules.protection) == ("only", "none")
    window.rules.panel.hide()


def test_lightpaths_that_go_with_a_link_are_told_of_and_undone_with_it(qtbot, window, press):
    document = window.document
    open_line(window)
    choose(window, "Network", "Install This Plan")
    before = document.project

    document.select(Selection(links=frozenset({before.links[0].id})))
    window.workspace.map.canvas.setFocus()
    press(window, "Del")

    qtbot.waitUntil(
        lambda: window.statusBar().currentMessage().startswith("4 installed lightpaths went")
    )
    assert document.project.installed == ()
    press(window, "Ctrl+Z")
    assert document.project == before


def test_a_plan_that_was_only_not_found_can_be_searched_for_longer(qtbot, window):
    open_line(window)
    notice = window.workspace.shortage
    notice.solve_requested.disconnect()

    window.solver.failed.emit(
        lipto.ShortageError("<b> is short", "Wait", False, pairs=(("A", "C"),))
    )

    assert notice.title.text() == "No plan was found"
    assert notice.text.text() == "<b> is short. One may still exist."
    assert window.workspace.map.overlay.pairs == (("A", "C"),)
    with qtbot.waitSignal(notice.solve_requested) as asked:
        QTest.mouseClick(notice.buttons[0], LEFT)
    assert asked.args == [30]
