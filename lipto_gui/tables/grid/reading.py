"""Typed or pasted text to the values of cells."""

import unicodedata
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.names import NameIndex
from lipto_engine.importers.numbers import DecimalMark, is_blank
from lipto_engine.importers.rules import yes_or_no
from lipto_engine.model import Project
from lipto_engine.model.limits import shown
from lipto_engine.model.names import nearest_name
from lipto_gui.look.forms import read_plain_number, settled
from lipto_gui.tables.sheets.name_lists import split_names
from lipto_gui.tables.sheets.sheet import Field, Kind

Fix = Callable[[str], str]  # from a cell's text to its corrected text
Correction = tuple[str, Fix]  # with the value that it would give

_INITIALS = {"y": True, "n": False}
_STROKED = str.maketrans("łøđıħ", "lodih")  # Unicode does not take these letters apart


class CellReader:
    """For one edit. ``decimal`` settles a number such as 1,250; without it, that is refused."""

    def __init__(self, project: Project, decimal: DecimalMark | None = None) -> None:
        self._project = project
        self._number = cache(lambda text, unit: read_plain_number(text, unit, decimal))

    def read(self, column: Field, text: str) -> Any:
        plain = text.strip()
        none = is_blank(plain) if column.kind is Kind.NUMBER else not plain
        if column.blank is not None and (none or plain.casefold() == column.blank):
            return column.default
        if not plain:
            raise InputError("the cell cannot be empty", f"Give {column.kind.value}")
        if column.kind is Kind.NUMBER:
            return self._number(plain, column.unit)
        if column.kind is Kind.NODE:
            if (name := self._nodes.find(text) or self._without_accents(plain)) is None:
                raise self._nodes.unknown(text)
            return name
        if column.kind is Kind.CHOICE:
            if plain.casefold() not in column.choices:
                raise InputError(f"{shown(plain)} is no choice", f"Use {', '.join(column.choices)}")
            return plain.casefold()
        if column.kind is Kind.FLAG:
            if (answer := _INITIALS.get(plain.casefold(), yes_or_no(plain))) is None:
                raise InputError(f"{shown(plain)} is neither yes nor no", "Give one of them")
            return answer
        if column.kind is Kind.NAMES:
            return split_names(plain)
        return plain

    def corrections(self, column: Field, text: str) -> tuple[Correction, ...]:
        """What may have been meant by a text that ``read`` refused."""
        if column.kind is Kind.NUMBER and settled(text) != text:
            fixes = (partial(settled, decimal="."), partial(settled, decimal=","))
            return tuple((fix(text).strip(), fix) for fix in fixes)
        names = [node.name for node in self._project.nodes]
        known = names if column.kind is Kind.NODE else column.choices
        if (meant := nearest_name(text[:200], known)) is None:
            return ()
        return ((meant, lambda other: meant if other == text else other),)

    def _without_accents(self, text: str) -> str | None:
        """The one node that is spelled so but for its accents, as Gdańsk is for Gdansk."""
        fitting = self._by_plain_name.get(searchable(text), [])
        return fitting[0] if len(fitting) == 1 else None

    @cached_property
    def _by_plain_name(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for node in self._project.nodes:
            names.setdefault(searchable(node.name), []).append(node.name)
        return names

    @cached_property
    def _nodes(self) -> NameIndex:
        return NameIndex(node.name for node in self._project.nodes)


def searchable(text: str) -> str:
    """Without case or accents, so that the filter "zur" finds Zürich."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_STROKED)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
