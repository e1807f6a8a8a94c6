"""Regenerate the pictures of the window in docs/images, by using the real window.

Run it on a display, or under ``xvfb-run -a -s "-screen 0 1600x1000x24"``.
"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageOps
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from lipto_engine import load
from lipto_engine.drawing import View
from lipto_engine.optimise import prepare
from lipto_engine.runtime.folders import cache_folder
from lipto_engine.storage.resources import example_path
from lipto_gui.document import Selection
from lipto_gui.look.theme import theme
from lipto_gui.studies.study_dialog import StudyDialog
from lipto_gui.window.application import start_application
from lipto_gui.window.main_window import MainWindow

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
CITIES = ("London", "Paris", "Amsterdam", "Frankfurt", "Zurich", "Milan")
LINKS = ((0, 1), (0, 2), (1, 3), (2, 3), (1, 4), (3, 4), (4, 5))
LEFT = Qt.MouseButton.LeftButton


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    os.environ["LIPTO_CACHE"] = str(cache_folder())
    prepare()
    with tempfile.TemporaryDirectory() as home:
        os.environ["LIPTO_HOME"] = home  # no recent files, and the default layout
        _, window = start_application(None)
        try:
            QCursor.setPos(0, 0)  # so that nothing is hovered over
            theme.apply("light")
            _tutorial(window)
            _operator(window)
            _upgrade(window)
            _cost239(window)
            _studies(window)
            _costs(window)
        finally:
            window.shut_down()


def _tutorial(window: MainWindow) -> None:
    window.showNormal()
    window.resize(1200, 760)
    canvas, document = window.workspace.map.canvas, window.document
    window.files.new("map")
    window.activateWindow()
    QTest.qWaitForWindowActive(window)
    for city in CITIES:
        QTest.mouseDClick(canvas, LEFT, pos=QPoint(40, canvas.height() // 2))
        editor = window.focusWidget()
        QTest.keyClicks(editor, city)
        QTest.keyClick(editor, Qt.Key.Key_Return)
    window.workspace.map.fit()
    for a, b in LINKS:
        _link(window, CITIES[a], CITIES[b])
    document.select(Selection())
    _save(window.workspace.map, "tutorial-network")

    window.workspace.results.steps.generate_button.click()
    _answer()
    _solve(window)
    _save(window, "tutorial-plan")

    assert document.plan
    routes = [len(path.route) for path in document.plan.lightpaths]
    document.select(Selection(lightpaths=frozenset({routes.index(max(routes))})))
    _save(window, "tutorial-lightpath")


def _operator(window: MainWindow) -> None:
    """The tutorial's second part, which goes on from its first."""
    window.document.select(Selection())
    _choose(window, "Rate Presets…")
    _answer("OpenZR")
    _choose(window, "Scale Traffic…")
    _answer("10")
    window.rules.open_panel()
    panel = window.rules.panel
    panel.preset_button.click()
    _save(panel, "tutorial-rules")
    panel.protection["reroute"].click()
    panel.hide()
    _link(window, "Paris", "Milan")
    window.document.select(Selection())
    _solve(window)
    worst, map_panel = window.workspace.headline.worst_failure, window.workspace.map
    _wait_until(worst.isEnabled)
    worst.click()
    _wait_until(lambda: map_panel.overlay is not None)
    QTest.qWait(2000)  # for the failure's details
    _save(window, "tutorial-failure")


def _upgrade(window: MainWindow) -> None:
    _choose(window, "Fibre Counts…")
    _answer("1", "10")
    _solve(window)
    _choose(window, "Install This Plan")
    _choose(window, "Scale Traffic…")
    _answer("1.5")
    _solve(window)
    _choose(window, "Work Order")
    _save(window, "tutorial-order")

    _choose(window, "Install This Plan")
    _choose(window, "Schedule the Day…")
    _answer()
    _wait_until(lambda: not window.day.scheduler.running)
    window.workspace.map.set_view(View.LIGHTPATHS)
    _save(window, "tutorial-day")


def _cost239(window: MainWindow) -> None:
    window.resize(1440, 900)
    window.document.open(load(example_path("cost239")))  # with no question about unsaved work
    window.workspace.reset_layout()
    _solve(window)
    window.workspace.tables.show_table("lightpaths")
    _save(window, "window")
    theme.apply("dark")
    _save(window, "window-dark")


def _studies(window: MainWindow) -> None:
    theme.apply("light")
    for name, action in (("compare", window.studies.compare), ("sweep", window.studies.sweep)):
        action.trigger()
        dialog = _open_study(window)
        dialog.run_button.click()
        _save_study(dialog, name)


def _costs(window: MainWindow) -> None:
    window.document.mark_saved(Path())
    window.files.open_path(example_path("cost239-zr"))
    window.studies.rule_costs.trigger()  # it runs as it opens
    _save_study(_open_study(window), "costs")


def _open_study(window: MainWindow) -> StudyDialog:
    (dialog,) = (each for each in window.findChildren(StudyDialog) if each.isVisible())
    return dialog


def _save_study(dialog: StudyDialog, name: str) -> None:
    _wait_until(lambda: not dialog.job)
    QTest.qWait(2000)  # for the chart's last redraw
    _save(dialog, name)
    dialog.close()


def _choose(window: MainWindow, text: str) -> None:
    menus = (entry.menu() for entry in window.menuBar().actions())
    entries = (entry for menu in menus if isinstance(menu, QMenu) for entry in menu.actions())
    next(entry for entry in entries if entry.text().replace("&", "") == text).trigger()


def _answer(*fields: str) -> None:
    """Type into the open dialog's fields in turn, and press Enter."""
    _wait_until(lambda: True)
    dialog = QApplication.activeModalWidget()
    assert dialog
    for number, text in enumerate(fields):
        if number:
            QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Tab)
        QTest.keyClicks(dialog.focusWidget(), text)
    QTest.keyClick(dialog, Qt.Key.Key_Return)


def _link(window: MainWindow, a: str, b: str) -> None:
    canvas = window.workspace.map.canvas
    QTest.mousePress(canvas, LEFT, pos=canvas.node_point(a))
    QTest.mouseMove(canvas, canvas.node_point(b))
    QTest.mouseRelease(canvas, LEFT, pos=canvas.node_point(b))


def _solve(window: MainWindow) -> None:
    window.controls.solve_action.trigger()
    _wait_until(lambda: not window.solver.running and not window.comparisons.pending)
    window.statusBar().clearMessage()


def _wait_until(done: Callable[[], bool]) -> None:
    """Let the window run until ``done``, and long enough to settle."""
    settled = time.monotonic() + 0.5
    while not done() or time.monotonic() < settled:
        QApplication.processEvents()
        time.sleep(0.02)


def _save(widget: QWidget, name: str) -> None:
    _wait_until(lambda: True)
    path = IMAGES / f"{name}.png"
    widget.grab().save(str(path))
    with Image.open(path) as picture:  # these ship with LIPTO, so they are packed tightly
        ImageOps.expand(picture.convert("RGB"), 1, theme.colours.border).save(path, optimize=True)
    print(path)


if __name__ == "__main__":
    main()
