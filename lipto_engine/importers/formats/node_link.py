"""Node-link JSON, as networkx, TopoHub, D3, Cytoscape and people's own programs write it."""

from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.attribute_units import figure_and_unit, unit_beside
from lipto_engine.importers.draft import Draft, Traffic, key_of, number_of
from lipto_engine.importers.formats.graphs import graph_draft, other_figures
from lipto_engine.importers.formats.json_keys import name_unused_keys
from lipto_engine.importers.formats.json_pairs import (
    Json,
    flat,
    has_ends,
    is_keyed_matrix,
    is_list,
    is_matrix,
    neighbours,
    pairs_in,
)
from lipto_engine.importers.numbers import is_number, parse_measure
from lipto_engine.importers.rules import RETURN_ADDED, taken_text, yes_or_no
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.units import Quantity, Unit
from lipto_engine.model.limits import shown

_NODES = ("nodes", "vertices", "sites")
_EDGES = ("edges", "links", "arcs", "fibres", "fibers", "spans", "connections")
# What is no list of edges, in the order of the chance that it holds their lengths.
_MATRICES = ("distancematrix", "distances", "lengths", "adjacencymatrix", "adjacency")
_NEIGHBOURS = ("neighbors", "neighbours", "connectednodes", "adjacent")
_DEMANDS = ("demands", "traffic", "trafficmatrix", "demandmatrix", "flows", "requests", "services")
_QUANTITIES: tuple[Quantity, ...] = ("length", "traffic")
_NO_LINK = 9999  # from here on, the greatest figure of a matrix may stand for none


def is_node_link(data: Any) -> bool:
    if not isinstance(data, dict):
        return False
    listed = data.get(_key(data, _EDGES[:2]))
    return bool(_key(data, _NODES)) or isinstance(listed, list) or bool(_as_lists(data))


def _as_lists(data: Json) -> Json | None:
    """Cytoscape's one list of nodes and edges, or nodes by name that list their neighbours."""
    if isinstance(elements := data.get("elements"), list):
        if not all(isinstance(item, dict) and "data" in item for item in elements):
            return None
        edges = [item for item in elements if has_ends(flat(item))]
        nodes = [item for item in elements if not has_ends(flat(item))]
        rest = {key: value for key, value in data.items() if key != "elements"}
        return rest | {"nodes": nodes, "edges": edges} if edges else None
    own = all(isinstance(node, dict) and _key(node, _NEIGHBOURS) for node in data.values())
    return {"nodes": data} if own and len(data) > 1 else None


def is_traffic(data: Any) -> bool:
    """Demands alone. Without nodes to go by, a matrix is read as a table."""
    if not isinstance(data, dict) or not (key := _key(data, _DEMANDS)):
        return False
    items = data[key]
    if key == "demands":
        return not is_matrix(items, len(items), measured=len(items) > 4)
    return isinstance(items, list) and all(isinstance(i, dict) and has_ends(flat(i)) for i in items)


def _key(holder: Json, names: tuple[str, ...]) -> str:
    """The key of a list or an object that is not empty, whatever its case."""
    keys = {
        key.casefold().replace("_", ""): key
        for key, value in holder.items()
        if value and isinstance(value, list | dict)
    }
    return next((keys[name] for name in names if name in keys), "")


