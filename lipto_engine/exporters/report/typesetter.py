"""Measuring, wrapping and drawing text of any script on a PDF page.

ReportLab sets letters left to right in one TrueType font. Anything else (a fallback font, joined
or right-to-left letters) is shaped by matplotlib and drawn as outlines, with its text attached.
"""

import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.textpath import text_to_path
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import FILL_NON_ZERO, Canvas

from lipto_engine.drawing.palette import LIGHT

_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f\ud800-\udfff]")
_LEFT_TO_RIGHT = "\u200e"  # keeps a sentence in order when a right-to-left name starts it
_EM = text_to_path.FONT_SCALE

Piece = tuple[float, float, str, float]  # x, baseline, text and alignment


@dataclass(frozen=True, slots=True)
class TextStyle:
    size: float
    colour: str = LIGHT.ink
    bold: bool = False


@cache
def _font(bold: bool) -> TTFont:
    name = "DejaVuSans-Bold" if bold else "DejaVuSans"
    font = TTFont(name, str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")))
    pdfmetrics.registerFont(font)
    return font


@cache
def _is_plain(letter: str, bold: bool) -> bool:
    return (
        ord(letter) in _font(bold).face.charToGlyph
        and ord(letter) <= 0xFFFF
        and unicodedata.bidirectional(letter) not in ("R", "AL", "AN", "NSM")
    )


class Typesetter:
    """``families`` are the fonts to try in turn for letters that DejaVu Sans lacks."""

    def __init__(self, canvas: Canvas, families: Sequence[str]) -> None:
        self._canvas = canvas
        self._shaped = FontProperties(family=list(families), size=_EM)
        self._runs = cache(lambda text, bold: tuple(self._split(text, bold)))
        self._forms: dict[str, str] = {}

    def width(self, text: str, style: TextStyle) -> float:
        return style.size * sum(width for _, _, width in self._runs(text, style.bold))

    def wrap(self, text: str, style: TextStyle, width: float) -> list[str]:
        """Lines broken at spaces, or within a word that is wider than a line."""
        if self.width(text, style) <= width + 0.01:
            return [text]
        lines, used, space = [""], 0.0, self.width(" ", style)
        for word in text.replace(" → ", "\0→ ").replace(" ", " \0").split("\0"):
            word = f" {word}" if word == "→ " else word  # an arrow stays with the name before it
            whole = self.width(word.rstrip(), style) <= width
            for piece in [word] if whole else word:
                size = self.width(piece, style)
                if used + size - space * piece.endswith(" ") > width + 0.01 and lines[-1]:
                    lines.append("")
                    used = 0
                lines[-1] += piece
                used += size
        return [line.strip() for line in lines]

    def shorten(self, text: str, style: TextStyle, width: float) -> str:
        if self.width(text, style) <= width:
            return text
        return self.wrap(text[:400], style, width - self.width("…", style))[0] + "…"

    def draw(self, x: float, y: float, text: str, style: TextStyle, align: float = 0) -> None:
        """Draw on the baseline ``y``. ``align`` is 0 for left, 0.5 for centred and 1 for right."""
        self.draw_all([(x, y, text, align)], style)

    def draw_all(self, pieces: Iterable[Piece], style: TextStyle) -> None:
        """Many pieces of one style, which is much quicker than drawing each."""
        self._canvas.setFillColor(style.colour)
        letters = self._canvas.beginText()
        letters.setFont(_font(style.bold).fontName, style.size)
        for x, y, text, align in pieces:
            x -= align and align * self.width(text, style)
            for run, plain, width in self._runs(text, style.bold):
                if plain:
                    letters.setTextOrigin(round(x, 2), round(y, 2))
                    letters.textLine(run)
                else:
                    self._draw_outlines(x, y, run, style.size, width)
                x += width * style.size
        self._canvas.drawText(letters)

    def _split(self, text: str, bold: bool) -> Iterator[tuple[str, bool, float]]:
        """The text in pieces: each with whether ReportLab can set it, and its width at size 1."""
        text = unicodedata.normalize("NFC", _CONTROL.sub(" ", text))
        if all(_is_plain(letter, bold) for letter in set(text)):
            yield text, True, _font(bold).stringWidth(text, 1)
            return
        # A whole name is shaped together, so that its words and digits keep their order.
        for plain, names in groupby(
            re.split(r"( ?→ ?| – |  ·  |[,:] )", text),
            key=lambda name: all(_is_plain(letter, bold) for letter in name),
        ):
            if run := "".join(names):
                width = _font(bold).stringWidth(run, 1) if plain else self._shaped_width(run)
                yield run, plain, width

    def _shaped_width(self, run: str) -> float:
        """How far the run moves the pen: its ink alone would leave out its side bearings."""
        with warnings.catch_warnings(action="ignore"):  # missing letters are reported once
            framed, frame = (
                text_to_path.get_text_width_height_descent(text, self._shaped, False)[0]
                for text in (f"{_LEFT_TO_RIGHT}|{run}|", "||")
            )
        return (framed - frame) / _EM

    def _draw_outlines(self, x: float, y: float, run: str, size: float, width: float) -> None:
        canvas = self._canvas
        if run not in self._forms:
            self._forms[run] = f"text{len(self._forms)}"
        canvas.saveState()
        canvas.translate(x, y)
        canvas.scale(size / _EM, size / _EM)
        canvas.doForm(self._forms[run])
        # An invisible letter as wide as the outlines lets a reader search and copy the name.
        canvas.addLiteral(f"/Span << /ActualText <FEFF{run.encode('utf-16-be').hex()}> >> BDC")
        marker = canvas.beginText(0, 0)
        marker.setFont(_font(False).fontName, _EM)
        marker.setTextRenderMode(3)
        marker.setHorizScale(100 * width / _font(False).stringWidth("?", 1))
        marker.textLine("?")
        canvas.drawText(marker)
        canvas.addLiteral("EMC")
        canvas.restoreState()

    def finish(self) -> None:
        """Define the outlines that the pages refer to, each once."""
        for run, name in self._forms.items():
            with warnings.catch_warnings(action="ignore"):
                points, codes = text_to_path.get_text_path(self._shaped, _LEFT_TO_RIGHT + run)
            self._canvas.beginForm(name, -_EM, -_EM, (len(run) + 1) * 4 * _EM, 2 * _EM)
            if len(points):
                self._fill(Outline(points, codes))
            self._canvas.endForm()

    def _fill(self, outline: Outline) -> None:
        path = self._canvas.beginPath()
        start = np.zeros(2)
        for numbers, code in outline.iter_segments(simplify=False):
            end = numbers[-2:]
            if code == Outline.MOVETO:
                path.moveTo(*end)
            elif code == Outline.LINETO:
                path.lineTo(*end)
            elif code == Outline.CURVE3:  # PDF has only cubic curves
                pull = 2 * numbers[:2]
                path.curveTo(*(start + pull) / 3, *(end + pull) / 3, *end)
            elif code == Outline.CURVE4:
                path.curveTo(*numbers)
            start = end
        self._canvas.drawPath(path, stroke=0, fill=1, fillMode=FILL_NON_ZERO)
