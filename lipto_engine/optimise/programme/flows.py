"""The traffic of an integer programme, in normal running or during one failure."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Any

from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.problem.network import Route
from lipto_engine.optimise.programme.lightpaths import Programme

_SIZE_RATIO = 1e4  # between the demands of one commodity; more would defeat a solver's tolerances
_TIED_FLOWS_UP_TO = 12  # routers; beyond, a row for every flow costs more time than it saves
_MOST_CONFLICTS = 400  # combinations of lengths that are tried for one path


class FlowModel:
    """Flows over the lightpaths in ``usable``, each of which holds ``gbps`` by its rate."""

    def __init__(self, programme: Programme, usable: Iterable[int], gbps: Floats, tag: str) -> None:
        self._programme, self._problem, self._tag = programme, programme.problem, tag
        self._network, self._gbps = programme.problem.network, gbps.tolist()
        self._on_arc: dict[int, list[int]] = defaultdict(list)
        for index in usable:
            self._on_arc[programme.columns[index].arc].append(index)
        # For each arc: the flows on it, each with one of its demands.
        self.riding: dict[int, list[tuple[Any, int]]] = defaultdict(list)
        self._at_least_km: dict[tuple[int, float], Any] = {}
        self._commodities = 0

    def capacity(self, arc: int, most: float = math.inf) -> list[tuple[Any, float]]:
        """The arc's Gb/s, with each lightpath counted as at most ``most``."""
        lit, columns = self._programme.lit, self._programme.columns
        return [
            (lit[i], min(most, self._gbps[columns[i].option.rate]))
            for i in self._on_arc.get(arc, ())
        ]

    def add_by_source(self, demands: Sequence[int], size: Floats, hops: int | None = None) -> None:
        """One commodity for each source. With ``hops``, it has a flow for each place in a path."""
        by_source = defaultdict(list)
        for demand in sorted(demands, key=lambda demand: -size[demand]):
            by_source[self._network.source.item(demand)].append(demand)
        for own in by_source.values():
            while own:
                alike = [d for d in own if size[d] * _SIZE_RATIO >= size[own[0]]]
                self._add_commodity(alike, size, hops)
                own = own[len(alike) :]

    def add_paths(self, demand: int, paths: Sequence[Route], *, tied: bool) -> None:
        """A flow for each path. If ``tied``, no arc's lightpath counts for more than the demand."""
        programme, size = self._programme, self._network.size.item(demand)
        flows, own = [], defaultdict(list)
        for number, path in enumerate(paths):
            flows.append(flow := programme.variable(f"p_{demand}_{number}", size))
            arcs = [self._problem.arc_at.item(hop) for hop in pairwise(path)]
            self._keep_delay(flow, size, arcs, self._network.max_km.item(demand))
            for arc in arcs:
                self.riding[self._row(arc)].append((flow, demand))
                if tied or len(arcs) == 1:
                    own[self._row(arc)].append((flow, -1.0))
        programme.equal(((flow, 1) for flow in flows), size)
        for arc, terms in own.items() if size < max(self._gbps) else ():
            programme.at_least([*self.capacity(arc, size), *terms], 0)

    def limit_loads(self) -> None:
        network = self._network
        # Each lightpath has the checker's tolerance on top, though a pair gets that only once.
        many = network.extra_gbps * network.size.max() > 1e-4 * min(self._gbps) ** 2
        for arc, flows in self.riding.items():
            load, capacity = [(flow, -1.0) for flow, _ in flows], self.capacity(arc)
            self._programme.at_least([*capacity, *load], 0)
            if many and network.router_count <= 6:
                nominal = ((lit, gbps - network.extra_gbps) for lit, gbps in capacity)
                self._programme.at_least([*nominal, *load], -network.extra_gbps)

    def _row(self, arc: int) -> int:
        return min(arc, self._problem.twin.item(arc)) if self._network.two_way else arc

    def _add_commodity(self, demands: list[int], size: Floats, hops: int | None) -> None:
        programme, problem, network = self._programme, self._problem, self._network
        tails, heads = problem.tail.tolist(), problem.head.tolist()
        source = network.source.item(demands[0])
        wanted = {network.target.item(demand): size.item(demand) for demand in demands}
        total, fastest = sum(wanted.values()), max(self._gbps)
        self._commodities += 1
        name = f"x{self._tag}_{self._commodities}_{source}"
        # Both are keyed by node and by the hops ridden so far, which is 0 if they are not counted.
        arriving, leaving, flows = defaultdict(list), defaultdict(list), defaultdict(list)
        for arc in self._on_arc:
            places = [0] if hops is None or tails[arc] == source else range(1, hops)
            for place in places if heads[arc] != source else ():
                suffix = "" if hops is None else f"_{place + 1}"
                flow = programme.variable(f"{name}_{tails[arc]}_{heads[arc]}{suffix}", total)
                flows[arc].append((flow, -1.0))
                leaving[tails[arc], place].append((flow, -1.0))
                arriving[heads[arc], place + (hops is not None)].append((flow, 1.0))
                self.riding[self._row(arc)].append((flow, demands[0]))
        places = range(1 + (hops or 0))
        for node in range(problem.router_count):
            by_place = [arriving[node, place] + leaving[node, place] for place in places]
            if any(by_place) or node in wanted:
                net = -total if node == source else wanted.get(node, 0)
                programme.equal((term for terms in by_place for term in terms), net)
            for terms in by_place[1:] if node != source else ():
                programme.at_least(terms, 0)
        tied = problem.router_count <= _TIED_FLOWS_UP_TO or total < 1e-3 * fastest
        for arc, terms in flows.items():
            passing = total - wanted.get(tails[arc], 0)
            if tied and 0 < passing < fastest:
                programme.at_least([*self.capacity(arc, passing), *terms], 0)
        for target, gbps in wanted.items():
            if (arc := problem.arc_at.item(source, target)) in flows and gbps < fastest:
                onward = [(flow, 1.0) for place in places for flow, _ in leaving[target, place]]
                programme.at_least([*self.capacity(arc, gbps), *flows[arc], *onward], 0)

    def _keep_delay(self, flow: Any, size: float, arcs: list[int], max_km: float) -> None:
        """A hop is as long as its pair's longest lightpath, so some lengths rule the path out."""
        columns = self._programme.columns
        lengths = [sorted({columns[i].km for i in self._on_arc[arc]}) for arc in arcs]
        if sum(each[-1] for each in lengths) <= max_km:
            return
        if math.prod(map(len, lengths)) > _MOST_CONFLICTS:
            self._programme.relaxes.append("delay")
            return
        for levels in product(*(range(len(each)) for each in lengths)):
            km = sum(each[level] for each, level in zip(lengths, levels, strict=True))
            raised = [(a, each, n) for a, each, n in zip(arcs, lengths, levels, strict=True) if n]
            if km > max_km and all(km - each[n] + each[n - 1] <= max_km for _, each, n in raised):
                flags = [(self._is_as_long(arc, each[n]), -size) for arc, each, n in raised]
                self._programme.at_least([(flow, -1.0), *flags], -size * len(flags))

    def _is_as_long(self, arc: int, km: float) -> Any:
        """A binary that is 1 if a lightpath at least so long works on the arc."""
        programme, key = self._programme, (self._row(arc), round(km, 8))
        if key not in self._at_least_km:
            flag = programme.variable(f"b{len(self._at_least_km)}", 1, whole=True)
            self._at_least_km[key] = flag
            for index in self._on_arc[arc]:
                if programme.columns[index].km >= km:
                    lit = programme.lit[index]
                    programme.at_least([(flag, lit.upBound), (lit, -1)], 0)
        return self._at_least_km[key]
