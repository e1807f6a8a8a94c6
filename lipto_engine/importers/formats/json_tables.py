"""Tables written in brackets: JSON's lists of rows or of records, tuples and printed matrices."""

import re
from dataclasses import replace
from typing import Any

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.formats.json_pairs import (
    has_ends,
    is_keyed_matrix,
    lists_itself,
    may_be_named_pairs,
    neighbours,
    pairs_in,
)
from lipto_engine.importers.limits import MAX_CELLS, MAX_COLUMNS, too_large
from lipto_engine.importers.tables.sheet import Cell, Sheet

_TUPLE = re.compile(r"\(([^()\n]+)\)")
_TUPLES = re.compile(r"[\s\[]*+(?:\([^(),\n]*+,[^()\n]*+\)[\s,;]*+)++[\s\]]*+")
_PAIRS_AND_FIGURES = re.compile(r"(?:\s*+\([^(),\n]++,[^(),\n]++\)[ \t:,=]*+[0-9.]++,?)++\s*+")
_OPENING = re.compile(r"\s*+[\[{]")
_ONLY_FIGURES = re.compile(r"(?:[-+0-9.eE\s,;\[\]{}]++|inf|nan)++", re.IGNORECASE)
_INNERMOST = re.compile(r"[\[{]([^\[\]{}]*+)[\]}]")


def json_sheet(data: Any) -> Sheet | None:
    """None unless ``data`` lists rows or records, or holds figures by source and target."""
    if isinstance(data, dict):
        return _by_source(data)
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
    nested = any(isinstance(value, dict | list) for row in rows for value in row)
    if nested and (kinds == {list} or not all(map(has_ends, data))):
        return None
    sheet = Sheet([], [])
    for number, row in enumerate(rows, first):
        sheet.add(number, [*map(_cell, row)])
    return sheet if sheet.rows else None


def _by_source(data: dict[str, Any]) -> Sheet | None:
    """{"A": {"B": 100}}, {"A": {"B": {"km": 100}}} or {"A": ["B"]}, as a list of pairs."""
    if len(data) < 2 or not all(isinstance(others, dict | list) for others in data.values()):
        return None
    if is_keyed_matrix(data):
        return json_sheet([[None, *data], *([source, *row] for source, row in data.items())])
    pairs = [pair for source, others in data.items() for pair in neighbours(source, others)]
    if not pairs or not all(2 <= len(pair) <= 3 for pair in pairs):
        return None
    unclear = may_be_named_pairs(data)
    if unclear and lists_itself(data) and all(a != b for a, b, *_ in data.values()):
        return _remarked(json_sheet([*data.values()]), "a pair's number, and not a node")
    if 2 * sum(key_of(pair[1]) in data for pair in pairs) < len(pairs):
        return None  # the inner keys are no nodes
    sheet = json_sheet(pairs_in(pairs, "", "weight"))
    return _remarked(sheet, "a node that lists its neighbours") if unclear else sheet


def _remarked(sheet: Sheet | None, meaning: str) -> Sheet | None:
    return sheet and replace(sheet, remarks=(f"Each key was taken as {meaning}.",))


def without_tuples(text: str) -> str:
    """Text that is nothing but tuples, as in (0, 1, 50), with a row for each; else as it is."""
    if _PAIRS_AND_FIGURES.fullmatch(text):  # as in (0, 1): 50
        return re.sub(r"\)[ \t:,=]*", ",", text.replace("(", "")).replace("'", '"')
    if not _TUPLES.fullmatch(text):
        return text
    return "\n".join(_TUPLE.findall(text)).replace("'", '"') or text


def without_brackets(text: str) -> str:
    """A matrix as NumPy prints it, or as MATLAB or C write it, with a row a line; else as it is."""
    if not _OPENING.match(text) or not _ONLY_FIGURES.fullmatch(text):
        return text
    if text.count("[") + text.count("{") > 2:  # a long row runs over several lines
        rows = _INNERMOST.findall(text)
    else:
        rows = re.split(r"[;\n]", re.sub(r"[\[\]{}]", "", text))
    lines = [" ".join(row.replace(",", " ").split()) for row in rows]
    return "\n".join(filter(None, lines)) or text


def _cell(value: Any) -> Cell:
    if isinstance(value, dict | list):  # such as a demand's path: named as a column left out
        return "…" if value else ""
    is_number = type(value) is float or (type(value) is int and abs(value) < 2**53)
    return float(value) if is_number else key_of(value).strip()
