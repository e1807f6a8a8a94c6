"""The bound of one branch: a short climb of the volume algorithm from its parent's prices."""

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.branch_cuts import measure_cuts, pay_for_cuts, renew_cuts
from lipto_engine.optimise.kernels.distances import FAR, copy_row
from lipto_engine.optimise.kernels.step_choice import choose_step
from lipto_engine.optimise.native.price_tree_state import (
    MISSING,
    PRICE,
    BranchControl,
    BranchState,
    StepPair,
)

_MOST_WINDOWS = 40
_FIRST_STRIDE = 0.035
_LEAST_AIM, _FURTHER_AIM = 0.012, 0.025  # of the cutoff: what a whole stride should gain


@kernel
def _cut_direction(state: BranchState, place: int, missing: float) -> float:
    """A price at 0 cannot fall."""
    return missing if state.cut_best[PRICE, place] > 0 else max(missing, 0.0)


@kernel
def _move_prices(state: BranchState, gain: float) -> float:
    """Along the average subgradient, as far as would add ``gain``. Returns that one's norm."""
    control: BranchControl = state.control[0]
    best, average, weight = state.best[PRICE], state.best[MISSING], state.weight
    part = np.float32(0)
    for index in range(len(best)):
        part += weight[index] * average[index] * average[index]
    norm = float(part) + 1e-12
    for place in range(control.priced_count):
        direction = _cut_direction(state, place, state.cut_best[MISSING, place])
        norm += control.cut_weight * direction**2
    trial, missing, stride = state.flat_trial[PRICE], state.flat_trial[MISSING], gain / norm
    for index in range(len(best)):
        trial[index] = best[index] + np.float32(stride) * weight[index] * average[index]
    for index in range(len(best)):
        missing[index] = 0
    for place in range(control.priced_count):
        move = stride * control.cut_weight * state.cut_best[MISSING, place]
        state.cut_trial[PRICE, place] = max(0.0, state.cut_best[PRICE, place] + move)
    control.work += 3 + len(best) // 40
    return norm


@kernel
def _evaluate(state: BranchState, every: bool) -> float:
    """What the trial prices prove. Only with ``every`` does it allow for all rounding."""
    trial = state.trial
    value = turnover = pay_for_cuts(state)
    for demand in range(state.ends.shape[1]):
        source, target, size = state.ends[0, demand], state.ends[1, demand], state.size[demand]
        worth = np.float64(size) * (
            np.float64(trial[PRICE, target, demand]) - np.float64(trial[PRICE, source, demand])
        )
        value, turnover = value + worth, turnover + abs(worth)
        trial[MISSING, target, demand], trial[MISSING, source, demand] = size, -size
    for pair in range(len(state.pairs)):
        least = choose_step(state, pair, every)
        if state.pairs[pair].chosen < 0:
            return -FAR  # prices have run wild
        value, turnover = value + least, turnover + abs(least)
    measure_cuts(state)
    return value - 1e-10 * turnover


@kernel
def _blend(state: BranchState, norm: float) -> bool:
    """Take the trial into the averages. Returns whether it agreed with them."""
    control: BranchControl = state.control[0]
    missing, average, weight = state.flat_trial[MISSING], state.best[MISSING], state.weight
    both = alone = np.float32(0)
    for index in range(len(missing)):
        both += weight[index] * missing[index] * average[index]
        alone += weight[index] * missing[index] * missing[index]
    agreement, fresh = float(both), float(alone)
    for place in range(control.priced_count):
        new = _cut_direction(state, place, state.cut_trial[MISSING, place])
        old = _cut_direction(state, place, state.cut_best[MISSING, place])
        agreement += control.cut_weight * new * old
        fresh += control.cut_weight * new * new
    # The blend that leaves the shortest average, within limits.
    shortest = (norm - agreement) / max(norm + fresh - 2 * agreement, 1e-12)
    blend = np.float32(min(max(shortest, 0.1 * control.blend), control.blend))
    # Left to decay, an average would become subnormal, and arithmetic on those is very slow.
    least = np.float32(1e-9)
    for index in range(len(missing)):
        mean = average[index] + blend * (missing[index] - average[index])
        average[index] = mean if abs(mean) > least else np.float32(0)
    for place in range(control.priced_count):
        change = state.cut_trial[MISSING, place] - state.cut_best[MISSING, place]
        state.cut_best[MISSING, place] += blend * change
    taken = state.taken
    for step in range(len(taken)):
        mean = taken[step] - blend * taken[step]
        taken[step] = mean if mean > least else np.float32(0)
    for pair in range(len(state.pairs)):
        taken[state.pairs[pair].chosen] += blend
    return agreement >= 0


