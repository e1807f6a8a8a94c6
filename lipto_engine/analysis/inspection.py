"""What there is to know about one node, link, demand or lightpath."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from lipto_engine.analysis.power import (
    Breakdown,
    LightpathUse,
    LinkLoad,
    Pair,
    RateUse,
    breakdown,
    carrying_links,
)
from lipto_engine.model import Demand, LineRate, Link, Plan, Project


@dataclass(frozen=True, slots=True)
class Split:
    """A share of a demand. It is groomed at each router but the first and the last.

    ``legs`` has, for each step from router to router, the places in the plan of its lightpaths.
    """

    gbps: float
    routers: tuple[str, ...]
    legs: tuple[tuple[int, ...], ...]


@dataclass(frozen=True, slots=True)
class NodeActivity:
    """The lightpaths at a node, and the traffic that its router passes on for others."""

    starting: int
    ending: int
    bypassing: int
    groomed_gbps: float
    power: float
    regenerated: int = 0  # of those bypassing


class Inspection:
    """Answers about a project and, where it has one, its valid plan. Each is worked out on demand.

    Without a plan, the questions about lightpaths find none.
    """

    def __init__(self, project: Project, plan: Plan | None = None) -> None:
        self.project = project
        self.plan = plan
        self._lightpaths = plan.lightpaths if plan else ()
        self._flows = plan.flows if plan else ()

    def use_of(self, index: int) -> LightpathUse:
        """The length, fill and power of the lightpath at this place in the plan."""
        return self._figures.lightpaths[index]

    def use_of_rate(self, rate: LineRate) -> RateUse:
        return self._figures.by_rate[rate.name]

    def reach_from(self, name: str) -> list[tuple[LineRate, list[tuple[str, float]]]]:
        """For each rate, the routers within its reach and their km, nearest first."""
        import networkx as nx  # slow to load, so not before the window shows

        fibres = nx.Graph()
        fibres.add_node(name)
        fibres.add_weighted_edges_from(
            (*way, km) for way, km in self.project.link_lengths().items()
        )
        distances = nx.single_source_dijkstra_path_length(fibres, name)
        for node in self.project.nodes:
            if node.name == name or not node.router:
                distances.pop(node.name, None)
        return [
            (rate, [(other, km) for other, km in distances.items() if rate.reaches(km)])
            for rate in self.project.rates
        ]

    def traffic_at(self, name: str) -> tuple[float, float]:
        """The Gb/s that a node sends, and that it receives."""
        demands = self.project.demands
        return (
            sum(demand.gbps for demand in demands if demand.source == name),
            sum(demand.gbps for demand in demands if demand.target == name),
        )

    def activity_at(self, name: str) -> NodeActivity:
        passing = [path for path in self._lightpaths if name in path.route]
        return NodeActivity(
            starting=sum(path.count for path in passing if path.route[0] == name),
            ending=sum(path.count for path in passing if path.route[-1] == name),
            bypassing=sum(path.count for path in passing if name in path.route[1:-1]),
            groomed_gbps=sum(flow.gbps for flow in self._flows if name in flow.routers[1:-1]),
            power=self._figures.by_node[name].total if passing else 0,
            regenerated=sum(path.count for path in passing if name in path.regenerators),
        )

    def is_spare(self, link: Link) -> bool:
        """Whether routes take a parallel link instead."""
        return carrying_links(self.project)[link.a, link.b].id != link.id

    def load_on(self, link: Link) -> dict[Pair, LinkLoad]:
        """What crosses the link in each of its two directions."""
        lit = self._figures.links if self.plan and not self.is_spare(link) else {}
        return {way: lit.get(way, LinkLoad()) for way in ((link.a, link.b), (link.b, link.a))}

    def lightpaths_on(self, link: Link) -> list[int]:
        """The places in the plan of the lightpaths that cross a link, in either direction."""
        if self.is_spare(link):
            return []
        ways = {(link.a, link.b), (link.b, link.a)}
        return [
            index
            for index, path in enumerate(self._lightpaths)
            if link.a in path.route and not ways.isdisjoint(pairwise(path.route))
        ]

    def lightpaths_between(self, source: str, target: str) -> tuple[int, ...]:
        """The places in the plan of the working lightpaths from one router to another."""
        return tuple(self._by_ends.get((source, target), ()))

    def riders(self, index: int) -> list[tuple[Pair, float]]:
        """The demands on a lightpath and their Gb/s on it, largest first.

        A plan says only what a pair of routers exchanges, so its lightpaths share every demand
        in proportion to their capacity. A standby lightpath has none.
        """
        if self._lightpaths[index].standby:
            return []
        route = self._lightpaths[index].route
        ends = route[0], route[-1]
        capacity = sum(self.use_of(each).capacity_gbps for each in self._by_ends[ends])
        share = self.use_of(index).capacity_gbps / capacity
        riding: dict[Pair, float] = defaultdict(float)
        for flow in self._flows:
            if ends[0] in flow.routers and ends in pairwise(flow.routers):
                riding[flow.routers[0], flow.routers[-1]] += flow.gbps * share
        return sorted(riding.items(), key=lambda rider: -rider[1])

    def splits(self, demand: Demand) -> list[Split]:
        """How all the traffic of a demand's pair travels, largest share first."""
        shares: dict[tuple[str, ...], float] = defaultdict(float)
        for flow in self._flows:
            if flow.routers[0] == demand.source and flow.routers[-1] == demand.target:
                shares[flow.routers] += flow.gbps
        return [
            Split(gbps, routers, tuple(self.lightpaths_between(*leg) for leg in pairwise(routers)))
            for routers, gbps in sorted(shares.items(), key=lambda share: -share[1])
        ]

    @cached_property
    def _figures(self) -> Breakdown:
        assert self.plan, "only a plan has figures"
        return breakdown(self.project, self.plan)

    @cached_property
    def _by_ends(self) -> dict[Pair, list[int]]:
        places = defaultdict(list)
        for index, path in enumerate(self._lightpaths):
            if not path.standby:
                places[path.route[0], path.route[-1]].append(index)
        return places
