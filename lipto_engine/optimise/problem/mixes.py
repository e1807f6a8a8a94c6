"""The cheapest mix of rates that carries a load: a small covering knapsack."""

import math
from functools import lru_cache

_MOST_BRANCHES = 3000  # reached only by many rates of almost equal efficiency


def lightpaths_for(load: float, gbps: float) -> int:
    """How many lightpaths of one rate carry a load. However small that is, it takes one."""
    return max(1, math.ceil(load / gbps))


@lru_cache(maxsize=1 << 16)
def cheapest_mix(
    load: float, gbps: tuple[float, ...], power: tuple[float, ...]
) -> tuple[float, tuple[int, ...]]:
    """The least power that carries ``load``, and the count of each rate. Branch and bound."""
    usable = (rate for rate in range(len(gbps)) if power[rate] < math.inf)
    order = sorted(usable, key=lambda rate: (power[rate] / gbps[rate], -gbps[rate]))
    counts = [0] * len(gbps)
    best, best_counts, branches = math.inf, tuple(counts), 0

    def branch(depth: int, left: float, spent: float) -> None:
        nonlocal best, best_counts, branches
        rate = order[depth]
        counts[rate] = most = lightpaths_for(left, gbps[rate])
        if spent + most * power[rate] < best * (1 - 1e-12):
            best, best_counts = spent + most * power[rate], tuple(counts)
        if depth + 1 < len(order):
            next_per_gbps = power[order[depth + 1]] / gbps[order[depth + 1]]
            for count in range(most - 1, -1, -1):
                rest, paid = left - count * gbps[rate], spent + count * power[rate]
                branches += 1
                if paid + rest * next_per_gbps >= best or branches > _MOST_BRANCHES:
                    break
                counts[rate] = count
                branch(depth + 1, rest, paid)
        counts[rate] = 0

    branch(0, load, 0.0)
    return best, best_counts
