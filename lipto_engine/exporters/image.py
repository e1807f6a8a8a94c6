"""The map as a figure, in PNG, SVG or PDF. matplotlib loads only when one is drawn."""

import io
import logging
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lipto_engine.drawing import View
from lipto_engine.drawing.overlays import Overlay
from lipto_engine.errors import InputError
from lipto_engine.model import Plan, Project
from lipto_engine.model.limits import require_choice, require_number
from lipto_engine.model.wording import count_text
from lipto_engine.storage.atomic import atomic_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
MM_PER_INCH = 25.4
SIZE_LIMITS_MM = (40, 2000)
DPI_LIMITS = (30, 2400)
MAX_PIXELS = 150_000_000

# Without dates, the same plan gives the same file.
_METADATA = {"png": None, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@dataclass(frozen=True, slots=True, kw_only=True)
class ImageOptions:
    """Text keeps its size in points, so a larger image has room for more lanes and names."""

    view: View = View.LIGHTPATHS
    width_mm: float = 180
    height_mm: float | None = None  # None suits the shape of the network
    dpi: float = 200  # of a PNG
    dark: bool = False
    hidden_rates: frozenset[str] = frozenset()
    title: bool = True  # the project's name and the totals, above the map
    lengths: bool | None = None  # None shows them only where there is no plan
    overlay: Overlay | None = None
    most_pairs: int | None = None  # that the logical view of a large plan draws; None is usual

    def __post_init__(self) -> None:
        require_number("the image's width in mm", self.width_mm, *SIZE_LIMITS_MM)
        if self.height_mm is not None:
            require_number("the image's height in mm", self.height_mm, *SIZE_LIMITS_MM)
        require_number("the image's resolution in dpi", self.dpi, *DPI_LIMITS)


def image_bytes(
    project: Project, plan: Plan | None, kind: str, options: ImageOptions | None = None
) -> tuple[bytes, list[str]]:
    """The map as the bytes of a "png", "svg" or "pdf" file, and any warnings."""
    require_choice("the image's format", kind, FORMATS)
    options, stream = options or ImageOptions(), io.BytesIO()
    with plain_matplotlib():
        figure, notes = map_figure(project, plan, options)
        width, height = figure.get_size_inches() * options.dpi
        if kind == "png" and width * height > MAX_PIXELS:
            raise InputError(
                f"the image would be {width:,.0f} × {height:,.0f} pixels,"
                f" and the limit is {MAX_PIXELS:,} in all",
                "Lower the size or the resolution, or choose SVG or PDF",
            )
        figure.savefig(stream, format=kind, dpi=options.dpi, metadata=_METADATA[kind])
    return stream.getvalue(), notes


def export_image(
    project: Project,
    plan: Plan | None,
    path: str | os.PathLike[str],
    options: ImageOptions | None = None,
) -> list[str]:
    """Write the map in the format of the file's suffix, and return any warnings."""
    content, notes = image_bytes(project, plan, Path(path).suffix.lower()[1:], options)
    with atomic_write(path) as stream:
        stream.write(content)
    return notes


@contextmanager
def plain_matplotlib() -> Iterator[None]:
    """Whatever the user's matplotlibrc says, and quiet about glyphs, which get our own warning."""
    import matplotlib.style

    ours = {
        "svg.hashsalt": "lipto",
        "pdf.fonttype": 42,  # journals refuse Type 3 fonts
        "text.hinting": "no_hinting",  # so that text is as wide at any resolution
    }
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # a fallback has no bold
    with matplotlib.style.context(["default", ours]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def map_figure(
    project: Project, plan: Plan | None, options: ImageOptions
) -> tuple["Figure", list[str]]:
    """The map, with ``plan`` on it if there is one, and any warnings. The plan must be valid."""
    from matplotlib.figure import Figure

    from lipto_engine.drawing.figure import lay_out_figure
    from lipto_engine.drawing.focus import overlay_focus
    from lipto_engine.drawing.network import MapNetwork
    from lipto_engine.drawing.scene import Focus, Look, Scene
    from lipto_engine.drawing.shapes import Box
    from lipto_engine.exporters.figure_painter import PIXELS_PER_INCH, FigurePainter
    from lipto_engine.exporters.fonts import choose_fonts

    look = Look(
        View(options.view),
        options.dark,
        options.hidden_rates,
        options.lengths,
        every_name=True,
        most_pairs=options.most_pairs,
    )
    scene = Scene(MapNetwork(project), plan, look)
    focus = overlay_focus(scene, options.overlay) if options.overlay else Focus()
    texts = [node.name for node in project.nodes] + [rate.name for rate in project.rates]
    texts += [project.name] * options.title + [entry.text for entry in focus.entries]
    fonts = choose_fonts(texts)
    painter = FigurePainter(fonts.families)
    per_mm = PIXELS_PER_INCH / MM_PER_INCH
    height = options.height_mm and options.height_mm * per_mm
    layout = lay_out_figure(
        scene, focus, options.width_mm * per_mm, height, options.title, painter.measure
    )
    # A whole number of pixels, or a PNG would lose its last row or column.
    inches = [
        round(side / PIXELS_PER_INCH * options.dpi) / options.dpi + 1e-9
        for side in (layout.width, layout.height)
    ]
    figure = Figure((inches[0], inches[1]), options.dpi, facecolor=scene.colours.paper)
    painter.paint(figure, layout.frame, layout.map_shapes)
    painter.paint(figure, Box(0, 0, layout.width, layout.height), layout.margin_shapes)
    notes = fonts.warnings
    if layout.unnamed:
        left_out = count_text(layout.unnamed, "node name")
        notes.append(f"The map has no room for {left_out}. A larger image shows more.")
    return figure, notes
