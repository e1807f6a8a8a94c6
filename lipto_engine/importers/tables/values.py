"""The numbers of a sheet, read with the decimal mark that the sheet itself proves."""

import math
import re
from collections.abc import Collection, Sequence

from lipto_engine.errors import InputError
from lipto_engine.importers.numbers import (
    AmbiguousNumberError,
    DecimalMark,
    decimal_mark,
    is_blank,
    is_number,
    parse_measure,
)
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.sheet import Cell, Measure, Sheet
from lipto_engine.importers.units import UNITS, Quantity, Unit, find_unit
from lipto_engine.model.limits import shown

_WIDEST = 30  # columns that are searched for a decimal mark
# Numbers that read one way only, which nearly all do.
_PLAIN = re.compile(r"-?(?:[0-9]{1,15}|(?![1-9][0-9]{0,2}\.[0-9]{3}$)[0-9]{1,15}\.[0-9]{1,20})")
_CIRCUITS = re.compile(r"(?i)([0-9]{1,6}) ?[x×*] ?([0-9]{1,4}(?:\.[0-9])?) ?G(?:b?E|b|bps|b/s)?")
_PART = r"[0-9]{1,3}(?:[.,][0-9]{1,20})?"
_ANGLE = re.compile(
    rf"(?P<sign>[-−])?(?P<whole>{_PART})\s?"
    rf"(?:[°º]\s?(?:(?P<minutes>{_PART})['′’]\s?(?:(?P<seconds>{_PART})(?:[\"″”]|'')\s?)?)?)?"
    r"(?P<side>[NSEW])?"
)


def holds_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_number(cell)


def holds_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and is_blank(cell)


class ValueReader:
    """Reads the ``columns`` of numbers from the row ``start`` on.

    Where they do not prove the decimal mark, any other columns but the ``names`` may.
    """

    def __init__(
        self,
        sheet: Sheet,
        start: int,
        columns: Sequence[int],
        decimal: DecimalMark | None,
        notes: Notes,
        names: Collection[int] = range(_WIDEST),
    ) -> None:
        self._names, self._warned = names, False
        self._sheet, self._start, self._columns = sheet, start, columns
        self._decimal, self._notes = decimal, notes
        self._proven: dict[int | None, DecimalMark | None] = {}  # by column; None is all
        self._grouped: dict[int, bool] = {}

    def number(self, row: int, column: int) -> float | None:
        return self.measure(row, column, None)[0]

    def degrees(self, row: int, column: int, hemispheres: str) -> float | None:
        """A coordinate, perhaps with minutes and seconds, and with one of two letters such as "EW".

        The second letter makes it negative.
        """
        found = _ANGLE.fullmatch(self._sheet.text(row, column))
        if not found or not (found["side"] or found["minutes"]):
            return self.number(row, column)
        whole, minutes, seconds = (
            float((found[part] or "0").replace(",", "."))
            for part in ("whole", "minutes", "seconds")
        )
        side = found["side"] or ""
        if side not in hemispheres or (side and found["sign"]) or max(minutes, seconds) >= 60:
            raise InputError(
                f"{shown(found[0])} is no coordinate for this column",
                "Give a latitude such as 48.85 or 48°51′N, and a longitude such as -3.7 or 3°42′W",
                item=self._sheet.where(row, column),
            )
        value = whole + minutes / 60 + seconds / 3600
        return -value if found["sign"] or (side and side == hemispheres[1]) else value

    def measure(
        self, row: int, column: int, quantity: Quantity | None
    ) -> tuple[float | None, Unit | None]:
        """A cell's number, or None if it is blank, and the unit that stands beside it."""
        cell = self._sheet.cell(row, column)
        if isinstance(cell, str):
            if _PLAIN.fullmatch(cell):
                return float(cell), None
            if is_blank(cell):
                return None, None
            if quantity == "traffic" and (circuits := _CIRCUITS.fullmatch(cell)):
                return int(circuits[1]) * float(circuits[2]), UNITS["Gb/s"]
        elif math.isfinite(cell):
            if isinstance(cell, Measure):
                return float(cell), find_unit(cell.unit, quantity) if quantity else None
            return cell, None
        try:
            try:
                return parse_measure(str(cell), quantity, self._decimal)
            except AmbiguousNumberError as doubt:
                mark = self._settle(str(cell), column, quantity, doubt)
                return parse_measure(str(cell), quantity, mark)
        except InputError as error:
            raise error.located(item=self._sheet.where(row, column)) from None

    def _settle(
        self, text: str, column: int, quantity: Quantity | None, doubt: InputError
    ) -> DecimalMark:
        if None not in self._proven:
            others = [c for c in range(_WIDEST) if c not in self._names]
            mark = decimal_mark(self._texts(self._columns))
            self._proven[None] = mark or decimal_mark(self._texts([*self._columns, *others]))
        if not self._proven[None] and column not in self._proven:
            self._proven[column] = decimal_mark(self._texts([column]))
        if mark := self._proven[None] or self._proven[column]:
            if mark == "," or "," in text:
                word = "comma" if mark == "," else "point"
                self._notes.remark(f"Its other numbers show that the decimal mark is a {word}.")
            return mark
        separator = self._sheet.separator
        if quantity is None:  # a coordinate has no thousands
            return "," if "," in text else "."
        # Semicolons are what a spreadsheet writes where the comma marks decimals.
        if "," in text or separator == ";" or (separator != "," and self._seems_grouped(column)):
            raise InputError(
                f"{doubt.cause}, and no other number settles it",
                f"{doubt.remedy}, or choose the decimal mark (--decimal point or comma)",
            )
        if separator != "," and not self._warned:
            self._warned = True
            self._notes.warn(f"In numbers such as {shown(text)}, a decimal point was assumed.")
        return "."

    def _seems_grouped(self, column: int) -> bool:
        """Whoever writes 600 would write 1.25, unless 1.250 means 1250."""
        if column not in self._grouped:
            texts = self._texts([column])
            padded = any(re.search(r"\.[0-9]{2}0(?![0-9])", text) for text in texts)
            self._grouped[column] = padded and any(re.fullmatch("[1-9][0-9]*", t) for t in texts)
        return self._grouped[column]

    def _texts(self, columns: Sequence[int]) -> set[str]:
        rows = self._sheet.rows[self._start :]
        cells = (row[column] for row in rows for column in columns if 0 <= column < len(row))
        return {cell for cell in cells if isinstance(cell, str)}
