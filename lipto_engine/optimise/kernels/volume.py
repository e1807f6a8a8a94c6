"""The volume algorithm (Barahona and Anbil, 2000) on node prices; see ``bounds.volume``."""

from typing import Any

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.arc_choice import choose_for_pair
from lipto_engine.optimise.kernels.distances import FAR, copy_row
from lipto_engine.optimise.kernels.failure_prices import count_survivors, price_routes, route_during
from lipto_engine.optimise.native.bound_state import (
    AVERAGE,
    BEST,
    DRAWN,
    LIT,
    MEAN_LIT,
    MEAN_SURVIVING,
    MISSING,
    NET,
    PAID,
    SURVIVING,
    TRIAL,
    WEIGHT,
    PricedCut,
    VolumeControl,
    VolumeState,
)


@kernel
def _pay_for_cuts(state: VolumeState) -> float:
    """Lower each lightpath's power by what its cuts pay. Returns what that adds to the bound."""
    control: VolumeControl = state.control[0]
    rates, sides, value = state.rates, state.arcs.shape[1], 0.0
    for pair in range(len(state.arcs)):
        for rate in range(len(state.gbps)):
            rates[NET, pair, rate], rates[LIT, pair, rate] = rates[DRAWN, pair, rate], 0.0
            for failure in range(len(state.tolls)):
                state.failure_rates[PAID, pair, rate, failure] = 0.0
    for index in range(control.cut_count):
        cut: PricedCut = state.cuts[index]
        value += cut.trial * cut.least
        for rate in range(len(state.gbps) if cut.trial > 0 else 0):
            paid = cut.trial * state.coefficients[index, rate] / sides
            for at in range(cut.start, cut.end if cut.failure < 0 else 0):
                rates[NET, state.members[at], rate] -= paid
            for at in range(cut.start, cut.end if cut.failure >= 0 else 0):
                state.failure_rates[PAID, state.members[at], rate, cut.failure] += paid
            control.work += (cut.end - cut.start) // 12
    for pair in range(len(state.arcs) if control.cut_count else 0):
        for rate in range(len(state.gbps)):
            if rates[NET, pair, rate] < 0:  # it pays to light as many as the cuts can count
                value += sides * control.most_lightpaths * rates[NET, pair, rate]
                rates[NET, pair, rate], rates[LIT, pair, rate] = 0.0, control.most_lightpaths
    control.work += len(state.arcs) * len(state.gbps) // 8
    return value


@kernel
def _evaluate(state: VolumeState) -> float:
    """The bound that the trial prices prove."""
    control: VolumeControl = state.control[0]
    table, sides = state.table, state.arcs.shape[1]
    count = table.shape[1] // control.layers
    value = _pay_for_cuts(state)
    value, turnover = value + control.offset, abs(value) + abs(control.offset)
    for demand in range(table.shape[2]):
        source, target, size = state.ends[0, demand], state.ends[1, demand], state.size[demand]
        for layer in range(1, control.layers):  # the target is one node, however it is reached
            table[TRIAL, layer * count + target, demand] = table[TRIAL, target, demand]
        worth = size * (table[TRIAL, target, demand] - table[TRIAL, source, demand])
        value, turnover = value + worth, turnover + abs(worth)
        table[MISSING, target, demand], table[MISSING, source, demand] = size, -size
    control.overpaid = False
    for pair in range(len(state.arcs)):
        if len(state.tolls):
            price_routes(state, pair)
        least = sides * choose_for_pair(state, pair)
        value, turnover = value + least, turnover - least
        if len(state.tolls):
            count_survivors(state, pair)
    for failure in range(len(state.tolls)):
        value += route_during(state, failure)
    for demand in range(table.shape[2]):
        target = state.ends[1, demand]
        for layer in range(1, control.layers):
            table[MISSING, target, demand] += table[MISSING, layer * count + target, demand]
            table[MISSING, layer * count + target, demand] = 0
    for index in range(control.cut_count):
        cut: PricedCut = state.cuts[index]
        cut.missing = cut.least
        for rate in range(len(state.gbps)):
            crossing = 0.0
            for at in range(cut.start, cut.end if cut.failure < 0 else 0):
                crossing += state.rates[LIT, state.members[at], rate]
            for at in range(cut.start, cut.end if cut.failure >= 0 else 0):
                crossing += state.failure_rates[SURVIVING, state.members[at], rate, cut.failure]
            cut.missing -= crossing * state.coefficients[index, rate]
            control.work += (cut.end - cut.start) // 12
    # Prices are in single precision, and where prices run wild the terms cancel.
    return -FAR if control.overpaid else value - 1e-7 * turnover


@kernel
def _cut_direction(cut: PricedCut, slack: float) -> float:
    """A multiplier at 0 cannot fall."""
    return slack if cut.best > 0 else max(slack, 0.0)


