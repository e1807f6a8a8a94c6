"""The moves of the search: each lights or darkens a few arcs, and reroutes around them."""

import math

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.capacities import fit_capacities, grow, shrink
from lipto_engine.optimise.kernels.choosing import (
    arc_at_node,
    busy_arc,
    exchange_partner,
    lit_arc,
    partner_for,
    unrouted_demand,
    weak_arc,
)
from lipto_engine.optimise.kernels.random_numbers import below, draw, uniform
from lipto_engine.optimise.kernels.rerouting import (
    attract_both_ways,
    mark_pathless,
    place_waiting,
    relieve,
)
from lipto_engine.optimise.kernels.undo_log import far_end, finish
from lipto_engine.optimise.native.records import GBPS
from lipto_engine.optimise.native.search_state import (
    ADD,
    ARC_AT,
    DROP,
    EXCHANGE,
    JOIN,
    OPENED,
    RELOCATE,
    SLIDE,
    SPLIT,
    TOUCHED_ARCS,
    ActiveArc,
    SearchControl,
    SearchState,
)


@kernel
def _light(state: SearchState, node: int, partner: int, inward: int, size: float) -> bool:
    return grow(state, partner if inward else node, node if inward else partner, size)


@kernel
def _darken(state: SearchState, index: int, size: float) -> bool:
    if index < 0 or state.arcs[index].capacity == 0:
        return False
    shrink(state, index, min(size, state.arcs[index].capacity))
    return True


@kernel
def _turn(state: SearchState, move: int, node: int, left: int, inward: int, size: float) -> bool:
    """Join ``node`` to another partner than the one that it ``left``, and mend what that upsets."""
    if state.control[0].limited:
        mark_pathless(state)
    partner = partner_for(state, node, inward, left)
    if partner < 0:
        return False
    if move == EXCHANGE:
        far = exchange_partner(state, node, left, partner, inward)
        if far < 0:
            return False
        given_up = state.grid[ARC_AT, partner if inward else far, far if inward else partner]
        if not (_darken(state, given_up, size) and _light(state, far, left, inward, size)):
            return False
    if move == SPLIT and not _light(state, partner, left, inward, size):
        return False
    return _light(state, node, partner, inward, size)


@kernel
def _join(state: SearchState, move: int, node: int, middle: int, inward: int, size: float) -> bool:
    """Carry ``node``'s arc on through ``middle``, in place of another arc there."""
    onward = arc_at_node(state, middle, inward)
    if not _darken(state, onward, size):
        return False
    if move == RELOCATE:
        index = lit_arc(state)
        tail, head = state.arcs[index].tail, state.arcs[index].head
        if not (_darken(state, index, size) and grow(state, tail, middle, size)):
            return False
        if not grow(state, middle, head, size):
            return False
    return _light(state, node, far_end(state.arcs[onward], middle), inward, size)


@kernel
def needy_node(state: SearchState, inward: int) -> int:
    """Where a new arc should begin or end: at a busy arc, or at a demand that has no path."""
    control: SearchControl = state.control[0]
    if control.unrouted and below(control, 2):
        demand = state.demands[unrouted_demand(state)]
        return demand.target if inward else demand.source
    arc: ActiveArc = state.arcs[busy_arc(state)]
    return arc.head if inward else arc.tail


@kernel
def _propose(state: SearchState, move: int, index: int) -> bool:
    """Change the capacities for one move, starting from a lit arc."""
    control: SearchControl = state.control[0]
    arc: ActiveArc = state.arcs[index]
    size = min(arc.capacity, state.steps[arc.kind, -1, GBPS])
    if uniform(control) < control.single_step_share:
        size *= 1e-6
    if move != ADD:
        size = shrink(state, index, size)
    if move == DROP:
        return True
    if uniform(control) < 0.2:  # light some other rate than was darkened
        size = state.arcs[lit_arc(state)].capacity + 1e-6 * size
    inward = below(control, 2)  # each move has a mirror image, which keeps the head for the tail
    if move in (ADD, SLIDE):
        return _turn(state, move, needy_node(state, inward), -1, inward, size)
    node, other = (arc.head, arc.tail) if inward else (arc.tail, arc.head)
    if move in (JOIN, RELOCATE):
        return _join(state, move, node, other, inward, size)
    return _turn(state, move, node, other, inward, size)


@kernel
def try_move(state: SearchState) -> None:
    """Try one move, and keep it by the rule of simulated annealing."""
    control: SearchControl = state.control[0]
    move = draw(control, state.shares)
    threshold = -control.temperature * math.log(1 - uniform(control))
    index = weak_arc(state)
    possible = _propose(state, move, index)
    possible = place_waiting(state, possible)
    if possible:
        for entry in range(control.opened):
            attract_both_ways(state, state.lists[OPENED, entry])
        relieve(state, threshold, 0.0)
        if fit_capacities(state) and control.change > threshold:
            relieve(state, threshold, 0.0)
    added, lit = 0.0, control.arcs_used - control.free_arcs
    for entry in range(control.touched_arcs):
        arc: ActiveArc = state.arcs[state.lists[TOUCHED_ARCS, entry]]
        added += arc.power - arc.old_power
        lit -= arc.capacity == 0
        threshold += control.arc_reward * (int(arc.capacity > 0) - int(arc.old_capacity > 0))
    # Every move starts from a lit arc, so one must stay.
    forbidden = lit == 0 or (control.forbid_saving and added < -1e-9 * control.power)
    keep = possible and control.change < threshold and not forbidden
    if move == DROP and possible:
        state.arcs[index].loss = control.change
    control.moves_tried += 1
    control.moves_kept += keep
    finish(state, keep)
    control.work += 20
