"""A table on PDF pages: headers repeat, cells wrap, and a narrow table runs in columns."""

from collections.abc import Sequence
from itertools import accumulate

from lipto_engine.drawing.palette import LIGHT
from lipto_engine.exporters.report.pages import (
    BOTTOM,
    LEFT,
    NAVY,
    NOTE,
    RULE,
    TINT,
    TOP,
    WIDTH,
    Pages,
)
from lipto_engine.exporters.report.typesetter import Piece, TextStyle
from lipto_engine.exporters.tables.table import Row, Strip, Table, TableColumn, tone_colour

CELL, HEAD, TOTAL = TextStyle(7.2), TextStyle(6.8, NAVY, bold=True), TextStyle(7.2, bold=True)
LINE, PAD, SIDE, GUTTER = 9.0, 2.8, 4.0, 14.0
MAX_LINES = 60  # of a cell, so that a row always fits a page
MAX_COLUMNS = 12  # more are set as several tables, each led by the first column

Lines = list[list[str]]  # for each cell of a row


def draw_table(pages: Pages, table: Table) -> None:
    if not table.rows:
        pages.paragraph("None.", NOTE, after=10)
        return
    count = len(table.columns)
    for start in range(1, max(count, 2), MAX_COLUMNS - 1):
        part = [place == 0 or 0 <= place - start < MAX_COLUMNS - 1 for place in range(count)]
        _Layout(pages, table.keeping(part)).draw()


