"""The failures' part of the node-price bound: a price on each pair's capacity in each scenario."""

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR, copy_row
from lipto_engine.optimise.kernels.surviving_routes import least_cost, set_tolls
from lipto_engine.optimise.native.bound_state import (
    DRAWN,
    LIT,
    MISSING,
    NET,
    SURVIVING,
    TRIAL,
    VolumeControl,
    VolumeState,
)
from lipto_engine.optimise.native.fibre_state import FibreLink


@kernel
def price_routes(state: VolumeState, pair: int) -> None:
    """Lower a pair's NET power by what the failures pay on the best routes.

    Prices that would take it below 0 are scaled down: each further lightpath would lower the
    bound, without end.
    """
    control: VolumeControl = state.control[0]
    prices = state.prices[TRIAL, pair]
    for rate in range(len(state.gbps)):
        drawn, net = state.rates[DRAWN, pair, rate], state.rates[NET, pair, rate]
        for tries in range(6 if drawn < 0.5 * FAR else 0):
            paid = set_tolls(state, pair, rate) - least_cost(state, pair, rate) + drawn
            if paid <= net:
                break
            control.overpaid |= tries == 5
            factor = np.float32(0.999 * net / paid if tries < 4 else 0.0)
            for side in range(len(prices)):
                for failure in range(prices.shape[1]):
                    prices[side, failure] *= factor
        else:
            paid = net if drawn < 0.5 * FAR else 0.0
        # If a later rate scales the prices down, this one is only paid too well, which is safe.
        state.rates[NET, pair, rate] = net - paid


@kernel
def count_survivors(state: VolumeState, pair: int) -> None:
    """Take what the pair's lightpaths offer in each failure off the capacity that is missing."""
    missing = state.prices[MISSING, pair]
    for rate in range(len(state.gbps)):
        lit, surviving = state.rates[LIT, pair, rate], state.failure_rates[SURVIVING, pair, rate]
        for failure in range(len(surviving)):
            surviving[failure] = lit * state.alive[pair, failure]
        if lit:
            route = state.routes[pair, rate]
            for place in range(1, 1 + route[0]):
                link: FibreLink = state.links[route[place]]
                for at in range(link.first_failure, link.end_failure):
                    failure = state.link_failures[at]
                    surviving[failure] -= lit * state.share[failure] * state.alive[pair, failure]
            for side in range(len(missing)):
                for failure in range(len(surviving)):
                    missing[side, failure] -= surviving[failure] * state.figures[rate].full_gbps


@kernel
def route_during(state: VolumeState, failure: int) -> float:
    """What a scenario's traffic pays on its cheapest paths. Their loads count as missing."""
    control: VolumeControl = state.control[0]
    distance, arc_at, onward = state.distance, state.onward[0], state.onward[1]
    count, sides = len(arc_at), state.arcs.shape[1]
    for tail in range(count):
        for head in range(count):
            pair, side = divmod(arc_at[tail, head], sides)
            usable = pair >= 0 and state.alive[pair, failure]
            distance[tail, head] = state.prices[TRIAL, pair, side, failure] if usable else FAR
            onward[tail, head] = head
        distance[tail, tail] = 0
    beyond = distance[count]
    for via in range(count):  # Floyd-Warshall
        copy_row(distance[via], beyond)
        for tail in range(count):
            row, first, towards = distance[tail], distance[tail, via], onward[tail]
            step = towards[via]
            for head in range(count):
                through = first + beyond[head]
                towards[head] = step if through < row[head] else towards[head]
                row[head] = min(through, row[head])
    value = 0.0
    for demand in range(state.wanted.shape[1]):
        node, target = int(state.ends[0, demand]), int(state.ends[1, demand])
        gbps = state.wanted[failure, demand]
        if gbps > 0 and distance[node, target] < 0.5 * FAR:
            value += gbps * distance[node, target]
            for _ in range(count):
                pair, side = divmod(arc_at[node, onward[node, target]], sides)
                state.prices[MISSING, pair, side, failure] += gbps
                node = onward[node, target]
                if node == target:
                    break
    control.work += count**3 // 40 + count**2 // 3 + state.wanted.shape[1]
    return value * (1 - 1e-7 * count)  # the distances are sums in single precision
