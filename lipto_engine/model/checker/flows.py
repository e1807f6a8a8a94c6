"""Checking a plan's flows in normal running: demands, capacity, fill, hops and delay."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lipto_engine.model.checker.lightpaths import MeasuredLightpath
from lipto_engine.model.checker.network import IndexedProject, Pair
from lipto_engine.model.limits import GBPS_TOLERANCE, KM_TOLERANCE
from lipto_engine.model.plan import Flow

_KM_PER_MS = 200


def normal_faults(
    network: IndexedProject, lit: list[MeasuredLightpath], flows: Sequence[Flow]
) -> Iterator[str]:
    working = [each for each in lit if not each.path.standby]
    carried: dict[Pair, float] = defaultdict(float)
    load: dict[Pair, float] = defaultdict(float)
    sound = []
    for flow in flows:
        routers, gbps = flow.routers, flow.gbps
        if len(routers) < 2 or not 0 < gbps < math.inf:
            yield empty_flow_fault(flow)
            continue
        sound.append(flow)
        carried[routers[0], routers[-1]] += gbps
        for pair in pairwise(routers):
            load[pair] += gbps
    for pair in network.traffic | carried:
        asked, given = network.traffic.get(pair, 0), carried.get(pair, 0)
        if abs(asked - given) > GBPS_TOLERANCE:
            yield demand_fault(pair, asked, given)
    capacity: dict[Pair, float] = defaultdict(float)
    for each in working:
        capacity[each.ends] += each.path.count * each.rate.gbps
    fill = network.rules.max_fill
    for pair, gbps in load.items():
        room = capacity.get(pair, 0)
        if room == 0 or gbps > room + GBPS_TOLERANCE:
            yield overload_fault(pair, gbps, room)
        elif gbps > room * fill + GBPS_TOLERANCE:
            yield (
                f"Pair {' > '.join(pair)}: {gbps:.10g} Gb/s ride {room:.10g} Gb/s of lightpaths,"
                f" and max_fill allows {room * fill:.10g}."
            )
    yield from _hop_faults(network, sound)
    yield from _delay_faults(network, working, sound)


def empty_flow_fault(flow: Flow) -> str:
    return f"Flow {' > '.join(flow.routers)}: it needs two routers and traffic."


def demand_fault(pair: Pair, asked: float, given: float) -> str:
    return f"Demand {' > '.join(pair)}: its flows carry {given:.10g} of {asked:.10g} Gb/s."


def overload_fault(pair: Pair, gbps: float, room: float) -> str:
    return f"Pair {' > '.join(pair)}: {gbps:.10g} Gb/s ride {room:.10g} Gb/s of lightpaths."


def _hop_faults(network: IndexedProject, flows: list[Flow]) -> Iterator[str]:
    if (most := network.rules.max_hops) is not None:
        for flow in flows:
            if (hops := len(flow.routers) - 1) > most:
                yield (
                    f"Flow {' > '.join(flow.routers)}: it rides {hops} lightpaths,"
                    f" and max_hops allows {most}."
                )


def _delay_faults(
    network: IndexedProject, working: list[MeasuredLightpath], flows: list[Flow]
) -> Iterator[str]:
    extra_ms = network.rules.max_extra_ms
    if extra_ms is None and not network.max_ms:
        return
    longest: dict[Pair, float] = defaultdict(float)
    for each in working:
        longest[each.ends] = max(longest[each.ends], each.km)
    for flow in flows:
        ends = flow.routers[0], flow.routers[-1]
        km = sum(map(longest.__getitem__, pairwise(flow.routers)))
        rule, most_km = "max_ms", network.max_ms.get(ends, math.inf) * _KM_PER_MS
        if extra_ms is not None and km > extra_ms * _KM_PER_MS:
            detour_km = network.shortest_km(*ends) + extra_ms * _KM_PER_MS
            if detour_km < most_km:
                rule, most_km = "max_extra_ms", detour_km
        if km > most_km + KM_TOLERANCE:
            yield (
                f"Flow {' > '.join(flow.routers)}: it takes {km / _KM_PER_MS:.10g} ms,"
                f" and {rule} allows {most_km / _KM_PER_MS:.10g}."
            )
