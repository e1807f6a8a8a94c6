"""What GML, GraphML and node-link JSON share: nodes and edges with freely named attributes."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from lipto_engine.importers.attribute_units import figure_and_unit, unit_beside
from lipto_engine.importers.draft import (
    Draft,
    Frame,
    Site,
    Span,
    key_of,
    lowered,
    number_of,
    position_of_pair,
)
from lipto_engine.importers.links import share_listed_both_ways
from lipto_engine.importers.numbers import is_blank, is_number
from lipto_engine.importers.places import mostly_off_globe
from lipto_engine.importers.rules import rules_in, taken_text, yes_or_no
from lipto_engine.importers.status import name_doubtful
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.headers import Role, heading_of
from lipto_engine.importers.units import UNITS, Unit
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
    ("xcoord", "ycoord", Frame.DRAWING),
    ("pos_x", "pos_y", Frame.DRAWING),
    ("screen.x", "screen.y", Frame.SCREEN),
)
_PAIRS = (
    "pos", "position", "coordinates", "coords", "coord", "location", "geo", "geometry", "lonlat",
    "latlon", "latlng",
)  # fmt: skip
_PAIR = re.compile(r"(?i:point)?[-+\d\s.,;eE()\[\]!]{3,200}")
_LABELS = ("label", "name", "city", "screen.label")
_STRUCTURE = ("id", "key", "source", "target")
_WITH_UNIT = re.compile(r"[0-9][0-9., ]{0,20}(km|mi|miles)", re.IGNORECASE)
_AT_MOST_ONE = re.compile(r"[01](\.0*)?|0?\.[0-9]+")


def graph_draft(
    draft: Draft,
    nodes: Iterable[Attributes],
    edges: Sequence[Attributes],
    *,
    directed: bool | None,
    about: Attributes | None = None,
) -> Draft:
    """Nodes have an "id", and edges a "source" and a "target". ``directed`` is None if unstated.

    ``about`` are the attributes of the whole graph.
    """
    length = _read_edges(draft, edges, unit_beside(about or {}, "length"))
    draft.one_way_links = (
        share_listed_both_ways(draft.spans) > 0.8 if directed is None else directed
    )
    junctions, outsiders = 0, []
    unused: dict[str, None] = {}
    for number, raw in enumerate(nodes, 1):
        node = {name.casefold(): value for name, value in raw.items()}
        key, where = key_of(raw.get("id")), f"node {number}"
        label = key_of(_first(node, *_LABELS))
        position, frame, axes = _position(node, where)
        if frame is Frame.DRAWING and (length == "km" or not edges):  # as LIPTO writes them
            frame = Frame.KM
        if key_of(node.get("hyperedge")) == "1":
            junctions += 1
            label = f"Junction {key}" if label in ("None", "") else label
        elif key_of(node.get("internal")) == "0":
            outsiders.append(label or key)
        draft.add_site(Site(key, label, position, frame, where, rules_in(node, "nodes") or None))
        unused |= dict.fromkeys(
            other_figures(raw, (*axes, *_LABELS, "hyperedge", "internal", "router"))
        )
    labels = {site.key: site.label or site.key for site in draft.sites}
    pairs = (" - ".join(labels.get(end, end) for end in span[:2]) for span in draft.spans)
    name_doubtful("Links", zip(pairs, edges, strict=False), draft.notes)
    if mostly_off_globe(draft.sites):
        draft.sites = [site._replace(frame=Frame.DRAWING) for site in draft.sites]
    if junctions:
        draft.notes.remark(f"Kept {count_text(junctions, 'fibre junction')} as nodes.")
    if outsiders:
        draft.notes.warn(f"Neighbouring networks were kept as nodes: {some(outsiders)}.")
    if any(site.rules for site in draft.sites):
        draft.notes.warn(taken_text("The attribute 'router'", "nodes", "router"))
    draft.notes.leave_out("Figures of the nodes", map(shown, unused))
    return draft


def other_figures(attributes: Attributes, used: Collection[str]) -> Iterator[str]:
    """The names of the other attributes that hold figures."""
    for name, value in attributes.items():
        if name.casefold() in used or name.casefold() in _STRUCTURE or name.startswith("screen."):
            continue
        if isinstance(value, dict | list):
            inner = value.values() if isinstance(value, dict) else value
            value = next(iter(inner), None)
        if type(value) in (int, float) or (isinstance(value, str) and is_number(value)):
            yield name


def _first(node: Attributes, *names: str) -> Any:
    values = (node.get(name) for name in names)
    return next((v for v in values if isinstance(v, str | int | float) and str(v).strip()), None)


def _position(node: Attributes, where: str) -> tuple[Position | None, Frame, tuple[str, ...]]:
    """The position, its kind, and the attributes that state it."""
    named = _axis(tuple(node), "lon"), _axis(tuple(node), "lat"), Frame.DEGREES
    for first, second, frame in (*_AXES[:4], named, *_AXES[4:]):
        if position := position_of_pair(node.get(first), node.get(second), where):
            return position, frame, (first, second)
    for name in _PAIRS:
        pair = node.get(name)
        if isinstance(pair, str):
            pair = re.findall(r"[-+.\d][-+.\deE]*", pair[:200]) if _PAIR.fullmatch(pair) else None
        if isinstance(pair, dict):
            return *_position(lowered(pair), where)[:2], (name,)
        if isinstance(pair, list) and len(pair) in (2, 3):
            first, second = pair[1::-1] if name.startswith("lat") else pair[:2]
            return position_of_pair(first, second, where), Frame.LIKELY_DEGREES, (name,)
    return None, Frame.DEGREES, ()


@lru_cache(maxsize=64)
def _axis(names: tuple[str, ...], role: Role) -> str:
    """An attribute such as "geo_lat" or "Longitude (deg)"."""
    other: Role = "lat" if role == "lon" else "lon"
    fitting = (n for n in names if heading_of(n).fit(role) > heading_of(n).fit(other) == 0)
    return next(fitting, "")


def _read_edges(draft: Draft, edges: Sequence[Attributes], usual: Unit | None) -> str | None:
    """Add the spans, and return the name of the attribute that holds their lengths."""
    length = _length_attribute(edges, draft)
    unused: dict[str, None] = {}
    for number, edge in enumerate(edges, 1):
        where, km = f"edge {number}", None
        name = length if not length or length in edge else _synonym(tuple(edge))
        used = ((name or "").casefold(), "fibres", "risks", "directed")
        value, unit = figure_and_unit(edge.get(name) if name else None, "length")
        if name and not heading_of(name).fit("km") and not is_number(str(value)):
            value = None
        if name and not is_blank(str(value)) and str(value).casefold() != "nan":
            km = number_of(value, name, where, "length")
            if not str(value).strip()[-1].isalpha():  # else its own unit has been applied
                unit = unit or heading_of(name).unit_of("length")
                unit = unit or unit_beside(edge, "length") or usual
                km = (unit or UNITS["km"]).convert(km)
                draft.length_unit_assumed |= unit is None
                if unit and unit.size != 1:
                    draft.notes.remark(f"Lengths in {unit.name} were converted to km.")
        ends = key_of(edge.get("source")), key_of(edge.get("target"))
        one_way = yes_or_no(edge.get("directed")) is True
        span = Span(*ends, km, where, rules=rules_in(edge, "links") or None, one_way=one_way)
        if edge.get("km_from") in ("positions", "estimate"):
            span = span._replace(km_from=edge["km_from"])
        draft.add_span(span)
        unused |= dict.fromkeys(other_figures(edge, used))
    if any(span.rules and "risks" in span.rules for span in draft.spans):
        draft.notes.warn(taken_text("The attribute 'risks'", "links", "risks"))
    draft.notes.leave_out("Figures of the edges", map(shown, unused))
    return length


@lru_cache(maxsize=64)
def _synonym(names: tuple[str, ...]) -> str | None:
    """Where an edge lacks the others' "length", it may have a "distance"."""
    return next((name for name in names if heading_of(name).fit("km") > 2), None)


def _length_attribute(edges: Sequence[Attributes], draft: Draft) -> str | None:
    """By its name; else a label such as "420 km"; else a weight or a bare figure in a label."""
    names = list(dict.fromkeys(name for edge in edges for name in edge))[:1000]
    fits = {name: heading_of(name).fit("km") for name in names}
    if max(fits.values(), default=0) > 1:
        return max(fits, key=fits.__getitem__)
    weights = [name for name in names if fits[name]]
    labels = [name for name in names if name.casefold().endswith(("label", "text", "description"))]
    texts = {n: {key_of(edge[n]).strip() for edge in edges if n in edge} for n in weights + labels}
    for name in labels:
        if 2 * sum(bool(_WITH_UNIT.fullmatch(text)) for text in texts[name]) > len(texts[name]):
            draft.notes.remark("The lengths were read from the edges' labels.")
            return name
    for name in (*weights, *{"screen.label"}.intersection(labels)):
        figures = all(is_number(text) and text[-1].isdigit() for text in texts[name])
        if figures and not all(_AT_MOST_ONE.fullmatch(text) for text in texts[name]):
            what = "label" if name in labels else shown(name)
            draft.notes.warn(f"The edges' {what} was taken as their length.")
            return name
    return None
