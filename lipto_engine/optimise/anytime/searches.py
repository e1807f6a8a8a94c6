"""Starting searches for a run, once the kernels that they need are compiled."""

import time
from functools import partial

from lipto_engine.errors import SolverError
from lipto_engine.optimise.anytime.tasks import Tasks
from lipto_engine.optimise.anytime.tree_goal import TREE
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native import library
from lipto_engine.optimise.native.bound_state import DirectState, VolumeState
from lipto_engine.optimise.native.lightpath_state import LightpathState
from lipto_engine.optimise.native.lit_fibre_state import LitFibreState
from lipto_engine.optimise.native.price_tree_state import BranchState
from lipto_engine.optimise.native.search_state import SearchState
from lipto_engine.optimise.native.tree_state import TreeState
from lipto_engine.optimise.routing.carrying_over import carried_over
from lipto_engine.optimise.search.cycles import PlainSearch
from lipto_engine.optimise.search.dark_fibres import DarkFibreSearch
from lipto_engine.optimise.search.finite_fibres import FiniteFibreSearch, Search
from lipto_engine.optimise.search.lightpaths import LightpathSearch


class Searches:
    """All begin from the best design as it is now. ``resuming`` says that it is a good one."""

    def __init__(self, tasks: Tasks, *, resuming: bool) -> None:
        self._tasks, self._run, self._resuming = tasks, tasks.run, resuming
        self._start = tasks.run.best or tasks.first.draft
        self.broken = False
        self._needed: list[type] = [SearchState, DirectState, VolumeState, TreeState, BranchState]
        network = tasks.run.network
        self._needed += [LitFibreState] * bool(network.equipment.amplifier_power)
        self._needed += [LightpathState] * (
            network.protection == "reroute" or network.limits_supply
        )

    @property
    def bytes_each(self) -> float:
        """About how much memory a search takes."""
        network = self._run.network
        each = 80 * network.router_count**2 + 2000 * len(network.size)
        return each * (1 + len(network.failures) / 2 * (network.protection == "reroute"))

    def new(self, number: int) -> Search:
        run, seed = self._run, int(self._run.settings.seed) * 1009 + number
        if self._resuming:  # else the same seed would only find the same plans again
            seed += int(self._start.power * 1e6)
        network, first = run.network, self._tasks.first
        routed = partial(LightpathSearch, run, self._tasks.problem, first.lighting, seed=seed)
        if network.installed.use != "ignore":
            return routed(self._start, resuming=self._resuming)
        if network.protection == "reroute":
            return routed(self._start if self._resuming else first.routing, resuming=self._resuming)
        if network.fibres is not None:
            if self._resuming and number:  # the first search looks further afield
                return routed(self._start, resuming=True)
            return FiniteFibreSearch(run, self._over_arcs(seed), routed)
        return self._over_arcs(seed)

    def _over_arcs(self, seed: int) -> Search:
        run, first = self._run, self._tasks.first
        if run.network.equipment.amplifier_power and not run.scenarios:
            return DarkFibreSearch(run, self._start, seed, self._resuming)
        lighting, start = first.lighting, first.routing
        if self._resuming:
            start = carried_over(lighting.problem, self._start.routing) or start
        return PlainSearch(
            run, lighting, start, seed, self._resuming, lambda: run.bound_from(TREE) > 0
        )

    def compiled(self) -> bool:
        try:
            return not self.broken and all(map(library.ready, self._needed))
        except SolverError as error:
            self.broken = True
            self._run.warn(f"{error} This plan comes from pruning and the integer programme alone.")
            return False

    def wait(self, budget: Budget) -> bool:
        """Whether the kernels are ready with time to spare."""
        while not self.compiled():
            if budget.over() or self.broken:
                return False
            time.sleep(0.1)
        return not budget.over()
