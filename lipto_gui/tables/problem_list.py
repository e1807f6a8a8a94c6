"""The live list of what blocks a solve or deserves a look. Choosing an entry shows its place."""

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from lipto_engine.model import Project
from lipto_engine.network.problems import Defect, Severity, find_problems
from lipto_gui.document import Document, Selection
from lipto_gui.look.icons import icon

ICONS = {
    Severity.BLOCKER: ("circle-x", "error"),
    Severity.WARNING: ("triangle-alert", "warning"),
    Severity.HINT: ("lightbulb", "muted"),
}
_LISTED = 200
_PAUSE_MS = 200  # after the last edit, so that a drag is not slowed


class ProblemList(QListWidget):
    checked = Signal()
    table_requested = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._project: Project | None = None
        self.problems: list[Defect] = []
        self.setAccessibleName("Problems")
        self.setWordWrap(True)
        self.setSpacing(3)
        self.setIconSize(QSize(16, 16))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.check)
        self._timer.start()
        document.project_changed.connect(self._check_soon)
        self.itemClicked.connect(self._show_place)
        self.itemActivated.connect(self._show_table)

    def check(self) -> None:
        self._timer.stop()
        project, last = self._document.project, self._project
        self._project = project
        if last and _same_network(last, project):
            return
        self.problems = find_problems(project)
        self.clear()
        for problem in self.problems[:_LISTED]:
            self.addItem(QListWidgetItem(icon(*ICONS[problem.severity]), problem.text))
        if not self.problems:
            self.addItem(QListWidgetItem(icon("circle-check", "good"), "Nothing blocks a solve."))
        elif len(self.problems) > _LISTED:
            self.addItem(f"… and {len(self.problems) - _LISTED:,} more")
        self.checked.emit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.check()

    def _check_soon(self) -> None:
        self._timer.start()

    def _problem_of(self, item: QListWidgetItem) -> Defect | None:
        row = self.row(item)
        current = not self._timer.isActive() and row < min(_LISTED, len(self.problems))
        return self.problems[row] if current else None

    def _show_place(self, item: QListWidgetItem) -> None:
        if (problem := self._problem_of(item)) is None:
            return
        if place := Selection(nodes=problem.nodes, links=problem.links):
            self._document.select(place, reveal=True)
        else:
            self.table_requested.emit(problem.table)

    def _show_table(self, item: QListWidgetItem) -> None:
        self._show_place(item)
        if problem := self._problem_of(item):
            self.table_requested.emit(problem.table)


def _same_network(one: Project, other: Project) -> bool:
    """Where nodes lie makes no problem."""
    lists = all(
        getattr(one, kind) is getattr(other, kind) for kind in ("links", "demands", "rates")
    )
    return lists and [(n.id, n.name) for n in one.nodes] == [(n.id, n.name) for n in other.nodes]
