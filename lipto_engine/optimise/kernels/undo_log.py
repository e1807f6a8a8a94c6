"""Changes to the active arcs and the flows, logged so that a move can be tried and undone."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.overload import penalty, starting_prices
from lipto_engine.optimise.native.records import GBPS
from lipto_engine.optimise.native.search_state import (
    ARC_AT,
    ARC_KM,
    FREE_ARCS,
    KIND_AT,
    OUT,
    TOUCHED_ARCS,
    TOUCHED_FLOWS,
    ActiveArc,
    SearchControl,
    SearchState,
)


@kernel
def far_end(arc: ActiveArc, node: int) -> int:
    return arc.tail ^ arc.head ^ node


@kernel
def touch(state: SearchState, index: int) -> None:
    control: SearchControl = state.control[0]
    arc: ActiveArc = state.arcs[index]
    if arc.stamp != control.move:
        arc.stamp = control.move
        arc.old_load, arc.old_capacity, arc.old_power = arc.load, arc.capacity, arc.power
        arc.old_price, arc.old_stiffness, arc.old_km = arc.price, arc.stiffness, arc.km
        arc.failed_shifts = 0
        state.lists[TOUCHED_ARCS, control.touched_arcs] = index
        control.touched_arcs += 1


@kernel
def resize(state: SearchState, index: int, capacity: float, power: float) -> None:
    """Give an arc, and its twin, another capacity."""
    control: SearchControl = state.control[0]
    bulk_gbps = state.steps[state.arcs[index].kind, -1, GBPS]
    for _ in range(1 + control.twins):
        touch(state, index)
        arc: ActiveArc = state.arcs[index]
        control.change -= penalty(control, arc, 0.0) + arc.power
        arc.capacity, arc.power = capacity, power
        arc.price, arc.stiffness = starting_prices(control, bulk_gbps, capacity, power)
        if capacity == arc.old_capacity or 0 < bulk_gbps <= min(capacity, arc.old_capacity):
            arc.price = arc.old_price
        control.change += penalty(control, arc, 0.0) + power
        index = arc.twin


@kernel
def _attach(state: SearchState, index: int, tail: int, head: int) -> int:
    place = state.nodes[tail].degree
    state.nodes[tail].degree += 1
    state.grid[OUT, tail, place] = state.grid[ARC_AT, tail, head] = index
    return place


@kernel
def _detach(state: SearchState, tail: int, head: int, place: int) -> None:
    state.nodes[tail].degree -= 1
    last = state.grid[OUT, tail, state.nodes[tail].degree]
    state.grid[OUT, tail, place] = last
    if state.arcs[last].tail == tail:
        state.arcs[last].place = place
    else:
        state.arcs[last].back_place = place
    state.grid[ARC_AT, tail, head] = -1


@kernel
def activate(state: SearchState, tail: int, head: int) -> int:
    """A pair's active arc, made with no capacity if it is dark; -1 if there can be none."""
    control: SearchControl = state.control[0]
    index = state.grid[ARC_AT, tail, head]
    if index >= 0 or state.grid[KIND_AT, tail, head] < 0:
        return index
    if control.free_arcs + len(state.arcs) - control.arcs_used < 2:
        return -1
    twin = -1
    for _ in range(1 + control.twins):
        tail, head = (head, tail) if control.twins else (tail, head)
        if control.free_arcs:
            control.free_arcs -= 1
            index = state.lists[FREE_ARCS, control.free_arcs]
        else:
            index = control.arcs_used
            control.arcs_used += 1
        arc: ActiveArc = state.arcs[index]
        arc.tail, arc.head, arc.kind = tail, head, state.grid[KIND_AT, tail, head]
        arc.load = arc.capacity = arc.power = arc.price = arc.loss = 0.0
        arc.km = state.km[ARC_KM, tail, head] if control.limited else 0.0
        arc.stiffness, arc.first_hop, arc.hop_count, arc.stamp = 1.0, -1, 0, -1
        arc.twin = index if twin < 0 else twin
        state.arcs[arc.twin].twin = twin = index
        arc.place = _attach(state, index, tail, head)
        if control.two_way:
            arc.back_place = _attach(state, index, head, tail)
        touch(state, index)
    return index


@kernel
def path_price(state: SearchState, flow: int) -> float:
    """What each Gb/s of a flow pays besides its arcs' penalties."""
    hops = state.flows[flow].hops
    if hops:
        return state.control[0].hop_price * hops
    return state.demands[state.flows[flow].demand].penalty


