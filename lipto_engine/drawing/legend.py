"""The key to the map's symbols, as a column or as rows."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from lipto_engine.drawing.labels import length_style
from lipto_engine.drawing.marks import cut_marks, grooming_marks, regenerator_marks, site_squares
from lipto_engine.drawing.palette import Palette, mix
from lipto_engine.drawing.shapes import (
    Box,
    Discs,
    Font,
    Lines,
    Measure,
    Polygons,
    Shape,
    arrowheads,
    segments,
    text_at,
)

Symbol = Literal[
    "line",
    "dashes",
    "dot",
    "ring",
    "ends",
    "bypass",
    "band",
    "casing",
    "cell",
    "site",
    "regenerator",
    "groom",
    "cut",
    "stated",
    "positions",
    "estimate",
    "none",
]

_ROW = 19
_SYMBOL = 26


@dataclass(frozen=True, slots=True)
class Entry:
    """``rate`` names the rate that a click on the entry hides or shows."""

    symbol: Symbol
    colour: str
    text: str
    rate: str | None = None
    hidden: bool = False
    heading: bool = False


def heading_entry(text: str) -> Entry:
    return Entry("none", "", text, heading=True)


@dataclass(slots=True)
class Legend:
    shapes: list[Shape] = field(default_factory=list)
    rates: dict[str, Box] = field(default_factory=dict)
    box: Box = field(default=Box(0, 0, 0, 0))


def lay_out_legend(
    entries: list[Entry], corner: complex, width: float, colours: Palette, measure: Measure
) -> Legend:
    """The entries in rows of up to ``width`` pixels; with 0, each has a row of its own."""
    legend = Legend()
    x = y = widest = 0.0
    for entry in entries:
        font = Font(11, bold=entry.heading)
        indent = 0 if entry.symbol == "none" else _SYMBOL + 6
        size = indent + measure(entry.text, font)
        if x and (x + size > width or entry.heading):
            x, y = 0, y + _ROW
        start = corner + complex(x, y + _ROW / 2)
        ink = colours.ink if entry.heading or entry.rate is not None else colours.muted
        fade = 0.6 * entry.hidden
        if indent:
            legend.shapes += _symbol(
                entry.symbol, mix(entry.colour, colours.paper, fade), start, colours
            )
        legend.shapes.append(
            text_at(start + indent, entry.text, font, mix(ink, colours.paper, fade), measure)
        )
        if entry.hidden:
            legend.shapes.append(Lines(segments(start + indent, start + size), colours.muted, 1))
        if entry.rate is not None:
            legend.rates[entry.rate] = Box(start.real, corner.imag + y, size, _ROW)
        widest = max(widest, x + size)
        x += size + 16
    legend.box = Box(corner.real, corner.imag, widest, y + _ROW if entries else 0)
    return legend


def _symbol(symbol: Symbol, colour: str, start: complex, colours: Palette) -> list[Shape]:
    end, middle = start + _SYMBOL, np.array([start + _SYMBOL / 2])

    def node(centres: np.ndarray) -> Discs:
        return Discs(centres, np.array([5.5]), colours.paper, colours.ink, 1.3)

    match symbol:
        case "dot":
            return [Discs(middle, np.array([5.5]), colour)]
        case "ring":
            return [Discs(middle, np.array([5.5]), None, colour, 2)]
        case "ends":
            tip = np.array([end - 12.5])
            head = Polygons(arrowheads(tip, np.ones(1), 8), colour)
            return [Lines(segments(start, tip - 7), colour, 2.6), head, node(tip + 6)]
        case "bypass":
            return [node(middle), Lines(segments(start, end), colour, 2.6)]
        case "band":
            return [Polygons(np.array([[start - 0.7j, end - 4j, end + 4j, start + 0.7j]]), colour)]
        case "stated" | "positions" | "estimate":
            box = Box.around(start + _SYMBOL / 2, _SYMBOL, 13)
            return length_style(symbol, colours).shapes(
                box, "≈ km" if symbol == "estimate" else "km"
            )
        case "casing":
            line = segments(start, end)
            return [Lines(line, colour, 9), Lines(line, colours.paper, 5)]
        case "cell":
            return [Lines(segments(middle - 6, middle + 6), colour, 12)]
        case "site":
            square = site_squares(middle, np.array([6.0]))
            return [Polygons(square, colours.bed), Lines(square, colour, 1.3)]
        case "regenerator":
            return regenerator_marks(middle + 1j, 6, colour, colours)
        case "groom":
            return grooming_marks(middle, colours)
        case "cut":
            return cut_marks(middle, 7, colours)
    dashed = symbol == "dashes"
    return [Lines(segments(start, end), colour, 2.6 if dashed else 4.5, dashed)]