def read_node_link(data: Json) -> Draft:
    if not _key(data, _NODES + _EDGES):
        data = _as_lists(data) or data
    graph = data["graph"] if isinstance(data.get("graph"), dict) else {}
    name = graph.get("name") or data.get("name")
    draft = Draft("node-link JSON", name if isinstance(name, str) else "")
    used = [_key(data, _NODES), _key(data, _EDGES), "graph"]
    listed = data.get(used[0], [])
    if isinstance(listed, dict):
        listed = [_keyed_node(key, node) for key, node in listed.items()]
    nodes = [flat(node) if isinstance(node, dict) else {"id": node} for node in listed]
    ids = [_id_of(node) for node in nodes]
    if not used[1] and (key := _key(data, _MATRICES)):
        is_table = isinstance(data[key], dict) or isinstance(data[key][0], list | dict)
        used[1] = key if is_table else ""
    edges, both_ways = _edges(data, used[1], nodes, ids, draft.notes)
    if used[1] and used[1] == _key(data, _MATRICES[:3]):
        # Beside the neighbours, the distances are those of all pairs, and not only of the links.
        used.append(_key(data, _MATRICES[3:]))
        adjacent, _ = _edges(data, used[-1], nodes, ids, draft.notes)
        if adjacent:
            lengths = {_ends(edge): edge.get("length") for edge in edges}
            for edge in adjacent:
                if edge.get("weight") == 1:  # an adjacency matrix's mark
                    del edge["weight"]
            edges = [{**edge, "length": lengths.get(_ends(edge))} for edge in adjacent]
            both_ways = True
    data = data | {"directed": True} if both_ways else data
    nodes = _as_referred_to(nodes, ids, edges)
    draft.closed = bool(nodes)  # a file of demands alone names another's nodes
    directed = data.get("directed", graph.get("directed"))
    directed, about = directed if isinstance(directed, bool) else None, data | graph
    graph_draft(draft, nodes, edges, directed=directed, about=about)
    holder = graph if _key(graph, _DEMANDS) else data
    key = _key(holder, _DEMANDS)
    usual = unit_beside(about, "traffic")
    read = [key] * _read_demands(draft, holder, key, usual)
    units = [k for k, v in about.items() if any(unit_beside({k: v}, q) for q in _QUANTITIES)]
    name_unused_keys(data, used + units + read * (holder is data), draft.notes)
    name_unused_keys(graph, units + read, draft.notes)
    return draft


def _edges(
    data: Json, key: str, nodes: list[Json], ids: list[Any], notes: Notes
) -> tuple[list[Json], bool]:
    """The edges, and whether their layout lists each from both of its ends."""
    items = data.get(key, [])
    figure = "length" if key and key == _key(data, _MATRICES[:3]) else "weight"
    ids = [*range(len(ids))] if None in ids else ids
    if is_keyed_matrix(items) or (is_matrix(items, len(ids)) and not is_list(items, key, ids)):
        cells = [e for e in pairs_in(items, key, figure, ids) if e["source"] != e["target"]]
        values = {cell[figure] for cell in cells}
        longest, second, *_ = [*sorted(values, reverse=True), 0, 0]
        none = longest if longest >= max(_NO_LINK, 10 * second) and second > 0 else 0
        if none:
            notes.warn(f"In {shown(key)}, {shown(none)} was taken to mean no link.")
        return [cell for cell in cells if 0 < cell[figure] != none], True
    by_node = isinstance(items, list) and key.casefold() == "adjacency"
    if by_node and len(items) == len(ids) and all(isinstance(row, list) for row in items):
        lists = list(zip(ids, items, strict=True))
    elif key:
        by_source = isinstance(items, dict) and items.keys() <= set(map(key_of, ids))
        return pairs_in(items, key, figure, ids), by_source
    else:
        lists = [(i, n.pop(_key(n, _NEIGHBOURS), [])) for i, n in zip(ids, nodes, strict=True)]
    listed = [pair for source, others in lists for pair in neighbours(source, others)]
    return pairs_in(listed, key or "neighbours", figure), bool(listed)


def _ends(edge: Json) -> frozenset[str]:
    return frozenset((key_of(edge["source"]), key_of(edge["target"])))


