"""Links that lead somewhere in the window."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy

from lipto_gui.look.widgets import menu_text

_PADDING = 4


def link_button(text: str = "") -> QPushButton:
    """As wide as its text."""
    button = QPushButton(text)
    _dress(button)
    return button


class LinkButton(QPushButton):
    """It takes the width that it is given, and cuts its words short to fit."""

    def __init__(self) -> None:
        super().__init__()
        self.words = ""
        _dress(self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def say(self, words: str) -> None:
        self.words = words
        self.setAccessibleName(words)
        room = (
            self.width() - _PADDING - (0 if self.icon().isNull() else self.iconSize().width() + 4)
        )
        line = words.replace("\n", " ")
        self.setText(
            menu_text(self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, room))
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.say(self.words)


def _dress(button: QPushButton) -> None:
    button.setFlat(True)
    button.setObjectName("inline")
    button.setProperty("role", "link")
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