@kernel
def _prove(state: BranchState) -> float:
    """The bound of the best prices. Steps that would take it past the cutoff are ruled out."""
    control: BranchControl = state.control[0]
    _move_prices(state, 0.0)
    value, drawn = _evaluate(state, True), 0.0
    if not value > -0.5 * FAR:
        return 0.0
    for number in range(len(state.pairs)):
        pair: StepPair = state.pairs[number]
        others, lowest = value - state.steps[pair.chosen].net, FAR
        for step in range(pair.start, pair.end):
            if step != pair.chosen and others + state.steps[step].net > control.cutoff:
                state.live[step] = False
            elif state.live[step]:
                lowest = min(lowest, state.steps[step].power)
        drawn += lowest
    return max(value, drawn * (1 - 1e-12))


@kernel
def _spread(state: BranchState) -> float:
    """The sum over the pairs of how far the recent trials' powers lay from their mean."""
    spread = 0.0
    for number in range(len(state.pairs)):
        pair: StepPair = state.pairs[number]
        total, drawn = 1e-12, 0.0
        for step in range(pair.start, pair.end):
            share = state.taken[step] * state.live[step]
            total, drawn = total + share, drawn + share * state.steps[step].power
        for step in range(pair.start, pair.end):
            share = state.taken[step] * state.live[step] / total
            spread += share * abs(state.steps[step].power - drawn / total)
    return spread


@kernel
def bound_branch(state: BranchState) -> None:
    """Set ``bound``, which holds for every plan of the branch that draws at most the cutoff."""
    control: BranchControl = state.control[0]
    cutoff, stride, misses = control.cutoff, _FIRST_STRIDE, 0
    best = before = -FAR
    for iteration in range(_MOST_WINDOWS * control.window):
        if iteration % control.window == 0:
            if iteration and best - before < control.stall * (cutoff - best):
                break
            renew_cuts(state)
            before = best
        aim = min(cutoff - best, _FURTHER_AIM * cutoff) + _LEAST_AIM * cutoff
        norm = _move_prices(state, stride * aim if iteration else 0.0)
        value = _evaluate(state, False)
        if not value > -0.5 * FAR:
            break
        agreed = _blend(state, norm)
        if value > best:
            best, misses = value, 0
            stride = min(2.0, stride * (1.1 if agreed else 1.0))
            copy_row(state.flat_trial[PRICE], state.best[PRICE])
            for place in range(control.priced_count):
                state.cut_best[PRICE, place] = state.cut_trial[PRICE, place]
            if value > cutoff + 1e-6 * abs(cutoff):
                break
        else:
            misses += 1
            if misses == control.patience:
                stride, misses = 0.66 * stride, 0
    control.bound = _prove(state)
    control.spread = _spread(state)


@kernel
def score_splits(state: BranchState) -> None:
    """For a split just below each step: what both sides promise, and the share that lies above."""
    gains, scores, step_count = state.gains, state.scores, len(state.steps)
    for number in range(len(state.pairs)):
        pair: StepPair = state.pairs[number]
        total, below, lower = 1e-12, 0.0, False
        for step in range(pair.start, pair.end):
            total += state.taken[step] * state.live[step]
        for step in range(pair.start, pair.end):
            scores[0, step], scores[1, step] = 0.0, 1 - below / total
            if state.live[step] and lower:
                scores[0, step], kind = 1.0, step_count + state.steps[step].kind
                for side in range(2):
                    usual = gains[0, side, kind] / gains[1, side, kind]
                    gain = (gains[0, side, step] + usual) / (gains[1, side, step] + 1)
                    moved = below / total if side else 1 - below / total
                    scores[0, step] *= gain * moved + 1e-6
            if state.live[step]:
                below, lower = below + state.taken[step], True
