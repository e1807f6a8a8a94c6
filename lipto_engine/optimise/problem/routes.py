"""Fibre routes for all pairs at once: the shortest, those of fewer links, and regenerated ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Protocol

import networkx as nx
import numpy as np

from lipto_engine.model import power
from lipto_engine.optimise.problem.distances import (
    Floats,
    Ints,
    all_pairs,
    sum_along,
    trace,
    without_loops,
)
from lipto_engine.optimise.problem.network import Network, Route

_NETWORKX_WORK = 200_000  # nodes × links; past this, its Python loops would delay the first plan


class Routes(Protocol):
    """One route for each ordered pair. ``km`` is infinite where there is none."""

    @property
    def km(self) -> Floats: ...
    @property
    def links(self) -> Ints: ...
    def route(self, source: int, target: int) -> Route: ...


@dataclass(frozen=True)
class ShortestRoutes:
    km: Floats
    before: Ints

    @cached_property
    def links(self) -> Ints:
        return sum_along(self.km, self.before, np.broadcast_to(np.int32(1), self.km.shape))

    def route(self, source: int, target: int) -> Route:
        return trace(self.before, source, target)


@dataclass(frozen=True)
class FewLinkRoutes:
    """The shortest routes with at most one link more than ``fewer`` allows."""

    km: Floats
    links: Ints
    before: Ints  # -1 where the extra link is of no use
    fewer: "FewLinkRoutes | None"

    def route(self, source: int, target: int) -> Route:
        nodes = [target]
        layer: FewLinkRoutes | None = self
        while layer is not None and nodes[-1] != source:
            if (previous := int(layer.before[source, nodes[-1]])) >= 0:
                nodes.append(previous)
            layer = layer.fewer
        return tuple(reversed(nodes))


def single_links(link_km: Floats) -> FewLinkRoutes:
    linked = np.isfinite(link_km)
    before = np.where(linked, np.arange(len(link_km))[:, None], -1).astype(np.int32)
    return FewLinkRoutes(link_km, linked.astype(np.int32), before, None)


def shortest_routes(link_km: Floats, reach_km: float, first_via: int = 0) -> ShortestRoutes:
    """The shortest route of each pair, at least as far as ``reach_km``."""
    count = len(link_km)
    tails, heads = np.nonzero(np.isfinite(link_km))
    if first_via or count * len(tails) > _NETWORKX_WORK:
        km, before = all_pairs(link_km, first_via)
    else:
        fibres = nx.DiGraph()
        lengths = link_km[tails, heads].tolist()
        fibres.add_weighted_edges_from(zip(tails.tolist(), heads.tolist(), lengths, strict=True))
        km = np.full(link_km.shape, np.inf)
        before = np.zeros(link_km.shape, dtype=np.int32)
        for source, (distances, paths) in nx.all_pairs_dijkstra(fibres, cutoff=reach_km):
            km[source, list(distances)] = list(distances.values())
            before[source, list(paths)] = [path[-2:][0] for path in paths.values()]
    np.fill_diagonal(km, np.inf)
    return ShortestRoutes(km, before)


def routes_by_links(link_km: Floats, reach_km: float, first_via: int = 0) -> list[FewLinkRoutes]:
    """For each limit on links that matters, the shortest routes (Bellman-Ford).

    A lightpath's power rises with both its km and its links, so its best route is among these.
    """
    layers = [single_links(link_km)]
    neighbours = [first_via + np.flatnonzero(np.isfinite(to[first_via:])) for to in link_km.T]
    sources = np.arange(len(link_km))
    while True:
        last = layers[-1]
        km, links, before = last.km.copy(), last.links.copy(), np.full_like(last.before, -1)
        for node, near in enumerate(neighbours):
            if len(near):
                through = last.km[:, near] + link_km[near, node]
                pick = through.argmin(axis=1)
                best = through[sources, pick]
                better = (best < km[:, node] - 1e-9) & (best <= reach_km) & (sources != node)
                km[better, node] = best[better]
                before[better, node] = near[pick[better]]
                links[better, node] = len(layers) + 1
        if before.max(initial=-1) < 0:
            return layers
        layers.append(FewLinkRoutes(km, links, before, last))


class RegeneratedRoutes:
    """A rate's chains of stretches: those of least power or, if ``shortest``, of least km.

    A chain that passes a node twice can be cut short there, with a regenerator at that node in
    place of the one on the loop. So the best chain is as good as the best simple route.
    """

    def __init__(
        self, network: Network, rate: int, layers: Sequence[Routes], *, shortest: bool
    ) -> None:
        line, equipment = network.rates[rate], network.equipment
        per_stretch = power.unit_powers(line, equipment).regenerators
        step = per_stretch + equipment.switch_power
        longest_km = 1 + network.link_km[np.isfinite(network.link_km)].sum()
        # The lesser aim only breaks ties.
        by_power, by_km = (1e-9 / (step or 1), 1) if shortest or not step else (1, 0.0)
        by_km = by_km or 1e-9 * step / longest_km
        weight = np.full(network.link_km.shape, np.inf)
        self._layers, self._layer = layers, np.zeros(weight.shape, dtype=np.int16)
        km, links = np.zeros(weight.shape), np.zeros(weight.shape, dtype=np.int32)
        for index, layer in enumerate(layers):
            within = np.isfinite(layer.km) & (layer.km <= network.reach_km[rate])
            length = np.where(within, layer.km, 0)
            drawn = power.lightpath_power(line, equipment, power.Parts(0, length, layer.links, 1))
            offer = by_power * drawn + by_km * length
            better = within & (offer < weight)
            weight[better], self._layer[better] = offer[better], index
            km[better], links[better] = length[better], layer.links[better]
        distance, self._before = all_pairs(weight, network.first_bypassed)
        np.fill_diagonal(distance, np.inf)
        self.km = np.where(np.isfinite(distance), sum_along(distance, self._before, km), np.inf)
        self.links = sum_along(distance, self._before, links)
        self.regenerators = sum_along(distance, self._before, np.ones_like(links)) - 1

    def route(self, source: int, target: int) -> Route:
        ends = pairwise(trace(self._before, source, target))
        stretches = (self._layers[self._layer[pair]].route(*pair) for pair in ends)
        return without_loops(tuple(node for stretch in stretches for node in stretch))
