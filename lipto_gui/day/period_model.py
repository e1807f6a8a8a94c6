"""The periods as a table: a row for each, with its name, its hours and each demand's Gb/s."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor

from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import Cell
from lipto_engine.importers.numbers import DecimalMark, is_blank, is_number
from lipto_engine.model import Demand, Project
from lipto_engine.model.limits import require_number, require_period_values
from lipto_engine.model.wording import count_text
from lipto_engine.network.periods import choose_periods, gbps_in, set_values
from lipto_gui.document import Document
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import tooltip
from lipto_gui.tables.grid.clipboard import pasted_mark
from lipto_gui.tables.grid.model import (
    LEFT,
    RIGHT,
    Block,
    CellError,
    ForeignTable,
    GridModel,
    Index,
    Role,
    runs,
)
from lipto_gui.tables.grid.reading import CellReader, searchable
from lipto_gui.tables.sheets.demands import DemandSheet
from lipto_gui.tables.sheets.sheet import Field, Kind

_OWN = (Field("name", "Period", Kind.NAME), Field("hours", "Hours"))  # the demands' columns follow
_GBPS = Field("gbps", "Traffic", unit="Gb/s", blank="", decimals=2, default=0)
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class PeriodModel(GridModel):
    """The filter chooses among the demands. One that is the same in all periods is shown muted."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, DemandSheet(), parent)
        self._project = Project()
        self._demands: Sequence[Demand] = ()

    def refresh(self, *, rearrange: bool = False) -> None:
        self._project = project = self.document.project
        self._demands = [
            demand
            for demand in project.demands
            if all(word in searchable(_heading(demand)) for word in self.words)
        ]
        self._reshape(len(project.periods), len(_OWN) + len(self._demands))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._width - 1)

    def column(self, number: int) -> Field:
        return _OWN[number] if number < len(_OWN) else _GBPS

    def value(self, row: int, column: int) -> Cell:
        if column < len(_OWN):
            return _OWN[column].value(self._project.periods[row])
        return gbps_in(self._demand(column), row)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == Role.DisplayRole else None
        if section >= len(_OWN) + len(self._demands):
            return None
        if role == Role.ToolTipRole and section >= len(_OWN):
            return tooltip(f"{self._title(section)}, in Gb/s")
        return self._title(section) if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = index.row(), index.column()
        if not (0 <= row < len(self._project.periods) and column < len(_OWN) + len(self._demands)):
            return None  # Qt asks while rows and columns are removed
        if role == Role.TextAlignmentRole:
            return RIGHT if column else LEFT
        if role == Role.ForegroundRole and column >= len(_OWN):
            return None if self._demand(column).by_period else QColor(theme.colours.muted)
        shown = role == Role.DisplayRole
        return self.column(column).shown(self.value(row, column)) if shown else None

    def ids_in(self, blocks: Sequence[Block]) -> frozenset[int]:
        """A whole row stands for its period, not for every demand."""
        spans = (columns for _, columns in blocks if columns.start >= len(_OWN))
        return frozenset(self._demand(column).id for columns in spans for column in columns)

    def blocks_of(self, ids: frozenset[int]) -> list[Block]:
        columns = (n for n, demand in enumerate(self._demands, len(_OWN)) if demand.id in ids)
        return [Block(range(self._height), span) for span in runs(columns)]

    def anchor(self, blocks: Sequence[Block]) -> Callable[[], list[Block]]:
        def shape() -> tuple[int, list[int]]:
            return self._height, [demand.id for demand in self._demands]

        before = shape()
        return lambda: list(blocks) if shape() == before else []

    def blocks_to_fill(self, blocks: Sequence[Block], row: int, column: int) -> Sequence[Block]:
        """Only the selected cells of the same kind: names, hours or traffic."""
        low, high = (column, column + 1) if column < len(_OWN) else (len(_OWN), self._width)
        return [
            Block(rows, range(max(low, columns.start), min(high, columns.stop)))
            for rows, columns in super().blocks_to_fill(blocks, row, column)
            if columns.start < high and columns.stop > low
        ]

    def blocks_to_remove(self, blocks: Sequence[Block]) -> Sequence[Block]:
        return [Block(rows, range(self._width)) for rows, _ in blocks]

    def clears(self, blocks: Sequence[Block]) -> bool:
        return all(columns.start >= len(_OWN) for _, columns in blocks)

    def fill(self, blocks: Sequence[Block], text: str, decimal: DecimalMark | None = None) -> None:
        require_period_values(
            sum(len(rows) * len(columns[len(_OWN) :]) for rows, columns in blocks)
        )
        cells = ((row, column, text) for block in blocks for row, column in product(*block))
        self._write(self._project, cells, decimal, "Edit periods")

    def paste(self, lines: list[list[str]], corner: tuple[int, int] | None) -> list[Block]:
        """Rows past the last become new periods."""
        (top, left), width = corner or (0, 0), len(lines[0])
        if [text.strip().casefold() for text in lines[0][:2]] == ["period", "hours"]:
            if lines[0][2:] != [self._title(column) for column in range(self._width)[2:width]]:
                cause = "the pasted headings are not this table's demands, in its order"
                raise CellError(InputError(cause, "Paste the numbers without their headings"))
            lines, top, left = lines[1:], 0, 0
        elif not all(is_blank(text) or is_number(text) for text in lines[0][1:]):
            raise ForeignTable
        if left + width > self._width:
            cause = f"{width:,} columns do not fit from the selected cell on"
            raise CellError(InputError(cause, "Select a cell further left, and paste again"))
        cells = (
            (row, column, text)
            for row, line in enumerate(lines, top)
            for column, text in enumerate(line, left)
        )
        decimal = pasted_mark(text for line in lines for text in line[not left :])
        self._write(self._grown(top + len(lines)), cells, decimal, "Paste periods")
        return [Block(range(top, top + len(lines)), range(left, left + width))]

    def add_period(self) -> None:
        self.document.edit("Add period", self._grown(self._height + 1))

    def remove(self, blocks: Sequence[Block]) -> None:
        if gone := {row for rows, _ in blocks for row in rows}:
            kept = [row for row in range(self._height) if row not in gone]
            label = f"Delete {count_text(len(gone), 'period')}"
            self.document.edit(label, choose_periods(self._project, kept))

    def labelled(self) -> list[Sequence[Cell]]:
        columns = range(self._width)
        body = ([self.value(row, column) for column in columns] for row in range(self._height))
        return [list(map(self._title, columns)), *body]

    def _demand(self, column: int) -> Demand:
        return self._demands[column - len(_OWN)]

    def _title(self, column: int) -> str:
        return _OWN[column].label if column < len(_OWN) else _heading(self._demand(column))

    def _grown(self, height: int) -> Project:
        """With copies of the last period, up to so many."""
        if height <= self._height:
            return self._project
        return choose_periods(self._project, [min(n, self._height - 1) for n in range(height)])

    def _write(
        self,
        project: Project,
        cells: Iterable[tuple[int, int, str]],
        decimal: DecimalMark | None,
        label: str,
    ) -> None:
        reader, periods = CellReader(project, decimal), list(project.periods)
        values: dict[int, dict[int, float]] = defaultdict(dict)
        for row, column, text in cells:
            field = self.column(column)
            try:
                value = reader.read(field, text)
                if field is _GBPS:
                    require_number("the traffic", value)
                    values[self._demand(column).id][row] = value
                else:
                    periods[row] = replace(periods[row], **{field.key: value})
            except InputError as error:
                place = f"Period {row + 1}, {self._title(column)}"
                raise CellError(error, place, reader.corrections(field, text)) from None
        project = replace(project, periods=tuple(periods))
        self.document.edit(label, set_values(project, values) if values else project)


def _heading(demand: Demand) -> str:
    return f"{demand.source} → {demand.target}"
