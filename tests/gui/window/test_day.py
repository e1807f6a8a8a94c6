"""The Day tab, driven as a user would."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

import lipto_engine as lipto
from lipto_engine.drawing import View
from lipto_engine.network import edits, traffic
from lipto_gui.day.profile_dialog import ProfileDialog
from lipto_gui.document import Selection
from tests.fixtures import SCHEDULE_V1
from tests.fixtures.day import day_project, direct_schedule

LEFT, WAIT = Qt.MouseButton.LeftButton, 120_000


def has_day_tab(window):
    tabs = window.workspace.tables
    return any(tabs.tabText(n) == "Day" and tabs.isTabVisible(n) for n in range(tabs.count()))


def open_fixture(window, qtbot, **options):
    with qtbot.waitSignal(window.day.scheduler.arrived, timeout=WAIT):
        window.day.open_schedule(SCHEDULE_V1, **options)


def test_a_schedule_is_opened_stepped_through_edited_installed_and_saved(
    window, user, qtbot, tmp_path
):
    document, day, the_map = window.document, window.day, window.workspace.map
    document.open(day_project())
    with qtbot.waitSignal(day.scheduler.arrived, timeout=WAIT):
        window.files.open_path(SCHEDULE_V1)
    page = day.panel.chart_page

    def on_map():
        shown = the_map.period_overlay
        window.grab()  # it can be painted
        return shown.name, *(sum(p.count for p in ps) for ps in (shown.lit, shown.asleep))

    assert on_map() == ("Night", 1, 3)
    assert page.savings.headline.text() == "50% less than always on"
    year = ["Energy a year (kWh)", "17,520", "8,760", "8,760"]
    assert [label.text() for label in page.savings.rows[1]] == year
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_Right)
    assert on_map() == ("Day", 2, 2)
    QTest.mouseClick(page.chart, LEFT, pos=QPoint(round(page.chart.x_at(21)), 40))
    assert on_map() == ("Evening", 4, 0)

    document.edit("Scale", traffic.scale(document.project, 2))
    assert day.panel.status.words.endswith("out of date. Schedule again, or undo.")
    assert (document.period, page.savings.isVisible(), day.save.isEnabled()) == (None, False, False)
    document.undo_stack.undo()
    document.edit(
        "Rename", edits.rename_nodes(document.project, {document.project.nodes[0].id: "Z"})
    )
    day.install.trigger()
    assert [path.route for path in document.project.installed] == [("Z", "B"), ("Z", "B", "C")]
    assert on_map() == ("Evening", 4, 0)

    user.will(tmp_path / "day.json")
    with qtbot.waitSignal(day.notified, timeout=WAIT):
        day.save.trigger()
    assert lipto.check(document.project, lipto.load_schedule(tmp_path / "day.json")) == []
    window.workspace.tables.show_table("nodes")
    assert the_map.period_overlay is None


def test_one_path_leads_from_no_periods_to_a_scheduled_day(window, qtbot, press):
    demands = (lipto.Demand("A", "B", 400),)
    window.document.open(day_project(demands=demands, periods=()))
    assert not has_day_tab(window)
    press(window, "Ctrl+Shift+D")
    dialog = window.findChild(ProfileDialog)
    QTest.keyClick(dialog.kind, Qt.Key.Key_Down)
    for text, acceptable in (("25, -1", False), ("25,50", True), ("25% 99,5%", True)):
        dialog.shares.selectAll()
        QTest.keyClicks(dialog.shares, text)
        assert dialog.accept_button.isEnabled() == acceptable
    with qtbot.waitSignal(window.day.scheduler.arrived, timeout=WAIT):
        QTest.mouseClick(dialog.accept_button, LEFT)
    # 100 Gb/s on one lightpath for 12 h, then 398 on four
    assert window.day.scheduler.day.power[2:] == (2000, 1250)
    window.document.undo_stack.undo()
    assert not has_day_tab(window)


def test_too_few_installed_lightpaths_name_the_period_and_offer_new_ones(window, qtbot):
    installed = (lipto.Lightpath(("A", "B"), "100G", 2), lipto.Lightpath(("B", "C"), "100G"))
    window.document.open(day_project(installed=installed))
    panel = window.day.panel
    QTest.mouseClick(panel.run_button, LEFT)
    qtbot.waitUntil(panel.anew_button.isVisible, timeout=WAIT)
    assert "for period Evening" in panel.notice.text()
    assert panel.chart_page.slider.value() == 2
    with qtbot.waitSignal(window.day.scheduler.arrived, timeout=WAIT):
        QTest.mouseClick(panel.anew_button, LEFT)
    assert window.day.scheduler.day.power.scheduled == pytest.approx(1000)
    assert window.document.project.installed == installed


def test_periods_are_typed_pasted_refused_and_deleted(window, qtbot, request):
    request.addfinalizer(QGuiApplication.clipboard().clear)
    document = window.document
    document.open(day_project())
    window.day.table.trigger()
    page = window.day.panel.period_page
    view = page.view

    def enter(row, column, text):
        view.setCurrentIndex(view.grid.index(row, column))
        QTest.keyClick(view, text[0])
        QTest.keyClicks(view.indexWidget(view.currentIndex()), text[1:])
        QTest.keyClick(view.indexWidget(view.currentIndex()), Qt.Key.Key_Return)

    def paste(text):
        QGuiApplication.clipboard().setText(text)
        QTest.keySequence(view, "Ctrl+V")

    enter(0, 2, "60")
    enter(1, 1, "0")
    assert "Period 2, Hours" in page.notice.label.text()
    view.setCurrentIndex(view.grid.index(2, 0))
    paste("Dusk\t1\t10\t20\nLate\t3\t300\t\n")
    periods = [(period.name, period.hours) for period in document.project.periods]
    assert periods == [("Night", 8), ("Day", 12), ("Dusk", 1), ("Late", 3)]
    series = [(demand.gbps, demand.by_period) for demand in document.project.demands]
    assert series == [(300, (60, 150, 10, 300)), (20, (0, 0, 20, 0))]

    whole = document.project
    view.selectAll()
    QTest.keySequence(view, "Ctrl+C")
    view.clearSelection()
    view.selectRow(3)
    QTest.keyClick(view, Qt.Key.Key_Delete)
    assert document.project.demands[0] == replace(
        whole.demands[0], gbps=150, by_period=(60, 150, 10)
    )
    QTest.keySequence(view, "Ctrl+V")
    assert document.project == whole

    with qtbot.waitSignal(document.project_changed, timeout=WAIT):
        paste("source\ttarget\tnight (Gb/s)\tday (Gb/s)\nA\tC\t5\t9\nC\tA\t1\t2\n")
    assert [demand.by_period for demand in document.project.demands] == [(5, 9), (1, 2)]


def test_a_worse_run_leaves_the_better_schedule(window, qtbot, monkeypatch):
    window.document.open(day_project())
    scheduler = window.day.scheduler
    with qtbot.waitSignal(scheduler.arrived, timeout=WAIT):
        window.files.open_path(SCHEDULE_V1)
    monkeypatch.setattr("lipto_gui.day.scheduler._WORK", "tests.gui.window.poor_schedules")
    with qtbot.waitSignal(scheduler.arrived, timeout=WAIT):
        QTest.mouseClick(window.day.panel.run_button, LEFT)
    assert scheduler.day.power.scheduled == 1000
    assert "reached 1,166.67 W" in window.day.panel.notice.text()  # 500 W more for 8 of 24 h


def test_the_map_and_the_side_panel_describe_the_period(window, qtbot):
    document, workspace, project = window.document, window.workspace, day_project()
    document.open(replace(project, plan=direct_schedule(project).plans[2]))
    open_fixture(window, qtbot)
    workspace.map.set_view(View.LOAD)
    slider, stage = window.day.panel.chart_page.slider, workspace.map.canvas.stage

    def on_screen():
        window.grab()
        load = stage.scene.figures.links["A", "B"].carried_gbps
        return workspace.headline.total.text(), workspace.results.facts["Lightpaths"].text(), load

    assert on_screen() == ("500 W", "1 lit, 3 asleep", 50)
    document.select(Selection(demands=frozenset({document.project.demands[0].id})))
    QTest.keyClick(slider, Qt.Key.Key_Right)
    assert on_screen() == ("1,000 W", "2 lit, 2 asleep", 150)
    qtbot.waitUntil(lambda: "150 Gb/s" in workspace.inspector.toPlainText(), timeout=WAIT)
    assert "250" not in workspace.inspector.toPlainText()
    assert document.snapshot().plan.power == 2000
    workspace.tables.show_table("nodes")
    assert on_screen() == ("2,000 W", "4", 330)


def test_an_edit_made_while_a_period_is_shown_keeps_the_whole_day(window, qtbot):
    document, inspector = window.document, window.workspace.inspector
    document.open(project := day_project())
    open_fixture(window, qtbot)
    document.select(Selection(nodes=frozenset({project.nodes[2].id})))
    qtbot.wait(50)  # links do nothing until the page has caught up
    found = inspector.document().find("Make it an optical site")
    inspector.anchorClicked.emit(QUrl(found.charFormat().anchorHref()))

    assert document.project == edits.set_router(project, {project.nodes[2].id}, False)


def test_undo_is_offered_only_where_it_leads_back_to_the_schedule(window, qtbot):
    window.document.open(traffic.scale(day_project(), 2))
    window.document.edit("Scale", day_project())
    open_fixture(window, qtbot)
    window.document.undo_stack.undo()
    assert window.day.panel.status.words.endswith("out of date. Schedule again.")


@pytest.mark.parametrize("outdated", [False, True])
def test_an_unsaved_schedule_is_asked_about(window, user, qtbot, tmp_path, outdated):
    document = window.document
    document.open(day_project())
    open_fixture(window, qtbot, saved=False)
    if outdated:
        document.edit("Scale", traffic.scale(document.project, 2))
    changes = ["Don't Save"] * outdated
    user.will(*changes, "Cancel", *changes, "Save", "Cancel")
    assert not window.close()
    window.menus.new.trigger()
    assert window.day.scheduler.unsaved

    user.will(*changes, "Save", tmp_path / "day.json")
    assert window.close()
    assert lipto.check(day_project(), lipto.load_schedule(tmp_path / "day.json")) == []
    assert list(window.autosave.path.parent.glob("*")) == []


def test_closing_asks_while_the_day_is_being_scheduled(window, user):
    window.document.open(day_project())
    QTest.mouseClick(window.day.panel.run_button, LEFT)
    user.will("Cancel")
    assert not window.close()
    assert "still being scheduled" in user.read[0]


def test_an_unsaved_schedule_is_recovered(open_window, user, qtbot):
    lost = open_window()
    lost.document.open(day_project())
    open_fixture(lost, qtbot, saved=False)
    lost.autosave.write_now()
    qtbot.waitUntil(lost.autosave.path.with_suffix(".schedule").exists, timeout=WAIT)
    lost.shut_down()

    window = open_window()
    user.will("Recover")
    with qtbot.waitSignal(window.day.scheduler.arrived, timeout=WAIT):
        window.recovery.offer()
    assert (window.day.scheduler.day.power.scheduled, window.day.scheduler.unsaved) == (1000, True)
