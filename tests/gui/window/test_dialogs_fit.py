"""Menus and messages that work on every desktop, and dialogs that fit a small screen."""

from dataclasses import replace

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QMenu

from lipto_engine.errors import NoPlanError
from lipto_gui.look import fitting
from lipto_gui.window import files


def actions(menu):
    for action in menu.actions():
        yield action
        if isinstance(submenu := action.menu(), QMenu):
            yield from actions(submenu)


def test_macos_moves_only_quit_and_about(window):
    menus = (action.menu() for action in window.menuBar().actions())
    entries = [action for menu in menus for action in actions(menu) if action.text()]

    moved = {a.text() for a in entries if a.menuRole() != QAction.MenuRole.NoRole}

    assert moved == {"&Quit", "&About LIPTO"}


def test_no_button_of_a_question_is_narrower_than_its_text(window, ring, monkeypatch):
    spare = []

    def ask(box):
        box.show()
        spare.extend(button.width() - button.sizeHint().width() for button in box.buttons())
        box.close()

    monkeypatch.setattr(files, "ask", ask)
    window.document.open(replace(ring, name="A"), unsaved=True)

    window.files.confirm_discard()

    assert len(spare) == 3
    assert min(spare) >= 0


def test_dialogs_fit_a_small_screen_at_double_scale(window, ring, monkeypatch):
    room = QSize(1366 // 2, 768 // 2)
    monkeypatch.setattr(fitting, "screen_room", lambda _: room)
    window.document.open(ring)
    tables, studies = window.workspace.tables, window.studies
    heights = {}

    for action in (
        window.menus.settings,
        window.menus.tutorial,
        tables.presets_action,
        *tables.traffic_actions[:2],
        studies.compare,
        studies.sweep,
    ):
        action.trigger()
        (dialog,) = (each for each in window.findChildren(QDialog) if each.isVisible())
        heights[dialog.windowTitle()] = dialog.height()
        dialog.close()

    assert len(heights) == 7
    assert window.minimumSizeHint().height() <= room.height()
    assert max(heights.values()) <= room.height(), heights


def test_a_solve_that_ends_without_a_plan_says_why(qtbot, window, user):
    user.will("OK")

    window.solver.failed.emit(NoPlanError("With 1 hop, A > B cannot be carried."))

    qtbot.waitUntil(lambda: not user.answers)
    assert "without a plan" in user.read[0]
    assert "With 1 hop" in user.read[0]
