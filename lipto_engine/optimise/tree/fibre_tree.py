"""A branch and bound on which links are lit.

Alone, the cheapest fibres and the cheapest lightpaths ask for different things: few links make
routes long, and then slower rates must be used. A split lights a link or leaves it dark. The first
adds to the amplifiers; the second to the lightpaths, whose node prices climb on from there.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lipto_engine.optimise.bounds.lit_fibres import LitFibres
from lipto_engine.optimise.bounds.volume import Foothold, VolumeBound, mixes_rates
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.problem.arcs import Problem

_MOST_BYTES = 4e8  # of prices; past that, a branch keeps those of its parent
_MOST_TERMS = 2e6  # arcs × demands, given ten seconds; a larger tree would hardly branch
_MOST_ROUTING = 1e8  # links × nodes³, likewise
_LEAST_HOPE, _STALL = 0.1, 0.04  # a climb's gain in all and in a window, in a typical link's power
_MOST_WINDOWS = 20
_FAIR_TRIAL, _WORTHWHILE = 64, 2e-4  # splits; and the share of the bound that doubling them gains


def is_worth_growing(problem: Problem, seconds: float) -> bool:
    """Both a climb and the choice of a split must be quick, since neither can be cut short."""
    network = problem.network
    if not network.equipment.amplifier_power or network.failures:
        return False
    terms = len(problem.tail) * max(len(network.size), 100) / (1 + network.two_way)
    links = np.isfinite(network.link_km).sum() / (1 + network.duplex)
    scale = min(max(0.1, seconds / 10), 3)
    small = terms <= _MOST_TERMS * scale and links * network.node_count**3 <= _MOST_ROUTING * scale
    return bool(small) and mixes_rates(network)


@dataclass(frozen=True)
class FibreBranch:
    """The plans that light some links and leave some dark, and the least that their parts draw."""

    choice: Array
    amplifiers: float
    lightpaths: float
    foothold: Foothold
    relaxation: float  # on the links that the foothold was for
    darkened: bool = False  # since its last climb

    @property
    def bound(self) -> float:
        return self.amplifiers + self.lightpaths


class FibreTree:
    """``ascent`` has climbed on ``problem``. The branch of least bound is always taken next."""

    def __init__(self, problem: Problem, ascent: VolumeBound) -> None:
        self._ascent, self._fibres = ascent, LitFibres(problem, routed=True)
        self._open: list[tuple[float, int, FibreBranch]] = []
        self._numbers, self._bytes = itertools.count(), 0

    def grow(self, budget: Budget) -> Iterator[float]:
        """Yield a bound on the whole power after each step, until it has stopped rising."""
        fibres, start, foothold = self._fibres, self._fibres.start, self._ascent.foothold()
        amplifiers, relaxation = fibres.amplifiers(start, budget), fibres.relax(start, budget)[0]
        self._keep(FibreBranch(start, amplifiers, foothold.bound, foothold, relaxation))
        splits, review, reviewed = 0, _FAIR_TRIAL // 2, -math.inf
        while self._open:
            bound, _, branch = heapq.heappop(self._open)
            yield bound
            if splits == review:
                if bound - reviewed < _WORTHWHILE * bound:
                    return
                review, reviewed = 2 * review, bound
            if branch.darkened:
                self._keep(self._climb(branch, budget))
            elif halves := fibres.split(branch.choice, budget):
                splits += 1
                for choice, dark in zip(halves, (False, True), strict=True):
                    amplifiers = max(branch.amplifiers, fibres.amplifiers(choice, budget))
                    self._keep(replace(branch, choice=choice, amplifiers=amplifiers, darkened=dark))
            else:
                return

    def _keep(self, branch: FibreBranch) -> None:
        if branch.bound < math.inf:
            heapq.heappush(self._open, (branch.bound, -next(self._numbers), branch))

    def _climb(self, branch: FibreBranch, budget: Budget) -> FibreBranch:
        relaxation, power = self._fibres.relax(branch.choice, budget)
        if relaxation == math.inf:
            return replace(branch, lightpaths=math.inf)
        typical, first = self._fibres.typical, branch.foothold.bound
        hoped = max(relaxation - branch.relaxation, _LEAST_HOPE * typical)
        bound = first
        climb = self._ascent.climb_from(branch.foothold, power, hoped)
        for raised, work in itertools.islice(climb, _MOST_WINDOWS):
            budget.spend(work)
            gain, bound = raised - bound, raised
            if (gain < _STALL * typical and bound > first) or budget.over():
                break
        branch = replace(branch, lightpaths=max(branch.lightpaths, bound), darkened=False)
        if self._bytes > _MOST_BYTES:
            return branch
        self._bytes += branch.foothold.table.nbytes
        return replace(branch, foothold=self._ascent.foothold(), relaxation=relaxation)
