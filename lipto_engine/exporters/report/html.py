"""The report as one HTML file that needs nothing else: no script, and no request."""

import base64
from collections.abc import Callable
from typing import BinaryIO

import jinja2
from markupsafe import Markup

from lipto_engine.exporters.image import ImageOptions
from lipto_engine.exporters.report.model import Report
from lipto_engine.exporters.tables.table import Strip, tone_colour
from lipto_engine.storage.resources import resource_path


def write_html(report: Report, draw_map: Callable[[ImageOptions], bytes], stream: BinaryIO) -> None:
    """``draw_map`` gives an SVG."""
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(resource_path("report")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"colour": tone_colour, "gradient": _gradient}
    pages.filters["drawn"] = lambda look: base64.b64encode(draw_map(look)).decode()
    parts = pages.get_template("report.html").generate(report=report, zip=zip)
    stream.write("".join(parts).encode(errors="replace"))


def _gradient(strip: Strip) -> Markup:
    """The stops of a CSS gradient with hard edges, which paints a whole strip as one element."""
    stops = (f"#0000 0 {start:.2%},{tone_colour(tone)} 0 {end:.2%}," for start, end, tone in strip)
    return Markup("".join(stops) + "#0000 0")
