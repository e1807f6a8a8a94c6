"""Noticing that a link or a site may be no fibre plant in service, by what its attributes say."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from lipto_engine.importers.rules import GONE, NOT_BUILT, yes_or_no
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.tables.headers import heading_of

_ABOUT_STATE = re.compile(r"status|state|phase|type|layer|folder|medium|category|estado|statut")
_FLAGS = ("live", "active", "in_service", "enabled", "operational")
_OTHER_STATES = ("future", "inactive", "proyectado", "planejado", "geplant")
_OTHER_MEDIA = ("microwave", "radio", "satellite", "wireless", "vsat", "copper")
_DOUBTFUL = re.compile(rf"\b(?:{'|'.join(NOT_BUILT + GONE + _OTHER_STATES + _OTHER_MEDIA)})\b")


def name_doubtful(noun: str, items: Iterable[tuple[str, Mapping[str, Any]]], notes: Notes) -> None:
    """``items`` are labels and attributes. Such words only hint, so nothing is left out."""
    doubts = ((label, _doubt(attributes)) for label, attributes in items)
    if listed := some(f"{label} ({doubt})" for label, doubt in doubts if doubt):
        notes.warn(f"{noun} that may be unbuilt, out of use or not of fibre were kept: {listed}.")


def is_doubtful(text: str) -> bool:
    return bool(_DOUBTFUL.search(" ".join(heading_of(text).words)))


def _doubt(attributes: Mapping[str, Any]) -> str:
    for name in _telling(tuple(attributes)):
        value = attributes[name]
        if name.casefold() in _FLAGS:
            if yes_or_no(value) is False:
                return f"not {name}"
        elif isinstance(value, str) and is_doubtful(value):
            return value.strip()
    return ""


@lru_cache(maxsize=64)
def _telling(names: tuple[str, ...]) -> list[str]:
    return [n for n in names if n.casefold() in _FLAGS or _ABOUT_STATE.search(n.casefold())]
