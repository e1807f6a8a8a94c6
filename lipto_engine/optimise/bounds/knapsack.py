"""The least weight of whole lightpaths that carry a load, with or without one of them lost."""

import math
from functools import lru_cache

import numpy as np

from lipto_engine.optimise.problem.capacity_steps import cheapest_steps
from lipto_engine.optimise.problem.distances import Floats


def least_weight(load: Floats, gbps: Floats, weight: Floats) -> Floats:
    """For each load, no mix that holds it weighs less. Rates of infinite weight are left out."""
    rates = tuple(
        (g, w) for g, w in zip(gbps.tolist(), weight.tolist(), strict=True) if w < math.inf
    )
    if not rates:
        return np.where(load > 0, np.inf, 0)
    capacity, total = _steps(rates)
    per_gbps = min(w / g for g, w in rates)
    step = np.minimum(np.searchsorted(capacity * (1 + 1e-12), load), len(total) - 1)
    return np.maximum(total[step] * (1 - 1e-12), per_gbps * load * (1 - 1e-12))


def least_surviving_weight(load: Floats, at_least: Floats, gbps: Floats, weight: Floats) -> Floats:
    """Likewise, if the load must fit without the fastest lightpath, and all hold ``at_least``."""
    least = np.full(np.broadcast(load, at_least).shape, np.inf)
    for fastest in np.flatnonzero(np.isfinite(weight)).tolist():
        others = np.where(gbps <= gbps[fastest], weight, np.inf)
        rest = least_weight(np.maximum(load, at_least - gbps[fastest]), gbps, others)
        least = np.minimum(least, weight[fastest] + rest)
    return np.where(load > 0, least, 0)


@lru_cache(maxsize=4096)
def _steps(rates: tuple[tuple[float, float], ...]) -> tuple[Floats, Floats]:
    capacity, total = np.array(cheapest_steps(list(rates), 0)).T
    return capacity, total
