"""Choosing the arcs for a move: lit ones to darken, and dark ones to light."""

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.kernels.overload import marginal_price
from lipto_engine.optimise.kernels.random_numbers import below, uniform
from lipto_engine.optimise.native.search_state import (
    ARC_AT,
    ARC_KM,
    FROM,
    GAIN,
    HOPS_FROM,
    HOPS_TO,
    KIND_AT,
    KM_FROM,
    KM_TO,
    OUT,
    PER_GBPS,
    TO,
    ActiveArc,
    RoutedDemand,
    SearchControl,
    SearchState,
)


@kernel
def lit_arc(state: SearchState) -> int:
    control: SearchControl = state.control[0]
    while True:
        index = below(control, control.arcs_used)
        if state.arcs[index].capacity > 0 or state.arcs[index].stamp == control.move:
            return index


@kernel
def weak_arc(state: SearchState) -> int:
    """A lit arc, likelier one that is worth little."""
    control: SearchControl = state.control[0]
    best = lit_arc(state)
    for _ in range(below(control, control.tournament)):
        index = lit_arc(state)
        if state.arcs[index].loss < state.arcs[best].loss:
            best = index
    return best


@kernel
def busy_arc(state: SearchState) -> int:
    """A lit arc, likelier one whose price is high for its power."""
    control: SearchControl = state.control[0]
    best, most = lit_arc(state), -1.0
    for _ in range(below(control, 8 + control.forbid_saving * (control.arcs_used // 8))):
        index = lit_arc(state)
        arc: ActiveArc = state.arcs[index]
        worth = marginal_price(control, arc) * arc.capacity / max(arc.power, 1e-200)
        worth += 2 * control.forbid_saving * (arc.load > arc.capacity)
        if worth > most:
            best, most = index, worth
    return best


@kernel
def unrouted_demand(state: SearchState) -> int:
    """A random one, or -1."""
    control: SearchControl = state.control[0]
    left = below(control, control.unrouted)
    control.work += len(state.demands) // 12
    for index in range(len(state.demands)):
        if state.demands[index].unrouted >= 0:
            if left == 0:
                return index
            left -= 1
    return -1


@kernel
def arc_at_node(state: SearchState, node: int, inward: int) -> int:
    """A random lit arc out of or into a node, but none that this move has shrunk; or -1."""
    control: SearchControl = state.control[0]
    found, seen = -1, 0
    for other in range(len(state.nodes) if inward else state.nodes[node].degree):
        index = state.grid[ARC_AT, other, node] if inward else state.grid[OUT, node, other]
        if index >= 0:
            arc: ActiveArc = state.arcs[index]
            if arc.stamp != control.move or arc.capacity >= arc.old_capacity:
                seen += 1
                found = index if below(control, seen) == 0 else found
    return found


@kernel
def _add_gains(state: SearchState, node: int, inward: int, cheapest: float) -> None:
    control: SearchControl = state.control[0]
    table, count = state.table, len(state.nodes)
    plane = FROM if inward else TO
    gain, toll = table[GAIN, 0], table[GAIN, 1]
    for index in range(len(state.demands)):
        demand: RoutedDemand = state.demands[index]
        near, far = (demand.target, demand.source) if inward else (demand.source, demand.target)
        left = demand.price - table[plane, node, near]
        if demand.waiting > 0:  # it has lost its path, so the next best will cost more
            left += np.float32(demand.penalty if demand.pathless else cheapest)
        if left <= cheapest:
            continue
        onward, weight = table[plane, far], demand.weight
        if not control.limited:
            for other in range(count):
                gain[other] += weight * max(np.float32(0), left - toll[other] - onward[other])
            control.work += 2 + count // 64
            continue
        hop_plane, km_plane = (HOPS_FROM, KM_FROM) if inward else (HOPS_TO, KM_TO)
        hops_left = np.float32(control.max_hops - 1) - table[hop_plane, node, near]
        km_left = demand.max_km - state.km[km_plane, node, near]
        if hops_left >= 0 and km_left >= 0:
            hops, km, arc_km = (
                table[hop_plane, far],
                state.km[km_plane, far],
                state.km[ARC_KM, node],
            )
            for other in range(count):
                fits = (hops[other] <= hops_left) & (km[other] + arc_km[other] <= km_left)
                saved = max(np.float32(0), left - toll[other] - onward[other])
                gain[other] += weight * saved if fits else np.float32(0)
            control.work += 3 + count // 24
    control.work += len(state.demands) // 6


@kernel
def _score_partners(state: SearchState, node: int, inward: int) -> None:
    """Fill the first row of GAIN: what traffic would save by an arc from, or to, ``node``."""
    control: SearchControl = state.control[0]
    table, cheapest = state.table, FAR
    for other in range(len(state.nodes)):
        toll = table[PER_GBPS, node, other] * control.price_level + control.hop_price
        table[GAIN, 0, other], table[GAIN, 1, other] = 0, toll
        cheapest = min(cheapest, toll)
    _add_gains(state, node, inward, cheapest)
    if control.two_way:
        _add_gains(state, node, 1 - inward, cheapest)


@kernel
def partner_for(state: SearchState, node: int, inward: int, besides: int) -> int:
    """The far end for a new arc from, or to, ``node``: mostly one of high gain. -1 if none."""
    control: SearchControl = state.control[0]
    guided = uniform(control) > control.random_share
    if guided:
        _score_partners(state, node, inward)
    found, best = -1, -1.0
    for other in range(len(state.nodes)):
        if other != besides and state.grid[KIND_AT, node, other] >= 0:
            score = state.table[GAIN, 0, other] + 1e-20 if guided else 1.0
            if score > best:
                score *= 1 - control.noise * uniform(control)
                if score > best:
                    found, best = other, score
    return found


@kernel
def exchange_partner(state: SearchState, node: int, left: int, partner: int, inward: int) -> int:
    """Of ``partner``'s other neighbours, the one that had best turn to ``left``; or -1."""
    control: SearchControl = state.control[0]
    found, best = -1, -FAR
    _score_partners(state, left, 1 - inward)
    for far in range(len(state.nodes)):
        lit = state.grid[ARC_AT, partner if inward else far, far if inward else partner]
        if lit >= 0 and far != node and state.grid[KIND_AT, far, left] >= 0:
            score = state.table[GAIN, 0, far] * (1 - control.noise * uniform(control))
            score += control.temperature * uniform(control) - 0.5 * state.arcs[lit].loss
            if score > best:
                found, best = far, score
    return found
