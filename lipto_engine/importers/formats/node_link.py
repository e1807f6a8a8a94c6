"""Node-link JSON, as networkx, TopoHub and D3 write it."""

from collections.abc import Iterator
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Traffic, key_of, number_of, objects
from lipto_engine.importers.formats.graphs import graph_draft
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.units import Unit
from lipto_engine.model.limits import shown
from lipto_engine.storage.records import require_list

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("a", "b"))


def read_node_link(data: dict[str, Any]) -> Draft:
    graph = data["graph"] if isinstance(data.get("graph"), dict) else {}
    name = graph.get("name") or data.get("name")
    draft = Draft("node-link JSON", name if isinstance(name, str) else "")
    nodes = [
        node if isinstance(node, dict) else {"id": node} for node in require_list(data, "nodes")
    ]
    listed = next((key for key in ("edges", "links") if data.get(key)), None)
    edges = [_with_ends(edge) for edge in objects(data, listed)] if listed else []
    ends = [edge.get(end) for edge in edges for end in ("source", "target")]
    ids = [node.get("id", node.get("name", node.get("label"))) for node in nodes]
    if None in ids or (
        not set(map(key_of, ends)) <= set(map(key_of, ids))
        and all(type(end) is int for end in ends)
        and not any(type(key) is int for key in ids)
    ):  # D3 refers to a node by its place in the list
        nodes = [{"name": ids[n], **node, "id": n} for n, node in enumerate(nodes)]
    else:
        nodes = [node | {"id": key} for node, key in zip(nodes, ids, strict=True)]
    graph_draft(draft, nodes, edges, directed=data.get("directed") is True)
    for source, target, value, unit in _demands(graph if graph.get("demands") else data):
        where = f"demand {shown(source)} > {shown(target)}"
        amount = number_of(value, "the traffic", where)
        draft.add_traffic(Traffic(key_of(source), key_of(target), amount, where, unit))
    return draft


def _with_ends(item: dict[str, Any]) -> dict[str, Any]:
    first, second = next((pair for pair in _ENDS if pair[0] in item), _ENDS[0])
    ends = (
        end.get("id") if isinstance(end, dict) else end for end in map(item.get, (first, second))
    )
    return item | dict(zip(_ENDS[0], ends, strict=True))


def _demands(holder: dict[str, Any]) -> Iterator[tuple[Any, Any, Any, Unit | None]]:
    demands = holder.get("demands") or {}
    if isinstance(demands, dict):
        for source, row in demands.items():
            if not isinstance(row, dict):
                remedy = 'Write "demands": {"source": {"target": traffic}}'
                raise InputError(f"the demands of {shown(source)} are {shown(row)}", remedy)
            yield from ((source, target, value, None) for target, value in row.items())
        return
    for demand in map(_with_ends, objects(holder, "demands")):
        key = max(demand, key=lambda name: heading_of(name).fit("gbps"))
        value = demand[key] if heading_of(key).fit("gbps") else None
        yield demand["source"], demand["target"], value, heading_of(key).unit_of("traffic")
