"""A4 pages that fill from the top, with a footer on each."""

from collections.abc import Sequence
from typing import BinaryIO

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from lipto_engine.drawing.palette import LIGHT
from lipto_engine.exporters.report.typesetter import TextStyle, Typesetter

LEFT, WIDTH = 16 * mm, A4[0] - 32 * mm
TOP, BOTTOM = A4[1] - 16 * mm, 19 * mm
NAVY, TINT, RULE = "#1f3a5f", "#f3f6fa", "#d5dbe3"
NOTE = TextStyle(7.5, LIGHT.muted)

rl_config.useA85 = 0  # binary streams: a fifth smaller, and not encoded in slow Python


class Pages:
    """``y`` is the top of the free space on the current page, in points from its foot."""

    def __init__(self, stream: BinaryIO, families: Sequence[str], title: str, byline: str) -> None:
        self.canvas = Canvas(stream, pagesize=A4, pageCompression=1)
        self.text = Typesetter(self.canvas, families)
        self.y = TOP
        self._footer = self.text.shorten(title, NOTE, WIDTH / 2) + f"  ·  {byline}"

    def turn(self) -> None:
        foot = BOTTOM - 8 * mm
        self.text.draw(LEFT, foot, self._footer, NOTE)
        self.text.draw(LEFT + WIDTH, foot, f"Page {self.canvas.getPageNumber()}", NOTE, 1)
        self.canvas.showPage()
        self.y = TOP

    def need(self, height: float) -> None:
        """Turn the page unless so much is free on it."""
        if self.y - height < BOTTOM and self.y < TOP:
            self.turn()

    def paragraph(self, text: str, style: TextStyle, after: float = 5) -> None:
        if text:
            for line in self.text.wrap(text, style, WIDTH):
                self.need(style.size * 1.45)
                self.text.draw(LEFT, self.y - style.size, line, style)
                self.y -= style.size * 1.45
            self.y -= after

    def box(self, x: float, top: float, width: float, height: float, colour: str) -> None:
        self.canvas.setFillColor(colour)
        self.canvas.rect(x, top - height, width, height, stroke=0, fill=1)
