"""The design rules in a list's rows."""

from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import RuleValues, number_of
from lipto_engine.importers.numbers import parse_number
from lipto_engine.importers.options import Kind
from lipto_engine.importers.rules import RULES, risk_names, taken_text, yes_or_no
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.optional import NO_LIMIT, figure_text
from lipto_engine.importers.tables.records import Records
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import ValueReader, holds_nothing
from lipto_engine.model.limits import shown

_DEFAULTS: dict[str, Any] = {"router": True, "protected": True, "risks": (), "slots": 1}


class RuleCells:
    def __init__(self, sheet: Sheet, kind: Kind, records: Records, values: ValueReader) -> None:
        self._sheet, self._kind, self._records, self._values = sheet, kind, records, values
        rules = RULES.get(kind, {})
        self._columns = {role: at for role, at in records.at.items() if role in rules and at >= 0}

    def of(self, row: int) -> RuleValues | None:
        """A blank cell means no rule. A regenerator's power is read with the other powers."""
        if not self._columns:
            return None
        columns = self._columns.items()
        return {r: self._value(row, r, at) for r, at in columns if r != "regenerator_power"}

    def say_what_was_taken(self, notes: Notes) -> None:
        for rule, column in self._columns.items():
            if rule != "fibres":  # that depends on the project
                name = self._records.heading(column).text
                label = shown(name) if name else self._sheet.letters(column)
                notes.warn(taken_text(f"The column {label}", self._kind, rule))

    def _value(self, row: int, rule: str, column: int) -> Any:
        cell = self._sheet.cell(row, column)
        if rule == "risks" and self._records.own:
            return risk_names(cell, exported=self._records.at["km_from"] >= 0)
        if holds_nothing(cell):
            return _DEFAULTS.get(rule)
        if rule == "risks":
            return risk_names(cell)
        if rule == "by_period":
            where = self._sheet.where(row, column)
            return tuple(
                number_of(part, "a period's value", where) for part in str(cell).split(";")
            )
        if rule in ("router", "protected"):
            if (answer := yes_or_no(cell)) is None:
                where = self._sheet.where(row, column)
                raise InputError(f"{shown(cell)} is neither yes nor no", "Write one", item=where)
            return answer
        if NO_LIMIT.fullmatch(str(cell)):
            return _DEFAULTS.get(rule)
        if isinstance(cell, str) and (bare := figure_text(cell)) != cell:
            try:
                return parse_number(bare)
            except InputError as error:
                raise error.located(item=self._sheet.where(row, column)) from None
        return self._values.number(row, column)
