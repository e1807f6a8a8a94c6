"""The Open Fibre Data Standard as JSON: a package of networks, or one network."""

from typing import Any

from lipto_engine.importers.draft import key_of, lowered, objects
from lipto_engine.importers.formats.json_keys import name_unused_keys
from lipto_engine.importers.maps.coordinates import settle_coordinates
from lipto_engine.importers.maps.fibre_map import Feature, FibreMap
from lipto_engine.importers.maps.geojson import add_geometry, add_with_ends
from lipto_engine.importers.summary import some

FORMAT = "Open Fibre Data Standard"


def is_ofds(data: Any) -> bool:
    if not isinstance(data, dict):
        return False
    return any(map(_is_network, _items(data, "networks") or [data]))


def as_network(data: Any) -> Any:
    """The standard's files of a node or a span on each line. Anything else stays as it is."""
    if isinstance(data, list) and data and all(isinstance(i, dict) and "id" in i for i in data):
        if _is_network({"nodes": data}):
            return {"nodes": data}
        if any(isinstance(r := i.get("route"), dict) and "coordinates" in r for i in data):
            return {"spans": data}
    return data


def _items(holder: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = holder.get(key)
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []


def _is_network(network: dict[str, Any]) -> bool:
    spans, links = _items(network, "spans"), _items(network, "links")
    if any("start" in span or "route" in span for span in spans):
        return True
    places = (node.get("location") for node in _items(network, "nodes"))
    located = any(isinstance(place, dict) and place.get("type") == "Point" for place in places)
    if links and all("href" in link for link in links):  # they are addresses, not fibres
        return "edges" not in network
    return located and not links and "edges" not in network


def read_ofds(data: dict[str, Any]) -> FibreMap:
    networks = objects(data, "networks") if _items(data, "networks") else [data]
    names = [key_of(network.get("name") or network.get("id")) for network in networks]
    fibre_map = FibreMap(FORMAT, names[0] if len(names) == 1 else "")
    if len(networks) > 1:
        fibre_map.notes.warn(f"It holds {len(names):,} networks, and all were read: {some(names)}.")
    for number, network in enumerate(networks, 1):
        within = f"network {number}, " if len(networks) > 1 else ""
        for kind, shape in (("node", "location"), ("span", "route")):
            items = objects(network, f"{kind}s") if network.get(f"{kind}s") else []
            for place, item in enumerate(items, 1):
                feature = Feature(f"{within}{kind} {place}", lowered(item))
                feature.is_site, feature.is_span = kind == "node", kind == "span"
                feature.attributes["network"] = str(number)
                add_geometry(feature, feature.attributes.pop(shape, None))
                add_with_ends(fibre_map, feature)
        used = ("nodes", "spans", "links", "crs")
        name_unused_keys(network, used, fibre_map.notes)
        links = _items(network, "links")
        if addresses := [key_of(k.get("href")) for k in links if k.get("rel") != "describedby"]:
            fibre_map.notes.warn(f"Addresses are never fetched. Left out: {some(addresses)}.")
    settle_coordinates(fibre_map, key_of(lowered(networks[0].get("crs")).get("name")))
    return fibre_map
