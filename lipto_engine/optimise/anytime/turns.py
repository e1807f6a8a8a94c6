"""Taking turns between the search and the tree, by which of plan and bound still moves."""

import math
import threading
from bisect import bisect_right
from collections.abc import Callable
from functools import partial

from lipto_engine.optimise.anytime.planting import tree_can_close
from lipto_engine.optimise.anytime.tree_goal import RunGoal
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.search.finite_fibres import Search
from lipto_engine.optimise.tree.price_tree import PriceTree

_TURN = 0.1  # seconds, at least
_HOPE = 0.002  # of the power: what twice the time may gain, though the last doublings gained none
_TREE_SHARES = 0.05, 0.9
_CLOSING_SHARE = 0.96
_FAIR_TRIAL, _FINDS_PLANS = 60, 1500  # splits
_DOUBLINGS = 4  # that a run may be expected to have left


class Returns:
    """The time that has gone into something, and what it has gained."""

    def __init__(self, value: Callable[[], float]) -> None:
        self._value, self._lock = value, threading.Lock()
        self._seconds, self._values = list[float](), list[float]()
        self.seconds = 0.0

    def spend(self, work: Callable[[Budget], None], budget: Budget) -> None:
        began = budget.now()
        work(budget)
        with self._lock:
            self.seconds += budget.now() - began
            self._values.append(self._value())
            self._seconds.append(self.seconds)

    @property
    def gain(self) -> float:
        """For each of the last two doublings of its time."""
        with self._lock:
            then = max(0, bisect_right(self._seconds, self.seconds / 4) - 1)
            return abs(self._values[-1] - self._values[then]) / 2 if self._values else 0.0


class Turns:
    """Each gains about as much whenever its time doubles, so time is shared as those gains are."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._searching = Returns(lambda: run.power)
        self._tree: tuple[PriceTree, RunGoal, Returns] | None = None

    def add_tree(self, tree: PriceTree, goal: RunGoal) -> None:
        self._tree = tree, goal, Returns(lambda: goal.bound)

    @property
    def tree_is_growing(self) -> bool:
        return self._tree is not None and not self._tree[0].ended

    def take(self, search: Search, budget: Budget, until: Callable[[], bool] = bool) -> None:
        """``until`` is heeded between turns."""
        while not (budget.over() or until()):
            turn = max(_TURN, 0.02 * self._searching.seconds)
            closing = self._is_closing(budget)
            if self._tree and self._is_the_trees_turn(*self._tree, closing):
                tree, _, growing = self._tree
                growing.spend(partial(tree.grow, closing=closing), budget.part(turn))
            else:
                self._searching.spend(search.go, budget.pausing(turn))
                budget.spend(1e4)  # a search with nothing to do must not hold a work limit up

    def _is_closing(self, budget: Budget) -> bool:
        """Whether the tree is on course to prove the best plan, or one that is a little better."""
        if not (self._tree and tree_can_close(self._run.network)):
            return False
        _, goal, growing = self._tree
        left = max(0, budget.left) * (1 if budget.counted else self._run.settings.cores)
        doublings = min(math.log2(1 + left / max(growing.seconds, _TURN)), _DOUBLINGS)
        return goal.bound + doublings * growing.gain + 2 * goal.step >= self._run.power

    def _is_the_trees_turn(
        self, tree: PriceTree, goal: RunGoal, growing: Returns, closing: bool
    ) -> bool:
        run, searching = self._run, self._searching
        if tree.ended or growing.seconds < 3 * _TURN or tree.splits < _FAIR_TRIAL:
            return not tree.ended and growing.seconds <= searching.seconds
        reach = goal.bound + _DOUBLINGS * growing.gain
        gain = max(growing.gain, _HOPE * run.power) if reach + goal.step >= run.bound else 0
        gain *= 3 if reach + goal.step >= run.power else 1  # a proof ends the run
        share = gain / (gain + max(searching.gain, _HOPE * run.power))
        share = min(max(share, _TREE_SHARES[0]), _TREE_SHARES[1])
        if closing and tree.splits > _FINDS_PLANS:
            share = _CLOSING_SHARE
        return growing.seconds < share * (growing.seconds + searching.seconds)
