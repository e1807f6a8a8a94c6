"""The most of some demands that spare capacity can carry: a multicommodity flow.

The linear programme has a column for each route. HiGHS solves it over the routes known so far, and
its prices on the arcs lead a shortest-path search to every route that would carry more.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import highspy
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from lipto_engine.errors import SolverError
from lipto_engine.model.limits import GBPS_TOLERANCE

_GAIN = 1e-6  # of a route, for each Gb/s on it; below this it is rounding error
_TIE_BREAK = 1e-9
_MANY_PIVOTS = 1_200  # in one round; the interior-point method is then several times quicker


@dataclass(frozen=True, slots=True)
class Rerouting:
    """Gb/s carried of each demand and put on each arc.

    Each of ``columns`` is a route: its demand, then its arcs, numbered after the demands.
    """

    carried: np.ndarray
    load: np.ndarray
    columns: list[np.ndarray]
    column_gbps: np.ndarray

    def routes(self) -> Iterator[tuple[int, np.ndarray, float]]:
        """The demand, the arcs in any order, and the Gb/s of each route that is used."""
        for index in np.flatnonzero(self.column_gbps > GBPS_TOLERANCE).tolist():
            rows = np.sort(self.columns[index])
            yield int(rows[0]), rows[1:] - len(self.carried), float(self.column_gbps[index])


def most_carried(
    node_count: int,
    arcs: np.ndarray,
    spare: np.ndarray,
    demands: np.ndarray,
    gbps: np.ndarray,
    stop: Callable[[], bool],
) -> Rerouting | None:
    """A routing that carries the most Gb/s in all, or None if stopped first.

    ``arcs`` and ``demands`` are rows of two node numbers; no arc is listed twice.
    """
    found = Rerouting(np.zeros(len(demands)), np.zeros(len(arcs)), [], np.zeros(0))
    if not len(arcs) or not len(demands):
        return found
    if len(np.unique(demands[:, 1])) < len(np.unique(demands[:, 0])):
        arcs, demands = arcs[:, ::-1], demands[:, ::-1]  # fewer searches from the other end
    arc_at = np.full((node_count, node_count), -1, np.int32)
    arc_at[arcs[:, 0], arcs[:, 1]] = np.arange(len(arcs))
    ends = arcs[:, 0].astype(np.int32), arcs[:, 1].astype(np.int32)
    # Among routes of one price, the roomy and short ones settle the programme in fewer rounds.
    tie_break = _TIE_BREAK * (1 + np.minimum(30, gbps.mean() / spare))

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("run_crossover", "off")
    highs.setOptionValue("simplex_strategy", 4)  # primal: new columns leave the basis feasible
    limits = np.concatenate([gbps, spare])
    highs.addRows(len(limits), np.full(len(limits), -np.inf), limits, 0, [], [], [])
    prices = np.zeros(len(limits))
    known: set[bytes] = set()
    while (open_demands := np.flatnonzero(prices[: len(demands)] < 1 - _GAIN)).size:
        sources, tree = np.unique(demands[open_demands, 0], return_inverse=True)
        graph = csr_array((prices[len(demands) :] + tie_break, ends), shape=arc_at.shape)
        price, before = dijkstra(graph, indices=sources, return_predecessors=True, limit=1)
        gaining = price[tree, demands[open_demands, 1]] + prices[open_demands] < 1 - _GAIN
        if not gaining.any():
            break
        chosen = open_demands[gaining]
        columns, steps = _trace(before, tree[gaining], demands[chosen, 1], arc_at)
        rows = np.concatenate([chosen, len(demands) + steps])
        columns = np.concatenate([np.arange(len(chosen)), columns])
        routes = csr_array((np.ones(len(rows)), (columns, rows)))
        added = np.split(routes.indices, routes.indptr[1:-1])
        listed = {each.tobytes() for each in added}
        if listed <= known:  # their gain is the solver's tolerance
            break
        if stop():
            return None
        known |= listed
        _add_routes(highs, routes)
        _solve(highs)
        solution = highs.getSolution()
        carried, load = np.split(np.clip(solution.row_value, 0, limits), [len(demands)])
        found = Rerouting(carried, load, found.columns + added, np.array(solution.col_value))
        prices = np.maximum(0, -np.array(solution.row_dual))
        if carried.sum() >= gbps.sum() * (1 - 1e-12):
            break
    return found


def _solve(highs: highspy.Highs) -> None:
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        highs.setOptionValue("solver", "simplex")
        highs.clearSolver()
        highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        cause = highs.modelStatusToString(status)
        raise SolverError(f"HiGHS could not reroute the traffic of a failure: {cause}.")
    if highs.getInfo().simplex_iteration_count > _MANY_PIVOTS:
        highs.setOptionValue("solver", "ipm")


def _trace(
    before: np.ndarray, tree: np.ndarray, node: np.ndarray, arc_at: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Walk all routes back from their last nodes at once. Gives (route, arc) for every step."""
    route = np.arange(len(node))
    routes, steps = [], []
    while route.size:
        previous = before[tree[route], node]
        going = previous >= 0
        route = route[going]
        routes.append(route)
        steps.append(arc_at[previous[going], node[going]])
        node = previous[going]
    return np.concatenate(routes), np.concatenate(steps)


def _add_routes(highs: highspy.Highs, routes: csr_array) -> None:
    count = routes.shape[0]
    highs.addCols(
        count,
        -np.ones(count),
        np.zeros(count),
        np.full(count, np.inf),
        routes.nnz,
        routes.indptr[:-1].astype(np.int32),
        routes.indices.astype(np.int32),
        routes.data,
    )
