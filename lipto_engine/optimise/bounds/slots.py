"""Prices on the slots of full links, by which a bound takes finite fibres into account.

Let each lightpath pay for its slots, and give back the price of every slot that exists. No plan
that fits draws less than it then pays, whatever the prices. The best for fractional lightpaths are
the duals of an LP, whose columns are chains of lightpaths.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

import highspy
import numpy as np

from lipto_engine.model import power
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import slots_in_use
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.problem.network import Route
from lipto_engine.optimise.problem.route_search import RouteSearch
from lipto_engine.optimise.routing.paths import good_paths

_OVERFLOW_PRICE = 30  # of a slot that does not exist, in the power of a typical lightpath
_ROUNDS = 30


class SlotPrices:
    """Of the slots that the kept lightpaths leave. Twins' two directions have one price."""

    def __init__(self, problem: Problem, kept_gbps: Floats) -> None:
        self._problem, network = problem, problem.network
        assert network.fibres is not None
        self._kept_gbps, self._search = kept_gbps, RouteSearch(network)
        links = [(a, b) for a, b in np.argwhere(np.isfinite(network.fibres)).tolist()]
        shared = {link: min(link, link[::-1]) if network.duplex else link for link in links}
        number = {link: row for row, link in enumerate(dict.fromkeys(shared.values()))}
        self._row = {link: number[shared[link]] for link in links}
        taken = slots_in_use(network, network.installed.kept)
        self.free = np.zeros(len(number))  # [row]: slots, in both directions if they share it
        for link, row in self._row.items():
            self.free[row] += network.grid * network.fibres[link] - taken[link]
        self._routes: dict[tuple[int, int], Route] = {}

    def tolled(self, prices: Floats, budget: Budget) -> Problem | None:
        """Each arc's least power plus tolls, over all routes. None if time ran out."""
        problem, network = self._problem, self._problem.network
        drawn, arc_at = np.full(problem.power.shape, np.inf), problem.arc_at.tolist()
        price = dict(zip(self._row, prices[list(self._row.values())].tolist(), strict=True))
        for rate, line in enumerate(network.rates):
            ends = power.lightpath_power(line, network.equipment, power.quantities(0, 0))
            toll = dict.fromkeys(
                map(tuple, np.argwhere(np.isfinite(network.link_km)).tolist()), 0.0
            )
            toll |= {link: each * line.slots for link, each in price.items()}
            for source in range(network.router_count):
                if budget.over():
                    return None
                for cost, route in self._search.from_source(source, rate, toll.__getitem__):
                    if route[-1] < network.router_count and (arc := arc_at[source][route[-1]]) >= 0:
                        drawn[arc, rate], self._routes[arc, rate] = ends + cost, route
        budget.spend(400 * self._search.labels)
        self._search.labels = 0
        if network.duplex:
            drawn = np.minimum(drawn, drawn[problem.twin])
        return replace(
            problem, power=np.where(np.isfinite(drawn), drawn * (1 - 1e-12), problem.power)
        )

    def used(self, lit: Floats) -> Floats:
        """[row]: the slots that [arc, rate] lightpaths take on the last routes found."""
        used = np.zeros(len(self.free))
        for arc, rate in np.argwhere(lit > 1e-4).tolist():
            for row, slots in self._slots(arc, rate):
                used[row] += slots * lit[arc, rate]
        return used

    def from_lp(self, budget: Budget) -> Floats:
        """[row]: prices, which are all 0 if no link would be full."""
        problem, network = self._problem, self._problem.network
        size, rows, count = network.size, len(self.free), len(network.size)
        gbps, copies = float(network.gbps.max()), 1 + network.two_way
        unit = float(np.median(problem.power_per_gbps)) * gbps or 1
        kept = np.flatnonzero(self._kept_gbps)
        kept_row = np.full(len(problem.tail), -1)
        kept_row[kept] = count + rows + np.arange(len(kept))
        if network.two_way:
            kept_row = np.minimum(kept_row, kept_row[problem.twin])
        model: Any = highspy.Highs()
        model.setOptionValue("output_flag", False)
        upper = np.concatenate([size / gbps, self.free / copies, self._kept_gbps[kept] / gbps])
        lower = np.where(np.arange(len(upper)) < count, upper, -np.inf)
        model.addRows(len(upper), lower, upper, 0, [], [], [])
        for row in range(count, len(upper)):
            model.addCol(_OVERFLOW_PRICE, 0, np.inf, 1, [row], [-1])
        duals = np.where(np.arange(len(upper)) < count, np.inf, 0)
        prices = np.zeros(rows)
        for _ in range(_ROUNDS):
            if not (tolled := self.tolled(prices, budget)):
                break
            old = np.where(kept_row >= 0, -duals[kept_row] * unit / gbps, np.inf)
            weight = np.maximum(np.minimum(tolled.power_per_gbps, old), 0)
            added = 0
            for demand, path in good_paths(
                tolled, weight + 1e-9 * unit / gbps, range(count)
            ).items():
                arcs = [problem.arc_at.item(hop) for hop in pairwise(path)]
                if (cost := weight[arcs].sum() * gbps / unit) >= duals[demand] - 1e-4:
                    continue
                entries = Counter({demand: 1.0})
                for arc in arcs:
                    rate = tolled.best_rate.item(arc)
                    if old[arc] <= weight[arc]:
                        entries[kept_row.item(arc)] += 1
                        continue
                    for row, slots in self._slots(arc, rate):
                        entries[count + row] += slots * gbps / network.gbps[rate]
                cost += sum(duals[row] * each for row, each in entries.items() if row >= count)
                model.addCol(
                    max(cost, 0), 0, np.inf, len(entries), list(entries), list(entries.values())
                )
                added += 1
            budget.spend(5000 * count)
            model.run()
            if not added or model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                break
            duals = np.array(model.getSolution().row_dual)
            prices = np.maximum(-duals[count : count + rows], 0) * unit
            if not (prices.any() or len(kept)):
                break
        return prices

    def _slots(self, arc: int, rate: int) -> Iterator[tuple[int, int]]:
        links = pairwise(self._routes.get((arc, rate), ()))
        slots = self._problem.network.rates[rate].slots
        return ((self._row[link], slots) for link in links if link in self._row)
