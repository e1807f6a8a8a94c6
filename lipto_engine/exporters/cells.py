"""Tables as delimited text in which a spreadsheet finds no formula."""

import csv
import io
import os
import re
from collections.abc import Iterable, Sequence

from lipto_engine.storage.atomic import atomic_write

Cell = str | int | float | None

# Text that already starts with apostrophes gets one more, so that reading can always undo it.
_FORMULA = re.compile(r"'*[=+\-@\t\r\0]")


def cell_text(value: Cell) -> str:
    """A number in full, None as blank, and text with an apostrophe if it could be a formula."""
    if value is None:
        return ""
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0")


def csv_text(rows: Iterable[Sequence[Cell]], delimiter: str = ",") -> str:
    """Rows as CSV; with a tab as ``delimiter``, as a spreadsheet takes them from the clipboard."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(map(cell_text, row) for row in rows)
    return text.getvalue()


def write_csv(path: str | os.PathLike[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Write UTF-8. Beyond ASCII it gets the byte-order mark, without which Excel misreads it."""
    text = csv_text(rows)
    with atomic_write(path) as stream:
        stream.write(text.encode("ascii" if text.isascii() else "utf-8-sig", "replace"))
