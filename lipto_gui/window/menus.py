"""The menu bar and the toolbar."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QFrame,
    QHBoxLayout,
    QMainWindow,
    QMenu,
    QToolBar,
    QToolButton,
    QWidget,
)

from lipto_engine.storage.resources import EXAMPLES, example_path
from lipto_gui.day import DayActions
from lipto_gui.exporting import ExportActions
from lipto_gui.help.about import AboutDialog
from lipto_gui.help.shortcuts import ShortcutsDialog
from lipto_gui.help.tutorial import TutorialDialog
from lipto_gui.importing import ImportController
from lipto_gui.look.icons import icon
from lipto_gui.look.theme import Mode, theme
from lipto_gui.look.widgets import make_action, menu_text, tooltip
from lipto_gui.rules import RulesButton
from lipto_gui.settings import edit_settings
from lipto_gui.solving import SolveControls
from lipto_gui.studies import StudyActions
from lipto_gui.window.editing import EditActions
from lipto_gui.window.files import Files
from lipto_gui.window.preferences import Preferences
from lipto_gui.window.recovery import CrashRecovery
from lipto_gui.window.workspace import Workspace

_Key = QKeySequence.StandardKey
_THEMES: dict[Mode, str] = {"system": "Like the &Desktop", "light": "&Light", "dark": "Dar&k"}

Entry = QAction | QMenu | None  # None is a separator


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        preferences: Preferences,
        workspace: Workspace,
        *,
        files: Files,
        recovery: CrashRecovery,
        rules: RulesButton,
        controls: SolveControls,
        importer: ImportController,
        exports: ExportActions,
        studies: StudyActions,
        network: QMenu,
        day: DayActions,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._dialogs: dict[object, QDialog] = {}
        self._preferences = preferences
        self._workspace = workspace
        self._files = files
        action = partial(make_action, self)
        self.edit = EditActions(window, files.document, workspace.map)
        self.new = action("&New", files.new, icon="file-plus", shortcut="Ctrl+N")
        self.open = action(
            "&Open…",
            files.choose_and_open,
            icon="folder-open",
            shortcut="Ctrl+O",
            tip="Open a project, or import another tool's file",
        )
        self.save = action("&Save", files.save, icon="save", shortcut="Ctrl+S")
        self.save_as = action("Save &As…", files.save_as, shortcut="Ctrl+Shift+S")
        self.import_table = action(
            "&Import Table…",
            lambda: importer.add_table(None),
            icon="download",
            shortcut="Ctrl+I",
            tip="Add nodes, links, demands or rates from a spreadsheet",
        )
        self.settings = action(
            "Project Se&ttings…",
            partial(edit_settings, window, files.document),
            icon="settings",
            shortcut="Ctrl+,",
            tip="The project's name, power unit, duplex and equipment",
        )
        self.import_table.setIconText("Import")
        self.settings.setIconText("Settings")
        leave = action("&Quit", window.close, shortcut="Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        self.show_tables = self._panel_switch("Ta&bles", workspace.tables, "F9")
        self.show_results = self._panel_switch("&Results", workspace.side, "F8")
        self.tutorial = action(
            "&Tutorial", partial(self._show, TutorialDialog), icon="book-open", shortcut="F1"
        )
        self.recent = self._menu("Open &Recent")
        self.recent.setToolTipsVisible(True)
        self.examples = self._menu(
            "Open E&xample",
            *(
                action(title, partial(files.open_path, example_path(stem)))
                for stem, title in EXAMPLES.items()
            ),
        )
        self.export = self._menu(
            "&Export",
            *exports.actions,
            exports.work_order_menu,
            day.export_menu,
            None,
            workspace.tables.export_action,
        )
        self.export.setIcon(icon("upload"))
        file_menu = self._menu(
            "&File",
            *(self.new, self.open, self.recent, self.examples, recovery.action, None),
            *(self.save, self.save_as, None),
            *(self.import_table, self.export, None),
            *(self.settings, None),
            leave,
        )
        file_menu.aboutToShow.connect(self._list_recent)
        file_menu.aboutToShow.connect(recovery.update_action)
        for menu in (
            file_menu,
            self._menu(
                "&Edit",
                *(self.edit.undo, self.edit.redo, None),
                *(*self.edit.clipboard, None),
                *workspace.map.edit_actions,
            ),
            self._menu(
                "&View",
                *(*workspace.map.view_actions, None),
                *(self.show_tables, self.show_results),
                action("Reset La&yout", self._reset_layout),
                self._theme_menu(),
            ),
            self._menu("&Draw", *workspace.map.tool_actions),
            network,
            self._menu(
                "&Traffic",
                *workspace.tables.traffic_actions,
                None,
                *day.for_traffic_menu,
                None,
                workspace.tables.presets_action,
            ),
            self._menu(
                "&Solve",
                *(controls.solve_action, controls.improve_action, controls.stop_action),
                *(rules.action, controls.options_action, None),
                *(day.schedule, None),
                *(studies.rule_costs, studies.protection, studies.compare, studies.sweep),
            ),
            self._help_menu(studies),
        ):
            window.menuBar().addMenu(menu)
        for holder in (window.menuBar(), *window.findChildren(QMenu)):
            holder.installEventFilter(self)
        self.top_bar = self._top_bar(studies, rules, controls)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A menu keeps its underlined letters. Qt would give them to the map's plain keys."""
        if event.type() == QEvent.Type.ShortcutOverride:
            assert isinstance(watched, QWidget) and isinstance(event, QKeyEvent)
            plain = event.text().isalpha() and not event.modifiers()
            marked = f"&{event.text().lower()}"
            entries = (action.text().lower() for action in watched.actions())
            if plain and any(marked in entry for entry in entries):
                event.accept()
                return True
        return False

    def _help_menu(self, studies: StudyActions) -> QMenu:
        show_shortcuts = partial(self._show, ShortcutsDialog, self._window.menuBar())
        about = make_action(self, "&About LIPTO", partial(self._show, AboutDialog), icon="info")
        about.setMenuRole(QAction.MenuRole.AboutRole)
        return self._menu(
            "&Help",
            self.tutorial,
            make_action(self, "&Shortcuts", show_shortcuts, icon="keyboard", shortcut="Ctrl+/"),
            *(None, studies.reproduce, None),
            about,
        )

    def _top_bar(
        self, studies: StudyActions, rules: RulesButton, controls: SolveControls
    ) -> QWidget:
        """Solve stands beside the toolbar, which would hide it first in a narrow window."""
        bar = QToolBar(iconSize=QSize(18, 18))
        export = self.export.menuAction()
        export.setToolTip(tooltip("Export a report, an image or tables"))
        named = [
            self.import_table,
            export,
            self.settings,
            None,
            studies.compare,
            studies.sweep,
        ]
        _fill(bar, [self.new, self.open, self.save, None, self.edit.undo, self.edit.redo, None])
        _fill(bar, named)
        for action in filter(None, named):
            button = bar.widgetForAction(action)
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        holder = QFrame()
        holder.setObjectName("mainBar")
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(bar)
        row.addStretch(1)
        row.addWidget(rules, 1_000)  # as wide as its words, in the room that the toolbar leaves
        row.addWidget(controls)
        return holder

    def _menu(self, title: str, *entries: Entry) -> QMenu:
        menu = QMenu(title, self._window)
        _fill(menu, entries)
        return menu

    def _list_recent(self) -> None:
        preferences = self._preferences
        paths = preferences.recent_files
        self.recent.clear()
        self.recent.setEnabled(bool(paths))
        for path in paths:
            open_it = partial(self._files.open_path, path)
            self.recent.addAction(
                make_action(self.recent, menu_text(path.name), open_it, tip=str(path))
            )
        forget = partial(preferences.forget_files, *paths)
        _fill(self.recent, [None, make_action(self.recent, "Clear the List", forget)])

    def _panel_switch(self, text: str, panel: QWidget, shortcut: str) -> QAction:
        switch = make_action(self, f"Show {text}", shortcut=shortcut, checkable=True)
        switch.setChecked(True)
        switch.toggled.connect(panel.setVisible)
        return switch

    def _reset_layout(self) -> None:
        self.show_tables.setChecked(True)
        self.show_results.setChecked(True)
        self._workspace.reset_layout()

    def _theme_menu(self) -> QMenu:
        group = QActionGroup(self)
        for mode, text in _THEMES.items():
            choice = make_action(group, text, partial(self._choose_theme, mode), checkable=True)
            choice.setChecked(mode == self._preferences.theme)
        menu = self._menu("The&me", *group.actions())
        menu.setIcon(icon("sun-moon"))
        return menu

    def _choose_theme(self, mode: Mode) -> None:
        self._preferences.theme = mode
        theme.apply(mode)

    def _show(self, kind: Callable[..., QDialog], *arguments: QWidget) -> None:
        """Help stays open beside the work, and opens where it was left."""
        if kind not in self._dialogs:
            self._dialogs[kind] = kind(self._window, *arguments)
        self._dialogs[kind].show()
        self._dialogs[kind].raise_()
        self._dialogs[kind].activateWindow()


def _fill(holder: QMenu | QToolBar, entries: Iterable[Entry]) -> None:
    for entry in entries:
        if entry is None:
            holder.addSeparator()
        else:
            action = entry.menuAction() if isinstance(entry, QMenu) else entry
            if action.menuRole() == QAction.MenuRole.TextHeuristicRole:
                action.setMenuRole(QAction.MenuRole.NoRole)  # see make_action
            holder.addAction(action)
