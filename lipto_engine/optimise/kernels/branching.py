"""Depth-first branch and cut over the dense simplex."""

import numpy as np

from lipto_engine.optimise.kernels import kernel
from lipto_engine.optimise.kernels.distances import FAR
from lipto_engine.optimise.kernels.simplex import (
    add_violated,
    copy_level,
    optimise,
    read_values,
    safe_bound,
)
from lipto_engine.optimise.native.tree_state import TreeState

_WHOLE = 1e-7


@kernel
def _restrict(state: TreeState, depth: int, index: int, side: int) -> None:
    """Make a depth the branch of a variable down (0) or up (1) from its value."""
    level, value = state.levels[depth], state.variables[index].value
    limit = np.floor(value) + side
    state.limits[depth, 1 - side, index] = limit
    level.variable, level.side, level.reported = index, side, False
    level.parent_value, level.distance = state.rows[depth, 0].value, abs(limit - value)


@kernel
def _learn(state: TreeState, depth: int) -> None:
    level = state.levels[depth]
    if level.variable >= 0:
        variable = state.variables[level.variable]
        value = min(state.rows[depth, 0].value, state.control[0].cutoff)
        gain = max(0.0, value - level.parent_value) / max(level.distance, 0.05)
        if level.side:
            variable.gain_up, variable.tries_up = variable.gain_up + gain, variable.tries_up + 1
        else:
            variable.gain_down, variable.tries_down = (
                variable.gain_down + gain,
                variable.tries_down + 1,
            )
        level.variable = -1


@kernel
def _branching_variable(state: TreeState, depth: int) -> int:
    """The fractional variable that promises most on both sides. New ones are tried out first."""
    chosen, best = -1, -1.0
    for index in range(len(state.variables)):
        variable = state.variables[index]
        part = variable.value - np.floor(variable.value)
        if variable.whole and _WHOLE < part < 1 - _WHOLE:
            if min(variable.tries_down, variable.tries_up) < 1 and 0.1 < part < 0.9:
                for side in range(2):
                    copy_level(state, depth)
                    _restrict(state, depth + 1, index, side)
                    optimise(state, depth + 1, 25, state.control[0].cutoff)
                    _learn(state, depth + 1)
            down = part * variable.gain_down / max(variable.tries_down, 1.0)
            up = (1 - part) * variable.gain_up / max(variable.tries_up, 1.0)
            score = (down + 0.01 * part) * (up + 0.01 * (1 - part))
            if score > best:
                chosen, best = index, score
    return chosen


@kernel
def _tighten(state: TreeState, depth: int, room: float) -> None:
    """A variable cannot move further from its limit than its reduced cost leaves room for."""
    limits = state.limits[depth]
    for index in range(len(state.variables)):
        variable = state.variables[index]
        if variable.whole and variable.reduced > 1e-6 and variable.value == limits[0, index]:
            most = variable.value + np.floor(room / variable.reduced + 1e-6)
            limits[1, index] = min(limits[1, index], most)


@kernel
def explore(state: TreeState) -> None:
    """Work until ``work_limit``, the end of the tree (depth -1), or a solution (``found``)."""
    control = state.control[0]
    control.found = False
    while control.depth >= 0 and control.work < control.work_limit:
        depth = control.depth
        solved, bound = False, 0.0
        enough = control.cutoff + 0.1
        for _ in range(200):
            if not optimise(state, depth, 3000, enough):
                break
            if state.rows[depth, 0].value > enough:
                bound = safe_bound(state, depth)
                if bound > control.cutoff or state.rows[depth, 0].value == FAR:
                    break
                enough = state.rows[depth, 0].value + 1
            elif not add_violated(state, depth):
                solved, bound = True, safe_bound(state, depth)
                break
        _learn(state, depth)
        if bound > control.cutoff:
            control.depth -= 1
            continue
        index = -1
        if solved and depth + 1 < len(state.levels):
            read_values(state, depth)
            _tighten(state, depth, control.cutoff - bound)
            index = _branching_variable(state, depth)
            if index < 0 and not state.levels[depth].reported:
                state.levels[depth].reported = control.found = True
                return
        if index < 0:
            control.floor = min(control.floor, bound) if bound > 0 else 0.0  # or if it is NaN
            control.depth -= 1
        else:
            copy_level(state, depth)
            _restrict(state, depth + 1, index, 1)
            _restrict(state, depth, index, 0)
            control.depth += 1
