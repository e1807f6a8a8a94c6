"""Choosing a new lightpath's route and rate: so that it survives the failures that need it, and
keeps off full links."""

import math

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.crowding import crowding, slot_price
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.kernels.lit_paths import (
    amplifier_power,
    change_count,
    gbps_during,
    joins,
    scenario,
    spare_gbps,
)
from lipto_engine.optimise.kernels.random_numbers import below, uniform
from lipto_engine.optimise.native.fibre_state import FibreLink, FibreNode, RateFigures
from lipto_engine.optimise.native.lightpath_state import (
    LightpathControl,
    LightpathGroup,
    LightpathState,
)
from lipto_engine.optimise.native.search_state import FROM, KIND_AT


@kernel
def find_shortfall(state: LightpathState, router: int, inward: int) -> None:
    """For each scenario: a router's own traffic, less the capacity of its lightpaths."""
    control: LightpathControl = state.control[0]
    shortfall, count = state.shortfall, len(state.scenarios)
    for number in range(count):
        shortfall[number] = state.traffic[inward, router, number]
    for index in range(control.paths_used):
        path: LightpathGroup = state.paths[index]
        near, far = (path.head, path.tail) if inward else (path.tail, path.head)
        if path.count > 0 and (near == router or (control.duplex and far == router)):
            gbps, hit = path.count * state.rates[path.rate].full_gbps, state.hit[index]
            for number in range(1, count):
                shortfall[number] -= 0.0 if hit[number] else gbps
            shortfall[0] -= path.count * gbps_during(state, index, 0)
            control.work += 1 + count // 16
    control.work += control.paths_used // 6


@kernel
def pair_price(state: LightpathState, number: int, tail: int, head: int) -> float:
    """What a Gb/s of new capacity between two routers would save in a scenario."""
    search = scenario(state, number)
    control, table = search.control[0], search.table
    price = max(0.0, min(table[FROM, tail, head], 5 * control.unit_price) - control.hop_price)
    if control.twins:
        price += max(0.0, min(table[FROM, head, tail], 5 * control.unit_price) - control.hop_price)
    return price


@kernel
def _set_spare_tolls(state: LightpathState, tail: int, head: int) -> None:
    """Charge the links whose failures leave this pair least, if it has any lightpath."""
    control: LightpathControl = state.control[0]
    normal = scenario(state, 0).control[0]
    spare_gbps(state, tail, head)
    toll = 3 * normal.unit_price * control.bulk_gbps * (state.shortfall[0] > 0)
    for index in range(len(state.links)):
        link: FibreLink = state.links[index]
        link.toll = 0.0
        for at in range(link.first_failure, link.end_failure):
            link.toll += toll if state.shortfall[state.link_failures[at]] <= 0 else 0.0
    control.work += len(state.links)


@kernel
def _set_tolls(state: LightpathState, tail: int, head: int) -> None:
    """Charge each link what a lightpath of this pair would be worth in the link's failures."""
    control: LightpathControl = state.control[0]
    normal = scenario(state, 0).control[0]
    for number in range(1, len(state.scenarios)):
        state.scenarios[number].gain = pair_price(state, number, tail, head)
    for inward in range(2):
        find_shortfall(state, head if inward else tail, inward)
        for number in range(1, len(state.scenarios)):
            if state.shortfall[number] > 0:
                lacking = min(1.0, 0.3 + state.shortfall[number] / control.bulk_gbps)
                state.scenarios[number].gain += normal.unit_price * lacking
    scale = control.bulk_gbps * math.exp(3 * uniform(normal) - 2)
    for index in range(len(state.links)):
        link: FibreLink = state.links[index]
        link.toll = 0.0
        for at in range(link.first_failure, link.end_failure):
            entry = state.scenarios[state.link_failures[at]]
            link.toll += scale * entry.gain * entry.share
    control.work += 3 * len(state.scenarios) + len(state.links)


@kernel
def _find_route(state: LightpathState, index: int, per_km: float) -> bool:
    """Dijkstra, into the path's row of ``routes``."""
    control: LightpathControl = state.control[0]
    path: LightpathGroup = state.paths[index]
    rate: RateFigures = state.rates[path.rate]
    random, sites = scenario(state, 0).control[0], state.sites
    for node in range(len(sites)):
        sites[node].cost, sites[node].settled = FAR, False
    node, sites[path.tail].cost = int(path.tail), 0.0
    while node != path.head:
        site: FibreNode = sites[node]
        site.settled = True
        passable = node >= control.first_bypassed or node == path.tail
        for number in range(site.first_link, site.end_link if passable else 0):
            link: FibreLink = state.links[number]
            cost = link.toll + rate.switches + (rate.km + per_km) * link.km
            cost += amplifier_power(state, link, rate.slots) if link.fibre_power else 0.0
            cost += crowding(control, link, rate.slots)
            cost = site.cost + cost * (1 + 0.3 * uniform(random))
            if cost < sites[link.head].cost and link.km <= rate.reach_km and link.most_slots:
                sites[link.head].cost, sites[link.head].via = cost, number
        node, least = -1, FAR
        for other in range(len(sites)):
            if sites[other].cost < least and not sites[other].settled:
                node, least = other, sites[other].cost
        control.work += 6 + len(sites) // 8
        if node < 0:
            return False
    path.links = 0
    while node != path.tail:  # from the head backwards; nothing here depends on the order
        state.routes[index, path.links] = sites[node].via
        path.links += 1
        node = state.links[sites[node].via].tail
    return True


