"""The tree itself. Splits by least bound raise its bound, and those by estimate find plans."""

import math
import threading
import time
from dataclasses import replace
from typing import Protocol

import numpy as np

from lipto_engine.optimise.bounds.cut_sets import CutSets
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native import price_tree_state as layout
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.tree.climber import KINDS, Branch, Climber
from lipto_engine.optimise.tree.open_branches import OpenBranches
from lipto_engine.optimise.tree.pool import CutPool
from lipto_engine.optimise.tree.steps import PairSteps

# The share of splits that go by the estimate: as a rule, and once a proof seems within reach. That
# needs most of them anyway, and comes sooner with the best plan.
_BY_ESTIMATE, _BY_ESTIMATE_TO_CLOSE = 0.25, 0.7
_BY_BOUND_ALONE = 300  # the first splits; in a smaller tree the estimate would lead to no leaf
_MOST_TRIED, _FIRST_SPLITS = 8, 3  # so many are tried out for the first splits, and then ever fewer
# A poor first split can treble the tree, so where trials are cheap the very first get more.
_WIDELY_TRIED, _WIDE_SPLITS, _FEW_PRICES = 24, 4, 1000
_SEPARATION = 0.1  # by this share the splits grow, between two searches for further cuts


class Goal(Protocol):
    """What a tree is grown for. Powers are those of the steps."""

    def cutoff(self) -> float:
        """No plan that draws more is of interest."""

    def settle(self, steps: PairSteps) -> bool:
        """Try a plan with one step for each pair. Returns whether it is proven not to fit."""

    def prove(self, bound: float) -> None:
        """Every plan draws at least this, or more than some cutoff that was given."""


