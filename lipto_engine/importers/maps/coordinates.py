"""A map's coordinates as degrees where its system is known, and else as km on a plane."""

import cmath
import math
import re
from collections.abc import Callable

from lipto_engine.errors import InputError
from lipto_engine.importers.maps.fibre_map import FibreMap
from lipto_engine.importers.places import on_globe
from lipto_engine.importers.plausibility import axes_look_swapped
from lipto_engine.model.limits import shown
from lipto_engine.network.geography import Position, wrap_longitude

_RADIUS_M, _FLATTENING = 6_378_137, 1 / 298.257223563  # of WGS 84
_WEB_MERCATOR = (3857, 900913, 3785, 102100, 102113)
# EPSG codes of UTM: the code that zone 0 would have, the zones, and whether they lie south.
# These datums are all within a few metres of WGS 84.
_UTM = (
    (32600, range(1, 61), False),  # WGS 84
    (32700, range(1, 61), True),
    (25800, range(28, 39), False),  # ETRS89
    (26900, range(1, 24), False),  # NAD83
    (28300, range(48, 59), True),  # GDA94
    (7800, range(46, 60), True),  # GDA2020
    (31954, range(11, 23), False),  # SIRGAS 2000
    (31960, range(17, 26), True),
)


def settle_coordinates(fibre_map: FibreMap, system: str = "") -> None:
    """``system`` is what the file calls its coordinate system, if anything."""
    notes, features = fibre_map.notes, fibre_map.features
    found = re.search(r"([0-9]{4,6})/?$", system)
    code = int(found[1]) if found else 0
    places = [(f, p) for f in features for part in (f.points, *f.lines) for p in part]
    off = [(feature, place) for feature, place in places if not on_globe(place)]
    is_common = 20 * len(off) > len(places) and len({place for _, place in off}) > 1  # no typo
    if off and (to_degrees := _inverse_projection(code)):
        _move(fibre_map, to_degrees)
        notes.remark(f"The coordinates were converted from EPSG:{code} to degrees.")
    elif is_common and all(on_globe(place[::-1]) for _, place in places):
        _move(fibre_map, lambda x, y: (y, x))
        notes.warn("The coordinates fit the globe only with latitude first, so they were swapped.")
    elif 2 * len(off) > len(places):
        _move(fibre_map, lambda x, y: (round(x / 1000, 6), round(y / 1000, 6)))
        fibre_map.planar = True
        named = f"The system {shown(system)} is not known" if system else "No system is named"
        notes.warn(
            f"The coordinates are not degrees. {named}, so they were taken as metres on a plane."
            " In feet or in Web Mercator, that makes lengths too long: then save the map in"
            " WGS 84 (EPSG:4326)."
        )
    elif off:
        feature, (lon, lat) = off[0]
        raise InputError(
            f"longitude {lon:g} and latitude {lat:g} are no place",
            "Correct it; longitude comes first",
            item=feature.where,
        )
    elif axes_look_swapped((f.name, f.points[0]) for f in features if f.points) and all(
        on_globe(place[::-1]) for _, place in places
    ):
        _move(fibre_map, lambda x, y: (y, x))
        notes.warn(
            "The sites lie at the cities of their names only with latitude first, so the"
            " coordinates were swapped."
        )


def _move(fibre_map: FibreMap, to: Callable[[float, float], Position]) -> None:
    for feature in fibre_map.features:
        feature.points = [to(*point) for point in feature.points]
        feature.outline = [to(*point) for point in feature.outline]
        feature.lines = [[to(*point) for point in line] for line in feature.lines]


def _inverse_projection(code: int) -> Callable[[float, float], Position] | None:
    if code in _WEB_MERCATOR:
        return _from_web_mercator
    for base, zones, south in _UTM:
        if code - base in zones:
            return lambda x, y: _from_utm(x, y - 1e7 * south, code - base)
    return None


def _from_web_mercator(x: float, y: float) -> Position:
    lat = math.atan(math.sinh(y / _RADIUS_M))
    return round(wrap_longitude(math.degrees(x / _RADIUS_M)), 7), round(math.degrees(lat), 7)


def _from_utm(easting: float, northing: float, zone: int) -> Position:
    """By Krüger's series to its second terms, which is good to a few centimetres in a zone."""
    if abs(easting) > 1e7 or abs(northing) > 1e7:
        cause = f"{easting:g}, {northing:g} is no place in UTM zone {zone}"
        raise InputError(cause, "Save the map in WGS 84 (EPSG:4326)")
    n = _FLATTENING / (2 - _FLATTENING)
    scale = 0.9996 * _RADIUS_M / (1 + n) * (1 + n * n / 4)
    plane = complex(northing, easting - 500_000) / scale
    sphere = plane - (n / 2 - 2 * n * n / 3) * cmath.sin(2 * plane)
    sphere -= n * n / 48 * cmath.sin(4 * plane)
    conformal = math.asin(math.sin(sphere.real) / math.cosh(sphere.imag))
    lat = conformal + (2 * n - 2 * n * n / 3) * math.sin(2 * conformal)
    lat += 7 * n * n / 3 * math.sin(4 * conformal)
    east = math.atan2(math.sinh(sphere.imag), math.cos(sphere.real))
    lon = wrap_longitude(6 * zone - 183 + math.degrees(east))
    return round(lon, 7), round(math.degrees(lat), 7)
