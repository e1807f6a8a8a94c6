"""What a project asks of the optimiser, as arrays over numbered nodes."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lipto_engine.model import Equipment, Failure, Lightpath, LineRate, Project, power
from lipto_engine.model.limits import GBPS_TOLERANCE, KM_TOLERANCE
from lipto_engine.model.rules import KM_PER_MS, InstalledUse, Protection
from lipto_engine.optimise.problem.distances import Bools, Floats, Ints, all_distances

Route = tuple[int, ...]  # nodes, source first
Pair = tuple[int, int]
FirstSlots = tuple[tuple[int, ...], ...]  # [lightpath, stretch], from 1


class Option(NamedTuple):
    """One way to set up a lightpath."""

    route: Route
    rate: int
    regenerators: Route = ()
    standby: bool = False

    @property
    def ends(self) -> Pair:
        return self.route[0], self.route[-1]

    def twin(self) -> "Option":
        return self._replace(route=self.route[::-1], regenerators=self.regenerators[::-1])

    def working(self) -> "Option":
        """What identifies an installed lightpath: all but whether it stands by."""
        return self._replace(standby=False) if self.standby else self

    @staticmethod
    def of(path: Lightpath, nodes: Mapping[str, int], rates: Mapping[str, int]) -> "Option":
        sites = tuple(nodes[name] for name in path.route if name in path.regenerators)
        return Option(
            tuple(map(nodes.__getitem__, path.route)), rates[path.rate], sites, path.standby
        )


@dataclass(frozen=True)
class Installed:
    """The lightpaths that exist, by their working options. Only ``counts`` and ``use`` bind."""

    use: InstalledUse = "ignore"
    counts: Mapping[Option, int] = field(default_factory=dict)
    standby: frozenset[Option] = frozenset()
    first_slots: Mapping[Option, FirstSlots] = field(default_factory=dict)

    @property
    def kept(self) -> Mapping[Option, int]:
        return self.counts if self.use == "keep" else {}

    def as_listed(self) -> dict[Option, int]:
        return {o._replace(standby=o in self.standby): n for o, n in self.counts.items()}


@dataclass(frozen=True)
class Network:
    """The fibres, rates, traffic and rules. Routers come first; nodes with no link are left out."""

    link_km: Floats  # [node, node]; infinite where there is no link
    router_count: int
    rates: tuple[LineRate, ...]
    equipment: Equipment
    bypass: bool
    duplex: bool
    source: Ints  # [demand], one for each pair with traffic
    target: Ints
    size: Floats  # Gb/s
    max_km: Floats  # the delay limit, as a length; infinite where there is none
    protected: Floats  # the share that must survive a failure
    fill: float = 1
    max_hops: int | None = None
    protection: Protection = "none"
    failures: tuple[tuple[Failure, frozenset[Pair]], ...] = ()  # each with the links that go down
    fibres: Floats | None = None  # [node, node]; infinite where there is no limit
    installed: Installed = field(default_factory=Installed)
    two_way: bool = False  # each demand also stands for an equal one on the reversed paths
    extra_gbps: float = 0  # added to every lightpath's capacity; see ``relaxed``

    @property
    def node_count(self) -> int:
        return len(self.link_km)

    @property
    def first_bypassed(self) -> int:
        """A lightpath may pass through the nodes numbered from here on."""
        return 0 if self.bypass else self.router_count

    @cached_property
    def gbps(self) -> Floats:
        """[rate]: what a lightpath may carry in normal running."""
        return np.array([rate.gbps * self.fill + self.extra_gbps for rate in self.rates], float)

    @cached_property
    def full_gbps(self) -> Floats:
        """[rate]: what it may carry during a failure."""
        return np.array([rate.gbps + self.extra_gbps for rate in self.rates], float)

    @cached_property
    def slack_gbps(self) -> float:
        """How far a plan may take a load past its capacity: within what the checker allows."""
        return min(0.9 * GBPS_TOLERANCE, 1e-5 * float(self.gbps.max(initial=0)))

    @cached_property
    def reach_km(self) -> Floats:
        reaches = [np.inf if rate.reach_km is None else rate.reach_km for rate in self.rates]
        return np.array(reaches, dtype=float) + KM_TOLERANCE

    @cached_property
    def limits_delay(self) -> bool:
        return bool(np.isfinite(self.max_km).any())

    @property
    def limits_paths(self) -> bool:
        return self.max_hops is not None or self.limits_delay

    @property
    def grid(self) -> int:
        """The slots of one fibre."""
        return self.equipment.wavelengths_per_fibre or 1

    @property
    def limits_supply(self) -> bool:
        """Whether a plan cannot simply light whatever its flows need."""
        return self.fibres is not None or self.installed.use != "ignore"

    def fits_grid(self, rate: int) -> bool:
        return self.fibres is None or self.rates[rate].slots <= self.grid

    @cached_property
    def fibre_power(self) -> Floats:
        """[node, node]: the power of the amplifiers on one lit fibre."""
        each = np.zeros_like(self.link_km)
        for link in zip(*np.nonzero(np.isfinite(self.link_km)), strict=True):
            each[link] = power.fibre_power(self.equipment, self.link_km[link])
        return each

    @cached_property
    def neighbours(self) -> list[list[tuple[int, float]]]:
        """[node]: the far end and the km of each of its links."""
        return [
            [(head, row.item(head)) for head in np.flatnonzero(np.isfinite(row)).tolist()]
            for row in self.link_km
        ]

    def route_km(self, route: Route) -> float:
        return sum(map(self.link_km.item, pairwise(route)))

    def option_on(self, route: Route, rate: int) -> Option | None:
        """A lightpath with the fewest regenerators, or None if the rate cannot take the route."""
        if self.duplex and route[0] > route[-1]:  # twins must place theirs alike
            mate = self.option_on(route[::-1], rate)
            return mate and mate.twin()
        reach_km, stretch_km, sites = self.reach_km.item(rate), 0.0, []
        for link in pairwise(route):
            km = self.link_km.item(link)
            stretch_km += km
            if stretch_km > reach_km:
                if km > reach_km or self.rates[rate].regenerator_power is None:
                    return None
                sites.append(link[0])
                stretch_km = km
        return Option(route, rate, tuple(sites))

    def with_twin(self, option: Option) -> tuple[Option, ...]:
        return (option, option.twin()) if self.duplex else (option,)

    def option_power(self, option: Option) -> float:
        """The power of one lightpath, amplifiers aside."""
        rate = self.rates[option.rate]
        km = self.route_km(option.route) if rate.power_per_km else 0
        counts = option.rate, len(option.route) - 1, len(option.regenerators)
        if km or (drawn := self._power_by_counts.get(counts)) is None:
            drawn = power.lightpath_power(rate, self.equipment, power.quantities(km, *counts[1:]))
            if not rate.power_per_km:
                self._power_by_counts[counts] = drawn
        return drawn

    @property
    def kept_power(self) -> float:
        """Of the installed lightpaths that must stay lit, amplifiers aside."""
        return sum(n * self.option_power(option) for option, n in self.installed.kept.items())

    @cached_property
    def _power_by_counts(self) -> dict[tuple[int, int, int], float]:
        """By rate, links and regenerators. A large plan has thousands of lightpaths alike."""
        return {}

    def with_demands(self, kept: Bools | Ints) -> "Network":
        return replace(
            self,
            source=self.source[kept],
            target=self.target[kept],
            size=self.size[kept],
            max_km=self.max_km[kept],
            protected=self.protected[kept],
        )

    def relaxed(self) -> "Network":
        """A network whose plans include all that the checker accepts for this one.

        Every bound is computed on it. The checker lets a demand fall short, and a load run over,
        by its tolerance.
        """
        size = self.size - GBPS_TOLERANCE
        protected = np.maximum(self.size * self.protected - GBPS_TOLERANCE, 0)
        kept = size > 0
        share = protected / np.where(kept, size, 1)
        eased = replace(self, size=size, protected=share, extra_gbps=GBPS_TOLERANCE)
        return eased.with_demands(kept)

    def halved(self) -> "Network":
        """One demand of each opposite pair, if the network is duplex and its traffic symmetric.

        Nothing is lost: the mean of any routing and its mirror image is symmetric, and fits too.
        """
        there = np.lexsort((self.target, self.source))
        back = np.lexsort((self.source, self.target))
        symmetric = (
            self.duplex
            and np.array_equal(self.source[there], self.target[back])
            and np.array_equal(self.target[there], self.source[back])
            and np.array_equal(self.size[there], self.size[back])
            and np.array_equal(self.protected[there], self.protected[back])
            and np.allclose(self.max_km[there], self.max_km[back], rtol=0, atol=1e-9)
        )
        if not symmetric:
            return self
        return replace(self.with_demands(self.source < self.target), two_way=True)

    def both_ways(self) -> "Network":
        """The demands, followed by the mirror images that they stand for."""
        if not self.two_way:
            return self
        return replace(
            self.with_demands(np.tile(np.arange(len(self.size), dtype=np.int32), 2)),
            source=np.concatenate([self.source, self.target]),
            target=np.concatenate([self.target, self.source]),
            two_way=False,
        )

    def without_equipment(self) -> "Network":
        return replace(self, equipment=Equipment())


def network_of(project: Project, bypass: bool) -> tuple[Network, list[str]]:
    """The arrays of a routable project, and the name of each numbered node."""
    lengths, traffic, rules = project.link_lengths(), project.traffic(), project.rules
    linked = {a for a, _ in lengths}
    nodes = sorted((n for n in project.nodes if n.name in linked), key=lambda n: not n.router)
    number = {node.name: index for index, node in enumerate(nodes)}
    link_km = np.full((len(nodes), len(nodes)), np.inf)
    for (a, b), km in lengths.items():
        link_km[number[a], number[b]] = km
    source = np.array([number[source] for source, _ in traffic], dtype=np.int32)
    target = np.array([number[target] for _, target in traffic], dtype=np.int32)
    size = np.array(list(traffic.values()), dtype=float)
    max_ms, unprotected = dict.fromkeys(traffic, math.inf), dict.fromkeys(traffic, 0.0)
    for demand in project.demands:
        pair = demand.source, demand.target
        if demand.max_ms is not None and pair in traffic:
            max_ms[pair] = min(max_ms[pair], demand.max_ms)
        if not demand.protected and pair in traffic:
            unprotected[pair] += demand.gbps
    max_km = np.array(list(max_ms.values()), dtype=float) * KM_PER_MS
    if rules.max_extra_ms is not None:
        shortest = all_distances(link_km)[source, target]
        max_km = np.minimum(max_km, shortest + rules.max_extra_ms * KM_PER_MS)
    router_count = sum(node.router for node in nodes)
    binds = rules.max_hops is not None and rules.max_hops < router_count - 1
    network = Network(
        link_km=link_km,
        router_count=router_count,
        rates=project.rates,
        equipment=project.equipment or Equipment(),
        bypass=bypass,
        duplex=project.duplex,
        source=source,
        target=target,
        size=size,
        max_km=max_km + KM_TOLERANCE,
        protected=1 - np.array(list(unprotected.values()), dtype=float) / size,
        fill=rules.max_fill,
        max_hops=rules.max_hops if binds else None,
        protection=rules.protection,
        failures=() if rules.protection == "none" else _failures(project, number),
        fibres=_fibres(project, number),
        installed=_installed(project, number),
    )
    return network, list(number)


def _fibres(project: Project, number: dict[str, int]) -> Floats | None:
    if all(link.fibres is None for link in project.links):
        return None
    fibres = np.full((len(number),) * 2, np.inf)
    for link in sorted(project.links, key=lambda link: link.km)[::-1]:  # the first shortest counts
        a, b = number[link.a], number[link.b]
        fibres[a, b] = fibres[b, a] = np.inf if link.fibres is None else link.fibres
    return fibres if np.isfinite(fibres).any() else None


def _installed(project: Project, number: dict[str, int]) -> Installed:
    rates = {rate.name: index for index, rate in enumerate(project.rates)}
    counts: Counter[Option] = Counter()
    working: set[Option] = set()
    first_slots: dict[Option, FirstSlots] = defaultdict(tuple)
    for path in project.installed:
        option = Option.of(path, number, rates).working()
        counts[option] += path.count
        first_slots[option] += tuple(path.first_slots)
        if not path.standby:
            working |= {option, option.twin()} if project.duplex else {option}
    # With no failures to wait for and no delay to keep short, each may as well work.
    rules = project.rules
    limited = rules.max_extra_ms is not None or any(d.max_ms is not None for d in project.demands)
    standby = frozenset(counts.keys() - working if limited or rules.protection != "none" else ())
    return Installed(project.rules.installed, dict(counts), standby, dict(first_slots))


def _failures(
    project: Project, number: dict[str, int]
) -> tuple[tuple[Failure, frozenset[Pair]], ...]:
    down: dict[Failure, set[Pair]] = defaultdict(set)
    for link in project.links:
        failures = [Failure("link", tuple(sorted((link.a, link.b))))]
        failures += [Failure("risk", (risk,)) for risk in link.risks]
        if project.rules.node_failures:
            failures += [Failure("node", (end,)) for end in (link.a, link.b)]
        for failure in failures:
            down[failure] |= {(number[link.a], number[link.b]), (number[link.b], number[link.a])}
    return tuple((failure, frozenset(links)) for failure, links in down.items())
