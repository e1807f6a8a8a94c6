"""Moving an arc up and down its capacity steps, as part of a move."""

from typing import Any

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.overload import penalty, penalty_for, starting_prices
from lipto_engine.optimise.kernels.rerouting import evict
from lipto_engine.optimise.kernels.undo_log import activate, resize
from lipto_engine.optimise.native.records import GBPS, POWER
from lipto_engine.optimise.native.search_state import (
    OPENED,
    TOUCHED_ARCS,
    ActiveArc,
    SearchControl,
    SearchState,
)


@kernel
def step_near(steps: Any, kind: int, gbps: float, up: int) -> tuple[float, float]:
    """Gb/s and power of the first step that holds ``gbps``; with ``up`` 0, the last within."""
    top = steps.shape[1] - 2
    bulk_gbps = steps[kind, top + 1, GBPS]
    bulk = max(0.0, np.ceil((gbps - steps[kind, top, GBPS]) / bulk_gbps))
    if not up and bulk > 0 and gbps < bulk * bulk_gbps:
        bulk -= 1
    rest = gbps - bulk * bulk_gbps
    step = 0
    while step < top and steps[kind, step, GBPS] < rest:
        step += 1
    if not up and step > 0 and steps[kind, step, GBPS] > rest:
        step -= 1
    return (
        steps[kind, step, GBPS] + bulk * bulk_gbps,
        steps[kind, step, POWER] + bulk * steps[kind, top + 1, POWER],
    )


@kernel
def shrink(state: SearchState, index: int, by: float) -> float:
    """Take at least ``by`` from an arc's capacity, and queue what no longer fits."""
    arc: ActiveArc = state.arcs[index]
    before = arc.capacity
    capacity, power = step_near(state.steps, arc.kind, before - by * (1 - 1e-9), 0)
    resize(state, index, capacity, power)
    evict(state, index)
    if arc.twin != index:
        evict(state, arc.twin)
    return before - capacity


@kernel
def note_opened(state: SearchState, index: int) -> None:
    control: SearchControl = state.control[0]
    for _ in range(1 + control.twins):
        state.lists[OPENED, control.opened] = index
        control.opened += 1
        index = state.arcs[index].twin


@kernel
def grow(state: SearchState, tail: int, head: int, by: float) -> bool:
    """Add about ``by`` to an arc's capacity, lighting it if it is dark."""
    index = activate(state, tail, head) if min(tail, head) >= 0 else -1
    if index < 0:
        return False
    arc: ActiveArc = state.arcs[index]
    by = min(by, state.steps[arc.kind, -1, GBPS])
    capacity, power = step_near(state.steps, arc.kind, arc.capacity + by * (1 - 1e-9), 1)
    resize(state, index, capacity, power)
    note_opened(state, index)
    return True


@kernel
def fit_capacities(state: SearchState) -> bool:
    """Give each arc that the move touched the capacity step that suits its load."""
    control: SearchControl = state.control[0]
    changed = False
    for entry in range(control.touched_arcs):
        index = state.lists[TOUCHED_ARCS, entry]
        arc: ActiveArc = state.arcs[index]
        twin: ActiveArc = state.arcs[arc.twin]
        load, bulk_gbps = max(arc.load, twin.load), state.steps[arc.kind, -1, GBPS]
        if arc.capacity == 0 or 0.85 * arc.capacity < load <= arc.capacity < 2 * bulk_gbps:
            continue
        now = 2 * arc.power + penalty(control, arc, 0.0) + penalty(control, twin, 0.0)
        best_capacity, best_power = arc.capacity, arc.power
        for up in range(2):
            capacity, power = step_near(state.steps, arc.kind, load * (1 - 1e-9), up)
            if load < 1e-12 * arc.capacity and arc.stamp == twin.stamp and _is_empty(state, index):
                capacity = power = 0.0
            elif capacity == 0:
                continue
            if capacity != arc.capacity:
                price, stiffness = starting_prices(control, bulk_gbps, capacity, power)
                room = capacity * (1 - control.margin)
                cost = 2 * power + penalty_for(control, arc.load - room, price, stiffness)
                cost += penalty_for(control, twin.load - room, price, stiffness)
                if cost < now:
                    now, best_capacity, best_power = cost, capacity, power
        control.work += 10
        if best_capacity != arc.capacity:
            resize(state, index, best_capacity, best_power)
            changed = True
    return changed


@kernel
def _is_empty(state: SearchState, index: int) -> bool:
    for _ in range(2):
        hop = state.arcs[index].first_hop
        while hop >= 0:
            if state.flows[hop // state.control[0].max_hops].gbps > 0:
                return False
            hop = state.hops[hop].next
        index = state.arcs[index].twin
    return True
