"""The demands as a matrix: a row for each source, a column for each target, shaded by Gb/s."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor

from lipto_engine.drawing.palette import mix
from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import Cell
from lipto_engine.importers.numbers import DecimalMark, is_blank, is_number
from lipto_engine.model import Project
from lipto_engine.model.limits import require_count, require_number, shown
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network.traffic import set_traffic
from lipto_gui.document import Document
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import tooltip
from lipto_gui.tables.grid.clipboard import pasted_mark
from lipto_gui.tables.grid.model import (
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
from lipto_gui.tables.sheets.demands import SOURCE, TRAFFIC, DemandSheet
from lipto_gui.tables.sheets.sheet import Field

_DIAGONAL = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_PAIR = _DIAGONAL | Qt.ItemFlag.ItemIsEditable
_CELL = Field(TRAFFIC.key, TRAFFIC.label, unit=TRAFFIC.unit, blank="", decimals=2, width=10)
_DEEPEST_SHADE = 0.55  # of the accent; text stays legible on it


class MatrixModel(GridModel):
    """The filter chooses among the sources."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, DemandSheet(), parent)
        self._project = Project()
        self._sources: list[str] = []
        self._targets: list[str] = []
        self._gbps: dict[tuple[str, str], float] = {}
        self._largest = 0.0

    def refresh(self, *, rearrange: bool = False) -> None:
        project, names = self.document.project, (self._sources, self._targets)
        if project.demands is not self._project.demands:
            self._gbps = project.traffic()
            self._largest = max(self._gbps.values(), default=0)
        self._project = project
        self._targets = [node.name for node in project.nodes]
        self._sources = [
            name for name in self._targets if all(word in searchable(name) for word in self.words)
        ]
        self._reshape(len(self._sources), len(self._targets))
        if self._sources and names != (self._sources, self._targets):
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self._height - 1)
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._width - 1)

    def column(self, number: int) -> Field:
        return _CELL

    def value(self, row: int, column: int) -> float | None:
        return self._gbps.get((self._sources[row], self._targets[column]))

    def flags(self, index: Index) -> Qt.ItemFlag:
        pair = self._pair(index)
        return _PAIR if pair and pair[0] != pair[1] else _DIAGONAL

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        down = orientation == Qt.Orientation.Vertical
        names = self._sources if down else self._targets
        if section >= len(names):
            return None
        if role == Role.ToolTipRole:
            return tooltip(f"{'From' if down else 'To'} {names[section]}")
        return names[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Role.TextAlignmentRole:
            return RIGHT
        if (pair := self._pair(index)) is None:
            return None
        gbps, colours = self._gbps.get(pair), theme.colours
        if role == Role.DisplayRole:
            return _CELL.shown(gbps)
        if role == Role.BackgroundRole and pair[0] == pair[1]:
            return QColor(colours.hover)
        if role == Role.BackgroundRole and gbps:
            # The root keeps small demands apart where a few are very large.
            depth = _DEEPEST_SHADE * (0.05 + 0.95 * (gbps / self._largest) ** 0.5)
            return QColor(mix(colours.base, colours.good, depth))
        if role == Role.ToolTipRole and pair[0] != pair[1]:
            return tooltip(f"{pair[0]} → {pair[1]}: {number_text(gbps or 0, 4)} Gb/s")
        return None

    def ids_in(self, blocks: Sequence[Block]) -> frozenset[int]:
        wanted: dict[str, set[str]] = {}
        for rows, columns in blocks:
            targets = set(self._targets[columns.start : columns.stop])
            for source in self._sources[rows.start : rows.stop]:
                wanted[source] = wanted[source] | targets if source in wanted else targets
        demands = self._project.demands if wanted else ()
        return frozenset(d.id for d in demands if d.target in wanted.get(d.source, ()))

    def blocks_of(self, ids: frozenset[int]) -> list[Block]:
        place = {name: column for column, name in enumerate(self._targets)}
        chosen: dict[str, set[int]] = {}
        for demand in self._project.demands if ids else ():
            if demand.id in ids:
                chosen.setdefault(demand.source, set()).add(place[demand.target])
        return [
            Block(range(row, row + 1), columns)
            for row, source in enumerate(self._sources)
            for columns in runs(sorted(chosen.get(source, ())))
        ]

    def anchor(self, blocks: Sequence[Block]) -> Callable[[], list[Block]]:
        names = self._sources, self._targets
        return lambda: list(blocks) if names == (self._sources, self._targets) else []

    def fill(self, blocks: Sequence[Block], text: str, decimal: DecimalMark | None = None) -> None:
        if not text.strip():
            self.remove(blocks)
            return
        cells = (
            (self._sources[row], self._targets[column], text)
            for block in blocks
            for row, column in product(*block)
            if self._sources[row] != self._targets[column]
        )
        self._write(cells, CellReader(self._project, decimal), "Edit traffic")

    def paste(self, lines: list[list[str]], corner: tuple[int, int] | None) -> list[Block]:
        top, left = corner or (0, 0)
        width = max(map(len, lines))
        if not self._targets:
            raise ForeignTable
        reader = CellReader(self._project)
        if named := self._names_around(lines, reader):
            (sources, targets), where = named, []
            lines = [line[1:] for line in lines[1:]]
        elif not all(is_blank(text) or is_number(text) for text in lines[0]):
            raise ForeignTable
        else:
            sources, targets = self._sources[top:], self._targets[left:]
            where = [Block(range(top, top + len(lines)), range(left, left + width))]
            if len(lines) > len(sources) or width > len(targets):
                cause = f"{len(lines):,} × {width:,} cells do not fit from the selected cell on"
                raise CellError(InputError(cause, "Select the top left cell, and paste again"))
        cells = (
            (source, target, text)
            for source, line in zip(sources, lines, strict=False)
            for target, text in zip(targets, line, strict=False)
        )
        decimal = pasted_mark(text for line in lines for text in line)
        self._write(cells, CellReader(self._project, decimal), "Paste traffic")
        return where

    def labelled(self) -> list[Sequence[Cell]]:
        body: Iterator[list[Cell]] = (
            [source, *(self._gbps.get((source, target)) for target in self._targets)]
            for source in self._sources
        )
        return [[TRAFFIC.unit, *self._targets], *body]

    def summary(self) -> str:
        return f"Gb/s from row to column · {count_text(len(self._gbps), 'pair')}"

    def _pair(self, index: Index) -> tuple[str, str] | None:
        """None for a cell that is about to go: Qt asks while rows and columns are removed."""
        row, column = index.row(), index.column()
        inside = 0 <= row < len(self._sources) and column < len(self._targets)
        return (self._sources[row], self._targets[column]) if inside else None

    def _names_around(
        self, lines: list[list[str]], reader: CellReader
    ) -> tuple[list[str], list[str]] | None:
        """The sources and targets of a matrix that brings its headers."""
        corner = lines[0][0].strip()
        if len(lines) < 2 or len(lines[0]) < 2 or is_number(corner):
            return None
        try:
            targets = [str(reader.read(SOURCE, text)) for text in lines[0][1:]]
            sources = [str(reader.read(SOURCE, line[0])) for line in lines[1:]]
        except InputError:
            return None
        # Where nodes are named by numbers, traffic could pass for headers.
        doubtful = is_blank(corner) and all(map(is_number, targets))
        square = sources == targets and len(set(targets)) == len(targets) > 1
        return None if doubtful and not square else (sources, targets)

    def _write(self, cells: Iterable[tuple[str, str, str]], reader: CellReader, label: str) -> None:
        changes: list[tuple[str, str, float | None]] = []
        given = 0
        for source, target, text in cells:
            try:
                gbps: Any = reader.read(_CELL, text) or None
                if gbps:
                    require_number("the traffic", gbps)
                    require_count("demands", given := given + 1)
                if gbps and source == target:
                    raise InputError(f"{shown(source)} cannot send to itself", "Leave it blank")
            except InputError as error:
                raise CellError(
                    error, f"{source} → {target}", reader.corrections(_CELL, text)
                ) from None
            if gbps != self._gbps.get((source, target)):
                changes.append((source, target, gbps))
        try:
            self.document.edit(label, set_traffic(self._project, changes))
        except InputError as error:
            raise CellError(error) from None
