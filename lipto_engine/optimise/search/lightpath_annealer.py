"""Annealing single lightpaths, each on its own route.

It is the plain search once for normal running and once for each failure, over shared lightpaths.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from lipto_engine.optimise.budget import WORK_PER_SECOND, Budget
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.native.lightpath_state import LightpathControl
from lipto_engine.optimise.native.search_state import SearchControl
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import capacity_steps
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.protection.additions import protected, with_room
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.search.lightpath_memory import LightpathMemory, Surcharges
from lipto_engine.optimise.search.parameters import AnnealingParameters, adopt, parameters_for

_REROUTING = AnnealingParameters(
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
_OPTIMISM = 0.9  # see `LightpathControl`
_FAILURE_HOPS = 2  # all failures together price a hop so many times as high as normal running
# DROP, ADD, TURN, EXCHANGE, JOIN, SPLIT, SLIDE, RELOCATE (unused), REROUTE and RERATE.
_MOVE_SHARES = (0.1, 0.1, 0.3, 0.12, 0.07, 0.05, 0.06, 0, 0.14, 0.06)
_GROWING_SHARES = (0, 0.4, 0.2, 0.05, 0, 0.05, 0.02, 0, 0.18, 0.1)
# In the power of a typical lightpath: what each slot too many adds to a link's price, at the start
# of a cycle and at its end.
_SLOT_STIFFNESS = 0.02, 0.06
_SLOT_PRICE_RATE = 0.1
_CLOSING_SLICES, _PRESS = 40, 0.5  # with no failures; each slice presses as so many rounds do
_SPARE_POWER = 2.2  # about what a Gb/s draws with spare protection, against none
_LONGEST_SLICE = 0.02  # seconds between two looks at the clock


class LightpathAnnealer:
    """A state of the search. It may overload arcs and links, so only what it yields is a solution.

    What it yields has enough slots on every link, but may yet have no assignment of them.
    """

    def __init__(
        self,
        problem: Problem,
        scenarios: list[Scenario],
        start: Design,
        seed: int,
        surcharges: Surcharges | None = None,
    ) -> None:
        self._problem, self._network, self._scenarios = problem, problem.network, scenarios
        steps = capacity_steps(problem, complete=False)
        self._memory = memory = LightpathMemory(
            problem, steps, scenarios, start, seed, surcharges or Surcharges()
        )
        self._state, self._kernels = memory.state, Kernels(memory.state)
        self._control = LightpathControl.first(memory.state.control)
        self._all = cast(SearchControl, memory.controls.view(np.recarray))
        self._directions = 2 if self._network.two_way else 1  # that the state's power leaves out
        self._failures = failures = len(memory.searches) - 1  # in which traffic is rerouted
        self._parameters = _REROUTING if failures else _without_failures(len(start.lightpaths))
        self.snapshot_work = (1 + failures) * (10_000 + 15 * len(self._network.size))
        self._round_work = (1 + failures) * (1000 + 120 * len(self._network.size))
        self._forcing_seconds = 2e-3 + failures * (1e-3 + 1.5e-8 * problem.router_count**3)
        self._pressure = np.zeros(1 + failures)
        self._crowded = 0.0  # for how many rounds of closing some link has had too few slots
        self._slots = self._state.links["most_slots"].copy()
        self._unit = 1.0
        self._unit_price = float(memory.controls["unit_price"][0])
        if self._control.spare_share:
            self._unit_price *= _SPARE_POWER
            memory.searches[0].demands["least_penalty"] *= _SPARE_POWER
        self._adopt(0)
        memory.controls["price_level"] = 0.7 / len(memory.controls)
        self._kernels.run("load_lightpaths")
        self._closing_seconds = 2 * self.seconds_for_a_move_each  # as the last cycle took

    @property
    def seconds_for_a_move_each(self) -> float:
        """About how long it takes to try as many moves as there are lightpaths."""
        judges = 3 + self._failures / 10 if self._failures else 1
        work = (1500 + 5 * len(self._network.size)) * judges
        return np.count_nonzero(self._state.paths["count"]) * work / WORK_PER_SECOND

    @property
    def cost(self) -> float:
        """The state's power, with its surcharges."""
        return self._control.power * self._directions

    @property
    def overfull_links(self) -> list[tuple[int, int]]:
        links = self._state.links
        return links[links["slots"] > self._slots][["tail", "head"]].tolist()

    def spare_a_slot(self, link: tuple[int, int]) -> None:
        """For the rest of this cycle, leave one more slot free on a link than is free now."""
        links = self._state.links
        number = np.flatnonzero((links["tail"] == link[0]) & (links["head"] == link[1]))
        if self._network.duplex:
            number = np.append(number, links["back"][number])
        limits = links["most_slots"].copy()
        limits[number] = np.maximum(links["slots"][number] - 1, 1)
        self._limit_slots(limits)
        self._control.valid = False

    def cycle(self, whole: Budget, seconds: float, to_beat: float, warm: float) -> Iterator[Design]:
        """Cool from hot to cold in so many seconds, yielding each design of a new least ``cost``.

        The cycle runs over, within ``whole``, until it has closed on a valid state.
        """
        control, paths, to_beat = self._control, self._state.paths, to_beat / self._directions
        self._unit = float(paths["power"][paths["count"] > 0].mean()) or 1
        work = min(seconds / 60, _LONGEST_SLICE) * WORK_PER_SECOND
        closing = max(self._parameters.closing * seconds, 2 * self._closing_seconds)
        cooling, began = max(seconds - closing, 0.4 * seconds), whole.now()
        self._pressure[:] = self._crowded = 0
        self._limit_slots(self._slots)
        for search in self._memory.searches:
            search.demands["penalty"] = search.demands["least_penalty"]
        best, closed = np.inf, False  # of this cycle
        # Where supply is short there may be no valid state nearby, and heating again does better.
        longest = 3 * seconds + 0.05 if self._network.limits_supply else np.inf
        while not whole.over() and (spent := whole.now() - began) < (
            seconds if closed else longest
        ):
            if not closed and spent > cooling and whole.left < self._forcing_seconds:
                yield from self._forced(whole)
                closed = True
            cooled = min(1, warm + (1 - warm) * spent / cooling)
            self._adopt(cooled)
            control.best_power = (best if cooled == 1 else min(best, to_beat)) * (1 - 1e-9)
            if cooled == 1:
                if not self._failures:  # one scenario alone would be pressed too fast
                    work = min(work, closing * WORK_PER_SECOND / _CLOSING_SLICES)
                rounds = max(work, 5000) / self._round_work
                self._close(0 if closed else rounds if self._failures else min(rounds, _PRESS))
            self._state.shares[:] = _GROWING_SHARES if control.forbid_saving else _MOVE_SHARES
            self._run(whole, work)
            if control.valid and control.power < to_beat:
                whole.spend(self.snapshot_work)
                yield self._memory.design()
            best = control.power if control.valid else best
            if (
                cooled == 1
                and not closed
                and (control.valid or control.power >= min(best, to_beat))
            ):
                closed, self._closing_seconds = True, spent - cooling

    def _run(self, budget: Budget, work: float) -> None:
        before = int(self._control.work)
        self._control.work_limit = before + int(max(work, 5000))
        self._kernels.run("anneal_lightpaths")
        budget.spend(self._control.work - before + 5000)

    def _limit_slots(self, limits: np.ndarray) -> None:
        links = self._state.links
        links["most_slots"] = limits
        surplus = np.maximum(links["slots"] - limits, 0).sum()
        self._control.surplus_slots = surplus / (1 + self._network.duplex)

    def _forced(self, budget: Budget) -> Iterator[Design]:
        """The state, with lightpaths added wherever it is still overloaded."""
        network = self._network
        budget.spend(self._forcing_seconds * WORK_PER_SECOND)
        free = network.installed.use != "only" and network.protection != "spare"
        if free and not (self._memory.controls["unrouted"][0] or self._control.premium):
            design = with_room(network, self._memory.design())
            yield from filter(None, [protected(network, self._scenarios, design, budget.halted)])
            self._control.valid = False

    def _adopt(self, cooled: float) -> None:
        control, parameters = self._control, self._parameters
        links = self._state.links
        tolls = links["price"] @ links["slots"] / (self.cost or 1)
        self._memory.controls["unit_price"] = self._unit_price * (1 + tolls)
        adopt(self._all, parameters, cooled)
        self._memory.controls["hop_price"][1:] *= min(1, _FAILURE_HOPS / max(self._failures, 1))
        control.temperature = self._unit * self._memory.controls["temperature"][0]
        control.rerouting_share, control.optimism = parameters.rerouting_share, _OPTIMISM
        control.forbid_saving = False
        if control.limits_slots:
            soft, stiff = _SLOT_STIFFNESS
            control.slot_stiffness = self._unit * soft * (stiff / soft) ** cooled
            control.slot_overflow_price = 0
            control.slot_price_rate = _SLOT_PRICE_RATE / (1 + self._failures)

    def _close(self, rounds: float) -> None:
        """Press for a valid state. The longer a scenario is overloaded, the more room it asks."""
        control, controls = self._control, self._memory.controls
        overloaded = False
        for number, search in enumerate(self._memory.searches if rounds else ()):
            arcs, demands = search.arcs, search.demands
            over = (arcs["load"] - arcs["capacity"]).max() > self._network.slack_gbps
            self._pressure[number] += rounds * over
            overloaded |= over or controls["unrouted"][number] > 0
            if controls["unrouted"][number]:
                demands["penalty"] = np.maximum(demands["penalty"], 30 * demands["least_penalty"])
        pressure = self._pressure if rounds else 0
        controls["margin"] = np.minimum(0.002 + 0.001 * pressure, 0.2)
        controls["softness"] /= 1 + np.minimum(0.3 * pressure, 10)
        controls["price_rate"], controls["penalty_growth"], control.rerouting_share = 0.6, 0.5, 0.45
        self._crowded += rounds * bool(control.surplus_slots)
        control.slot_overflow_price = self._unit * min(0.05 + 0.02 * self._crowded, 5)
        pressing = control.power < control.best_power and (overloaded or not control.surplus_slots)
        control.forbid_saving = self._all.forbid_saving = pressing


def _without_failures(lightpaths: int) -> AnnealingParameters:
    usual = parameters_for(max(lightpaths, 1))
    return replace(usual, closing=0.25, price_rate=0.23, rerouting_share=0.14)
