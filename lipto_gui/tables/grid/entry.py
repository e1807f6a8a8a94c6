"""Writes what is typed or pasted into a table, and turns each failure into a refusal."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from lipto_engine.errors import InputError
from lipto_gui.tables.grid.model import Block, CellError, GridModel
from lipto_gui.tables.grid.reading import Fix
from lipto_gui.tables.grid.refusals import Refusal, Refusals, Remedies

Row = Mapping[int, str]  # typed text, by column


class CellEntry(QObject):
    row_added = Signal(int)
    new_row_moved = Signal(int)  # from this row, where a corrected one now stands
    retype_requested = Signal(int, int, str)  # row, column, and the text that was refused

    def __init__(self, grid: GridModel, parent: QObject) -> None:
        super().__init__(parent)
        self.refusals = Refusals(self)
        self.changing = False  # the document, so that the open editor is not closed for it
        self._grid = grid

    def attempt(
        self, change: Callable[[], None], retry: Callable[[Fix], None] | None = None
    ) -> None:
        """Make a change that is easy to repeat. ``retry`` repeats it with corrected text."""
        error = self._failure(change)
        self.refusals.show_for_now(
            Refusal(f"{error} Nothing was changed.", _corrections(error, retry)) if error else None
        )

    def fill(self, blocks: Sequence[Block], text: str) -> None:
        self.refusals.dismiss_at(list(blocks))
        cells = self._grid.anchor(blocks)
        if error := self._failure(lambda: self._grid.fill(blocks, text)):
            remedies = (
                *_corrections(error, lambda fix: self._refill(cells(), fix(text))),
                ("Edit", lambda: self._retype_cell(cells(), text)),
            )
            self.refusals.keep(Refusal(f"{error} It keeps its old value.", remedies, cells))
        else:
            self.refusals.show_for_now(None)

    def draft(self, texts: Row) -> None:
        """Put these in the new row, good or bad. It is added once it is complete and good."""
        row = self._grid.new_row
        error = self._failure(lambda: self._grid.set_draft(texts))
        remedies = _corrections(error, self._fix_draft) if error else ()
        self.refusals.show_for_now(Refusal(str(error), remedies) if error else None)
        if row != self._grid.new_row:
            self.row_added.emit(row)

    def finish_draft(self) -> None:
        """Clear the new row for the next item. What stood there waits as a refusal."""
        if texts := self._grid.draft:
            self._grid.drop_draft()
            self._add(texts)

    def _fix_draft(self, fix: Fix) -> None:
        self.draft(_fixed(self._grid.draft, fix))

    def _add(self, texts: Row) -> None:
        row = self._grid.new_row
        if error := self._failure(lambda: self._grid.add(texts)):
            remedies: Remedies = (
                *_corrections(error, lambda fix: self._add(_fixed(texts, fix))),
                ("Edit", partial(self._retype_row, texts, error.column)),
            )
            typed = ", ".join(texts[column][:40] for column in sorted(texts))
            self.refusals.keep(Refusal(f"Not added: {typed}. {CellError(error.error)}", remedies))
        else:
            self.new_row_moved.emit(row)

    def _refill(self, blocks: Sequence[Block], text: str) -> None:
        if blocks:
            self.fill(blocks, text)
        else:
            self.refusals.show_for_now(Refusal("That cell is gone, or hidden by the filter."))

    def _retype_cell(self, blocks: Sequence[Block], text: str) -> None:
        if blocks:
            self.retype_requested.emit(blocks[0].rows[0], blocks[0].columns[0], text)
        else:
            self._refill(blocks, text)

    def _retype_row(self, texts: Row, column: int) -> None:
        self.finish_draft()
        self.draft(texts)
        if self._grid.draft:
            self.retype_requested.emit(self._grid.new_row, column, texts.get(column, ""))

    def _failure(self, change: Callable[[], None]) -> CellError | None:
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        self.changing = True
        try:
            change()
        except CellError as error:
            return error
        except InputError as error:
            return CellError(error)
        finally:
            self.changing = False
            QGuiApplication.restoreOverrideCursor()
        return None


def _corrections(error: CellError, retry: Callable[[Fix], None] | None) -> Remedies:
    if retry is None:
        return ()
    return tuple((f"Use {value}", partial(retry, fix)) for value, fix in error.corrections)


def _fixed(texts: Row, fix: Fix) -> Row:
    return {column: fix(text) for column, text in texts.items()}
