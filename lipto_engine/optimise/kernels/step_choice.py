"""One pair's best step under node prices, among those that its branch leaves it.

Demands are never sorted. Each step remembers the earning at which it was full, and that moves
little from one trial to the next, so a few vectorised passes find it again.
"""

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.native.price_tree_state import (
    DRAWN,
    MISSING,
    PAID,
    PRICE,
    BranchState,
    StepPair,
    Threshold,
)

_HIGHEST = 2**31 - 1


@kernel
def _as_earning(state: BranchState, level: int) -> float:
    state.earning_bits[2, 0] = level
    return float(state.earning[2, 0])


@kernel
def _above(state: BranchState, side: int, level: int) -> tuple[float, float, float, float]:
    """The Gb/s that earn more than a level, and what they earn; the next level up, and down."""
    bits, earning, size = state.earning_bits[side], state.earning[side], state.size
    gbps = earned = nothing = np.float32(0)
    up = highest = np.int32(_HIGHEST)
    down = lowest = np.int32(0)
    mark = np.int32(level)
    for demand in range(len(size)):
        own, each = bits[demand], size[demand]
        each = each if own > mark else nothing
        gbps += each
        earned += each * earning[demand]
        up = min(up, own if own > mark else highest)
        down = max(down, lowest if own > mark else own)
    state.control[0].work += 1 + len(size) // 128
    return float(gbps), float(earned), float(up), float(down)


@kernel
def _earnings(state: BranchState, step: int, side: int, needed: float) -> float:
    """No less than what the step earns; and no more either, if that is above ``needed``."""
    at: Threshold = state.thresholds[step, side]
    room, level, tied = state.steps[step].gbps, int(at.level), 0.0
    rounding = 1 + 2.5e-7 * (len(state.size) + 4)  # of sums in single precision
    gbps, earned, up, down = _above(state, side, level)
    while True:
        most = earned * rounding + _as_earning(state, level) * (room - gbps)
        if most <= needed or (gbps <= room and (tied > 0 or level == 0)):
            break
        if gbps > room:
            level, tied = int(up), gbps
            gbps, earned, up, down = _above(state, side, level)
            tied -= gbps
        elif level != down:
            level = int(down)
        else:
            more, more_earned, up, down = _above(state, side, level - 1)
            if more > room:
                tied = more - gbps
            else:
                gbps, earned, level = more, more_earned, int(down)
    at.level, at.part = level, (room - gbps) / tied if tied > 0 else 0.0
    return most


@kernel
def _fill_earnings(state: BranchState, pair: StepPair) -> None:
    at_tail, at_head = state.trial[PRICE, pair.tail], state.trial[PRICE, pair.head]
    there, back, nothing = state.earning[0], state.earning[1], np.float32(0)
    if state.control[0].two_way:
        for demand in range(len(there)):
            there[demand] = abs(at_head[demand] - at_tail[demand])
        return
    # The bits of a negative number are below every level, so it needs no clipping.
    for demand in range(len(there)):
        there[demand] = at_head[demand] - at_tail[demand]
    for demand in range(len(there) if state.thresholds.shape[1] > 1 else 0):
        back[demand] = nothing - there[demand]


@kernel
def _carry(state: BranchState, pair: StepPair, side: int) -> None:
    at: Threshold = state.thresholds[pair.chosen, side]
    bits, size, flow = state.earning_bits[side], state.size, state.earning[2]
    mark, part, nothing = np.int32(at.level), np.float32(at.part), np.float32(0)
    for demand in range(len(size)):
        whole = size[demand]
        flow[demand] = whole if bits[demand] > mark else whole * part * (bits[demand] == mark)
    tail, head = (pair.head, pair.tail) if side else (pair.tail, pair.head)
    at_tail, at_head = state.trial[PRICE, tail], state.trial[PRICE, head]
    for demand in range(len(size) if state.control[0].two_way else 0):
        gbps = flow[demand]
        flow[demand] = gbps if at_head[demand] > at_tail[demand] else nothing - gbps
    leaving, arriving = state.trial[MISSING, tail], state.trial[MISSING, head]
    for demand in range(len(size)):
        leaving[demand] += flow[demand]
    for demand in range(len(size)):
        arriving[demand] -= flow[demand]


@kernel
def choose_step(state: BranchState, number: int, every: bool) -> float:
    """The least of power less earnings. With ``every``, each live step gets its own ``net``."""
    pair: StepPair = state.pairs[number]
    paid, twins = state.rates[PAID, number], state.thresholds.shape[1] > 1
    per_gbps = FAR
    for rate in range(len(paid)):
        per_gbps = min(per_gbps, (state.rates[DRAWN, number, rate] - paid[rate]) / state.gbps[rate])
    # Earnings are concave in the capacity, so each step's tangent bounds those of the others.
    least, base, slope, filled = FAR, FAR, FAR, False
    pair.chosen = -1
    for step in range(pair.start, pair.end):
        if not state.live[step]:
            continue
        gbps, net = state.steps[step].gbps, state.steps[step].power
        for rate in range(len(paid)):
            net -= state.counts[step, rate] * paid[rate]
        if gbps > 0:
            needed = -FAR if every else net - least
            if base + slope * gbps <= needed:
                lit_gbps = gbps - state.steps[pair.start].gbps
                if slope <= per_gbps and per_gbps * lit_gbps - base - slope * gbps >= least:
                    break
                continue
            if not filled:
                _fill_earnings(state, pair)
                filled = True
            back = _earnings(state, step, 1, FAR) if twins else 0.0
            earned = _earnings(state, step, 0, needed - back)
            if twins and earned + back > needed:
                back = _earnings(state, step, 1, needed - earned)
            net -= earned + back
            slope = _as_earning(state, state.thresholds[step, 0].level)
            slope += _as_earning(state, state.thresholds[step, 1].level) if twins else 0.0
            base = earned + back - slope * gbps
        state.steps[step].net = net
        if net < least:
            least, pair.chosen = net, step
    if pair.chosen >= 0 and state.steps[pair.chosen].gbps > 0:
        for side in range(1 + twins):
            _carry(state, pair, side)
    state.control[0].work += 2
    return least
