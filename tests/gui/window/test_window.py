"""The whole window, driven as a user would drive it."""

from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMenu, QPushButton, QToolButton

import lipto_engine as lipto
from lipto_engine.storage.resources import example_path
from lipto_gui.help.about import AboutDialog
from lipto_gui.help.shortcuts import ShortcutsDialog
from lipto_gui.help.tutorial import TutorialDialog, manual_folder
from lipto_gui.look.theme import theme

LEFT = Qt.MouseButton.LeftButton
WAIT_MS = 120_000


def type_in(*entries):
    """Type each entry into whatever has the focus, with Enter after it."""
    for entry in entries:
        for letter in entry:
            QTest.keyClicks(QApplication.focusWidget(), letter)
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
        QApplication.processEvents()


def open_table(window, kind):
    tables = window.workspace.tables
    bar = tables.tabBar()
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(tables.indexOf(tables.pages[kind])).center())
    QApplication.processEvents()
    return tables.pages[kind].view


def click_row(view, row):
    index = view.model().index(row % view.model().rowCount(), 0)
    view.scrollTo(index)
    QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(index).center())


def choose(window, *titles):
    """Go through the menus."""
    holder = window.menuBar()
    for title in titles:
        action = next(a for a in holder.actions() if a.text().replace("&", "") == title)
        holder.setActiveAction(action)  # as hovering does; this opens a menu
        if not action.menu():
            QTest.keyClick(holder, Qt.Key.Key_Return)
        holder = action.menu()


def solve(qtbot, window, press):
    press(window, "F5")
    assert window.solver.running
    qtbot.waitUntil(lambda: not window.solver.running, timeout=WAIT_MS)


def test_draw_solve_save_and_reopen(qtbot, open_window, user, press, tmp_path):
    window = open_window()
    canvas = window.workspace.map.canvas
    for name, place in (("A", QPoint(100, 200)), ("B", QPoint(250, 120)), ("C", QPoint(400, 200))):
        QTest.mouseDClick(canvas, LEFT, pos=place)
        type_in(name)
    for a, b in ("AB", "BC"):
        QTest.mousePress(canvas, LEFT, pos=canvas.node_point(a))
        QTest.mouseMove(canvas, canvas.node_point(b))
        QTest.mouseRelease(canvas, LEFT, pos=canvas.node_point(b))
    click_row(open_table(window, "demands"), -1)
    type_in("A", "C", "380", "B", "A", "7,5")
    click_row(open_table(window, "rates"), -1)
    type_in("400G", "400", "9")
    window.controls.form.methods["pruning"].click()

    solve(qtbot, window, press)
    qtbot.waitUntil(lambda: not window.comparisons.pending, timeout=WAIT_MS)
    user.will(tmp_path / "line.lipto")
    press(window, "Ctrl+S")
    reopened = open_window()
    user.will(tmp_path / "line.lipto")
    press(reopened, "Ctrl+O")

    # 380 Gb/s: one 400G (9) beats four 100G (16), and bypasses B. 7.5 Gb/s: one 10G (1).
    project, plan = reopened.document.project, reopened.document.plan
    assert [(link.a, link.b) for link in project.links] == [("A", "B"), ("B", "C")]
    assert project.traffic() == {("A", "C"): 380, ("B", "A"): 7.5}
    assert set(plan.lightpaths) == {
        lipto.Lightpath(("A", "B", "C"), "400G"),
        lipto.Lightpath(("B", "A"), "10G"),
    }
    assert (project, plan) == (window.document.project, window.document.plan)
    assert reopened.workspace.headline.total.text() == "10 units"
    assert reopened.windowHandle().title() == "line.lipto - LIPTO"


def test_esc_stops_a_solve_and_keeps_its_plan(qtbot, window, press):
    window.files.open_path(example_path("nsfnet"))
    window.controls.form.time_limit.setValue(3600)
    with qtbot.waitSignal(window.document.plan_taken, timeout=WAIT_MS):
        press(window, "F5")

    press(window, "Esc")

    qtbot.waitUntil(lambda: not window.solver.running, timeout=WAIT_MS)
    assert lipto.check(window.document.project, window.document.plan) == []


def test_a_solve_that_is_blocked_offers_remedies_and_goes_on_after_one(qtbot, window, press, ring):
    window.document.open(replace(ring, links=ring.links[:1]))
    window.controls.form.methods["rounding"].click()

    solve(qtbot, window, press)
    assert window.workspace.tables.problem_list.isVisible()
    buttons = QApplication.activeModalWidget().findChildren(QPushButton)
    QTest.mouseClick(next(each for each in buttons if each.text() == "Join the parts"), LEFT)

    qtbot.waitUntil(lambda: window.document.plan is not None, timeout=60_000)


def test_a_double_click_on_the_welcome_card_draws_a_node(window):
    QTest.mouseDClick(window.welcome, LEFT, pos=QPoint(10, 10))
    type_in("A")

    assert [node.name for node in window.document.project.nodes] == ["A"]
    assert not window.welcome.isVisible()


def test_saving_takes_in_a_cell_that_is_still_being_typed(window, press, ring, tmp_path):
    window.document.open(ring, tmp_path / "ring.lipto")
    click_row(open_table(window, "rates"), 0)
    for letter in "Ten":
        QTest.keyClicks(QApplication.focusWidget(), letter)

    press(window, "Ctrl+S")

    assert lipto.load(tmp_path / "ring.lipto").rates[0].name == "Ten"


