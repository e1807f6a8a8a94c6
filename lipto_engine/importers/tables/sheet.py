"""The cells of a table, from text or from a workbook."""

from dataclasses import dataclass
from typing import NamedTuple

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.options import Kind

Cell = str | float  # trimmed text, or a workbook's number; "" is an empty cell
Row = list[Cell]


class Measure(float):
    """A workbook's number whose format shows a unit behind it."""

    unit: str = ""


class Merge(NamedTuple):
    """Cells of one column that a workbook shows as one. Rows count from 1, and columns from 0."""

    column: int
    first: int
    last: int


@dataclass(slots=True)
class Sheet:
    """Rows that are not blank, without their trailing empty cells.

    Attributes:
        numbers: each row's number, as a spreadsheet counts.
        separator: between the fields of text; "" in a workbook.
        holds: what it is known to hold, if it was cut from a sheet or a text of several tables.
        first_column: where its first column stands in that sheet.
        remarks: how its cells were rearranged, for the summary.
        square_from: the first row of a matrix without names that was so rearranged.
        merges: by their places in that sheet; none once its columns were rearranged.
    """

    rows: list[Row]
    numbers: list[int]
    title: str = ""
    separator: str = ""
    holds: Kind | None = None
    first_column: int = 0
    remarks: tuple[str, ...] = ()
    square_from: int | None = None
    merges: tuple[Merge, ...] = ()

    @property
    def noun(self) -> str:
        return "table" if self.separator else "sheet"

    def letters(self, column: int) -> str:
        return column_letters(self.first_column + column)

    def add(self, number: int, row: Row) -> None:
        while row and row[-1] == "":
            row.pop()
        if row:
            self.rows.append(row)
            self.numbers.append(number)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if 0 <= column < len(cells) else ""

    def text(self, row: int, column: int) -> str:
        return key_of(self.cell(row, column))

    def where(self, row: int, column: int | None = None) -> str:
        place = f"row {self.numbers[row]}"
        if column is not None:
            place += f", column {self.letters(column)}"
        return f"{self.noun} {self.title}, {place}" if self.title else place


def column_letters(column: int) -> str:
    """A, B, ... Z, AA, counting from 0."""
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)
