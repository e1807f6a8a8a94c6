"""Checking a plan's lightpaths: routes, reach, twins, the installed ones, and power."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from lipto_engine.model.checker.network import IndexedProject, Pair, reach_km
from lipto_engine.model.items import LineRate
from lipto_engine.model.plan import Lightpath, Plan

Identity = tuple[tuple[str, ...], str, tuple[str, ...]]  # route, rate and sorted regenerators


class MeasuredLightpath(NamedTuple):
    """A lightpath that follows the project's links at one of its rates."""

    path: Lightpath
    rate: LineRate
    ends: Pair
    links: list[Pair]
    stretches: list[list[Pair]]  # the links, split at the regenerators
    km: float


def label(path: Lightpath) -> str:
    return f"Lightpath {' > '.join(path.route)} at {path.rate}"


def measured(network: IndexedProject, plan: Plan, faults: list[str]) -> list[MeasuredLightpath]:
    """The lightpaths that the later checks can use. The faults of each are added to ``faults``."""
    lit = []
    for path in plan.lightpaths:
        route, links = path.route, list(pairwise(path.route))
        if flaw := _flaw(network, path, links):
            faults.append(f"{label(path)}: {flaw}.")
            continue
        rate = network.rates[path.rate]
        lengths = list(map(network.km.__getitem__, links))
        km = longest = sum(lengths)
        stretches = [links]
        if path.regenerators:
            bounds = list(pairwise([0, *sorted(map(route.index, path.regenerators)), len(links)]))
            stretches = [links[start:end] for start, end in bounds]
            longest = max(sum(lengths[start:end]) for start, end in bounds)
        if longest > reach_km(rate):
            faults.append(
                f"{label(path)}: {longest:.10g} km is past the reach, {rate.reach_km:.10g} km."
            )
        ends = route[0], route[-1]
        if not network.routers.issuperset(ends):
            site = next(end for end in ends if end not in network.routers)
            faults.append(f"{label(path)}: it ends at {site}, which has no router.")
        if not plan.bypass and not network.routers.isdisjoint(route[1:-1]):
            faults.append(f"{label(path)}: it bypasses a node's router in a plan without bypass.")
        lit.append(MeasuredLightpath(path, rate, ends, links, stretches, km))
    return lit


def _flaw(network: IndexedProject, path: Lightpath, links: list[Pair]) -> str | None:
    if path.rate not in network.rates:
        return "the project has no such rate"
    if not isinstance(path.count, int) or path.count < 1:
        return f"the count, {path.count}, is no whole number above 0"
    if not links or len(set(path.route)) < len(path.route):
        return "a route needs two or more nodes, each passed once"
    for link in links:
        if link not in network.links:
            return f"no link joins {link[0]} and {link[1]}"
    return _regenerator_flaw(network, path) if path.regenerators else None


def _regenerator_flaw(network: IndexedProject, path: Lightpath) -> str | None:
    if network.rates[path.rate].regenerator_power is None:
        return "the rate has no regenerators"
    if len(set(path.regenerators).intersection(path.route[1:-1])) < len(path.regenerators):
        return "regenerators must be at nodes inside the route, one at each"
    return None


def total_power(network: IndexedProject, lit: list[MeasuredLightpath]) -> float:
    equipment = network.project.equipment
    switch_power = equipment.switch_power if equipment else 0
    power = 0.0
    for path, rate, _, _, _, km in lit:
        regenerators = (rate.regenerator_power or 0) * len(path.regenerators)
        switches = switch_power * len(path.route)
        power += path.count * (rate.power + rate.power_per_km * km + regenerators + switches)
    if equipment and equipment.amplifier_power:
        assert equipment.span_km
        assert equipment.wavelengths_per_fibre
        slots: dict[Pair, int] = defaultdict(int)
        for each in lit:
            for link in each.links:
                slots[link] += each.path.count * each.rate.slots
        for link, used in slots.items():
            fibres = (used - 1) // equipment.wavelengths_per_fibre + 1
            spans = math.ceil(network.km[link] / equipment.span_km - 1e-9)  # 2.1 / 0.3 > 7
            power += fibres * (spans + 1) * equipment.amplifier_power
    return power


def twin_faults(network: IndexedProject, lit: list[MeasuredLightpath]) -> Iterator[str]:
    if network.project.duplex:
        counts = _counts(each.path for each in lit)
        for identity, count in counts.items():
            route, rate, regenerators = identity
            if count > counts[route[::-1], rate, regenerators]:
                yield f"{_named(identity)}: it has no twin in the other direction."


def installed_faults(network: IndexedProject, lit: list[MeasuredLightpath]) -> Iterator[str]:
    use = network.rules.installed
    if use == "ignore":
        return
    installed, planned = _counts(network.project.installed), _counts(each.path for each in lit)
    for identity in installed - planned if use == "keep" else planned - installed:
        counts = f"the plan has {planned[identity]:,} of the {installed[identity]:,} installed"
        if use == "keep":
            yield f"{_named(identity)}: {counts}, and must keep them all."
        else:
            yield f"{_named(identity)}: {counts}, and may add none."


def _counts(paths: Iterable[Lightpath]) -> Counter[Identity]:
    counts: dict[Identity, int] = defaultdict(int)
    for path in paths:
        regenerators = tuple(sorted(path.regenerators)) if path.regenerators else ()
        counts[tuple(path.route), path.rate, regenerators] += path.count
    return Counter(counts)


def _named(identity: Identity) -> str:
    route, rate, regenerators = identity
    sites = " and ".join(node for node in route if node in regenerators)
    return f"Lightpath {' > '.join(route)} at {rate}" + (
        f", regenerated at {sites}" if sites else ""
    )
