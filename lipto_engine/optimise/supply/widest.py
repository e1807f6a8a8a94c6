"""The lightpaths that get the most traffic through the fibres: short ones, filling every link."""

from collections import Counter
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.design import Lightpaths, slots_in_use
from lipto_engine.optimise.problem.mixes import lightpaths_for
from lipto_engine.optimise.problem.network import Network


def widest(network: Network) -> Lightpaths:
    """The kept lightpaths, and on the other slots, lightpaths between neighbouring routers.

    If every node has a router, no other lightpaths can carry traffic that these cannot, limits on
    hops aside: a longer one takes the same slots, and cannot be faster.
    """
    assert network.fibres is not None
    local = Candidates(replace(network, bypass=False))
    problem, installed = local.problem, network.installed
    lightpaths = Counter(installed.as_listed() if installed.kept else {})
    taken = slots_in_use(network, lightpaths)
    offered = [
        [
            local.option(arc, rate)
            for rate in np.flatnonzero(np.isfinite(row)).tolist()
            if network.fits_grid(rate)
        ]
        for arc, row in enumerate(problem.power)
    ]
    routes = [{link for option in own for link in pairwise(option.route)} for own in offered]
    sharing = Counter(link for links in routes for link in links)
    traffic = float(network.size.sum())
    for options, links in zip(offered, routes, strict=True):
        if not options:
            continue
        fibres = min(network.fibres.item(link) for link in links)
        if fibres == np.inf:
            best = min(options, key=lambda o: network.option_power(o) / network.gbps[o.rate])
            lightpaths[best] += lightpaths_for(traffic, network.gbps[best.rate])
            continue
        rates = tuple((network.gbps.item(o.rate), network.rates[o.rate].slots) for o in options)
        if any(taken[link] or sharing[link] > 1 for link in links):
            free = ((network.fibres.item(k) * network.grid - taken[k]) / sharing[k] for k in links)
            counts, fibres = fullest_mix(int(max(0, min(free))), rates)[1], 1
        else:
            counts = fullest_mix(network.grid, rates)[1]
        for option, count in zip(options, counts, strict=True):
            lightpaths[option] += count * int(fibres)
    return dict(+lightpaths)


@lru_cache(maxsize=4096)
def fullest_mix(slots: int, rates: tuple[tuple[float, int], ...]) -> tuple[float, tuple[int, ...]]:
    """The most Gb/s in so many slots, and the count of each rate, given as its Gb/s and width."""
    if not rates:
        return 0, ()
    densest = max(
        range(len(rates)), key=lambda rate: (rates[rate][0] / rates[rate][1], rates[rate])
    )
    (gbps, width), others = rates[densest], rates[:densest] + rates[densest + 1 :]
    per_slot = max((g / w for g, w in others), default=0)
    best: tuple[float, tuple[int, ...]] = (-1, ())
    # Among any `width` other lightpaths, some fill a whole number of the densest's widths.
    for count in range(slots // width, -1, -1)[: 1 + max(w for _, w in rates)]:
        left = slots - count * width
        if count * gbps + left * per_slot <= best[0]:
            break
        more, counts = fullest_mix(left, others)
        if count * gbps + more > best[0]:
            best = count * gbps + more, (*counts[:densest], count, *counts[densest:])
    return best
