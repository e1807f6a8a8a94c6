"""Typed or pasted text to the values of cells."""

from functools import cache, cached_property

from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import Cell
from lipto_engine.importers.names import NameIndex
from lipto_engine.importers.numbers import DecimalMark, is_blank
from lipto_engine.model import Project
from lipto_engine.model.limits import shown
from lipto_gui.look.forms import read_number
from lipto_gui.tables.sheets.sheet import Field, Kind


class CellReader:
    """For one edit. ``decimal`` settles a number such as 1,250; without it, that is refused."""

    def __init__(self, project: Project, decimal: DecimalMark | None = None) -> None:
        self._project = project
        self._number = cache(lambda text, unit: read_number(text, unit, decimal))

    def read(self, column: Field, text: str) -> Cell:
        plain = text.strip()
        none = is_blank(plain) if column.kind is Kind.NUMBER else not plain
        if column.blank is not None and (none or plain.casefold() == column.blank):
            return None
        if not plain:
            raise InputError("the cell cannot be empty", f"Give {column.kind.value}")
        if column.kind is Kind.NUMBER:
            return self._number(plain, column.unit)
        if column.kind is Kind.NODE:
            if (name := self._nodes.find(text)) is None:
                raise self._nodes.unknown(text)
            return name
        if column.kind is Kind.CHOICE:
            if plain.casefold() not in column.choices:
                raise InputError(f"{shown(plain)} is no choice", f"Use {', '.join(column.choices)}")
            return plain.casefold()
        return plain

    @cached_property
    def _nodes(self) -> NameIndex:
        return NameIndex(node.name for node in self._project.nodes)
