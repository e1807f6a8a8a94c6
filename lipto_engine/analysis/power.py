"""Where a valid plan's power goes, and what its lightpaths and links carry."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from lipto_engine.model import Equipment, Lightpath, LineRate, Link, Plan, Project

Pair = tuple[str, str]


@dataclass(slots=True)
class PowerSplit:
    """Power by kind of equipment. ``ports`` is all that the line rates themselves draw."""

    ports: float = 0
    switches: float = 0
    amplifiers: float = 0

    @property
    def total(self) -> float:
        return self.ports + self.switches + self.amplifiers

    def kinds(self) -> list[tuple[str, float]]:
        """Each kind's power, under the name that users see."""
        return [
            ("Router ports and transponders", self.ports),
            ("Optical switches", self.switches),
            ("Amplifiers", self.amplifiers),
        ]

    def parts(self) -> list[tuple[str, float]]:
        """The kinds that draw any power."""
        return [(label, power) for label, power in self.kinds() if power]


@dataclass(slots=True)
class RateUse:
    """The lightpaths of one rate, and the power of their ports and transponders."""

    rate: LineRate
    lightpaths: int = 0
    power: float = 0
    carried_gbps: float = 0

    @property
    def fill(self) -> float:
        return self.carried_gbps / (self.lightpaths * self.rate.gbps) if self.lightpaths else 0


@dataclass(slots=True)
class LightpathUse:
    """One entry of a plan. Traffic and power (with switches) are for its whole count.

    A plan says what a node pair carries, so all lightpaths of a pair have the same ``fill``.
    """

    path: Lightpath
    rate: LineRate
    km: float
    fill: float
    power: float

    @property
    def capacity_gbps(self) -> float:
        return self.path.count * self.rate.gbps

    @property
    def carried_gbps(self) -> float:
        return self.fill * self.capacity_gbps


@dataclass(slots=True)
class HopLoad:
    """What crosses one direction of a link."""

    lightpaths: int = 0
    capacity_gbps: float = 0
    carried_gbps: float = 0
    fibres: int = 0
    amplifiers: int = 0


@dataclass(frozen=True, slots=True)
class Breakdown:
    """A plan in figures.

    Attributes:
        split: adds up to the plan's power.
        by_rate: every rate, in the project's order; adds up to ``split.ports``.
        by_node: every node; adds up to ``split``. The two ends of a lightpath share its ports
            equally, and the two ends of a link its amplifiers.
        lightpaths: in the plan's order.
        hops: each direction of a link that a lightpath crosses.
    """

    split: PowerSplit
    by_rate: dict[str, RateUse]
    by_node: dict[str, PowerSplit]
    lightpaths: tuple[LightpathUse, ...]
    hops: dict[Pair, HopLoad]


_latest: list[tuple[Project, Plan, Breakdown]] = []  # every view of a new plan asks for it


def breakdown(project: Project, plan: Plan) -> Breakdown:
    """The figures of ``plan``, which must be valid for ``project``. Do not change them."""
    figures = deque(prepare_breakdown(project, plan), maxlen=1)[0]
    assert figures, "the last step gives the figures"
    return figures


def prepare_breakdown(project: Project, plan: Plan) -> Iterator[Breakdown | None]:
    """The work of ``breakdown`` in short steps, for a caller that must stay responsive."""
    for known_project, known_plan, known in _latest:
        if known_project is project and known_plan is plan:
            yield known
            return
    for figures in _work_out(project, plan):
        if figures:
            _latest[:] = [(project, plan, figures), *_latest[:2]]
        yield figures


