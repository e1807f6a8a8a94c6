"""Rows of typed or pasted text to the edited project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.model import Project
from lipto_engine.model.limits import MAX_COUNTS, require_count
from lipto_gui.tables.grid.model import CellError, Texts
from lipto_gui.tables.grid.reading import CellReader
from lipto_gui.tables.sheets.sheet import Field, Fields, ItemTable


@dataclass(frozen=True, slots=True)
class RowWriter:
    """For one edit. Texts go by their places in ``rows`` and ``columns``; later rows are new."""

    project: Project
    sheet: ItemTable
    columns: Sequence[Field]
    rows: Sequence[Any]

    def read(self, reader: CellReader, row: int, texts: Mapping[int, str]) -> dict[str, Any]:
        fields = {}
        for number, text in texts.items():
            column = self.columns[number]
            try:
                fields[column.key] = reader.read(column, text)
            except InputError as error:
                place = f"Row {row + 1:,}, {column.label}"
                raise CellError(error, place, reader.corrections(column, text), number) from None
        return fields

    def revised(
        self, texts: Texts, decimal: DecimalMark | None, unshown: Mapping[int, Fields]
    ) -> Project:
        """``unshown`` has, for some rows, fields with no column. Raises ``CellError``."""
        project, sheet, known = self.project, self.sheet, len(self.rows)
        reader, revise, revised = CellReader(project, decimal), sheet.reviser(project), []
        row = None
        try:
            added = sum(row >= known for row in texts)
            if sheet.kind in MAX_COUNTS:
                require_count(sheet.kind, len(getattr(project, sheet.kind)) + added)
            for row, line in texts.items():
                if row >= known:
                    self._require_complete(line)
                item = revise(self.rows[row] if row < known else None, self.read(reader, row, line))
                revised.append(
                    sheet.restored(project, item, unshown[row]) if row in unshown else item
                )
            row = row if len(texts) == 1 else None
            return sheet.stored(project, revised)
        except InputError as error:
            raise CellError(error, "" if row is None else f"Row {row + 1:,}") from None

    def _require_complete(self, line: Mapping[int, str]) -> None:
        for number, column in enumerate(self.columns):
            if column.blank is None and number not in line:
                raise InputError(f"{column.label} is missing", "Give one in every new row")
