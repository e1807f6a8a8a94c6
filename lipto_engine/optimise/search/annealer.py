"""The schedule of the search: thin a routing out, then anneal it in cycles."""

from collections.abc import Iterator

import numpy as np

from lipto_engine.optimise.budget import WORK_PER_SECOND, Budget
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.native.search_state import SearchControl
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.search.memory import new_state, routing_of
from lipto_engine.optimise.search.parameters import (
    GROWING_SHARES,
    MANY_ARCS,
    ONLY_DROPS,
    adopt,
    leaning,
    move_shares,
    opened,
    varied_parameters,
)

_CLOSING_MOVES = 2  # for each lit arc
_REPAIR_WORK = 4000  # likewise
_USUAL_PRICE = 0.7  # of an arc's power per Gb/s; about where prices settle
_MANY_DEMANDS, _MOST_SPLITS = 2500, 0.45  # for each lit arc; the last repair splits more
_LONGEST_SLICE = 0.02  # seconds between two looks at the clock


class Annealer:
    """A state of the search. It may overload arcs, so only what it yields is a solution."""

    def __init__(self, problem: Problem, steps: CapacitySteps, routing: Routing, seed: int) -> None:
        self._steps, self._start = steps, routing
        self._state = new_state(problem, steps, routing, seed)
        self._control = SearchControl.first(self._state.control)
        self._kernels = Kernels(self._state)
        self._random = np.random.default_rng(seed % 2**64)
        self._size = problem.network.size
        self._directions = 2 if problem.network.two_way else 1  # that each active arc stands for
        self._control.price_level = _USUAL_PRICE
        adopt(self._control, MANY_ARCS, 0)
        self._kernels.run("load_flows")

    @property
    def lit_arcs(self) -> int:
        return int(np.count_nonzero(self._state.arcs["capacity"]))

    @property
    def _hops(self) -> float:
        """Of the mean Gb/s."""
        return float(self._state.arcs["load"].sum() / self._size.sum())

    @property
    def move_seconds(self) -> float:
        """About how long one move takes."""
        return (1500 + 2.5 * self._directions * len(self._size)) / WORK_PER_SECOND

    def thin(self, budget: Budget) -> None:
        """Drop lightpaths, emptiest first, until few will go. Far quicker than annealing.

        This overshoots and overloads the rest. Growing back from there gives better plans than
        stopping in time, since the new arcs are chosen for the traffic.
        """
        control, arcs = self._control, self._state.arcs
        lit = arcs["capacity"] > 0
        arcs["loss"][lit] = (arcs["load"][lit] / arcs["capacity"][lit] - 1) * arcs["power"][lit]
        control.tournament, control.single_step_share, control.next_rerouting = 30, 0, 2**62
        self._state.shares[:] = ONLY_DROPS
        for _ in range(40):
            control.moves_tried = control.moves_kept = 0
            self._run("anneal", budget, 300 * control.arcs_used + 20_000)
            if control.moves_kept < 0.2 * control.moves_tried or budget.over():
                break
        control.next_rerouting = 0

    def cycle(
        self,
        budget: Budget,
        to_beat: float,
        *,
        warm: float = 0,
        lean: float = 0,
        opening: float = 0,
    ) -> Iterator[Routing]:
        """Cool from hot to cold in the time given, yielding each valid routing that is a new best.

        ``warm`` skips that share of the cooling, to stay near the present state. For ``lean`` and
        ``opening``, see ``leaning`` and ``opened``.
        """
        if budget.over():
            return
        control, arcs, to_beat = self._control, self._state.arcs, to_beat / self._directions
        moves = budget.seconds / (self.lit_arcs * self.move_seconds)
        parameters = varied_parameters(
            self.lit_arcs, len(self._size), self._hops, moves, self._random
        )
        parameters = opened(leaning(parameters, lean), opening)
        shares = move_shares(parameters)
        lit = arcs[arcs["capacity"] > 0]
        unit = np.minimum(lit["power"], self._steps.bulk_power[lit["kind"]]).mean()
        work = min(budget.seconds / 60, _LONGEST_SLICE) * WORK_PER_SECOND
        # Closing takes a certain number of moves, so it is a larger share of a short cycle.
        closing = _CLOSING_MOVES * len(lit) * self.move_seconds / budget.seconds
        closing = np.clip(closing, parameters.closing, 0.6)
        self._reset_prices()
        best = np.inf  # of this cycle
        while not budget.over():
            cooled = min(1, warm + (1 - warm) * budget.share_used / (1 - closing))
            adopt(control, parameters, cooled)
            control.temperature *= unit
            control.arc_reward *= unit
            control.best_power = (best if cooled == 1 else min(best, to_beat)) * (1 - 1e-9)
            if cooled == 1:
                urgency = 1 - (1 - budget.share_used) / closing if best == np.inf else 0
                if urgency > 0.85 and control.power < to_beat:
                    yield self._forced_routing(budget)
                    best = np.finfo(float).max
                self._close(urgency)
            self._price_splits(unit)
            short = arcs["load"].sum() > arcs["capacity"].sum() or control.forbid_saving
            self._state.shares[:] = GROWING_SHARES if short else shares
            self._run("anneal", budget, work)
            if control.valid:
                best = control.power
                if best < to_beat:
                    yield routing_of(self._state)

    def _price_splits(self, unit: float) -> None:
        """A plan may have one split for each lit arc. Past that, finishing it needs a slow LP."""
        if len(self._size) > _MANY_DEMANDS:
            splits = np.count_nonzero(self._state.flows["hops"]) - len(self._size)
            factor = 1.15 if splits > _MOST_SPLITS * self.lit_arcs else 0.87
            price = self._control.split_price * factor
            self._control.split_price = min(max(price, 1e-4 * unit), 0.05 * unit)

    def _reset_prices(self) -> None:
        """Closing leaves prices too high or too low, and either would mislead the next cycle."""
        arcs, demands = self._state.arcs, self._state.demands
        arcs["price"] = _USUAL_PRICE * arcs["power"] / np.maximum(arcs["capacity"], 1e-200)
        demands["penalty"] = demands["least_penalty"]
        self._control.price_level, self._control.next_rerouting = _USUAL_PRICE, 0

    def _close(self, urgency: float) -> None:
        """Press for a valid state: ask for spare room, the more as the cycle's end comes near."""
        control = self._control
        control.price_rate, control.rerouting_share, control.penalty_growth = 0.5, 0.4, 0.5
        control.margin = 0.003 + 0.04 * urgency**2
        control.forbid_saving = control.power < control.best_power

    def _forced_routing(self, budget: Budget) -> Routing:
        """The state, partly repaired. What overflow is left will get its own lightpaths.

        A demand with no path takes the one that it began with.
        """
        self._control.keep_partial_repair = True
        # Each overflow that it leaves costs a lightpath, so it may outlast the cycle a little.
        work = max(0.5 * budget.left * WORK_PER_SECOND, _REPAIR_WORK * self.lit_arcs)
        self._run("repair", budget, work)
        self._control.keep_partial_repair = False
        routing = routing_of(self._state)
        if not self._control.unrouted:
            return routing
        routed = set(routing.demand.tolist())
        return Routing.of(self._size, [*routing, *(f for f in self._start if f[0] not in routed)])

    def _run(self, kernel: str, budget: Budget, work: float) -> None:
        before = int(self._control.work)
        self._control.work_limit = before + int(max(work, 5000))
        self._kernels.run(kernel)
        budget.spend(self._control.work - before + 2000)
