"""Every failure ranked by harm, and the picked one in detail and on the map."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QProgressBar, QPushButton, QTabWidget

from lipto_engine.analysis.failures import Impact, by_harm
from lipto_engine.exporters.tables import failures as tables
from lipto_engine.model import Failure
from lipto_gui.analysis.page import Page
from lipto_gui.analysis.table_view import TableView
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.look.widgets import tooltip

if TYPE_CHECKING:
    from lipto_gui.map import MapPanel

_EXAMINE = "lipto_engine.analysis.failures:examine_failures"
_REDRAW_MS = 400
# Columns that give way to the details.
_IN_THE_DETAILS = ("Lightpaths down", "Demands hit", "Rerouted (Gb/s)", "Cut off (Gb/s)", "")


class FailuresPage(Page):
    def __init__(self, document: Document, map_panel: "MapPanel") -> None:
        super().__init__(document)
        self._map = map_panel
        self._impacts: dict[Failure, Impact] = {}
        self._ranked: list[Impact] = []
        self._picked: Failure | None = None
        self._shown: Impact | None = None
        self._all_job: Job | None = None
        self._one_job: Job | None = None
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self._show_ranking)

        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(110, 6)
        self.stop, self.resume = QPushButton("Stop"), QPushButton("Continue")
        self.nodes, self.clear = QCheckBox("Nodes fail too"), QPushButton("Clear")
        self.nodes.setToolTip(tooltip("Rank the loss of each node as well"))
        for control in (self.progress, self.stop, self.resume, self.nodes, self.clear):
            self.header.addWidget(control)
        self.ranking = TableView(document)
        self._details = [TableView(document) for _ in range(4)]
        self.down, self.hit, self.moved, self.loads = self._details
        self.details = QTabWidget(documentMode=True)
        for view, title in zip(self._details, ("Down", "Hit", "Moved", "Fill"), strict=True):
            self.details.addTab(view, title)
        self.tables.addWidget(self.ranking)
        self.tables.addWidget(self.details)
        self.tables.setSizes([450, 450])
        self.ranking.picked.connect(lambda row: self.pick(self._ranked[row].failure))
        self.ranking.clicked.connect(self._show_again)
        self.stop.clicked.connect(self._stop)
        self.resume.clicked.connect(self._examine_the_rest)
        self.nodes.clicked.connect(self.start_again)
        self.clear.clicked.connect(lambda: self.pick(None))
        document.selection_changed.connect(self._follow_selection)
        self._show_controls()

    def fill(self) -> None:
        if self.document.project.links:
            self.say("Trying each failure in turn…")
            self._examine_the_rest()
        else:
            self.say("The network has no links that could fail.")

    def forget(self) -> None:
        if self._shown:
            self._map.clear_overlay()
        self._impacts, self._ranked, self._picked, self._shown = {}, [], None, None
        for job in filter(None, (self._all_job, self._one_job)):
            job.cancel()
        self._redraw.stop()
        self._show_controls()

    def pick(self, failure: Failure | None) -> None:
        """Show a failure, or none. If the ranking is still to come, it is shown with that."""
        if self._one_job:
            self._one_job.cancel()
        self._picked, self._shown = failure, None
        if not self._impacts:
            return
        if failure is None or failure not in self._impacts:
            self._picked = None
            self._map.clear_overlay()
        elif not self._impacts[failure].detailed:
            self._one_job = self._start([failure])
        self._show_picked()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._picked is not None and not event.spontaneous():
            self.pick(None)

    def _start(self, failures: list[Failure] | None) -> Job:
        project, plan, nodes = self.document.project, self.document.plan, self.nodes.isChecked()
        job = Job(self, _EXAMINE, project, plan, failures=failures, nodes=nodes)
        job.progressed.connect(self._take)
        job.failed.connect(self._fail)
        job.ended.connect(lambda: self._ended(job))
        return job.start()

    def _examine_the_rest(self) -> None:
        self._all_job = self._start(self._waiting() if self._impacts else None)
        self._show_controls()

    def _stop(self) -> None:
        if self._all_job:
            self._all_job.cancel()  # every finished failure has been sent already

    def _fail(self, error: Exception) -> None:
        self.forget()
        self.say(str(error))

    def _waiting(self) -> list[Failure]:
        return [failure for failure, impact in self._impacts.items() if impact.lost_gbps is None]

    def _ended(self, job: Job) -> None:
        job.deleteLater()
        self._all_job = None if job is self._all_job else self._all_job
        self._one_job = None if job is self._one_job else self._one_job
        self._show_ranking()
        self._show_controls()

    def _take(self, impacts: list[Impact]) -> None:
        first = not self._impacts
        for impact in impacts:
            known = self._impacts.get(impact.failure)
            if known is None or (impact.lost_gbps is not None and not known.detailed):
                self._impacts[impact.failure] = impact
        if first:
            wanted, self._picked = self._picked, None
            self._show_ranking()
            if wanted:
                self.pick(wanted)
        elif not self._redraw.isActive():
            self._redraw.start()

    def _show_ranking(self) -> None:
        if self._impacts:
            self._ranked = by_harm(self._impacts.values())
            self.ranking.show_table(tables.failure_table(self.document.project, self._ranked))
            self._show_picked()

    def _follow_selection(self) -> None:
        project, chosen = self.document.project, self.document.selection
        if not self.isVisible() or len(chosen.links) + len(chosen.nodes) != 1:
            return
        links = (sorted((link.a, link.b)) for link in project.links if link.id in chosen.links)
        failures = [Failure("link", tuple(ends)) for ends in links]
        failures += [Failure("node", (n.name,)) for n in project.nodes if n.id in chosen.nodes]
        if failures and failures[0] in self._impacts:
            self.pick(failures[0])

    def _show_again(self) -> None:
        """A click on the picked failure brings it back, if it was closed on the map."""
        if self._picked is not None and self._map.overlay is None:
            self.pick(self._picked)

    def _show_picked(self) -> None:
        project, plan = self.document.project, self.document.plan
        impact = None if self._picked is None else self._impacts[self._picked]
        order = [each.failure for each in self._ranked]
        self.ranking.mark(order.index(impact.failure) if impact else None)
        for place, column in enumerate(self.ranking.table.columns):
            self.ranking.setColumnHidden(place, bool(impact) and column.title in _IN_THE_DETAILS)
        self._show_controls()
        if impact is None or plan is None:
            ranking = tables.ranking_sentence(self._ranked)
            self.show_tables(f"{ranking} Pick one to see it on the map.")
        elif impact is not self._shown:
            self._shown = impact
            self.ranking.scrollTo(self.ranking.currentIndex())  # its rank may have changed
            self.show_tables(tables.failure_sentence(project, impact))
            for place, table in enumerate(tables.detail_tables(plan, impact)):
                self._details[place].show_table(table)
                self.details.setTabText(place, table.title)
                self.details.setTabEnabled(place, bool(table.rows) or not place)
            self._map.show_failure(impact, tables.loss_text(impact))

    def _show_controls(self) -> None:
        running, waiting = self._all_job is not None, len(self._waiting())
        picked = self._picked in self._impacts
        self.progress.setRange(0, len(self._impacts))
        self.progress.setValue(len(self._impacts) - waiting)
        self.progress.setVisible(running)
        self.stop.setVisible(running and bool(self._impacts))
        self.resume.setVisible(not running and bool(waiting))
        by_choice = self.document.plan is not None and not self.document.project.rules.node_failures
        self.nodes.setVisible(by_choice and not picked)
        self.clear.setVisible(picked)
        self.details.setVisible(picked)