class _Layout:
    def __init__(self, pages: Pages, table: Table) -> None:
        self._pages, self._table = pages, table
        texts = [table.texts(row) for row in table.rows]
        wanted = [
            self._wanted_width(column, [row[place] for row in texts], place)
            for place, column in enumerate(table.columns)
        ]
        charted = any(column.kind == "strip" for column in table.columns)
        fitting = int((WIDTH + GUTTER) // (sum(wanted) + GUTTER))
        self._across = 1 if charted else max(1, min(fitting, 3, len(texts) // 4))
        self._width = (WIDTH - GUTTER * (self._across - 1)) / self._across
        if self._across == 1 and table.columns[-1].numeric and sum(wanted) < 0.4 * WIDTH:
            self._width = WIDTH / 2  # a few short columns would drift apart over the whole page
        self._widths = self._share_out(wanted)
        self._head = self._wrapped([column.title for column in table.columns], HEAD)
        self._rows = [
            (row, self._wrapped(text, CELL)) for row, text in zip(table.rows, texts, strict=True)
        ]
        if table.total:
            self._rows.append((table.total, self._wrapped(table.texts(table.total), TOTAL)))

    def _wanted_width(self, column: TableColumn, texts: list[str], place: int) -> float:
        if column.kind == "strip":
            return min(0.5 * WIDTH, 24 * column.slots) if column.slots else 46
        measure = self._pages.text.width
        widths = sorted(measure(text, CELL) for text in texts)
        # A few long routes wrap, rather than widening every row.
        body = widths[int(0.97 * (len(widths) - 1))] if column.kind == "route" else widths[-1]
        total = measure(column.text(self._table.total[place]), TOTAL) if self._table.total else 0
        words = (measure(word, HEAD) for word in column.title.split())
        return max(body, total, *words) + 2 * SIDE

    def _share_out(self, wanted: list[float]) -> list[float]:
        """Narrow the widest text to fit; or give room to headers, then to routes and charts."""
        columns, measure = self._table.columns, self._pages.text.width
        if sum(wanted) > self._width:
            low, high = 0.0, max(wanted)
            while high - low > 0.1:
                cap = (low + high) / 2
                fits = sum(min(width, cap) for width in wanted) <= self._width
                low, high = (cap, high) if fits else (low, cap)
            wanted = [min(width, low) for width in wanted]
        titled = [
            max(width, measure(column.title, HEAD) + 2 * SIDE)
            for width, column in zip(wanted, columns, strict=True)
        ]
        if sum(titled) <= self._width - 60 * any(column.kind == "strip" for column in columns):
            wanted = titled
        routed = any(column.kind == "route" for column in columns)
        pull = [
            40 if column.kind == "route" or column.slots else 6 if grows else 1
            for column in columns
            for grows in [column.kind == "strip" and not routed]
        ]
        if not any(column.numeric for column in columns):
            pull[-1] = 20
        spare = (self._width - sum(wanted)) / sum(pull)
        return [width + spare * share for width, share in zip(wanted, pull, strict=True)]

    def _wrapped(self, texts: Sequence[str], style: TextStyle) -> Lines:
        cells = []
        for text, width in zip(texts, self._widths, strict=True):
            lines = self._pages.text.wrap(text, style, width - 2 * SIDE)
            cells.append(lines if len(lines) <= MAX_LINES else [*lines[: MAX_LINES - 1], "…"])
        return cells

    def draw(self) -> None:
        pages, done = self._pages, 0
        heights = [_height(lines) for _, lines in self._rows]
        left, head = sum(heights), _height(self._head) + 2
        while done < len(heights):
            pages.need(head + sum(heights[done : done + 2]))
            if done and pages.y == TOP:
                pages.text.draw(LEFT + SIDE, TOP + 6, f"{self._table.title}, continued", NOTE)
            top = lowest = pages.y
            room = top - BOTTOM - head
            if left < self._across * room:  # the last page, where the columns end level
                sums = accumulate(heights[done:])
                room = min(room, next(s for s in sums if s >= left / self._across - 0.01) + 0.01)
            for column in range(self._across):
                if column == self._across - 1:
                    room = top - BOTTOM - head
                x, first, used = LEFT + column * (self._width + GUTTER), done, 0.0
                while done < len(heights) and (done == first or used + heights[done] <= room):
                    used, done = used + heights[done], done + 1
                if done > first:
                    self._draw_block(x, top, range(first, done))
                    left, lowest = left - used, min(lowest, top - head - used)
            pages.y = lowest
        pages.y -= 14

    def _draw_block(self, x: float, y: float, rows: range) -> None:
        pages = self._pages
        body: list[Piece] = []
        total: list[Piece] = []
        pages.text.draw_all(self._set_row(x, y, None, self._head), HEAD)
        y -= _height(self._head) + 2
        pages.box(x, y + 0.7, self._width, 0.7, NAVY)
        for index in rows:
            row, lines = self._rows[index]
            if index == len(self._table.rows):
                pages.box(x, y, self._width, 0.5, LIGHT.muted)
                total = self._set_row(x, y, row, lines)
            else:
                if (index - rows.start) % 2:
                    pages.box(x, y, self._width, _height(lines), TINT)
                body += self._set_row(x, y, row, lines)
            y -= _height(lines)
        pages.text.draw_all(body, CELL)
        pages.text.draw_all(total, TOTAL)
        pages.box(x, y, self._width, 0.4, RULE)

    def _set_row(self, x: float, y: float, row: Row | None, cells: Lines) -> list[Piece]:
        """Draw the strips of a row, or of the header, and give its text for drawing later."""
        pieces: list[Piece] = []
        tallest = max(map(len, cells))
        for place, (column, width) in enumerate(
            zip(self._table.columns, self._widths, strict=True)
        ):
            top = y - (row is None) * LINE * (tallest - len(cells[place]))  # headers sit low
            baseline = top - PAD / 2 - 7
            if column.kind != "strip":
                edge = x + width - SIDE if column.numeric else x + SIDE
                lines = enumerate(cells[place])
                pieces += [(edge, baseline - n * LINE, line, column.numeric) for n, line in lines]
            elif row is not None:
                self._draw_strip(x + SIDE, y, width - 2 * SIDE, column, row[place])
            elif column.slots:
                slot = (width - 2 * SIDE) / column.slots
                pieces += [
                    (x + SIDE + (n - 0.5) * slot, baseline, str(n), 0.5) for n in column.ticks()
                ]
            x += width
        return pieces

    def _draw_strip(
        self, x: float, y: float, width: float, column: TableColumn, strip: Strip
    ) -> None:
        inset = 1.2 if column.slots else 3
        slot = width / column.slots if column.slots and not column.channels else 0
        for start, end, tone in strip:
            cells = round((end - start) * column.slots) if slot > 3 else 1
            size = (end - start) * width / cells
            for cell in range(cells):
                self._pages.box(
                    x + start * width + cell * size,
                    y - inset,
                    size - 0.7 * (slot > 3),
                    LINE + PAD - 2 * inset,
                    tone_colour(tone),
                )


def _height(cells: Lines) -> float:
    return LINE * max(map(len, cells)) + PAD
