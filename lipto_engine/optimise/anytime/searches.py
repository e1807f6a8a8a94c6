"""Starting searches for a run, once the kernels that they need are compiled."""

import time

from lipto_engine.errors import SolverError
from lipto_engine.optimise.anytime.tasks import Tasks
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native import library
from lipto_engine.optimise.native.bound_state import DirectState, VolumeState
from lipto_engine.optimise.native.protected_state import ProtectedState
from lipto_engine.optimise.native.search_state import SearchState
from lipto_engine.optimise.native.tree_state import TreeState
from lipto_engine.optimise.routing.carrying_over import carried_over
from lipto_engine.optimise.search.cycles import PlainSearch
from lipto_engine.optimise.search.dark_fibres import DarkFibreSearch
from lipto_engine.optimise.search.protected import ProtectedSearch


class Searches:
    """All begin from the best design as it is now. ``resuming`` says that it is a good one."""

    def __init__(self, tasks: Tasks, *, resuming: bool) -> None:
        self._tasks, self._run, self._resuming = tasks, tasks.run, resuming
        assert tasks.run.best is not None
        self._start = tasks.run.best
        self.broken = False
        self._needed: list[type] = [SearchState, DirectState, VolumeState, TreeState]
        self._needed += [ProtectedState] * (tasks.run.network.protection == "reroute")

    @property
    def bytes_each(self) -> float:
        """About how much memory a search takes."""
        network = self._run.network
        each = 80 * network.router_count**2 + 2000 * len(network.size)
        return each * (1 + len(network.failures) / 2 * (network.protection == "reroute"))

    def new(self, number: int) -> PlainSearch | DarkFibreSearch | ProtectedSearch:
        run, seed = self._run, int(self._run.settings.seed) * 1009 + number
        if self._resuming:  # else the same seed would only find the same plans again
            seed += int(self._start.power * 1e6)
        if run.network.protection == "reroute":
            tasks = self._tasks
            first = self._start if self._resuming else tasks.routing
            return ProtectedSearch(run, tasks.problem, tasks.lighting, run.scenarios, first, seed)
        if run.network.equipment.amplifier_power and not run.scenarios:
            return DarkFibreSearch(run, self._start, seed, self._resuming)
        lighting = self._tasks.lighting
        start = self._tasks.routing
        if self._resuming:
            start = carried_over(lighting.problem, self._start.routing) or start
        return PlainSearch(run, lighting, start, seed, self._resuming)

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
