"""From the nodes that a user names or clicks to the route of a lightpath."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model import Lightpath, LineRate, Project
from lipto_engine.model.limits import shown


class RouteFinder:
    def __init__(self, project: Project) -> None:
        self._lengths = project.link_lengths()
        self._shortest: dict[str, dict[str, list[str]]] = {}

    def through(self, stops: Sequence[str]) -> tuple[str, ...]:
        """The route through these nodes. Where no link joins two, it takes the shortest way.

        Raises:
            InputError: no fibre joins two of them, or the route would pass a node twice.
        """
        route = list(stops[:1])
        for a, b in pairwise(stops):
            route += [b] if (a, b) in self._lengths or a == b else self._way(a, b)[1:]
        if len(set(route)) < len(route):
            twice = next(name for place, name in enumerate(route) if name in route[:place])
            raise InputError(f"the route passes {shown(twice)} twice", "Lead it another way")
        return tuple(route)

    def km(self, route: Sequence[str]) -> float:
        return sum(map(self._lengths.__getitem__, pairwise(route)))

    def lightpath(self, route: tuple[str, ...], rate: LineRate) -> Lightpath | None:
        """One with as few regenerators as will do, or None if the rate cannot cover the route."""
        regenerators, km = [], 0.0
        for a, b in pairwise(route):
            km += self._lengths[a, b]
            if not rate.reaches(km):
                km = self._lengths[a, b]
                if rate.regenerator_power is None or not rate.reaches(km):
                    return None
                regenerators.append(a)
        return Lightpath(route, rate.name, regenerators=tuple(regenerators))

    def _way(self, a: str, b: str) -> list[str]:
        import networkx as nx  # slow to load, so not before it is needed

        if a not in self._shortest:
            linked = a in self._graph
            self._shortest[a] = nx.single_source_dijkstra_path(self._graph, a) if linked else {}
        if b not in self._shortest[a]:
            raise InputError(f"no fibre path joins {shown(a)} and {shown(b)}", "Link them first")
        return self._shortest[a][b]

    @cached_property
    def _graph(self) -> Any:
        import networkx as nx

        return nx.Graph((a, b, {"weight": km}) for (a, b), km in self._lengths.items())
