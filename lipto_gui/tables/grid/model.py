"""What the list and the matrix have in common, which is all that the view relies on."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)

from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import Cell
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.model.wording import count_text
from lipto_gui.document import Document
from lipto_gui.tables.grid.clipboard import WholeRows
from lipto_gui.tables.grid.reading import Correction
from lipto_gui.tables.sheets.sheet import Field, ItemTable

Index = QModelIndex | QPersistentModelIndex
Texts = Mapping[int, Mapping[int, str]]  # by row, then by column
TOP = QModelIndex()
Role = Qt.ItemDataRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Block(NamedTuple):
    rows: range
    columns: range


@dataclass(eq=False)
class CellError(Exception):
    """An edit that was refused, and the place to blame if there is one."""

    error: InputError
    place: str = ""
    corrections: tuple[Correction, ...] = ()
    column: int = 0

    def __str__(self) -> str:
        return str(InputError(self.error.cause, self.error.remedy, item=self.place))


class ForeignTable(Exception):
    """Pasted text whose layout is not this table's, so that the importer must work it out."""


class GridModel(QAbstractTableModel):
    """Cells from the document. They change only in ``refresh``, so a hidden table costs nothing."""

    ticked = Signal(int, int, str)  # a click on a tick box: row, column, and "yes" or "no"

    def __init__(self, document: Document, sheet: ItemTable, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.sheet = sheet
        self.words: list[str] = []  # of the filter
        self.draft: dict[int, str] = {}  # typed in the new row, which is incomplete or refused
        self._height = self._width = 0

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self._height

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else self._width

    @property
    def new_row(self) -> int | None:
        """The empty last row, in which typing adds an item."""
        return None

    def refresh(self, *, rearrange: bool = False) -> None:
        """Catch up with the document. ``rearrange`` follows a new filter or order."""
        raise NotImplementedError

    def column(self, number: int) -> Field:
        raise NotImplementedError

    def value(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def ids_in(self, blocks: Sequence[Block]) -> frozenset[int]:
        raise NotImplementedError

    def blocks_of(self, ids: frozenset[int]) -> list[Block]:
        raise NotImplementedError

    def fill(self, blocks: Sequence[Block], text: str, decimal: DecimalMark | None = None) -> None:
        """Give every cell the same value, as one undo step. Raises ``CellError``."""
        raise NotImplementedError

    def paste(self, lines: list[list[str]], corner: tuple[int, int] | None) -> list[Block]:
        """Write from ``corner`` on, as one undo step, and return where.

        Raises ``CellError`` or ``ForeignTable``.
        """
        raise NotImplementedError

    def whole_rows(self, rows: Sequence[int]) -> WholeRows | None:
        """What a copy of these rows takes along beside its text."""
        return None

    def paste_rows(
        self, lines: list[list[str]], corner: tuple[int, int] | None, copied: WholeRows
    ) -> list[Block]:
        """Like ``paste``, for rows that were copied whole from a table of LIPTO's."""
        return self.paste(lines, corner)

    def blocks_to_fill(self, blocks: Sequence[Block], row: int, column: int) -> Sequence[Block]:
        """The selected cells that take a value typed in one of them."""
        if any(row in block.rows and column in block.columns for block in blocks):
            return blocks
        return [Block(range(row, row + 1), range(column, column + 1))]

    def blocks_to_remove(self, blocks: Sequence[Block]) -> Sequence[Block]:
        """All the cells of the items in these blocks."""
        return blocks

    def anchor(self, blocks: Sequence[Block]) -> Callable[[], list[Block]]:
        """A function that finds these cells again after other edits, or else gives none."""
        raise NotImplementedError

    def set_draft(self, texts: Mapping[int, str]) -> None:
        """Hold these in the new row, and add it if it is complete. Raises ``CellError``."""
        raise NotImplementedError

    def add(self, texts: Mapping[int, str]) -> None:
        """Add a row. Raises ``CellError``."""
        raise NotImplementedError

    def missing(self, texts: Mapping[int, str]) -> list[int]:
        """The columns that a new row needs, and these texts lack."""
        return [n for n in range(self._width) if self.column(n).blank is None and n not in texts]

    def drop_draft(self) -> None:
        self.draft = {}

    def clears(self, blocks: Sequence[Block]) -> bool:
        """Whether Delete empties these cells, rather than removing their items."""
        return False

    def labelled(self) -> list[Sequence[Cell]]:
        """All that is shown, under its headers."""
        raise NotImplementedError

    def exported(self) -> Sequence[Sequence[Cell]]:
        """All that is shown, as a file that imports again."""
        return self.labelled()

    def summary(self) -> str:
        raise NotImplementedError

    def remove(self, blocks: Sequence[Block]) -> None:
        self.drop_draft()
        if self.sheet.prompt and (ids := self.ids_in(blocks)):
            label = f"Delete {count_text(len(ids), self.sheet.noun)}"
            self.document.edit(label, self.sheet.without(self.document.project, ids))

    def _reshape(self, height: int, width: int) -> None:
        """Grow or shrink at the end. A reset would lose the cursor and the editor."""
        if height > self._height:
            self.beginInsertRows(TOP, self._height, height - 1)
            self._height = height
            self.endInsertRows()
        elif height < self._height:
            self.beginRemoveRows(TOP, height, self._height - 1)
            self._height = height
            self.endRemoveRows()
        if width > self._width:
            self.beginInsertColumns(TOP, self._width, width - 1)
            self._width = width
            self.endInsertColumns()
        elif width < self._width:
            self.beginRemoveColumns(TOP, width, self._width - 1)
            self._width = width
            self.endRemoveColumns()


def runs(numbers: Iterable[int]) -> list[range]:
    """Rising numbers as ranges of consecutive ones."""
    found: list[list[int]] = []
    for number in numbers:
        if found and found[-1][1] == number:
            found[-1][1] += 1
        else:
            found.append([number, number + 1])
    return [range(start, stop) for start, stop in found]
