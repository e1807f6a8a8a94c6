"""The life of the process that shows the window."""

import os
import signal
import sys
import threading
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from lipto_engine.storage.resources import resource_path
from lipto_engine.version import __version__
from lipto_gui.document import Document
from lipto_gui.look.theme import theme
from lipto_gui.window.collector import Collector
from lipto_gui.window.faults import FaultReporter
from lipto_gui.window.main_window import MainWindow
from lipto_gui.window.preferences import Preferences

# The window's thread waits this long for the interpreter each time a worker thread has it.
_SWITCH_SECONDS = 0.0002
_SETTLE_MS = 700  # for the file that is being opened


class Application(QApplication):
    file_requested = Signal(Path)  # macOS hands over files as events, not as arguments

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_requested.emit(Path(event.file()))
        return super().event(event)


def run_application(file: str | None) -> int:
    application, window = start_application(file)
    faults = FaultReporter(window, window.files.save_as)
    faults.install()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: _quit_on_signal(window, number))
    status = application.exec()
    window.shut_down()
    return status


def start_application(file: str | None) -> tuple[Application, MainWindow]:
    """Show the window. What can wait until it is on the screen is left to the event loop."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    application = _connect_to_display()
    application.setApplicationName("LIPTO")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("lipto")
    application.setWindowIcon(QIcon(str(resource_path("icons", "lipto.png"))))
    collector = Collector(application)
    preferences = Preferences()
    theme.apply(preferences.theme)
    application.styleHints().colorSchemeChanged.connect(lambda: theme.apply(preferences.theme))
    window = MainWindow(preferences)
    collector.spare_what_exists()
    collector.busy = lambda: window.solver.running
    application.file_requested.connect(window.files.open_path)
    window.show_as_left()
    if file:
        QTimer.singleShot(0, window, lambda: window.files.open_path(Path(file)))
    window.first_painted.connect(window.solver.warm_up)
    preload = threading.Thread(target=_load_ahead, name="preload")
    window.first_painted.connect(lambda: QTimer.singleShot(_SETTLE_MS, window, preload.start))
    window.first_painted.connect(window.recovery.offer)
    _load_for_extra_delay(window.document)
    return application, window


def _load_ahead() -> None:
    """Or the first click on a node, and the first plan on the map, would wait for these."""
    for name in ("networkx", "numpy.ma"):
        import_module(name)


def _load_for_extra_delay(document: Document) -> None:
    """The results need scipy for this rule alone, so it loads ahead only once the rule is set."""
    loader = threading.Thread(target=import_module, args=["scipy.sparse.csgraph"], name="preload")

    def start_if_needed() -> None:
        if document.project.rules.max_extra_ms is not None and loader.ident is None:
            loader.start()

    document.project_changed.connect(start_if_needed)


def _connect_to_display() -> Application:
    """Qt aborts the process if it cannot reach the display, so its last words are replaced."""
    complaints: list[str] = []

    def hear(kind: QtMsgType, _context: object, text: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            complaints.append(text)
            return
        print(
            "lipto: the window cannot open. Check that the display is running and that Qt's system"
            " packages, listed in the README, are installed. The commands work without either:"
            " see `lipto --help`. Qt says:",
            *(complaints or [text]),
            sep="\n  ",
            file=sys.stderr,
            flush=True,
        )
        os._exit(2)

    qInstallMessageHandler(hear)
    application = Application(sys.argv[:1])
    qInstallMessageHandler(None)
    return application


def _quit_on_signal(window: MainWindow, number: int) -> None:
    """There is no one to ask about unsaved work, so it is left for the next start to offer."""
    window.autosave.write_now()
    window.shut_down()
    os._exit(128 + number)  # a dialog may be running an event loop of its own
