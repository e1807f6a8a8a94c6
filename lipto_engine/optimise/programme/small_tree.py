"""LIPTO's own branch and cut, for networks so small that a dense tableau beats HiGHS many times."""

from collections.abc import Callable, Generator, Iterator, Sequence

import numpy as np

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native import tree_state as layout
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.native.tree_state import TreeControl, TreeState
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.distances import Bools, Floats
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.programme.bounding import BoundingModel
from lipto_engine.optimise.programme.jobs import REJECTED, Finding
from lipto_engine.optimise.programme.matrix import MatrixRow

_DEEPEST = 120
_MOST_ROWS = 450
_SLICE_WORK = 1_000_000


class DenseTree:
    """Minimises ``cost`` over variables from 0 to a limit each, depth first."""

    def __init__(self, cost: Floats, whole: Bools, rows: Sequence[MatrixRow]) -> None:
        count, lengths = len(cost), np.array([len(row.columns) for row in rows], dtype=int)
        height = min(len(rows) + 1, count + 200, _MOST_ROWS)
        self._state = state = TreeState(
            control=TreeControl.zeros(1),
            levels=layout.Level.zeros(_DEEPEST),
            variables=layout.Variable.zeros(count),
            constraints=layout.Constraint.zeros(len(rows)),
            terms=layout.Term.zeros(int(lengths.sum())),
            tableau=np.zeros((_DEEPEST, height, count)),
            rows=layout.TableauLine.zeros(_DEEPEST, height),
            columns=layout.TableauLine.zeros(_DEEPEST, count),
            limits=np.zeros((_DEEPEST, 2, count)),
            spare_row=np.zeros(count),
        )
        state.terms["variable"] = np.concatenate([row.columns for row in rows])
        state.terms["coefficient"] = np.concatenate([row.values for row in rows])
        state.constraints["least"] = [row.least for row in rows]
        state.constraints["equal"] = [row.equal for row in rows]
        state.constraints["end"] = np.cumsum(lengths)
        state.constraints["start"] = state.constraints["end"] - lengths
        state.variables["whole"], state.variables["cost"] = whole, cost
        self._control, self._kernels = TreeControl.first(state.control), Kernels(state)

    def search(
        self, budget: Budget, low: Floats, high: Floats, cutoff: Callable[[], float], noise: float
    ) -> Generator[Floats, None, float | None]:
        """Yield solutions of at most ``cutoff``. If the tree ends, return the least bound that it
        could not rule out: infinity, if it ruled out everything.

        Costs are perturbed by ``noise`` in all, so that the simplex cannot cycle. Bounds are not.
        """
        state, control, count = self._state, self._control, len(high)
        shift = np.random.default_rng(0).uniform(1, 2, count) * noise / count
        state.tableau[0, 0] = state.variables["cost"] + shift / np.maximum(1, high / 10)
        state.rows[0, 0] = 0
        state.rows[0]["value"][0] = state.tableau[0, 0] @ low
        state.columns[0]["value"], state.columns[0]["owner"] = low, np.arange(count)
        state.limits[0] = low, high
        state.levels[0] = 0
        state.levels[0]["rows"], state.levels[0]["variable"] = 1, -1
        control.depth, control.floor = 0, np.inf
        while control.depth >= 0:
            if budget.over():
                return None
            control.cutoff, control.work, control.work_limit = cutoff(), 0, _SLICE_WORK
            self._kernels.run("explore")
            budget.spend(control.work)
            if control.found:
                yield state.variables["value"].copy()
        return float(control.floor)


class SmallProof:
    def __init__(self, model: BoundingModel) -> None:
        self._model, self._matrix = model, model.matrix
        self._granularity = Granularity(model.matrix.programme.problem.network)
        rows = [*model.matrix.rows, *model.every_cut()]
        self._tree = DenseTree(model.matrix.cost, model.matrix.whole, rows)

    def close_gap(
        self, budget: Budget, bound: float, power: Callable[[], float]
    ) -> Iterator[Finding]:
        """Yield better designs and proven bounds. ``power`` tells of the best plan so far.

        A depth-first search proves nothing until it ends, so it is aimed at rising targets.
        """
        if not (yield from self._admits_plan_in_hand(budget)):
            return
        share = 0.4
        while not budget.over() and bound < power():
            began = budget.now()
            target = self._granularity.round_up(bound + share * (power() - bound))
            target = target if target < power() * 0.995 else power()
            if (floor := (yield from self._search(budget, target, power))) is None:
                return
            aimed = min(target, power())
            bound = min(aimed, self._granularity.round_up(min(floor, aimed)))
            yield bound
            if bound < aimed * (1 - 1e-9):
                return  # the arithmetic failed somewhere, and would again
            spent = (budget.now() - began) / max(budget.left, 1e-9)
            share = 1 if spent < 0.03 else 0.5 if spent < 0.1 else 0.2

    def _admits_plan_in_hand(self, budget: Budget) -> Generator[Finding, None, bool]:
        """False too if the simplex could not tell; but that is no fault of the model."""
        matrix, counts = self._matrix, self._model.in_hand
        low, high = np.zeros(len(matrix.upper)), matrix.upper.copy()
        low[matrix.lit], high[matrix.lit] = counts, counts
        most = self._model.power * matrix.scale * (1 + 1e-6)
        try:
            if (counts <= matrix.upper[matrix.lit] + 1e-9).all():
                next(self._tree.search(budget, low, high, lambda: most, 1e-6))
                return True
        except StopIteration as end:
            if end.value != np.inf:
                return False
        yield REJECTED
        return False

    def _search(
        self, budget: Budget, target: float, power: Callable[[], float]
    ) -> Generator[Design, None, float | None]:
        """Try all that draws less than ``target``. Returns the floor, if the tree ended."""
        scale, upper, cutoff = self._matrix.scale, self._matrix.upper, self._granularity.cutoff
        noise = min(1.0, (target - cutoff(target)) * scale) / 200
        solutions = self._tree.search(
            budget, np.zeros(len(upper)), upper, lambda: cutoff(min(target, power())) * scale, noise
        )
        try:
            while True:
                if design := self._model.design(next(solutions)):
                    yield design
        except StopIteration as end:
            return None if end.value is None else end.value / scale
