"""Making a chart's figure, and writing it to a file."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.text import Text

from lipto_engine.exporters.fonts import FontChoice, choose_fonts
from lipto_engine.exporters.image import FORMATS, plain_matplotlib
from lipto_engine.model.limits import require_choice
from lipto_engine.storage.atomic import atomic_write

Drawer = Callable[..., None]  # called as draw(figure, dark=...), with an empty figure


def new_figure(height_inches: float = 4.4) -> Figure:
    figure = Figure(figsize=(7, height_inches))
    figure.set_layout_engine("constrained", w_pad=0.12, h_pad=0.08)
    return figure


def fill(figure: Figure, draw: Drawer, dark: bool = False) -> list[str]:
    """Draw afresh, in fonts that have the user's script. Returns a warning for each that lacks."""
    figure.clear()
    draw(figure, dark=dark)
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    fonts = _fonts(tuple(text.get_text() for text in texts))
    for text in texts:
        text.set_fontfamily(fonts.families)
    return fonts.warnings


def save_chart(draw: Drawer, *paths: Path, height_inches: float = 4.4) -> list[str]:
    """Write a chart on a white ground, in the format of each suffix. Returns any warnings."""
    with plain_matplotlib():
        figure = new_figure(height_inches)
        notes = fill(figure, draw)
        for path in paths:
            kind = path.suffix.lower()[1:]
            require_choice("the format of a chart", kind, FORMATS)
            with atomic_write(path) as stream:
                figure.savefig(stream, format=kind, dpi=200)
    return notes


@lru_cache(maxsize=8)
def _fonts(texts: tuple[str, ...]) -> FontChoice:
    return choose_fonts(texts)
