"""Handing a model to HiGHS, whose own account of a run is the only one to trust."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
import pulp

from lipto_engine.optimise.programme.lightpaths import Programme
from lipto_engine.optimise.programme.matrix import Matrix, MatrixRow

# HiGHS can reject a solution that is as near the edge as its own tolerance, so flows get more room.
_MARGIN = 4e-6


def as_written(programme: Programme, **options: object) -> Any:
    """A HiGHS model of a programme with no scaling, not yet run."""
    solver = pulp.HiGHS(msg=False, **options)
    solver.createAndConfigureSolver(programme.model)
    solver.buildSolverModel(programme.model)
    return programme.model.solverModel


def to_highs(matrix: Matrix, **options: object) -> Any:
    highs: Any = highspy.Highs()
    set_options(highs, output_flag=False, **options)
    count = len(matrix.cost)
    every = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), matrix.upper)
    highs.changeColsCost(count, every, matrix.cost)
    highs.changeColsIntegrality(count, every, matrix.whole.astype(np.uint8))
    add_rows(highs, matrix.rows)
    return highs


def set_options(highs: Any, **options: object) -> None:
    for option, value in options.items():
        highs.setOptionValue(option, value)


def add_rows(highs: Any, rows: Sequence[MatrixRow]) -> None:
    if rows:
        least = np.array([row.least - _MARGIN * row.holds_flows for row in rows])
        most = np.where([row.equal for row in rows], least, np.inf)
        start = np.cumsum([0, *(len(row.columns) for row in rows[:-1])], dtype=np.int32)
        columns = np.concatenate([row.columns for row in rows])
        values = np.concatenate([row.values for row in rows])
        highs.addRows(len(rows), least, most, len(columns), start, columns, values)


def has_solution(highs: Any) -> bool:
    return bool(highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)
