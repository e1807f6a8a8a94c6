"""The routing LP: the best flows within given capacities, with paths added as needed."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from typing import Any

import highspy
import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.problem.network import Route
from lipto_engine.optimise.routing.paths import PathSearch, good_paths, routing_on

HOP_PRICE = 1e-3  # against 1 for each Gb/s too many
_MANY_ARCS = 400
_PIVOTS = 500  # between two looks at the stop rule


class StoppedError(Exception):
    """The stop rule fired in the middle of a solve."""


class PathLp:
    """A row for each demand and each arc; a column for each path and each arc's overflow.

    ``length`` is what a hop over each arc counts as: 1 by default, for the fewest hops. With
    two-way demands, the row of an arc takes its twin's load too.
    """

    def __init__(
        self, problem: Problem, stop: Callable[[], bool], length: Floats | None = None
    ) -> None:
        self._problem, self._network, self._stop = problem, problem.network, stop
        network, count = problem.network, len(problem.tail)
        # HiGHS's tolerances are absolute, so very slow rates are counted in a smaller unit.
        self._unit = min(1.0, float(network.gbps.max()) / 10)
        self._fits = network.slack_gbps / 2 / self._unit
        self._cost = HOP_PRICE * (np.ones(count) if length is None else length)
        arcs = np.arange(count, dtype=np.int32)
        self._arc_rows = len(network.size) + arcs
        self._loaded = np.minimum(arcs, problem.twin) if network.two_way else arcs
        hops = zip(problem.tail.tolist(), problem.head.tolist(), strict=True)
        self._arc = dict(zip(hops, self._loaded.tolist(), strict=True))
        self._paths: dict[tuple[int, Route], None] = {}
        model: Any = highspy.Highs()
        self._model = model
        # No "threads": HiGHS fixes that for a process at its first run, and then fails on another.
        options = {
            "output_flag": False,
            "presolve": "off",
            "simplex_iteration_limit": _PIVOTS,
            "ipm_iteration_limit": 100,
        }
        for option, value in options.items():
            model.setOptionValue(option, value)
        size, nothing = network.size / self._unit, np.empty(0, dtype=np.int32)
        lower = np.concatenate([size, np.full(count, -np.inf)])
        upper = np.concatenate([size, np.zeros(count)])
        model.addRows(len(lower), lower, upper, 0, nothing, nothing, np.empty(0))
        self._add_columns(np.ones(count), [[row] for row in self._arc_rows.tolist()], -1)

    def route(
        self, capacity: Floats, hint: Routing, *, rounds: int = 1000, hint_fits: bool = False
    ) -> Routing | None:
        """The shortest flows within ``capacity``, or None if none were found.

        ``hint`` needs a path for each demand. ``rounds`` limits how often more are sought, as does
        the stop rule. The
        flows are a vertex: there are no more of them than demands and arcs together.
        """
        self._set_capacity(capacity, hint)
        self._limit_overflow(0, 0 if hint_fits else np.inf)
        values, large = None, len(capacity) > _MANY_ARCS
        with suppress(StoppedError):
            for number in range(rounds + 1):
                # From nothing, the simplex method can stall on many arcs that are all but full.
                if not self._run(primal=number > 0, interior=large and not number):
                    break
                values = np.array(self._model.getSolution().col_value)
                if number == rounds or not self._add_cheaper_paths(capacity):
                    break
        if values is None:
            return None
        fits = values[: len(capacity)].max() <= self._fits
        return self._routing(values, capacity) if fits else None

    def prefer(self, flows: Routing) -> None:
        """Make these paths free, so that traffic leaves them only if it must."""
        self._add_paths(((demand, routers) for demand, routers, _ in flows), price=0)

    def _set_capacity(self, capacity: Floats, hint: Routing) -> None:
        self._add_paths((demand, routers) for demand, routers, _ in hint)
        count = len(capacity)
        room = capacity / self._unit
        self._model.changeRowsBounds(count, self._arc_rows, np.full(count, -np.inf), room)

    def _limit_overflow(self, least: Floats | float, most: float) -> None:
        count = len(self._cost)
        limits = np.zeros(count) + least / self._unit, np.full(count, float(most))
        self._model.changeColsBounds(count, np.arange(count, dtype=np.int32), *limits)

    def arc_prices(self) -> Floats:
        duals = np.array(self._model.getSolution().row_dual)
        return np.maximum(-duals[len(self._network.size) :], 0)[self._loaded]

    def _add_cheaper_paths(self, capacity: Floats) -> bool:
        worth = np.array(self._model.getSolution().row_dual)[: len(self._network.size)] - 1e-7
        weight = np.where(capacity > 0, self.arc_prices() + self._cost, np.inf)
        search = PathSearch(self._problem, weight)
        hopeful = np.flatnonzero(search.floor < worth).tolist()
        found = ((demand, search.cheapest(demand, worth[demand])) for demand in hopeful)
        return self._add_paths((demand, routers) for demand, routers in found if routers)

    def _routing(self, values: Floats, capacity: Floats) -> Routing | None:
        size, known, gbps = self._network.size, list(self._paths), values[len(capacity) :]
        lit = {hop for hop, arc in self._arc.items() if capacity[arc] > 0}
        flows = [(*known[i], gbps[i] * self._unit) for i in np.flatnonzero(gbps > 0).tolist()]
        flows = [flow for flow in flows if lit.issuperset(pairwise(flow[1]))]
        routing = Routing.of(size, flows)
        # A demand below HiGHS's tolerance may have been given nothing. Any path has room for it.
        missing = np.setdiff1d(np.flatnonzero(size <= self._fits * self._unit / 10), routing.demand)
        if len(missing):
            search = PathSearch(self._problem, np.where(capacity > 0, self._cost, np.inf))
            found = ((demand, search.cheapest(demand, np.inf)) for demand in missing.tolist())
            routing = Routing.of(size, flows + [(d, path, size[d]) for d, path in found if path])
        return routing if len(np.unique(routing.demand)) == len(size) else None

    def _run(self, *, primal: bool, interior: bool = False) -> bool:
        # New bounds leave the basis dual feasible; new columns leave it primal feasible.
        self._model.setOptionValue("simplex_strategy", 4 if primal else 1)
        self._model.setOptionValue("solver", "ipm" if interior else "simplex")
        for _ in range(1 if interior else 10 + self._model.getNumRow() // 20):
            if self._stop():
                raise StoppedError
            self._model.run()
            status = self._model.getModelStatus()
            if status != highspy.HighsModelStatus.kIterationLimit:
                return status == highspy.HighsModelStatus.kOptimal
        return False  # it has stalled

    def _add_paths(self, offered: Iterable[tuple[int, Route]], price: float = 1) -> bool:
        paths = [path for path in dict.fromkeys(offered) if path not in self._paths]
        self._paths.update(dict.fromkeys(paths))
        cost, first = self._cost.tolist(), len(self._network.size)
        arcs = [[self._arc[hop] for hop in pairwise(routers)] for _, routers in paths]
        rows = [[path[0], *(first + a for a in own)] for path, own in zip(paths, arcs, strict=True)]
        self._add_columns(np.array([price * sum(cost[a] for a in own) for own in arcs]), rows, 1)
        return bool(paths)

    def _add_columns(self, cost: Floats, rows: list[list[int]], sign: int) -> None:
        if count := len(rows):
            start = np.cumsum([0, *map(len, rows[:-1])], dtype=np.int32)
            index = np.concatenate(rows, dtype=np.int32)
            limits = np.zeros(count), np.full(count, np.inf)
            values = np.full(len(index), float(sign))
            self._model.addCols(count, cost, *limits, len(index), start, index, values)


def route_on(
    lit: Problem,
    capacity: Floats,
    preferred: Routing | None = None,
    stop: Callable[[], bool] = lambda: False,
) -> Routing | None:
    """Flows of few hops within the capacities of lit arcs, or None if there are none."""
    size = lit.network.size
    paths = good_paths(lit, np.ones(len(capacity)), range(len(size))) if len(capacity) else {}
    if len(paths) < len(size):
        return None
    lp = PathLp(lit, stop)
    if preferred:
        lp.prefer(preferred)
    return lp.route(capacity, routing_on(size, paths))
