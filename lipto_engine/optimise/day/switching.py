"""Among designs of equal power, those that switch the fewest lightpaths over the day."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from itertools import groupby

import numpy as np

from lipto_engine.optimise.day.traffic import Day, TrafficMatrix
from lipto_engine.optimise.problem.design import Design, working_counts
from lipto_engine.optimise.problem.network import Option

_MOST_RIVALS = 6


def switches(before: Mapping[Option, int], after: Mapping[Option, int]) -> int:
    return sum(abs(before.get(option, 0) - after.get(option, 0)) for option in {*before, *after})


def rank(day: Day, matrix: TrafficMatrix, design: Design) -> tuple[float, int]:
    """The lesser design is the better: by power, then by the switching around its periods."""
    lit = working_counts(design.lightpaths)
    return _level(design.power), sum(switches(lit, each.lit) for each in day.neighbours(matrix))


def share_designs(
    day: Day, borrowed: Callable[[TrafficMatrix, TrafficMatrix], Design | None]
) -> None:
    """Let each matrix take another's lightpaths of equal power, where the day then switches less.

    ``borrowed`` gives the second's design on the first's lightpaths, if they can carry it. One
    period alone seldom gains by a change, so the choice is a shortest path around the day.
    """
    level: dict[float, dict[frozenset[object], TrafficMatrix]] = defaultdict(dict)
    for matrix in day.matrices:
        level[_level(matrix.power)].setdefault(frozenset(matrix.lit.items()), matrix)
    choices = {}
    for matrix in day.matrices:
        rivals = [*day.neighbours(matrix), *level[_level(matrix.power)].values()]
        others = {
            frozenset(each.lit.items()): each
            for each in rivals
            if _level(each.power) == _level(matrix.power) and each.lit != matrix.lit
        }
        found = (borrowed(each, matrix) for each in list(others.values())[:_MOST_RIVALS])
        choices[matrix] = list(filter(None, [matrix.design, *found]))
    stages = [matrix for matrix, _ in groupby(day.in_order)]
    if all(len(own) == 1 for own in choices.values()):
        return
    before, designs = _in_all(day), [matrix.design for matrix in day.matrices]
    lit = [[working_counts(design.lightpaths) for design in choices[each]] for each in stages]
    for matrix, choice in zip(stages, _shortest_cycle(lit), strict=True):
        matrix.design = choices[matrix][choice]
    if _in_all(day) > before:  # a matrix that comes twice was given two designs
        for matrix, design in zip(day.matrices, designs, strict=True):
            matrix.design = design


def _shortest_cycle(stages: list[list[Counter[Option]]]) -> list[int]:
    """A choice for each stage, such that the switches from each to the next add up to least."""
    cost = np.where(np.eye(len(stages[0])), 0, np.inf)  # [first choice, choice]
    came_from = []
    for here, there in zip(stages, [*stages[1:], stages[0]], strict=True):
        through = cost[:, :, None] + [[switches(a, b) for b in there] for a in here]
        came_from.append(through.argmin(axis=1))
        cost = through.min(axis=1)
    first = int(cost.diagonal().argmin())
    chosen = [first]
    for before in reversed(came_from):
        chosen.append(int(before[first, chosen[-1]]))
    return chosen[:0:-1]


def _in_all(day: Day) -> int:
    lit = [each.lit for each in day.in_order]
    return sum(map(switches, lit, [*lit[1:], lit[0]]))


def _level(power: float) -> float:
    return float(f"{power:.9g}")
