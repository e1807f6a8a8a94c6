"""A thread's search: annealing cycles that grow longer, so that good plans come early too."""

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.lighting import Lighting
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.search.annealer import Annealer

# The moves that a cycle tries for each lit arc: in the first, and at most.
_FEWEST_MOVES, _MOST_MOVES = 2.5, 1200
_GROWTH = 3
# Where even a cycle of few moves takes seconds, they grow less, so that Stop finds a recent plan.
_SLOW_GROWTH, _SLOW, _HURRIED = 2, 1.5, 40


class PlainSearch:
    """Searches over fixed routes. It can be paused, and goes on where it stopped."""

    def __init__(
        self, run: Run, lighting: Lighting, start: Routing, seed: int, resuming: bool
    ) -> None:
        self._run, self._lighting, self._start, self._seed = run, lighting, start, seed
        self._annealer: Annealer | None = None
        self._moves = float(_FEWEST_MOVES)
        self._resuming = resuming

    def go(self, budget: Budget) -> None:
        run = self._run
        if self._annealer is None:
            problem = self._lighting.problem
            self._annealer = Annealer(problem, self._lighting.steps(), self._start, self._seed)
            if not self._resuming:
                self._annealer.thin(budget.part(budget.left / 3))
        annealer = self._annealer
        while not budget.pause():
            seconds = max(0.01, self._moves * annealer.lit_arcs * annealer.move_seconds)
            growth = _SLOW_GROWTH if seconds > _SLOW and self._moves < _HURRIED else _GROWTH
            # A cycle is worth more than any shorter ones, so the last takes all that is left.
            room = 3 if self._moves == _FEWEST_MOVES else 1.5 * (1 + growth)
            if self._moves < _MOST_MOVES and budget.left < room * seconds:
                seconds = budget.left
            for routing in annealer.cycle(
                budget.part(seconds), run.power, warm=0.4 * self._resuming
            ):
                run.offer(self._lighting.light(routing))
            self._moves = min(self._moves * growth, _MOST_MOVES)
