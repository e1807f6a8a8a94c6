"""The points and lines of a map, before they are joined into a network."""

import math
from dataclasses import dataclass, field
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import key_of
from lipto_engine.importers.limits import MAX_FEATURES, MAX_VERTICES, too_large
from lipto_engine.importers.summary import Notes
from lipto_engine.model.limits import MAX_NUMBER, shown
from lipto_engine.network.geography import Position

_NAMES = (
    "name", "nom", "nombre", "nome", "label", "title", "site", "site_name", "sitename", "node_name",
    "nodename", "pop_name", "popname", "city", "pop", "location",
)  # fmt: skip


@dataclass(slots=True)
class Feature:
    """A site if it has only ``points``, and a fibre if it has ``lines`` or ``is_span``.

    Attributes:
        attributes: by their names in lower case.
        folder: the KML folders that hold it, or its file in an archive.
        is_site, is_span: the format says so, even where it has no geometry.
        outline: the corners of its areas.
        prose: its texts for people that are not among the attributes.
    """

    where: str
    attributes: dict[str, Any] = field(default_factory=dict)
    points: list[Position] = field(default_factory=list)
    lines: list[list[Position]] = field(default_factory=list)
    folder: str = ""
    is_site: bool = False
    is_span: bool = False
    outline: list[Position] = field(default_factory=list)
    prose: tuple[str, ...] = ()

    def text(self, key: str) -> str:
        value = self.attributes.get(key)
        return "" if isinstance(value, dict | list) else key_of(value).strip()

    @property
    def name(self) -> str:
        if self.text("kind") == "node" and self.text("name"):  # LIPTO's, to the letter
            return key_of(self.attributes["name"])
        named = (key for key in self.attributes if key.endswith("name"))
        return next(filter(None, map(self.text, (*_NAMES, *named))), "")

    @property
    def label(self) -> str:
        return self.name or self.where


@dataclass(slots=True)
class FibreMap:
    """``planar`` coordinates are km east and north; the others are longitude and latitude."""

    format: str
    name: str = ""
    features: list[Feature] = field(default_factory=list)
    planar: bool = False
    notes: Notes = field(default_factory=Notes)
    _vertices: int = 0

    def add(self, feature: Feature) -> None:
        if len(feature.lines) > 1:  # a GIS that merges a cable's fibres keeps the route of each
            routes: dict[tuple[Position, ...], list[Position]] = {}
            for line in feature.lines:
                routes.setdefault(tuple(min(line, line[::-1])), line)
            if len(routes) < len(feature.lines):
                feature.lines = list(routes.values())
                self.notes.remark("A part that a line repeats exactly was counted once.")
        self.features.append(feature)
        self._vertices += sum(map(len, (*feature.lines, feature.points, feature.outline)))
        if len(self.features) > MAX_FEATURES:
            raise too_large(MAX_FEATURES, "features")
        if self._vertices > MAX_VERTICES:
            raise too_large(MAX_VERTICES, "coordinates")

    def take(self, other: "FibreMap", part: str) -> None:
        """Add another file of the same archive, or another sheet of the same workbook."""
        if self.features and other.features and other.planar != self.planar:
            cause = "its coordinates are of another system than the other parts'"
            raise InputError(cause, "Save them all in WGS 84 (EPSG:4326)", item=part)
        self.planar = other.planar if other.features else self.planar
        self.name = self.name or other.name
        for feature in other.features:
            feature.folder = feature.folder or part
            self.add(feature)
        self.notes.take(other.notes)


def position_from(pair: Any, where: str) -> Position:
    """The first two of a list of coordinates. A third is a height, and is not needed."""
    try:
        first, second = float(pair[0]), float(pair[1])
    except (TypeError, ValueError, LookupError, OverflowError):
        first = second = math.nan
    if isinstance(pair, str) or not abs(first) + abs(second) <= MAX_NUMBER:
        remedy = "Give a longitude and a latitude, such as 8.68 and 50.11"
        raise InputError(f"{shown(pair)} is no position", remedy, item=where)
    return first, second
