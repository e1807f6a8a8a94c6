"""A day's traffic as networks: one for each distinct period, and one for each demand's peak."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from lipto_engine.model import Project
from lipto_engine.network.blockers import require_routable
from lipto_engine.optimise.anytime.start import worth_halving
from lipto_engine.optimise.problem.design import Design, Routing, working_counts
from lipto_engine.optimise.problem.distances import Floats, Ints
from lipto_engine.optimise.problem.network import Network, Option, network_of


@dataclass(eq=False)
class TrafficMatrix:
    """The traffic of some periods, with the best that is known for it."""

    periods: list[int]
    hours: float
    network: Network
    demands: Ints  # their numbers at the peak
    design: Design | None = None
    bound: float = 0

    @property
    def power(self) -> float:
        return self.design.power if self.design else np.inf

    @property
    def lit(self) -> Mapping[Option, int]:
        return working_counts(self.design.lightpaths) if self.design else {}


class Day:
    """``matrices`` has the heaviest first. ``peak`` has each demand at its highest."""

    def __init__(self, project: Project, bypass: bool) -> None:
        count = len(project.periods)
        self.peak_project = replace(
            project,
            demands=tuple(
                replace(each, gbps=max(each.by_period), by_period=None) if each.by_period else each
                for each in project.demands
            ),
            rules=replace(project.rules, installed="only" if project.installed else "ignore"),
            periods=(),
            plan=None,
        )
        require_routable(self.peak_project)
        network, self.names = network_of(self.peak_project, bypass)
        ends = zip(network.source.tolist(), network.target.tolist(), strict=True)
        number = {(self.names[a], self.names[b]): index for index, (a, b) in enumerate(ends)}
        gbps = np.zeros((2, len(number), count))  # [all | unprotected, demand, period]
        for each in project.demands:
            if (index := number.get((each.source, each.target))) is not None:
                gbps[: 2 - each.protected, index] += each.by_period or each.gbps
        if worth_halving(network) and (halved := network.halved()).two_way:
            back = [number[b, a] for a, b in number]
            if np.array_equal(gbps, gbps[:, back]):
                gbps, network = gbps[:, network.source < network.target], halved
        self.peak = TrafficMatrix([], 0, network, np.arange(len(network.size), dtype=np.int32))
        alike: dict[bytes, list[int]] = defaultdict(list)
        for period in range(count):
            alike[gbps[:, :, period].tobytes()].append(period)
        self.matrices = [
            self._matrix(
                periods, sum(project.periods[p].hours for p in periods), *gbps[:, :, periods[0]]
            )
            for periods in alike.values()
        ]
        self.matrices.sort(key=lambda each: -each.network.size.sum())
        by_period = {period: each for each in self.matrices for period in each.periods}
        self.in_order = [by_period[period] for period in range(count)]

    def mean(self, values: list[float]) -> float:
        """Of a value for each of ``matrices``, weighted by hours."""
        return float(np.average(values, weights=[each.hours for each in self.matrices]))

    def neighbours(self, matrix: TrafficMatrix) -> list[TrafficMatrix]:
        """Another's for each time that one comes just before or after it. The day is a cycle."""
        beside = (
            self.in_order[(p + step) % len(self.in_order)]
            for p in matrix.periods
            for step in (-1, 1)
        )
        return [each for each in beside if each is not matrix]

    def carried(self, source: TrafficMatrix, target: TrafficMatrix) -> Design:
        """One's design, with the flows scaled to the other's traffic. New demands get none."""
        design, network = source.design, target.network
        assert design is not None
        place = np.full(len(self.peak.demands), -1)
        place[target.demands] = np.arange(len(target.demands))
        number = place[source.demands]

        def scaled(routing: Routing, size: Floats) -> Routing:
            routing = routing.only(number[routing.demand] >= 0).renumbered(number)
            total = np.bincount(routing.demand, routing.gbps, len(size))
            return routing.scaled(size[routing.demand] / total[routing.demand])

        protected = network.size * network.protected
        recovery = {failure: scaled(flows, protected) for failure, flows in design.recovery.items()}
        return Design(
            scaled(design.routing, network.size), design.lightpaths, design.power, recovery
        )

    def _matrix(
        self, periods: list[int], hours: float, size: Floats, unprotected: Floats
    ) -> TrafficMatrix:
        demands = np.flatnonzero(size).astype(np.int32)
        share = 1 - unprotected[demands] / size[demands]
        network = replace(
            self.peak.network.with_demands(demands), size=size[demands], protected=share
        )
        return TrafficMatrix(periods, hours, network, demands)
