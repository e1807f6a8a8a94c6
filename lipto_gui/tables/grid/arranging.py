"""The rows of a list, filtered and sorted."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from lipto_gui.tables.grid.reading import searchable
from lipto_gui.tables.sheets.sheet import Field, Kind


def filtered(rows: Sequence[Any], columns: Sequence[Field], words: Sequence[str]) -> Sequence[Any]:
    """The rows that hold every word."""
    texts = [column.value for column in columns if column.kind not in (Kind.NUMBER, Kind.FLAG)]
    folded = cache(searchable)
    for word in words:
        rows = [row for row in rows if any(word in folded(text(row)) for text in texts)]
    return rows


def ordered(rows: Sequence[Any], column: Field, descending: bool) -> Sequence[Any]:
    value = column.value
    rank: Any = _blank_last if column.kind is Kind.NUMBER else cache(_natural)
    return sorted(rows, key=lambda row: rank(value(row)), reverse=descending)


def _blank_last(value: float | None) -> float:
    return float("inf") if value is None else value


def _natural(text: str) -> str:
    """A key under which N2 comes before N10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), searchable(text))
