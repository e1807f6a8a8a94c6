"""How to begin: a card over the empty map, with the examples and the recent files."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QIcon, QMouseEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.model.project import Canvas
from lipto_engine.storage.resources import EXAMPLES, example_path, resource_path
from lipto_gui.look.fitting import FittingArea
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import menu_text, plain_label, tooltip
from lipto_gui.window.files import Files
from lipto_gui.window.preferences import Preferences


class Welcome(QFrame):
    """It leaves the map live around it, and goes for good at the first edit or opened file."""

    def __init__(self, canvas: QWidget, files: Files, preferences: Preferences) -> None:
        super().__init__(canvas)
        self.setObjectName("card")
        self._canvas = canvas
        self._files = files
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        starts = [
            self._link("Draw on a world map", "globe", partial(self._draw, "map")),
            self._link("Draw on a grid in km", "grid-3x3", partial(self._draw, "grid")),
            self._link("Open or import…", "folder-open", files.choose_and_open),
        ]
        self.tutorial_button = self._link("Five-minute tutorial", "book-open")
        examples = [
            self._link(title, "network", partial(files.open_path, example_path(stem)))
            for stem, title in EXAMPLES.items()
        ]
        recent: list[QWidget] = [
            self._link(
                self._shortened(path.name), "file", partial(files.open_path, path), str(path)
            )
            for path in preferences.recent_files[: len(examples)]
        ]
        lists = QHBoxLayout()
        lists.setSpacing(24)
        lists.addLayout(_column("Start", *starts, self.tutorial_button))
        lists.addLayout(_column("Examples", *examples))
        if recent:
            lists.addLayout(_column("Recent", *recent))
        column = QVBoxLayout(page := QWidget())
        column.setContentsMargins(26, 22, 26, 18)
        column.setSpacing(16)
        column.addLayout(_banner())
        column.addLayout(lists)
        hint = "Or double-click the map to place your first node, or drop a file here."
        column.addWidget(plain_label(hint, "muted"))
        frame = QVBoxLayout(self)
        frame.setContentsMargins(0, 0, 0, 0)
        frame.addWidget(FittingArea(page))
        canvas.installEventFilter(self)
        files.document.project_changed.connect(self.hide)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self.resize(self.sizeHint().boundedTo(self._canvas.size()))
            corner = self._canvas.rect().center() - self.rect().center()
            self.move(max(0, corner.x()), max(0, corner.y()))
        return False

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The card covers the middle of the map, which is just where people double-click."""
        self.hide()
        self._canvas.setFocus()
        place = QPointF(self.mapToParent(event.position()))
        for kind, buttons in (
            (QEvent.Type.MouseButtonDblClick, event.buttons()),
            (QEvent.Type.MouseButtonRelease, Qt.MouseButton.NoButton),
        ):
            passed = QMouseEvent(
                kind, place, event.globalPosition(), event.button(), buttons, event.modifiers()
            )
            QApplication.sendEvent(self._canvas, passed)

    def _draw(self, canvas: Canvas) -> None:
        self._files.new(canvas)
        self._canvas.setFocus()

    def _shortened(self, name: str) -> str:
        metrics = self.fontMetrics()
        width = metrics.averageCharWidth() * 26
        return metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, width)

    def _link(
        self, text: str, icon_name: str, slot: Callable[[], object] | None = None, tip: str = ""
    ) -> QPushButton:
        button = QPushButton(icon(icon_name, "accent"), f" {menu_text(text)}", flat=True)
        button.setProperty("role", "link")
        button.setCursor(Qt.CursorShape.PointingHandCursor)
        if tip:
            button.setToolTip(tooltip(tip))
        if slot:
            button.clicked.connect(lambda: slot())
        return button


def _banner() -> QHBoxLayout:
    logo = QLabel()
    logo.setPixmap(QIcon(str(resource_path("icons", "lipto.png"))).pixmap(52))
    words = QVBoxLayout()
    words.setSpacing(2)
    words.addWidget(plain_label("Welcome to LIPTO", "title", scale=1.7))
    words.addWidget(plain_label("Draw a fibre network, give it traffic, and see the least power."))
    row = QHBoxLayout()
    row.setSpacing(14)
    row.addWidget(logo)
    row.addLayout(words, 1)
    return row


def _column(heading: str, *links: QWidget) -> QVBoxLayout:
    label = plain_label(heading, "heading")
    label.setContentsMargins(8, 0, 0, 4)
    column = QVBoxLayout()
    column.setSpacing(0)
    for widget in (label, *links):
        column.addWidget(widget)
    column.addStretch()
    return column
