"""Moving traffic between paths."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.kernels.overload import marginal_price, penalty
from lipto_engine.optimise.kernels.paths import find_path
from lipto_engine.optimise.kernels.random_numbers import below, uniform
from lipto_engine.optimise.kernels.undo_log import change_flow, flow_on_path, path_price
from lipto_engine.optimise.native.search_state import (
    CANDIDATES,
    FROM,
    HOPS_FROM,
    HOPS_TO,
    KM_FROM,
    KM_TO,
    TO,
    TOUCHED_ARCS,
    WAITING,
    ActiveArc,
    RoutedDemand,
    SearchControl,
    SearchState,
)

_WORTH_MOVING = 0.01  # the least share of its price that a flow must save
_OPTIMISM = 0.8  # the share of an overload's cost that rerouting is hoped to win back
_MOST_ATTRACTED = 24  # demands that are offered a new arc


@kernel
def _load_path(state: SearchState, flow: int, gbps: float) -> None:
    first = flow * state.control[0].max_hops
    for hop in range(first, first + state.flows[flow].hops):
        state.arcs[state.hops[hop].arc].load += gbps


@kernel
def _cost_of_shift(
    state: SearchState, flow: int, hops: int, gbps: float
) -> tuple[float, float, float]:
    """For moving ``gbps`` of a flow to the found path: the cost, its slope and its curvature."""
    control: SearchControl = state.control[0]
    old = state.flows[flow].hops
    slope = control.hop_price * hops - path_price(state, flow)
    cost, curvature = slope * gbps, 0.0
    first = flow * control.max_hops
    for step in range(hops + old):
        joining = step < hops
        index = state.nodes[step].path if joining else state.hops[first + step - hops].arc
        shared = False
        for other in range(old if joining else hops):
            shared |= index == (
                state.hops[first + other].arc if joining else state.nodes[other].path
            )
        if not shared:
            arc: ActiveArc = state.arcs[index]
            sign = 1.0 if joining else -1.0
            cost += penalty(control, arc, sign * gbps) - penalty(control, arc, 0.0)
            excess = arc.load + sign * gbps - arc.capacity * (1 - control.margin)
            price = arc.price + arc.stiffness * excess
            if price > 0:
                slope += sign * price
                curvature += arc.stiffness
    control.work += 4 * (hops + old)
    return cost, slope, curvature


@kernel
def shift(state: SearchState, index: int, probe: float) -> bool:
    """Move as much of a flow as pays onto the path that is cheapest for ``probe`` of it."""
    control: SearchControl = state.control[0]
    flow = state.flows[index]
    probe = min(probe, flow.gbps)
    if probe <= 0:
        return False
    now = path_price(state, index)
    for hop in range(index * control.max_hops, index * control.max_hops + flow.hops):
        arc: ActiveArc = state.arcs[state.hops[hop].arc]
        now += (penalty(control, arc, 0.0) - penalty(control, arc, -probe)) / probe
    _load_path(state, index, -probe)
    limit = now * (1 - _WORTH_MOVING) if flow.hops else FAR
    hops = find_path(state, state.demands[flow.demand], probe, limit)
    _load_path(state, index, probe)
    if hops == 0:
        return False
    best, (least, slope, curvature) = probe, _cost_of_shift(state, index, hops, probe)
    room = FAR
    for step in range(hops):
        arc = state.arcs[state.nodes[step].path]
        spare = arc.capacity * (1 - control.margin) - arc.load
        room = min(room, spare) if spare > 0 else room
    for trial in range(3 if control.overflow_price else 2):
        gbps = probe - slope / max(curvature, 1e-200) if trial == 0 else room
        gbps = flow.gbps if trial == 1 else min(gbps, flow.gbps)
        if gbps > 0 and gbps != best:
            cost = _cost_of_shift(state, index, hops, gbps)[0]
            # Moving all of it may cost a little more, since fewer flows make every move cheaper.
            if cost < (least * 0.8 if trial == 1 else least):
                best, least = gbps, cost
    other = flow_on_path(state, flow.demand, hops) if least < 0 else -1
    if other < 0 or other == index:
        return False
    best = flow.gbps if best > flow.gbps * (1 - 1e-7) else best
    change_flow(state, index, -best)
    change_flow(state, other, best)
    return True


@kernel
def join_flows(state: SearchState, demand: RoutedDemand) -> bool:
    """Move a demand's smallest flow onto its largest, if that costs under ``split_price``."""
    control: SearchControl = state.control[0]
    small = large = flow = int(demand.first_flow)
    while flow >= 0:
        small = flow if state.flows[flow].gbps < state.flows[small].gbps else small
        large = flow if state.flows[flow].gbps > state.flows[large].gbps else large
        flow = state.flows[flow].next
    if small == large or not state.flows[large].hops:
        return False
    hops, gbps = state.flows[large].hops, state.flows[small].gbps
    for step in range(hops):
        state.nodes[step].path = state.hops[large * control.max_hops + step].arc
    if _cost_of_shift(state, small, hops, gbps)[0] >= control.split_price:
        return False
    change_flow(state, small, -gbps)
    change_flow(state, large, gbps)
    return True


