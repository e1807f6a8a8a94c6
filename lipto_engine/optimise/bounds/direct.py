"""The direct-lightpath bound: quick at any size, and most of the way to the strongest.

Each arc charges all its traffic one price, and charges the demand between its own two ends a
surcharge. While no capacity can collect more than the power that it draws, the demands' cheapest
paths add up to a lower bound. The prices are tuned by a subgradient method.
"""

from collections.abc import Iterator

import numpy as np

from lipto_engine.optimise.native import bound_state as layout
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.distances import Floats


class DirectBound:
    def __init__(self, problem: Problem, steps: CapacitySteps) -> None:
        network, count = problem.network.both_ways(), problem.router_count
        arc = problem.arc_at[network.source, network.target]
        demands = layout.DirectDemand.zeros(len(arc))
        demands["source"], demands["target"] = network.source, network.target
        demands["gbps"], demands["kind"] = network.size, np.where(arc < 0, -1, steps.kind[arc])
        demands["per_gbps"] = steps.per_gbps[arc]
        bulk = steps.bulk_gbps[steps.kind[arc]]
        demands["price"] = (
            demands["per_gbps"] * bulk / (bulk + 0.3 * np.minimum(network.size, bulk))
        )
        table = np.zeros((4, count, count))
        table[layout.PRICE] = np.minimum(problem.matrix(steps.per_gbps), 1e30)
        control = layout.DirectControl.zeros(1)
        self._state = layout.DirectState(control, demands, table, steps.table, np.zeros(len(arc)))
        self._listed = len(problem.network.size)
        self.step_work = count**3 // 25 + len(arc) * (20 + count // 4) + 1500

    def climb(self, steps: int) -> Iterator[float]:
        """Yield a valid bound after each step. The strides shrink over that many steps."""
        kernels, control = Kernels(self._state), layout.DirectControl.first(self._state.control)
        for step in range(steps):
            control.step = 0.05 * 0.02 ** (step / steps)
            kernels.run("direct_step")
            yield float(control.value)

    def node_prices(self) -> Floats:
        """[node, demand]: prices for the volume algorithm that prove about as much."""
        state = self._state
        source, target = state.demands["source"], state.demands["target"]
        early = np.minimum(state.table[layout.DISTANCE][source].T, state.worth)
        late = np.maximum(state.worth - state.table[layout.DISTANCE][:, target], 0)
        prices = np.ascontiguousarray((early + late) / 2)
        each = np.arange(len(source))
        prices[source, each], prices[target, each] = 0, state.worth
        return prices[:, : self._listed]
