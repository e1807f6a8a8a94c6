"""What each demand would earn on an arc under the node prices, and which earn most."""

from typing import Any

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.native.bound_state import (
    AFTER,
    BEFORE,
    EARNING,
    SIZE,
    TRIAL,
    VECTOR,
    PricedArc,
    VolumeControl,
    VolumeState,
)

_MOST_COUNTED = 600
_ROUNDED_UP = 1 + 1e-7  # earnings are differences in single precision


@kernel
def _rows(state: VolumeState, tail: int, head: int, place: int) -> tuple[int, int]:
    """The rows of prices that a hop joins, by its place in the path."""
    layers = state.control[0].layers
    count = state.table.shape[1] // layers
    return max(place - 1, 0) * count + tail, min(place, layers - 1) * count + head


@kernel
def fill_earnings(state: VolumeState, arc: PricedArc, side: int) -> None:
    """For each Gb/s of each demand, at the best place and in the best direction."""
    control: VolumeControl = state.control[0]
    prices, earning = state.table[TRIAL], state.demands[EARNING + side]
    if not control.limited:
        at_tail, at_head, back = prices[arc.tail], prices[arc.head], np.float32(control.two_way)
        for demand in range(len(earning)):
            rise = at_head[demand] - at_tail[demand]
            earning[demand] = max(rise, -back * rise)
        control.work += 2 + len(earning) // 100
        return
    for demand in range(len(earning)):
        earning[demand] = 0
    length = np.float32(arc.km)
    for turn in range(1 + control.two_way):
        tail, head = (arc.head, arc.tail) if turn else (arc.tail, arc.head)
        for place in range(control.places):
            near, far = _rows(state, tail, head, place)
            at_tail, at_head = prices[near], prices[far]
            before, after = state.km[BEFORE, place, tail], state.km[AFTER, place, head]
            for demand in range(len(earning)):
                rise = at_head[demand] - at_tail[demand]
                fits = before[demand] + after[demand] <= -length
                earning[demand] = max(earning[demand], rise if fits else np.float32(0))
            control.work += 2 + len(earning) // 60


@kernel
def best_rows(state: VolumeState, arc: PricedArc, demand: int) -> tuple[int, int]:
    """The rows of prices between which a demand earns what ``fill_earnings`` found."""
    control: VolumeControl = state.control[0]
    prices, most, start, end = state.table[TRIAL], 0.0, 0, 0
    if not control.limited:
        tail, head = int(arc.tail), int(arc.head)
        start = tail if prices[head, demand] > prices[tail, demand] else head
        return start, tail + head - start
    for turn in range(1 + control.two_way):
        tail, head = (arc.head, arc.tail) if turn else (arc.tail, arc.head)
        for place in range(control.places):
            near, far = _rows(state, tail, head, place)
            if prices[far, demand] - prices[near, demand] > most and not (
                control.limited
                and state.km[BEFORE, place, tail, demand] + state.km[AFTER, place, head, demand]
                > -np.float32(arc.km)
            ):
                most, start, end = prices[far, demand] - prices[near, demand], near, far
    return start, end


@kernel
def earnings_at_most(state: VolumeState, side: int, marginal: float, gbps: float) -> float:
    """A capacity earns no more than ``marginal`` on all of it, plus every surplus over that."""
    earning, size = state.demands[EARNING + side], state.demands[SIZE]
    surplus, level = np.float32(0), np.float32(marginal)
    for demand in range(len(earning)):
        surplus += size[demand] * max(earning[demand] - level, np.float32(0))
    state.control[0].work += 1 + len(earning) // 150
    rounding = 1 + 1e-7 * (len(earning) + 4)  # of single precision
    return float((surplus + level * gbps) * rounding)


@kernel
def _list_earners(state: VolumeState, side: int, floor: float) -> int:
    """Few demands earn so much, so this looks at eight at once. No branch depends on the data."""
    earning, level = state.demands[EARNING + side], np.float32(floor)
    flags, words, listed, busy = state.flags, state.flag_words, state.listed[0], state.listed[1]
    for demand in range(len(earning)):
        flags[demand] = earning[demand] > level
    count = busy_count = 0
    for word in range(len(words)):
        busy[busy_count] = word
        busy_count += words[word] != 0
    for place in range(busy_count):
        for bit in range(8):
            listed[count] = demand = 8 * busy[place] + bit
            count += flags[demand]
    return count


@kernel
def _rank_by_counting(state: VolumeState, side: int, count: int) -> None:
    """Each one's place is the number that earn more. That is vectorised, as no sort would be."""
    earners, earning = state.earners[side], state.demands[EARNING + side]
    listed, tied, values = state.listed[0], state.listed[1], state.listed_earning
    for place in range(count):
        values[place], tied[place] = earning[listed[place]], 0
    for place in range(VECTOR):
        values[count + place] = 0
    padded, one, none = (count + VECTOR - 1) // VECTOR * VECTOR, np.float32(1), np.float32(0)
    for place in range(count):
        own, above = values[place], none
        for other in range(padded):
            above += one if values[other] > own else none
        rank = int(above)
        earner = earners[rank + tied[rank]]
        earner.earning, earner.demand = own * _ROUNDED_UP, listed[place]
        tied[rank] += 1


@kernel
def _rank_by_sorting(state: VolumeState, side: int, count: int) -> None:
    earners, earning = state.earners[side], state.demands[EARNING + side]
    for place in range(count):
        demand = state.listed[0, place]
        earners[place].earning, earners[place].demand = earning[demand] * _ROUNDED_UP, demand
    gap = count
    while gap > 1:  # Shell sort
        gap = gap // 5 + 1 if gap > 12 else 1
        for start in range(gap, count):
            earned, demand, place = earners[start].earning, earners[start].demand, start
            while place >= gap and earners[place - gap].earning < earned:
                earners[place].earning = earners[place - gap].earning
                earners[place].demand = earners[place - gap].demand
                place -= gap
            earners[place].earning, earners[place].demand = earned, demand


@kernel
def rank_earners(state: VolumeState, side: int, floor: float) -> int:
    """List the demands that earn over the floor, best first, and return how many."""
    count = _list_earners(state, side, floor)
    if count <= _MOST_COUNTED:
        _rank_by_counting(state, side, count)
    else:
        _rank_by_sorting(state, side, count)
    work = count * (1 + count // 200 if count <= _MOST_COUNTED else 4)
    state.control[0].work += 6 + len(state.size) // 50 + work
    return count


@kernel
def fill_up(
    state: VolumeState, side: int, count: int, done: Any, capacity: float
) -> tuple[tuple[int, float, float], float, float]:
    """Go on from ``done`` (earners, Gb/s, earnings) to a capacity.

    Returns that state, what the capacity earns, and what a further Gb/s would.
    """
    earners, size = state.earners[side], state.size
    place, filled, total = done
    while place < count and filled + size[earners[place].demand] <= capacity:
        filled += size[earners[place].demand]
        total += size[earners[place].demand] * earners[place].earning
        place += 1
    marginal = earners[place].earning if place < count else 0.0
    return (place, filled, total), total + (capacity - filled) * marginal, marginal