@kernel
def _product(state: VolumeState, plane: int, other: int) -> float:
    """Of two subgradients, each MISSING or AVERAGE."""
    control: VolumeControl = state.control[0]
    weight, total = state.demands[WEIGHT], 0.0
    for row in range(state.table.shape[1]):
        first, second, part = state.table[plane, row], state.table[other, row], np.float32(0)
        for demand in range(len(weight)):
            part += weight[demand] * first[demand] * second[demand]
        total += float(part)
    first, second, best = (
        state.flat_prices[plane],
        state.flat_prices[other],
        state.flat_prices[BEST],
    )
    part = nothing = np.float32(0)
    for index in range(len(best)):
        floor = np.float32(-FAR) if best[index] > 0 else nothing  # a price at 0 cannot fall
        part += max(first[index], floor) * max(second[index], floor)
    total += control.failure_weight * float(part)
    for index in range(control.cut_count):
        cut: PricedCut = state.cuts[index]
        one = _cut_direction(cut, cut.missing if plane == MISSING else cut.average)
        two = _cut_direction(cut, cut.missing if other == MISSING else cut.average)
        total += control.cut_weight * one * two
    return total


@kernel
def _move_prices(state: VolumeState, stride: float) -> None:
    control: VolumeControl = state.control[0]
    table, weight, single = state.table, state.demands[WEIGHT], np.float32(stride)
    for row in range(table.shape[1]):
        trial, best, average = table[TRIAL, row], table[BEST, row], table[AVERAGE, row]
        missing = table[MISSING, row]
        for demand in range(len(weight)):
            trial[demand] = best[demand] + single * weight[demand] * average[demand]
        for demand in range(len(weight)):
            missing[demand] = 0
    for index in range(control.cut_count):
        cut: PricedCut = state.cuts[index]
        cut.trial = max(0.0, cut.best + stride * control.cut_weight * cut.average)
    prices, single = state.flat_prices, np.float32(stride * control.failure_weight)
    trial, best, average, missing = prices[TRIAL], prices[BEST], prices[AVERAGE], prices[MISSING]
    for index in range(len(trial)):
        trial[index] = max(np.float32(0), best[index] + single * average[index])
    for index in range(len(trial)):
        missing[index] = 0


@kernel
def _average(average: Any, newest: Any, blend: float) -> None:
    single = np.float32(blend)
    for index in range(len(average)):
        mean = average[index] + single * (newest[index] - average[index])
        # Left to decay, it would become subnormal, and arithmetic on those is very slow.
        average[index] = mean if abs(mean) > np.float32(1e-12) else np.float32(0)


@kernel
def _blend(state: VolumeState, blend: float, better: bool) -> None:
    table, rates, prices = state.table, state.rates, state.flat_prices
    for row in range(table.shape[1]):
        _average(table[AVERAGE, row], table[MISSING, row], blend)
        if better:
            copy_row(table[TRIAL, row], table[BEST, row])
    _average(prices[AVERAGE], prices[MISSING], blend)
    if better:
        copy_row(prices[TRIAL], prices[BEST])
    for index in range(state.control[0].cut_count):
        cut: PricedCut = state.cuts[index]
        cut.average += blend * (cut.missing - cut.average)
        cut.best = cut.trial if better else cut.best
    for pair in range(rates.shape[1]):
        _average(rates[MEAN_LIT, pair], rates[LIT, pair], blend)
        for rate in range(rates.shape[2] if len(state.tolls) else 0):
            surviving = state.failure_rates[SURVIVING, pair, rate]
            if rates[MEAN_LIT, pair, rate]:
                _average(state.failure_rates[MEAN_SURVIVING, pair, rate], surviving, blend)


@kernel
def volume_steps(state: VolumeState) -> None:
    """Try prices along the average subgradient, and keep those that prove more."""
    control: VolumeControl = state.control[0]
    for _ in range(control.iterations):
        norm = max(_product(state, AVERAGE, AVERAGE), 1e-20)
        _move_prices(state, control.step * 0.1 * abs(control.best) / norm * control.started)
        value = _evaluate(state)
        agreement, fresh = _product(state, MISSING, AVERAGE), _product(state, MISSING, MISSING)
        # The blend that leaves the shortest average, within limits.
        blend = (norm - agreement) / max(norm + fresh - 2 * agreement, 1e-12 * norm)
        blend = min(max(blend, 0.1 * control.blend), control.blend) if control.started else 1.0
        better = value > control.best or not control.started
        _blend(state, blend, better)
        control.work += state.table.shape[1] * state.table.shape[2] // 12 + state.prices.size // 16
        control.started = True
        if better:
            control.best, control.misses = value, 0
            control.step = min(2.0, control.step * (1.1 if agreement >= 0 else 1.0))
        else:
            control.misses += 1
            if control.misses == control.patience:
                control.step, control.misses = control.step * 0.66, 0
