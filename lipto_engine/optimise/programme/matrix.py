"""A programme as a sparse matrix, scaled so that a solver's absolute tolerances suit it.

Whatever is too small or too large for floating point is rounded towards a relaxation. So at any
scale of traffic and power, a bound on this matrix is a bound on the programme.
"""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pulp

from lipto_engine.optimise.bounds.cut_sets import CutSet
from lipto_engine.optimise.problem.distances import Floats, Ints
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.problem.network import Option
from lipto_engine.optimise.programme.lightpaths import Programme

_SMALLEST = 1e-5  # of a row's largest coefficient
_MOST_WHOLE = 1e6  # a count that can be larger is taken as continuous
_SCALED_POWER = 1000


class MatrixRow(NamedTuple):
    """Σ values × columns ≥ least, or = least if ``equal``."""

    columns: Ints
    values: Floats
    least: float
    equal: bool = False
    holds_flows: bool = False  # an inequality with continuous columns


class Matrix:
    """Of the plans that draw at most ``to_beat``. The objective is their power × ``scale``."""

    def __init__(self, programme: Programme, to_beat: float, *, in_steps: bool = False) -> None:
        """``in_steps`` makes the costs whole numbers where it can, which HiGHS makes use of."""
        self.programme, network = programme, programme.problem.network
        step = Granularity(network).step
        self.scale = 1 / step if in_steps and to_beat < 1e6 * step else _SCALED_POWER / to_beat
        variables = list(dict.fromkeys([*programme.lit, *programme.model.variables()]))
        self.place = place = {variable: index for index, variable in enumerate(variables)}
        self.lit = np.array([place[variable] for variable in programme.lit], dtype=np.int32)
        cost = np.array([programme.model.objective.get(each, 0) for each in variables], dtype=float)
        upper = np.array([each.upBound or 0 for each in variables], dtype=float)
        whole = np.array([each.cat == pulp.LpInteger for each in variables])
        affordable = np.floor(to_beat * (1 + 1e-9) / np.where(cost > 0, cost, np.nan))
        upper = np.fmin(upper, affordable)
        self.whole = whole & (upper <= _MOST_WHOLE)
        typical = np.where(whole, 0, network.size.mean())
        self._unit = np.where(self.whole, 1, np.clip(typical, upper / 100, upper)) * (upper > 0)
        self.upper = upper / np.where(upper > 0, self._unit, 1)
        cost *= self._unit * self.scale
        self.cost = np.where(cost < _SMALLEST / 10, 0, cost)
        self.rows: list[MatrixRow] = []
        for constraint in programme.constraints:
            columns = np.array([place[each] for each in constraint.keys()], dtype=np.int32)  # noqa: SIM118
            values: Floats = np.array(list(constraint.values()), dtype=float)
            equal = constraint.sense == pulp.LpConstraintEQ
            if row := self._scaled(columns, values, -constraint.constant, equal):
                self.rows.append(row)
        options = [column.option for column in programme.columns]
        self._rate = np.array([option.rate for option in options])
        self._tail, self._head = np.array([option.ends for option in options]).T

    def cut_row(self, cut: CutSet, counted: np.ndarray | None = None) -> MatrixRow | None:
        """``counted`` is a mask of the programme's columns; by default, all count."""
        leaves = cut.inside[self._tail] > cut.inside[self._head]
        weights = cut.coefficients[self._rate] * (leaves if counted is None else leaves & counted)
        values = np.bincount(self.lit, weights).astype(float)
        columns = np.flatnonzero(values).astype(np.int32)
        return self._scaled(columns, values[columns], cut.least, False)

    def lit_by_pair(self, values: Floats, counted: np.ndarray | None = None) -> Floats:
        """[rate, tail, head]: the lightpaths of a solution."""
        network = self.programme.problem.network
        lit = np.zeros((len(network.rates), network.router_count, network.router_count))
        counts = (values * self._unit)[self.lit] * (1 if counted is None else counted)
        np.add.at(lit, (self._rate, self._tail, self._head), counts)
        return lit

    def lightpaths(self, values: Floats) -> dict[Option, int]:
        counts = np.where(self.whole, np.round(values), np.ceil(values * self._unit))[self.lit]
        pairs = zip(self.programme.columns, counts.tolist(), strict=True)
        return {column.option: int(count) for column, count in pairs if count > 0}

    def values_of(self, lightpaths: Mapping[Option, int]) -> Floats:
        """A plan's values for the columns in ``lit``."""
        listed = {column.option for column in self.programme.columns}
        counts: Counter[Option] = Counter()
        for option, count in lightpaths.items():
            counts[option if option in listed else option.working()] += count
        values = np.array([counts[column.option] for column in self.programme.columns], dtype=float)
        return values / np.where(self._unit > 0, self._unit, 1)[self.lit]

    def safe_bound(self, duals: Floats) -> float:
        """The Lagrangian bound of any prices on the rows: true however they were found."""
        reduced, bound, turnover = self.cost.copy(), 0.0, 0.0
        for index in np.flatnonzero(duals).tolist():
            row, price = self.rows[index], duals.item(index)
            if price > 0 or row.equal:
                reduced[row.columns] -= price * row.values
                bound += price * row.least
                turnover += abs(price) * (1 + abs(row.least))
        return bound + float(np.minimum(reduced, 0) @ self.upper) - 1e-11 * turnover

    def _scaled(self, columns: Ints, values: Floats, least: float, equal: bool) -> MatrixRow | None:
        """None if nothing is left of the row."""
        values = values * self._unit[columns]
        columns, values = columns[values != 0], values[values != 0]
        if not len(values):
            return MatrixRow(columns, values, 1) if least > 0 else None
        largest = abs(values).max()
        values, least = values / largest, least / largest
        tiny = abs(values) < _SMALLEST
        if equal:
            return None if tiny.any() else MatrixRow(columns, values, least, True)
        if tiny.any():
            kept = ~tiny | (values > 0)
            columns, values = columns[kept], np.where(tiny, _SMALLEST, values)[kept]
        least = 0 if 0 < least < _SMALLEST else least
        return MatrixRow(columns, values, least, holds_flows=not self.whole[columns].all())
