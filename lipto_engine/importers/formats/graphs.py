"""What GML, GraphML and node-link JSON share: nodes and edges with freely named attributes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lipto_engine.importers.draft import (
    Draft,
    Frame,
    Site,
    Span,
    key_of,
    number_of,
    position_of_pair,
)
from lipto_engine.importers.numbers import is_blank, is_number
from lipto_engine.importers.places import on_globe
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.units import UNITS
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text
from lipto_engine.network.geography import Position

Attributes = Mapping[str, Any]

# "screen" stands for a drawing program's own geometry.
_AXES = (
    ("longitude", "latitude", Frame.DEGREES),
    ("lon", "lat", Frame.DEGREES),
    ("lng", "lat", Frame.DEGREES),
    ("long", "lat", Frame.DEGREES),
    ("x", "y", Frame.DRAWING),
    ("screen.x", "screen.y", Frame.SCREEN),
)
_PAIRS = ("pos", "position", "coordinates", "coords")


def graph_draft(
    draft: Draft, nodes: Iterable[Attributes], edges: Sequence[Attributes], *, directed: bool
) -> Draft:
    """Nodes have an "id", and edges a "source" and a "target"."""
    draft.one_way_links = directed
    length = _read_edges(draft, edges)
    junctions, outsiders = 0, []
    for number, raw in enumerate(nodes, 1):
        node = {name.casefold(): value for name, value in raw.items()}
        key, where = key_of(raw.get("id")), f"node {number}"
        label = key_of(_first(node, "label", "name", "city", "screen.label"))
        position, frame = _position(node, where)
        if frame is Frame.DRAWING and (length == "km" or not edges):  # as LIPTO writes them
            frame = Frame.KM
        if key_of(node.get("hyperedge")) == "1":
            junctions += 1
            label = f"Junction {key}" if label in ("None", "") else label
        elif key_of(node.get("internal")) == "0":
            outsiders.append(label or key)
        draft.add_site(Site(key, label, position, frame, where))
    if _mostly_off_globe(draft.sites):
        draft.sites = [site._replace(frame=Frame.DRAWING) for site in draft.sites]
    if junctions:
        draft.notes.remark(f"Kept {count_text(junctions, 'fibre junction')} as nodes.")
    if outsiders:
        draft.notes.warn(f"Neighbouring networks were kept as nodes: {some(outsiders)}.")
    return draft


def _mostly_off_globe(sites: list[Site]) -> bool:
    fits = [
        on_globe(site.position) for site in sites if site.position and site.frame is Frame.DEGREES
    ]
    return 4 * fits.count(False) > len(fits)


def _first(node: Attributes, *names: str) -> Any:
    values = (node.get(name) for name in names)
    return next((v for v in values if isinstance(v, str | int | float) and str(v).strip()), None)


def _position(node: Attributes, where: str) -> tuple[Position | None, Frame]:
    for first, second, frame in _AXES:
        if position := position_of_pair(node.get(first), node.get(second), where):
            return position, frame
    for name in _PAIRS:
        pair = node.get(name)
        if isinstance(pair, str):
            pair = re.findall(r"[-+.\d][-+.\deE]*", pair[:200])
        if isinstance(pair, dict):
            return _position({key: pair[key] for key in pair if key not in _PAIRS}, where)
        if isinstance(pair, list) and len(pair) in (2, 3):
            return position_of_pair(pair[0], pair[1], where), Frame.LIKELY_DEGREES
    return None, Frame.DEGREES


def _read_edges(draft: Draft, edges: Sequence[Attributes]) -> str | None:
    """Add the spans, and return the name of the attribute that holds their lengths."""
    names = list(dict.fromkeys(name for edge in edges for name in edge))[:1000]
    fits = {name: heading_of(name).fit("km") for name in names}
    length = max(fits, key=fits.__getitem__) if any(fits.values()) else None
    unit = heading_of(length).unit_of("length") if length else None
    if length and fits[length] == 1:  # a weight, which is no length if it never varies
        values = {key_of(edge[length]) for edge in edges if length in edge}
        if values <= {"0", "1", "1.0"} or not all(map(is_number, values)):
            length = None
        else:
            draft.notes.warn(f"The edges' {shown(length)} was taken as their length in km.")
    elif length and not unit:
        draft.notes.remark(f"The edges' {shown(length)} states no unit, so it was taken as km.")
    elif unit and unit.size != 1:
        draft.notes.remark(f"Lengths in {unit.name} were converted to km.")
    for number, edge in enumerate(edges, 1):
        where, km = f"edge {number}", None
        value = edge.get(length) if length else None
        if not is_blank(str(value)) and str(value).casefold() != "nan":
            km = (unit or UNITS["km"]).convert(number_of(value, str(length), where, "length"))
        span = Span(key_of(edge.get("source")), key_of(edge.get("target")), km, where)
        if edge.get("km_from") in ("positions", "estimate"):
            span = span._replace(km_from=edge["km_from"])
        draft.add_span(span)
    return length
