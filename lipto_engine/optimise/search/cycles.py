"""A thread's search: annealing cycles that grow longer, so that good plans come early too."""

import math
from collections import deque
from collections.abc import Callable

import numpy as np

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.lighting import Lighting
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.search.annealer import Annealer
from lipto_engine.optimise.search.basin_hopping import BasinHopping, has_basins
from lipto_engine.optimise.search.parameters import can_lean

# The moves that a cycle tries for each lit arc: in the first, and at most, by the lit arcs. With
# few, the best of many cycles beats a longer one; with many, length still pays.
_FEWEST_MOVES, _MOST_MOVES = 2.5, {15: 150, 35: 1200, 110: 12_000}
_MOST_IN_A_TURN = 1200
_GROWTH = 3
_LEANS, _TRIAL_MOVES, _TRIAL_SHARE = (0, -1, -2, -3), 60, 0.07  # the share is of the time left
_NOISE = 0.008  # of the power, between two such trials
# Where even a cycle of few moves takes seconds, they grow less, so that Stop finds a recent plan.
_SLOW_GROWTH, _SLOW, _HURRIED = 2, 1.5, 40
# The time for basin hopping against that for cycles, by the ratio of its best plan to the run's.
_HOPPING = {1.0: 2, 1.004: 0.5, 1.015: 0.1}


class PlainSearch:
    """Searches over fixed routes. It can be paused, and goes on where it stopped.

    A cycle cannot be paused, so they stay short while it ``takes_turns`` with a tree.
    """

    def __init__(
        self,
        run: Run,
        lighting: Lighting,
        start: Routing,
        seed: int,
        resuming: bool,
        takes_turns: Callable[[], bool] = bool,
    ) -> None:
        self._run, self._lighting, self._start, self._seed = run, lighting, start, seed
        self._annealer: Annealer | None = None
        self._moves = float(_FEWEST_MOVES)
        self._resuming, self._takes_turns = resuming, takes_turns
        self._lean: float | None = 0 if resuming else None
        self._hopping: BasinHopping | None = None
        self._cycle_seconds = 0.0

    def go(self, budget: Budget) -> None:
        run = self._run
        if self._annealer is None:
            problem = self._lighting.problem
            self._annealer = Annealer(problem, self._lighting.steps(), self._start, self._seed)
            if not self._resuming:
                self._annealer.thin(budget.part(budget.left / 3))
            if has_basins(self._lighting, self._annealer.lit_arcs):
                self._hopping = BasinHopping(self._lighting, self._start, self._seed)
        annealer = self._annealer
        while not budget.pause():
            if self._hopping and self._hopping.seconds < self._hopping_share * self._cycle_seconds:
                if design := self._hopping.hop(budget):
                    run.offer(design)
                continue
            if self._lean is None and self._moves > _TRIAL_MOVES / 2:
                self._lean = self._best_lean(annealer, budget)
            seconds = max(0.01, self._moves * annealer.lit_arcs * annealer.move_seconds)
            growth = _SLOW_GROWTH if seconds > _SLOW and self._moves < _HURRIED else _GROWTH
            most = float(np.interp(annealer.lit_arcs, [*_MOST_MOVES], [*_MOST_MOVES.values()]))
            most = min(most, _MOST_IN_A_TURN) if self._takes_turns() else most
            # A cycle is worth more than any shorter ones, so the last takes all that is left.
            room = 3 if self._moves == _FEWEST_MOVES else 1.5 * (1 + growth)
            if self._moves < most and self._hopping_share < 1 and budget.left < room * seconds:
                seconds = budget.left
            for routing in annealer.cycle(
                budget.part(seconds), run.power, warm=0.4 * self._resuming, lean=self._lean or 0
            ):
                run.offer(self._lighting.light(routing))
            self._moves = min(self._moves * growth, most)
            self._cycle_seconds += seconds

    @property
    def _hopping_share(self) -> float:
        if not (self._hopping and self._hopping.least_power < math.inf):
            return float(self._hopping is not None)
        behind = self._hopping.least_power / (self._run.power or 1)
        return float(np.interp(behind, [*_HOPPING], [*_HOPPING.values()]))

    def _best_lean(self, annealer: Annealer, budget: Budget) -> float:
        """A cycle seldom crosses from one mix of rates to another, so short ones try some out."""
        network = self._lighting.problem.network
        usual = _TRIAL_MOVES * annealer.lit_arcs * annealer.move_seconds
        seconds = min(usual, _TRIAL_SHARE * budget.left)
        mixed = len(network.rates) > 1 and can_lean(annealer.lit_arcs, len(network.size))
        if not mixed or seconds < usual / 6:
            return 0
        self._moves = _GROWTH * _TRIAL_MOVES
        best, least = 0, math.inf
        for lean in _LEANS:
            drawn = math.inf
            for routing in deque(annealer.cycle(budget.part(seconds), math.inf, lean=lean), 1):
                self._run.offer(design := self._lighting.light(routing))
                drawn = design.power
            if drawn < least * (1 - _NOISE):
                best, least = lean, drawn
            elif drawn > least * (1 + _NOISE / 2) or lean < best - 1:
                break
        return best
