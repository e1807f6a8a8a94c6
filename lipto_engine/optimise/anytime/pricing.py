"""Which Lagrangian bounds a run climbs, and for how long each."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lipto_engine.optimise.bounds import volume
from lipto_engine.optimise.bounds.cut_sets import CutSets
from lipto_engine.optimise.bounds.direct import DirectBound
from lipto_engine.optimise.bounds.failures import can_price_failures
from lipto_engine.optimise.bounds.spare import spare_steps
from lipto_engine.optimise.budget import WORK_PER_SECOND, Budget
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps, capacity_steps
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.protection.scenarios import Scenario, surviving_traffic


class Pricing:
    """``prove`` takes the name of a bound and its value, for the lightpaths' power alone."""

    def __init__(
        self, problem: Problem, scenarios: list[Scenario], prove: Callable[[str, float], None]
    ) -> None:
        self._problem, self._scenarios, self._prove = problem, scenarios, prove
        self.last: tuple[Problem, volume.VolumeBound] | None = None  # climbed, with its problem

    def climb(self, budget: Budget) -> None:
        problem, scenarios, network = self._problem, self._scenarios, self._problem.network
        installed = installed_gbps(problem)
        kept_gbps = installed * (network.installed.use == "keep")
        tolled, refund = self._with_slot_prices(kept_gbps, budget.part(0.3 * budget.left))
        if kept_gbps.any():
            drawn = network.kept_power
            kept = np.nan_to_num(problem.matrix(kept_gbps), posinf=0)
            share = 0.4 if scenarios else 1 if volume.is_affordable(problem) else 0
            part, cut_sets = budget.part(share * budget.left), CutSets(network, kept=kept)
            self._ascend(part, tolled, None, cut_sets, [], drawn - refund, kept_gbps=kept_gbps)
            if share == 1:
                return
            tolled, refund = problem, 0  # those prices were for the slots that are left
        if network.protection == "spare" and (spare := spare_steps(problem, scenarios)):
            # It leaves unprotected traffic out, so the plain bound may still be the better.
            self._ascend(budget.part(0.8 * budget.left), *spare, None, [], 0)
        cut_sets = CutSets(network, surviving_traffic(network, scenarios))
        most_gbps = installed if network.installed.use == "only" else None
        priced = network.protection == "reroute" and can_price_failures(problem, scenarios, budget)
        part = budget.part(budget.left / (1 + 3 * priced))
        self._ascend(part, tolled, None, cut_sets, [], -refund, most_gbps=most_gbps)
        if priced:
            self._ascend(budget, problem, None, cut_sets, scenarios, 0)

    def _with_slot_prices(self, kept_gbps: Floats, budget: Budget) -> tuple[Problem, float]:
        """The problem in which lightpaths pay for their slots, and the price of all slots."""
        network = self._problem.network
        if network.fibres is not None and network.installed.use != "only":
            from lipto_engine.optimise.bounds.slots import SlotPrices

            slots = SlotPrices(self._problem, kept_gbps)
            prices = slots.from_lp(budget.part(0.8 * budget.left))
            if prices.any() and (tolled := slots.tolled(prices, budget)):
                return tolled, float(prices @ slots.free)
        return self._problem, 0

    def _ascend(
        self,
        budget: Budget,
        problem: Problem,
        steps: CapacitySteps | None,
        cut_sets: CutSets | None,
        scenarios: Sequence[Scenario],
        offset: float,
        **capacities: Any,
    ) -> None:
        """The direct bound, then the volume algorithm from its prices."""
        if budget.seconds <= 0:
            return
        steps = steps or capacity_steps(problem, complete=True)
        direct = DirectBound(problem, steps)
        affordable = volume.is_affordable(problem)
        first = budget.part(budget.left * (0.1 if affordable else 0.6))
        rounds = min(400, first.seconds * WORK_PER_SECOND / direct.step_work / 1.5)
        for bound in direct.climb(max(1, int(rounds))):
            if "kept_gbps" not in capacities:  # else it pays for the kept lightpaths twice
                self._prove("the direct lightpaths", bound + offset - 1e-9 * abs(offset))
            first.spend(direct.step_work)
            if first.over():
                break
        if affordable and not budget.over():
            prices = direct.node_prices()
            ascent = volume.VolumeBound(
                problem, steps, prices, cut_sets, scenarios, offset=offset, **capacities
            )
            self.last = problem, ascent
            for bound, work in ascent.climb():
                self._prove("the node prices", bound)
                budget.spend(work)
                if budget.over():
                    break


def installed_gbps(problem: Problem) -> Floats:
    """[arc]"""
    network, gbps = problem.network, np.zeros(len(problem.tail))
    if network.installed.use != "ignore":
        for option, count in network.installed.counts.items():
            if (arc := problem.arc_at[option.ends]) >= 0:
                gbps[arc] += count * network.gbps[option.rate]
    return gbps
