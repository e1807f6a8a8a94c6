"""A line of text that never widens the window."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from lipto_gui.look.widgets import tooltip


class ElidedLabel(QLabel):
    """Words that do not fit are cut short, and stand in full in the tooltip."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.words = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def say(self, words: str) -> None:
        self.words, line = words, words.replace("\n", " ")
        self.setText(self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, self.width()))
        self.setToolTip("" if self.text() == line else tooltip(words))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.say(self.words)
