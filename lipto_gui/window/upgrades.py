"""The Network menu, and what joins the parts that deal with fibres and installed lightpaths."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QMenu, QWidget

from lipto_engine.drawing import View
from lipto_engine.drawing.overlays import ShortageOverlay
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text
from lipto_engine.network.installing import installed_count
from lipto_gui.document import Document, Selection
from lipto_gui.exporting import ExportActions
from lipto_gui.importing import ImportController
from lipto_gui.look.widgets import make_action
from lipto_gui.rules import RulesButton
from lipto_gui.solving import SolveControls, Solver
from lipto_gui.window.workspace import Workspace


class Upgrades(QObject):
    message = Signal(str)  # for the status bar
    tables_needed = Signal()

    def __init__(
        self,
        window: QWidget,
        document: Document,
        workspace: Workspace,
        solver: Solver,
        controls: SolveControls,
        importer: ImportController,
        exports: ExportActions,
        rules: RulesButton,
    ) -> None:
        super().__init__(window)
        self._document, self._workspace, self._solver = document, workspace, solver
        tables, map_panel = workspace.tables, workspace.map
        self.table_action = make_action(
            self,
            "Inst&alled Lightpaths",
            self._show_installed,
            icon="table",
            tip="Type or paste the lightpaths that exist",
        )
        import_action = make_action(
            self,
            "I&mport Installed Lightpaths…",
            importer.add_installed,
            icon="download",
            tip="From a table of routes, rates and counts",
        )
        self.order_action = make_action(
            self,
            "&Work Order",
            self._show_work_order,
            icon="clipboard-list",
            tip="What to add, retune and switch off, against the installed lightpaths",
        )
        self.menu = QMenu("&Network", window)
        for group in (
            [tables.fibres_action],
            [tables.install_action, self.table_action, import_action, map_panel.lightpath_tool],
            [self.order_action],
        ):
            self.menu.addSeparator()
            self.menu.addActions(group)
        page = tables.pages["installed"]
        rule = make_action(page, "Rule…", rules.open_panel, icon="clipboard-list")
        draw = make_action(page, "Draw", map_panel.lightpath_tool.trigger, icon="pencil")
        rule.setToolTip("Whether plans keep these, use only these, or ignore them")
        draw.setToolTip(map_panel.lightpath_tool.toolTip())
        page.toolbar.insertActions(tables.install_action, [draw, rule])
        workspace.work_order.export_button.setMenu(exports.work_order_menu)

        tables.installed_import_requested.connect(importer.add_installed)
        tables.installed_shown.connect(map_panel.show_installed)
        map_panel.fibres_requested.connect(tables.fibres_action.trigger)
        workspace.results.upgrade.map_requested.connect(self._show_change)
        workspace.results.upgrade.work_order_requested.connect(self._show_work_order)
        workspace.shortage.marks_requested.connect(map_panel.show_shortage)
        workspace.shortage.shown.connect(workspace.headline.make_way)
        workspace.shortage.solve_requested.connect(controls.solve_for)
        solver.state_changed.connect(self._follow_solver)
        document.edited.connect(self._tell_of_losses)
        document.project_changed.connect(self._follow_project)
        self._follow_project()

    def _follow_project(self) -> None:
        tables, any_installed = self._workspace.tables, bool(self._document.project.installed)
        self.order_action.setEnabled(any_installed)
        tab = tables.indexOf(self._workspace.work_order)
        if tables.isTabVisible(tab) != any_installed:
            tables.setTabVisible(tab, any_installed)

    def _follow_solver(self) -> None:
        """Nothing may hide the plan that is on its way."""
        map_panel = self._workspace.map
        if not self._solver.running:
            return
        self._leave_installed()
        if isinstance(map_panel.overlay, ShortageOverlay):
            map_panel.clear_overlay()

    def _show_installed(self) -> None:
        self.tables_needed.emit()
        self._workspace.tables.show_table("installed")
        self._workspace.tables.pages["installed"].focus_table()

    def _show_change(self) -> None:
        self._leave_installed()
        self._document.select(Selection())
        self._workspace.map.clear_overlay()
        self._workspace.map.set_view(View.CHANGE)

    def _show_work_order(self) -> None:
        self.tables_needed.emit()
        self._workspace.tables.setCurrentWidget(self._workspace.work_order)
        self._show_change()

    def _leave_installed(self) -> None:
        """While their table is in sight, the map shows the installed lightpaths, not the plan."""
        tables = self._workspace.tables
        if tables.currentWidget() is tables.pages["installed"]:
            listed = self._document.project.installed
            tables.setCurrentWidget(self._workspace.work_order if listed else tables.pages["nodes"])

    def _tell_of_losses(self, before: Project) -> None:
        """Of installed lightpaths that went with a node, a link or a rate."""
        project = self._document.project
        lost = installed_count(before) - installed_count(project)
        if lost > 0 and any(
            getattr(before, k) != getattr(project, k) for k in ("nodes", "links", "rates")
        ):
            text = f"{count_text(lost, 'installed lightpath')} went too. Undo restores all of it."
            QTimer.singleShot(0, self, lambda: self.message.emit(text))  # after the edit's own word
        elif project.installed and not before.installed and project.rules != before.rules:
            self.message.emit(
                "Plans now keep the installed lightpaths. The rules (F4) can lift that."
            )
