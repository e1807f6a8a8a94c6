"""A table as plain data, and its cells as a person or a spreadsheet reads them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from lipto_engine.drawing.palette import mix, palette, series_colour
from lipto_engine.exporters.cells import Cell
from lipto_engine.model.wording import number_text

Kind = Literal["text", "route", "number", "percent", "flag", "strip"]
Tone = int | Literal["strong", "medium", "pale", "accent", "danger"]  # or a rate's place
Segment = tuple[float, float, Tone]  # from and to, within 0 to 1
Strip = tuple[Segment, ...]
Row = Sequence[Any]


@dataclass(frozen=True, slots=True)
class TableColumn:
    """A "route" cell is a tuple of names, and a "strip" cell is a small chart: a ``Strip``.

    A "flag" cell is True or False, and people see only where it is True.

    Attributes:
        decimals: shown to people. None is as many as each value has, up to four.
        key: an input's key in the project file, which heads it in a spreadsheet.
        sheet_only: of use for sorting and sums, but clutter on a page.
        slots: above 0, a strip is so many equal cells, numbered from 1.
        channels: its segments are whole channels of several slots, to be drawn undivided.
        blank: what people read where there is no value.
        alarming: the window shows its text in the colour of an error.
    """

    title: str
    kind: Kind = "text"
    decimals: int | None = 0
    key: str = ""
    sheet_only: bool = False
    slots: int = 0
    blank: str = ""
    alarming: bool = False
    channels: bool = False

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "percent")

    def text(self, value: Any) -> str:
        if value in (None, ()) or self.kind == "strip":
            return self.blank
        if isinstance(value, str):
            return value
        if isinstance(value, bool):
            return "yes" if value else self.blank if self.kind == "flag" else "no"
        if self.kind == "route":
            return " → ".join(value)
        if self.kind == "percent":
            least = 10.0 ** -(self.decimals or 0)
            return (
                f"<{least:g}%" if 0 < 100 * value < least else f"{100 * value:.{self.decimals}f}%"
            )
        if self.decimals is None:
            return number_text(value, 4)
        if 0 < abs(value) < 10**-self.decimals:  # never show something as nothing
            return number_text(value)
        return f"{value:,.{self.decimals}f}"

    def cell(self, value: Any) -> Cell:
        if self.kind == "route":
            return " > ".join(value)
        # Sums of floats end in noise; inputs stay exact.
        return float(f"{value:.12g}") if isinstance(value, float) and not self.key else value

    def ticks(self) -> list[int]:
        """The slots to number above a strip: the first, and up to twelve round ones."""
        steps = (base * 10**power for power in range(9) for base in (1, 2, 5))
        step = next(step for step in steps if self.slots <= 12 * step)
        return sorted({1, *range(step, self.slots + 1, step)})


@dataclass(frozen=True, slots=True)
class Table:
    """``total`` is a last row for people; spreadsheets go without it, so that they sort and sum."""

    title: str
    columns: Sequence[TableColumn]
    rows: Sequence[Row]
    total: Row | None = None
    note: str = ""
    legend: Sequence[tuple[str, Tone]] = ()

    def keeping(self, wanted: Sequence[bool]) -> "Table":
        places = [place for place, keep in enumerate(wanted) if keep]
        if len(places) == len(self.columns):
            return self
        return replace(
            self,
            columns=[self.columns[place] for place in places],
            rows=[[row[place] for place in places] for row in self.rows],
            total=self.total and [self.total[place] for place in places],
        )

    def leading(self, count: int, which: str, by: str | None = None) -> "Table":
        """At most ``count`` rows, with a note if that is not all: those greatest in column ``by``.

        ``which`` describes them, such as "busiest". A total remains that of all rows.
        """
        if len(self.rows) <= count:
            return self
        rows = self.rows
        if by:
            place = [column.title for column in self.columns].index(by)
            rows = sorted(rows, key=lambda row: -row[place])
        note = f"These are the {which} {count:,} of {len(rows):,} rows; the workbook has them all."
        total = self.total and (f"All {len(rows):,}", *self.total[1:])
        return replace(self, rows=rows[:count], total=total, note=f"{self.note} {note}".strip())

    def without_empty(self, *titles: str) -> "Table":
        """Less those of the named columns in which no row has anything."""
        return self.keeping(
            [
                column.title not in titles or any(row[place] for row in self.rows)
                for place, column in enumerate(self.columns)
            ]
        )

    def for_page(self) -> "Table":
        return self.keeping([not column.sheet_only for column in self.columns])

    def without_strips(self) -> "Table":
        return self.keeping([column.kind != "strip" for column in self.columns])

    def texts(self, row: Row) -> list[str]:
        return [column.text(value) for column, value in zip(self.columns, row, strict=True)]

    def sheet_rows(self) -> Iterator[list[Cell]]:
        """The header, then the rows, with numbers as numbers."""
        table = self.without_strips()
        yield [column.key or column.title for column in table.columns]
        for row in table.rows:
            yield [column.cell(value) for column, value in zip(table.columns, row, strict=True)]


def number(title: str, decimals: int = 0, *, sheet_only: bool = False) -> TableColumn:
    return TableColumn(title, "number", decimals, sheet_only=sheet_only)


def bar(parts: Sequence[tuple[float, Tone]], whole: float) -> Strip:
    """Amounts laid end to end, on a strip that is ``whole`` long."""
    segments, start = [], 0.0
    for amount, tone in parts:
        if amount > 0 and whole > 0:
            segments.append((start / whole, min(1.0, (start + amount) / whole), tone))
            start += amount
    return tuple(segments)


def tone_colour(tone: Tone, dark: bool = False) -> str:
    if isinstance(tone, int):
        return series_colour(tone, dark)
    colours = palette(dark)
    if tone in ("danger", "accent"):
        return getattr(colours, tone)
    return mix(colours.ink, colours.sea, {"strong": 0.22, "medium": 0.55, "pale": 0.78}[tone])
