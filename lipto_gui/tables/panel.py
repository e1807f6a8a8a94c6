"""The tabs of tables, and the commands that act on whole tables."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QTabWidget, QWidget

from lipto_engine.errors import InputError
from lipto_engine.model.wording import count_text
from lipto_engine.network import traffic
from lipto_engine.network.installing import install_plan, installed_count
from lipto_engine.network.problems import Severity
from lipto_gui.document import Document
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import make_action, plain_label, show_error
from lipto_gui.tables.dialogs.fibres import FibresDialog
from lipto_gui.tables.dialogs.generate import GenerateDialog
from lipto_gui.tables.dialogs.presets import PresetDialog
from lipto_gui.tables.dialogs.scale import ScaleDialog
from lipto_gui.tables.page import TablePage
from lipto_gui.tables.problem_list import ICONS, ProblemList
from lipto_gui.tables.sheets.installed import InstalledSheet
from lipto_gui.tables.sheets.links import LinkSheet
from lipto_gui.tables.sheets.nodes import NodeSheet
from lipto_gui.tables.sheets.rates import RateSheet
from lipto_gui.tables.special_pages import DemandsPage, LightpathsPage

_ON_THE_MAP = ("nodes", "links", "demands", "lightpaths", "installed")


class TablesPanel(QTabWidget):
    message = Signal(str)  # for the status bar
    import_requested = Signal()
    installed_import_requested = Signal()
    installed_shown = Signal(bool)  # whether that table is the one in sight
    paste_requested = Signal(str, str)  # text in another layout, and the kind of table it fell on

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.setIconSize(QSize(14, 14))  # so that the problems' icon leaves the tabs' height alone
        self._make_actions()
        self.summary = plain_label(role="muted")
        self.summary.setContentsMargins(0, 0, 10, 6)
        self.setCornerWidget(self.summary)
        self.pages: dict[str, TablePage] = {
            "nodes": TablePage(document, NodeSheet()),
            "links": TablePage(document, LinkSheet(), [self.fibres_action]),
            "demands": DemandsPage(document, self.traffic_actions),
            "rates": TablePage(document, RateSheet(), [self.presets_action]),
            "lightpaths": LightpathsPage(document),
            "installed": TablePage(document, InstalledSheet(), [self.install_action]),
        }
        for kind, page in self.pages.items():
            self.addTab(page, kind.title())
            page.summarised.connect(self._summarise)
            page.message.connect(self.message)
            own = kind == "installed"
            page.import_requested.connect(
                self.installed_import_requested if own else self.import_requested
            )
            page.paste_requested.connect(self.paste_requested)
        self.problem_list = ProblemList(document)
        self.addTab(self.problem_list, "Problems")
        self.problem_list.checked.connect(self._count_problems)
        self.problem_list.table_requested.connect(self.show_table)
        self.tabBarClicked.connect(self._note_click)
        self.currentChanged.connect(self._keep_focus_in_table)
        self.currentChanged.connect(self._enable_actions)
        self.currentChanged.connect(self._summarise_others)
        document.project_changed.connect(self._enable_actions)
        document.plan_changed.connect(self._enable_actions)
        document.selection_changed.connect(self._turn_to_selection)
        document.project_changed.connect(self._show_installed_tab)
        document.replaced.connect(self._leave_installed)
        self.currentChanged.connect(self._show_installed_tab)
        self._enable_actions()
        self._show_installed_tab()

    def show_table(self, kind: str) -> None:
        """Turn to one of ``pages``, or to "problems"."""
        page = self.problem_list if kind == "problems" else self.pages[kind]
        self.setTabVisible(self.indexOf(page), True)
        self.setCurrentWidget(page)

    def show_column(self, kind: str, key: str) -> None:
        """Turn to a table, with one of its optional columns in sight."""
        self.show_table(kind)
        self.pages[kind].show_column(key)
        self.pages[kind].focus_table()

    def _show_installed_tab(self) -> None:
        """It is there only while there are some, or it is being looked at."""
        page = self.pages["installed"]
        shown = self.currentWidget() is page
        wanted = shown or bool(self._document.project.installed)
        if wanted != self.isTabVisible(self.indexOf(page)):
            self.setTabVisible(self.indexOf(page), wanted)
        self.installed_shown.emit(shown)

    def _leave_installed(self) -> None:
        if self.currentWidget() is self.pages["installed"] and not self._document.project.installed:
            self.show_table("nodes")

    def _note_click(self, tab: int) -> None:
        """After a click on its tab, typing goes to the table."""
        if isinstance(page := self.widget(tab), TablePage):
            self.setCurrentIndex(tab)
            page.focus_table()

    def _keep_focus_in_table(self) -> None:
        """Qt gives the focus back to whatever had it last on that page."""
        if isinstance(page := self.currentWidget(), TablePage) and page.filter.hasFocus():
            page.focus_table()

    def _make_actions(self) -> None:
        self.traffic_actions = [
            self._action(
                "&Generate Traffic…",
                "Generate…",
                self._generate,
                "dices",
                "Make demands from a seed: random pairs, all pairs or gravity",
                "Ctrl+G",
            ),
            self._action(
                "&Scale Traffic…",
                "Scale…",
                self._scale,
                "scaling",
                "Multiply all demands, or the selected ones, by a factor",
            ),
            self._action(
                "&Mirror Traffic",
                "Mirror",
                self._mirror,
                "arrow-left-right",
                "Give each pair the larger of its two directions' traffic, both ways",
            ),
        ]
        self.presets_action = self._action(
            "Rate &Presets…",
            "Presets…",
            self._choose_preset,
            "layers",
            "Use a ready-made set of line rates, or keep your own",
        )
        self.fibres_action = self._action(
            "&Fibre Counts…",
            "Fibres…",
            self._set_fibres,
            "rainbow",
            "Limit the fibres of all links, or of the selected ones",
        )
        self.install_action = self._action(
            "Install This &Plan",
            "Install the plan",
            self._install_plan,
            "wrench",
            "Make the plan's lightpaths the ones that exist, which later plans keep",
        )
        self.export_action = make_action(
            self, "Current &Table as CSV…", self._export, tip="The rows of the table that is shown"
        )

    def _action(
        self, text: str, brief: str, slot: Callable[[], None], name: str, tip: str, keys: str = ""
    ) -> QAction:
        action = make_action(self, text, slot, icon=name, tip=tip, shortcut=keys)
        action.setIconText(brief)
        return action

    def _enable_actions(self) -> None:
        project = self._document.project
        generate, scale, mirror = self.traffic_actions
        generate.setEnabled(len(traffic.router_names(project)) > 1)
        scale.setEnabled(bool(project.demands))
        mirror.setEnabled(bool(project.demands))
        self.fibres_action.setEnabled(bool(project.links))
        plan = self._document.plan
        self.install_action.setEnabled(bool(plan and plan.lightpaths))
        self.export_action.setEnabled(isinstance(self.currentWidget(), TablePage))

    def _summarise(self, text: str) -> None:
        if self.sender() is self.currentWidget():
            self.summary.setText(text)

    def _summarise_others(self) -> None:
        if not isinstance(self.currentWidget(), TablePage):
            self.summary.clear()

    def _turn_to_selection(self) -> None:
        """Show the table of what was picked on the map, unless the user is busy in another tab."""
        page, selection = self.currentWidget(), self._document.selection
        kinds = [kind for kind in _ON_THE_MAP if getattr(selection, kind)]
        if isinstance(page, TablePage) and kinds and page.sheet.kind not in kinds:
            self.show_table(kinds[0])

    def _count_problems(self) -> None:
        problems = [p for p in self.problem_list.problems if p.severity is not Severity.HINT]
        tab = self.indexOf(self.problem_list)
        self.setTabText(tab, f"Problems ({len(problems):,})" if problems else "Problems")
        self.setTabIcon(tab, icon(*ICONS[problems[0].severity]) if problems else QIcon())

    def _generate(self) -> None:
        self.show_table("demands")
        GenerateDialog(self, self._document).open()

    def _scale(self) -> None:
        self.show_table("demands")
        ScaleDialog(self, self._document).open()

    def _mirror(self) -> None:
        self.show_table("demands")
        before = self._document.project
        try:
            self._document.edit("Mirror traffic", traffic.mirror(before))
        except InputError as error:
            show_error(self, error, "The traffic was not mirrored")
            return
        if self._document.project is before:
            self.message.emit("The traffic is already the same both ways.")
        else:
            count = count_text(len(self._document.project.demands), "demand")
            self.message.emit(f"The traffic is now the same both ways: {count}.")

    def _set_fibres(self) -> None:
        self.show_table("links")
        FibresDialog(self, self._document).open()

    def _install_plan(self) -> None:
        document = self._document
        if not document.plan:
            return
        had, project = (
            installed_count(document.project),
            install_plan(document.project, document.plan),
        )
        if project.plan:
            document.expect_plan(project.plan, replace(project, plan=None))
        document.edit("Install the plan", project)
        text = f"Installed {count_text(installed_count(project), 'lightpath')}"
        text += f" in place of {had:,}" * bool(had)
        self.message.emit(f"{text}. Plans now keep them: change the traffic, and solve again.")

    def _choose_preset(self) -> None:
        self.show_table("rates")
        PresetDialog(self, self._document).open()

    def _export(self) -> None:
        if isinstance(page := self.currentWidget(), TablePage):
            page.export()