def test_the_edit_menu_acts_on_the_view_in_focus(window, press, ring):
    window.document.open(ring)
    click_row(open_table(window, "demands"), 0)
    choose(window, "Edit", "Select All")
    choose(window, "Edit", "Delete")
    assert window.document.project == replace(ring, demands=())

    window.workspace.map.canvas.setFocus()
    press(window, "Ctrl+A")
    press(window, "Del")
    assert window.document.project.nodes == ()

    for keys in ("Ctrl+Z", "Ctrl+Z", "Ctrl+Y", "Ctrl+Z"):
        press(window, keys)
    assert window.document.project == ring


def test_no_shortcut_or_menu_letter_has_two_meanings(window):
    menus = window.menuBar(), *window.findChildren(QMenu)
    actions = {action for menu in menus for action in menu.actions()}
    actions |= set(window.findChildren(QAction)) & set(window.workspace.map.actions())
    keys = Counter(key.toString() for action in actions for key in action.shortcuts())
    assert [key for key, count in keys.items() if count > 1] == []
    for menu in menus:
        texts = [action.text().lower() for action in menu.actions() if "&" in action.text()]
        letters = [text.partition("&")[2][0] for text in texts]
        assert len(letters) == len(set(letters)), texts


@pytest.mark.parametrize("example", [None, "cost239"])
def test_everything_fits_a_small_laptop(window, example):
    if example:
        project = lipto.load(example_path(example))
        window.document.open(replace(project, plan=lipto.solve(project, "rounding")))
    QApplication.processEvents()

    assert (window.width(), window.height()) == (1366, 700)
    assert window.controls.solve_button.isVisible()
    assert window.workspace.map.canvas.rect().contains(window.welcome.geometry())
    results = window.workspace.results
    assert results.widget().minimumSizeHint().width() <= results.viewport().width()


def test_solve_stays_in_sight_in_a_narrow_window(window):
    window.resize(800, 600)
    QApplication.processEvents()

    button = window.controls.solve_button
    assert window.width() == 800
    assert button.visibleRegion().boundingRect() == button.rect()


def test_the_layout_and_the_theme_are_remembered(open_window, monkeypatch):
    applied = []
    monkeypatch.setattr(theme, "apply", applied.append)  # restyling every test's widgets is slow
    window = open_window()
    window.workspace.setSizes([900, 465])
    choose(window, "View", "Theme", "Dark")
    window.close()

    window = open_window()

    assert window.workspace.side.width() == pytest.approx(465, abs=2)
    assert (applied, window.preferences.theme) == (["dark"], "dark")


@pytest.mark.parametrize("text", ["[", "7", '{"theme": [], "recent": 3, "across": {"é": 1}}'])
def test_damaged_preferences_give_the_defaults(open_window, lipto_home, text):
    (lipto_home / "data").mkdir()
    (lipto_home / "data" / "window.json").write_text(text, "utf-8")

    preferences = open_window().preferences

    assert (preferences.theme, preferences.recent_files) == ("system", [])


def test_an_open_menu_gets_the_letters_that_are_also_map_keys(qtbot, window, ring, press):
    window.document.open(ring)
    panel = window.workspace.map
    (snap,) = (action for action in panel.view_actions if action and action.shortcut() == "G")
    panel.canvas.setFocus()

    press(window, "Alt+T")
    qtbot.waitUntil(lambda: QApplication.activePopupWidget() is not None)
    QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_G)

    assert not snap.isChecked()
    assert QApplication.activeModalWidget().windowTitle() == "Generate traffic"
    QTest.keyClick(QApplication.activeModalWidget(), Qt.Key.Key_Escape)
    panel.canvas.setFocus()
    press(window, "G")
    assert snap.isChecked()


def test_the_arrows_of_toolbars_that_overflow_stand_out_in_the_dark(window):
    window.resize(700, 500)
    try:
        choose(window, "View", "Theme", "Dark")
        QApplication.processEvents()
        arrows = window.findChildren(QToolButton, "qt_toolbar_ext_button")
        pictures = [arrow.grab().toImage() for arrow in arrows if arrow.isVisible()]
    finally:
        theme.apply("light")

    assert len(pictures) >= 2  # the top bar's and the map's
    for picture in pictures:
        points = product(range(picture.width()), range(picture.height()))
        assert max(picture.pixelColor(x, y).lightness() for x, y in points) > 120  # the bar has 38


def test_the_tutorial_leaves_the_map_and_the_total_in_sight(window, press):
    window.setGeometry(window.screen().availableGeometry())
    press(window, "F1")

    covered = window.findChild(TutorialDialog).frameGeometry()
    canvas, headline = window.workspace.map.canvas, window.workspace.headline
    assert not covered.contains(canvas.mapToGlobal(canvas.rect().center()))
    assert not covered.contains(headline.mapToGlobal(headline.rect().bottomRight()))


def test_help_has_the_tutorial_the_shortcuts_and_the_credits(window, press):
    press(window, "F1")
    page = window.findChild(TutorialDialog).page
    pictures = (manual_folder() / "tutorial.md").read_text("utf-8").count("![")
    assert len(page.pictures) == pictures > 0
    assert not any(picture.isNull() for _, picture in page.pictures)

    choose(window, "Help", "Shortcuts")
    tree = window.findChild(ShortcutsDialog).tree
    anywhere = Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive
    assert [item.text(0).strip() for item in tree.findItems("F5", anywhere, 1)] == ["Solve"]

    choose(window, "Help", "About LIPTO")
    about = " ".join(label.text() for label in window.findChild(AboutDialog).findChildren(QLabel))
    assert lipto.__version__ in about
    assert "Saengudomlert" in about
