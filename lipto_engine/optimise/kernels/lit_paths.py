"""The lightpath search's lightpaths: lighting and darkening them, and what each scenario has."""

import numpy as np

from lipto_engine.optimise.kernels import kernel, state_reader
from lipto_engine.optimise.kernels.capacities import note_opened
from lipto_engine.optimise.kernels.crowding import crowding, slot_price
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.kernels.rerouting import evict, queue
from lipto_engine.optimise.kernels.undo_log import activate, resize, touch
from lipto_engine.optimise.native.fibre_state import FibreLink
from lipto_engine.optimise.native.lightpath_state import (
    LightpathControl,
    LightpathGroup,
    LightpathState,
)
from lipto_engine.optimise.native.search_state import ARC_AT, ActiveArc, SearchState

_search_at = state_reader(SearchState)


@kernel
def scenario(state: LightpathState, number: int) -> SearchState:
    return _search_at(state.scenarios[number].address)


@kernel
def directions(state: LightpathState) -> int:
    """How many directions of a lightpath the scenarios hold apart."""
    return 1 + scenario(state, 0).control[0].twins


@kernel
def joins(state: LightpathState, path: LightpathGroup, tail: int, head: int) -> bool:
    if state.control[0].duplex and path.tail == head and path.head == tail:
        return True
    return path.tail == tail and path.head == head


@kernel
def gbps_during(state: LightpathState, index: int, number: int) -> float:
    """What one of a path's lightpaths can carry in a scenario."""
    path: LightpathGroup = state.paths[index]
    if number == 0:
        return 0.0 if path.standby else state.rates[path.rate].normal_gbps
    return 0.0 if state.hit[index, number] else state.rates[path.rate].full_gbps


@kernel
def amplifier_power(state: LightpathState, link: FibreLink, slots: float) -> float:
    """What so many more slots add on a link."""
    grid = state.control[0].slots_per_fibre
    return link.fibre_power * (np.ceil((link.slots + slots) / grid) - np.ceil(link.slots / grid))


@kernel
def _surcharges(control: LightpathControl, path: LightpathGroup) -> float:
    switched = abs(path.count - path.before) + abs(path.count - path.after)
    bought = max(0.0, path.count - path.installed)
    return control.premium * path.power * bought + control.switching_price * switched


@kernel
def add_count(state: LightpathState, index: int, count: float) -> float:
    """Returns the power that this adds."""
    control: LightpathControl = state.control[0]
    path: LightpathGroup = state.paths[index]
    power, slots = count * path.power, count * state.rates[path.rate].slots
    power -= _surcharges(control, path)
    path.count += count
    power += _surcharges(control, path)
    for place in range(path.links):
        link: FibreLink = state.links[state.routes[index, place]]
        power += amplifier_power(state, link, slots)
        control.crowding += crowding(control, link, slots) * directions(state)
        control.surplus_slots -= max(0.0, link.slots - link.most_slots)
        link.slots += slots
        control.surplus_slots += max(0.0, link.slots - link.most_slots)
        if control.duplex:
            state.links[link.back].slots += slots
    return power * directions(state)


@kernel
def spare_gbps(state: LightpathState, tail: int, head: int) -> float:
    """The load that a pair can carry under spare protection.

    Leaves in ``shortfall`` how much more than the worst each failure leaves.
    """
    control: LightpathControl = state.control[0]
    left, normal = state.shortfall, 0.0
    for failure in range(len(left)):
        left[failure] = FAR if state.fatal[tail, head, failure] else 0.0
    for index in range(control.paths_used):
        path: LightpathGroup = state.paths[index]
        if path.count > 0 and joins(state, path, tail, head):
            normal += path.count * gbps_during(state, index, 0)
            gbps, hit = path.count * state.rates[path.rate].full_gbps, state.hit[index]
            for failure in range(len(left)):
                left[failure] += 0.0 if hit[failure] else gbps
    least = FAR
    for failure in range(1, len(left)):
        least = min(least, left[failure])
    for failure in range(len(left)):
        left[failure] -= least
    control.work += (control.paths_used + 3 * len(left)) // 6
    return min(normal, least / control.spare_share)


@kernel
def change_count(state: LightpathState, index: int, count: float) -> None:
    """Light more or fewer of a path's lightpaths, as part of the move in hand."""
    control: LightpathControl = state.control[0]
    path: LightpathGroup = state.paths[index]
    known = False
    for place in range(control.changed):
        known |= state.changed[place] == index
    if not known:
        state.changed[control.changed], path.old_count = index, path.count
        control.changed += 1
    control.change += add_count(state, index, count)


@kernel
def list_sharing(state: LightpathState) -> None:
    """For each changed path, all the paths of its pair."""
    control: LightpathControl = state.control[0]
    for place in range(control.changed):
        own: LightpathGroup = state.paths[state.changed[place]]
        found = 0
        for index in range(control.paths_used):
            if state.paths[index].count > 0 and joins(
                state, state.paths[index], own.tail, own.head
            ):
                state.sharing[place, found] = index
                found += 1
        state.sharing[place, found] = -1
    control.work += control.changed * control.paths_used // 6


@kernel
def _set_km(search: SearchState, index: int, km: float) -> None:
    """Give an arc another length, and queue the flows that this makes too long."""
    control = search.control[0]
    longer = km > search.arcs[index].km
    for _ in range(1 + control.twins):
        touch(search, index)
        arc: ActiveArc = search.arcs[index]
        arc.km = km
        hop = arc.first_hop if longer else -1
        while hop >= 0:
            number, total = hop // control.max_hops, 0.0
            flow = search.flows[number]
            for step in range(flow.hops):
                total += search.arcs[search.hops[number * control.max_hops + step].arc].km
            if flow.gbps > 0 and total > search.demands[flow.demand].max_km:
                queue(search, number, flow.gbps)
            hop = search.hops[hop].next
        index = arc.twin


@kernel
def apply_capacities(state: LightpathState, number: int) -> bool:
    """Bring a scenario's changed pairs up to date, queueing what no longer fits.

    Returns False if its memory is full.
    """
    search = scenario(state, number)
    control = search.control[0]
    for place in range(state.control[0].changed):
        own: LightpathGroup = state.paths[state.changed[place]]
        capacity = power = km = 0.0
        at = 0
        while state.sharing[place, at] >= 0:
            path: LightpathGroup = state.paths[state.sharing[place, at]]
            gbps = gbps_during(state, state.sharing[place, at], number)
            if gbps > 0 or state.control[0].spare_share:
                toll = slot_price(state, state.sharing[place, at]) * state.rates[path.rate].slots
                capacity += path.count * gbps
                power += path.count * (path.power + toll)
                km = max(km, path.km) if gbps > 0 else km
            at += 1
        control.work += 2 + at
        if state.control[0].spare_share:
            capacity = spare_gbps(state, own.tail, own.head)
        index = search.grid[ARC_AT, own.tail, own.head]
        if index < 0 and capacity == 0:
            continue
        index = activate(search, own.tail, own.head)
        if index < 0:
            return False
        arc: ActiveArc = search.arcs[index]
        if number == 0 and state.control[0].limits_delay and capacity > 0 and km != arc.km:
            _set_km(search, index, km)
        before = arc.capacity
        if capacity != before:
            # The power is counted once, for all scenarios. Here it only sets the scale of prices.
            control.change -= (power - arc.power) * (1 + control.twins)
            resize(search, index, capacity, power)
            if capacity > before:
                note_opened(search, index)
            else:
                evict(search, index)
                if arc.twin != index:
                    evict(search, arc.twin)
    return True
