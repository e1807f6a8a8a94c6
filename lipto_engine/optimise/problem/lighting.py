"""How a routing gets its lightpaths, and what capacity costs as the search should see it."""

from typing import Protocol

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps, capacity_steps
from lipto_engine.optimise.problem.design import Design, Routing, light


class Lighting(Protocol):
    @property
    def problem(self) -> Problem: ...
    def steps(self) -> CapacitySteps: ...
    def light(self, routing: Routing) -> Design: ...


class CheapestMixes:
    """Each arc gets the cheapest mix of its candidates."""

    def __init__(self, candidates: Candidates) -> None:
        self._candidates, self.problem = candidates, candidates.problem

    def steps(self) -> CapacitySteps:
        return capacity_steps(self.problem, complete=False)

    def light(self, routing: Routing) -> Design:
        return light(self._candidates, routing)
