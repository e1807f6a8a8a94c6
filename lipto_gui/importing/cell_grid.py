"""The top of a sheet, with a list of roles over each column."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem

from lipto_engine.importers.tables.layout import FIGURES, ROLES, Layout
from lipto_engine.importers.tables.sheet import Sheet, column_letters
from lipto_gui.look.theme import theme

_MOST_ROWS, _MOST_COLUMNS = 100, 40
_WIDEST_COLUMN = 220


class _RoleBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the grid must not change a role that passes under the pointer


class CellGrid(QTableWidget):
    role_chosen = Signal(int, object)  # a column, and its role or None

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview of the table")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.boxes: list[QComboBox] = []

    def show_sheet(self, sheet: Sheet, layout: Layout | None) -> None:
        """With no ``layout``, the sheet is not imported."""
        rows = sheet.rows[:_MOST_ROWS]
        width = min(_MOST_COLUMNS, max(map(len, rows)))
        self.clear()
        self.setRowCount(len(rows) + 1)
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([sheet.letters(column) for column in range(width)])
        self.setVerticalHeaderLabels(["", *map(str, sheet.numbers[: len(rows)])])
        for row, cells in enumerate(rows):
            for column in range(min(width, len(cells))):
                self.setItem(row + 1, column, QTableWidgetItem(sheet.text(row, column)[:200]))
        self.boxes = [self._role_box(layout, column) for column in range(width)] if layout else []
        self.setRowHidden(0, layout is None)
        self.show_roles(layout)
        self.resizeColumnsToContents()
        for column in range(width):
            self.setColumnWidth(column, min(_WIDEST_COLUMN, self.columnWidth(column) + 12))
        if self.boxes:
            self.setRowHeight(0, self.boxes[0].sizeHint().height() + 2)

    def show_roles(self, layout: Layout | None) -> None:
        """Fade what is not read, and set the headings in bold."""
        colours, bold = theme.colours, self.font()
        bold.setBold(True)
        for column in range(self.columnCount()):
            role = layout.roles[column] if layout and column < len(layout.roles) else None
            if self.boxes:
                self.boxes[column].setCurrentIndex(max(0, self.boxes[column].findData(role)))
            side = Qt.AlignmentFlag.AlignRight if role in FIGURES else Qt.AlignmentFlag.AlignLeft
            for row in range(self.rowCount() - 1):
                if item := self.item(row + 1, column):
                    heading = layout is not None and row == layout.header
                    read = layout and role and (heading or row >= layout.start)
                    item.setForeground(QColor(colours.text if read else colours.disabled))
                    item.setFont(bold if heading else self.font())
                    item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)

    def _role_box(self, layout: Layout, column: int) -> QComboBox:
        box = _RoleBox()
        box.setAccessibleName(f"Role of column {column_letters(column)}")
        box.addItem("Skip", None)
        roles = {role: title for role, title in ROLES[layout.kind].items() if role != "cell"}
        for role, title in (
            {"source": "Names", "cell": "Cells"} if layout.matrix else roles
        ).items():
            box.addItem(title, role)
        box.activated.connect(partial(self._choose, box, column))
        self.setCellWidget(0, column, box)
        return box

    def _choose(self, box: QComboBox, column: int, _index: int) -> None:
        self.role_chosen.emit(column, box.currentData())