@kernel
def _random_hop(state: SearchState, arc: ActiveArc) -> int:
    hop = arc.first_hop
    for _ in range(below(state.control[0], arc.hop_count)):
        hop = state.hops[hop].next
    return hop


@kernel
def queue(state: SearchState, number: int, gbps: float) -> None:
    """Take so much of a flow off its path, to be routed again by ``place_waiting``."""
    control: SearchControl = state.control[0]
    demand: RoutedDemand = state.demands[state.flows[number].demand]
    if demand.waiting == 0:
        state.lists[WAITING, control.waiting] = state.flows[number].demand
        control.waiting += 1
    demand.waiting += gbps
    change_flow(state, number, -gbps)


@kernel
def evict(state: SearchState, index: int) -> None:
    """Queue traffic from an arc until the rest fits."""
    arc: ActiveArc = state.arcs[index]
    hop = _random_hop(state, arc)
    for _ in range(arc.hop_count):
        number = hop // state.control[0].max_hops
        flow = state.flows[number]
        gbps = min(flow.gbps, arc.load - arc.capacity) if arc.capacity else flow.gbps
        if gbps > (1e-7 * arc.capacity):
            queue(state, number, flow.gbps if gbps > flow.gbps * (1 - 1e-7) else gbps)
        hop = state.hops[hop].next if state.hops[hop].next >= 0 else arc.first_hop


@kernel
def mark_pathless(state: SearchState) -> None:
    """Find the waiting demands that have no path left, so that a new arc can be chosen for them."""
    for entry in range(state.control[0].waiting):
        demand: RoutedDemand = state.demands[state.lists[WAITING, entry]]
        demand.pathless = find_path(state, demand, demand.waiting, FAR) == 0


@kernel
def place_waiting(state: SearchState, placed: bool) -> bool:
    """Route the queue, roughly largest first. Once ``placed`` is false, only empty it."""
    control: SearchControl = state.control[0]
    while control.waiting:
        pick, largest = 0, -1.0
        for entry in range(min(control.waiting, 16) if placed else 0):
            size = state.demands[state.lists[WAITING, entry]].waiting * (1 + uniform(control))
            if size > largest:
                pick, largest = entry, size
        index = state.lists[WAITING, pick]
        control.waiting -= 1
        state.lists[WAITING, pick] = state.lists[WAITING, control.waiting]
        demand: RoutedDemand = state.demands[index]
        gbps, demand.waiting, demand.pathless = demand.waiting, 0.0, False
        if placed:
            hops = find_path(state, demand, gbps, FAR)
            flow = flow_on_path(state, index, hops) if hops or control.may_strand else -1
            if flow >= 0:
                change_flow(state, flow, gbps)
            placed = flow >= 0
    return placed


