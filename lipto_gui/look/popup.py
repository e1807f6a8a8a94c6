"""A panel that drops from a button of the toolbar, and closes at a click elsewhere."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QHideEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QPushButton, QVBoxLayout, QWidget

from lipto_gui.look.fitting import FittingArea


class Popup(QFrame):
    """``column`` takes the content. The height follows it, as far as the screen allows."""

    def __init__(self, button: QWidget, characters: int) -> None:
        super().__init__(button, Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # or its button would reopen it
        self._button = button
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
        self._place()  # parts that came into sight while it was hidden count only now

    def settle(self) -> bool:
        """Take whatever is being typed. False if it is refused."""
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on another button, such as Solve, presses it too. Qt does so on Windows only."""
        if self.rect().contains(event.position().toPoint()):
            return
        window = self._button.window()
        target = window.childAt(window.mapFromGlobal(event.globalPosition().toPoint()))
        settled = self.settle()
        self.hide()
        if settled and isinstance(target, QPushButton) and target is not self._button:
            target.animateClick()

    def hideEvent(self, event: QHideEvent) -> None:
        """The button never heard that the pointer left it."""
        self._button.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False)
        self._button.update()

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
