"""The cut-set inequalities that one branch prices, out of a pool that all branches share."""

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.native.price_tree_state import (
    CUT,
    LIT,
    MISSING,
    PAID,
    PRICE,
    BranchControl,
    BranchState,
    PoolSet,
)

_MOST_ADDED = 12
_LEAST_BROKEN = 0.03  # lightpaths


@kernel
def pay_for_cuts(state: BranchState) -> float:
    """Work out what the trial's cuts pay each lightpath. Returns what they add to the bound."""
    control: BranchControl = state.control[0]
    paid, value = state.rates[PAID], 0.0
    for pair in range(len(paid)):
        for rate in range(len(state.gbps)):
            paid[pair, rate] = 0.0
    for place in range(control.priced_count):
        price, cut = state.cut_trial[PRICE, place], int(state.cut_best[CUT, place])
        if price > 0:
            value += price * state.cuts[cut].least
            routers: PoolSet = state.sets[state.cuts[cut].pool_set]
            for rate in range(len(state.gbps)):
                each = price * state.coefficients[cut, rate]
                for at in range(routers.start, routers.end):
                    paid[state.members[at], rate] += each
            control.work += 1 + (routers.end - routers.start) * len(state.gbps) // 10
    return value


@kernel
def _count_crossing(state: BranchState, routers: PoolSet) -> None:
    lit = state.rates[LIT]
    for rate in range(len(state.gbps)):
        total = 0.0
        for at in range(routers.start, routers.end):
            total += lit[state.members[at], rate]
        state.crossing[rate] = total


@kernel
def _missing(state: BranchState, cut: int) -> float:
    missing = float(state.cuts[cut].least)
    for rate in range(len(state.gbps)):
        missing -= state.coefficients[cut, rate] * state.crossing[rate]
    return missing


@kernel
def measure_cuts(state: BranchState) -> None:
    """By how much the trial's lightpaths fall short of each priced cut."""
    for pair in range(len(state.pairs) if state.control[0].priced_count else 0):
        for rate in range(len(state.gbps)):
            state.rates[LIT, pair, rate] = state.counts[state.pairs[pair].chosen, rate]
    for place in range(state.control[0].priced_count):
        cut = int(state.cut_best[CUT, place])
        _count_crossing(state, state.sets[state.cuts[cut].pool_set])
        state.cut_trial[MISSING, place] = _missing(state, cut)


@kernel
def average_lightpaths(state: BranchState) -> None:
    """Make the LIT plane that of the recent trials."""
    for pair in range(len(state.pairs)):
        for rate in range(len(state.gbps)):
            total = 0.0
            for step in range(state.pairs[pair].start, state.pairs[pair].end):
                total += state.taken[step] * state.counts[step, rate]
            state.rates[LIT, pair, rate] = total


@kernel
def renew_cuts(state: BranchState) -> None:
    """Drop the cuts that earn nothing, and price those that the recent trials break most."""
    control: BranchControl = state.control[0]
    best, count = state.cut_best, 0
    for place in range(best.shape[1]):
        if best[CUT, place] >= 0 and (best[PRICE, place] > 0 or best[MISSING, place] > 0):
            for plane in range(3):
                best[plane, count] = best[plane, place]
            state.is_priced[int(best[CUT, count])] = True
            count += 1
    average_lightpaths(state)
    for number in range(control.set_count):
        routers: PoolSet = state.sets[number]
        _count_crossing(state, routers)
        state.broken[0, number] = 0.0
        for cut in range(routers.first_cut, routers.end_cut):
            missing = _missing(state, cut)
            if missing > state.broken[0, number] and not state.is_priced[cut]:
                state.broken[0, number], state.broken[1, number] = missing, cut
        terms = routers.end - routers.start + routers.end_cut - routers.first_cut
        control.work += 1 + terms * len(state.gbps) // 12
    for _ in range(min(_MOST_ADDED, best.shape[1] - count)):
        worst, most = -1, _LEAST_BROKEN
        for number in range(control.set_count):
            if state.broken[0, number] > most:
                worst, most = number, state.broken[0, number]
        if worst < 0:
            break
        cut, state.broken[0, worst] = int(state.broken[1, worst]), 0.0
        best[PRICE, count], best[CUT, count] = 0, cut
        best[MISSING, count] = most
        count += 1
    for place in range(best.shape[1]):
        if place < count:
            state.is_priced[int(best[CUT, place])] = False
        else:
            best[CUT, place] = -1
    control.priced_count = count
