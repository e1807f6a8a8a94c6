"""Distances on the globe and on the grid, and the link lengths that follow from them."""

import math
import statistics
from collections.abc import Collection, Iterable, Mapping

from lipto_engine.model import Node

EARTH_RADIUS_KM = 6371.0088  # the mean radius
KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)

Position = tuple[float, float]  # lon, lat on a map; x, y on a grid


def great_circle_km(lon_a: float, lat_a: float, lon_b: float, lat_b: float) -> float:
    half_north, half_east = math.radians(lat_b - lat_a) / 2, math.radians(lon_b - lon_a) / 2
    shrink = math.cos(math.radians(lat_a)) * math.cos(math.radians(lat_b))
    haversine = math.sin(half_north) ** 2 + shrink * math.sin(half_east) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(1.0, haversine)))


def position_of(node: Node, geographic: bool) -> Position | None:
    """The node's own position on that kind of canvas, if it has one."""
    first, second = (node.lon, node.lat) if geographic else (node.x, node.y)
    return None if first is None or second is None else (first, second)


def link_km(a: Node, b: Node, route_factor: float = 1) -> float | None:
    """The length of a fibre between two nodes, or None unless both are on one kind of canvas."""
    if (start := position_of(a, True)) and (end := position_of(b, True)):
        km = great_circle_km(*start, *end) * route_factor
    elif (start := position_of(a, False)) and (end := position_of(b, False)):
        km = math.dist(start, end) * route_factor
    else:
        return None
    return round(km, 1 if km >= 10 else 3)


def wrap_longitude(lon: float, centre: float = 0) -> float:
    """The same meridian, within 180 degrees of ``centre``."""
    return lon if abs(lon - centre) <= 180 else (lon - centre + 180) % 360 - 180 + centre


def middle(places: Iterable[Position]) -> Position:
    """The middle of some places on the globe, even where they straddle the 180th meridian."""
    lons, lats = zip(*places, strict=True)
    east = sum(math.sin(math.radians(lon)) for lon in lons)
    front = sum(math.cos(math.radians(lon)) for lon in lons)
    return math.degrees(math.atan2(east, front)), sum(lats) / len(lats)


def flatten(place: Position, origin: Position) -> Position:
    """``place`` in km east and north of ``origin``, at its true distance and bearing."""
    east = math.radians(place[0] - origin[0])
    lat, home = math.radians(place[1]), math.radians(origin[1])
    bearing = math.atan2(
        math.sin(east) * math.cos(lat),
        math.cos(home) * math.sin(lat) - math.sin(home) * math.cos(lat) * math.cos(east),
    )
    km = great_circle_km(*origin, *place)
    return km * math.sin(bearing), km * math.cos(bearing)


def unflatten(point: Position, origin: Position) -> Position:
    """The place that is ``point`` km east and north of ``origin``: ``flatten`` in reverse."""
    arc, bearing = math.hypot(*point) / EARTH_RADIUS_KM, math.atan2(*point)
    home = math.radians(origin[1])
    sine = math.sin(home) * math.cos(arc) + math.cos(home) * math.sin(arc) * math.cos(bearing)
    east = math.atan2(
        math.sin(bearing) * math.sin(arc) * math.cos(home), math.cos(arc) - math.sin(home) * sine
    )
    lat = math.degrees(math.asin(max(-1.0, min(1.0, sine))))
    return wrap_longitude(origin[0] + math.degrees(east)), lat


def position_between(start: Position, end: Position, share: float, geographic: bool) -> Position:
    """The position ``share`` of the way along the straight line or the great circle."""
    if geographic:
        east, north = flatten(end, start)
        return unflatten((east * share, north * share), start)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def centred(points: Mapping[str, Position], around: Collection[str] = ()) -> dict[str, Position]:
    """The points, measured from the mean of those named in ``around``, or of all."""
    xs, ys = zip(*(points[name] for name in around or points), strict=True)
    x0, y0 = statistics.fmean(xs), statistics.fmean(ys)
    return {name: (x - x0, y - y0) for name, (x, y) in points.items()}