@kernel
def change_flow(state: SearchState, index: int, gbps: float) -> None:
    control: SearchControl = state.control[0]
    flow = state.flows[index]
    if flow.stamp != control.move:
        flow.stamp, flow.old_gbps = control.move, flow.gbps
        state.lists[TOUCHED_FLOWS, control.touched_flows] = index
        control.touched_flows += 1
    flow.gbps += gbps
    for hop in range(index * control.max_hops, index * control.max_hops + flow.hops):
        touch(state, state.hops[hop].arc)
        arc: ActiveArc = state.arcs[state.hops[hop].arc]
        control.change += penalty(control, arc, gbps) - penalty(control, arc, 0.0)
        arc.load += gbps
    control.change += gbps * path_price(state, index)
    control.work += 4 + 3 * flow.hops


@kernel
def flow_on_path(state: SearchState, demand: int, hops: int) -> int:
    """The demand's flow on the arcs in ``nodes.path``, made if new; -1 if memory is full."""
    control: SearchControl = state.control[0]
    index = state.demands[demand].first_flow
    while index >= 0:
        same = state.flows[index].hops == hops
        for step in range(hops if same else 0):
            same &= state.hops[index * control.max_hops + step].arc == state.nodes[step].path
        if same:
            return index
        index = state.flows[index].next
    index = control.free_flow
    if index >= 0:
        flow = state.flows[index]
        control.free_flow = flow.next
        flow.demand, flow.hops, flow.gbps, flow.stamp = demand, hops, 0.0, -1
        flow.next = state.demands[demand].first_flow
        state.demands[demand].first_flow = index
        if hops == 0:
            state.demands[demand].unrouted = index
            control.unrouted += 1
        for step in range(hops):
            hop = index * control.max_hops + step
            arc: ActiveArc = state.arcs[state.nodes[step].path]
            state.hops[hop].arc = state.nodes[step].path
            state.hops[hop].next, state.hops[hop].previous = arc.first_hop, -1
            if arc.first_hop >= 0:
                state.hops[arc.first_hop].previous = hop
            arc.first_hop = hop
            arc.hop_count += 1
    return index


@kernel
def _free_flow(state: SearchState, index: int) -> None:
    control: SearchControl = state.control[0]
    flow = state.flows[index]
    for number in range(index * control.max_hops, index * control.max_hops + flow.hops):
        hop = state.hops[number]
        state.arcs[hop.arc].hop_count -= 1
        if hop.previous >= 0:
            state.hops[hop.previous].next = hop.next
        else:
            state.arcs[hop.arc].first_hop = hop.next
        if hop.next >= 0:
            state.hops[hop.next].previous = hop.previous
    demand = state.demands[flow.demand]
    if flow.hops == 0:
        demand.unrouted = -1
        control.unrouted -= 1
    sibling = demand.first_flow
    if sibling == index:
        demand.first_flow = flow.next
    else:
        while state.flows[sibling].next != index:
            sibling = state.flows[sibling].next
        state.flows[sibling].next = flow.next
    flow.hops, flow.gbps, flow.next = 0, 0.0, control.free_flow
    control.free_flow = index


@kernel
def finish(state: SearchState, keep: bool) -> None:
    """Keep or undo the move in hand, free what it left empty, and begin the next."""
    control: SearchControl = state.control[0]
    for entry in range(control.touched_flows):
        index = state.lists[TOUCHED_FLOWS, entry]
        flow = state.flows[index]
        if not keep:
            flow.gbps = flow.old_gbps
        if flow.gbps <= 0:
            _free_flow(state, index)
        elif flow.hops == 0:
            state.demands[flow.demand].price = state.demands[flow.demand].penalty
    for entry in range(control.touched_arcs):
        index = state.lists[TOUCHED_ARCS, entry]
        arc: ActiveArc = state.arcs[index]
        if keep:
            control.power += arc.power - arc.old_power
            if arc.capacity != arc.old_capacity:
                control.stale = control.repair_due = True
        else:
            arc.load, arc.capacity, arc.power = arc.old_load, arc.old_capacity, arc.old_power
            arc.price, arc.stiffness, arc.km = arc.old_price, arc.old_stiffness, arc.old_km
        if arc.hop_count == 0:
            arc.load = 0.0
        if arc.capacity == 0:
            _detach(state, arc.tail, arc.head, arc.place)
            if control.two_way:
                _detach(state, arc.head, arc.tail, arc.back_place)
            state.lists[FREE_ARCS, control.free_arcs] = index
            control.free_arcs += 1
    control.work += 4 * control.touched_flows + 2 * control.touched_arcs
    control.touched_flows = control.touched_arcs = control.opened = 0
    control.change = 0.0
    control.move += 1
