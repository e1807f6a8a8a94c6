"""The sheets of an XLSX or XLS workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers import limits
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.tables.archive import as_transitional, survey
from lipto_engine.importers.tables.cell_styles import StyledCell, styled_rows
from lipto_engine.importers.tables.sheet import Cell, Measure, Merge, Sheet
from lipto_engine.model.limits import shown

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


@dataclass(slots=True)
class Workbook:
    """A sheet is read only when it is asked for."""

    titles: list[str]
    _rows: Callable[[str], Iterable[Sequence[Any]]]
    _merges: dict[str, list[Merge]] = field(default_factory=dict)  # once its rows are read
    _cells: int = 0

    def values(self, title: str) -> list[Sequence[Any]]:
        """A sheet's rows as they are stored: None for an empty cell, and () for an empty row."""
        rows = self._read(title)
        return [row and [float(v) if type(v) is Measure else v for v in row] for row in rows]

    def _read(self, title: str) -> list[Sequence[Any]]:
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
        for number, row in enumerate(self._read(title), 1):
            sheet.add(number, [*map(_cell, row)])
        sheet.merges = tuple(self._merges.get(title, ()))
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
    if found.struck_texts:
        texts = some(map(shown, found.struck_texts))
        notes.warn(f"Struck-through text counts like the rest of its cell: {texts}. Delete it.")
    if found.large_and_plain and not found.styled:
        return _open_large_xlsx(data, notes)
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read()
    book = reader.wb

    def rows(title: str) -> Iterable[Sequence[Any]]:
        book[title].reset_dimensions()  # many writers state them wrongly
        if not found.styled:
            return book[title].iter_rows(values_only=True)
        return styled_rows((map(styled, row) for row in book[title].iter_rows()), title, notes)

    def styled(cell: Any) -> StyledCell:
        try:
            return cell.value, cell.number_format or "", bool(cell.font and cell.font.strike)
        except IndexError:  # some writers refer to styles that they do not define
            return cell.value, "", False

    # In this mode, openpyxl does not read which cells are merged.
    merges = {s.name: found.merges.get(part.target, []) for s, part in reader.parser.find_sheets()}
    visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
    return Workbook(_visible(visible, notes), rows, merges)


def _open_large_xlsx(data: bytes, notes: Notes) -> Workbook:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    merges: dict[str, list[Merge]] = {}

    def rows(title: str) -> Iterable[Sequence[Any]]:
        sheet = book.get_sheet_by_name(title)
        merges[title] = [
            Merge(left, top + 1, bottom + 1)
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
            if left == right
        ]
        cells = sheet.to_python(skip_empty_area=False)
        return ([None if cell == "" else cell for cell in row] for row in cells)

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = {sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}
    return Workbook(_visible(visible, notes), rows, merges)


def _open_xls(data: bytes, notes: Notes) -> Workbook:
    import xlrd

    load = partial(xlrd.open_workbook, file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    try:
        book = load(formatting_info=True)
    except Exception:  # faulty styles need not hide the values
        book = load()
    styles = {
        index: (book.format_map[xf.format_key].format_str, book.font_list[xf.font_index].struck_out)
        for index, xf in enumerate(book.xf_list)
        if xf.format_key in book.format_map and xf.font_index < len(book.font_list)
    }

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return None if cell.value == "" else cell.value

    def styled(cell: Any) -> StyledCell:
        number_format, struck = styles.get(cell.xf_index, ("", 0))
        return value(cell), number_format or "", bool(struck)

    def rows(title: str) -> Iterable[Sequence[Any]]:
        cells = (map(styled, row) for row in book.sheet_by_name(title).get_rows())
        return styled_rows(cells, title, notes)

    merges = {
        sheet.name: [
            Merge(left, top + 1, bottom)
            for top, bottom, left, right in sheet.merged_cells
            if right == left + 1
        ]
        for sheet in book.sheets()
    }
    visible = {sheet.name: not sheet.visibility for sheet in book.sheets()}
    return Workbook(_visible(visible, notes), rows, merges)


def _visible(sheets: dict[str, bool], notes: Notes) -> list[str]:
    if hidden := [title for title, visible in sheets.items() if not visible]:
        notes.warn(f"Hidden sheets were not read: {some(hidden, 40)}.")
    return [title for title, visible in sheets.items() if visible]


def _unescaped(value: Any) -> Any:
    if isinstance(value, str) and "_x" in value:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return value


def _cell(value: Any) -> Cell:
    if isinstance(value, Measure):
        return value
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return float(value)
    return "" if value is None else str(value).strip()
