"""Node-link JSON, as networkx, TopoHub, D3, Cytoscape and people's own programs write it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Traffic, key_of, number_of
from lipto_engine.importers.formats.graphs import graph_draft
from lipto_engine.importers.formats.json_keys import name_unused_keys
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.units import Unit
from lipto_engine.model.limits import shown

Json = dict[str, Any]

_NODES = ("nodes", "vertices", "sites")
_EDGES = ("edges", "links", "arcs", "fibres", "fibers", "spans", "connections")
_DEMANDS = ("demands", "traffic", "trafficmatrix", "flows", "requests", "services")
_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("a", "b"))
_INNER = ("data", "properties", "attributes", "attrs", "metadata")  # may hold an item's values


def is_node_link(data: Any) -> bool:
    if not isinstance(data, dict):
        return False
    listed = data.get(_key(data, _EDGES[:2]))
    return bool(_key(data, _NODES)) or isinstance(listed, list)


def is_traffic(data: Any) -> bool:
    return isinstance(data, dict) and bool(_key(data, ("demands",)))


def _key(holder: Json, names: tuple[str, ...]) -> str:
    """The key of a list or an object that is not empty, whatever its case."""
    keys = {
        key.casefold().replace("_", ""): key
        for key, value in holder.items()
        if value and isinstance(value, list | dict)
    }
    return next((keys[name] for name in names if name in keys), "")


def read_node_link(data: Json) -> Draft:
    graph = data["graph"] if isinstance(data.get("graph"), dict) else {}
    name = graph.get("name") or data.get("name")
    draft = Draft("node-link JSON", name if isinstance(name, str) else "")
    used = [_key(data, _NODES), _key(data, _EDGES), "graph"]
    listed = data.get(used[0], [])
    if isinstance(listed, dict):
        listed = [_keyed_node(key, node) for key, node in listed.items()]
    nodes = [_flat(node) if isinstance(node, dict) else {"id": node} for node in listed]
    ids = [_id_of(node) for node in nodes]
    edges = _pairs(data, used[1], "weight")
    if not edges and isinstance(data.get("adjacency"), list):
        edges, data = _adjacent(ids, data["adjacency"]), data | {"directed": True}
        used.append("adjacency")
    ends = [edge.get(end) for edge in edges for end in ("source", "target")]
    if not nodes:
        nodes = [{"id": key} for key in dict.fromkeys(map(key_of, ends)) if key]
    elif None in ids or (
        not set(map(key_of, ends)) <= set(map(key_of, ids))
        and all(type(end) is int for end in ends)
        and not any(type(key) is int for key in ids)
    ):  # D3 refers to a node by its place in the list
        nodes = [{"name": ids[n], **node, "id": n} for n, node in enumerate(nodes)]
    else:
        nodes = [node | {"id": key} for node, key in zip(nodes, ids, strict=True)]
    draft.closed = bool(nodes)  # a file of demands alone names another's nodes
    directed = data.get("directed", graph.get("directed"))
    graph_draft(draft, nodes, edges, directed=directed if isinstance(directed, bool) else None)
    holder = graph if _key(graph, _DEMANDS) else data
    key = _key(holder, _DEMANDS)
    read = [key] * _read_demands(draft, holder, key)
    name_unused_keys(data, used + read * (holder is data), draft.notes)
    name_unused_keys(graph, read, draft.notes)
    return draft


def _keyed_node(key: str, node: Any) -> Json:
    if isinstance(node, dict):
        return {"id": key, **node}
    return {"id": key, "pos" if isinstance(node, list) else "name": node}


def _flat(item: Json) -> Json:
    inner = [item[key] for key in _INNER if isinstance(item.get(key), dict)]
    outer = {k: v for k, v in item.items() if k not in _INNER or not isinstance(v, dict)}
    return {key: value for part in (*inner, outer) for key, value in part.items()}


def _id_of(node: Json) -> Any:
    values = {name.casefold().replace("_", ""): value for name, value in node.items()}
    return next((values[k] for k in ("id", "nodeid", "key", "name", "label") if k in values), None)


def _pairs(holder: Json, key: str, figure: str) -> list[Json]:
    """Edges or demands, each with a "source" and a "target". A bare third value is ``figure``."""
    items = holder.get(key, [])
    pairs = []
    for number, item in enumerate(items.values() if isinstance(items, dict) else items, 1):
        if isinstance(item, list) and len(item) in (2, 3):
            rest = item[2] if isinstance(item[-1], dict) and len(item) > 2 else {figure: item[-1]}
            item = {**(rest if len(item) > 2 else {}), "source": item[0], "target": item[1]}
        if not isinstance(item, dict):
            remedy = 'Write it as {"source": "A", "target": "B"}'
            raise InputError(f"{shown(item)} is no pair", remedy, item=f'item {number} of "{key}"')
        item = _flat(item)
        ends = [item.pop(name, None) for name in _names_of_ends(tuple(item))]
        ends = [end.get("id") if isinstance(end, dict) else end for end in ends]
        pairs.append(item | dict(zip(_ENDS[0], ends, strict=True)))
    return pairs


@lru_cache(maxsize=64)
def _names_of_ends(names: tuple[str, ...]) -> tuple[str, ...]:
    if pair := next((pair for pair in _ENDS if set(pair) <= set(names)), None):
        return pair
    first = max(names, key=lambda name: heading_of(name).fit("source"), default="")
    second = max(names, key=lambda name: heading_of(name).fit("target"), default="")
    fit = heading_of(first).fit("source") and heading_of(second).fit("target")
    return (first, second) if fit else _ENDS[0]


def _adjacent(ids: list[Any], rows: list[Any]) -> list[Json]:
    """networkx's other layout: for each node, a list of its neighbours."""
    return [
        {**other, "source": source, "target": other.get("id")}
        for source, row in zip(ids, rows, strict=False)
        if isinstance(row, list)
        for other in row
        if isinstance(other, dict)
    ]


