"""The failures of a project, and the routers that each parts beyond any protection."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterator

from lipto_engine.analysis.power import Pair
from lipto_engine.model import Failure, Project
from lipto_engine.model.limits import KM_TOLERANCE


def failed_links(project: Project, nodes: bool = False) -> dict[Failure, tuple[int, ...]]:
    """Each failure, and the places in the project of the links that it takes down.

    Parallel links share a duct. Nodes fail if ``nodes`` or the project's rules ask for it.
    """
    ducts: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for index, link in enumerate(project.links):
        ducts[tuple(sorted((link.a, link.b)))].append(index)
    links: dict[Failure, set[int]] = defaultdict(set)
    for ends, duct in ducts.items():
        links[Failure("link", ends)].update(duct)
    for duct in ducts.values():
        for risk in (risk for index in duct for risk in project.links[index].risks):
            links[Failure("risk", (risk,))].update(duct)
    for ends, duct in ducts.items() if nodes or project.rules.node_failures else ():
        for name in ends:
            links[Failure("node", (name,))].update(duct)
    return {failure: tuple(sorted(places)) for failure, places in links.items()}


def failure_name(failure: Failure) -> str:
    """Such as "London – Paris", "risk Channel" or "node Paris"."""
    name = " – ".join(failure.names)
    return name if failure.kind == "link" else f"{failure.kind} {name}"


def is_protected_against(project: Project, failure: Failure) -> bool:
    """Whether the project's rules make every valid plan provide for this failure."""
    rules = project.rules
    return rules.protection != "none" and (failure.kind != "node" or rules.node_failures)


class Islands:
    """Which routers any lightpaths at all could join, were some links down."""

    def __init__(self, project: Project) -> None:
        reaches = [
            (rate, math.inf if rate.reach_km is None else rate.reach_km + KM_TOLERANCE)
            for rate in project.rates
        ]
        self._reach = max((km for _, km in reaches), default=-1)
        self._regenerated = max(
            (km for rate, km in reaches if rate.regenerator_power is not None), default=-1
        )
        self._routers = {node.name for node in project.nodes if node.router}
        self._has_sites = len(self._routers) < len(project.nodes)
        self._next: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for (a, b), km in project.link_lengths().items():
            self._next[a].append((b, km))

    def labels(self, down: Collection[Pair]) -> dict[str, str]:
        """A label for each router, shared within an island. ``down`` holds both directions."""
        label: dict[str, str] = {}
        for first in self._routers:
            waiting = [first]
            while waiting:
                if (router := waiting.pop()) not in label:
                    label[router] = first
                    waiting += self._neighbours(router, down)
        return label

    def _neighbours(self, router: str, down: Collection[Pair]) -> list[str]:
        if not self._has_sites:
            onward = self._next[router]
            return [b for b, km in onward if km <= self._reach and (router, b) not in down]
        direct = self._through_sites(router, down, self._reach, regenerating=False)
        return [*direct, *self._through_sites(router, down, self._regenerated, regenerating=True)]

    def _through_sites(
        self, router: str, down: Collection[Pair], reach: float, *, regenerating: bool
    ) -> Iterator[str]:
        """The routers that one lightpath reaches, passing only optical sites."""
        seen: set[str] = set()
        heap = [(0.0, router)]
        while heap:
            km, node = heapq.heappop(heap)
            if node in seen:
                continue
            seen.add(node)
            if node != router and node in self._routers:
                yield node
                continue
            for other, length in self._next[node]:
                if km + length <= reach and (node, other) not in down:
                    heapq.heappush(heap, (0 if regenerating else km + length, other))
