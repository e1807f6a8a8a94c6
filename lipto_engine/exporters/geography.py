"""The network and its plan as points and lines in degrees, for GeoJSON and KML."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from lipto_engine.analysis.findings import Findings
from lipto_engine.errors import InputError
from lipto_engine.exporters.features import Values, lightpath_values, link_values, node_values
from lipto_engine.model import Project
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text

Point = tuple[float, float]  # longitude, latitude


class MapFeature(NamedTuple):
    """A node has one point. A link or a lightpath has one for each node that it passes."""

    kind: Literal["node", "link", "lightpath"]
    name: str
    points: list[Point]
    values: Values


def require_degrees(project: Project) -> None:
    if not any(node.lon is not None for node in project.nodes):
        drawn = any(node.x is not None for node in project.nodes)
        raise InputError(
            "no node has a position in degrees"
            + ", since the network is drawn on a grid in km" * drawn
            + ", so it has no place on a map of the world",
            "Give the nodes lon and lat, or export the topology as .graphml",
        )


def map_features(project: Project, findings: Findings | None) -> tuple[list[MapFeature], list[str]]:
    """The features, and a warning if any is left out for want of a position."""
    places = {
        node.name: (node.lon if abs(node.lon) <= 180 else (node.lon + 180) % 360 - 180, node.lat)
        for node in project.nodes
        if node.lon is not None and node.lat is not None
    }
    features, left_out = [], 0

    def add(
        kind: Literal["node", "link", "lightpath"], nodes: Sequence[str], values: Values
    ) -> None:
        nonlocal left_out
        if nodes[0] not in places or nodes[-1] not in places:
            left_out += kind != "node"
            return
        joint = " – " if kind == "link" else " → "
        name = joint.join(dict.fromkeys((nodes[0], nodes[-1])))
        values = {key: value for key, value in values.items() if value is not None}
        features.append(MapFeature(kind, name, [places[n] for n in nodes if n in places], values))

    for node, values in node_values(project, findings):
        add("node", [node.name], values)
    for link, values in link_values(project, findings):
        add("link", [link.a, link.b], {"a": link.a, "b": link.b, **values})
    for use in findings.figures.lightpaths if findings else ():
        ends: Values = {"source": use.path.route[0], "target": use.path.route[-1]}
        add("lightpath", use.path.route, ends | lightpath_values(use))
    if not (unplaced := [node.name for node in project.nodes if node.name not in places]):
        return features, []
    names = ", ".join(map(shown, unplaced[:5])) + ", …" * (len(unplaced) > 5)
    return features, [
        f"Left out {count_text(len(unplaced), 'node')} with no position in degrees ({names}),"
        f" and the {count_text(left_out, 'line')} ending there."
    ]


def cut_at_antimeridian(points: Sequence[Point]) -> list[list[Point]]:
    """A line in parts, none of which crosses longitude 180, as RFC 7946 advises."""
    parts = [[points[0]]]
    for (lon, lat), (next_lon, next_lat) in pairwise(points):
        if abs(next_lon - lon) == 360:  # along the meridian, which has two names
            parts[-1].append((lon, next_lat))
            parts.append([])
        elif abs(next_lon - lon) > 180:
            edge = 180 if lon > next_lon else -180
            crossing = lat + (next_lat - lat) * (edge - lon) / (next_lon + 2 * edge - lon)
            parts[-1].append((edge, crossing))
            parts.append([(-edge, crossing)])
        parts[-1].append((next_lon, next_lat))
    return [part for part in parts if len(part) > 1]
