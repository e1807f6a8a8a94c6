"""The Day tab: a toolbar above either the chart or the table of periods."""

import math
from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QStackedLayout,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import LiptoError, ShortageError
from lipto_engine.model.rule_wording import without_keys
from lipto_engine.model.wording import count_text, power_text
from lipto_engine.optimise import DEFAULT_SCHEDULE_SECONDS
from lipto_gui.day.chart_page import ChartPage
from lipto_gui.day.period_page import PeriodPage
from lipto_gui.day.scheduler import ScheduleRunner
from lipto_gui.document import Document
from lipto_gui.look.elided_label import ElidedLabel
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import make_action, plain_label, set_role, tooltip
from lipto_gui.map import MapPanel

_MOST_SECONDS = 86_400
_LINES_OF_ERROR = 3


class DayPanel(QWidget):
    def __init__(self, document: Document, scheduler: ScheduleRunner, map_panel: MapPanel) -> None:
        super().__init__()
        self._document = document
        self._scheduler = scheduler
        self._map = map_panel
        self._explained: LiptoError | None = None
        self.chart_page = ChartPage(document, scheduler)
        self.period_page = PeriodPage(document)
        self.table_action = make_action(
            self,
            "Table",
            icon="table-2",
            tip="Edit the periods, and each demand's Gb/s in them",
            checkable=True,
        )
        self.run_button = QPushButton()
        self.run_button.setMinimumWidth(self.fontMetrics().averageCharWidth() * 16)
        self.run_button.setStyleSheet("padding: 3px 10px")
        self.time_limit = QDoubleSpinBox(suffix=" s", decimals=0, minimum=1, maximum=_MOST_SECONDS)
        self.time_limit.setValue(DEFAULT_SCHEDULE_SECONDS)
        self.time_limit.setAccessibleName("Time limit")
        self.time_limit.setToolTip(tooltip("The time limit, for the whole day"))
        self.status = ElidedLabel()
        self.notice = plain_label(role="warning", wrap=True)
        self.notice.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.anew_button = QPushButton("Design New Lightpaths")
        self._notice_bar = QFrame()
        self._notice_bar.setObjectName("refusal")
        row = QHBoxLayout(self._notice_bar)
        row.setContentsMargins(8, 4, 6, 4)
        row.addWidget(self.notice, 1)
        row.addWidget(self.anew_button)
        self._tools = QToolBar(iconSize=QSize(16, 16))
        self._tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        page = self.period_page
        self._for_table = [self._tools.addWidget(page.filter), page.add_action, page.remove_action]
        self._tools.addActions([*self._for_table[1:], self.table_action])
        bar = QHBoxLayout()
        bar.setContentsMargins(6, 2, 2, 0)
        bar.setSpacing(6)
        for widget in (self.run_button, self.time_limit, self.status, self._tools):
            bar.addWidget(widget, int(widget is self.status))
        self._pages = QStackedLayout()
        self._pages.addWidget(self.chart_page)
        self._pages.addWidget(page)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addLayout(bar)
        column.addWidget(self._notice_bar)
        column.addLayout(self._pages, 1)
        self.table_action.toggled.connect(self._turn_page)
        scheduler.changed.connect(self._update)
        for signal in (scheduler.progressed, scheduler.saved, document.undo_advice.changed):
            signal.connect(self._update)
        self._turn_page()
        self._update()

    def offer(self, run: Callable[[], None], anew: QAction, *menus: QMenu) -> None:
        self.run_button.clicked.connect(
            lambda: self._scheduler.stop() if self._scheduler.running else run()
        )
        self.anew_button.clicked.connect(anew.trigger)
        self.anew_button.setToolTip(anew.toolTip())
        for menu in menus:
            self._tools.addAction(menu.menuAction())
            button = self._tools.widgetForAction(menu.menuAction())
            assert isinstance(button, QToolButton)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

    def _turn_page(self) -> None:
        table = self.table_action.isChecked()
        self._pages.setCurrentIndex(int(table))
        for action in self._for_table:
            action.setVisible(table)
        if self.isVisible():
            (self.period_page.view if table else self.chart_page).setFocus()

    def _update(self) -> None:
        scheduler = self._scheduler
        running = scheduler.running
        word = "Schedule" if not running else "Cancel" if scheduler.stopping else "Stop"
        self.run_button.setText(f" {word}")
        self.run_button.setIcon(icon("square" if running else "play", "accent"))
        self.time_limit.setEnabled(not running)
        self.status.say(self._progress_text() if running else self._state_text())
        set_role(self.status, "warning" if scheduler.outdated and not running else "muted")
        self._explain(scheduler.error)

    def _progress_text(self) -> str:
        if self._scheduler.stopping:
            return "Stopping, to keep the best schedule so far…"
        if not (news := self._scheduler.progress):
            return "Starting…"
        text = f"{news.seconds:.0f} of {self.time_limit.value():.0f} s  ·  {news.stage}"
        if math.isfinite(news.power):
            unit = self._document.project.power_unit
            text += f"  ·  mean power {power_text(round(news.power, 1), unit)}"
        return text

    def _state_text(self) -> str:
        project = self._document.project
        if day := self._scheduler.day:
            proof = day.proof_text()
            return (
                f"{'Not in a file yet. ' * self._scheduler.unsaved}{proof[0].upper()}{proof[1:]}."
            )
        if self._scheduler.outdated:
            return f"The schedule is out of date. Schedule again{self._scheduler.or_undo()}."
        if not any(demand.by_period for demand in project.demands):
            return (
                "The traffic is the same in every period. Periods > Day Profile gives it a curve."
            )
        if installed := sum(path.count for path in project.installed):
            return (
                f"Schedule finds which of {count_text(installed, 'installed lightpath')} can sleep."
            )
        return "Schedule designs lightpaths for the day, and finds which can sleep."

    def _explain(self, error: LiptoError | None) -> None:
        """Say why there is no schedule, and point at the period that has no plan."""
        project = self._document.project
        text = without_keys(str(error)) if error else "\n".join(self._scheduler.warnings)
        lines = text.splitlines()
        more = f" … and {len(lines) - _LINES_OF_ERROR:,} more" * (len(lines) > _LINES_OF_ERROR)
        self.notice.setText("\n".join(lines[:_LINES_OF_ERROR]) + more)
        self.notice.setToolTip(tooltip("\n".join(lines[:40])) if more else "")
        self.anew_button.setVisible(isinstance(error, ShortageError) and bool(project.installed))
        self._notice_bar.setVisible(bool(text))
        if isinstance(error, ShortageError) and error is not self._explained:
            self._map.show_shortage(error.links, error.pairs)
            names = [period.name for period in project.periods]
            if error.period in names:
                self.chart_page.slider.setValue(names.index(error.period))
        self._explained = error
