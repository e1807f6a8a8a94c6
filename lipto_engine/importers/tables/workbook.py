"""The sheets of an XLSX or XLS workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers import limits
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.tables.archive import as_transitional, survey
from lipto_engine.importers.tables.sheet import Cell, Sheet

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


@dataclass(slots=True)
class Workbook:
    """A sheet is read only when it is asked for."""

    titles: list[str]
    _rows: Callable[[str], Iterable[Sequence[Any]]]
    _cells: int = 0

    def values(self, title: str) -> list[Sequence[Any]]:
        """A sheet's rows as they are stored: None for an empty cell, and () for an empty row."""
        rows: list[Sequence[Any]] = []
        with _explained():
            for row in self._rows(title):
                self._cells += len(row)
                if len(rows) >= limits.MAX_ROWS:
                    raise limits.too_large(limits.MAX_ROWS, "rows")
                if self._cells > limits.MAX_CELLS:
                    raise limits.too_large(limits.MAX_CELLS, "cells")
                rows.append([*map(_unescaped, row)] if row.count(None) < len(row) else ())
        return rows

    def sheet(self, title: str) -> Sheet:
        sheet = Sheet([], [], title)
        for number, row in enumerate(self.values(title), 1):
            sheet.add(number, [*map(_cell, row)])
        return sheet


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def open_workbook(data: bytes, notes: Notes) -> Workbook:
    with _explained():
        return _open_xlsx(data, notes) if data.startswith(_ZIP) else _open_xls(data, notes)


@contextmanager
def _explained() -> Iterator[None]:
    """The libraries fail on a damaged workbook with errors of every type."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, ImportError):
        raise
    except Exception:
        raise InputError(
            "this is no workbook or KMZ that LIPTO reads, or it is damaged or has a password",
            "Open it in its own program, and save it again as XLSX, CSV or KML",
        ) from None


def _open_xlsx(data: bytes, notes: Notes) -> Workbook:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        found = survey(archive)
        data = as_transitional(archive) if found.strict else data
    if found.uncomputed:
        notes.warn(
            "Some formulas have no saved result, and were read as blank."
            " Open the workbook in a spreadsheet and save it."
        )
    if found.hidden_rows:
        notes.warn("Rows that are hidden or filtered out count like the others.")
    if found.large_and_plain:
        return _open_large_xlsx(data, notes)
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)

    def rows(title: str) -> Iterable[Sequence[Any]]:
        book[title].reset_dimensions()  # many writers state them wrongly
        return book[title].iter_rows(values_only=True)

    shown = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
    return Workbook(_visible(shown, notes), rows)


def _open_large_xlsx(data: bytes, notes: Notes) -> Workbook:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def rows(title: str) -> Iterable[Sequence[Any]]:
        cells = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        return ([None if cell == "" else cell for cell in row] for row in cells)

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    shown = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}
    return Workbook(_visible(shown, notes), rows)


def _open_xls(data: bytes, notes: Notes) -> Workbook:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return None if cell.value == "" else cell.value

    def rows(title: str) -> Iterable[Sequence[Any]]:
        return ([*map(value, row)] for row in book.sheet_by_name(title).get_rows())

    return Workbook(_visible({s.name: not s.visibility for s in book.sheets()}, notes), rows)


def _visible(shown: dict[str, bool], notes: Notes) -> list[str]:
    if hidden := [title for title, visible in shown.items() if not visible]:
        notes.warn(f"Hidden sheets were not read: {some(hidden, 40)}.")
    return [title for title, visible in shown.items() if visible]


def _unescaped(value: Any) -> Any:
    if isinstance(value, str) and "_x" in value:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return value


def _cell(value: Any) -> Cell:
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return float(value)
    return "" if value is None else str(value).strip()
