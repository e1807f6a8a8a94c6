"""Sweep: a chart that grows as the runs finish. They are kept on disk, so it can resume."""

from typing import TYPE_CHECKING

from matplotlib.figure import Figure
from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMessageBox, QWidget

from lipto_engine.errors import LiptoError
from lipto_engine.model.wording import count_text
from lipto_engine.studies.charts import MEASURES, draw_sweep
from lipto_engine.studies.folder import SweepFolder
from lipto_engine.studies.outcomes import Outcome
from lipto_engine.studies.running import Tally
from lipto_engine.studies.sheets import mean_rows, run_rows
from lipto_engine.studies.steps import finished_steps, first_shortage, growth_table, growth_verdict
from lipto_engine.studies.sweep_cache import cached_sweep_path, latest_sweep
from lipto_gui.analysis.table_view import TableView
from lipto_gui.document import Document
from lipto_gui.look.fitting import resize_within_screen
from lipto_gui.look.widgets import message_box, plain_label, set_role, show_error
from lipto_gui.studies.chart_view import ChartView
from lipto_gui.studies.export_button import ExportButton
from lipto_gui.studies.study_dialog import StudyDialog, open_folder, side_button
from lipto_gui.studies.sweep_form import SweepForm

if TYPE_CHECKING:
    from lipto_gui.map import MapPanel

_TYPING_PAUSE_MS = 250
_STEPS_IN_SIGHT = 6


