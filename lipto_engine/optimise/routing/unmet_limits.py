"""Saying which limit on hops or delay a demand cannot meet, and what value would do."""

import math
from collections import defaultdict

import numpy as np

from lipto_engine.errors import UnroutableError
from lipto_engine.model import Project
from lipto_engine.model.limits import KM_TOLERANCE
from lipto_engine.model.rules import KM_PER_MS
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import FewArcPaths, all_distances


def unmet_limits(
    project: Project, problem: Problem, names: list[str], demands: list[int]
) -> UnroutableError:
    """The error for demands with no allowed path. Those that need the largest values come first."""
    network, rules = problem.network, project.rules
    km, shortest = problem.matrix(problem.km), all_distances(network.link_km)
    max_ms: dict[tuple[str, str], float] = defaultdict(lambda: math.inf)
    for each in project.demands:
        if each.max_ms is not None:
            max_ms[each.source, each.target] = min(each.max_ms, max_ms[each.source, each.target])
    by_source: dict[int, list[int]] = defaultdict(list)
    for demand in demands:
        by_source[network.source.item(demand)].append(demand)
    reasons = []
    for source, own in by_source.items():
        # [hops − 1, node]: the least km in so many hops.
        least = FewArcPaths(km, source, len(km)).distances
        for demand in own:
            target = network.target.item(demand)
            pair, by_hops = (names[source], names[target]), least[:, target]
            limit = min(network.max_hops or len(by_hops), len(by_hops))
            needs: list[tuple[str, float, float]] = []
            if (in_time := np.flatnonzero(by_hops <= network.max_km[demand])).size and (
                by_hops[-1] < math.inf
            ):
                hops = int(in_time[np.isfinite(by_hops[in_time])][0]) + 1
            else:
                hops = max(limit, int(np.isfinite(by_hops).argmax()) + 1)
            if hops > limit:
                needs.append(("max_hops", limit, hops))
            length = by_hops[hops - 1] - KM_TOLERANCE
            extra = (length - shortest[source, target]) / KM_PER_MS
            if rules.max_extra_ms is not None and extra > rules.max_extra_ms:
                needs.append(("max_extra_ms", rules.max_extra_ms, _rounded_up(extra)))
            if length / KM_PER_MS > max_ms[pair]:
                needs.append(("max_ms", max_ms[pair], _rounded_up(length / KM_PER_MS)))
            broken = " and ".join(f"{key} {value:g}" for key, value, _ in needs)
            enough = " with ".join(f"{key} {value:.10g}" for key, _, value in needs)
            order = [-next((n[2] for n in needs if n[0] == k), 0) for k in _KEYS]
            for a, b in (pair, pair[::-1])[: 1 + network.two_way]:
                text = f"{a} > {b}: no chain of lightpaths keeps to {broken}. {enough} would do."
                reasons.append((order, text))
    return UnroutableError(tuple(text for _, text in sorted(reasons)))


_KEYS = ("max_hops", "max_extra_ms", "max_ms")


def _rounded_up(ms: float) -> float:
    return math.ceil(ms * 100) / 100
