"""The live list of what blocks a solve or deserves a look. Choosing an entry shows its place.

Under each cause of blocked demands stand its remedies, each a button that makes one edit.
"""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import InputError
from lipto_engine.model import Project
from lipto_engine.network.problems import Defect, Severity, find_problems
from lipto_engine.network.remedies import Remedy
from lipto_gui.document import Document, Selection
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import plain_label, show_error, tooltip

ICONS = {
    Severity.BLOCKER: ("circle-x", "error"),
    Severity.WARNING: ("triangle-alert", "warning"),
    Severity.HINT: ("lightbulb", "muted"),
}
_PAUSE_MS = 200  # after the last edit, so that a drag is not slowed


class ProblemList(QListWidget):
    checked = Signal()
    table_requested = Signal(str)
    unblocked = Signal()  # a remedy has left nothing that blocks a solve

    def __init__(self, document: Document, *, blockers_only: bool = False) -> None:
        super().__init__()
        self._blockers_only = blockers_only
        self._document = document
        self._project: Project | None = None
        self.problems: list[Defect] = []
        self._by_row: dict[int, Defect] = {}
        self._remedied = False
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
        self._by_row = {}
        blocked = any(problem.severity is Severity.BLOCKER for problem in self.problems)
        if not self.problems or (self._remedied and not blocked):
            text = "Nothing blocks a solve"
            text += " now. Press Solve (F5)." if self._remedied else "."
            self.addItem(QListWidgetItem(icon("circle-check", "good"), text))
        remedied, self._remedied = self._remedied, False
        for problem in self.problems:
            if self._blockers_only and problem.severity is not Severity.BLOCKER:
                continue
            self._by_row[self.count()] = problem
            self.addItem(QListWidgetItem(icon(*ICONS[problem.severity]), problem.text))
            for remedy in problem.remedies:
                self._add_remedy(remedy)
        self.checked.emit()
        if remedied and not blocked:
            self.unblocked.emit()

    def offer_remedies(self) -> QDialog | None:
        """Open what blocks a solve as a dialog, if anything does. It is accepted once mended."""
        self.check()
        if not any(problem.severity is Severity.BLOCKER for problem in self.problems):
            return None
        dialog = QDialog(self)
        dialog.setWindowTitle("Some Demands Cannot Be Carried")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        blockers = ProblemList(self._document, blockers_only=True)
        blockers.unblocked.connect(dialog.accept)
        blockers.check()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(dialog.reject)
        layout = QVBoxLayout(dialog)
        layout.addWidget(plain_label("Choose a remedy. Undo takes it back.", "heading"))
        layout.addWidget(blockers)
        layout.addWidget(buttons)
        metrics = self.fontMetrics()
        lines = 7 + 2.4 * blockers.count()
        dialog.resize(metrics.averageCharWidth() * 125, round(metrics.height() * lines))
        dialog.open()
        buttons.setFocus()
        return dialog

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.check()

    def _check_soon(self) -> None:
        self._timer.start(_PAUSE_MS)

    def _add_remedy(self, remedy: Remedy) -> None:
        button = QPushButton(icon("wrench"), remedy.title)
        button.setMinimumWidth(self.fontMetrics().averageCharWidth() * 35)
        button.setAutoDefault(False)
        button.setStyleSheet("text-align: left")
        button.clicked.connect(partial(self._apply, remedy))
        detail = plain_label(remedy.detail, "muted", wrap=True)
        detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        row = QWidget()
        row.setToolTip(tooltip(remedy.detail))
        layout = QHBoxLayout(row)
        layout.setContentsMargins(22, 0, 0, 0)
        layout.setSpacing(10)
        layout.addWidget(button)
        layout.addWidget(detail, 1)
        item = QListWidgetItem(self)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        self.setItemWidget(item, row)
        height = max(button.sizeHint().height(), 2 * self.fontMetrics().height())
        item.setSizeHint(QSize(0, height))

    def _apply(self, remedy: Remedy) -> None:
        if self._timer.isActive():  # the button may be for a problem that has since changed
            return
        try:
            self._document.edit(remedy.title, remedy.apply(self._document.project))
        except InputError as error:
            show_error(self, error, "The remedy could not be applied")
            return
        self._remedied = True
        self._timer.start(0)  # not at once, as that would delete the button within its own click

    def _problem_of(self, item: QListWidgetItem) -> Defect | None:
        return None if self._timer.isActive() else self._by_row.get(self.row(item))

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
    parts = ("links", "demands", "rates", "installed", "rules", "equipment", "power_unit")
    nodes = [[(n.id, n.name, n.router) for n in each.nodes] for each in (one, other)]
    return all(getattr(one, key) is getattr(other, key) for key in parts) and nodes[0] == nodes[1]
