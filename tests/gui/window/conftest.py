"""The real window, and a user who answers its dialogs."""

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from lipto_gui.window.main_window import MainWindow
from lipto_gui.window.preferences import Preferences


class User:
    """Gives the queued answers to modal dialogs as they appear: a button's text, or a file."""

    def __init__(self):
        self.answers = []
        self.read = []
        self.surprises = []
        self.timer = QTimer(interval=5)
        self.timer.timeout.connect(self._look)
        self.timer.start()

    def will(self, *answers):
        self.answers += answers

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox | QFileDialog):
            try:
                self._answer(dialog, self.answers.pop(0))
            except (IndexError, KeyError):
                is_box = isinstance(dialog, QMessageBox)
                self.surprises.append(dialog.text() if is_box else dialog.windowTitle())
                dialog.done(0)

    def _answer(self, dialog, answer):
        if isinstance(dialog, QMessageBox):
            self.read.append(dialog.text())
            buttons = {button.text().replace("&", ""): button for button in dialog.buttons()}
            QTest.mouseClick(buttons[answer], Qt.MouseButton.LeftButton)
        elif answer == "Cancel":
            dialog.reject()
        else:
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()


@pytest.fixture
def user(qapp):
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    user = User()
    yield user
    user.timer.stop()
    assert (user.answers, user.surprises) == ([], [])


@pytest.fixture
def open_window(qtbot, user):
    windows = []

    def open_window():
        windows.append(window := MainWindow(Preferences()))
        window.resize(1366, 700)
        with qtbot.waitActive(window, timeout=60_000):
            window.show()
            window.activateWindow()
        return window

    yield open_window
    for window in windows:
        window.shut_down()
        window.close()
        window.deleteLater()


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def press(qtbot):
    """Type a shortcut into whatever has the focus."""

    def press(window, keys):
        with qtbot.waitActive(window, timeout=60_000):
            window.activateWindow()
        QTest.keySequence(window.focusWidget() or window, keys)

    return press
