"""All-pairs shortest paths over a matrix of weights, where infinity means no arc."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Bools = NDArray[np.bool_]

_FEW_NODES = 150  # up to here the work takes less time than importing SciPy


def all_pairs(weight: Floats, first_via: int = 0) -> tuple[Floats, Ints]:
    """The distances, and for each source and node the node before it on the path.

    Nodes numbered below ``first_via`` may only begin or end a path.
    """
    count = len(weight)
    if count > _FEW_NODES:
        return _all_pairs_in_scipy(weight, first_via)
    distance = weight.copy()
    np.fill_diagonal(distance, 0)
    before = np.repeat(np.arange(count, dtype=np.int32)[:, None], count, axis=1)
    for via in range(first_via, count):
        through = distance[:, via, None] + distance[via]
        shorter = through < distance
        np.copyto(distance, through, where=shorter)
        np.copyto(before, before[via].copy(), where=shorter)
    return distance, before


def _all_pairs_in_scipy(weight: Floats, first_via: int) -> tuple[Floats, Ints]:
    from scipy.sparse import csgraph, csr_array

    count = len(weight)
    tails, heads = np.nonzero(np.isfinite(weight))
    # A node that may not be passed gets a copy, which takes its outgoing arcs.
    start = np.arange(count) + count * (np.arange(count) < first_via)
    arcs = csr_array((weight[tails, heads], (start[tails], heads)), shape=(count + first_via,) * 2)
    if not first_via:
        return csgraph.shortest_path(arcs, return_predecessors=True)
    distance, before = csgraph.dijkstra(arcs, indices=start, return_predecessors=True)
    np.fill_diagonal(distance, 0)
    return distance[:, :count], before[:, :count] % count


def all_distances(weight: Floats) -> Floats:
    """The distances alone, which is quicker."""
    if len(weight) > _FEW_NODES:
        return all_pairs(weight)[0]
    distance = weight.copy()
    np.fill_diagonal(distance, 0)
    for via in range(len(weight)):
        np.minimum(distance, distance[:, via, None] + distance[via], out=distance)
    return distance


def trace(before: Ints, source: int, target: int) -> tuple[int, ...]:
    """The nodes of a shortest path, source first."""
    row = before[source]
    nodes = [target]
    while nodes[-1] != source:
        nodes.append(row.item(nodes[-1]))
    return tuple(reversed(nodes))


def sum_along(distance: Floats, before: Ints, value: NDArray) -> NDArray:
    """[source, node]: the sum of ``value[tail, head]`` over each shortest path; 0 where none.

    Each round jumps twice as far up the shortest-path trees.
    """
    nodes = np.arange(len(distance))
    sources = nodes[:, None]
    reached = np.isfinite(distance) & (sources != nodes)
    ancestor = np.where(reached, before, sources)
    total = np.where(reached, value[ancestor, nodes], 0)
    while (ancestor != sources).any():
        total += np.take_along_axis(total, ancestor, axis=1)
        ancestor = np.take_along_axis(ancestor, ancestor, axis=1)
    return total


class FewArcPaths:
    """Shortest paths of at most so many arcs from one source (Bellman-Ford)."""

    def __init__(self, weight: Floats, source: int, most_arcs: int) -> None:
        self.distance = weight[source].copy()
        self.distance[source] = 0
        self._source, self._by_arcs = source, [self.distance.copy()]
        self._before: list[Ints] = []  # for each further arc; -1 where it is of no use
        changed = np.flatnonzero(np.isfinite(self.distance))
        while len(changed) and len(self._before) + 1 < most_arcs:
            through = self.distance[changed, None] + weight[changed]
            least = through.min(axis=0)
            shorter = np.flatnonzero(least < self.distance * (1 - 1e-14))
            before = np.full(len(weight), -1, dtype=np.int32)
            before[shorter] = changed[through[:, shorter].argmin(axis=0)]
            self.distance[shorter], changed = least[shorter], shorter
            self._before.append(before)
            self._by_arcs.append(self.distance.copy())

    @property
    def distances(self) -> Floats:
        """[arcs − 1, node]: the distance with at most so many arcs, until more are of no use."""
        return np.array(self._by_arcs)

    def to(self, target: int) -> tuple[int, ...]:
        nodes = [target]
        for before in reversed(self._before):
            if (previous := before.item(nodes[-1])) >= 0:
                nodes.append(previous)
        return (self._source, *reversed(nodes))


def without_loops(nodes: tuple[int, ...]) -> tuple[int, ...]:
    kept: list[int] = []
    for node in nodes:
        if node in kept:
            del kept[kept.index(node) :]
        kept.append(node)
    return tuple(kept)
