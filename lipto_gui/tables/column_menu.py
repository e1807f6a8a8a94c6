"""The menu that brings a table's optional columns into sight."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import make_action, tooltip
from lipto_gui.tables.grid.list_model import ListModel


class ColumnMenu(QMenu):
    chosen = Signal(str, bool)  # a column's key, and whether to show it

    def __init__(self, parent: QWidget, grid: ListModel) -> None:
        super().__init__("Columns", parent)
        self._grid = grid
        self.setIcon(icon("table"))
        self.setToolTipsVisible(True)
        labels = [c.label for c in grid.sheet.columns(grid.document.project) if c.optional]
        self.menuAction().setToolTip(tooltip("\n".join(["More columns:", *labels])))
        self.aboutToShow.connect(self._list_columns)

    def _list_columns(self) -> None:
        """A column in use cannot be hidden, or it would shape the plan unseen."""
        grid = self._grid
        self.clear()
        for column in grid.sheet.columns(grid.document.project):
            if column.optional:
                shown, used = column in grid.columns, grid.uses(column)
                choose = partial(self.chosen.emit, column.key, not shown)
                text = f"{column.label} (in use)" if used else column.label
                action = make_action(self, text, choose, tip=column.tip, checkable=True)
                action.setChecked(shown or used)
                action.setEnabled(not used)
                self.addAction(action)
