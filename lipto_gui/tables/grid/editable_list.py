"""A list that takes typing and pasting, and has a last row for a new item."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt

from lipto_engine.errors import InputError
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text
from lipto_gui.tables.grid.clipboard import WholeRows, pasted_mark
from lipto_gui.tables.grid.list_model import ListModel
from lipto_gui.tables.grid.model import (
    Block,
    CellError,
    ForeignTable,
    Index,
    Role,
    Texts,
    runs,
)
from lipto_gui.tables.grid.pasting import has_other_header, is_header, named_columns
from lipto_gui.tables.grid.reading import CellReader
from lipto_gui.tables.grid.writing import RowWriter
from lipto_gui.tables.sheets.sheet import Field, Fields, Kind


class EditableList(ListModel):
    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index) | Qt.ItemFlag.ItemIsEditable
        ticks = index.isValid() and self.columns[index.column()].kind is Kind.FLAG
        return flags | Qt.ItemFlag.ItemIsUserCheckable if ticks else flags

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        if role == Role.CheckStateRole:
            answer = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
            self.ticked.emit(index.row(), index.column(), answer)
        return role == Role.CheckStateRole

    def fill(self, blocks: Sequence[Block], text: str, decimal: DecimalMark | None = None) -> None:
        texts: dict[int, dict[int, str]] = {}
        for block in blocks:
            for row in block.rows:
                texts.setdefault(row, {}).update(dict.fromkeys(block.columns, text))
        typed = texts.pop(len(self._rows), None)
        if texts:
            self._write(texts, "Edit", decimal)
        elif typed:
            self.set_draft(self.draft | typed)

    def anchor(self, blocks: Sequence[Block]) -> Callable[[], list[Block]]:
        ids, keys = self.ids_in(blocks), {self.columns[n].key for n in blocks[0].columns}

        def cells() -> list[Block]:
            spans = runs(n for n, column in enumerate(self.columns) if column.key in keys)
            return [Block(block.rows, span) for block in self.blocks_of(ids) for span in spans]

        return cells

    def set_draft(self, texts: Mapping[int, str]) -> None:
        self.draft = {number: text for number, text in sorted(texts.items()) if text.strip()}
        reader, errors = CellReader(self.document.project), []
        writer = self._writer(self.columns)
        for number, text in self.draft.items():
            try:
                (value,) = writer.read(reader, len(self._rows), {number: text}).values()
                self.draft[number] = value if self.columns[number].kind is Kind.NODE else text
            except CellError as error:
                errors.append(error)
        self._unreadable = {error.column for error in errors}
        if errors:
            raise errors[0]
        ends = [text for n, text in self.draft.items() if self.columns[n].kind is Kind.NODE]
        if len(set(ends)) < len(ends):
            cause = f"a {self.sheet.noun} joins two different nodes"
            raise CellError(InputError(cause, "Name another"))
        if not self.missing(self.draft):
            self.add(self.draft)
            self.drop_draft()

    def add(self, texts: Mapping[int, str]) -> None:
        self._write({len(self._rows): texts}, "Add")

    def paste(self, lines: list[list[str]], corner: tuple[int, int] | None) -> list[Block]:
        top, left = corner or (len(self._rows), 0)
        if named := named_columns(lines[0], self.sheet.columns(self.document.project)):
            return self._paste(lines[1:], top, named, ())
        width = len(lines[0])
        if width == len(self.columns):
            left = 0  # whole rows, wherever in the row the cursor is
        columns = self.columns[left : left + width]
        if is_header(lines[0], columns):
            lines = lines[1:]
        elif width > len(columns) or self._is_foreign(lines, columns, top == len(self._rows)):
            raise ForeignTable
        return self._paste(lines, top, columns, ())

    def whole_rows(self, rows: Sequence[int]) -> WholeRows:
        keys, items = self.sheet.unshown, (self._rows[row] for row in rows)
        unshown = [{k: v for k in keys if (v := getattr(item, k)) is not None} for item in items]
        return WholeRows(self.sheet.kind, [column.key for column in self.columns], unshown)

    def paste_rows(
        self, lines: list[list[str]], corner: tuple[int, int] | None, copied: WholeRows
    ) -> list[Block]:
        project, count = self.document.project, len(copied.unshown)
        columns = named_columns(copied.keys, self.sheet.columns(project))
        fits = columns and len(columns) == len(lines[0]) and len(lines) - count in (0, 1)
        nodes_to_make = self.sheet.kind in ("links", "demands") and not project.nodes
        if not (columns and fits) or copied.kind != self.sheet.kind or nodes_to_make:
            return self.paste(lines, corner)
        top = corner[0] if corner else len(self._rows)
        return self._paste(lines[-count:], top, columns, copied.unshown)

    def blocks_to_fill(self, blocks: Sequence[Block], row: int, column: int) -> Sequence[Block]:
        unique = self.columns[column].kind is Kind.NAME
        own = [
            Block(block.rows, range(column, column + 1))
            for block in blocks
            if column in block.columns and not unique
        ]
        return super().blocks_to_fill(own, row, column)

    def blocks_to_remove(self, blocks: Sequence[Block]) -> Sequence[Block]:
        return [Block(block.rows, range(len(self.columns))) for block in blocks]

    def clears(self, blocks: Sequence[Block]) -> bool:
        return all(
            self.columns[number].blank is not None for block in blocks for number in block.columns
        )

    def _paste(
        self, lines: list[list[str]], top: int, columns: Sequence[Field], unshown: Sequence[Fields]
    ) -> list[Block]:
        """``columns`` may be out of sight until this gives them a value."""
        known = (*self.columns, *(column for column in columns if column not in self.columns))
        numbers = [known.index(column) for column in columns]
        texts = {row: dict(zip(numbers, line, strict=True)) for row, line in enumerate(lines, top)}
        if top in texts and top == len(self._rows):
            texts[top] = self.draft | texts[top]
        numeric = [place for place, column in enumerate(columns) if column.kind is Kind.NUMBER]
        decimal = pasted_mark(line[n] for line in lines for n in numeric)
        project = self._writer(known).revised(texts, decimal, dict(enumerate(unshown, top)))
        self._commit("Paste", len(texts), project)
        self.drop_draft()
        shown = [number for number, column in enumerate(self.columns) if column in columns]
        return [Block(range(top, top + len(lines)), range(shown[0], shown[-1] + 1))]

    def _is_foreign(self, lines: list[list[str]], columns: Sequence[Field], adding: bool) -> bool:
        """A header that is not ours, too few columns for new rows, or nodes still to be made."""
        if adding and any(c.blank is None and c not in columns for c in self.columns):
            return not self.draft
        if any(c.kind is Kind.NODE for c in columns) and not self.document.project.nodes:
            return True
        return has_other_header(lines, columns)

    def _writer(self, columns: Sequence[Field]) -> RowWriter:
        return RowWriter(self.document.project, self.sheet, columns, self._rows)

    def _write(self, texts: Texts, verb: str, decimal: DecimalMark | None = None) -> None:
        self._commit(verb, len(texts), self._writer(self.columns).revised(texts, decimal, {}))

    def _commit(self, verb: str, rows: int, project: Project) -> None:
        self._writing = True
        try:
            self.document.edit(f"{verb} {count_text(rows, self.sheet.noun)}", project)
        finally:
            self._writing = False
