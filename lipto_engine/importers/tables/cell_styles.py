"""What a workbook's cell says by its style alone: a unit, or that it is struck through."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from lipto_engine.importers.summary import Notes, rows_text
from lipto_engine.importers.tables.sheet import Measure
from lipto_engine.importers.units import find_unit

StyledCell = tuple[Any, str, bool]  # its value, its number format, and whether it is struck through

_SPACING = re.compile(r"[_*].|\[(?:[A-Za-z]+|\$-[^\]]*)\]")  # with colours and locales
# Digits and then text. A comma behind the digits would divide by 1,000, so it does not match.
_DIGITS_AND_TEXT = re.compile(r'(?:General|[#0?,.]*[#0?])((?:"[^"]*"|\\.| )+)')


@lru_cache(maxsize=256)
def unit_in_format(number_format: str) -> str:
    """The "km" of 0.0 "km". A format with conditions may show several units, and gives none."""
    positive = _SPACING.sub("", number_format.partition(";")[0])
    found = _DIGITS_AND_TEXT.fullmatch(positive)
    text = re.sub(r'["\\]', "", found[1]).strip() if found else ""
    return text if find_unit(text) else ""


def styled_rows(
    rows: Iterable[Iterable[StyledCell]], title: str, notes: Notes
) -> Iterator[list[Any]]:
    """The rows' values. A line through a row may mean "removed" or "done", so the row stays."""
    struck = []
    for number, row in enumerate(rows, 1):
        cells = list(row)
        if any(is_struck and value is not None for value, _, is_struck in cells):
            struck.append(number)
        yield [_with_unit(value, number_format) for value, number_format, _ in cells]
    if struck:
        notes.warn(
            f"Struck-through cells count like the others: sheet {title}, {rows_text(struck)}."
            " Delete what no longer holds."
        )


def _with_unit(value: Any, number_format: str) -> Any:
    if type(value) not in (int, float) or not (unit := unit_in_format(number_format)):
        return value
    measure = Measure(value)
    measure.unit = unit
    return measure
