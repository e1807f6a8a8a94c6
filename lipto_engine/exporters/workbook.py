"""An XLSX workbook with a sheet for each table."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from lipto_engine.exporters.cells import Cell
from lipto_engine.exporters.tables.table import Table, TableColumn
from lipto_engine.version import __version__

MAX_ROWS = 1_048_575  # a sheet's, less the header
MAX_TEXT = 32_767

# What XML cannot hold or would change, and text that already looks like the escape for it.
_ESCAPED = re.compile(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_RIGHT = Alignment(horizontal="right")


def write_workbook(tables: Iterable[Table], title: str, stream: BinaryIO) -> list[str]:
    """Write the sheets, and return a warning for each that a spreadsheet cannot hold whole."""
    book = Workbook(write_only=True)
    book.properties.creator = f"LIPTO {__version__}"
    book.properties.title = _ESCAPED.sub(" ", title)[:255]
    warnings = []
    for table in tables:
        if not _add_sheet(book, table.without_strips()):
            warnings.append(
                f"The sheet {table.title} is cut short at a spreadsheet's limits, {MAX_ROWS:,} rows"
                f" and {MAX_TEXT:,} characters a cell. CSV holds all of it."
            )
    book.save(stream)
    return warnings


def _add_sheet(book: Workbook, table: Table) -> bool:
    sheet = book.create_sheet(table.title)
    rows = table.sheet_rows()
    header = next(rows)
    sample = [table.texts(row) for row in table.rows[:500]]
    for place, title in enumerate(header):
        longest = max([len(str(title)) + 2, *(len(texts[place]) for texts in sample)])
        sheet.column_dimensions[get_column_letter(place + 1)].width = min(70, max(10, longest + 3))
    sheet.freeze_panes = "A2"
    if table.title not in ("Summary", "Settings"):
        last_row = min(len(table.rows), MAX_ROWS) + 1
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{last_row}"

    heads = [_cell(sheet, title, TableColumn("")) for title in header]
    for head in heads:
        head.font, head.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", "1F3A5F")
    sheet.append(heads)
    whole = len(table.rows) <= MAX_ROWS
    for row in islice(rows, MAX_ROWS):
        whole &= not any(isinstance(value, str) and len(value) > MAX_TEXT for value in row)
        sheet.append([_cell(sheet, *pair) for pair in zip(row, table.columns, strict=True)])
    return whole


def _cell(sheet: Any, value: Cell, column: TableColumn) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _ESCAPED.sub(lambda found: f"_x{ord(found[0]):04X}_", value))
        cell.data_type = "s"  # whatever it starts with
        if column.numeric:
            cell.alignment = _RIGHT
        return cell
    cell = WriteOnlyCell(sheet, str(value))  # openpyxl would keep only 16 of a float's 17 digits
    cell.data_type = "n"
    if column.key:
        return cell  # an input shows as it was given
    decimals = "." + "0" * column.decimals if column.decimals else ""
    if column.kind == "percent":
        cell.number_format = f"0{decimals}%"
    elif column.kind == "number":
        if column.decimals is None and value % 1:
            decimals = ".00"
        if not 0 < abs(value) < 1 or column.decimals:
            cell.number_format = f"#,##0{decimals}"
    return cell
