"""The search where routes matter: for failures, for finite fibres, or for installed lightpaths."""

from contextlib import suppress

import numpy as np

from lipto_engine.errors import UnroutableError
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Design, Routing
from lipto_engine.optimise.problem.lighting import Lighting
from lipto_engine.optimise.protection.additions import protected
from lipto_engine.optimise.protection.spare import SpareBundles
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.search.annealer import Annealer
from lipto_engine.optimise.search.lightpath_annealer import LightpathAnnealer

_FIRST_MOVES, _MOST_MOVES, _GROWTH = 8, 3000, 3  # for each lightpath, in one cycle
_MANY_EACH = 3  # lightpaths on one route


class LightpathSearch:
    """Cycles of annealing that grow longer. It can be paused, and goes on where it stopped."""

    def __init__(
        self,
        run: Run,
        problem: Problem,
        lighting: Lighting,
        start: Design | Routing,
        seed: int,
        resuming: bool = False,
    ) -> None:
        """``start`` is a design to improve, or else the first routing of a plan to protect."""
        self._run, self._problem, self._lighting = run, problem, lighting
        self._scenarios, self._start, self._seed = run.scenarios, start, seed
        self._warm = 0.4 * resuming
        self._annealer: LightpathAnnealer | None = None
        self._moves = float(_FIRST_MOVES)

    def go(self, budget: Budget) -> None:
        if self._annealer is None and not budget.over():
            start = self._start
            if isinstance(start, Routing):
                if not (plain := self._protect_a_plain_plan(start, budget)):
                    return
                start = plain
            self._annealer = LightpathAnnealer(self._problem, self._scenarios, start, self._seed)
            budget.spend(self._annealer.snapshot_work * 10)
        while self._annealer and not budget.pause():
            seconds = max(0.01, self._moves * self._annealer.seconds_for_a_move_each)
            # A cycle is worth more than any shorter ones, so the last takes all that is left.
            room = 3 if self._moves == _FIRST_MOVES else 1.5 * (1 + _GROWTH)
            if budget.left < (room if self._moves < _MOST_MOVES else 1.5) * seconds:
                seconds = budget.left
            for design in self._annealer.cycle(budget, seconds, self._run.power, self._warm):
                if short := self._run.offer(design):
                    self._annealer.spare_a_slot(short[0])
            self._run.short_links = self._annealer.overfull_links or self._run.short_links
            self._moves = min(self._moves * _GROWTH, _MOST_MOVES)

    def _protect_a_plain_plan(self, routing: Routing, budget: Budget) -> Design | None:
        """A short plain search; a longer one for as long as protection costs it nothing."""
        problem, best = self._lighting.problem, None
        annealer = Annealer(problem, self._lighting.steps(), routing, self._seed)
        annealer.thin(budget.part(0.2 * budget.left))
        for moves in (6, 60, 600):
            seconds = max(0.005, moves * annealer.lit_arcs * annealer.move_seconds)
            cycle = annealer.cycle(budget.part(min(seconds, 0.25 * budget.left)), np.inf)
            *_, routing = routing, *cycle
            plain = self._lighting.light(routing)
            if not (design := protected(problem.network, self._scenarios, plain, budget.halted)):
                return best
            self._run.offer(design)
            best = min(design, best or design, key=lambda each: each.power)
            if design.power > 1.02 * plain.power:
                break
        # Where each pair needs many lightpaths, sharing spare capacity gains less than bypass does.
        if best and sum(plain.lightpaths.values()) > _MANY_EACH * len(plain.lightpaths):
            with suppress(UnroutableError):
                spare = SpareBundles(self._problem, self._scenarios, self._run.names)
                self._run.offer(design := spare.light(spare.routing))
                best = min(design, best, key=lambda each: each.power)
        return best