class SweepDialog(StudyDialog):
    """It opens on the project's last sweep. The chart shows the runs kept for the settings."""

    def __init__(
        self, parent: QWidget, document: Document, map_panel: "MapPanel | None" = None
    ) -> None:
        self.form = SweepForm(document.project)
        super().__init__(parent, "Sweep", self.form)
        self._document, self._map = document, map_panel
        self.folder: SweepFolder | None = None
        self._build_results()
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._follow_form)
        self.form.changed.connect(self._pause.start)
        document.project_changed.connect(self._project_changed)
        document.replaced.connect(self._open_latest)
        resize_within_screen(self, 1040, 580)
        self._open_latest()

    def _build_results(self) -> None:
        self.measure = QComboBox()
        self.measure.setAccessibleName("What the chart shows")
        for measure, title in MEASURES.items():
            self.measure.addItem(title, measure)
        self.measure.activated.connect(self._show_chart)
        self.chart = ChartView(
            "Choose what to vary, then press Run. The chart grows as runs finish.\n\n"
            "They are kept, so you can stop and resume, or add values and variants later."
        )
        self.left_out = plain_label(role="notice", wrap=True)
        self.verdict = plain_label(wrap=True)
        self.steps = TableView(self._document)
        self.steps.picked.connect(self._mark_shortage)
        chooser = QHBoxLayout()
        chooser.addWidget(plain_label("Show"))
        chooser.addWidget(self.measure)
        chooser.addStretch()
        self.results.addLayout(chooser)
        self.results.addWidget(self.chart, 1)
        for widget in (self.steps, self.verdict, self.left_out):
            self.results.addWidget(widget)
        self.discard_button = side_button("Discard Runs…", "Forget this sweep's finished runs")
        self.discard_button.clicked.connect(self._ask_to_discard)
        self.folder_button = side_button("Show &Folder", "Open the folder that keeps this sweep")
        self.folder_button.clicked.connect(lambda: open_folder(self._kept().path))
        tables = {
            "Runs": lambda: run_rows(self._kept().results),
            "Means": lambda: mean_rows(self._kept().results),
        }
        self.export_button = ExportButton(self._document, "sweep", self._draw, tables)
        for button in (self.discard_button, self.folder_button, self.export_button):
            self.footer.addWidget(button)

    def begin(self) -> None:
        sweep = self.form.sweep()
        self.folder = SweepFolder(cached_sweep_path(sweep), sweep)
        self.form.problem.hide()
        self.start_job("lipto_engine.studies.sweeping:sweep_into", self.folder.path, sweep)
        self._show_chart()

    def take(self, news: Tally) -> None:
        self.show_progress(news.done, news.total, str(news))
        if news.finished and self.folder:
            _, run, outcome = news.finished
            mended = run in self.folder.outcomes
            self.folder.outcomes[run] = outcome
            if self.folder.sweep.stepwise and first_shortage(self.folder.results) == (run, outcome):
                self._mark(outcome)
            if mended or not outcome.solved or self.folder.sweep.stepwise:
                self._show_left_out()
            self.chart.show_chart(self._draw)
            self.refresh()

    def refresh(self) -> None:
        kept = len(self.folder.outcomes) if self.folder else 0
        self.discard_button.setEnabled(kept > 0 and not self.job)
        self.folder_button.setEnabled(kept > 0)
        self.export_button.setEnabled(kept > 0)
        if self.job:
            return
        total = self.folder.sweep.run_count if self.folder else 0
        self.run_button.setText("Resume" if 0 < kept < total else "Run")
        runs = count_text(total, "run")
        self.status.setText(f"{kept:,} of {runs} finished" if kept else runs if total else "")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_form()

    def _project_changed(self) -> None:
        self.form.set_project(self._document.project)

    def _open_latest(self) -> None:
        if self.job:
            self.job.cancel()
        self.form.start_afresh(self._document.project)
        if latest := latest_sweep(self._document.project):
            self.form.show_sweep(latest.sweep)

    def _follow_form(self) -> None:
        """While a sweep runs, or no one is looking, edits wait."""
        if self.job or not self.isVisible():
            return
        try:
            sweep = self.form.sweep()
            self.folder = SweepFolder(cached_sweep_path(sweep), sweep)
        except LiptoError as error:
            self.folder = None
            self.form.problem.setText(str(error))
        self.form.problem.setVisible(self.folder is None)
        self._show_chart()

    def _show_chart(self) -> None:
        shown = self.folder and (self.folder.outcomes or self.job)
        self.chart.show_chart(self._draw if shown else None)
        self._show_left_out()
        self.refresh()

    def _show_left_out(self) -> None:
        results = self.folder and self.folder.results
        stepwise = bool(results and results.sweep.stepwise and results.outcomes)
        text = results.left_out_detail(shortages=not stepwise) if results else ""
        for widget in (self.steps, self.verdict):
            widget.setVisible(stepwise)
        if results and stepwise:
            self.steps.show_table(table := growth_table(results))
            row = self.steps.verticalHeader().defaultSectionSize()
            self.steps.setFixedHeight(row * (min(len(table.rows), _STEPS_IN_SIGHT) + 1) + 8)
            self.steps.scrollToBottom()
            self.verdict.setText(growth_verdict(results))
            set_role(self.verdict, "warning" if first_shortage(results) else "")
        self.left_out.setText(text)
        self.left_out.setVisible(bool(text))

    def _mark_shortage(self, row: int) -> None:
        self._mark(finished_steps(self._kept().results)[row][1])

    def _mark(self, outcome: Outcome) -> None:
        if self._map:
            self._map.show_shortage(outcome.short_links, outcome.short_pairs)

    def _kept(self) -> SweepFolder:
        assert self.folder
        return self.folder

    def _draw(self, figure: Figure, *, dark: bool) -> None:
        draw_sweep(figure, self._kept().results, self.measure.currentData(), dark=dark)

    def _ask_to_discard(self) -> None:
        text = "The next run will solve every point again."
        box = message_box(self, "Discard the finished runs?", text, QMessageBox.Icon.Question)
        button = QMessageBox.StandardButton
        box.setStandardButtons(button.Discard | button.Cancel)
        box.setDefaultButton(button.Cancel)
        box.button(button.Discard).clicked.connect(self._discard)
        box.open()

    def _discard(self) -> None:
        try:
            self._kept().discard_runs()
        except LiptoError as error:
            show_error(self, error, "The runs were not discarded")
        self._show_chart()
