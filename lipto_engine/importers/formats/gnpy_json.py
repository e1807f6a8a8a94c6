"""GNPy's JSON topologies. A site is a ROADM, and a link the chain of elements between two."""

from collections import defaultdict
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import (
    Draft,
    Frame,
    Site,
    Span,
    Traffic,
    key_of,
    number_of,
    objects,
    position_of_pair,
)
from lipto_engine.importers.formats.json_keys import name_unused_keys
from lipto_engine.importers.names import keyword
from lipto_engine.importers.rules import RETURN_ADDED
from lipto_engine.importers.summary import some
from lipto_engine.importers.units import UNITS, find_unit
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text

Json = dict[str, Any]


def is_topology(data: Any) -> bool:
    elements = data.get("elements") if isinstance(data, dict) else None
    return isinstance(elements, list) and not any(
        isinstance(element, dict) and "data" in element
        for element in elements[:1]  # Cytoscape's
    )


def read_gnpy(data: Json) -> Draft:
    draft = Draft("GNPy JSON", key_of(data.get("network_name")))
    elements = {key_of(element.get("uid")): element for element in objects(data, "elements")}
    listed = ((key_of(element.get("uid")), element) for element in data["elements"])
    if twice := dict.fromkeys(uid for uid, element in listed if element != elements[uid]):
        draft.notes.warn(f"Of elements with the same uid, only the last was read: {some(twice)}.")
    types = {
        uid: keyword(key_of(item.get("type"))).rpartition(":")[2] for uid, item in elements.items()
    }
    onward = _connections(data, elements)
    sites = {uid for uid, kind in types.items() if kind == "roadm"}
    attached = {end for uid in sites for end in onward[uid]}
    attached |= {uid for uid in elements if sites.intersection(onward[uid])}
    terminals = {uid for uid, kind in types.items() if kind == "transceiver"}
    if not sites:
        sites = terminals - attached
        draft.notes.warn("There is no ROADM, so the transceivers were taken as the sites.")
    for uid in terminals - sites:
        if len(roadms := sites.intersection(onward[uid])) == 1:
            draft.aliases[uid.removeprefix("trx ")] = roadms.pop()
    passed: set[str] = set()
    loose = []
    for uid in (uid for uid in elements if uid in sites):
        draft.add_site(_site(uid, elements[uid]))
        for step in onward[uid]:
            chain = []
            while step not in sites and step not in terminals and step not in passed:
                passed.add(step)
                chain.append(step)
                if len(onward[step]) > 1:
                    remedy = "Put a ROADM where a line branches"
                    raise InputError("it leads to several elements", remedy, item=shown(step))
                step = next(iter(onward[step]), step)
            if step in sites:
                km = sum(_km(part, elements[part]) for part in chain if "fiber" in types[part])
                where = f"element {shown(chain[0] if chain else uid)}"
                draft.add_span(Span(uid, step, round(km, 9), where))
            elif any("fiber" in types[part] for part in chain):
                loose.append(chain[0])
    if len(passed) > len(draft.spans):
        draft.notes.remark("Each chain of fibres and amplifiers between two ROADMs is one link.")
    name_unused_keys(data, ("elements", "connections"), draft.notes)
    if draft.spans:
        draft.notes.remark("The fibres' losses and the equipment's settings were not used.")
    if stray := [uid for uid, kind in types.items() if "fiber" in kind and uid not in passed]:
        draft.notes.warn(f"Left out fibres that no ROADM leads to: {some(stray)}.")
    draft.folded = [
        city
        for uid in passed
        if (city := key_of(_part(_part(elements[uid], "metadata"), "location").get("city")).strip())
    ]
    if loose:
        lines = count_text(len(loose), "line")
        draft.notes.warn(f"Left out {lines} with no ROADM at the far end: {some(loose)}.")
    return draft


def is_requests(data: Any) -> bool:
    return isinstance(data, dict) and isinstance(data.get("path-request"), list)


def read_requests(data: Json) -> Draft:
    """Demands between transceivers, which GNPy calls "trx" and the name of their site."""
    draft = Draft("GNPy requests", closed=False, units_certain=True)
    unstated = []
    for number, request in enumerate(objects(data, "path-request"), 1):
        where = f"request {number}"
        ends = [key_of(request.get(end)).removeprefix("trx ") for end in ("source", "destination")]
        stated = _part(_part(request, "path-constraints"), "te-bandwidth").get("path_bandwidth")
        if stated is None or not all(ends):
            unstated.append(where)
            continue
        bps = number_of(stated, "path_bandwidth", where)
        draft.add_traffic(Traffic(ends[0], ends[1], bps, where, UNITS["b/s"]))
        if request.get("bidirectional") is True:
            draft.add_traffic(Traffic(ends[1], ends[0], bps, where, UNITS["b/s"]))
            draft.notes.warn(RETURN_ADDED)
    if not draft.traffic:
        raise InputError("no request of GNPy here has two ends and a path_bandwidth", "Add them")
    if unstated:
        draft.notes.warn(f"Left out, lacking an end or a path_bandwidth: {some(unstated)}.")
    draft.notes.remark("The requests' routes, modes and spectrum were not used.")
    name_unused_keys(data, ("path-request",), draft.notes)
    return draft


def _connections(data: Json, elements: dict[str, Json]) -> dict[str, dict[str, None]]:
    onward: dict[str, dict[str, None]] = defaultdict(dict)
    for number, connection in enumerate(objects(data, "connections"), 1):
        start, end = key_of(connection.get("from_node")), key_of(connection.get("to_node"))
        for uid in (start, end):
            if uid not in elements:
                remedy = "Add the element or correct the uid"
                where = f"connection {number}"
                raise InputError(f"no element has the uid {shown(uid)}", remedy, item=where)
        onward[start][end] = None
    return onward


def _part(holder: Json, key: str) -> Json:
    return holder[key] if isinstance(holder.get(key), dict) else {}


def _site(uid: str, element: Json) -> Site:
    metadata, where = _part(element, "metadata"), f"element {shown(uid)}"
    place = _part(metadata, "location") or metadata
    position = position_of_pair(place.get("longitude"), place.get("latitude"), where)
    return Site(uid, key_of(place.get("city")).strip(), position, Frame.LIKELY_DEGREES, where)


def _km(uid: str, fibre: Json) -> float:
    params, where = _part(fibre, "params"), f"element {shown(uid)}"
    stated = key_of(params.get("length_units", "km"))
    if not (unit := find_unit(stated, "length")):
        raise InputError(f"length_units is {shown(stated)}", 'Use "km" or "m"', item=where)
    length = number_of(params.get("length"), "the length", where)
    if length < 0:
        raise InputError(f"the length is {length:g}", "Give 0 or more", item=where)
    return unit.convert(length)
