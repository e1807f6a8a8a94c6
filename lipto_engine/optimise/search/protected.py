"""The search for plans that survive every failure by rerouting.

It is the plain search once for normal running and once for each failure, over shared lightpaths.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import cast

import numpy as np

from lipto_engine.errors import UnroutableError
from lipto_engine.optimise.budget import WORK_PER_SECOND, Budget
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.native.protected_state import ProtectedControl
from lipto_engine.optimise.native.search_state import SearchControl
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps, capacity_steps
from lipto_engine.optimise.problem.design import Design, Routing
from lipto_engine.optimise.problem.lighting import Lighting
from lipto_engine.optimise.protection.additions import protected, with_room
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.protection.spare import SpareBundles
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.search.annealer import Annealer
from lipto_engine.optimise.search.parameters import AnnealingParameters, adopt
from lipto_engine.optimise.search.protected_memory import ProtectedMemory

_PARAMETERS = AnnealingParameters(
    hot=0.08,
    cold=0.02,
    soft=0.8,
    stiff=0.1,
    closing=0.2,
    overflow_price=0,
    hop_price=0.05,
    noise=0.6,
    random_share=0.15,
    repair_below=0.02,
    price_rate=0.3,
    rerouting_share=0.25,
    shifts_per_move=14,
    patience=8,
    tournament=3,
)
_OPTIMISM = 0.9  # see `ProtectedControl`
_FAILURE_HOPS = 2  # all failures together price a hop so many times as high as normal running
# DROP, ADD, TURN, EXCHANGE, JOIN, SPLIT, SLIDE, RELOCATE (unused), REROUTE and RERATE.
_MOVE_SHARES = (0.1, 0.1, 0.3, 0.12, 0.07, 0.05, 0.06, 0, 0.14, 0.06)
_GROWING_SHARES = (0, 0.4, 0.2, 0.05, 0, 0.05, 0.02, 0, 0.18, 0.1)
_FIRST_MOVES, _MOST_MOVES, _GROWTH = 8, 3000, 3  # for each lightpath, in one cycle
_MANY_EACH = 3  # lightpaths on one route
_LONGEST_SLICE = 0.02  # seconds between two looks at the clock


class ProtectedSearch:
    """Cycles of annealing that grow longer. It can be paused, and goes on where it stopped."""

    def __init__(
        self,
        run: Run,
        problem: Problem,
        lighting: Lighting,
        scenarios: list[Scenario],
        start: Design | Routing,
        seed: int,
    ) -> None:
        """``start`` is a good protected design to improve, or else the first routing."""
        self._run, self._problem, self._lighting = run, problem, lighting
        self._scenarios, self._start, self._seed = scenarios, start, seed
        self._annealer: ProtectedAnnealer | None = None
        self._moves = float(_FIRST_MOVES)

    def go(self, budget: Budget) -> None:
        warm = 0.4 * isinstance(self._start, Design)
        if self._annealer is None and not budget.over():
            steps = capacity_steps(self._problem, complete=False)
            start = self._start
            if isinstance(start, Routing):
                if not (plain := self._protect_a_plain_plan(start, budget)):
                    return
                start = plain
            self._annealer = ProtectedAnnealer(
                self._problem, steps, self._scenarios, start, self._seed
            )
            budget.spend(self._annealer.snapshot_work * 10)
        while self._annealer and not budget.over():
            seconds = max(0.01, self._moves * self._annealer.seconds_for_a_move_each)
            # A cycle is worth more than any shorter ones, so the last takes all that is left.
            room = 3 if self._moves == _FIRST_MOVES else 1.5 * (1 + _GROWTH)
            if budget.left < (room if self._moves < _MOST_MOVES else 1.5) * seconds:
                seconds = budget.left
            for design in self._annealer.cycle(budget, seconds, self._run.power, warm):
                self._run.offer(design)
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


class ProtectedAnnealer:
    """A state of the search. It may overload arcs, so only what it yields is a solution."""

    def __init__(
        self,
        problem: Problem,
        steps: CapacitySteps,
        scenarios: list[Scenario],
        start: Design,
        seed: int,
    ) -> None:
        self._network, self._scenarios = problem.network, scenarios
        self._memory = memory = ProtectedMemory(problem, steps, scenarios, start, seed)
        self._state, self._kernels = memory.state, Kernels(memory.state)
        self._control = ProtectedControl.first(memory.state.control)
        self._all = cast(SearchControl, memory.controls.view(np.recarray))
        self._directions = 2 if self._network.two_way else 1  # that the state's power leaves out
        self.snapshot_work = (1 + len(scenarios)) * (10_000 + 15 * len(self._network.size))
        self._closing_seconds = 2 * self.seconds_for_a_move_each  # as the last cycle took
        self._round_work = (1 + len(scenarios)) * (1000 + 120 * len(self._network.size))
        self._forcing_seconds = len(scenarios) * (1e-3 + 1.5e-8 * problem.router_count**3)
        self._pressure = np.zeros(1 + len(scenarios))
        self._adopt(0)
        memory.controls["price_level"] = 0.7 / len(memory.controls)
        self._kernels.run("load_protected")

    @property
    def seconds_for_a_move_each(self) -> float:
        """About how long it takes to try as many moves as there are lightpaths."""
        work = (1500 + 5 * len(self._network.size)) * (3 + len(self._scenarios) / 10)
        return np.count_nonzero(self._state.paths["count"]) * work / WORK_PER_SECOND

    def cycle(self, whole: Budget, seconds: float, to_beat: float, warm: float) -> Iterator[Design]:
        """Cool from hot to cold in so many seconds, yielding each new best design.

        The cycle runs over, within ``whole``, until it has closed on a valid state.
        """
        control, paths, to_beat = self._control, self._state.paths, to_beat / self._directions
        unit = paths["power"][paths["count"] > 0].mean()
        work = min(seconds / 60, _LONGEST_SLICE) * WORK_PER_SECOND
        closing = max(_PARAMETERS.closing * seconds, 2 * self._closing_seconds)
        cooling, began = max(seconds - closing, 0.4 * seconds), whole.now()
        self._pressure[:] = 0
        for search in self._memory.searches:
            search.demands["penalty"] = search.demands["least_penalty"]
        best, closed = np.inf, False  # of this cycle
        while not whole.over() and ((spent := whole.now() - began) < seconds or not closed):
            if not closed and spent > cooling and whole.left < self._forcing_seconds:
                yield from self._forced(whole)
                closed = True
            cooled = min(1, warm + (1 - warm) * spent / cooling)
            self._adopt(cooled)
            control.temperature = unit * self._memory.controls["temperature"][0]
            control.best_power = (best if cooled == 1 else min(best, to_beat)) * (1 - 1e-9)
            if cooled == 1:
                self._close(0 if closed else max(work, 5000) / self._round_work)
            self._state.shares[:] = _GROWING_SHARES if control.forbid_saving else _MOVE_SHARES
            before = int(control.work)
            control.work_limit = before + int(max(work, 5000))
            self._kernels.run("anneal_protected")
            whole.spend(control.work - before + 5000)
            if control.valid:
                best = control.power
                if best < to_beat:
                    whole.spend(self.snapshot_work)
                    yield self._memory.design()
            if (
                cooled == 1
                and not closed
                and (control.valid or control.power >= min(best, to_beat))
            ):
                closed, self._closing_seconds = True, spent - cooling

    def _forced(self, budget: Budget) -> Iterator[Design]:
        """The state, with lightpaths added wherever it is still overloaded."""
        budget.spend(self._forcing_seconds * WORK_PER_SECOND)
        if not self._memory.controls["unrouted"][0]:
            design = with_room(self._network, self._memory.design())
            yield from filter(
                None, [protected(self._network, self._scenarios, design, budget.halted)]
            )

    def _adopt(self, cooled: float) -> None:
        adopt(self._all, _PARAMETERS, cooled)
        self._memory.controls["hop_price"][1:] *= min(1, _FAILURE_HOPS / len(self._scenarios))
        control = self._control
        control.rerouting_share, control.optimism = _PARAMETERS.rerouting_share, _OPTIMISM
        control.forbid_saving = False

    def _close(self, rounds: float) -> None:
        """Press for a valid state. The longer a scenario is overloaded, the more room it asks."""
        control, controls = self._control, self._memory.controls
        for number, search in enumerate(self._memory.searches if rounds else ()):
            arcs, demands = search.arcs, search.demands
            overloaded = (arcs["load"] - arcs["capacity"]).max() > self._network.slack_gbps
            self._pressure[number] += rounds * overloaded
            if controls["unrouted"][number]:
                demands["penalty"] = np.maximum(demands["penalty"], 30 * demands["least_penalty"])
        pressure = self._pressure if rounds else 0
        controls["margin"] = np.minimum(0.002 + 0.001 * pressure, 0.2)
        controls["softness"] /= 1 + np.minimum(0.3 * pressure, 10)
        controls["price_rate"], controls["penalty_growth"], control.rerouting_share = 0.6, 0.5, 0.45
        control.forbid_saving = self._all.forbid_saving = control.power < control.best_power