@kernel
def _power_at(state: LightpathState, index: int, number: int) -> float:
    """Of one lightpath on a path's route at a rate, or FAR."""
    path: LightpathGroup = state.paths[index]
    rate: RateFigures = state.rates[number]
    km = stretch = regenerators = 0.0
    for place in range(path.links):
        length = state.links[state.routes[index, place]].km
        km, stretch = km + length, stretch + length
        if stretch > rate.reach_km:
            if length > rate.reach_km or not rate.regenerates:
                return FAR
            stretch, regenerators = length, regenerators + 1
    path.km = km
    power = rate.transceivers + rate.km * km + rate.switches * (path.links + 1)
    return power + rate.regenerators * regenerators


@kernel
def _settle_rate(state: LightpathState, index: int, thrifty: bool) -> bool:
    """The cheapest rate as fast as the path's; if none or ``thrifty``, the most efficient."""
    path: LightpathGroup = state.paths[index]
    wanted = state.rates[path.rate].full_gbps
    cheapest, efficient, least, per_gbps = -1, -1, FAR, FAR
    toll = slot_price(state, index)
    for number in range(len(state.rates)):
        power, gbps = _power_at(state, index, number), state.rates[number].full_gbps
        power += toll * state.rates[number].slots
        if gbps >= wanted and power < least:
            cheapest, least = number, power
        if power < min(FAR, per_gbps * gbps):
            efficient, per_gbps = number, power / gbps
    if efficient < 0:
        return False
    path.rate = efficient if thrifty or cheapest < 0 else cheapest
    path.power = _power_at(state, index, path.rate)
    return True


@kernel
def _unused_path(state: LightpathState) -> int:
    control: LightpathControl = state.control[0]
    for index in range(control.paths_used):
        path: LightpathGroup = state.paths[index]
        if path.count + path.old_count + path.installed == 0:
            return index
    if control.paths_used == len(state.paths):
        return -1
    control.paths_used += 1
    return control.paths_used - 1


@kernel
def mark_hits(state: LightpathState, index: int) -> None:
    for number in range(state.hit.shape[1]):
        state.hit[index, number] = False
    for place in range(state.paths[index].links):
        link: FibreLink = state.links[state.routes[index, place]]
        for at in range(link.first_failure, link.end_failure):
            state.hit[index, state.link_failures[at]] = True


@kernel
def sleeping_path(state: LightpathState, tail: int, head: int) -> int:
    """A random installed path, not all lit, that this move has not darkened; or -1.

    Its ends are as given, where they are not -1.
    """
    control: LightpathControl = state.control[0]
    found, seen = -1, 0
    for index in range(control.paths_used):
        path: LightpathGroup = state.paths[index]
        if path.old_count <= path.count < path.installed:
            forth = (tail < 0 or tail == path.tail) and (head < 0 or head == path.head)
            back = (tail < 0 or tail == path.head) and (head < 0 or head == path.tail)
            if forth or (back and control.duplex):
                seen += 1
                found = index if below(scenario(state, 0).control[0], seen) == 0 else found
    control.work += control.paths_used // 6
    return found


@kernel
def _choose_standby(state: LightpathState, index: int) -> None:
    """At times stand by, rather than lengthen the pair."""
    control: LightpathControl = state.control[0]
    path: LightpathGroup = state.paths[index]
    path.standby = False
    if control.limits_delay and below(scenario(state, 0).control[0], 2):
        for other in range(control.paths_used):
            rival: LightpathGroup = state.paths[other]
            if rival.count > 0 and not rival.standby and joins(state, rival, path.tail, path.head):
                path.standby = rival.km < path.km
                if not path.standby:
                    break


@kernel
def wake(state: LightpathState, index: int, count: float) -> bool:
    if index < 0:
        return False
    path: LightpathGroup = state.paths[index]
    if path.count + path.old_count == 0:
        _choose_standby(state, index)
    change_count(state, index, min(count, path.installed - path.count))
    return True


@kernel
def light_path(
    state: LightpathState, tail: int, head: int, rate: int, count: float, like: int
) -> bool:
    """Light a pair at about this rate: on the route of path ``like``, or a new one for -1."""
    control: LightpathControl = state.control[0]
    normal = scenario(state, 0)
    random = normal.control[0]
    if min(tail, head) < 0 or normal.grid[KIND_AT, tail, head] < 0:
        return False
    if control.only_installed or (control.premium and uniform(random) < 0.8):
        woken = wake(state, sleeping_path(state, tail, head), count)
        if woken or control.only_installed:
            return woken
    index = _unused_path(state)
    if index < 0:
        return False
    path: LightpathGroup = state.paths[index]
    path.tail, path.head, path.rate, path.objector = tail, head, rate, 0
    thrifty = like < 0 and uniform(random) < 0.3
    if like >= 0:
        path.links = state.paths[like].links
        for place in range(path.links):
            state.routes[index, place] = state.routes[like, place]
    else:
        if control.spare_share:
            _set_spare_tolls(state, tail, head)
        elif len(state.scenarios) > 1:
            _set_tolls(state, tail, head)
        figures: RateFigures = state.rates[rate]
        reach_km = np.minimum(figures.reach_km, 1e9)
        per_km = figures.regenerators if figures.regenerates else 0.2 * figures.transceivers
        per_km = (per_km + 1e-9 * random.unit_price) / reach_km * (0.2 + uniform(random))
        for _ in range(3):  # weigh length more, until the route is within reach
            if not _find_route(state, index, per_km):
                path.rate = below(random, len(state.rates))
                path.links = 0
            elif _power_at(state, index, path.rate) < FAR or uniform(random) < 0.3:
                break
            per_km *= 6
    if not (path.links and _settle_rate(state, index, thrifty)):
        return False
    mark_hits(state, index)
    path.loss = 0.0
    _choose_standby(state, index)
    change_count(state, index, count)
    return True
