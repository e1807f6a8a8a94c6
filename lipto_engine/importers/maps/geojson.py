"""GeoJSON, with the Open Fibre Data Standard's flavour of it."""

from contextlib import suppress
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import key_of, lowered, objects
from lipto_engine.importers.formats.json_keys import name_unused_keys
from lipto_engine.importers.formats.json_pairs import flat
from lipto_engine.importers.maps.coordinates import settle_coordinates
from lipto_engine.importers.maps.descriptions import described
from lipto_engine.importers.maps.fibre_map import Feature, FibreMap, position_from
from lipto_engine.model.limits import shown
from lipto_engine.storage.reading import parse_json

_TYPES = ("featurecollection", "feature", "linestring", "multilinestring", "geometrycollection")


def is_geojson(data: Any) -> bool:
    if isinstance(data, list):
        return bool(data) and all(isinstance(item, dict) and is_geojson(item) for item in data)
    return isinstance(data, dict) and key_of(data.get("type")).casefold() in _TYPES


def read_geojson(data: Any) -> FibreMap:
    fibre_map, system = FibreMap("GeoJSON"), ""
    for part in data if isinstance(data, list) else [data]:
        if key_of(part["type"]).casefold() == "featurecollection":
            fibre_map.name = part["name"] if isinstance(part.get("name"), str) else ""
            name_unused_keys(part, ("features", "crs", "bbox"), fibre_map.notes)
            items = objects(part, "features")
        else:
            items = [part if "geometry" in part or "properties" in part else {"geometry": part}]
        named = lowered(lowered(part.get("crs")).get("properties"))
        system = key_of(named.get("name") or named.get("code")) or system
        for item in items:
            _add_feature(fibre_map, item)
    settle_coordinates(fibre_map, system)
    return fibre_map


def _add_feature(fibre_map: FibreMap, item: dict[str, Any]) -> None:
    feature = Feature(f"feature {len(fibre_map.features) + 1}", _attributes(item))
    add_geometry(feature, item.get("geometry"))
    kind = feature.text("featuretype") or feature.text("kind")
    feature.is_site, feature.is_span = kind == "node", kind in ("span", "link")
    if isinstance(network := _object(feature.attributes.get("network")), dict):
        fibre_map.format = "Open Fibre Data Standard"
        fibre_map.name = key_of(network.get("name")) or fibre_map.name
        feature.attributes["network"] = key_of(network.get("id"))
    add_with_ends(fibre_map, feature)


def _attributes(item: dict[str, Any]) -> dict[str, Any]:
    """The properties outrank what stands beside them, inside them, or in a converted balloon."""
    beside = {k: v for k, v in item.items() if k != "type" and not isinstance(v, dict | list)}
    own = lowered(flat(lowered(item.get("properties"))))
    if isinstance(balloon := own.get("description"), dict):
        own["description"] = balloon = balloon.get("value")
    inner = lowered(own.get("tags")) | (described(balloon) if isinstance(balloon, str) else {})
    for name, value in (inner | lowered(beside)).items():
        if own.get(name) is None and value is not None:
            own[name] = value
    return own


def _object(value: Any) -> Any:
    """A GIS saves an object among the properties as its JSON text."""
    if isinstance(value, str) and value.startswith("{"):
        with suppress(InputError):
            return parse_json(value, unique_keys=False)
    return value


def add_with_ends(fibre_map: FibreMap, feature: Feature) -> None:
    """A span of the standard may hold its two nodes whole, in place of their ids."""
    for end in ("start", "end"):
        if isinstance(node := _object(feature.attributes.get(end)), dict):
            site = Feature(f"{end} of {feature.where}", lowered(node), is_site=True)
            site.attributes["network"] = feature.text("network")
            add_geometry(site, site.attributes.pop("location", None))
            feature.attributes[end] = site.text("id") or site.name
            feature.is_span = True
            if site.name or site.points:
                fibre_map.add(site)
    fibre_map.add(feature)


def add_geometry(feature: Feature, geometry: Any) -> None:
    if not geometry:
        return
    shape, where = lowered(geometry), feature.where
    kind, coordinates = key_of(shape.get("type")).casefold(), shape.get("coordinates") or []
    if kind == "geometrycollection":
        for part in _listed(shape.get("geometries") or [], where):
            add_geometry(feature, part)
        return
    parts = _listed(coordinates, where) if kind.startswith("multi") else [coordinates]
    kind = kind.removeprefix("multi")
    if kind == "point":
        feature.points += [position_from(part, where) for part in parts if part]
    elif kind == "linestring":
        lines = ([position_from(pair, where) for pair in _listed(part, where)] for part in parts)
        feature.lines += [line for line in lines if len(line) > 1]
    elif kind == "polygon":
        rings = (ring for part in parts for ring in _listed(part, where)[:1])
        feature.outline += [position_from(p, where) for ring in rings for p in _listed(ring, where)]
    else:
        cause = f"{shown(shape.get('type', geometry))} is no type of geometry"
        raise InputError(cause, 'Use "Point" or "LineString"', item=where)


def _listed(value: Any, where: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{shown(value)} is no list of coordinates", "Put it in [ ]", item=where)
    return value
