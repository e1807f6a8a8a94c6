"""A map's points and lines as a draft of sites and links."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Span, Traffic, key_of, number_of
from lipto_engine.importers.links import share_listed_both_ways
from lipto_engine.importers.maps import ofds
from lipto_engine.importers.maps.areas import with_areas_as_points
from lipto_engine.importers.maps.drawn_lines import Fibre, add_drawn_lines
from lipto_engine.importers.maps.fibre_map import Feature, FibreMap
from lipto_engine.importers.maps.lengths import stated_lengths
from lipto_engine.importers.maps.nearness import Surface
from lipto_engine.importers.maps.sites import KnownNodes, Sites
from lipto_engine.importers.numbers import is_number
from lipto_engine.importers.rules import GONE, NOT_BUILT, rules_in, taken_text, yes_or_no
from lipto_engine.importers.status import name_doubtful
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.units import UNITS
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text
from lipto_engine.network.geography import Position

# What a GIS adds for its own use: row numbers, styles and measures of the geometry.
_OF_THE_GIS = re.compile(
    r"(ogc_)?[fog]id_?|objectid(_1)?|cartodb_id|osm_id|(shape|st)_.*|(stroke|fill|marker|icon|label)-.*"
    r"|tessellate|extrude|visibility|draworder|(node|site|pop)_?id"
)
_ALWAYS_USED = ("id", "name", "network", "router", "fibres", "risks", "km_from", "directed")


def map_draft(fibre_map: FibreMap, known: KnownNodes, join_km: float | None) -> Draft:
    """Lines join the map's own points, and the ``known`` nodes where they have a position."""
    draft = Draft(fibre_map.format, fibre_map.name, closed=False, one_way_links=False)
    draft.notes.take(fibre_map.notes)
    surface = Surface(fibre_map.planar)
    features = with_areas_as_points(fibre_map.features, surface, draft.notes)
    groups = _sorted_out(features, draft.notes)
    points, lines = groups["site"], groups["fibre"]
    if not points and not lines:
        cause = f"this {fibre_map.format} file holds no points or lines"
        remedy = " ".join(draft.notes.warnings).rstrip(".") or "Choose another file"
        raise InputError(cause, remedy)
    draft.verbatim = bool(points) and all(point.text("kind") == "node" for point in points)
    sites = Sites(draft, known, fibre_map.planar)
    sites.read(points)
    drawn = [
        sum(float(surface.along(np.array(line, float))[-1]) for line in feature.lines)
        for feature in lines
    ]
    stated, used = stated_lengths(lines, drawn, draft)
    fibres = [Fibre(*each) for each in zip(lines, stated, drawn, strict=True)]
    ends = _attributes_of_ends(lines)
    if unnamed := _add_named_lines(fibres, ends, sites, surface, draft):
        add_drawn_lines(unnamed, sites, surface, join_km, draft)
    if measured := sum(fibre.stated is None and fibre.drawn > 0 for fibre in fibres):
        draft.notes.remark(
            f"Measured along the map, with no length stated: {count_text(measured, 'line')}."
        )
    if not draft.verbatim and any(span.rules and span.rules.get("risks") for span in draft.spans):
        draft.notes.warn(taken_text("The attribute 'risks'", "links", "risks"))
    _add_demands(groups["demand"], sites, draft)
    _name_unused(points, "points", (), draft.notes)
    _name_unused(lines, "lines", (*used, *ends), draft.notes)
    return draft


