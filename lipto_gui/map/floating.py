"""The controls that float on the canvas: the view switch, its slider, and the note at the foot."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSlider, QToolButton, QWidget

from lipto_engine.drawing.shapes import Box, Plate
from lipto_engine.drawing.views import Thinning
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import plain_label, set_role, tooltip
from lipto_gui.map.painting import paint


class Card(QWidget):
    """A row of buttons on a rounded plate."""

    def __init__(self, parent: QWidget, actions: Iterable[QAction]) -> None:
        super().__init__(parent)
        self.warning = False
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(3, 3, 3, 3)
        self.row.setSpacing(1)
        for action in actions:
            button = QToolButton()
            button.setDefaultAction(action)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.row.addWidget(button)
            button.setVisible(action.isVisible())
            action.visibleChanged.connect(lambda b=button, a=action: b.setVisible(a.isVisible()))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours
        fill = colours.warning_tint if self.warning else colours.base
        with QPainter(self) as painter:
            box = Box(1, 1, self.width() - 2, self.height() - 2)
            paint(painter, [Plate(box, fill, colours.border, 7, opacity=0.96)])


class ThinningSlider(Card):
    """How many pairs the logical view of a large plan draws, on a geometric scale."""

    chosen = Signal(int)
    _STEPS = 100
    _FEWEST = 5

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, [])
        self._pairs = self._FEWEST
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(self._STEPS)
        self.slider.setFixedWidth(130)
        self.slider.setAccessibleName("Pairs of routers shown")
        self.slider.valueChanged.connect(self._choose)
        self.setToolTip(tooltip("The pairs of routers to show. Select a node to see all its own."))
        self.row.setContentsMargins(10, 4, 10, 4)
        self.row.setSpacing(8)
        for widget in (plain_label("Busiest", "muted"), self.slider, plain_label("All", "muted")):
            self.row.addWidget(widget)
        self.hide()

    def follow(self, thinning: Thinning | None) -> None:
        self.setVisible(thinning is not None and thinning.pairs > self._FEWEST)
        if thinning and not self.isHidden():
            self._pairs = thinning.pairs
            if self._count(self.slider.value()) != thinning.shown:
                share = math.log(thinning.shown / self._FEWEST, thinning.pairs / self._FEWEST)
                with QSignalBlocker(self.slider):
                    self.slider.setValue(round(share * self._STEPS))

    def _count(self, value: int) -> int:
        return round(self._FEWEST * (self._pairs / self._FEWEST) ** (value / self._STEPS))

    def _choose(self, value: int) -> None:
        self.chosen.emit(self._count(value))


class Note(Card):
    """A line of text, with a button for ``close`` when there is something to close."""

    def __init__(self, parent: QWidget, close: QAction) -> None:
        super().__init__(parent, [close])
        self.label = plain_label()
        self.label.setContentsMargins(7, 2, 7, 2)
        self.row.insertWidget(0, self.label)

    def say(self, text: str, *, warning: bool = False, closable: bool = False) -> None:
        self.warning = warning
        self.label.setText(text)
        set_role(self.label, "warning" if warning else "muted")
        for button in self.findChildren(QToolButton):
            button.setVisible(closable)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not closable)
        self.setVisible(bool(text))
        self.update()
