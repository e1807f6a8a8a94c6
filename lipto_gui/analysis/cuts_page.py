"""Every link's cut ranked by harm, and the picked one in detail and on the map."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QProgressBar, QPushButton, QTabWidget

from lipto_engine.exporters.tables import cuts as tables
from lipto_gui.analysis.page import Page
from lipto_gui.analysis.table_view import TableView
from lipto_gui.document import Document
from lipto_gui.document.background import Job

if TYPE_CHECKING:
    from lipto_engine.analysis.cuts import FibreCut
    from lipto_gui.map import MapPanel

_EXAMINE = "lipto_engine.analysis.cuts:examine_cuts"
_REDRAW_MS = 400
_IN_THE_DETAILS = ("Demands hit", "Rerouted (Gb/s)", "")  # columns that give way to them


class CutsPage(Page):
    def __init__(self, document: Document, map_panel: "MapPanel") -> None:
        super().__init__(document)
        self._map = map_panel
        self._cuts: dict[int, FibreCut] = {}  # by the link's place in the project
        self._ranked: list[FibreCut] = []
        self._picked: int | None = None
        self._detailed: FibreCut | None = None
        self._all_job: Job | None = None
        self._one_job: Job | None = None
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw.timeout.connect(self._show_ranking)

        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(110, 6)
        self.stop, self.resume = QPushButton("Stop"), QPushButton("Continue")
        self.clear = QPushButton("Clear Cut")
        for control in (self.progress, self.stop, self.resume, self.clear):
            self.header.addWidget(control)
        self.ranking, self.down, self.hit = (TableView(document) for _ in range(3))
        self.details = QTabWidget(documentMode=True)
        self.details.addTab(self.down, "Lightpaths down")
        self.details.addTab(self.hit, "Demands hit")
        self.tables.addWidget(self.ranking)
        self.tables.addWidget(self.details)
        self.tables.setSizes([530, 370])
        self.ranking.picked.connect(lambda row: self._pick(self._ranked[row].link))
        self.ranking.clicked.connect(self._show_again)
        self.stop.clicked.connect(self._stop)
        self.resume.clicked.connect(self._examine_the_rest)
        self.clear.clicked.connect(lambda: self._pick(None))
        document.selection_changed.connect(self._follow_selection)
        self._show_controls()

    def fill(self) -> None:
        if self.document.project.links:
            self.say("Cutting each link in turn…")
            self._examine_the_rest()
        else:
            self.say("The network has no links to cut.")

    def forget(self) -> None:
        self._cuts, self._ranked, self._picked, self._detailed = {}, [], None, None
        for job in filter(None, (self._all_job, self._one_job)):
            job.cancel()
        self._redraw.stop()
        self._show_controls()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._picked is not None and not event.spontaneous():
            self._pick(None)

    def _start(self, links: list[int] | None) -> Job:
        job = Job(self, _EXAMINE, self.document.project, self.document.plan, links=links)
        job.progressed.connect(self._take)
        job.failed.connect(self._fail)
        job.ended.connect(lambda: self._ended(job))
        return job.start()

    def _examine_the_rest(self) -> None:
        self._all_job = self._start(self._waiting() if self._cuts else None)
        self._show_controls()

    def _stop(self) -> None:
        if self._all_job:
            self._all_job.cancel()  # every finished cut has been sent already

    def _fail(self, error: Exception) -> None:
        self.forget()
        self.say(str(error))

    def _waiting(self) -> list[int]:
        return [link for link, cut in self._cuts.items() if cut.rerouted_gbps is None]

    def _ended(self, job: Job) -> None:
        job.deleteLater()
        self._all_job = None if job is self._all_job else self._all_job
        self._one_job = None if job is self._one_job else self._one_job
        self._show_ranking()
        self._show_controls()

    def _take(self, cuts: list["FibreCut"]) -> None:
        first = not self._cuts
        self._cuts |= {cut.link: cut for cut in cuts if first or cut.rerouted_gbps is not None}
        if first:
            self._show_ranking()
        elif not self._redraw.isActive():
            self._redraw.start()

    def _show_ranking(self) -> None:
        if not self._cuts:
            return
        from lipto_engine.analysis.cuts import by_harm

        self._ranked = by_harm(self._cuts.values())
        table = tables.cut_table(self.document.project, self._ranked)
        self.ranking.show_table(table)
        self._show_picked()

    def _follow_selection(self) -> None:
        chosen = self.document.selection.links
        if self.isVisible() and self._cuts and len(chosen) == 1:
            links = enumerate(self.document.project.links)
            self._pick(next(place for place, link in links if link.id in chosen))

    def _pick(self, link: int | None) -> None:
        if self._one_job:
            self._one_job.cancel()
        self._picked, self._detailed = link, None
        if link is None:
            self._map.clear_overlay()
        elif self._cuts[link].rerouted_gbps is None:
            self._one_job = self._start([link])
        self._show_picked()

    def _show_again(self) -> None:
        """A click on the picked cut brings it back, if it was closed on the map."""
        if self._picked is not None and self._map.overlay is None:
            self._pick(self._picked)

    def _show_picked(self) -> None:
        project, plan = self.document.project, self.document.plan
        cut = None if self._picked is None else self._cuts[self._picked]
        self.ranking.mark(self._ranked.index(cut) if cut else None)
        for place, column in enumerate(self.ranking.table.columns):
            self.ranking.setColumnHidden(place, bool(cut) and column.title in _IN_THE_DETAILS)
        self._show_controls()
        if cut is None or plan is None:
            self.show_tables(
                f"{tables.ranking_sentence(self._ranked)} Pick one to see it on the map."
            )
        elif cut is not self._detailed:
            self._detailed = cut
            self.ranking.scrollTo(self.ranking.currentIndex())  # its rank may have changed
            self.show_tables(tables.cut_sentence(project, cut))
            self.down.show_table(tables.down_table(plan, cut))
            self.hit.show_table(tables.demand_hit_table(cut))
            self._map.show_cut(project.links[cut.link].id, cut.down, tables.loss_text(cut))

    def _show_controls(self) -> None:
        running, waiting = self._all_job is not None, len(self._waiting())
        self.progress.setRange(0, len(self._cuts))
        self.progress.setValue(len(self._cuts) - waiting)
        self.progress.setVisible(running)
        self.stop.setVisible(running and bool(self._cuts))
        self.resume.setVisible(not running and bool(waiting))
        self.clear.setVisible(self._picked is not None)
        self.details.setVisible(self._picked is not None)
