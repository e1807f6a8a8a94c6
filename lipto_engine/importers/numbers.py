"""Numbers as people type them: decimal commas, thousands separators and units."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from lipto_engine.errors import InputError
from lipto_engine.importers.units import Quantity, Unit, find_unit, units_of
from lipto_engine.model.limits import shown

DecimalMark = Literal[".", ","]

_BLANKS = frozenset({"", "-", "--", "–", "—", "−", "n/a", "na", "none", "null"})
_PARTS = re.compile(r"([+-]?)([0-9.,](?:[0-9.,]|[ '’](?=[0-9]))*)([eE][+-]?[0-9]+)? ?(\D*)")
_OTHER_MARK: dict[DecimalMark, str] = {".": ",", ",": "."}
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    mark: re.compile(
        rf"(?:[0-9]+|[1-9][0-9]{{0,2}}([{other} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+"
    )
    for mark, other in _OTHER_MARK.items()
}
_LONGEST = 80  # characters


class AmbiguousNumberError(InputError):
    """A number, such as 1,250, whose separator may mark decimals or thousands."""


def is_blank(text: str) -> bool:
    """Whether a cell that should hold a number says that there is none."""
    return text.strip().casefold() in _BLANKS


def is_number(text: str) -> bool:
    """Whether ``text`` is a number with either decimal mark, perhaps with a unit."""
    parts = _split(text)
    if not parts or (parts[4] and parts[4] != "°" and not find_unit(parts[4])):
        return False
    return any(form.fullmatch(parts[2]) for form in _FORMS.values())


def decimal_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that some numbers prove; None if they prove neither, or both."""
    proven: set[DecimalMark] = set()
    for text in texts:
        if ("," in text or "." in text) and (parts := _split(text)):
            marks = [mark for mark, form in _FORMS.items() if form.fullmatch(parts[2])]
            if len(marks) == 1:
                proven.add(marks[0])
    return proven.pop() if len(proven) == 1 else None


def parse_number(
    text: str, quantity: Quantity | None = None, decimal: DecimalMark | None = None
) -> float:
    """Read a typed number. With a ``quantity``, a unit may follow: the result is in Gb/s, km or W.

    ``decimal`` settles a number that reads both ways. Without it, 1.250 is one and a quarter.

    Raises:
        InputError: it is no finite number, has a wrong unit, or is like 1,250 with no ``decimal``.
    """
    value, unit = parse_measure(text, quantity, decimal or (None if "," in text else "."))
    return unit.convert(value) if unit else value


def parse_measure(
    text: str, quantity: Quantity | None, decimal: DecimalMark | None
) -> tuple[float, Unit | None]:
    """A number as written, and its unit. With no ``decimal``, 1.250 is ambiguous like 1,250."""
    parts = _split(text)
    readings = {
        mark: float(parts[1] + _plain(parts[2], mark) + (parts[3] or ""))
        for mark, form in _FORMS.items()
        if parts and form.fullmatch(parts[2])
    }
    if not parts or not readings or not all(map(math.isfinite, readings.values())):
        raise InputError(f"{shown(text)} is not a number", "Give one such as 120 or 2.5")
    unit = find_unit(parts[4], quantity) if quantity and parts[4] else None
    if parts[4] and not unit and (quantity or parts[4] != "°"):
        names = ", ".join(unit.name for unit in units_of(quantity)) if quantity else ""
        remedy = f"Give a number alone, or with one of {names}" if names else "Give a number alone"
        raise InputError(f"{shown(text)} ends in {shown(parts[4])}, which is no unit here", remedy)
    small, *large = sorted(set(readings.values()), key=abs)
    if not large:
        return small, unit
    if decimal is None:
        raise AmbiguousNumberError(
            f"{shown(text)} can be read as {large[0]:g} or as {small:g}",
            f"Write {large[0]:g} or {small:.4f}",
        )
    return readings[decimal], unit


def _split(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    if not text.isascii():  # full-width digits, no-break spaces and the true minus sign
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return _PARTS.fullmatch(text.strip())


def _plain(digits: str, mark: DecimalMark) -> str:
    return re.sub(rf"[^0-9{mark}]", "", digits).replace(",", ".")