def _sorted_out(features: Iterable[Feature], notes: Notes) -> dict[str, list[Feature]]:
    groups: dict[str, list[Feature]] = defaultdict(list)
    for feature in features:
        groups[_role(feature)].append(feature)
    for role, group in groups.items():
        if role not in ("site", "fibre", "demand"):
            names = some(feature.label for feature in group)
            notes.warn(f"Left out {count_text(len(group), 'feature')} {role}: {names}.")
    if future := [f.label for f in groups["fibre"] if f.text("status").casefold() in NOT_BUILT]:
        notes.warn(f"Lines that are planned or being built were kept: {some(future)}.")
    others = (f for f in groups["fibre"] if f.text("status").casefold() not in NOT_BUILT)
    name_doubtful("Lines", ((f.label, {**f.attributes, "folder": f.folder}) for f in others), notes)
    # A site may well have a radio mast beside its fibre, so only its status tells.
    name_doubtful("Sites", ((f.label, {"status": f.text("status")}) for f in groups["site"]), notes)
    routes: dict[tuple[Position, ...], list[str]] = defaultdict(list)
    for feature in groups["fibre"]:
        if (route := tuple(p for line in feature.lines for p in line)) and not feature.is_span:
            routes[route].append(feature.label)
    if repeats := [names[-1] for names in routes.values() if len(names) > 1]:
        notes.warn(
            f"Lines that repeat another's route were kept as parallel links: {some(repeats)}."
        )
    folders = Counter(f.folder for role in ("site", "fibre") for f in groups[role] if f.folder)
    if len(folders) > 1:
        counts = some((f"{name} ({count:,})" for name, count in folders.items()), 12)
        notes.remark(f"All folders were read as one network: {counts}.")
    return groups


def _role(feature: Feature) -> str:
    """What a feature is to LIPTO, or why it is nothing."""
    kind = feature.text("kind").casefold()
    if kind == "demand" and {"source", "target", "gbps"} <= feature.attributes.keys():
        return "demand"
    if kind in ("lightpath", "demand", "regenerator"):
        return "of a plan or its traffic, and not of fibre"
    medium = str(feature.attributes.get("transmissionmedium") or "fibre").casefold()
    if feature.lines or feature.is_span or _names_both_ends(feature):
        if "fib" not in medium:
            return "of another medium than fibre"
        return "out of service" if feature.text("status").casefold() in GONE else "fibre"
    if feature.points or feature.is_site:
        return "site"
    return "with an area, not a point or a line" if feature.outline else "with no geometry"


def _names_both_ends(feature: Feature) -> bool:
    """A link that nobody has drawn yet."""
    if feature.points or feature.is_site or feature.outline:
        return False
    ends = _attributes_of_ends([feature])
    return bool(ends) and all(map(feature.text, ends))


def _attributes_of_ends(lines: Sequence[Feature]) -> tuple[str, ...]:
    """The two attributes that name a line's ends, if there are such."""
    names = list(dict.fromkeys(name for line in lines for name in line.attributes))[:1000]
    for pair in (("a", "b"), ("start", "end"), ("u", "v")):
        if set(pair) <= set(names):
            return pair
    best = [
        max(names, key=lambda n: heading_of(n).fit(end), default="") for end in ("source", "target")
    ]
    sure = heading_of(best[0]).fit("source") > 2 and heading_of(best[1]).fit("target") > 2
    return tuple(best) if sure and best[0] != best[1] else ()


