"""The report as a PDF."""

import io
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import BinaryIO

from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader

from lipto_engine.drawing.palette import LIGHT
from lipto_engine.exporters.image import ImageOptions
from lipto_engine.exporters.report.model import KeyFigure, Report, Section
from lipto_engine.exporters.report.pages import BOTTOM, LEFT, NAVY, NOTE, RULE, TINT, WIDTH, Pages
from lipto_engine.exporters.report.pdf_table import LINE, PAD, draw_table
from lipto_engine.exporters.report.typesetter import TextStyle
from lipto_engine.exporters.tables.table import Table, tone_colour

TITLE, HEADING = TextStyle(22, NAVY, bold=True), TextStyle(13, NAVY, bold=True)
SUBHEADING, BODY = TextStyle(9, bold=True), TextStyle(8.6)
CARD, GAP, ENTRY = 56.0, 7.0, 13.0
SHORT_TABLE = 15  # rows
CONTENTS_ACROSS = 4
FACT_LABEL, FACT_LINES = 62.0, 6
LEAST_MAP, SECTION_MAP = 60 * mm, 145 * mm
_AROUND_A_NETWORK = 32 * mm  # a map's margins and legend
_MAP_SHRINK = 0.8  # to fit the rest of a page

DrawMap = Callable[[ImageOptions, float, float], bytes]  # a PNG of this width and height in mm


def write_pdf(report: Report, draw_map: DrawMap, families: Sequence[str], stream: BinaryIO) -> None:
    pages = Pages(stream, families, report.title, report.byline)
    canvas = pages.canvas
    canvas.setTitle(report.title.encode(errors="replace").decode())
    canvas.setCreator(report.byline)
    canvas.setAuthor("")
    canvas.setSubject(report.subtitle)
    _first_page(pages, report, draw_map)
    pages.turn()
    natural = 0.8 * WIDTH * report.network_shape + _AROUND_A_NETWORK
    map_height = min(max(natural, LEAST_MAP), SECTION_MAP)
    starts = [_section(pages, section, draw_map, map_height) for section in report.sections]
    if report.sections:
        pages.turn()
    canvas.beginForm("contents")
    for index, (section, page) in enumerate(zip(report.sections, starts, strict=True)):
        left, foot, right, _ = _contents_entry(index, len(starts))
        pages.text.draw(left, foot + 3, section.title, TextStyle(7.8, NAVY))
        pages.text.draw(right, foot + 3, str(page), NOTE, 1)
    canvas.endForm()
    pages.text.finish()
    canvas.save()


def _first_page(pages: Pages, report: Report, draw_map: DrawMap) -> None:
    canvas, text = pages.canvas, pages.text
    _bookmark(pages, "Summary")
    title = TITLE if text.width(report.title, TITLE) <= WIDTH else replace(TITLE, size=15)
    pages.paragraph(text.shorten(report.title, title, 1.8 * WIDTH), title, after=0)
    pages.paragraph(report.subtitle, TextStyle(9.5, LIGHT.muted), after=10)
    _cards(pages, report.headlines, lead=True)

    count = len(report.sections)
    contents_top = _contents_entry(0, count)[3] + 6 if count else BOTTOM
    room, leading = WIDTH - FACT_LABEL, BODY.size * 1.45
    facts = [
        (label, text.wrap(text.shorten(words, BODY, FACT_LINES * room), BODY, room))
        for label, words in report.facts
    ]
    below = sum(len(lines) * leading + 4 for _, lines in facts) + 2 * GAP
    _map(pages, draw_map, report.map, max(LEAST_MAP, pages.y - below - contents_top - GAP))
    pages.y -= 2
    for label, lines in facts:
        text.draw(LEFT, pages.y - BODY.size, label, replace(BODY, colour=NAVY, bold=True))
        for line in lines:
            text.draw(LEFT + FACT_LABEL, pages.y - BODY.size, line, BODY)
            pages.y -= leading
        pages.y -= 4

    if count:
        pages.box(LEFT, contents_top, WIDTH, 0.5, RULE)
    canvas.doForm("contents")  # drawn last, when the page numbers are known
    for index, section in enumerate(report.sections):
        canvas.linkAbsolute("", section.title, _contents_entry(index, count))


