"""A chart that follows the theme and redraws no faster than the window can bear."""

import time
import warnings

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QStackedLayout

from lipto_engine.studies.chart_files import Drawer, fill, new_figure
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import plain_label

_REST_PER_DRAW = 8  # so that drawing takes at most a ninth of the time


class ChartView(QFrame):
    """Shows a hint until it is given something to draw."""

    def __init__(self, hint: str) -> None:
        super().__init__()
        self.figure: Figure = new_figure()
        self._canvas = _QuietCanvas(self.figure)
        self._hint = plain_label(hint, "muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setMargin(40)
        self._draw: Drawer | None = None
        self._stale = False
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._catch_up)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._hint)
        self._pages.addWidget(self._canvas)
        self.setMinimumSize(280, 160)
        # A scroll area would otherwise scroll, to give the figure the height that it began with.
        self._canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        theme.changed.connect(self._restyle)
        self._restyle()

    def set_hint(self, hint: str) -> None:
        self._hint.setText(hint)

    def show_chart(self, draw: Drawer | None) -> None:
        self._draw = draw
        self._pages.setCurrentWidget(self._canvas if draw else self._hint)
        self._stale = True
        if not self._rest.isActive():
            self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        self._rest.start(0)

    def _restyle(self) -> None:
        colours = theme.colours
        self.setStyleSheet(
            f"ChartView {{ background: {colours.base}; border: 1px solid {colours.border}; }}"
        )
        self.show_chart(self._draw)

    def _catch_up(self) -> None:
        if self._draw and self._stale and self.isVisible():
            started = time.monotonic()
            self._stale = False
            fill(self.figure, self._draw, theme.dark)
            self._canvas.draw()
            self._rest.start(min(2000, int(1000 * _REST_PER_DRAW * (time.monotonic() - started))))


class _QuietCanvas(FigureCanvasQTAgg):
    def draw(self) -> None:
        with warnings.catch_warnings():  # of a missing glyph, or of too little room while resizing
            warnings.simplefilter("ignore", UserWarning)
            super().draw()
