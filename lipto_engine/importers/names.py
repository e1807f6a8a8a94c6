"""Matching a name as someone typed it to the node that is meant."""

import re
import unicodedata
from collections.abc import Iterable

from lipto_engine.errors import InputError
from lipto_engine.model.limits import shown
from lipto_engine.model.project import unknown_node

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))
_WHOLE = re.compile(r"(?<=[0-9])\.0$")  # a number that went through a column of floats
_EXPONENT = re.compile(r"[0-9](\.[0-9]{1,20})?e\+0[0-9]")  # as numpy writes those


def name_key(name: str) -> str:
    """A name without what typing and saving change: case, spacing and Unicode form."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).translate(_INVISIBLE)
    key = " ".join(name.casefold().split())
    if _EXPONENT.fullmatch(key) and float(key).is_integer():
        return str(int(float(key)))
    return key[:-2] if _WHOLE.search(key) and key[:-2].isdecimal() else key


def keyword(text: str) -> str:
    """A word of a format's own, such as ROADM, however it was typed."""
    return name_key(text).rstrip(".")


def in_number_order(names: Iterable[str]) -> list[str]:
    """Nodes that are all named by numbers, sorted by them; any others as they come."""
    names = list(names)
    if all(name.isdecimal() and len(name) < 20 for name in names):
        names.sort(key=int)
    return names


class NameIndex:
    """The exact spelling wins, so nodes that differ only in case stay apart."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._exact: dict[str, str] = {}
        self._by_key: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    def __bool__(self) -> bool:
        return bool(self._exact)

    def add(self, name: str) -> None:
        self._exact[name] = name
        self._by_key.setdefault(name_key(name), []).append(name)

    def add_alias(self, alias: str, name: str) -> None:
        """Let a node's id stand for it, unless that is another node's name."""
        self._exact.setdefault(alias, name)
        self._by_key.setdefault(name_key(alias), [name])

    def find(self, typed: str) -> str | None:
        if (name := self._exact.get(typed)) is not None:
            return name
        fitting = self._by_key.get(name_key(typed), [])
        if len(fitting) > 1:
            raise InputError(
                f"{shown(typed)} may be node {shown(fitting[0])} or node {shown(fitting[1])}",
                "Spell it exactly as one of them",
            )
        return fitting[0] if fitting else None

    def unknown(self, typed: str) -> InputError:
        return unknown_node(typed[:200], set(self._exact.values()))
