"""The dense simplex and its branching, against HiGHS on random programmes."""

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.programme.matrix import MatrixRow
from lipto_engine.optimise.programme.small_tree import DenseTree


def random_programme(seed, whole_share):
    """Covering rows with some negative terms and some equations. A few are infeasible."""
    random = np.random.default_rng(seed)
    count, height = random.integers(3, 25), random.integers(2, 30)
    matrix = random.integers(-2, 6, (height, count)) * (random.random((height, count)) < 0.4)
    matrix[np.arange(height), random.integers(count, size=height)] = 3
    upper = random.integers(1, 5, count).astype(float)
    least = (matrix @ random.integers(0, upper + 1)).astype(float)
    equal = random.random(height) < 0.15
    least -= ~equal * random.uniform(-3 * (seed % 4 == 0), 4, height)
    cost = random.integers(0, 20, count) * random.choice([1, 0.37], count)
    return cost, upper, random.random(count) < whole_share, matrix / 5, least / 5, equal


def least_by_tree(cost, upper, whole, matrix, least, equal):
    """Each solution lowers the cutoff, until the tree rules out all the rest."""
    rows = [
        MatrixRow(np.flatnonzero(row).astype(np.int32), row[row != 0], side, is_equal)
        for row, side, is_equal in zip(matrix, least, equal, strict=True)
    ]
    best = [cost @ upper + 1]
    budget = Budget(5, lambda: False, counted=True)
    search = DenseTree(cost, whole, rows).search(
        budget, 0 * upper, upper, lambda: best[-1] - 1e-4, 1e-7
    )
    try:
        while True:
            values = next(search)
            assert (matrix @ values >= least - 1e-6).all()
            assert abs(matrix @ values - least)[equal].max(initial=0) < 1e-6
            assert abs(values - values.round())[whole].max(initial=0) < 1e-6
            best.append(cost @ values)
    except StopIteration as end:
        assert end.value == np.inf
    return best[-1] if len(best) > 1 else None


@pytest.mark.parametrize("whole_share", [0, 0.5, 1], ids=["linear", "mixed", "integer"])
def test_the_optimum_is_that_of_highs(whole_share):
    answers = []
    for seed in range(40):
        programme = cost, upper, whole, matrix, least, equal = random_programme(seed, whole_share)
        expected = milp(
            cost,
            constraints=LinearConstraint(matrix, least, np.where(equal, least, np.inf)),
            integrality=whole,
            bounds=Bounds(0, upper),
            options={"mip_rel_gap": 0},
        ).fun
        answers.append(least_by_tree(*programme))
        assert answers[-1] == pytest.approx(expected, abs=2e-4), seed
    assert 0 < answers.count(None) < 15
