"""Switching off the lightpaths that a design's flows can do without."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.network import Network, Option, Pair
from lipto_engine.optimise.protection.recovery import flows_during, load_of
from lipto_engine.optimise.protection.scenarios import Scenario


def trimmed(
    network: Network,
    scenarios: list[Scenario],
    design: Design,
    usual: Mapping[Option, int] | None = None,
) -> Design | None:
    """The same flows on fewer lightpaths; None if they do not fit on all. Kept lightpaths stay.

    Those that draw most for each Gb/s go first; of equals, those that ``usual`` does not light.
    """
    routings = [design.routing, *(flows_during(network, design, each) for each in scenarios)]
    load = np.stack([load_of(network, routing) for routing in routings], axis=2)
    if network.duplex:
        load = np.maximum(load, load.transpose(1, 0, 2))
    on_pair: dict[Pair, list[Option]] = defaultdict(list)
    for option in design.lightpaths:
        if not network.duplex or option.route[0] < option.route[-1]:
            on_pair[option.ends].append(option)
    loaded = np.argwhere(load.any(axis=2)).tolist()
    if any((a, b) not in on_pair for a, b in loaded if a < b or not network.duplex):
        return None
    normal, full, slack = network.gbps.tolist(), network.full_gbps.tolist(), network.slack_gbps
    lightpaths: dict[Option, int] = {}
    kept = dict(network.installed.kept)

    def gbps(option: Option) -> list[float]:
        surviving = (full[option.rate] * (not each.hits(option.route)) for each in scenarios)
        return [normal[option.rate] * (not option.standby), *surviving]

    def waste(option: Option) -> tuple[float, bool]:
        return network.option_power(option) / full[option.rate], option not in (usual or {})

    for pair, options in on_pair.items():
        held = {option: gbps(option) for option in options}
        # However small a load is, it needs a lightpath.
        spare = [-max(each - slack, slack / 1000) if each else 0 for each in load[pair].tolist()]
        for option, own in held.items():
            spare = [
                room + design.lightpaths[option] * g for room, g in zip(spare, own, strict=True)
            ]
        if min(spare) < 0:
            return None
        for option in sorted(options, key=waste, reverse=True):
            count, own = design.lightpaths[option], held[option]
            staying = min(count, kept.get(option.working(), 0))
            kept[option.working()] = kept.get(option.working(), 0) - staying
            idle = (int(room / g + 1e-12) for room, g in zip(spare, own, strict=True) if g)
            gone = min(count - staying, min(idle, default=count))
            spare = [max(room - gone * g, 0) for room, g in zip(spare, own, strict=True)]
            if count > gone:
                lightpaths |= dict.fromkeys(network.with_twin(option), count - gone)
    return Design.of(network, design.routing, lightpaths, design.recovery)
