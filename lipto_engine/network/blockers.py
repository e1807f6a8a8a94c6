"""What stands in the way of a solve: the demands that cannot be carried, and why.

One lightpath can join two routers if a route between them is within some rate's reach, or if each
link of a route is within the reach of a rate that has regenerators. Traffic changes lightpaths only
at routers. An island is a group of routers that chains of lightpaths can join.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cache

from lipto_engine.errors import UnroutableError
from lipto_engine.model import LineRate, Link, Project
from lipto_engine.model.wording import number_text


class Cause(Enum):
    NO_RATES = "no rates"
    NO_PATH = "no fibre path"
    BEYOND_REACH = "beyond reach"


@dataclass(frozen=True, slots=True)
class Crossing:
    """A fibre route from one router to the next, past optical sites only."""

    a: str
    b: str
    km: float
    links: tuple[Link, ...]


@dataclass(frozen=True, slots=True)
class Blocker:
    """A pair whose traffic cannot be carried.

    For ``BEYOND_REACH``, a rate with a reach of ``crossing.km`` would carry it.
    """

    source: str
    target: str
    cause: Cause
    crossing: Crossing | None = None

    @property
    def link(self) -> Link | None:
        """The longest link of the crossing."""
        return max(self.crossing.links, key=lambda link: link.km) if self.crossing else None

    def __str__(self) -> str:
        if crossing := self.crossing:
            km = f"{crossing.km:.12g}" if crossing.km % 1 else number_text(crossing.km)
            way = f"the route {crossing.a} - {crossing.b}, which passes no router,"
            if len(crossing.links) == 1:
                way = f"link {crossing.links[0].a} - {crossing.links[0].b}"
            why = f"{way} ({km} km) is beyond every rate's reach. A reach of {km} km would do."
        elif self.cause is Cause.NO_PATH:
            why = "no fibre path joins them. Add a link."
        else:
            why = "the project has no line rate. Add one."
        return f"{self.source} > {self.target}: {why}"


def farthest_rate(rates: Iterable[LineRate]) -> LineRate | None:
    return max(rates, key=lambda r: math.inf if r.reach_km is None else r.reach_km, default=None)


def links_beyond_reach(project: Project) -> list[Link]:
    """The links that no rate can cross."""
    farthest = farthest_rate(project.rates)
    return [link for link in project.links if not (farthest and farthest.reaches(link.km))]


def islands(project: Project, down: Collection[tuple[str, str]] = ()) -> dict[str, str]:
    """For each router, a label that it shares with the routers of its island.

    ``down`` holds the ends of links to do without, either way round.
    """
    links = [k for k in project.links if (k.a, k.b) not in down and (k.b, k.a) not in down]
    groups, _ = _join_within_reach(project, links)
    return {node.name: groups.root(node.name) for node in project.nodes if node.router}


def find_blockers(project: Project) -> list[Blocker]:
    """One entry for each pair with traffic that no chain of lightpaths can carry."""
    groups, too_long = _join_within_reach(project, project.links)
    island = {node.name: groups.root(node.name) for node in project.nodes if node.router}
    # Taken shortest first, the crossing that joins two islands has the least reach that does so.
    for crossing in too_long:
        groups.join(crossing.a, crossing.b, crossing)
    worst_crossing = cache(groups.last_crossing)

    blockers = []
    for source, target in project.traffic():
        if island[source] == island[target]:
            continue
        if not project.rates:
            blockers.append(Blocker(source, target, Cause.NO_RATES))
        elif worst := worst_crossing(island[source], island[target]):
            blockers.append(Blocker(source, target, Cause.BEYOND_REACH, worst))
        else:
            blockers.append(Blocker(source, target, Cause.NO_PATH))
    return blockers


def require_routable(project: Project) -> None:
    if blockers := find_blockers(project):
        raise UnroutableError(tuple(map(str, blockers)))


class _Groups:
    """A union-find without path compression, so that it keeps the order of its joins."""

    def __init__(self) -> None:
        self._parent: dict[str, tuple[str, int, Crossing | None]] = {}
        self._size: dict[str, int] = defaultdict(lambda: 1)

    def root(self, name: str) -> str:
        while name in self._parent:
            name = self._parent[name][0]
        return name

    def join(self, a: str, b: str, crossing: Crossing | None = None) -> None:
        small, large = sorted((self.root(a), self.root(b)), key=self._size.__getitem__)
        if small != large:
            self._parent[small] = large, len(self._parent), crossing
            self._size[large] += self._size[small]

    def last_crossing(self, a: str, b: str) -> Crossing | None:
        """The crossing whose join first put two names in one group, if they are in one."""
        crossing = None
        while a != b:
            climbing = [name for name in (a, b) if name in self._parent]
            if not climbing:
                return None
            earlier = min(climbing, key=lambda name: self._parent[name][1])
            parent, _, crossing = self._parent[earlier]
            a, b = parent, b if earlier == a else a
        return crossing


def _join_within_reach(project: Project, links: Collection[Link]) -> tuple[_Groups, list[Crossing]]:
    """The islands, and the crossings that are beyond every reach, shortest first."""
    groups, too_long = _Groups(), []
    if regenerated := farthest_rate(r for r in project.rates if r.regenerator_power is not None):
        for link in links:
            if regenerated.reaches(link.km):
                groups.join(link.a, link.b)
    farthest = farthest_rate(project.rates)
    nearest = _nearest_routers(project, links)
    for link in links:
        if link.a not in nearest or nearest[link.a].router == nearest[link.b].router:
            continue
        a, b = nearest[link.a], nearest[link.b]
        km = a.km + link.km + b.km
        if farthest and farthest.reaches(km):
            groups.join(a.router, b.router)
        else:
            route = (*_way_back(link.a, nearest)[::-1], link, *_way_back(link.b, nearest))
            too_long.append(Crossing(a.router, b.router, km, route))
    return groups, sorted(too_long, key=lambda crossing: crossing.km)


@dataclass(frozen=True, slots=True)
class _Nearest:
    router: str
    km: float
    link: Link | None  # the first on the way to that router


def _nearest_routers(project: Project, links: Iterable[Link]) -> dict[str, _Nearest]:
    """Each node's nearest router, by one search from all routers at once.

    The routes over links whose ends have different nearest routers hold a minimum spanning tree of
    the routers' distances (Mehlhorn, 1988), so no other route is needed to find the islands.
    """
    nearest = {node.name: _Nearest(node.name, 0, None) for node in project.nodes if node.router}
    to_sites = defaultdict(list)
    for link in links:
        for start, end in ((link.a, link.b), (link.b, link.a)):
            if end not in nearest:
                to_sites[start].append((end, link))
    heap = [(0.0, name) for name in sorted(nearest.keys() & to_sites.keys())]
    while heap:
        km, name = heapq.heappop(heap)
        if km > nearest[name].km:
            continue
        for site, link in to_sites[name]:
            if site not in nearest or km + link.km < nearest[site].km:
                nearest[site] = _Nearest(nearest[name].router, km + link.km, link)
                heapq.heappush(heap, (km + link.km, site))
    return nearest


def _way_back(name: str, nearest: dict[str, _Nearest]) -> list[Link]:
    links = []
    while link := nearest[name].link:
        links.append(link)
        name = link.b if name == link.a else link.a
    return links
