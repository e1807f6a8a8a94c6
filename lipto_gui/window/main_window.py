"""The window: it makes the document and every part that works on it, and connects them."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QMessageBox, QVBoxLayout, QWidget

from lipto_engine.errors import InputError, LiptoError, NoPlanError, ShortageError, UnroutableError
from lipto_engine.model import Failure
from lipto_engine.model.rule_wording import without_keys
from lipto_engine.model.wording import count_text
from lipto_gui.day import DayActions
from lipto_gui.document import Document
from lipto_gui.document.background import cancel_all_jobs
from lipto_gui.exporting import ExportActions
from lipto_gui.importing import OPEN_FILTER, ImportController
from lipto_gui.look.widgets import message_box, plain_label, show_error
from lipto_gui.rules import RulesButton
from lipto_gui.solving import Comparisons, SolveControls, Solver
from lipto_gui.studies import StudyActions
from lipto_gui.window.autosave import Autosave
from lipto_gui.window.files import Files
from lipto_gui.window.menus import Menus
from lipto_gui.window.preferences import Preferences
from lipto_gui.window.recovery import CrashRecovery
from lipto_gui.window.upgrades import Upgrades
from lipto_gui.window.welcome import Welcome
from lipto_gui.window.workspace import Workspace

_FIRST_SIZE = QSize(1440, 900)
_MESSAGE_MS = 8_000


class MainWindow(QMainWindow):
    first_painted = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.document = document = Document(self)
        self.files = Files(self, document, preferences, OPEN_FILTER)
        self.autosave = Autosave(document, self)
        self.recovery = CrashRecovery(self, self.files, self.autosave)
        self.solver = Solver(document, self)
        self.comparisons = Comparisons(document, self.solver, self)
        self.controls = SolveControls(document, self.solver)
        self.rules = RulesButton(document)
        self.setCentralWidget(centre := QWidget())
        self.workspace = workspace = Workspace(centre, document, self.solver, self.comparisons)
        self.importer = ImportController(self, document, self.files.confirm_discard)
        self.exports = ExportActions(self, document, workspace.map)
        self.studies = StudyActions(self, document, workspace.map)
        self.upgrades = Upgrades(
            self,
            document,
            workspace,
            self.solver,
            self.controls,
            self.importer,
            self.exports,
            self.rules,
        )
        self.day = DayActions(
            self, document, workspace.tables, workspace.map, self.controls, self.importer
        )
        self.welcome = Welcome(workspace.map.canvas, self.files, preferences)
        self.menus = Menus(
            self,
            preferences,
            workspace,
            files=self.files,
            recovery=self.recovery,
            rules=self.rules,
            controls=self.controls,
            importer=self.importer,
            exports=self.exports,
            studies=self.studies,
            network=self.upgrades.menu,
            day=self.day,
        )
        self._counts = plain_label(role="muted")
        self._counts.setContentsMargins(0, 0, 10, 0)
        self._painted = False
        self._shut = False
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.menus.top_bar)
        column.addWidget(workspace, 1)
        self.statusBar().addPermanentWidget(self._counts)
        self.setAcceptDrops(True)
        self._connect()
        self._show_document()
        workspace.restore_layout(preferences)
        workspace.map.canvas.setFocus()

    def show_as_left(self) -> None:
        """Where it was last closed. The first time, it fills a small screen."""
        if not self.restoreGeometry(self.preferences.layout("geometry")):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize()))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.show()

    def notify(self, text: str) -> None:
        self.statusBar().showMessage(text, _MESSAGE_MS)

    def shut_down(self) -> None:
        """End every thread and process. An autosave that was not discarded stays on disk."""
        if self._shut:
            return
        self._shut = True
        for part in (self.studies, self.exports, self.workspace.analysis, self.solver):
            part.shut_down()
        cancel_all_jobs()
        self.autosave.close()
        self.document.undo_stack.blockSignals(True)  # it would signal from its own destructor

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._shut:
            return
        if not self.files.confirm_discard():
            event.ignore()
            return
        self.preferences.keep_layout(geometry=self.saveGeometry())
        self.workspace.keep_layout(self.preferences)
        for dialog in self.findChildren(QDialog):
            dialog.close()
        self.hide()  # at once, though the solver may take a moment to end
        self.autosave.discard()
        self.shut_down()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._painted:
            self._painted = True
            QTimer.singleShot(0, self, self.first_painted.emit)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _local_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _local_files(event.mimeData()):
            event.acceptProposedAction()
            # Later, since the file manager waits on the drop and a question may follow.
            QTimer.singleShot(0, self, lambda: self._open_dropped(paths))

    def _open_dropped(self, paths: list[Path]) -> None:
        self.files.open_path(paths[0])
        if len(paths) > 1:
            self.notify(f"Only {paths[0].name} was taken. Drop one file at a time.")

    def _connect(self) -> None:
        workspace, tables = self.workspace, self.workspace.tables
        for signal in (
            self.files.notified,
            self.exports.notified,
            workspace.map.message,
            tables.message,
        ):
            signal.connect(self.notify)
        for signal in (self.importer.notified, self.autosave.failed):
            signal.connect(self.notify)
        self.importer.imported.connect(self.preferences.note_file)
        self.files.import_requested.connect(self.importer.open_file)
        tables.import_requested.connect(lambda: self.importer.add_table(None))
        tables.paste_requested.connect(self.importer.paste_table)
        workspace.results.steps.traffic_requested.connect(self._generate_first_traffic)
        self.welcome.tutorial_button.clicked.connect(self.menus.tutorial.trigger)
        self.solver.failed.connect(self._explain_failure)
        self.document.project_changed.connect(self._show_document)
        self.document.modified_changed.connect(self._show_document)
        workspace.headline.worst_failure.failure_requested.connect(self._show_failure)
        self.upgrades.menu.addAction(self.studies.growth)
        self.upgrades.message.connect(self.notify)
        self.upgrades.tables_needed.connect(lambda: self.menus.show_tables.setChecked(True))
        self._connect_rules()
        self._connect_day()

    def _connect_rules(self) -> None:
        panel, workspace, studies = self.rules.panel, self.workspace, self.studies
        panel.message.connect(self.notify)
        panel.solve_requested.connect(self.controls.solve_action.trigger)
        panel.column_requested.connect(self._show_column)
        panel.add_study(studies.rule_costs)
        panel.add_study(studies.protection)
        workspace.results.offer_studies(studies.rule_costs, studies.protection)
        self.controls.refusal_changed.connect(panel.show_method_refusal)
        self.controls.refusal_changed.connect(workspace.headline.show_method_refusal)

    def _connect_day(self) -> None:
        self.day.notified.connect(self.notify)
        self.day.revealed.connect(lambda: self.menus.show_tables.setChecked(True))
        self.day.revealed.connect(self.workspace.make_room_for_a_chart)
        self.files.schedule_requested.connect(self.day.open_schedule)
        self.files.may_drop_schedule = self.day.may_drop_schedule
        self.recovery.schedule_found.connect(lambda path: self.day.open_schedule(path, saved=False))
        for signal in (self.day.scheduler.changed, self.day.scheduler.saved):
            signal.connect(self._guard_schedule)
        self.workspace.results.offer_day(self.day.schedule)

    def _guard_schedule(self) -> None:
        scheduler = self.day.scheduler
        self.autosave.keep_schedule(
            scheduler.copying if scheduler.day and scheduler.unsaved else None
        )

    def _generate_first_traffic(self) -> None:
        """The button that asked is gone afterwards, so the focus must not go back to it."""
        tables = self.workspace.tables
        tables.show_table("demands")
        tables.pages["demands"].focus_table()
        tables.traffic_actions[0].trigger()

    def _show_column(self, kind: str, key: str) -> None:
        self.menus.show_tables.setChecked(True)
        self.workspace.tables.show_column(kind, key)

    def _show_failure(self, failure: Failure) -> None:
        self.menus.show_tables.setChecked(True)
        self.workspace.show_failure(failure)

    def _show_document(self) -> None:
        project = self.document.project
        name = self.files.name.replace("[*]", "[*][*]")  # Qt's mark for unsaved changes
        self.setWindowTitle(f"{name}[*] - LIPTO")
        self.setWindowModified(self.document.modified)
        lists = {"node": project.nodes, "link": project.links, "demand": project.demands}
        self._counts.setText(", ".join(count_text(len(lists[noun]), noun) for noun in lists))

    def _explain_failure(self, error: LiptoError) -> None:
        if isinstance(error, UnroutableError):
            self._explain_unroutable(error)
        elif isinstance(error, ShortageError):
            self.menus.show_results.setChecked(True)
            self.workspace.shortage.explain(error)
        elif isinstance(error, NoPlanError):
            show_error(
                self, error, "The solve ended without a plan that meets the project's rules."
            )
        elif isinstance(error, InputError):
            show_error(self, error, "The solve did not start.")
        else:
            kept = (
                " The best plan so far is kept." if self.solver.run and self.solver.run.best else ""
            )
            show_error(self, error, f"The solve did not finish.{kept}")

    def _explain_unroutable(self, error: UnroutableError) -> None:
        """Either the network blocks some demands, or else a rule does."""
        tables = self.workspace.tables
        if remedies := tables.problem_list.offer_remedies():
            self.menus.show_tables.setChecked(True)
            tables.show_table("problems")
            remedies.accepted.connect(self.controls.solve_action.trigger)
            return
        error = UnroutableError(tuple(map(without_keys, error.reasons)))
        self.rules.panel.show_unmet(error)
        box = message_box(self, "The rules cannot be met.", str(error), QMessageBox.Icon.Warning)
        box.addButton(QMessageBox.StandardButton.Close)
        change = box.addButton("Change the &Rules…", QMessageBox.ButtonRole.AcceptRole)
        change.clicked.connect(self.rules.open_panel, Qt.ConnectionType.QueuedConnection)
        box.setDefaultButton(change)
        box.open()


def _local_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
