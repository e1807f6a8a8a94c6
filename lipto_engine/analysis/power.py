"""Where a valid plan's power goes, and what its lightpaths and links carry."""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass

from lipto_engine.model import Equipment, Lightpath, LineRate, Link, Plan, Project
from lipto_engine.model.power import Parts, fibre_power, part_powers, quantities

Pair = tuple[str, str]


@dataclass(slots=True)
class PowerSplit:
    """Power by kind of equipment. ``ports`` is what lightpaths draw at their ends and by the km."""

    ports: float = 0
    switches: float = 0
    amplifiers: float = 0
    regenerators: float = 0

    @property
    def total(self) -> float:
        return self.ports + self.switches + self.amplifiers + self.regenerators

    def kinds(self) -> list[tuple[str, float]]:
        """Each kind's power, under the name that users see."""
        return [
            ("Router ports and transponders", self.ports),
            ("Optical switches", self.switches),
            ("Amplifiers", self.amplifiers),
            ("Regenerators", self.regenerators),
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
    standby: int = 0  # of ``lightpaths``

    @property
    def working_gbps(self) -> float:
        return (self.lightpaths - self.standby) * self.rate.gbps

    @property
    def fill(self) -> float:
        return self.carried_gbps / self.working_gbps if self.working_gbps else 0


@dataclass(slots=True)
class LightpathUse:
    """One entry of a plan. Traffic and power (with switches and regenerators) are for its count.

    A plan says what a node pair carries, so all working lightpaths of a pair have the same
    ``fill``. A standby one carries nothing.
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
class LinkLoad:
    """What crosses one direction of a link."""

    lightpaths: int = 0
    capacity_gbps: float = 0
    carried_gbps: float = 0
    fibres: int = 0
    amplifiers: int = 0
    slots: int = 0


@dataclass(frozen=True, slots=True)
class Breakdown:
    """A plan in figures.

    Attributes:
        split: adds up to the plan's power.
        by_rate: every rate, in the project's order; adds up to ``split.ports``.
        by_node: every node; adds up to ``split``. The two ends of a lightpath share its ports
            equally, and the two ends of a link its amplifiers. A regenerator counts where it is.
        lightpaths: in the plan's order.
        links: each direction of a link that a lightpath crosses.
    """

    split: PowerSplit
    by_rate: dict[str, RateUse]
    by_node: dict[str, PowerSplit]
    lightpaths: tuple[LightpathUse, ...]
    links: dict[Pair, LinkLoad]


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
    ways = [(names[pair // len(names)], names[pair % len(names)]) for pair in routes.pairs.tolist()]
    way_km = list(map(project.link_lengths().__getitem__, ways))
    km = routes.sum_by_walk(np.array(way_km, float))

    places = {rate.name: place for place, rate in enumerate(project.rates)}
    place = np.array([places[path.rate] for path in paths], int)
    table = np.array([(rate.gbps, rate.slots) for rate in project.rates], float)
    gbps, slots = table.reshape(-1, 2)[place].T
    count = np.array([path.count for path in paths], float)
    standby = count * np.array([path.standby for path in paths], bool)
    regenerators = np.array([len(path.regenerators) for path in paths], int)
    powers = np.zeros((len(Parts._fields), len(paths)))
    for index, rate in enumerate(project.rates):
        own = place == index
        used = quantities(km[own], routes.sizes[own] - 1, regenerators[own])
        powers[:, own] = [part * count[own] for part in part_powers(rate, equipment, used)]
    drawn = Parts(*powers)
    ports = drawn.transceivers + drawn.km

    flows = Walks([flow.routers for flow in plan.flows], numbers)
    yield None
    pairs, pair = np.unique(routes.end_pairs, return_inverse=True)
    load = np.zeros(len(pairs))
    riding = flows.sum_by_pair(np.array([flow.gbps for flow in plan.flows], float))
    load[pairs.searchsorted(flows.pairs)] = riding
    working = np.bincount(pair, (count - standby) * gbps)[pair]
    fill = np.divide(load[pair], working, out=np.zeros(len(paths)), where=standby == 0).clip(0, 1)
    carried = fill * count * gbps

    by_node = {name: PowerSplit() for name in names}
    ends = np.concatenate([routes.first, routes.last])
    at_ends = np.bincount(ends, np.tile(ports / 2, 2), len(names)).tolist()
    each_switch = np.repeat(drawn.switches / routes.sizes, routes.sizes)
    passing = np.bincount(routes.nodes, each_switch, len(names)).tolist()
    for node, *at_node in zip(by_node.values(), at_ends, passing, strict=True):
        node.ports, node.switches = at_node
    for index in np.flatnonzero(regenerators).tolist():
        for name in paths[index].regenerators:
            by_node[name].regenerators += float(drawn.regenerators[index] / regenerators[index])
    loads = {}
    sums = (routes.sum_by_pair(x).tolist() for x in (count, count * slots, count * gbps, carried))
    for way, length, lit, taken, capacity, traffic in zip(ways, way_km, *sums, strict=True):
        fibres = equipment.fibres(round(taken))
        amplifiers = fibres * equipment.amplifiers_per_fibre(length)
        loads[way] = LinkLoad(round(lit), capacity, traffic, fibres, amplifiers, round(taken))
        for name in way:
            by_node[name].amplifiers += fibres * fibre_power(equipment, length) / 2

    yield None
    sums = (np.bincount(place, x, len(places)).tolist() for x in (count, ports, carried, standby))
    by_rate = {
        rate.name: RateUse(rate, round(lit), power, traffic, round(waiting))
        for rate, lit, power, traffic, waiting in zip(project.rates, *sums, strict=True)
    }
    rates = map(project.rates.__getitem__, place.tolist())
    each = (values.tolist() for values in (km, fill, powers.sum(axis=0)))
    amplified = sum(node.amplifiers for node in by_node.values())
    split = PowerSplit(sum(at_ends), sum(passing), amplified, float(drawn.regenerators.sum()))
    yield Breakdown(split, by_rate, by_node, tuple(map(LightpathUse, paths, rates, *each)), loads)


def pair_capacity(project: Project, plan: Plan) -> dict[Pair, float]:
    """The Gb/s of working lightpaths from one router to another."""
    gbps = {rate.name: rate.gbps for rate in project.rates}
    capacity: dict[Pair, float] = defaultdict(float)
    for path in plan.lightpaths:
        if not path.standby:
            capacity[path.route[0], path.route[-1]] += path.count * gbps[path.rate]
    return dict(capacity)


def carrying_links(project: Project) -> dict[Pair, Link]:
    """The link that a route takes between two nodes, both ways round.

    Of parallel links that is the shortest, and of equally short ones the first. The rest are dark.
    """
    carrying: dict[Pair, Link] = {}
    for link in sorted(project.links, key=lambda link: link.km):
        carrying.setdefault((link.a, link.b), link)
        carrying.setdefault((link.b, link.a), link)
    return carrying
