"""The chart of the day, the slider that moves the map through it, and the savings."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QSlider, QVBoxLayout

from lipto_engine.analysis.day import period_edges
from lipto_engine.model import Project
from lipto_engine.model.wording import number_text, power_text
from lipto_engine.network.periods import traffic_by_period
from lipto_gui.day.chart import DayChart
from lipto_gui.day.savings import DaySavings
from lipto_gui.day.scheduler import ScheduleRunner
from lipto_gui.document import Document, Selection
from lipto_gui.look.elided_label import ElidedLabel
from lipto_gui.look.widgets import tooltip


class ChartPage(QFrame):
    def __init__(self, document: Document, scheduler: ScheduleRunner) -> None:
        super().__init__()
        self.setObjectName("results")
        self._document = document
        self._scheduler = scheduler
        self._summed = Project()
        self._traffic: list[float] = []
        self.chart = DayChart()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Period")
        self.slider.setToolTip(tooltip("Move the map through the day. The arrow keys step."))
        self.caption = ElidedLabel()
        self.caption.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.savings = DaySavings()
        self._side = QScrollArea(widgetResizable=True)
        self._side.setWidget(self.savings)
        self._side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for part in (self.savings, self._side.viewport()):
            part.setAutoFillBackground(False)
        self._under = QVBoxLayout()
        self._under.setSpacing(0)
        self._under.addWidget(self.slider)
        self._under.addWidget(self.caption)
        column = QVBoxLayout()
        column.setSpacing(0)
        column.addWidget(self.chart, 1)
        column.addLayout(self._under)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 4, 0, 2)
        row.addLayout(column, 1)
        row.addWidget(self._side, 100)  # as wide as its figures, unless the window is narrow
        self.setFocusProxy(self.slider)
        self.chart.picked.connect(self._pick)
        self.chart.laid_out.connect(self._align_slider, Qt.ConnectionType.QueuedConnection)
        self.slider.valueChanged.connect(self._show_period)
        self.slider.actionTriggered.connect(self._take_the_map)
        self.slider.sliderPressed.connect(self._take_the_map)
        scheduler.changed.connect(self._catch_up)
        scheduler.arrived.connect(self._show_quietest)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()
        if not event.spontaneous():
            self._take_the_map()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._document.show_period(None)

    def _catch_up(self) -> None:
        if not self.isVisible():
            return
        project, day, summed = self._document.project, self._scheduler.day, self._summed
        if project.demands is not summed.demands or len(project.periods) != len(summed.periods):
            self._traffic = traffic_by_period(project)
        self._summed = project
        self.chart.show_day(period_edges(project), self._traffic, day)
        self._side.setVisible(day is not None)
        if day:
            self.savings.show_day(day)
            self.savings.layout().activate()  # type: ignore[union-attr]
            usual = self.fontMetrics().averageCharWidth() * 56
            self._side.setMaximumWidth(max(usual, self.savings.minimumSizeHint().width() + 12))
        self.slider.setMaximum(max(0, len(project.periods) - 1))
        self.slider.setPageStep(max(1, len(project.periods) // 12))
        self._show_period()

    def _show_quietest(self) -> None:
        """That is where most sleeps."""
        if day := self._scheduler.day:
            powers = [state.power for state in day.timetable.states]
            self.slider.setMaximum(len(powers) - 1)
            self.slider.setValue(powers.index(min(powers)))
            if self.isVisible():
                self._take_the_map()

    def _pick(self, period: int) -> None:
        self.slider.setFocus()
        self.slider.setValue(period)
        self._take_the_map()

    def _take_the_map(self) -> None:
        if self._scheduler.day and not self._document.period:
            self._document.select(Selection())
            self._show_period()

    def _show_period(self) -> None:
        project, day, number = self._document.project, self._scheduler.day, self.slider.value()
        if not self.isVisible() or number >= min(len(project.periods), len(self._traffic)):
            return
        self.chart.point_at(number)
        parts = [f"{number_text(self._traffic[number], 1)} Gb/s"]
        if day:
            state = day.timetable.states[number]
            parts.append(power_text(round(state.power, 1), project.power_unit))
            parts.append(f"{state.woken:,} switched on, {state.slept:,} off")
            self._document.show_period(self._scheduler.period(number))
        self.caption.say(f"{project.periods[number].name}:  {'  ·  '.join(parts)}")

    def _align_slider(self, left: int, right: int) -> None:
        self._under.setContentsMargins(left, 0, right, 0)