class PriceTree:
    """``prices`` is [router, demand], to start from. Several threads may ``grow`` it at once."""

    def __init__(
        self, problem: Problem, steps: PairSteps, cut_sets: CutSets, prices: Floats, goal: Goal
    ) -> None:
        self._problem, self._steps, self._prices, self._goal = problem, steps, prices, goal
        self._gbps = float(problem.network.size.mean())
        self._unit = float(np.abs(prices).mean()) * self._gbps or 1
        ends = problem.tail[steps.arcs], problem.head[steps.arcs]
        self._pool = CutPool(problem.network, cut_sets, *ends)
        self._open = OpenBranches()
        self._in_hand: list[float] = []  # the bounds of the branches being split
        self._floor = math.inf  # the least bound of a branch that can be neither split nor closed
        self._lock = threading.Lock()
        self._idle: list[Climber] = []
        self._proven, self._next_cuts = -math.inf, 0
        self.splits = 0

    @property
    def ended(self) -> bool:
        with self._lock:
            return not (self._open or self._in_hand)

    def plant(self, budget: Budget) -> None:
        """Bound the root, and forget the steps that this rules out."""
        climber = self._climber(np.zeros((0, 0, 0)))
        state, count = climber.state, len(self._problem.network.size)
        first = state.best[layout.PRICE].reshape(self._problem.router_count, -1)
        first[:, :count] = self._prices * (self._gbps / self._unit)
        state.taken[state.pairs["start"]] = 1
        climber.pace(thorough=True)
        before, root = -math.inf, climber.climb(self._goal.cutoff(), budget)
        while root.bound <= (cutoff := self._goal.cutoff()) and not budget.over():
            self._goal.prove(root.bound)
            self._pool.extend(climber.lightpaths())
            if root.bound - before < 0.005 * (cutoff - root.bound):
                break
            before, root = root.bound, climber.climb(cutoff, budget)
        self._steps = self._steps.only(root.live)
        memory = np.concatenate([climber.memory[: -len(root.live)], state.taken[root.live]])
        self._root = replace(root, live=root.live[root.live], memory=memory)
        self._gains = np.zeros((2, 2, len(self._steps.pair) + KINDS))
        self._gains[:, :, -KINDS:] = np.array([0.01 * cutoff / climber.scale, 1])[:, None, None]
        self._keep([self._root], cutoff)
        self._report()

    def grow(self, budget: Budget, *, closing: bool = False) -> None:
        """``closing`` says that the tree is likely to end in the time that the run has left."""
        share = _BY_ESTIMATE_TO_CLOSE if closing else _BY_ESTIMATE
        with self._lock:
            climber = self._idle.pop() if self._idle else self._climber(self._gains)
        while not (budget.over() or self.ended):
            cutoff = self._goal.cutoff()
            with self._lock:
                branch = self._next(cutoff, share)
            if branch is None:
                time.sleep(0.001)
                continue
            halves = self._split(climber, branch, cutoff, budget)
            with self._lock:
                self._keep(halves, cutoff)
                self._in_hand.remove(branch.bound)
            self._report()
        self._report()
        self._idle.append(climber)

    def _next(self, cutoff: float, share: float) -> Branch | None:
        """Take a branch in hand; for that share of the splits, by its estimate."""
        root = self._root
        by_estimate = self.splits > _BY_BOUND_ALONE and self.splits * share % 1 < share
        if by_estimate and root.spread:  # the weight makes the root's estimate the cutoff
            self._open.weigh((cutoff - root.bound) / root.spread)
        if branch := self._open.take(cutoff, by_estimate=by_estimate):
            self._in_hand.append(branch.bound)
        return branch

    def _climber(self, gains: Floats) -> Climber:
        return Climber(self._problem, self._steps, self._pool, gains, self._gbps, self._unit)

    def _keep(self, branches: list[Branch], cutoff: float) -> None:
        for branch in branches:
            if branch.bound <= cutoff and not self._open.add(branch):
                self._floor = min(self._floor, branch.bound)

    def _report(self) -> None:
        with self._lock:
            bound = min(self._open.least_bound, self._floor, *self._in_hand)
            risen = bound > self._proven + 1e-4 * abs(bound) or bound == math.inf > self._proven
            self._proven = bound if risen else self._proven
        if risen:
            self._goal.prove(bound)

    def _split(
        self, climber: Climber, branch: Branch, cutoff: float, budget: Budget
    ) -> list[Branch]:
        """Into the halves that promise most. Near the root, several splits are tried out."""
        self.splits += 1
        if branch.memory is None:
            climber.take(replace(branch, memory=self._root.memory))
            again = climber.climb(cutoff, budget)
            if again.bound > cutoff:
                return []
            branch = replace(again, bound=max(again.bound, branch.bound))
        climber.take(branch)
        if self.splits >= self._next_cuts:
            fresh = self._pool.extend(climber.lightpaths())
            self._next_cuts = self.splits + 1 + int(_SEPARATION * self.splits * (1 if fresh else 2))
        scores, above = climber.splits()
        tries = int(_MOST_TRIED * min(1, _FIRST_SPLITS / self.splits) ** 0.5)
        if self.splits <= _WIDE_SPLITS and self._prices.size <= _FEW_PRICES:
            tries = _WIDELY_TRIED
        steps = np.argsort(-scores)[:tries].tolist() if tries > 1 else [int(scores.argmax())]
        splits = [(step, above.item(step)) for step in steps if scores[step] > 0]
        if not splits:
            if not self._goal.settle(self._steps.only(branch.live)):
                with self._lock:
                    self._floor = min(self._floor, branch.bound)
            return []
        best, most = [], -1.0
        for step, share in splits:
            halves = [self._half(climber, branch, step, share, up, cutoff, budget) for up in (0, 1)]
            promise = math.prod(
                min(h.bound, cutoff) - branch.bound + 0.001 * cutoff for h in halves
            )
            if promise > most:
                best, most = halves, promise
            if len(splits) == 1 or budget.over() or max(half.bound for half in halves) > cutoff:
                return halves if promise == most else best
        return best

    def _half(
        self,
        climber: Climber,
        branch: Branch,
        step: int,
        share: float,
        up: int,
        cutoff: float,
        budget: Budget,
    ) -> Branch:
        state, gains = climber.state, self._gains
        climber.take(branch)
        _, _, start, end, _ = state.pairs.item(self._steps.pair.item(step))
        state.live[slice(start, step) if up else slice(step, end)] = False
        half = climber.climb(cutoff, budget)
        if not half.bound > branch.bound:
            half = replace(half, bound=branch.bound)
        gain = (min(half.bound, cutoff) - branch.bound) / climber.scale
        for entry in step, len(state.steps) + min(step - start, KINDS - 1):
            gains[0, up, entry] += gain / max(0.2, 1 - share if up else share)
            gains[1, up, entry] += 1
        return half
