"""Checking that a protected plan survives each failure."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lipto_engine.model.checker.flows import demand_fault, empty_flow_fault, overload_fault
from lipto_engine.model.checker.lightpaths import MeasuredLightpath
from lipto_engine.model.checker.network import IndexedProject, Pair
from lipto_engine.model.limits import GBPS_TOLERANCE
from lipto_engine.model.plan import Flow, Plan

FailureKey = tuple[str, ...]  # its kind, then its names


def protection_faults(
    network: IndexedProject, lit: list[MeasuredLightpath], plan: Plan
) -> Iterator[str]:
    if network.rules.protection == "none":
        return
    recovery: dict[FailureKey, Sequence[Flow]] = {}
    for entry in plan.recovery:
        key = entry.failure.kind, *sorted(entry.failure.names)
        if key in recovery:
            yield f"{_when(key)}: there is more than one recovery entry."
        if entry.flows and network.rules.protection == "spare":
            yield f"{_when(key)}: traffic is rerouted, which spare protection does not allow."
        recovery[key] = entry.flows
    loads = _ProtectedLoads(network, lit, plan.flows)
    for key, down in _failures(network).items():
        moved = recovery.get(key, ())
        # If all is carried, nothing was cut off. Only otherwise are the islands worth finding.
        if any(loads.faults(down, moved, set())):
            island = network.islands(down)
            cut_off = {pair for pair in loads.wanted if island[pair[0]] != island[pair[1]]}
            for fault in loads.faults(down, moved, cut_off):
                yield f"{_when(key)}: {fault[0].lower()}{fault[1:]}"


def _when(key: FailureKey) -> str:
    return f"When {key[0]} {' - '.join(key[1:])} fails"


def _failures(network: IndexedProject) -> dict[FailureKey, set[Pair]]:
    """Each failure, with the directions of the links that it takes down."""
    down: dict[FailureKey, set[Pair]] = defaultdict(set)
    for link in network.project.links:
        keys: list[FailureKey] = [("link", *sorted((link.a, link.b)))]
        keys += [("risk", risk) for risk in link.risks]
        if network.rules.node_failures:
            keys += [("node", link.a), ("node", link.b)]
        for key in keys:
            down[key] |= {(link.a, link.b), (link.b, link.a)}
    return down


class _ProtectedLoads:
    """The loads of the protected traffic in normal running, from which each failure differs little.

    A pair that a failure leaves alone is not looked at again: if it is overloaded then, it is so in
    normal running too.
    """

    def __init__(
        self, network: IndexedProject, lit: list[MeasuredLightpath], flows: Sequence[Flow]
    ) -> None:
        self.wanted = network.protected
        self._hops_of: dict[Pair, list[tuple[Pair, float]]] = defaultdict(list)
        self._load: dict[Pair, float] = defaultdict(float)
        self._riders: dict[Pair, int] = defaultdict(int)  # tells no load from rounding error
        for flow in flows:
            if _is_sound(flow) and (ends := (flow.routers[0], flow.routers[-1])) in self.wanted:
                gbps = flow.gbps * self.wanted[ends] / network.traffic[ends]
                for pair in pairwise(flow.routers):
                    self._hops_of[ends].append((pair, gbps))
                    self._load[pair] += gbps
                    self._riders[pair] += 1
        self._between: dict[Pair, list[MeasuredLightpath]] = defaultdict(list)
        self._capacity: dict[Pair, float] = defaultdict(float)
        self._pairs_over: dict[Pair, set[Pair]] = defaultdict(set)
        for each in lit:
            self._between[each.ends].append(each)
            self._capacity[each.ends] += each.path.count * each.rate.gbps
            for link in each.links:
                self._pairs_over[link].add(each.ends)

    def faults(self, down: set[Pair], moved: Sequence[Flow], cut_off: set[Pair]) -> Iterator[str]:
        """What is wrong without the links ``down``, where the demands ``cut_off`` are excused."""
        more_gbps: dict[Pair, float] = defaultdict(float)
        more_riders: dict[Pair, int] = defaultdict(int)
        carried: dict[Pair, float] = defaultdict(float)
        for flow in moved:
            if not _is_sound(flow):
                yield empty_flow_fault(flow)
                continue
            carried[flow.routers[0], flow.routers[-1]] += flow.gbps
            for pair in pairwise(flow.routers):
                more_gbps[pair] += flow.gbps
                more_riders[pair] += 1
        for ends, given in carried.items():
            asked = 0 if ends in cut_off else self.wanted.get(ends, 0)
            if abs(asked - given) > GBPS_TOLERANCE:
                yield demand_fault(ends, asked, given)
        hit = {pair for link in down for pair in self._pairs_over.get(link, ())}
        at_risk = sorted(hit.union(more_gbps))
        for ends in cut_off.union(carried):
            for pair, gbps in self._hops_of.get(ends, ()):
                more_gbps[pair] -= gbps
                more_riders[pair] -= 1
        for pair in at_risk:
            if self._riders[pair] + more_riders[pair]:
                gbps = self._load[pair] + more_gbps[pair]
                room = self._surviving_gbps(pair, down) if pair in hit else self._capacity[pair]
                if room == 0 or gbps > room + GBPS_TOLERANCE:
                    yield overload_fault(pair, gbps, room)

    def _surviving_gbps(self, pair: Pair, down: set[Pair]) -> float:
        alive = (each for each in self._between[pair] if down.isdisjoint(each.links))
        return sum(each.path.count * each.rate.gbps for each in alive)


def _is_sound(flow: Flow) -> bool:
    return len(flow.routers) >= 2 and 0 < flow.gbps < math.inf
