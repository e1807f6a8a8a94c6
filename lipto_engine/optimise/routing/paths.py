"""Paths over the arcs that keep to the limits on hops and delay."""

import heapq
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.distances import (
    FewArcPaths,
    Floats,
    all_pairs,
    trace,
    without_loops,
)
from lipto_engine.optimise.problem.network import Route

_FEW_ROUTERS = 150  # past this, a demand that its cheapest path fails just takes its shortest
_DEAD_ENDS = 5  # for each path that may be listed


def is_allowed(problem: Problem, demand: int, routers: Route) -> bool:
    network, access = problem.network, problem.access
    arcs = [problem.arc_at.item(hop) for hop in pairwise(routers)]
    return bool(
        min(arcs) >= 0
        and len(arcs) <= (network.max_hops or len(arcs))
        and sum(map(problem.km.item, arcs)) <= network.max_km.item(demand)
        and (
            access is None or access.allowed[access.group[demand], routers[:-1], routers[1:]].all()
        )
    )


def good_paths(problem: Problem, weight: Floats, demands: Iterable[int]) -> dict[int, Route]:
    """An allowed path for each demand that has one: mostly the cheapest under the arcs' weights.

    Where the cheapest is not allowed, this tries the cheapest of few hops, then the shortest.
    """
    network = problem.network
    source, target = network.source.tolist(), network.target.tolist()
    weights, km = problem.matrix(weight), problem.matrix(problem.km)
    distance, before = all_pairs(weights)
    free = not problem.restricts_paths
    paths: dict[int, Route] = {}
    left: dict[tuple[int, int], list[int]] = {}
    for demand in demands:
        ends = source[demand], target[demand]
        if distance.item(ends) == np.inf:
            continue
        path = trace(before, *ends)
        if free or is_allowed(problem, demand, path):
            paths[demand] = path
        elif problem.router_count > _FEW_ROUTERS and is_allowed(problem, demand, ends):
            paths[demand] = ends
        else:
            group = problem.access.group.item(demand) if problem.access else 0
            left.setdefault((ends[0], group), []).append(demand)
    for (start, group), waiting in left.items():
        for costs in (weights, km)[problem.router_count > _FEW_ROUTERS :]:
            if problem.access:
                costs = np.where(problem.access.allowed[group], costs, np.inf)
            tree = FewArcPaths(costs, start, network.max_hops or len(costs))
            for demand in waiting:
                if demand not in paths and tree.distance[target[demand]] < np.inf:
                    path = without_loops(tree.to(target[demand]))
                    if is_allowed(problem, demand, path):
                        paths[demand] = path
    return paths


def routing_on(size: Floats, paths: dict[int, Route]) -> Routing:
    """Each demand whole, on its path."""
    return Routing.of(size, ((d, path, size.item(d)) for d, path in sorted(paths.items())))


class PathSearch:
    """The exact search, for sparse arcs. An infinite weight closes an arc."""

    def __init__(self, problem: Problem, weight: Floats) -> None:
        self._problem, network = problem, problem.network
        self._distance, self._before = all_pairs(problem.matrix(weight))
        self.floor: Floats = self._distance[network.source, network.target]  # with no limits
        self._out: list[list[tuple[int, float, float]]] = [[] for _ in self._distance]
        if problem.restricts_paths:
            arcs = problem.tail, problem.head, weight, problem.km
            for tail, head, cost, km in zip(*(each.tolist() for each in arcs), strict=True):
                self._out[tail].append((head, cost, km))

    def cheapest(self, demand: int, below: float) -> Route | None:
        """The cheapest allowed path, if it costs less than ``below``. A* with labels."""
        problem, network = self._problem, self._problem.network
        source, target = network.source.item(demand), network.target.item(demand)
        if not self.floor[demand] < below:
            return None
        path = trace(self._before, source, target)
        if not problem.restricts_paths or is_allowed(problem, demand, path):
            return path
        ahead, km_ahead = self._distance[:, target].tolist(), problem.least_km[:, target].tolist()
        max_km, max_hops = network.max_km.item(demand), network.max_hops or len(ahead)
        allowed = problem.access and problem.access.allowed[problem.access.group[demand]].tolist()
        settled: dict[int, list[tuple[float, int]]] = {}
        labels: list[tuple[float, float, float, Route]] = [(0.0, 0.0, 0.0, (source,))]
        while labels:
            _, cost, km, path = heapq.heappop(labels)
            if (tail := path[-1]) == target:
                return path
            earlier = settled.setdefault(tail, [])
            if any(other_km <= km and nodes <= len(path) for other_km, nodes in earlier):
                continue
            earlier.append((km if max_km < np.inf else 0, len(path) if network.max_hops else 0))
            for head, weight, length in self._out[tail]:
                if (
                    (key := cost + weight + ahead[head]) < below
                    and km + length + km_ahead[head] <= max_km
                    and (head == target or len(path) < max_hops)
                    and (not allowed or allowed[tail][head])
                ):
                    heapq.heappush(labels, (key, cost + weight, km + length, (*path, head)))
        return None


def every_path(problem: Problem, most: int) -> list[list[Route]] | None:
    """Each demand's simple paths within the limits on hops and delay.

    None if they are more than ``most`` in all, or if finding them meets too many dead ends.
    """
    network, steps = problem.network, _DEAD_ENDS * most
    max_hops = network.max_hops or problem.router_count
    onward: list[dict[int, float]] = [{} for _ in range(problem.router_count)]
    for tail, head, km in zip(
        *(a.tolist() for a in (problem.tail, problem.head, problem.km)), strict=True
    ):
        onward[tail][head] = km
    paths: list[list[Route]] = []
    for source, target, max_km in zip(
        *(a.tolist() for a in (network.source, network.target, network.max_km)), strict=True
    ):
        km_ahead = problem.least_km[:, target].tolist()
        partial: list[tuple[Route, float]] = [((source,), 0.0)]
        paths.append([])
        while partial:
            path, so_far = partial.pop()
            choices = onward[path[-1]]
            for head in choices.keys() & {target} if len(path) == max_hops else choices:
                length = so_far + choices[head]
                if head not in path and length + km_ahead[head] <= max_km:
                    if head == target:
                        paths[-1].append((*path, head))
                        most -= 1
                    else:
                        partial.append(((*path, head), length))
            if (steps := steps - 1) < 0 or most < 0:
                return None
    return paths
