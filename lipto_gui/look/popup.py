"""A panel that drops from a button of the toolbar, and closes at a click elsewhere."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from lipto_gui.look.fitting import FittingArea


class Popup(QFrame):
    """``column`` takes the content. The height follows it, as far as the screen allows."""

    def __init__(self, parent: QWidget, characters: int) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # or its button would reopen it
        self._full_width = self.fontMetrics().averageCharWidth() * characters
        self._corner = QPoint()
        self._page = QWidget()
        self.column = QVBoxLayout(self._page)
        self.column.setContentsMargins(16, 14, 16, 14)
        frame = QVBoxLayout(self)
        frame.setContentsMargins(0, 0, 0, 0)
        frame.addWidget(FittingArea(self._page))
        self._page.installEventFilter(self)

    def show_below(self, corner: QPoint) -> None:
        """With its top right at ``corner``, or as near as the screen allows."""
        self._corner = corner
        self._place()
        self.show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible():
            self._place()
        return False

    def _place(self) -> None:
        screen = self.screen().virtualSiblingAt(self._corner - QPoint(1, 0)) or self.screen()
        room, frame = screen.availableGeometry(), 2 * self.frameWidth()
        width = min(self._full_width, room.width())
        height = self._page.heightForWidth(width - frame) + frame
        self.setFixedSize(width, min(height, room.height()))
        left = max(room.left(), self._corner.x() - width)
        self.move(left, min(self._corner.y(), room.bottom() + 1 - self.height()))
