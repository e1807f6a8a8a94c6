"""The IETF's model of a topology (RFC 8345) as JSON."""

from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, key_of, objects
from lipto_engine.importers.formats.graphs import graph_draft
from lipto_engine.importers.summary import some
from lipto_engine.model.limits import shown

Json = dict[str, Any]

_USED = ("node-id", "link-id", "source", "destination")


def _plain(item: Any) -> Json:
    """Without the names of the modules, as in "ietf-network-topology:link"."""
    return {k.rpartition(":")[2]: v for k, v in item.items()} if isinstance(item, dict) else {}


def is_ietf(data: Any) -> bool:
    networks = _plain(data).get("network")
    return isinstance(networks, list) and any("network-id" in _plain(n) for n in networks[:1])


def read_ietf(data: Json) -> Draft:
    networks = [*map(_plain, objects(_plain(data), "network"))]
    linked = [network for network in networks if network.get("link")] or networks
    if len(linked) > 1:
        names = some(shown(network.get("network-id")) for network in linked)
        raise InputError(
            f"this IETF topology has several networks ({names}), which may be layers",
            "Keep only the one whose links are the fibres",
        )
    network = linked[0]
    draft = Draft("IETF topology", key_of(network.get("network-id")))
    others = (shown(other.get("network-id")) for other in networks if other is not network)
    draft.notes.leave_out("Networks", others)
    nodes, links = ([*map(_plain, objects({key: [], **network}, key))] for key in ("node", "link"))
    for noun, items in (("nodes", nodes), ("links", links)):
        unused = (shown(key) for item in items for key in item if key not in _USED)
        draft.notes.leave_out(f"Keys of the {noun}", unused)
    edges = [
        {
            "source": _plain(link.get("source")).get("source-node"),
            "target": _plain(link.get("destination")).get("dest-node"),
        }
        for link in links
    ]
    return graph_draft(draft, ({"id": node.get("node-id")} for node in nodes), edges, directed=True)
