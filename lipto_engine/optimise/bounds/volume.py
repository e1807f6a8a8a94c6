"""The strong bound: relax flow conservation, with a price for each node and demand.

Each arc is then left to choose its whole lightpaths, and the demands that earn most on them.
Cut-set inequalities join the objective as they are found to be broken. Any prices give a valid
bound; the volume algorithm looks for the best.
"""

import heapq
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lipto_engine.optimise.bounds.cut_sets import CutSet, CutSets
from lipto_engine.optimise.bounds.failures import failure_arrays
from lipto_engine.optimise.native import bound_state as layout
from lipto_engine.optimise.native.bound_state import PricedCut, VolumeControl, VolumeState
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.native.records import GBPS
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.distances import FewArcPaths, Floats, Ints
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.scenarios import Scenario

_MOST_TERMS = 100_000_000  # arcs × demands; past this, too few steps fit in any usual time
_MOST_PLACES = 5  # a looser limit on hops hardly raises the bound
_MOST_STEPS = 64
_SEPARATION_ITERATIONS = 80
_CUT_WEIGHT = 0.2  # of a cut's steps, against those of the node prices
_FAILURE_WEIGHT = 0.05  # likewise
_FAILURE_SHARE = 0.3  # of each lightpath's power, which the failures pay at first
_WEIGHT_POWER = -1.5  # of a demand's size, as the weight of its steps
# The first step and blend, and the misses that shrink a step. Among many arcs, a single trial is
# less noisy, and time allows fewer.
_PACE, _LARGE_PACE, _MANY_TERMS = (0.02, 0.1, 20), (0.008, 0.3, 6), 5e6
_SHORT_PACE, _WINDOW = (0.6, 0.2, 3), 10  # from a foothold; the step is for the gain hoped for


class Foothold(NamedTuple):
    """The best prices of a climb, and its running averages."""

    bound: float
    table: Array
    cuts: Array


def is_affordable(problem: Problem) -> bool:
    return len(problem.tail) * len(problem.network.size) <= _MOST_TERMS


def mixes_rates(network: Network) -> bool:
    """Whether a bound with cut-sets mixes each pair's rates itself, as ``climb_from`` needs."""
    return _capacity_grid(network) is not None


