"""Choosing lit fibres by an estimate of the plan's power, which takes far less than a search."""

import math

import numpy as np

from lipto_engine.model import power
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.distances import Floats, all_distances
from lipto_engine.optimise.problem.network import Network

_MOVES = 60  # for each link
_HEAT = 0.4  # in a typical fibre's power


class FibreEstimate:
    """Fewer fibres make routes longer, so slower rates must be used. The relaxation follows that.

    ``seen`` is the network without amplifiers, and ``fibre_power`` what each lit link draws.
    """

    def __init__(self, seen: Network, fibre_power: Floats) -> None:
        self._network, self._fibre_power = seen, fibre_power
        linked = np.isfinite(seen.link_km)
        self._links, self._mean_km = np.argwhere(linked), float(seen.link_km[linked].mean()) or 1

    def power(self, link_km: Floats, slope: float) -> float:
        """The amplifiers, and ``slope`` times the relaxation. Infinite if a demand is cut off."""
        network, routers = self._network, slice(self._network.router_count)
        km = all_distances(link_km)
        if (km[network.source, network.target] > np.minimum(network.max_km, 1e30)).any():
            return math.inf
        direct = network.bypass or network.router_count < network.node_count
        km = np.minimum(km if direct else link_km, 1e30)[routers, routers]
        weight = np.full(km.shape, np.inf)
        for rate, line in enumerate(network.rates):
            regenerators = np.floor(km / network.reach_km[rate])
            used = power.quantities(km, km / self._mean_km, regenerators)
            drawn = power.lightpath_power(line, network.equipment, used) / network.gbps[rate]
            reaches = km < 1e30 if line.regenerator_power is not None else regenerators == 0
            np.minimum(weight, drawn, out=weight, where=reaches & (km < 1e30))
        relaxed = all_distances(weight)[network.source, network.target] @ network.size
        lit = self._fibre_power[np.isfinite(link_km)].sum()
        return float(lit + slope * relaxed * (1 + network.two_way))

    def anneal(
        self, start: Floats, slope: float, random: np.random.Generator, budget: Budget
    ) -> Floats:
        """The links of the least estimate that was found, as their km."""
        network, count = self._network, _MOVES * len(self._links) // (1 + self._network.duplex)
        heat = _HEAT * self._fibre_power[tuple(self._links.T)].mean() * (1 + network.duplex)
        least = now = self.power(start, slope)
        best = current = start
        for move in range(count):
            if budget.over():
                break
            budget.spend(10_000 + 0.3 * network.node_count**3)
            trial = current.copy()
            for a, b in self._links[random.integers(len(self._links), size=1 + move % 2)]:
                trial[a, b] = network.link_km[a, b] if np.isinf(trial[a, b]) else np.inf
                if network.duplex or random.random() < 0.3:
                    trial[b, a] = trial[a, b]
            cooled = max(move / count, budget.share_used)
            estimate = self.power(trial, slope)
            if estimate < now - heat * (1 - cooled) * math.log(1 - random.random()):
                current, now = trial, estimate
                if now < least:
                    best, least = trial, now
        return best
