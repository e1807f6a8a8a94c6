"""Every shortcut, read from the menus so that the list cannot drift, and the mouse's gestures."""

from collections.abc import Iterator

from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QMenu,
    QMenuBar,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from lipto_gui.look.fitting import resize_within_screen
from lipto_gui.look.widgets import shortcut_text

_GESTURES = {
    "On the map": [
        ("Add a node", "Double-click empty ground"),
        ("Add a link", "Drag one node onto another"),
        ("Move nodes", "Drag them, or press the arrow keys"),
        ("Edit a name or a length", "Double-click it"),
        ("Select several", "Drag a box, or Shift+click"),
        ("Zoom", "Turn the wheel"),
        ("Pan", "Space+drag, or the middle button"),
        ("Hide or show a rate", "Click it in the legend"),
        ("Cancel a gesture, or deselect", "Esc"),
    ],
    "In the tables": [
        ("Edit a cell", "Type, or press Enter"),
        ("Edit many cells", "Select them, then type"),
        ("Add a row", "Type in the last row"),
        ("Leave the table", "Tab, from the last cell of a row"),
        ("Accept a suggested correction", "Click it, or Tab to it"),
        ("Sort", "Click a header"),
    ],
}


class ShortcutsDialog(QDialog):
    def __init__(self, parent: QWidget, menu_bar: QMenuBar) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shortcuts")
        self.tree = QTreeWidget(columnCount=2)
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setItemsExpandable(False)
        self.tree.setStyleSheet("QTreeView::item { padding: 3px; }")
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        menus = {_name(menu.menuAction()): list(_keys(menu)) for menu in _menus(menu_bar)}
        for title, rows in (_GESTURES | menus).items():
            if rows:
                self._add_group(title, rows)
        self.tree.expandAll()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(self.tree)
        column.addWidget(buttons)
        resize_within_screen(self, self.fontMetrics().averageCharWidth() * 90, 620)

    def _add_group(self, title: str, rows: list[tuple[str, str]]) -> None:
        group = QTreeWidgetItem(self.tree, [title])
        font = self.font()
        font.setBold(True)
        group.setFont(0, font)
        for what, how in rows:
            QTreeWidgetItem(group, [f"{what}    ", how])


def _name(action: QAction) -> str:
    return action.text().replace("&", "")


def _menus(holder: QWidget) -> Iterator[QMenu]:
    for action in holder.actions():
        if isinstance(menu := action.menu(), QMenu):
            yield menu


def _keys(menu: QMenu) -> Iterator[tuple[str, str]]:
    for action in menu.actions():
        if not action.shortcut().isEmpty():
            yield _name(action).removesuffix("…"), shortcut_text(action.shortcut())
    for submenu in _menus(menu):
        yield from _keys(submenu)
