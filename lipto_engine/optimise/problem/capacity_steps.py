"""The capacities worth buying on an arc, each at its least power."""

import math
from dataclasses import dataclass

import numpy as np

from lipto_engine.optimise.native.records import GBPS, POWER
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Floats, Ints

STEPS = 32
_MOST_KINDS = 1500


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
    table = []
    for row in kinds.tolist():
        rates = [(size, cost) for size, cost in zip(gbps, row, strict=True) if cost < math.inf]
        steps = cheapest_steps(rates, 0)
        if not complete and steps[-1][0] < 2 * max(rates)[0]:
            steps = cheapest_steps(rates, 0.3)
        table.append([*steps, min(rates, key=lambda rate: (rate[1] / rate[0], -rate[0]))])
    return CapacitySteps(kind, np.array(table, dtype=float))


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


def cheapest_steps(rates: list[tuple[float, float]], growth: float) -> list[tuple[float, float]]:
    """Each step is the cheapest way past the last, by at least ``growth`` of it."""
    steps = [(0.0, 0.0)]
    base = [0] * len(rates)  # for each rate, the lowest step from which one lightpath gets past
    while len(steps) < STEPS:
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
