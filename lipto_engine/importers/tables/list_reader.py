"""What reading any list takes: its rows, numbers and units, and naming the columns left over."""

from abc import ABC, abstractmethod
from collections.abc import Collection

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.rules import GONE, NOT_BUILT
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.delimited import SPACES
from lipto_engine.importers.tables.headers import Role
from lipto_engine.importers.tables.layout import FIGURES, QUANTITIES, Layout
from lipto_engine.importers.tables.records import Records
from lipto_engine.importers.tables.rows import (
    is_comment,
    preamble_unit,
)
from lipto_engine.importers.tables.rule_cells import RuleCells
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import ValueReader, holds_number
from lipto_engine.importers.units import Quantity, Unit, find_unit
from lipto_engine.model.limits import shown


class ListReader(ABC):
    """Each kind of list has a subclass that reads its rows."""

    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        decimal: DecimalMark | None,
        known: Collection[str],
        draft: Draft,
    ) -> None:
        self._sheet, self._layout, self._draft = sheet, layout, draft
        self._records = Records(sheet, layout, known, draft.notes)
        self._at = self._records.at
        figures = [index for index, role in enumerate(layout.roles) if role in FIGURES]
        names = [index for index, role in enumerate(layout.roles) if role and role not in FIGURES]
        self._values = ValueReader(sheet, layout.start, figures, decimal, draft.notes, names)
        self._rules = RuleCells(sheet, layout.kind, self._records, self._values)

    def read(self) -> None:
        self._read_rows()
        self._rules.say_what_was_taken(self._draft.notes)
        self._name_unused_columns()
        self._name_rows_not_in_service()

    @abstractmethod
    def _read_rows(self) -> None: ...

    def _label(self, column: int) -> str:
        text = self._records.heading(column).text
        return shown(text) if text else self._sheet.letters(column)

    def _name_unused_columns(self) -> None:
        roles, rows = self._layout.roles, self._sheet.rows[self._layout.start :]
        whole_lines = self._whole_lines()
        figures: dict[int, bool] = {}
        unused = [index for index, role in enumerate(roles) if role is None]
        for row in () if whole_lines else rows:
            for index in (*unused, *range(len(roles), len(row))):
                if index < len(row) and row[index] != "" and not figures.get(index):
                    figures[index] = not is_comment(row) and holds_number(row[index])
        for matters, what in ((True, "Columns of figures"), (False, "Columns")):
            labels = (self._label(index) for index in sorted(figures) if figures[index] == matters)
            self._draft.notes.leave_out(what, labels, matters=matters)

    def _name_rows_not_in_service(self) -> None:
        sheet, rows = self._sheet, range(self._layout.start, len(self._sheet.rows))
        for column in range(len(self._records.header)):
            if "status" not in self._records.heading(column).words:
                continue
            said = ((sheet.text(row, column), sheet.numbers[row]) for row in rows)
            idle = (f"row {n} ({text})" for text, n in said if text.casefold() in GONE + NOT_BUILT)
            if listed := some(idle):
                self._draft.notes.warn(f"Rows were kept whatever their status: {listed}.")

    def _whole_lines(self) -> bool:
        """Whether it is a list of names alone, whose spaces separate nothing."""
        only_names = set(self._layout.roles) <= {"name", None} and len(self._records.header) < 2
        return only_names and self._sheet.separator == SPACES

    def _stated_unit(self, role: Role, quantity: Quantity) -> Unit | None:
        chosen = QUANTITIES.get(self._layout.kind) == quantity
        if chosen and self._layout.unit:
            return self._layout.unit
        heading = self._records.heading(self._at[role])
        unit = heading.unit_of(quantity)
        if not unit and heading.bracketed() and quantity != "power":
            self._draft.notes.warn(f"The heading {shown(heading.text)} has no known unit.")
        return unit or (preamble_unit(self._sheet, self._layout, quantity) if chosen else None)

    def _measure(
        self, row: int, role: Role, quantity: Quantity
    ) -> tuple[float | None, Unit | None]:
        value, unit = self._values.measure(row, self._at[role], quantity)
        if not unit and (text := self._sheet.text(row, self._at.get("unit", -1))):
            unit = find_unit(text, quantity)
            if not unit:
                where = self._sheet.where(row, self._at["unit"])
                raise InputError(
                    f"{shown(text)} is no unit of {quantity}", "Correct it", item=where
                )
        return value, unit