def _add_named_lines(
    fibres: Sequence[Fibre], ends: tuple[str, ...], sites: Sites, surface: Surface, draft: Draft
) -> list[Fibre]:
    """Add the lines that name their two sites, and return those that only their geometry joins."""
    unnamed: list[Fibre] = []
    endless: list[Fibre] = []
    unknown: list[str] = []
    no_points = not sites.names
    places = _places_of_ends(fibres, ends, surface) if no_points else {}
    for fibre in fibres:
        feature, km = fibre.feature, fibre.stated
        typed = [key_of(feature.attributes.get(end)) for end in ends if feature.text(end)]
        keys = [sites.find(feature, name) for name in typed]
        if len(typed) == 2 and None in keys and not no_points and not feature.lines:
            missing = shown(typed[keys.index(None)])
            remedy = "Add the node, or correct the line's end"
            raise InputError(
                f"no node has the id or the name {missing}", remedy, item=feature.where
            )
        if len(typed) < 2 or (None in keys and not no_points):
            (unnamed if feature.lines else endless).append(fibre)
            if feature.is_span and len(typed) == 2:
                unknown.append(f"{feature.label} ({typed[keys.index(None)]})")
            continue
        a, b = (
            sites.find(feature, name) or sites.add_named(name, places.get(name), feature.where)
            for name in typed
        )
        if a == b and feature.lines and fibre.drawn > 1:  # a ring, or ends that only say "TBD"
            unnamed.append(fibre)
            continue
        km = round(fibre.drawn, 3) if km is None and feature.lines else km
        one_way = yes_or_no(feature.attributes.get("directed")) is True
        rules = rules_in(feature.attributes, "links") or None
        span = Span(a, b, km, feature.where, rules=rules, one_way=one_way)
        if (origin := feature.text("km_from")) == "positions" or origin == "estimate":
            span = span._replace(km_from="positions" if origin == "positions" else "estimate")
        draft.add_span(span)
    if unknown:
        draft.notes.warn(f"Joined by their routes, as an end is no known node: {some(unknown)}.")
    if endless:
        names = some(fibre.feature.label for fibre in endless)
        draft.notes.warn(f"Left out lines with neither a route nor two ends: {names}.")
    if no_points and draft.spans and draft.format == ofds.FORMAT:
        draft.notes.warn("Its nodes have only ids. For their names, give their file as --nodes.")
    if not draft.verbatim and not unnamed and share_listed_both_ways(draft.spans) == 1:
        draft.one_way_links = draft.format != ofds.FORMAT
    return unnamed


def _places_of_ends(
    fibres: Sequence[Fibre], ends: tuple[str, ...], surface: Surface
) -> dict[str, Position]:
    """Where each named end is. A line may be drawn either way, so its other lines decide."""
    tips: dict[str, list[tuple[Position, Position]]] = defaultdict(list)
    for feature in (fibre.feature for fibre in fibres if fibre.feature.lines):
        pair = feature.lines[0][0], feature.lines[-1][-1]
        for end, order in zip(ends, (pair, pair[::-1]), strict=False):
            tips[key_of(feature.attributes.get(end))].append(order)
    places = {}
    for name, pairs in tips.items():
        misses = [surface.km(tip, pairs[:20]).min(axis=1).sum() for tip in pairs[0]]
        places[name] = pairs[0][bool(misses[1] < misses[0] / 2)]
    for feature in (fibre.feature for fibre in fibres if fibre.feature.lines and ends):
        names = [key_of(feature.attributes.get(end)) for end in ends]
        for lone, other in (names, names[::-1]):
            if len(tips[lone]) == 1 < len(tips[other]):
                places[lone] = tips[lone][0][surface.km(places[other], tips[lone][0]).argmax()]
    return places


def _add_demands(features: Sequence[Feature], sites: Sites, draft: Draft) -> None:
    for feature in features:
        typed = [key_of(feature.attributes[end]) for end in ("source", "target")]
        source, target = (sites.find(feature, name) or name for name in typed)
        gbps = number_of(feature.attributes["gbps"], "gbps", feature.where)
        draft.add_traffic(Traffic(source, target, gbps, feature.where, UNITS["Gb/s"]))
        draft.units_certain = True


def _name_unused(features: Sequence[Feature], noun: str, used: Sequence[str], notes: Notes) -> None:
    figures = {
        name: None
        for feature in features
        for name, value in feature.attributes.items()
        if type(value) in (int, float) or (isinstance(value, str) and is_number(value))
    }
    unused = [name for name in figures if name not in (*_ALWAYS_USED, *used)]
    own = [name for name in unused if _OF_THE_GIS.fullmatch(name)]
    notes.leave_out(f"Figures of the {noun}", (shown(name) for name in unused if name not in own))
    notes.leave_out(f"Numbers and styles of the {noun}", map(shown, own), matters=False)