def _as_referred_to(nodes: list[Json], ids: list[Any], edges: list[Json]) -> list[Json]:
    """Each node with the "id" by which the edges call it: its own, its name or its place."""
    ends = [edge.get(end) for edge in edges for end in ("source", "target")]
    named = set(map(key_of, ends))
    if not nodes:
        return [{"id": key} for key in dict.fromkeys(map(key_of, ends)) if key]
    if None in ids or not named <= set(map(key_of, ids)):
        for label in ("name", "label"):
            names = [key_of(node.get(label)) for node in nodes]
            if named and named <= set(names) and len({*names} - {""}) == len(nodes):
                return [node | {"id": name} for node, name in zip(nodes, names, strict=True)]
        by_place = all(type(end) is int for end in ends) and int not in map(type, ids)
        if None in ids or by_place:  # as in D3, which counts from 0
            first = int("0" not in named and str(len(nodes)) in named)
            return [{"name": ids[n], **node, "id": n + first} for n, node in enumerate(nodes)]
    return [node | {"id": key} for node, key in zip(nodes, ids, strict=True)]


def _keyed_node(key: str, node: Any) -> Json:
    if isinstance(node, dict):
        return {"id": key, **node}
    return {"id": key, "pos" if isinstance(node, list) else "name": node}


def _id_of(node: Json) -> Any:
    values = {name.casefold().replace("_", ""): value for name, value in node.items()}
    return next((values[k] for k in ("id", "nodeid", "key", "name", "label") if k in values), None)


def _read_demands(draft: Draft, holder: Json, key: str, usual: Unit | None) -> bool:
    """Whether the key held traffic. Only "demands" has to: the other names may mean anything."""
    keys = {site.label: site.key for site in draft.sites} | {s.key: s.key for s in draft.sites}
    items, nodes = holder.get(key, []), [site.key for site in draft.sites]
    certain = key == "demands" or not nodes
    taken: dict[str, None] = {}
    unused: dict[str, None] = {}
    try:
        for demand in pairs_in(items, key, "traffic", nodes):
            ends = [keys.get(key_of(demand[e]), key_of(demand[e])) for e in ("source", "target")]
            if not certain and not keys.keys() >= set(ends):
                raise InputError("it is not between nodes")
            traffic, used = _traffic(demand, usual)
            draft.add_traffic(traffic._replace(source=ends[0], target=ends[1]))
            if yes_or_no(demand.get("bidirectional")):
                draft.add_traffic(traffic._replace(source=ends[1], target=ends[0]))
                draft.notes.warn(RETURN_ADDED)
            taken |= dict.fromkeys(used[1:])
            unused |= dict.fromkeys(other_figures(demand, [name.casefold() for name in used]))
    except InputError:
        if certain:
            raise
        draft.traffic = []
        return False
    if key not in ("", "demands"):
        draft.notes.remark(f"The demands come from the key {shown(key)}.")
    for name in taken:
        if name in ("max_ms", "protected"):
            draft.notes.warn(taken_text(f"The key {shown(name)}", "demands", name))
        else:
            draft.notes.warn(f"Each demand's traffic was multiplied by its {shown(name)}.")
    draft.notes.leave_out("Figures of the demands", map(shown, unused))
    return True


def _traffic(demand: Json, usual: Unit | None) -> tuple[Traffic, list[str]]:
    """With the keys that were used, that of the traffic first."""
    where = f"demand {shown(demand['source'])} > {shown(demand['target'])}"
    name = max(demand, key=lambda name: heading_of(name).fit("gbps"))
    heading, used = heading_of(name), [name]
    value, unit = figure_and_unit(demand[name] if heading.fit("gbps") else None, "traffic")
    if isinstance(value, str) and is_number(value) and value.strip()[-1].isalpha():
        try:
            value, unit = parse_measure(value, "traffic", None)
        except InputError as error:
            raise error.located(item=where) from None
    amount = number_of(value, "the traffic", where)
    unit = unit or heading.unit_of("traffic") or unit_beside(demand, "traffic") or usual
    count = next((k for k in ("quantity", "qty") if demand.get(k) is not None), "")
    if count and "total" not in heading.words:
        amount *= number_of(demand[count], count, where)
        used.append(count)
    rules: Json = {}
    if demand.get("max_ms") is not None:
        rules["max_ms"] = number_of(demand["max_ms"], "max_ms", where)
    if (protected := yes_or_no(demand.get("protected"))) is not None:
        rules["protected"] = protected
    return Traffic("", "", amount, where, unit, rules or None), [*used, *rules]
