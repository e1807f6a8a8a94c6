"""Cells to and from the tab-separated text that spreadsheets exchange."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from PySide6.QtCore import QLocale, QMimeData

from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import Cell, cell_text
from lipto_engine.importers.numbers import DecimalMark, decimal_mark
from lipto_engine.importers.tables.delimited import unguarded
from lipto_engine.model.limits import MAX_FILE_BYTES

_ROWS_TYPE = "application/x-lipto-rows"


class WholeRows(NamedTuple):
    """What the text of copied rows does not say: its columns, and each row's fields with none."""

    kind: str
    keys: list[str]
    unshown: list[dict[str, Any]]


def clipboard_data(lines: Iterable[Sequence[Cell]], rows: WholeRows | None) -> QMimeData:
    data = QMimeData()
    data.setText(clipboard_text(lines))
    if rows:
        data.setData(_ROWS_TYPE, json.dumps(rows, default=dict).encode())
    return data


def copied_rows(data: QMimeData | None) -> WholeRows | None:
    if data is not None and data.hasFormat(_ROWS_TYPE):
        with suppress(ValueError, TypeError):  # from another release; its text still serves
            return WholeRows(*json.loads(bytes(data.data(_ROWS_TYPE).data())))
    return None


def clipboard_text(lines: Iterable[Sequence[Cell]]) -> str:
    """No text is a formula, and numbers have the decimal mark that the user's spreadsheet reads."""
    mark = _local_mark() or "."

    def written(value: Cell) -> str:
        return cell_text(value) if isinstance(value, str) else cell_text(value).replace(".", mark)

    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(map(written, line) for line in lines)
    return text.getvalue()


def clipboard_lines(text: str) -> list[list[str]]:
    """Lines of equal length. In a single column, a blank line is a blank cell."""
    if len(text) > MAX_FILE_BYTES:
        limit = f"{MAX_FILE_BYTES // 10**6} MB"
        raise InputError(f"the clipboard is over the limit of {limit}", "Paste less")
    text = text.rstrip("\r\n")
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # its quotes are only letters
        lines = [line.split("\t") for line in text.splitlines()]
    width = max(map(len, lines))
    return [
        [*map(unguarded, line), *[""] * (width - len(line))] for line in lines if line or width == 1
    ]


def pasted_mark(numbers: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that pasted numbers prove, or else that of a language with a comma."""
    return decimal_mark(numbers) or _local_mark()


def _local_mark() -> DecimalMark | None:
    return "," if QLocale().decimalPoint() == "," else None
