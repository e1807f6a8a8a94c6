"""Keeping dialogs within the screen, which at 200% scale may be under 400 points high."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QWidget

_WINDOW_FRAME = QSize(8, 40)  # the borders and title bar that a desktop adds


def screen_room(widget: QWidget) -> QSize:
    return widget.screen().availableSize() - _WINDOW_FRAME


def resize_within_screen(dialog: QWidget, width: int, height: int) -> None:
    dialog.resize(QSize(width, height).boundedTo(screen_room(dialog)))


class FittingArea(QScrollArea):
    """As large as its content where the screen has room, and scrolling where it has not.

    ``reserved`` is the room that the rest of its dialog takes.
    """

    def __init__(self, content: QWidget, reserved: QSize | None = None) -> None:
        super().__init__(widgetResizable=True)
        self._content = content
        self._reserved = reserved or QSize(0, 0)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self.setWidget(content)
        for part in (content, self.viewport()):
            part.setAutoFillBackground(False)

    def sizeHint(self) -> QSize:
        room = screen_room(self) - self._reserved
        width = min(max(self._content.sizeHint().width(), self.minimumWidth()), room.width())
        height = self._content.heightForWidth(width)
        if height < 0:
            height = self._content.sizeHint().height()
        if height > room.height():
            width += self.verticalScrollBar().sizeHint().width()
        return QSize(width, height).boundedTo(room)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().eventFilter(watched, event)
