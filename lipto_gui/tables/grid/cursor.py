"""Where Tab and Enter lead in a table.

They lead to the same cell whether or not the entry was taken, since a quick typist does not look.
"""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from lipto_gui.tables.grid.entry import CellEntry
from lipto_gui.tables.grid.model import GridModel


class Cursor:
    def __init__(self, view: QTableView, grid: GridModel, entry: CellEntry) -> None:
        self._view = view
        self._grid = grid
        self._entry = entry
        self._first_column: int | None = None  # where the typing along this row began
        self._adding = False  # this row was the new one when that typing began
        self._moving = False

    def note_move(self) -> None:
        """A click or an arrow key ends the typing along a row."""
        if not self._moving:
            self._first_column, self._adding = None, False

    def note_new_row(self) -> None:
        self._adding = True

    def tab(self, forward: bool) -> bool:
        """Move along the row. False at its end."""
        row, column = self._place()
        beside = column + (1 if forward else -1)
        if row < 0 or not 0 <= beside < self._grid.columnCount():
            return False
        if self._first_column is None:
            self._first_column = column
        self._go(row, beside)
        return True

    def tab_on_editing(self, forward: bool) -> bool:
        """Edit the next cell, which may be in the next row. False if there is none."""
        grid, (row, _) = self._grid, self._place()
        if not self.tab(forward):
            untouched = row == grid.new_row and not grid.draft
            if not forward or untouched or not self._leave_row(0):
                return False
        self._edit()
        return True

    def enter(self) -> None:
        """Go on through a new row until it is complete. Else go down, as in a spreadsheet."""
        grid, (row, column) = self._grid, self._place()
        if row == grid.new_row and not grid.draft:
            return
        needed_ahead = row == grid.new_row and max(grid.missing(grid.draft), default=0) > column
        if needed_ahead and self.tab(True):
            self._edit()
        elif self._adding or row == grid.new_row:
            self._leave_row(0)
        else:
            self._leave_row(column if self._first_column is None else self._first_column)

    def _leave_row(self, column: int) -> bool:
        grid, (row, _) = self._grid, self._place()
        if row != grid.new_row:
            row += 1
        elif self._first_column != 0 and (missing := grid.missing(grid.draft)):
            column = missing[0]  # the row is being filled in out of order
        else:
            self._entry.finish_draft()
            row = grid.rowCount() - 1
        if row >= grid.rowCount():
            return False
        self._go(row, column)
        self._first_column, self._adding = None, False
        return True

    def _place(self) -> tuple[int, int]:
        index = self._view.currentIndex()
        return index.row(), index.column()

    def _go(self, row: int, column: int) -> None:
        self._moving = True
        try:
            self._view.setCurrentIndex(self._grid.index(row, column))
        finally:
            self._moving = False

    def _edit(self) -> None:
        if (index := self._view.currentIndex()).flags() & Qt.ItemFlag.ItemIsEditable:
            self._view.edit(index)
