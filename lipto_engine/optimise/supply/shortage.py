"""Proving that no plan exists, and saying what runs out.

Give each arc a length. If the demands' shortest paths add up to more than the lengths times the
capacities, no routing fits. The routing LP suggests the lengths, and arithmetic checks them.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from lipto_engine.errors import ShortageError
from lipto_engine.model.limits import shown
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import usable_installed
from lipto_engine.optimise.problem.design import Lightpaths, lit_arcs, working_counts
from lipto_engine.optimise.problem.network import Network, Pair
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.routing.paths import PathSearch, good_paths, routing_on
from lipto_engine.optimise.spectrum.assignment import overfull_links
from lipto_engine.optimise.supply.widest import widest

_MOST_NAMED = 8
_LONGER = ", or give the search more time"


class Shortages:
    """Makes the errors for a network, whose nodes have these names."""

    def __init__(self, network: Network, names: list[str]) -> None:
        self._network, self._names = network, names

    def of_fibres(self, links: Iterable[Pair], *, proven: bool, detail: str = "") -> ShortageError:
        named = self._named(sorted(link) for link in links)
        where = f" on {_listed(named, '–')}" if named else ""
        remedy = "Add fibres there, or rates that carry more in a slot" + _LONGER * (not proven)
        return ShortageError(f"the fibres run out{where}{detail}", remedy, proven, links=named)

    def of_lightpaths(
        self, pairs: Iterable[Pair], *, proven: bool, detail: str = ""
    ) -> ShortageError:
        duplex = self._network.duplex
        named = self._named(sorted(pair) if duplex else pair for pair in pairs)
        where = f" at {_listed(named, '–' if duplex else '>')}" if named else ""
        remedy = "Install more lightpaths there" + _LONGER * (not proven)
        cause = f"the installed lightpaths fall short{where}{detail}"
        return ShortageError(cause, remedy, proven, pairs=named)

    def require_room_for_kept(self) -> None:
        """Raise the error if the lightpaths that must be kept break a rule by themselves."""
        network, kept = self._network, self._network.installed.kept
        for option in sorted(kept.keys() - usable_installed(network).keys()):
            route = " > ".join(self._names[node] for node in option.route)
            cause = f"the installed lightpath {route} must be kept, and it bypasses a router"
            raise ShortageError(cause, "Allow bypass, or ignore the installed lightpaths", True)
        for rate in sorted({option.rate for option in kept if not network.fits_grid(option.rate)}):
            name = shown(network.rates[rate].name)
            cause = f"the installed lightpaths at {name} are wider than a fibre's grid"
            raise ShortageError(cause, "Correct the rate's slots, or the slots of a fibre", True)
        if links := overfull_links(network, kept):
            raise self.of_fibres(links, proven=True, detail=", for the installed lightpaths alone")

    def prove(self, scenarios: list[Scenario], stop: Callable[[], bool]) -> None:
        """Raise the error if the supply is too short even with traffic split at will."""
        relaxed = self._network.both_ways().relaxed()
        for scenario in (None, *scenarios):
            network = scenario.network(relaxed) if scenario else relaxed
            network = network.with_demands(network.size > 0)
            if stop() or not len(network.size):
                continue
            when = f" {self._failing(scenario)}" if scenario else ""
            if network.installed.use == "only":
                lit, capacity = _capacities(network, usable_installed(network), scenario)
                if found := bottleneck(lit, capacity, stop):
                    raise self.of_lightpaths(found[0], proven=True, detail=when + found[1])
            if network.fibres is not None:
                no_limit = network.max_km + np.inf
                opaque = replace(
                    network, router_count=network.node_count, max_hops=None, max_km=no_limit
                )
                lit, capacity = _capacities(opaque, widest(opaque), scenario)
                if found := bottleneck(lit, capacity, stop):
                    links = self._links_between(lit, *found, scenario)
                    raise self.of_fibres(links, proven=True, detail=when + found[1])

    def _links_between(
        self, lit: Problem, pairs: list[Pair], detail: str, scenario: Scenario | None
    ) -> list[Pair]:
        """The links among a bottleneck's pairs; or else those with no room for a new lightpath."""
        network = lit.network
        assert network.fibres is not None
        limited = np.isfinite(network.fibres)
        for link in scenario.down if scenario else ():
            limited[link] = False
        unusable = np.argwhere(limited & (lit.arc_at < 0)).tolist()
        among = [pair for pair in pairs if limited[pair] and detail != _NO_CHAIN]
        return among or [(a, b) for a, b in unusable]

    def _failing(self, scenario: Scenario) -> str:
        failure = self._network.failures[scenario.failures[0]][0]
        return f"when {failure.kind} {' – '.join(failure.names)} fails"

    def _named(self, pairs: Iterable[Sequence[int]]) -> tuple[tuple[str, str], ...]:
        return tuple(dict.fromkeys((self._names[a], self._names[b]) for a, b in pairs))


_NO_CHAIN = ", so that some demands have no path at all"


def _capacities(
    network: Network, lightpaths: Lightpaths, scenario: Scenario | None
) -> tuple[Problem, np.ndarray]:
    """All that survive count as working, and each pair as no longer than its shortest."""
    alive = {
        o: n
        for o, n in working_counts(lightpaths).items()
        if not (scenario and scenario.hits(o.route))
    }
    lit, capacity = lit_arcs(network, alive)
    for option in alive:
        arc = lit.arc_at[option.ends]
        lit.km[arc] = min(lit.km[arc], network.route_km(option.route))
    return lit, capacity


def bottleneck(
    lit: Problem, capacity: np.ndarray, stop: Callable[[], bool]
) -> tuple[list[Pair], str] | None:
    """The pairs that prove the capacities too small, and by how much in words; None if none do."""
    from lipto_engine.optimise.routing.path_lp import PathLp

    network, demands = lit.network, range(len(lit.network.size))
    paths = good_paths(lit, np.ones(len(capacity)), demands) if len(capacity) else {}
    if missing := [demand for demand in demands if demand not in paths]:
        return [(network.source.item(d), network.target.item(d)) for d in missing], _NO_CHAIN
    lp = PathLp(lit, stop, np.zeros(len(capacity)))
    if lp.route(capacity, routing_on(network.size, paths)) or stop():
        return None
    length = lp.arc_prices()
    search, needed = PathSearch(lit, length), 0.0
    for demand in demands:
        path = search.cheapest(demand, np.inf) or paths[demand]
        needed += network.size[demand] * length[lit.arc_at[path[:-1], path[1:]]].sum()
    if not needed > (held := length @ capacity) * (1 + 1e-9):
        return None
    arcs = np.argsort(-length, kind="stable")[: np.count_nonzero(length > 1e-6)].tolist()
    percent = math.floor(1000 * (needed / held - 1)) / 10 if held else 0
    detail = f". The traffic needs at least {percent:,g}% more there" if percent else ""
    return [(lit.tail.item(arc), lit.head.item(arc)) for arc in arcs], detail


def _listed(pairs: Sequence[tuple[str, str]], joint: str) -> str:
    text = ", ".join(f"{a} {joint} {b}" for a, b in pairs[:_MOST_NAMED])
    return text + (f" and {len(pairs) - _MOST_NAMED:,} more" if len(pairs) > _MOST_NAMED else "")
