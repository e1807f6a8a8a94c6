"""The search on finite fibres, which are often more than a plan needs."""

from collections.abc import Callable
from typing import Protocol

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.run import Run

_TRIAL_SHARE = 0.08  # of the time


class Search(Protocol):
    def go(self, budget: Budget) -> None: ...


class FiniteFibreSearch:
    """The quicker search that ignores the fibres, until its best design does not fit on them.

    ``around`` makes the search that then routes around full links, from that design.
    """

    def __init__(self, run: Run, ignoring: Search, around: Callable[[Design], Search]) -> None:
        self._run, self._search, self._around = run, ignoring, around
        self._tried = self._crowded = False

    def go(self, budget: Budget) -> None:
        run = self._run
        if not self._tried:
            self._tried = True
            seconds = max(_TRIAL_SHARE, min(0.4, run.network.router_count / 1000)) * budget.left
            trial = budget.part(min(seconds, 0.002 * run.network.router_count**2))
            self._search.go(trial.pausing(trial.left))
        if not self._crowded:
            if not run.crowded:
                self._search.go(budget.part(budget.left, until=lambda: run.crowded))
            if budget.over() or not run.crowded or run.unfitting is None:
                return
            self._crowded, self._search = True, self._around(run.unfitting)
        self._search.go(budget)
