"""The routing LP as pruning asks it: does the traffic still fit with less capacity?"""

from collections.abc import Callable

import numpy as np

from lipto_engine.optimise.paper.certificates import Certificates
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.routing.path_lp import PathLp


class TrialLp(PathLp):
    """One model lives through all the trials, so each starts from the last basis."""

    def __init__(self, problem: Problem, stop: Callable[[], bool]) -> None:
        super().__init__(problem, stop)
        self._certificates = Certificates(problem)
        self._capacity = np.empty(0)  # as the rows now have it

    def route_with_less(
        self, capacity: Floats, less: Floats, flows: Callable[[], Routing]
    ) -> Routing | None:
        """Given ``flows`` that fit ``capacity``, some that fit ``less``; None if there are none."""
        arc = int((capacity - less).argmax())
        if self._certificates.rule_out(less, arc):
            return None
        primal = np.array_equal(capacity, self._capacity)
        if not primal:
            self._set_capacity(capacity, flows())
            self._capacity = capacity
        # An overflow below 0 is spare room. Rewarding that keeps the last basis feasible.
        self._limit_overflow(less - capacity, 0)
        while self._run(primal=primal):
            values = np.array(self._model.getSolution().col_value)
            if (values[: len(less)] + (capacity - less) / self._unit).max() <= self._fits:
                return self._routing(values, less)
            if self._certificates.learn(self.arc_prices(), less, arc):
                break
            if not (primal := self._add_cheaper_paths(capacity)):
                break
        return None
