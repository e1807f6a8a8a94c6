"""The day's commands. Its tab is made when a project first has periods, and shown only then."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog, QMenu, QTabWidget, QWidget

from lipto_engine.errors import InputError
from lipto_engine.model import Project
from lipto_engine.model.schedule_fit import same_lightpaths
from lipto_engine.model.wording import count_text
from lipto_engine.network.day_profile import equal_periods
from lipto_engine.network.installed import install
from lipto_engine.network.periods import choose_periods
from lipto_gui.day.scheduler import ScheduleRunner
from lipto_gui.day.unsaved import may_drop_schedule
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.document.waiting import show_wait
from lipto_gui.exporting.destination import ask_destination
from lipto_gui.importing import ImportController
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import finish_typing, make_action, show_error
from lipto_gui.map import MapPanel
from lipto_gui.settings import edit_settings
from lipto_gui.solving import SolveControls

if TYPE_CHECKING:
    from lipto_gui.day.panel import DayPanel

_FILES = "lipto_engine.studies.day.files"
# The menu's text, the end of the file's name, its suffix, and for CSV the table.
_EXPORTS = (
    ("Chart as &PNG…", "day", ".png", ""),
    ("Chart as S&VG…", "day", ".svg", ""),
    ("Chart as P&DF…", "day", ".pdf", ""),
    ("All Tables as &XLSX…", "day", ".xlsx", ""),
    ("Power by Period as &CSV…", "day", ".csv", "day"),
    ("S&witching as CSV…", "switching", ".csv", "switching"),
)
_FIRST_PERIODS = 4  # of a table that is to be typed


class DayActions(QObject):
    notified = Signal(str)
    revealed = Signal()  # the tab was turned to, and needs room

    def __init__(
        self,
        window: QWidget,
        document: Document,
        tabs: QTabWidget,
        map_panel: MapPanel,
        controls: SolveControls,
        importer: ImportController,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._tabs = tabs
        self._map = map_panel
        self._controls = controls
        self._importer = importer
        self.scheduler = ScheduleRunner(document, self)
        self.panel: DayPanel | None = None
        self._make_period_actions()
        self._make_schedule_actions()
        document.project_changed.connect(self._follow_periods)
        document.replaced.connect(self._start_afresh)
        self.scheduler.changed.connect(self._enable)
        controls.stop_action.enabledChanged.connect(self._enable)
        self._enable()

    def may_drop_schedule(self) -> bool:
        return may_drop_schedule(self._window, self._document, self.scheduler)

    def open_schedule(self, path: Path, *, saved: bool = True) -> None:
        """``saved`` is False for an autosave."""
        if not self._document.project.periods:
            text = f"{path.name} is a schedule. Open the project that it was made for first."
            show_error(self._window, text, "The schedule was not opened.")
            return
        if self.scheduler.day and not self.may_drop_schedule():
            return
        job = self.scheduler.opening(path, saved=saved)
        job.finished.connect(self._reveal)
        self._wait_for(job, f"Checking {path.name}…", "The schedule was not opened.")

    def _make_period_actions(self) -> None:
        action = partial(make_action, self)
        self.profile = action(
            "&Day Profile…",
            self._ask_profile,
            icon="sun-moon",
            tip="Spread the traffic over a day, by a made-up curve or by typed shares",
        )
        self.table = action(
            "&Edit Periods",
            self._edit_periods,
            icon="table-2",
            tip="Type or paste the periods, and each demand's Gb/s in them",
        )
        self.matrices = action(
            "&Import Matrices as Periods…",
            self._importer.add_periods,
            icon="download",
            tip="Measured traffic: a file for each period, or a table with a column for each",
        )
        self.traffic_csv = action(
            "E&xport Traffic by Period…",
            partial(self._ask, "periods", ".csv", self._export_traffic),
            tip="As CSV, with a row for each demand and a column for each period",
        )
        self.remove = action("&Remove Periods", self._remove_periods, icon="trash-2")
        self.for_traffic_menu = (self.profile, self.table, self.matrices)

    def _make_schedule_actions(self) -> None:
        action = partial(make_action, self)
        self.schedule = action(
            "Schedule the &Day…",
            self._schedule,
            icon="sun-moon",
            shortcut="Ctrl+Shift+D",
            tip="Find which lightpaths can sleep while traffic is low, and what that saves",
        )
        self.anew = action(
            "Schedule on &New Lightpaths",
            partial(self._schedule, anew=True),
            tip="Design lightpaths for the day, whatever is installed",
        )
        self.stop = action("Stop Scheduling", self.scheduler.stop, shortcut="Esc")
        self._window.addAction(self.stop)
        self.install = action(
            "&Install These Lightpaths",
            self._install,
            icon="wrench",
            tip="Make the schedule's lightpaths the project's installed ones",
        )
        self.open = action("&Open Schedule…", self._choose_schedule, icon="folder-open")
        self.save = action(
            "&Save Schedule…", partial(self._ask, "schedule", ".json", self._save), icon="save"
        )
        self.exports = [
            action(text, partial(self._ask, what, suffix, partial(self._export, table)))
            for text, what, suffix, table in _EXPORTS
        ]
        self.export_menu = self._menu("The Da&y", "sun-moon", self.exports)

    def _menu(self, title: str, icon_name: str, *groups: list[QAction]) -> QMenu:
        menu = QMenu(title, self._window)
        menu.setIcon(icon(icon_name))
        menu.setToolTipsVisible(True)
        for group in groups:
            menu.addSeparator()
            menu.addActions(group)
        return menu

    def _panel(self) -> "DayPanel":
        if self.panel is None:
            from lipto_gui.day.panel import DayPanel

            self.panel = panel = DayPanel(self._document, self.scheduler, self._map)
            periods = [self.profile, self.matrices, self.traffic_csv], [self.remove]
            files = [self.save, self.open], [self.install, self.anew], self.exports
            menus = (
                self._menu("Periods", "sun-moon", *periods),
                self._menu("Result", "save", *files),
            )
            panel.offer(self.schedule.trigger, self.anew, *menus)
            panel.period_page.view.foreign_pasted.connect(self._importer.paste_periods)
            settings = partial(edit_settings, self._window, self._document)
            panel.chart_page.savings.settings_link.clicked.connect(lambda: settings())
            self._tabs.addTab(panel, "Day")
        return self.panel

    def _reveal(self, *_: object, table: bool = False) -> None:
        panel = self._panel()
        self._tabs.setCurrentWidget(panel)
        self.revealed.emit()
        panel.table_action.setChecked(table)
        (panel.period_page.view if table else panel.chart_page).setFocus()

    def _follow_periods(self, before: Project) -> None:
        periods = self._document.project.periods
        if periods or self.panel:
            self._tabs.setTabVisible(self._tabs.indexOf(self._panel()), bool(periods))
        if periods and not before.periods:
            self._reveal()

    def _start_afresh(self) -> None:
        for job in self.findChildren(Job):
            job.cancel()
        if self._document.project.periods:
            self._reveal()

    def _enable(self) -> None:
        project, day, running = self._document.project, self.scheduler.day, self.scheduler.running
        for action in (self.profile, self.table):
            action.setEnabled(bool(project.demands or project.periods))
        self.schedule.setText("Schedule the &Day" + "…" * (not project.periods))
        self.schedule.setEnabled(bool(project.demands) and not running)
        self.anew.setEnabled(bool(project.installed) and self.schedule.isEnabled())
        self.open.setEnabled(not running)
        self.stop.setEnabled(running and not self._controls.stop_action.isEnabled())
        for action in (self.save, *self.exports):
            action.setEnabled(day is not None)
        self.export_menu.menuAction().setVisible(day is not None)
        self.install.setEnabled(
            day is not None and not same_lightpaths(day.timetable.installed, project.installed)
        )

    def _schedule(self, *, anew: bool = False) -> None:
        finish_typing()
        if not self._document.project.periods:
            self._ask_profile(then=self._schedule)
            return
        self._reveal()
        options, seconds = self._controls.form.options, self._panel().time_limit.value()
        self.scheduler.start(
            anew=anew, time_limit=seconds, seed=options.seed, bypass=options.bypass
        )

    def _ask_profile(self, then: Callable[[], None] | None = None) -> None:
        from lipto_gui.day.profile_dialog import ProfileDialog

        dialog = ProfileDialog(self._window, self._document, "Schedule" if then else "Make Periods")
        dialog.accepted.connect(then or self._reveal)
        dialog.open()

    def _edit_periods(self) -> None:
        if not (project := self._document.project).periods:
            periods = equal_periods(_FIRST_PERIODS)
            self._document.edit("Add periods", replace(project, periods=periods))
        self._reveal(table=True)

    def _remove_periods(self) -> None:
        self._document.edit("Remove periods", choose_periods(self._document.project, []))

    def _install(self) -> None:
        if day := self.scheduler.day:
            try:
                installed = install(self._document.project, day.timetable.installed)
            except InputError as error:
                show_error(self._window, error, "Nothing was installed.")
                return
            self._document.edit("Install the schedule's lightpaths", installed)
            self.notified.emit(
                f"Installed {count_text(day.timetable.installed_count, 'lightpath')}."
            )

    def _choose_schedule(self) -> None:
        folder = str(self._document.path.parent) if self._document.path else ""
        kinds = "Schedules (*.json);;All files (*)"
        if name := QFileDialog.getOpenFileName(self._window, "Open Schedule", folder, kinds)[0]:
            self.open_schedule(Path(name))

    def _ask(self, what: str, suffix: str, writing: Callable[[Path], Job | None]) -> None:
        def write(path: Path) -> None:
            if job := writing(path):
                job.finished.connect(partial(self._written, path))
                self._wait_for(job, f"Writing {path.name}…", "Nothing was written.")

        ask_destination(self._window, self._document, what, suffix, write)

    def _save(self, path: Path) -> Job | None:
        return self.scheduler.saving(path) if self.scheduler.day else None

    def _export(self, table: str, path: Path) -> Job | None:
        day = self.scheduler.day
        return Job(self, f"{_FILES}:export_day", day, path, table) if day else None

    def _export_traffic(self, path: Path) -> Job:
        return Job(self, f"{_FILES}:export_traffic", self._document.project, path)

    def _written(self, path: Path, warnings: list[str]) -> None:
        self.notified.emit(f"Wrote {path}")
        if warnings:
            show_error(self._window, "\n".join(warnings), f"{path.name} was written, with gaps.")

    def _wait_for(self, job: Job, text: str, failure: str) -> None:
        show_wait(self._window, job, text)
        job.failed.connect(lambda error: show_error(self._window, error, failure))
        job.ended.connect(job.deleteLater)
        job.start()