def _contents_entry(index: int, count: int) -> tuple[float, float, float, float]:
    """Its left, foot, right and top."""
    rows = -(-count // CONTENTS_ACROSS)
    column, row = divmod(index, rows)
    step = (WIDTH + 24) / CONTENTS_ACROSS
    foot = BOTTOM + (rows - 1 - row) * ENTRY
    return LEFT + column * step, foot, LEFT + (column + 1) * step - 24, foot + ENTRY


def _cards(pages: Pages, headlines: Sequence[KeyFigure], *, lead: bool = False) -> None:
    """A row of large figures. With ``lead``, the first stands out."""
    if not headlines:
        return
    width = (WIDTH + GAP) / len(headlines) - GAP

    def fitted(style: TextStyle, texts: list[str]) -> TextStyle:
        widest = max(pages.text.width(text, style) for text in texts)
        return replace(style, size=style.size * min(1, (width - 18) / max(widest, 1)))

    label = fitted(TextStyle(7.4, LIGHT.muted), [each.label for each in headlines])
    value = fitted(TextStyle(15, NAVY, bold=True), [each.value for each in headlines])
    note = fitted(TextStyle(7.2, LIGHT.muted), [each.note for each in headlines])
    for index, headline in enumerate(headlines):
        x, dark = LEFT + index * (width + GAP), lead and index == 0
        pages.canvas.setFillColor(NAVY if dark else TINT)
        pages.canvas.roundRect(x, pages.y - CARD, width, CARD, 4, stroke=0, fill=1)
        parts = (headline.label, label, 14), (headline.value, value, 33), (headline.note, note, 47)
        for words, style, drop in parts:
            style = replace(style, colour=LIGHT.paper) if dark else style
            pages.text.draw(x + 9, pages.y - drop, words, style)
    pages.y -= CARD + GAP


def _section(pages: Pages, section: Section, draw_map: DrawMap, map_height: float) -> int:
    """Draw a section, and return the page on which it starts."""
    least_map = _MAP_SHRINK * map_height
    first = least_map if section.map else sum(map(_room_wanted, section.tables[:1]))
    pages.need(70 + (CARD + GAP) * bool(section.figures) + first)
    start = pages.canvas.getPageNumber()
    _bookmark(pages, section.title)
    pages.paragraph(section.title, HEADING, after=3)
    for paragraph in section.paragraphs:
        pages.paragraph(paragraph, BODY)
    _cards(pages, section.figures)
    if section.map:
        pages.need(least_map)
        _map(pages, draw_map, section.map, min(map_height, pages.y - BOTTOM))
    for table in section.tables:
        if table.title != section.title or section.map:
            pages.need(_room_wanted(table))
            pages.paragraph(table.title, SUBHEADING, after=1)
        pages.paragraph(table.note, NOTE, after=2)
        _legend(pages, table)
        draw_table(pages, table)
    pages.y -= 6
    return start


def _room_wanted(table: Table) -> float:
    """About enough to keep a short table on one page, or to start a long one."""
    return 100 if len(table.rows) > SHORT_TABLE else 80 + (LINE + PAD) * len(table.rows)


def _map(pages: Pages, draw_map: DrawMap, look: ImageOptions, height: float) -> None:
    picture = ImageReader(io.BytesIO(draw_map(look, WIDTH / mm, height / mm)))
    pages.canvas.drawImage(picture, LEFT, pages.y - height, WIDTH, height)
    pages.y -= height + GAP


def _legend(pages: Pages, table: Table) -> None:
    x = LEFT
    for label, tone in table.legend:
        label = pages.text.shorten(label, NOTE, WIDTH / 2)
        width = 11 + pages.text.width(label, NOTE)
        if x + width > LEFT + WIDTH:
            x, pages.y = LEFT, pages.y - ENTRY
        pages.box(x, pages.y - 2, 7, 7, tone_colour(tone))
        pages.text.draw(x + 11, pages.y - 8.2, label, NOTE)
        x += width + 12
    pages.y -= ENTRY * bool(table.legend)


def _bookmark(pages: Pages, title: str) -> None:
    pages.canvas.bookmarkHorizontalAbsolute(title, pages.y + 10)
    pages.canvas.addOutlineEntry(title, title)
