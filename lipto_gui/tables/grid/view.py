"""A table that behaves like a spreadsheet, and shares its selection with the map."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QHeaderView, QLineEdit, QTableView, QWidget

from lipto_gui.document import Selection
from lipto_gui.look.forms import settled
from lipto_gui.look.theme import theme
from lipto_gui.tables.grid.clipboard import (
    WholeRows,
    clipboard_data,
    clipboard_lines,
    copied_rows,
    pasted_mark,
)
from lipto_gui.tables.grid.cursor import Cursor
from lipto_gui.tables.grid.delegate import ENTER_KEYS, CellDelegate
from lipto_gui.tables.grid.entry import CellEntry
from lipto_gui.tables.grid.model import Block, ForeignTable, GridModel, Index
from lipto_gui.tables.sheets.sheet import Kind

_Hint = QAbstractItemDelegate.EndEditHint
_Flag = QItemSelectionModel.SelectionFlag
_Key = QKeySequence.StandardKey


class GridView(QTableView):
    foreign_pasted = Signal(str)

    def __init__(self, grid: GridModel, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.grid = grid
        self.empty_text = ""
        self._following = False  # the document, so that its selection is not echoed back
        self.entry = CellEntry(grid, self)
        self.entry.row_added.connect(self._select_added)
        self.entry.new_row_moved.connect(self._follow_new_row)
        self.entry.retype_requested.connect(self._retype)
        self.entry.refusals.changed.connect(self.viewport().update)
        self._cursor = Cursor(self, grid, self.entry)
        self.setTabKeyNavigation(False)  # see focusNextPrevChild
        self.setModel(grid)
        delegate = CellDelegate(grid, self)
        delegate.entered.connect(self._enter)
        grid.ticked.connect(self._enter)
        self.setItemDelegate(delegate)
        self.setAccessibleName(f"Table of {grid.sheet.kind}")
        self.setWordWrap(False)
        if not grid.sheet.prompt:
            self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setIconSize(QSize(10, 10))
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # To paint itself, a header would ask about every selected cell of its section.
            header.setSelectionModel(QItemSelectionModel(grid, header))
        self.selectionModel().selectionChanged.connect(self._share_selection)

    def refresh(self, *, rearrange: bool = False) -> None:
        if not self.entry.changing and (editor := self.indexWidget(self.currentIndex())):
            self.closeEditor(editor, _Hint.RevertModelCache)  # its row may now be another item
        with self._quietly():
            self.grid.refresh(rearrange=rearrange)
        self.entry.refusals.show_for_now(None)
        self.follow_selection()
        self.viewport().update()
        self.verticalHeader().viewport().update()

    def follow_selection(self) -> None:
        ids = getattr(self.grid.document.selection, self.grid.sheet.kind)
        if ids != self.grid.ids_in(self.blocks()):
            with self._quietly():
                self._select(self.grid.blocks_of(ids))

    def blocks(self) -> list[Block]:
        """The selection as rectangles. Listing its cells would be too slow."""
        selection = self.selectionModel().selection()
        spans = (selection.at(number) for number in range(selection.count()))
        return [
            Block(range(span.top(), span.bottom() + 1), range(span.left(), span.right() + 1))
            for span in spans
        ]

    def begin_new_row(self) -> None:
        if (row := self.grid.new_row) is not None:
            self.setFocus()
            self.setCurrentIndex(self.grid.index(row, 0))
            self.scrollToBottom()
            self.edit(self.currentIndex())

    def copy(self) -> None:
        """The selected rows and columns; a whole table brings its headers."""
        grid, blocks = self.grid, self.blocks()
        rows = sorted({row for block in blocks for row in block.rows} - {grid.new_row})
        columns = sorted({column for block in blocks for column in block.columns})
        if not rows:
            return
        height = grid.rowCount() if grid.new_row is None else grid.new_row
        if (len(rows), len(columns)) == (height, grid.columnCount()):
            lines = grid.labelled()
        else:
            lines = [[grid.value(row, column) for column in columns] for row in rows]
        whole = grid.whole_rows(rows) if len(columns) == grid.columnCount() else None
        QGuiApplication.clipboard().setMimeData(clipboard_data(lines, whole))

    def cut(self) -> None:
        if self.grid.sheet.prompt and not self.grid.clears(self.blocks()):
            self._select(self.grid.blocks_to_remove(self.blocks()))  # copy all that goes
        self.copy()
        self.delete()

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if self.grid.sheet.prompt and text.strip():
            copied = copied_rows(QGuiApplication.clipboard().mimeData())
            try:
                self._try_pasting(lambda: clipboard_lines(text), copied)
            except ForeignTable:
                self.foreign_pasted.emit(text)

    def delete(self) -> None:
        """Empty the selected cells if they may be empty, else remove their rows."""
        blocks = self.blocks()
        if self.grid.sheet.prompt and blocks and self.grid.clears(blocks):
            self.entry.attempt(lambda: self.grid.fill(blocks, ""))
        else:
            self.remove_rows()

    def remove_rows(self) -> None:
        self.entry.attempt(lambda: self.grid.remove(self.blocks()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        commands = {
            _Key.Copy: self.copy,
            _Key.Cut: self.cut,
            _Key.Paste: self.paste,
            _Key.Delete: self.delete,
        }
        command = next((run for keys, run in commands.items() if event.matches(keys)), None)
        if self.state() == self.State.EditingState:
            super().keyPressEvent(event)
        elif command:
            command()
        elif event.key() == Qt.Key.Key_Backspace:  # the key that a Mac calls Delete
            self.delete()
        elif event.key() == Qt.Key.Key_Escape:
            if self.grid.draft:
                self.entry.attempt(self.grid.drop_draft)
            else:
                self.entry.refusals.dismiss(self.entry.refusals.latest)
        elif event.key() in ENTER_KEYS:
            self.edit(self.currentIndex(), self.EditTrigger.AllEditTriggers, event)
        else:
            if _is_typing(event) and not self.blocks() and (row := self.grid.new_row) is not None:
                self.setCurrentIndex(self.grid.index(row, 0))
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab moves along the row, and from its end out of the table."""
        inside = self.hasFocus() and bool(self.grid.sheet.prompt and self.blocks())
        return (inside and self._cursor.tab(forward)) or super().focusNextPrevChild(forward)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._cursor.note_move()

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        moves = hint in (_Hint.SubmitModelCache, _Hint.EditNextItem, _Hint.EditPreviousItem)
        super().closeEditor(editor, _Hint.NoHint if moves else hint)
        if hint == _Hint.SubmitModelCache and self._within_one_row():
            self._cursor.enter()
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            forward = hint == _Hint.EditNextItem
            if not self._cursor.tab_on_editing(forward):
                super().focusNextPrevChild(forward)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.grid.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                text = "Nothing matches the filter." if self.grid.words else self.empty_text
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)
        elif self.hasFocus() and self.grid.sheet.prompt and self.currentIndex().isValid():
            with QPainter(self.viewport()) as painter:  # among many, the cell that takes the keys
                painter.setPen(theme.colours.accent)
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def _enter(self, row: int, column: int, text: str) -> None:
        """What is typed in one of several selected cells goes to all of its kind."""
        grid = self.grid
        if grid.column(column).kind is Kind.NUMBER:
            text = settled(text)
        blocks = grid.blocks_to_fill(self.blocks(), row, column)
        if row == grid.new_row and self._within_one_row():
            self._cursor.note_new_row()
            self.entry.draft(grid.draft | {column: text})
        else:
            self.entry.fill(blocks, text)

    def _follow_new_row(self, before: int) -> None:
        """Or the next typing would overwrite the row that was just added."""
        if (index := self.currentIndex()).row() == before:
            self.setCurrentIndex(index.siblingAtRow(self.grid.rowCount() - 1))

    def _retype(self, row: int, column: int, text: str) -> None:
        self.setCurrentIndex(index := self.grid.index(row, column))
        self.edit(index)
        if isinstance(editor := self.indexWidget(index), QLineEdit):
            editor.setText(text)
            editor.selectAll()

    def _select_added(self, row: int) -> None:
        """A node typed here may lie far outside the map's view."""
        added = self.grid.ids_in([Block(range(row, row + 1), range(1))])
        self.grid.document.select(Selection(**{self.grid.sheet.kind: added}), reveal=True)

    def _try_pasting(self, lines: Callable[[], list[list[str]]], copied: WholeRows | None) -> None:
        self.entry.attempt(
            lambda: self._paste(lines(), copied),
            lambda fix: self._try_pasting(
                lambda: [list(map(fix, line)) for line in lines()], copied
            ),
        )

    def _paste(self, lines: list[list[str]], copied: WholeRows | None) -> None:
        blocks = self.blocks()
        corner = min(((rows.start, columns.start) for rows, columns in blocks), default=None)
        if corner and len(lines) == len(lines[0]) == 1:
            cells = self.grid.blocks_to_fill(blocks, *corner)
            self.grid.fill(cells, lines[0][0], pasted_mark(lines[0]))
        elif written := (
            self.grid.paste_rows(lines, corner, copied)
            if copied
            else self.grid.paste(lines, corner)
        ):
            self._select(written)
            if self.grid.sheet.kind == "nodes":
                self.grid.document.select(self.grid.document.selection, reveal=True)

    def _within_one_row(self) -> bool:
        return sum(len(block.rows) for block in self.blocks()) <= 1

    def _select(self, blocks: Sequence[Block]) -> None:
        selection, index = QItemSelection(), self.grid.index
        blocks = [block for block in blocks if block.rows]
        for rows, columns in blocks:
            selection.select(index(rows[0], columns[0]), index(rows[-1], columns[-1]))
        model, current = self.selectionModel(), self.currentIndex()
        with self._quietly():
            model.clearSelection()  # spares Qt from comparing each old range with each new one
        model.select(selection, _Flag.Select)
        if blocks and not model.isSelected(current):
            rows, columns = blocks[0]
            column = current.column() if current.column() in columns else columns[0]
            model.setCurrentIndex(index(rows[0], column), _Flag.NoUpdate)
            self.scrollTo(self.currentIndex())

    def _share_selection(self) -> None:
        if not self._following:
            chosen = {self.grid.sheet.kind: self.grid.ids_in(self.blocks())}
            self.grid.document.select(Selection(**chosen))

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        before, self._following = self._following, True
        try:
            yield
        finally:
            self._following = before


def _is_typing(event: QKeyEvent) -> bool:
    return bool(event.text().strip()) and event.text().isprintable()
