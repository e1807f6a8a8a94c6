"""Cut-set inequalities: whole lightpaths must carry the traffic that leaves a set of routers.

They count lightpaths by their ends and rates alone, so they hold over all routes.
"""

from typing import NamedTuple

import numpy as np

from lipto_engine.optimise.bounds.knapsack import least_surviving_weight, least_weight
from lipto_engine.optimise.problem.distances import Bools, Floats, Ints
from lipto_engine.optimise.problem.network import Network

_ALL_SETS_UP_TO = 12  # routers
_MOST_GROWN = 2e7  # sets × routers², which is the work of trying them
_EXPONENTS = (0.35, 0.8)
_MOST_UNITS = 1e6  # past so many lightpaths, rounding gains less than float error could lose


class CutSet(NamedTuple):
    """The lightpaths that leave ``inside``, each counted by its rate, add up to ``least``."""

    inside: Bools  # [router]
    coefficients: Floats  # [rate]
    least: float
    failure: int = -1  # if not -1, only the lightpaths that survive this scenario count

    @property
    def key(self) -> tuple[bytes, bytes, float, int]:
        return self.inside.tobytes(), self.coefficients.tobytes(), self.least, self.failure


class CutSets:
    """For traffic of ``size``, on lightpaths of ``gbps``.

    ``surviving`` is the traffic that must get through whichever single link fails. With
    ``kept``, the [tail, head] Gb/s of lightpaths that exist, only further lightpaths are counted.
    """

    def __init__(
        self, network: Network, surviving: Floats | None = None, kept: Floats | float = 0
    ) -> None:
        self._network, self._count = network, network.router_count
        self._traffic = self._matrix(network.size) - kept
        self._surviving = None if surviving is None else self._matrix(surviving)
        self._links = np.isfinite(network.link_km).astype(float)
        # Lightpaths are also weighed by their power, and by powers of their speed.
        speed = np.maximum(network.gbps / network.gbps.max(), 1e-3)
        self._weights = [speed**exponent for exponent in _EXPONENTS if np.ptp(speed)]
        drawn = np.array([rate.power for rate in network.rates], dtype=float)
        if drawn.min() > 1e-3 * drawn.max() and np.ptp(speed):
            self._weights.append(drawn / drawn.max())
        count = self._count
        if count <= _ALL_SETS_UP_TO:
            self._fixed = np.arange(1, 2**count - 1)[:, None] >> np.arange(count) & 1 == 1
        else:
            self._fixed = np.eye(count, dtype=bool)
            if surviving is not None:
                self._fixed = np.vstack([self._fixed, self._grown(self._links[:count, :count])])
            self._fixed = np.vstack([self._fixed, ~self._fixed])

    def busy_sets(self) -> Bools:
        """[set, router]: some of the sets that traffic leaves; in a small network, all."""
        return self._fixed[_leaving(self._fixed, self._traffic) > 0]

    def every(self) -> list[CutSet]:
        """The inequalities of the fixed sets, each once."""
        cuts = (
            CutSet(inside, each, float(side))
            for coefficients, least in self.roundings(self._fixed)
            for inside, each, side in zip(self._fixed, coefficients, least, strict=True)
            if side > 0
        )
        return list({cut.key: cut for cut in cuts}.values())

    def violated(self, lit: Floats, most: int) -> list[CutSet]:
        """Those that fractional lightpaths, as [rate, tail, head], break most."""
        inside = self._fixed
        if self._count > _ALL_SETS_UP_TO:
            spare = np.tensordot(self._network.gbps, lit, 1) - self._traffic
            grown = np.vstack([self._grown(spare), self._grown(lit.sum(axis=0))])
            inside = np.vstack([inside, grown, ~grown])
        if self._network.two_way:  # a set and the rest give the same inequality
            inside = inside ^ inside[:, :1]
        packed = np.packbits(inside, axis=1)
        inside = inside[np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)[1]]
        crossing = np.column_stack([_leaving(inside, each) for each in lit])
        roundings = self.roundings(inside)
        missing = np.array([least - (each * crossing).sum(1) for each, least in roundings])
        # Of two sets that lack as much, the smaller gives the sparser and stronger inequality.
        sizes = inside.sum(axis=1)
        score = missing / np.sqrt(np.minimum(sizes, self._count - sizes))
        cuts: dict[object, CutSet] = {}
        for place in np.argsort(-score, axis=None, kind="stable")[: 3 * most].tolist():
            rounding, index = divmod(place, len(inside))
            if missing[rounding, index] > 1e-3 and len(cuts) < most:
                each, least = roundings[rounding]
                cut = CutSet(inside[index], each[index], float(least[index]))
                cuts[cut.key] = cut
        return list(cuts.values())

    def violated_in_failures(
        self, tail: Ints, head: Ints, surviving: Floats, wanted: Floats, most: int
    ) -> list[CutSet]:
        """Of the fixed sets, for [pair, rate, scenario] lightpaths and [scenario, demand] Gb/s."""
        network, inside = self._network, self._fixed
        inside = inside[~inside[:, 0]] if network.duplex else inside
        lit = np.flatnonzero(surviving.any(axis=(1, 2)))
        crosses = np.not_equal if network.duplex else np.greater
        members = crosses(inside[:, tail[lit]], inside[:, head[lit]]).astype(float)
        crossing = np.tensordot(members, surviving[lit], 1)
        sizes = np.sqrt(np.minimum(inside.sum(axis=1), (~inside).sum(axis=1)))
        patterns, pattern = np.unique(wanted, axis=0, return_inverse=True)
        found = []
        for number, size in enumerate(patterns):
            failures, matrix = np.flatnonzero(pattern == number), self._matrix(size)
            traffic = _leaving(inside, matrix)
            traffic = np.maximum(traffic, _leaving(inside, matrix.T) * network.duplex)
            for unit in np.unique(network.full_gbps):
                each, least = _rounded(traffic, network.full_gbps, unit)
                missing = least[:, None] - np.einsum("sr,srf->sf", each, crossing[:, :, failures])
                score = np.where(missing > 0.01, missing / sizes[:, None], 0).ravel()
                for place in np.argpartition(-score, min(most, len(score) - 1))[:most].tolist():
                    index, column = divmod(place, len(failures))
                    cut = inside[index], each[index], float(least[index]), failures.item(column)
                    found += [(score[place], CutSet(*cut))] * bool(score[place])
        found.sort(key=lambda entry: -entry[0])
        return list({cut.key: cut for _, cut in found}.values())[:most]

    def _matrix(self, size: Floats) -> Floats:
        network, traffic = self._network, np.zeros((self._count,) * 2)
        traffic[network.source, network.target] = size
        return traffic + traffic.T if network.two_way else traffic

    def _grown(self, weight: Floats) -> Bools:
        """From each router, add one at a time the router that leaves the least weight crossing."""
        count, weight = self._count, weight + weight.T
        inside, sets = np.eye(count, dtype=bool), [np.zeros((0, count), dtype=bool)]
        for _ in range(int(min(count // 2, max(2, _MOST_GROWN / count**3)))):
            added = np.where(inside, np.inf, weight.sum(axis=0) - 2 * inside @ weight)
            inside = inside | (np.arange(count) == added.argmin(axis=1)[:, None])
            sets.append(inside)
        return np.vstack(sets)

    def roundings(self, inside: Bools) -> list[tuple[Floats, Floats]]:
        """For each kind of inequality: [set, rate] coefficients, and [set] least."""
        network = self._network
        traffic = np.maximum(_leaving(inside, self._traffic), 0)
        roundings = [_rounded(traffic, network.gbps, unit) for unit in np.unique(network.gbps)]
        if self._surviving is None:
            return roundings + [
                _capped(weight, least_weight(traffic, network.gbps, weight))
                for weight in self._weights
            ]
        in_all = traffic * (network.full_gbps / network.gbps).min()
        # Each lightpath crosses one of the k links that leave the set, so it survives at most k − 1
        # of their failures. Adding up the k failures' inequalities gives k / (k − 1) of one.
        nodes = np.pad(inside, ((0, 0), (0, network.node_count - self._count)))
        links = _leaving(nodes, self._links)
        factor = np.where(links > 1, links / np.maximum(links - 1, 1), 1)
        traffic = _leaving(inside, self._surviving)
        for unit in np.unique(network.full_gbps):
            each, least = _rounded(traffic, network.full_gbps, unit)
            roundings.append((each, least * factor))
            roundings.append((np.ceil(each), np.ceil(least * factor * (1 - 1e-12))))
        # Some failure takes the fastest of them down, too.
        in_all, lost = np.maximum(in_all, traffic * factor), traffic * (links > 1)
        for weight in self._weights:
            least = least_surviving_weight(lost, in_all, network.full_gbps, weight)
            roundings.append(_capped(weight, least))
        return roundings


def _capped(weight: Floats, least: Floats) -> tuple[Floats, Floats]:
    least = np.where(least < _MOST_UNITS, least, 0)
    return np.minimum(weight, least[:, None]), least


def _leaving(inside: Bools, matrix: Floats) -> Floats:
    return ((inside @ matrix) * ~inside).sum(axis=1)


def _rounded(traffic: Floats, gbps: Floats, unit: float) -> tuple[Floats, Floats]:
    """Mixed-integer rounding of Σ gbps × count ≥ traffic, in lightpaths of ``unit``."""
    units = traffic / unit * (1 - 1e-12)
    units = np.where(units < _MOST_UNITS, units, 0)
    least = np.ceil(units)
    remainder = (units - (least - 1))[:, None]
    whole, part = np.divmod(gbps / unit, 1)
    # Raising a coefficient keeps an inequality true, and keeps a solver's arithmetic sound.
    each = np.maximum(whole + np.minimum(1, part / remainder), 1e-4)
    return np.minimum(each, least[:, None]), least
