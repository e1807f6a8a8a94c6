"""The capacities that each pair of routers can have in some plan of least power."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Bools, Floats, Ints

_MOST_ON_A_PAIR, _MOST_IN_ALL = 600, 60_000


@dataclass(frozen=True)
class PairSteps:
    """A pair is an arc or, if duplex, twins. Its steps lie together, in rising order."""

    arcs: Ints  # [pair]
    pair: Ints  # [step]
    gbps: Floats
    power: Floats  # in one direction
    counts: Floats  # [step, rate]: the lightpaths, besides any that are kept

    def only(self, kept: Bools) -> "PairSteps":
        own = {name: getattr(self, name)[kept] for name in ("pair", "gbps", "power", "counts")}
        return replace(self, **own)


def pair_steps(problem: Problem, kept_gbps: Floats, most_gbps: Floats) -> PairSteps | None:
    """Any lightpaths on an arc can give way to a step that holds as much and draws no more.

    ``kept_gbps`` comes free, and no arc gets past ``most_gbps``. None if the steps are too many.
    """
    network = problem.network
    arcs = np.flatnonzero((problem.tail < problem.head) | (not network.duplex)).astype(np.int32)
    nominal = network.gbps - network.extra_gbps
    traffic, tables = float(network.size.sum()), []
    for pair, arc in enumerate(arcs.tolist()):
        kept, most = kept_gbps.item(arc), most_gbps.item(arc)
        top = min(traffic, most) - kept
        counts = _mixes(tuple(nominal.tolist()), tuple(problem.power[arc].tolist()), top)
        if counts is None or len(arcs) * len(counts) > _MOST_IN_ALL:
            return None
        # The checker lets a pair's load run over once, however many lightpaths it has.
        gbps = (counts @ nominal + network.extra_gbps * counts.any(axis=1)) * (1 + 1e-11)
        power = counts @ np.nan_to_num(problem.power[arc], posinf=0)
        tables.append((np.full(len(gbps), pair), np.minimum(kept + gbps, most), power, counts))
    return PairSteps(arcs, *map(np.concatenate, zip(*tables, strict=True)))


@lru_cache(maxsize=256)
def _mixes(gbps: tuple[float, ...], power: tuple[float, ...], top: float) -> Floats | None:
    """[step, rate], from none up to ``top`` Gb/s. Each is the cheapest way past the last.

    That is one lightpath on top of the lowest step from which it gets past.
    """
    usable = [rate for rate, drawn in enumerate(power) if drawn < math.inf]
    steps, counts, base = [(0.0, 0.0)], [[0] * len(gbps)], dict.fromkeys(usable, 0)
    while usable and steps[-1][0] < top:
        if len(steps) == _MOST_ON_A_PAIR:
            return None
        for rate in usable:
            while steps[base[rate]][0] + gbps[rate] <= steps[-1][0] * (1 + 1e-13):
                base[rate] += 1
                if base[rate] == len(steps):
                    return None  # too small to be told from the rest
        drawn, less, rate = min(
            (float(f"{steps[at][1] + power[rate]:.13g}"), -steps[at][0] - gbps[rate], rate)
            for rate, at in base.items()
        )
        steps.append((-less, drawn))
        counts.append([n + (other == rate) for other, n in enumerate(counts[base[rate]])])
    return np.array(counts, dtype=float)
