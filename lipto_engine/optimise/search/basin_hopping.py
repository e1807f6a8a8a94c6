"""Very short annealing cycles, each from the last plan that was nearly as good as its start.

With few candidate arcs and economies of scale, plans that light other links lie in other basins.
A long cycle only settles further in the one that it fell into.
"""

import math
from random import Random

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.design import Design, Routing
from lipto_engine.optimise.problem.lighting import Lighting
from lipto_engine.optimise.search.annealer import Annealer

_MOVES = 12, 45  # for each lit arc
_TEMPERATURE = 0.003  # of the power
_MOST_ARCS = 180  # with more, a cycle this short ends far from the best


def has_basins(lighting: Lighting, lit_arcs: int) -> bool:
    """Whether there are several rates, and few arcs to choose from."""
    problem = lighting.problem
    arcs = len(problem.tail) / (1 + problem.network.two_way)
    sparse = len(problem.tail) < problem.router_count**2 / 2
    return len(problem.network.rates) > 1 and sparse and 0 < arcs <= min(2 * lit_arcs, _MOST_ARCS)


class BasinHopping:
    def __init__(self, lighting: Lighting, start: Routing, seed: int) -> None:
        self._lighting, self._steps, self._random = lighting, lighting.steps(), Random(seed)
        self._routing, self._power = start, math.inf  # where the next cycle starts
        self._annealer: Annealer | None = None
        self.seconds, self.least_power = 0.0, math.inf

    def hop(self, budget: Budget) -> Design | None:
        """One cycle, and its plan."""
        began, random, lighting = budget.now(), self._random, self._lighting
        annealer = self._annealer or Annealer(
            lighting.problem, self._steps, self._routing, random.getrandbits(32)
        )
        seconds = max(0.01, random.uniform(*_MOVES) * annealer.lit_arcs * annealer.move_seconds)
        routings = annealer.cycle(budget.part(seconds), math.inf, opening=random.uniform(0, 1.2))
        design = min(map(lighting.light, routings), key=lambda each: each.power, default=None)
        self._annealer = None
        if design and design.power < self._power * (1 + _TEMPERATURE * random.expovariate(1)):
            self._annealer, self._routing, self._power = annealer, design.routing, design.power
            self.least_power = min(self.least_power, design.power)
        self.seconds += budget.now() - began
        return design
