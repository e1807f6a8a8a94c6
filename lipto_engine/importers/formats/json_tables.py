"""Tables written in brackets: JSON's lists of rows or of records, and Python's tuples."""

import re
from typing import Any

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.limits import MAX_CELLS, MAX_COLUMNS, too_large
from lipto_engine.importers.tables.sheet import Cell, Sheet

_TUPLE = re.compile(r"\(([^()\n]+)\)")
_TUPLES = re.compile(r"[\s\[]*+(?:\([^(),\n]*+,[^()\n]*+\)[\s,;]*+)++[\s\]]*+")


def json_sheet(data: Any) -> Sheet | None:
    """None unless ``data`` is a list whose items are all lists, or all objects, of plain values."""
    if not isinstance(data, list) or not data or len(kinds := set(map(type, data))) > 1:
        return None
    rows, first = data, 1
    if kinds == {dict}:
        keys = list(dict.fromkeys(key for item in data for key in item))
        if len(keys) > MAX_COLUMNS or len(keys) * len(data) > MAX_CELLS:
            raise too_large(MAX_CELLS, "cells")
        rows, first = [keys, *([item.get(key) for key in keys] for item in data)], 0
    elif kinds != {list}:
        return None
    if sum(map(len, rows)) > MAX_CELLS:
        raise too_large(MAX_CELLS, "cells")
    if any(isinstance(value, dict | list) for row in rows for value in row):
        return None
    sheet = Sheet([], [])
    for number, row in enumerate(rows, first):
        sheet.add(number, [*map(_cell, row)])
    return sheet if sheet.rows else None


def without_tuples(text: str) -> str:
    """Text that is nothing but tuples, as in (0, 1, 50), with a row for each; else as it is."""
    if not _TUPLES.fullmatch(text):
        return text
    return "\n".join(_TUPLE.findall(text)).replace("'", '"') or text


def _cell(value: Any) -> Cell:
    is_number = type(value) is float or (type(value) is int and abs(value) < 2**53)
    return float(value) if is_number else key_of(value).strip()