class VolumeBound:
    """``prices`` is [router, demand]. Without ``cut_sets``, the power is that in ``steps``.

    In each of ``scenarios``, the traffic must be rerouted over the lightpaths that survive. Each
    arc has ``kept_gbps`` for nothing, and ``most_gbps`` at most. ``offset`` is added to the bound.
    """

    def __init__(
        self,
        problem: Problem,
        steps: CapacitySteps,
        prices: Floats,
        cut_sets: CutSets | None,
        scenarios: Sequence[Scenario] = (),
        *,
        kept_gbps: Floats | None = None,
        most_gbps: Floats | None = None,
        offset: float = 0,
    ) -> None:
        network, count = problem.network, problem.router_count
        sides = np.arange(len(problem.tail))[:, None]
        if network.duplex:
            sides = np.column_stack([sides, problem.twin])[problem.tail < problem.head]
        sides = sides[:, :1] if network.two_way else sides
        self._first_sides = sides[:, 0]
        grid = _capacity_grid(network) if cut_sets else None
        self._cut_sets = cut_sets if grid else None
        self._network, self._cuts = network, list[CutSet]()
        arcs = layout.PricedArc.zeros(*sides.shape)
        arcs["tail"], arcs["head"] = problem.tail[sides], problem.head[sides]
        arcs["floor"] = 1e30  # the first trial lowers it only as far as it must
        arcs["kind"] = 0 if grid else steps.kind[sides[:, :1]]
        arcs["km"] = problem.km[sides] if network.limits_delay else 0
        counted = network.max_hops is not None and network.max_hops <= _MOST_PLACES
        places = network.max_hops if network.max_hops and counted else 0
        layers, limited = max(1, places - 1), counted or network.limits_delay
        # Prices are kept in single precision, so sizes and powers are counted in typical ones.
        gbps = float(network.size.mean())
        self._unit = unit = float(np.abs(prices).mean()) * gbps or 1
        self._scale = unit * (1 + network.two_way)
        size = network.size / gbps
        arcs["kept_gbps"] = 0 if kept_gbps is None else kept_gbps[sides] / gbps
        arcs["most_gbps"] = 1e30 if most_gbps is None else most_gbps[sides] / gbps
        table = np.zeros((4, layers * count, len(size)), np.float32)
        table[layout.BEST] = np.tile(prices * (gbps / unit), (layers, 1))
        demands = np.zeros((4, len(size)), np.float32)
        demands[layout.SIZE], demands[layout.WEIGHT] = size, np.maximum(size, 1e-6) ** _WEIGHT_POWER
        rates = np.zeros((4, len(sides), len(network.rates)))
        rates[layout.DRAWN] = np.minimum(problem.power[sides[:, 0]] / unit, 1e30)
        scenarios = scenarios if grid else ()
        most_cuts = 3 * count + 60 + 4 * len(scenarios) if self._cut_sets else 0
        self._wanted = np.array([each.wanted(network) for each in scenarios])
        words = np.zeros(-(-len(size) // 8), np.int64)
        self._state = VolumeState(
            control=VolumeControl.zeros(1),
            arcs=arcs,
            ends=np.stack([network.source, network.target]),
            size=size,
            demands=demands,
            table=table,
            km=_km_around(problem, places) if limited else np.zeros((2, 0, 0, 0), np.float32),
            earners=layout.Earner.zeros(sides.shape[1], len(size) + 1),
            flags=words.view(bool),
            flag_words=words,
            listed=np.zeros((2, len(size) + 1), np.int32),
            listed_earning=np.zeros(len(size) + layout.VECTOR, np.float32),
            marginal=np.zeros((*sides.shape, len(network.rates)), np.float32),
            steps=(grid[0] if grid else steps.table) / (gbps, unit),
            gbps=network.gbps / gbps,
            below=grid[1] if grid else np.zeros((0, 0), np.int32),
            mix=np.zeros((2, _MOST_STEPS + 1)),
            rates=rates,
            cuts=PricedCut.zeros(most_cuts),
            coefficients=np.zeros((most_cuts, len(network.rates))),
            members=np.zeros(min(most_cuts * len(sides), 20 * len(sides) + 100_000), np.int32),
            **failure_arrays(network, scenarios, arcs, gbps, unit),
        )
        self._kernels = Kernels(self._state)
        self._control = control = VolumeControl.first(self._state.control)
        control.layers, control.places, control.limited = layers, max(1, places), limited
        control.two_way, control.by_rate = network.two_way, bool(grid)
        control.cut_weight = _CUT_WEIGHT * float(np.median(steps.bulk_gbps)) / gbps
        control.failure_weight = _FAILURE_WEIGHT * gbps / float(np.median(steps.bulk_gbps))
        large = len(problem.tail) * len(size) > _MANY_TERMS and not scenarios
        self._step, self._blend, control.patience = _LARGE_PACE if large else _PACE
        control.first_bypassed = network.first_bypassed
        control.offset = offset / self._scale
        if scenarios:
            per_gbps = (rates[layout.DRAWN] / self._state.figures["full_gbps"]).min(axis=1)
            each = _FAILURE_SHARE / len(scenarios) * per_gbps[:, None] * self._state.alive
            self._state.prices[layout.BEST] = each[:, None]
            table[layout.BEST] *= 1 - _FAILURE_SHARE
        control.iterations = int(
            np.clip(20_000_000 // (sides.size * (200 + len(size) + 30 * len(scenarios))), 1, 25)
        )

    def climb(self) -> Iterator[tuple[float, int]]:
        """Yield the best bound so far and the work since the last, until the steps die away."""
        control = self._control
        # The algorithm can stall at a kink, so it starts again, from prices shrunk off that kink.
        best, until_separation = -np.inf, (pause := _SEPARATION_ITERATIONS) // 2
        for attempt in range(12):
            before = best
            control.step = self._step if attempt == 0 else 0.2
            control.blend = self._blend * 0.7**attempt
            control.started, control.misses = False, 0
            while control.step > 1e-4:
                control.work = 0
                self._kernels.run("volume_steps")
                if control.best > best:
                    best = float(control.best)
                until_separation -= control.iterations
                if self._cut_sets and until_separation <= 0:
                    control.work += self._separate(self._cut_sets)
                    pause = _SEPARATION_ITERATIONS if self._cuts else 3 * pause
                    until_separation = pause
                yield self._scale * best, int(control.work) + 2000
            if best < before * 1.0005:
                return
            self._state.table[layout.BEST] *= 0.9
            self._state.prices[layout.BEST] *= 0.9

    def foothold(self) -> Foothold:
        table, cuts = self._state.table, self._state.cuts[: len(self._cuts)]
        bound = self._scale * float(self._control.best)
        return Foothold(bound, table[[layout.BEST, layout.AVERAGE]], cuts.copy())

    def climb_from(
        self, foothold: Foothold, power: Floats, hoped: float
    ) -> Iterator[tuple[float, int]]:
        """As ``climb``, but endless, and for an [arc, rate] ``power`` no less than the foothold's.

        The strides are for gaining about ``hoped``.
        """
        state, control = self._state, self._control
        state.table[[layout.BEST, layout.AVERAGE]] = foothold.table
        state.cuts[: len(self._cuts)] = foothold.cuts
        drawn = power[self._first_sides]
        state.rates[layout.DRAWN] = np.where(drawn < 1e30, drawn / self._unit, 1e30)
        control.best, control.misses, control.started = foothold.bound / self._scale, 0, True
        step, control.blend, control.patience = _SHORT_PACE
        control.step = min(1, step * hoped / max(foothold.bound, 1e-200))
        control.iterations = _WINDOW
        while True:
            control.work = 0
            self._kernels.run("volume_steps")
            yield self._scale * float(control.best), int(control.work) + 2000

    def _separate(self, cut_sets: CutSets) -> int:
        """Drop the cuts that earn nothing, and add those that the average lightpaths break."""
        state, control, network = self._state, self._control, self._network
        tail, head = state.arcs["tail"][:, 0], state.arcs["head"][:, 0]
        lit = np.zeros((len(network.rates), network.router_count, network.router_count))
        lit[:, tail, head] = state.rates[layout.MEAN_LIT].T
        if network.duplex:
            lit += lit.transpose(0, 2, 1)
        old = state.cuts[: len(self._cuts)].copy()
        kept = np.flatnonzero((old["best"] > 0) | (old["average"] > 0))
        cuts = [self._cuts[index] for index in kept.tolist()]
        known = {cut.key for cut in cuts}
        found = cut_sets.violated(lit, len(state.cuts) // 2)
        if len(self._wanted):
            surviving = state.failure_rates[layout.MEAN_SURVIVING]
            most = len(state.cuts) // 3
            found = [
                *cut_sets.violated_in_failures(tail, head, surviving, self._wanted, most),
                *found[:most],
            ]
        cuts += [cut for cut in found if cut.key not in known]
        state.cuts[:], self._cuts, used = 0, [], 0
        state.cuts[: len(kept)] = old[kept]
        for cut in cuts[: len(state.cuts)]:
            crosses = np.not_equal if network.duplex else np.greater
            counted = state.alive[:, cut.failure] if cut.failure >= 0 else True
            members = np.flatnonzero(crosses(cut.inside[tail], cut.inside[head]) & counted)
            if used + len(members) <= len(state.members):
                index = len(self._cuts)
                state.members[used : used + len(members)] = members
                state.coefficients[index] = cut.coefficients
                entry = PricedCut.first(state.cuts[index:])
                entry.least, entry.failure = cut.least, cut.failure
                entry.start, entry.end = used, used + len(members)
                self._cuts.append(cut)
                used += len(members)
        control.cut_count = len(self._cuts)
        needed = (np.ceil(cut.least / cut.coefficients.min()) for cut in self._cuts)
        control.most_lightpaths = max(needed, default=0)
        return 100_000 + min(network.router_count, 60) * network.router_count**2 * 3


def _capacity_grid(network: Network) -> tuple[Floats, Ints] | None:
    """The least sums of the rates, as steps; None if there are too many below the fastest rate."""
    rates = [Fraction(f"{gbps - network.extra_gbps:.12g}") for gbps in network.gbps.tolist()]
    sums, waiting = list[Fraction](), [Fraction(0)]
    while len(sums) < _MOST_STEPS:
        total = heapq.heappop(waiting)
        if not sums or total > sums[-1]:
            sums.append(total)
            for rate in rates:
                heapq.heappush(waiting, total + rate)
    if sums[-1] < 3 * max(rates) or min(rates) < 100 * network.extra_gbps:
        return None
    table = np.zeros((1, len(sums) + 1, 2))
    table[0, 1:-1, GBPS] = np.array(sums[1:], dtype=float) * (1 + 1e-11) + network.extra_gbps
    below = [[sum(other < total - rate for other in sums) for rate in rates] for total in sums]
    return table, np.array(below, dtype=np.int32)


def _km_around(problem: Problem, places: int) -> Floats:
    """For each place in a path, router and demand: the least km up to a hop from that router; and
    the least after a hop to it, less the limit. With no ``places``, hops are not counted.

    A demand may ride an arc only if those two and the arc's own km add up to at most 0.
    """
    network, count = problem.network, problem.router_count
    source, target, every = network.source, network.target, np.arange(len(network.size))
    if not places:
        before, after = problem.least_km[source].T[None], problem.least_km[None, :, target]
    else:
        km = problem.matrix(problem.km * network.limits_delay)
        # [hops, router, far end]: the least km in at most so many hops.
        out, back = np.full((2, places, count, count), np.inf)
        for least, lengths in ((out, km), (back, km.T)):
            for end in range(count):
                by_hops = FewArcPaths(lengths, end, places).distances
                least[1:, :, end] = by_hops[np.minimum(np.arange(places - 1), len(by_hops) - 1)]
                least[:, end, end] = 0
        before, after = out[:, :, source], back[::-1, :, target]
        # No path comes back to its source, or goes on from its target.
        before[1:, source, every] = before[:, target, every] = after[:, source, every] = np.inf
    # The lengths are compared in single precision, so the limits are eased by its error.
    max_km = np.minimum(network.max_km, 1e20) * (1 + 1e-6)
    return np.minimum(np.stack([before, after - max_km]), 1e30).astype(np.float32, order="C")
