"""The fibre network as a GNPy topology, with the plan's routes as requests in a file beside it."""

import json
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any

from lipto_engine.analysis.signal.channels import channel_of
from lipto_engine.analysis.signal.topology import Json, Topology
from lipto_engine.exporters.declaration import ExportFormat, ExportRequest, MenuEntry
from lipto_engine.model import LineRate, Plan, Project
from lipto_engine.model.power import stretches
from lipto_engine.model.wording import count_text
from lipto_engine.storage.atomic import atomic_write, require_writable

# Of GNPy's default equipment: the transceiver with the most modes, and what it can do.
TRANSCEIVER = "Voyager"
_MOST_GBPS, _LEAST_SPACING_GHZ, _BAND_GHZ = 400, 37.5, 4_750

Wanted = dict[tuple[tuple[str, ...], LineRate], None]


def requests_path(topology: Path) -> Path:
    return topology.with_name(f"{topology.name[: -len('.json')]}-requests.json")


def _write(request: ExportRequest) -> list[str]:
    project, beside = request.project, requests_path(request.path)
    require_writable(beside)
    topology = Topology(project)
    wanted = _wanted(project, request.plan) if request.plan else {}
    requests = [
        _request(number, topology, stretch, rate, project.duplex)
        for number, (stretch, rate) in enumerate(wanted, 1)
    ]
    # Nested, so that a failure while writing either leaves both older files.
    with atomic_write(request.path) as first, atomic_write(beside) as second:
        first.write(_encoded(topology.as_json()))
        second.write(_encoded({"path-request": requests}))
    return topology.warnings + _crowding(wanted)


def _wanted(project: Project, plan: Plan) -> Wanted:
    """Each distinct stretch and rate. One two-way request stands for a pair of twins."""
    rates = {rate.name: rate for rate in project.rates}
    wanted: Wanted = {}
    for path in plan.lightpaths:
        for stretch in map(tuple, stretches(path.route, path.regenerators)):
            if not (project.duplex and (stretch[::-1], rates[path.rate]) in wanted):
                wanted[stretch, rates[path.rate]] = None
    return wanted


def _request(
    number: int, topology: Topology, stretch: tuple[str, ...], rate: LineRate, duplex: bool
) -> Json:
    """With no mode given, GNPy answers with the fastest that its transceiver manages there."""
    source, target = topology.transceiver(stretch[0]), topology.transceiver(stretch[-1])
    bandwidth = {
        "technology": "flexi-grid",
        "trx_type": TRANSCEIVER,
        "trx_mode": None,
        "spacing": _spacing_ghz(rate) * 1e9,
        "path_bandwidth": float(max(1, round(min(rate.gbps, _MOST_GBPS) * 1e9))),
    }
    route = [
        {
            "index": index,
            "explicit-route-usage": "route-include-ero",
            "num-unnum-hop": {"node-id": uid, "link-tp-id": "not used", "hop-type": "STRICT"},
        }
        for index, uid in enumerate(topology.landmarks(stretch))
    ]
    return {
        "request-id": str(number),
        "source": source,
        "destination": target,
        "src-tp-id": source,
        "dst-tp-id": target,
        "bidirectional": duplex,
        "path-constraints": {"te-bandwidth": bandwidth},
        "explicit-route-objects": {"route-object-include-exclude": route},
    }


def _spacing_ghz(rate: LineRate) -> float:
    """On GNPy's grid of 12.5 GHz."""
    return 12.5 * -(-max(_LEAST_SPACING_GHZ, channel_of(rate).spacing_ghz) // 12.5)


def _crowding(wanted: Wanted) -> list[str]:
    """GNPy gives a link one fibre each way, and books every request on both."""
    booked: Counter[frozenset[str]] = Counter()
    for stretch, rate in wanted:
        booked.update(dict.fromkeys(map(frozenset, pairwise(stretch)), round(_spacing_ghz(rate))))
    if not (full := sum(ghz > _BAND_GHZ for ghz in booked.values())):
        return []
    return [
        f"On {count_text(full, 'link')}, the requests exceed the one fibre that GNPy gives a link."
        " It will report their signal quality, and mark some as NO_SPECTRUM."
    ]


def _encoded(content: dict[str, Any]) -> bytes:
    return f"{json.dumps(content, indent=1, ensure_ascii=False)}\n".encode(errors="replace")


_ENTRY = MenuEntry(
    "Network for G&NPy…", "network", "A topology, and the plan's routes as requests", icon="spline"
)
FORMAT = ExportFormat(
    ".gnpy.json",
    "GNPy",
    "a GNPy topology, with the plan's routes in a .gnpy-requests.json beside it",
    _write,
    menu=(_ENTRY,),
    without_plan="the network, with no requests",
    beside=lambda path: [requests_path(path)],
)
