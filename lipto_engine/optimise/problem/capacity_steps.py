"""The capacities worth buying on an arc, each at its least power."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lipto_engine.optimise.native.records import GBPS, POWER
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Floats, Ints

Offer = tuple[float, float]  # Gb/s, and the power that they draw

STEPS = 32
_MOST_KINDS = 1500
# Many rates make many steps. A search that skips some misjudges plans by a percent or more.
_MORE_STEPS, _FEW_KINDS, _GROWTHS = 100, 300, (0, 0.05, 0.3)


@dataclass(frozen=True)
class CapacitySteps:
    """Arcs whose rates draw the same powers are of one kind, and share their steps.

    Step 0 is no capacity. After the top step comes one more entry, the bulk lightpath: that of
    the most efficient rate, by which capacity grows from there on.
    """

    kind: Ints  # [arc]
    table: Floats  # [kind, step, column]

    @property
    def bulk_gbps(self) -> Floats:
        return self.table[:, -1, GBPS]

    @property
    def bulk_power(self) -> Floats:
        return self.table[:, -1, POWER]

    @property
    def per_gbps(self) -> Floats:
        """[arc]: no step draws less for each Gb/s."""
        return (self.bulk_power / self.bulk_gbps)[self.kind]


def capacity_steps(problem: Problem, *, complete: bool) -> CapacitySteps:
    """``complete`` steps miss none below the top and overstate no power, as a bound needs.

    Otherwise some may be skipped, so that the top lies past the fastest rate.
    """
    power = problem.power
    kinds, kind = _distinct_rows(power)
    levels = 512
    while len(kinds) > _MOST_KINDS:  # power per km makes every arc its own kind
        levels //= 2
        kinds, kind = _distinct_rows(_rounded_down(power, levels))
        if levels == 1:
            break
    gbps = problem.network.gbps.tolist()
    offers = [
        [(size, cost) for size, cost in zip(gbps, row, strict=True) if cost < math.inf]
        for row in kinds.tolist()
    ]
    table = [cheapest_steps(rates, 0) for rates in offers]
    if not (complete or all(map(_goes_far_enough, table, offers))):
        if len(offers) <= _FEW_KINDS:
            table = [list(_finest_steps(tuple(rates))) for rates in offers]
        else:
            table = [
                steps if _goes_far_enough(steps, rates) else cheapest_steps(rates, _GROWTHS[-1])
                for steps, rates in zip(table, offers, strict=True)
            ]
    for steps, rates in zip(table, offers, strict=True):
        steps.append(min(rates, key=lambda rate: (rate[1] / rate[0], -rate[0])))
    return CapacitySteps(kind, np.array(table, dtype=float))


def _goes_far_enough(steps: Sequence[Offer], rates: Sequence[Offer]) -> bool:
    return steps[-1][0] >= 2 * max(rates)[0]


@lru_cache(maxsize=2 * _FEW_KINDS)
def _finest_steps(rates: tuple[Offer, ...]) -> tuple[Offer, ...]:
    for growth in _GROWTHS:
        if _goes_far_enough(steps := cheapest_steps(rates, growth, _MORE_STEPS), rates):
            break
    return tuple(steps)


def _distinct_rows(rows: Floats) -> tuple[Floats, Ints]:
    order = np.lexsort(rows.T)
    first = np.concatenate([[True], (rows[order][1:] != rows[order][:-1]).any(axis=1)])
    kind = np.empty(len(rows), dtype=np.int32)
    kind[order] = np.cumsum(first) - 1
    return rows[order][first], kind


def _rounded_down(power: Floats, levels: int) -> Floats:
    rounded = power.copy()
    for column in rounded.T:
        finite = np.isfinite(column)
        if finite.any() and (spread := np.ptp(column[finite])):
            least, width = column[finite].min(), spread / levels
            column[finite] = least + np.floor((column[finite] - least) / width) * width
    return rounded


def cheapest_steps(rates: Sequence[Offer], growth: float, most: int = STEPS) -> list[Offer]:
    """Each step is the cheapest way past the last, by at least ``growth`` of it."""
    steps = [(0.0, 0.0)]
    base = [0] * len(rates)  # for each rate, the lowest step from which one lightpath gets past
    while len(steps) < most:
        wanted = steps[-1][0] * (1 + growth + 1e-12) + 1e-300
        offers = []
        for index, (gbps, power) in enumerate(rates):
            while steps[base[index]][0] + gbps < wanted and base[index] + 1 < len(steps):
                base[index] += 1
            below, paid = steps[base[index]]
            count = max(1, math.ceil((wanted - below) / gbps))
            offers.append((float(f"{paid + count * power:.13g}"), -(below + count * gbps)))
        least, capacity = min(offers)
        steps.append((-capacity, least))
    return steps