@kernel
def _could_ride(state: SearchState, demand: RoutedDemand, tail: int, head: int, km: float) -> bool:
    """Whether a path over this arc could keep to the demand's limits."""
    hops = state.table[HOPS_TO, tail, demand.source] + state.table[HOPS_FROM, head, demand.target]
    km += state.km[KM_TO, tail, demand.source] + state.km[KM_FROM, head, demand.target]
    return hops < state.control[0].max_hops and km <= demand.max_km


@kernel
def attract(state: SearchState, index: int, tail: int, head: int) -> None:
    """Draw onto a new arc the traffic that gains most by riding it from ``tail`` to ``head``."""
    control: SearchControl = state.control[0]
    arc: ActiveArc = state.arcs[index]
    demands, ranked = state.demands, state.lists[CANDIDATES]
    count, floor = 0, max(marginal_price(control, arc), 0.5 * arc.price)
    to_tail, from_head = state.table[TO, tail], state.table[FROM, head]
    for number in range(len(demands)):
        demand: RoutedDemand = demands[number]
        gain = demand.price - to_tail[demand.source] - from_head[demand.target]
        if gain > floor and (not control.limited or _could_ride(state, demand, tail, head, arc.km)):
            demand.score, place = gain, min(count, _MOST_ATTRACTED - 1)
            while place and demands[ranked[place - 1]].score < gain:
                ranked[place] = ranked[place - 1]
                place -= 1
            ranked[place] = number
            count = min(count + 1, _MOST_ATTRACTED)
            if count == _MOST_ATTRACTED:
                floor = demands[ranked[count - 1]].score
    control.work += len(demands) // 6 + 4 * count
    misses = 0
    for place in range(count):
        demand = demands[ranked[place]]
        if misses == 3 or demand.score <= marginal_price(control, arc):
            break
        flow, before = demand.first_flow, arc.load
        while flow >= 0:
            room = max(arc.capacity - arc.load, 0.05 * arc.capacity)
            shift(state, flow, min(room, 0.5 * state.flows[flow].gbps))
            flow = state.flows[flow].next
        misses = 0 if arc.load > before else misses + (demand.unrouted < 0)


@kernel
def attract_both_ways(state: SearchState, index: int) -> None:
    arc: ActiveArc = state.arcs[index]
    tail, head = arc.tail, arc.head
    if state.control[0].two_way and below(state.control[0], 2):
        tail, head = head, tail
    attract(state, index, tail, head)
    if state.control[0].two_way:
        attract(state, index, head, tail)


@kernel
def relieve(state: SearchState, threshold: float, negligible: float) -> None:
    """Move flows off the arcs that a move overloaded, while it may yet pass ``threshold``.

    This stops when what is left to gain is ``negligible`` or, if that is 0, the move surely passes.
    """
    control: SearchControl = state.control[0]
    for _ in range(control.shifts_per_move):
        worst, most, total, relief = -1, 0.0, 0.0, 0.0
        for entry in range(control.touched_arcs):
            index = state.lists[TOUCHED_ARCS, entry]
            arc: ActiveArc = state.arcs[index]
            # Only overload that this move caused counts, unless the capacity itself changed.
            usual = max(arc.old_load - arc.old_capacity, -arc.price / arc.stiffness)
            if arc.capacity != arc.old_capacity or control.overflow_price:
                usual = 0.0
            extra = arc.load - arc.capacity - usual
            if extra > 1e-9 * arc.capacity and arc.capacity and arc.hop_count:
                gain = extra * (0.5 * arc.stiffness * extra + control.overflow_price)
                gain /= 1 + arc.failed_shifts * arc.failed_shifts / arc.hop_count
                total += gain
                if gain > most:
                    worst, most, relief = index, gain, extra
        control.work += control.touched_arcs
        if worst < 0 or control.change - _OPTIMISM * total > threshold:
            return
        if total < (negligible if negligible else (threshold - control.change) / 3):
            return
        flow = _random_hop(state, state.arcs[worst]) // control.max_hops
        if not shift(state, flow, relief * (1.0 if control.overflow_price else 0.5)):
            state.arcs[worst].failed_shifts += 1
