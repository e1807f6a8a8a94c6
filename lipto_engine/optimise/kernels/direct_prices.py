"""One step of the direct-lightpath bound; see ``bounds.direct``."""

from typing import Any

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR, floyd_warshall
from lipto_engine.optimise.native.bound_state import (
    DISTANCE,
    DISTANCE_TO,
    LOAD,
    PRICE,
    DirectDemand,
    DirectState,
)
from lipto_engine.optimise.native.records import GBPS, POWER


@kernel
def _surcharge(steps: Any, demand: DirectDemand) -> tuple[float, float]:
    """The most that a demand's own arc can charge it on top of the price, and its slope in that."""
    top = steps[demand.kind, -2, GBPS]
    slope = max(top / demand.gbps, 1.0)  # past the top, power is at least per_gbps × capacity
    least = (demand.per_gbps - demand.price) * slope
    for step in range(1, steps.shape[1] - 1):
        capacity = steps[demand.kind, step, GBPS]
        own = min(demand.gbps, capacity)
        extra = (steps[demand.kind, step, POWER] - demand.price * capacity) / own
        if extra <= least:
            least, slope = extra, capacity / own
    return least, slope


@kernel
def _next_hop(table: Any, node: int, target: int, besides: int) -> tuple[float, int]:
    price, onward = table[PRICE, node], table[DISTANCE_TO, target]
    least, best = FAR, -1
    for other in range(len(price)):
        if price[other] + onward[other] < least and other != besides:
            least, best = price[other] + onward[other], other
    return least, best


@kernel
def direct_step(state: DirectState) -> None:
    """Move the prices in their directions, then find the bound that they prove."""
    control, table, count = state.control[0], state.table, state.table.shape[1]
    for index in range(len(state.demands)):
        demand = state.demands[index]
        if demand.kind >= 0:
            moved = demand.price + control.step * demand.per_gbps * demand.direction
            demand.price = min(max(moved, 0.0), demand.per_gbps)
            table[PRICE, demand.source, demand.target] = demand.price
    for tail in range(count):
        for head in range(count):
            table[DISTANCE, tail, head], table[LOAD, tail, head] = table[PRICE, tail, head], 0.0
        table[DISTANCE, tail, tail] = 0.0
    floyd_warshall(table[DISTANCE], table[DISTANCE_TO, 0], 0)
    for tail in range(count):
        for head in range(count):
            table[DISTANCE_TO, head, tail] = table[DISTANCE, tail, head]
    control.value = 0.0
    for index in range(len(state.demands)):
        demand = state.demands[index]
        node, target = int(demand.source), int(demand.target)
        worth, hop = _next_hop(table, node, target, target)
        extra, slope = _surcharge(state.steps, demand) if demand.kind >= 0 else (FAR, 1.0)
        demand.slope = slope * demand.gbps
        if demand.price + extra < worth:
            worth = demand.price + extra
            table[LOAD, node, target] += demand.gbps * (1 - slope)
        else:
            for _ in range(count):
                table[LOAD, node, hop] += demand.gbps
                if hop == target:
                    break
                node, hop = hop, _next_hop(table, hop, target, hop)[1]
        state.worth[index] = worth
        control.value += demand.gbps * worth
    for index in range(len(state.demands)):
        demand = state.demands[index]
        pull = table[LOAD, demand.source, demand.target] / demand.slope
        demand.direction = 0.8 * demand.direction + 0.2 * min(pull, 3.0)