def _work_out(project: Project, plan: Plan) -> Iterator[Breakdown | None]:
    import numpy as np  # not before the window shows

    from lipto_engine.analysis.walks import Walks

    equipment, paths = project.equipment or Equipment(), plan.lightpaths
    names = [node.name for node in project.nodes]
    numbers = {name: number for number, name in enumerate(names)}
    routes = Walks([path.route for path in paths], numbers)
    yield None
    hops = [(names[pair // len(names)], names[pair % len(names)]) for pair in routes.pairs.tolist()]
    hop_km = list(map(project.link_lengths().__getitem__, hops))
    km = routes.sum_by_walk(np.array(hop_km, float))

    places = {rate.name: place for place, rate in enumerate(project.rates)}
    place = np.array([places[path.rate] for path in paths], int)
    table = np.array([(r.gbps, r.power, r.power_per_km) for r in project.rates], float)
    gbps, power, power_per_km = table.reshape(-1, 3)[place].T
    count = np.array([path.count for path in paths], float)
    ports, switch = count * (power + power_per_km * km), count * equipment.switch_power

    flows = Walks([flow.routers for flow in plan.flows], numbers)
    yield None
    pairs, pair = np.unique(routes.end_pairs, return_inverse=True)
    load = np.zeros(len(pairs))
    riding = flows.sum_by_pair(np.array([flow.gbps for flow in plan.flows], float))
    load[pairs.searchsorted(flows.pairs)] = riding
    fill = np.minimum(1, load / np.bincount(pair, count * gbps))[pair]
    carried = fill * count * gbps

    by_node = {name: PowerSplit() for name in names}
    ends = np.concatenate([routes.first, routes.last])
    at_ends = np.bincount(ends, np.tile(ports / 2, 2), len(names)).tolist()
    passing = np.bincount(routes.nodes, np.repeat(switch, routes.sizes), len(names)).tolist()
    for node, *powers in zip(by_node.values(), at_ends, passing, strict=True):
        node.ports, node.switches = powers
    loads = {}
    sums = (routes.sum_by_pair(each).tolist() for each in (count, count * gbps, carried))
    for hop, length, lit, capacity, traffic in zip(hops, hop_km, *sums, strict=True):
        fibres = equipment.fibres(round(lit))
        amplifiers = fibres * equipment.amplifiers_per_fibre(length)
        loads[hop] = HopLoad(round(lit), capacity, traffic, fibres, amplifiers)
        for name in hop:
            by_node[name].amplifiers += amplifiers * equipment.amplifier_power / 2

    yield None
    sums = (np.bincount(place, each, len(places)).tolist() for each in (count, ports, carried))
    by_rate = {
        rate.name: RateUse(rate, round(lit), *rest)
        for rate, lit, *rest in zip(project.rates, *sums, strict=True)
    }
    rates = map(project.rates.__getitem__, place.tolist())
    each = (values.tolist() for values in (km, fill, ports + switch * routes.sizes))
    amplified = sum(node.amplifiers for node in by_node.values())
    split = PowerSplit(sum(at_ends), sum(passing), amplified)
    yield Breakdown(split, by_rate, by_node, tuple(map(LightpathUse, paths, rates, *each)), loads)


def pair_capacity(project: Project, plan: Plan) -> dict[Pair, float]:
    """The Gb/s of lightpaths from one router to another."""
    gbps = {rate.name: rate.gbps for rate in project.rates}
    capacity: dict[Pair, float] = defaultdict(float)
    for path in plan.lightpaths:
        capacity[path.route[0], path.route[-1]] += path.count * gbps[path.rate]
    return dict(capacity)


def pair_load(plan: Plan) -> dict[Pair, float]:
    """The Gb/s of traffic from one router to the next."""
    load: dict[Pair, float] = defaultdict(float)
    for flow in plan.flows:
        for pair in pairwise(flow.routers):
            load[pair] += flow.gbps
    return dict(load)


def hop_counts(plan: Plan) -> Counter[Pair]:
    """How many lightpaths cross each direction of a link."""
    counts: Counter[Pair] = Counter()
    for path in plan.lightpaths:
        for hop in pairwise(path.route):
            counts[hop] += path.count
    return counts


def carrying_links(project: Project) -> dict[Pair, Link]:
    """The link that a route takes between two nodes, both ways round.

    Of parallel links that is the shortest, and of equally short ones the first. The rest are dark.
    """
    carrying: dict[Pair, Link] = {}
    for link in sorted(project.links, key=lambda link: link.km):
        carrying.setdefault((link.a, link.b), link)
        carrying.setdefault((link.b, link.a), link)
    return carrying