def _read_demands(draft: Draft, holder: Json, key: str) -> bool:
    """Whether the key held traffic. Only "demands" has to: the other names may mean anything."""
    keys = {site.label: site.key for site in draft.sites} | {s.key: s.key for s in draft.sites}
    try:
        for source, target, value, unit in _demands(holder, key, [s.key for s in draft.sites]):
            where = f"demand {shown(source)} > {shown(target)}"
            amount = number_of(value, "the traffic", where)
            ends = [keys.get(key_of(end), key_of(end)) for end in (source, target)]
            if key != "demands" and not keys.keys() >= set(ends):
                raise InputError("it is not between nodes")
            draft.add_traffic(Traffic(ends[0], ends[1], amount, where, unit))
    except InputError:
        if key == "demands":
            raise
        draft.traffic = []
        return False
    if key not in ("", "demands"):
        draft.notes.remark(f"The demands come from the key {shown(key)}.")
    return True


def _demands(
    holder: Json, key: str, nodes: list[str]
) -> Iterator[tuple[Any, Any, Any, Unit | None]]:
    demands = holder.get(key, [])
    if isinstance(demands, dict):
        for source, row in demands.items():
            if not isinstance(row, dict):
                remedy = 'Write "demands": {"source": {"target": traffic}}'
                raise InputError(f"the demands of {shown(source)} are {shown(row)}", remedy)
            yield from ((source, target, value, None) for target, value in row.items())
    elif _is_matrix(demands, len(nodes)):
        for source, row in zip(nodes, demands, strict=True):
            yield from ((source, b, value, None) for b, value in zip(nodes, row, strict=True))
    else:
        for demand in _pairs(holder, key, "traffic"):
            name = max(demand, key=lambda name: heading_of(name).fit("gbps"))
            value = demand[name] if heading_of(name).fit("gbps") else None
            yield demand["source"], demand["target"], value, heading_of(name).unit_of("traffic")


def _is_matrix(rows: list[Any], size: int) -> bool:
    """Three rows of three may also be triples of source, target and traffic."""
    square = len(rows) == size and all(isinstance(row, list) and len(row) == size for row in rows)
    return square and (size > 3 or all(row[n] == 0 for n, row in enumerate(rows)))
