"""A report as plain data, which the PDF and the HTML writers both set."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lipto_engine.exporters.image import ImageOptions
from lipto_engine.exporters.tables.table import Table


@dataclass(frozen=True, slots=True)
class KeyFigure:
    label: str
    value: str
    note: str = ""


class Fact(NamedTuple):
    """A labelled sentence or two of the first page."""

    label: str
    text: str


@dataclass(frozen=True, slots=True)
class Section:
    """In the order set: ``paragraphs``, ``figures``, any ``map``, then ``tables``."""

    title: str
    tables: Sequence[Table]
    paragraphs: Sequence[str] = ()
    figures: Sequence[KeyFigure] = ()
    map: ImageOptions | None = None


@dataclass(frozen=True, slots=True)
class Report:
    """The first page is the title, ``headlines``, the ``map`` and the ``facts``.

    ``network_shape`` is its height over its width, as drawn.
    """

    title: str
    subtitle: str
    byline: str
    headlines: Sequence[KeyFigure]
    map: ImageOptions
    facts: Sequence[Fact]
    sections: Sequence[Section]
    network_shape: float
