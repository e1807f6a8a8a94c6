"""One pair's best choice under node prices: its lightpaths, and the demands that ride them."""

from typing import Any

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.kernels.earnings import (
    best_rows,
    earnings_at_most,
    fill_earnings,
    fill_up,
    rank_earners,
)
from lipto_engine.optimise.native.bound_state import (
    LIT,
    MISSING,
    NET,
    PricedArc,
    VolumeControl,
    VolumeState,
)
from lipto_engine.optimise.native.records import GBPS, POWER


@kernel
def _could_pay(state: VolumeState, pair: int) -> bool:
    """If no single lightpath pays, no mix does, since each further Gb/s earns no more."""
    sides = state.arcs.shape[1]
    for rate in range(len(state.gbps)):
        if state.rates[NET, pair, rate] < 0.5 * FAR:
            most = 0.0
            for side in range(sides):
                marginal = state.marginal[pair, side, rate]
                most += earnings_at_most(state, side, marginal, state.gbps[rate])
            if most > sides * state.rates[NET, pair, rate]:
                return True
    return False


@kernel
def _bulk_rate(state: VolumeState, pair: int) -> tuple[int, float]:
    """The rate of least power per Gb/s, and that power."""
    kind = state.arcs[pair, 0].kind
    if not state.control[0].by_rate:
        return 0, state.steps[kind, -1, POWER] / state.steps[kind, -1, GBPS]
    best, least = 0, FAR
    for rate in range(len(state.gbps)):
        if state.rates[NET, pair, rate] < min(least * state.gbps[rate], 0.5 * FAR):
            best, least = rate, state.rates[NET, pair, rate] / state.gbps[rate]
    return best, least


@kernel
def _step_power(state: VolumeState, pair: int, step: int) -> float:
    """The least that a step draws. With ``by_rate``, the steps below must have been asked for."""
    if not state.control[0].by_rate:
        return state.steps[state.arcs[pair, 0].kind, step, POWER]
    least, net = 2 * FAR, state.rates[NET, pair]
    for rate in range(len(net)):
        power = net[rate] + state.mix[0, state.below[step, rate]]
        if power < least:
            least, state.mix[1, step] = power, rate
    state.mix[0, step] = least
    return least


@kernel
def _beyond(
    state: VolumeState, side: int, count: int, done: Any, capacity: float, per_gbps: float
) -> tuple[float, float]:
    """What more capacity at ``per_gbps`` gains, and how much there is then."""
    earners, (place, filled, _), gain = state.earners[side], done, 0.0
    while place < count and earners[place].earning > per_gbps:
        filled += state.size[earners[place].demand]
        gain += (filled - capacity) * (earners[place].earning - per_gbps)
        capacity = filled
        place += 1
    return gain, capacity


@kernel
def _best_step(
    state: VolumeState, pair: int, count: int, back_count: int, per_gbps: float
) -> tuple[float, int, float, float, float]:
    """The least net power; its step, or 0; each side's Gb/s; and the most Gb/s looked at."""
    arc: PricedArc = state.arcs[pair, 0]
    twins, steps, kept = state.arcs.shape[1] - 1, state.steps[arc.kind], arc.kept_gbps
    done = back_done = (0, 0.0, 0.0)
    least, chosen, capacity, room, earned = 0.0, 0, 0.0, 0.0, 0.0
    for step in range(kept == 0, len(steps) - 1):
        room = min(kept + steps[step, GBPS], arc.most_gbps)
        done, earned, marginal = fill_up(state, 0, count, done, room)
        if twins:
            back_done, back_earned, back_marginal = fill_up(state, 1, back_count, back_done, room)
            earned, marginal = 0.5 * (earned + back_earned), 0.5 * (marginal + back_marginal)
        net = (_step_power(state, pair, step) if step else 0.0) - earned
        if net < least:
            least, chosen, capacity = net, step, room
        state.control[0].work += 2
        # From here on, each further Gb/s draws more than it earns.
        past = marginal <= per_gbps and per_gbps * (room - kept) - earned >= least
        if past or room == arc.most_gbps:
            return least, chosen, capacity, capacity, room
    # Past the top step, capacity comes by the Gb/s at the bulk rate's price.
    gain, far = _beyond(state, 0, count, done, room, per_gbps)
    back_gain, back_far = gain, far
    if twins:
        back_gain, back_far = _beyond(state, 1, back_count, back_done, room, per_gbps)
    net = per_gbps * (room - kept) - earned - 0.5 * (gain + back_gain)
    if net < least:
        return net, 0, far, back_far, room
    return least, chosen, capacity, capacity, room


@kernel
def _next_floor(
    state: VolumeState, arc: PricedArc, side: int, count: int, gbps: float
) -> tuple[float, bool]:
    """A floor for the next listing, and whether this one hid demands that ``gbps`` could hold."""
    place = fill_up(state, side, count, (0, 0.0, 0.0), gbps)[0][0]
    if place < count:
        return 0.93 * state.earners[side, place].earning, False
    return 0.0, arc.floor > 0


@kernel
def _carry(state: VolumeState, pair: int, side: int, count: int, capacity: float) -> None:
    for rate in range(len(state.gbps)):
        if state.rates[NET, pair, rate] < 0.5 * FAR:
            marginal = fill_up(state, side, count, (0, 0.0, 0.0), state.gbps[rate])[2]
            state.marginal[pair, side, rate] = marginal
    for place in range(count):
        if capacity <= 0:
            return
        demand = state.earners[side, place].demand
        gbps = min(capacity, state.size[demand])
        start, end = best_rows(state, state.arcs[pair, side], demand)
        state.table[MISSING, start, demand] += gbps
        state.table[MISSING, end, demand] -= gbps
        capacity -= gbps
        state.control[0].work += 2


@kernel
def choose_for_pair(state: VolumeState, pair: int) -> float:
    """The least of power less earnings, for one direction or as the mean of twins. At most 0."""
    control: VolumeControl = state.control[0]
    twins = state.arcs.shape[1] - 1
    for side in range(1 + twins):
        fill_earnings(state, state.arcs[pair, side], side)
    there: PricedArc = state.arcs[pair, 0]
    if not (there.kept_gbps or _could_pay(state, pair)):
        return 0.0
    back: PricedArc = state.arcs[pair, twins]
    bulk, per_gbps = _bulk_rate(state, pair)
    tries = 0
    while True:
        there.floor, back.floor = min(there.floor, 0.9 * per_gbps), min(back.floor, 0.9 * per_gbps)
        count = rank_earners(state, 0, there.floor)
        back_count = rank_earners(state, 1, back.floor) if twins else count
        least, step, gbps, back_gbps, seen = _best_step(state, pair, count, back_count, per_gbps)
        seen = max(seen, state.gbps[bulk])
        floor, hid = _next_floor(state, there, 0, count, seen)
        back_floor, back_hid = _next_floor(state, back, twins, back_count, seen)
        if not (hid or back_hid):
            there.floor, back.floor = floor, back_floor
            break
        lower = max(0.0, 0.8 - 0.4 * tries)
        there.floor, back.floor, tries = there.floor * lower, back.floor * lower, tries + 1
    if control.by_rate and not step:
        state.rates[LIT, pair, bulk] += (0.5 * (gbps + back_gbps) - there.kept_gbps) / state.gbps[
            bulk
        ]
    while control.by_rate and step:
        rate = int(state.mix[1, step])
        state.rates[LIT, pair, rate] += 1
        step = state.below[step, rate]
    _carry(state, pair, 0, count, gbps)
    if twins:
        _carry(state, pair, 1, back_count, back_gbps)
    return least
