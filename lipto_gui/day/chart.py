"""The chart of power and traffic over the day, with a cursor on one period."""

import bisect
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from lipto_engine.analysis.day import DayFigures, hour_ticks
from lipto_engine.drawing.palette import mix, series_colour
from lipto_engine.model.wording import number_text
from lipto_gui.look.theme import theme
from lipto_gui.results.chart import round_levels

_Align = Qt.AlignmentFlag
_ORANGE = 1
_FEW_STEPS = 300  # Qt is slow to stroke more of them with a wide pen


class DayChart(QWidget):
    """Without a schedule it shows the traffic alone. Only the cursor is drawn anew as it moves."""

    picked = Signal(int)  # a period's number
    laid_out = Signal(int, int)  # the margins to the left and the right of the plot

    def __init__(self) -> None:
        super().__init__()
        self.period: int | None = None
        self._edges: Sequence[float] = ()
        self._traffic: Sequence[float] = ()
        self._day: DayFigures | None = None
        self._plot = QRectF()
        self._picture: QPixmap | None = None
        self.setMinimumSize(200, self.fontMetrics().height() * 4)
        self.setAccessibleName("Chart of power and traffic over the day")
        theme.changed.connect(self._redraw)

    def show_day(
        self, edges: Sequence[float], traffic: Sequence[float], day: DayFigures | None = None
    ) -> None:
        self._edges, self._traffic, self._day = edges, traffic, day
        self._redraw()

    def point_at(self, period: int) -> None:
        self.period = period
        self.update()

    def x_at(self, hour: float) -> float:
        return self._plot.left() + self._plot.width() * hour / self._edges[-1]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._traffic and self._plot.width() > 0:
            hour = (event.position().x() - self._plot.left()) / self._plot.width() * self._edges[-1]
            self.picked.emit(bisect.bisect(self._edges, hour, 1, len(self._traffic)) - 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._traffic:
            return
        ratio = self.devicePixelRatioF()
        if self._picture is None or self._picture.size() != self.size() * ratio:
            self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(Qt.GlobalColor.transparent)
            with QPainter(self._picture) as painter:
                painter.setFont(self.font())
                self._paint_chart(painter)
            self.laid_out.emit(round(self._plot.left()), round(self.width() - self._plot.right()))
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self.period is not None and self.period < len(self._traffic):
                left, right = map(self.x_at, self._edges[self.period : self.period + 2])
                shade = QColor(theme.colours.text)
                shade.setAlpha(30 if right - left > 4 else 170)
                width = max(1.5, right - left)
                painter.fillRect(QRectF(left, self._plot.top(), width, self._plot.height()), shade)

    def _redraw(self) -> None:
        self._picture = None
        self.update()

    def _paint_chart(self, painter: QPainter) -> None:
        colours, day, line = theme.colours, self._day, self.fontMetrics().height()
        busiest = max(self._traffic) or 1
        levels = round_levels(0, (day and day.timetable.always_on) or busiest)
        left = max(self._width(number_text(level)) for level in levels) + 10
        peak = number_text(max(self._traffic), 0 if busiest > 100 else 2)
        right = max(self._width(peak) + 10 if day else 0, self._width("00:00") // 2 + 6)
        self._plot = QRectF(left, line * 1.7, self.width() - left - right, self.height() - line * 3)
        self._paint_axes(painter, levels)
        traffic_pen = QPen(QColor(series_colour(_ORANGE, theme.dark)), 1.5)
        keys = [("Traffic (Gb/s)", traffic_pen)]
        if day:
            keys = [*self._paint_power(painter, day, levels[-1]), *keys]
            # The highest traffic stands level with the highest power, to compare their shapes.
            highest = max(state.power for state in day.timetable.states) or levels[-1]
            traffic = self._steps(self._traffic, busiest * levels[-1] / highest)
            painter.setPen(traffic_pen.color())
            y = self._plot.bottom() - self._plot.height() * highest / levels[-1]
            painter.drawText(QRectF(self._plot.right() + 6, y - line / 2, right, line), peak)
        else:
            traffic = self._steps(self._traffic, levels[-1])
            tint = mix(series_colour(_ORANGE, theme.dark), colours.base, 0.85)
            self._fill(painter, self._traffic, levels[-1], 0, tint)
        _stroke(painter, traffic, traffic_pen)
        x = self._plot.left()
        for name, pen in keys:
            painter.setPen(pen)
            painter.drawLine(QPointF(x, line * 0.65), QPointF(x + 16, line * 0.65))
            painter.setPen(QColor(colours.muted))
            painter.drawText(QRectF(x + 21, line * 0.15, self.width(), line), name)
            x += self._width(name) + 36

    def _paint_axes(self, painter: QPainter, levels: list[float]) -> None:
        plot, colours, line = self._plot, theme.colours, self.fontMetrics().height()
        roomy = plot.height() > line * (len(levels) - 1)
        for level in levels if roomy else (0, levels[-1]):
            y = plot.bottom() - plot.height() * level / levels[-1]
            painter.setPen(QColor(colours.hover))
            painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
            painter.setPen(QColor(colours.muted))
            box = QRectF(0, y - line / 2, plot.left() - 6, line)
            painter.drawText(box, _Align.AlignRight, number_text(level))
        most = max(1, min(12, int(plot.width() / self._width("00:00") / 1.8)))
        for hour, text in hour_ticks(self._edges[-1], most):
            box = QRectF(self.x_at(hour) - 60, plot.bottom() + 4, 120, line)
            painter.drawText(box, _Align.AlignHCenter, text)

    def _paint_power(
        self, painter: QPainter, day: DayFigures, top: float
    ) -> list[tuple[str, QPen]]:
        colours, always_on = theme.colours, day.timetable.always_on
        powers = [state.power for state in day.timetable.states]
        self._fill(painter, powers, top, always_on, mix(colours.good, colours.base, 0.85))
        self._fill(painter, powers, top, 0, colours.accent_tint)
        scheduled = QPen(QColor(colours.accent), 2)
        on = QPen(QColor(colours.good), 1.5, Qt.PenStyle.DashLine)
        y = self._plot.bottom() - self._plot.height() * always_on / top
        _stroke(painter, [QPointF(self._plot.left(), y), QPointF(self._plot.right(), y)], on)
        _stroke(painter, self._steps(powers, top), scheduled)
        return [(f"Power ({day.power.unit})", scheduled), ("Always on", on)]

    def _fill(
        self, painter: QPainter, values: Sequence[float], top: float, base: float, colour: str
    ) -> None:
        y = self._plot.bottom() - self._plot.height() * base / top
        corners = QPointF(self._plot.right(), y), QPointF(self._plot.left(), y)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPolygon(QPolygonF([*self._steps(values, top), *corners]))

    def _steps(self, values: Sequence[float], top: float) -> list[QPointF]:
        bottom, scale = self._plot.bottom(), self._plot.height() / top
        return [
            QPointF(self.x_at(self._edges[number + end]), bottom - scale * value)
            for number, value in enumerate(values)
            for end in (0, 1)
        ]

    def _width(self, text: str) -> int:
        return self.fontMetrics().horizontalAdvance(text)


def _stroke(painter: QPainter, points: list[QPointF], pen: QPen) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen if len(points) <= 2 * _FEW_STEPS else QPen(pen.color(), 1))
    painter.drawPolyline(QPolygonF(points))
