"""Algorithms 1 and 2: try to remove each lightpath, emptiest first, then lower the line rates."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from lipto_engine.optimise.paper.detours import Detours
from lipto_engine.optimise.paper.relaxation import round_up
from lipto_engine.optimise.paper.trial_lp import TrialLp
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.routing.path_lp import StoppedError

Watcher = Callable[[float, Callable[[], Routing]], None]


def prune(
    problem: Problem, relaxed: Routing, stop: Callable[[], bool], watch: Watcher | None = None
) -> Routing:
    """The flows that are left. Giving each arc its cheapest mix is the line-rate reduction.

    ``watch`` hears the share of lightpaths tried, with a way to get the flows so far.
    """
    topology = _Topology(problem, relaxed, stop)
    trials = topology.trials()
    with suppress(StoppedError):
        for done, (arc, most) in enumerate(trials):
            if stop():
                raise StoppedError
            topology.remove_up_to(arc, most)
            if watch:
                watch(done / len(trials), topology.routing)
        return topology.shortest_routing()
    return topology.routing()


class _Topology:
    """The lightpaths still lit, and flows that prove them enough. Arcs are those lit at first."""

    def __init__(self, problem: Problem, relaxed: Routing, stop: Callable[[], bool]) -> None:
        self._network = problem.network
        load = relaxed.loads(problem)
        counts = round_up(problem, load)
        arcs, rates = np.array(list(counts), dtype=np.int32).T
        self._count = np.array(list(counts.values()))
        self._gbps = self._network.gbps[rates]
        self._load = problem.needed(load)[arcs]
        self._hops = list(
            zip(problem.tail[arcs].tolist(), problem.head[arcs].tolist(), strict=True)
        )
        self._twin = np.searchsorted(arcs, problem.twin[arcs] if self._network.duplex else arcs)
        self._lp = TrialLp(problem.with_arcs(arcs), stop)
        self._adopt(relaxed)

    def trials(self) -> list[tuple[int, int]]:
        """Each arc's part-filled lightpath by rising fill, then all of each arc's full ones."""
        full = np.floor((self._load + self._network.slack_gbps) / self._gbps).astype(int)
        fill = np.round(self._load / self._gbps - full, 9)
        arcs = [arc for arc in np.argsort(fill, kind="stable").tolist() if arc <= self._twin[arc]]
        partial = [(arc, 1) for arc in arcs if self._count[arc] > full[arc]]
        return partial + [(arc, int(full[arc])) for arc in sorted(arcs) if full[arc]]

    def remove_up_to(self, arc: int, most: int) -> None:
        """Remove as many as can go, in steps that double and then halve."""
        step, growing = 1, True
        while step := min(step, most):
            if self._remove(arc, step):
                most -= step
                step = step * 2 if growing else step
            else:
                most, step, growing = step - 1, step // 2, False

    def routing(self) -> Routing:
        return self._flows.routing()

    def shortest_routing(self) -> Routing:
        routing = self.routing()
        return self._lp.route(self._count * self._gbps, routing) or routing

    def _remove(self, arc: int, count: int) -> bool:
        arcs = sorted({arc, int(self._twin[arc])})
        capacity = self._count * self._gbps
        self._count[arcs] -= count
        hops = [self._hops[each] for each in arcs]
        if self._flows.shrink(hops, count * self._gbps[arc], to_nothing=not self._count[arc]):
            return True
        if found := self._lp.route_with_less(capacity, self._count * self._gbps, self.routing):
            self._adopt(found)
            return True
        self._count[arcs] += count
        return False

    def _adopt(self, routing: Routing) -> None:
        capacity = dict(zip(self._hops, (self._count * self._gbps).tolist(), strict=True))
        self._flows = Detours(self._network, capacity, routing)
