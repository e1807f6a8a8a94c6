"""Each lightpath's signal quality from GNPy, and the action that derives the rates' reaches."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox, QProgressBar, QPushButton

from lipto_engine.analysis.signal.quality import SignalQuality, worst_first
from lipto_engine.analysis.signal.reach import Reaches
from lipto_engine.analysis.signal.simulator import missing_gnpy
from lipto_engine.exporters.tables import signal as tables
from lipto_engine.model.wording import number_text
from lipto_gui.analysis.page import Page
from lipto_gui.analysis.table_view import TableView
from lipto_gui.document import Document, Selection
from lipto_gui.document.background import Job
from lipto_gui.document.waiting import show_wait
from lipto_gui.look.widgets import message_box, set_role, show_error, tooltip

_CHECK = "lipto_engine.analysis.signal.quality:signal_quality"
_DERIVE = "lipto_engine.analysis.signal.reach:derive_reaches"
_REDRAW_MS = 400


class SignalPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._qualities: list[SignalQuality] = []
        self._ranked: list[SignalQuality] = []
        self._job: Job | None = None
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self._show_qualities)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(110, 6)
        self.stop, self.mark = QPushButton("Stop"), QPushButton("Show on Map")
        self.again, self.derive = QPushButton("Start Again"), QPushButton("Derive Reaches")
        self.mark.setToolTip(tooltip("Select the lightpaths that fall short"))
        self.derive.setToolTip(tooltip("Set each rate's reach from its required OSNR"))
        for control in (self.progress, self.stop, self.again, self.mark, self.derive):
            self.header.addWidget(control)
        self.table = TableView(document)
        self.tables.addWidget(self.table)
        self.table.picked.connect(lambda row: self._select([self._ranked[row]]))
        self.stop.clicked.connect(lambda: self._job and self._job.cancel())
        self.again.clicked.connect(self.start_again)
        self.mark.clicked.connect(lambda: self._select(self._short()))
        self.derive.clicked.connect(self._derive)
        self._show_controls()

    def fill(self) -> None:
        if error := missing_gnpy():
            self.say(str(error))
            return
        self.say("Asking GNPy for each lightpath's signal quality…")
        job = self._job = Job(self, _CHECK, self.document.project, self.document.plan)
        job.progressed.connect(self._take)
        job.finished.connect(self._show_qualities)
        job.failed.connect(lambda error: self.say(str(error)))
        job.ended.connect(self._ended)
        job.ended.connect(job.deleteLater)
        job.start()
        self._show_controls()

    def forget(self) -> None:
        self._qualities, self._ranked = [], []
        if self._job:
            self._job.cancel()
        self._redraw.stop()
        self._show_controls()

    def _take(self, quality: SignalQuality) -> None:
        self._qualities.append(quality)
        if not self._redraw.isActive():
            self._redraw.start()

    def _ended(self) -> None:
        self._job = None
        self._show_controls()

    def _show_qualities(self) -> None:
        if plan := self.document.plan:
            self._ranked = worst_first(self._qualities)
            self.table.show_table(tables.signal_table(self.document.project, plan, self._ranked))
            set_role(self.summary, "warning" if self._short() else "")
            self.show_tables(tables.signal_sentence(plan, self._ranked))
            self._show_controls()

    def _show_controls(self) -> None:
        plan, running = self.document.plan, self._job is not None
        self.progress.setRange(0, len(plan.lightpaths) if plan and self._qualities else 0)
        self.progress.setValue(len(self._qualities))
        self.progress.setVisible(running)
        self.stop.setVisible(running and bool(self._ranked))
        unfinished = plan is not None and 0 < len(self._qualities) < len(plan.lightpaths)
        self.again.setVisible(unfinished and not running)
        self.mark.setVisible(bool(self._short()))

    def _short(self) -> list[SignalQuality]:
        return [quality for quality in self._ranked if quality.falls_short]

    def _select(self, qualities: list[SignalQuality]) -> None:
        self.document.select(Selection(lightpaths=frozenset(each.index for each in qualities)))

    def _derive(self) -> None:
        job = Job(self, _DERIVE, self.document.project)
        show_wait(self.window(), job, "Asking GNPy how far each rate reaches…")
        job.finished.connect(self._apply)
        job.failed.connect(lambda error: show_error(self.window(), error, "No reach was changed"))
        job.ended.connect(job.deleteLater)
        job.start()

    def _apply(self, reaches: Reaches) -> None:
        before = self.document.project
        self.document.edit("Derive reaches", reaches.applied(before))
        lines = [
            f"{rate.name}: {number_text(km)} km, was "
            + ("unlimited" if rate.reach_km is None else f"{number_text(rate.reach_km)} km")
            for rate in before.rates
            if (km := reaches.km.get(rate.name))
        ]
        title = "The reaches now follow from the required OSNR" if lines else "No reach was changed"
        text = "\n".join([tables.reach_sentence(reaches), "", *lines])
        message_box(self.window(), title, text.strip(), QMessageBox.Icon.Information).open()
