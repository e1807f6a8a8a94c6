"""The logical layer: the router pairs that lightpaths can join, and what they draw there."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lipto_engine.optimise.problem.distances import Bools, Floats, Ints, all_distances
from lipto_engine.optimise.problem.network import Network


@dataclass(frozen=True)
class Access:
    """Which arcs each demand may ride. Demands with the same answer form a group."""

    group: Ints  # [demand]
    allowed: Bools  # [group, tail, head]


@dataclass(frozen=True)
class Problem:
    """A network with its arcs: the ordered router pairs that a lightpath can join."""

    network: Network
    tail: Ints  # [arc]
    head: Ints
    power: Floats  # [arc, rate], of one lightpath on its candidate route; infinite past the reach
    km: Floats  # [arc]: what a hop over it counts towards a delay limit
    access: Access | None = None  # None: any demand may ride any arc

    @property
    def router_count(self) -> int:
        return self.network.router_count

    @property
    def restricts_paths(self) -> bool:
        return self.network.limits_paths or self.access is not None

    @cached_property
    def arc_at(self) -> Ints:
        """[tail, head]: the arc's number, or -1."""
        index = np.full((self.router_count,) * 2, -1, dtype=np.int32)
        index[self.tail, self.head] = np.arange(len(self.tail))
        return index

    @cached_property
    def twin(self) -> Ints:
        """[arc]: the arc in the other direction."""
        return self.arc_at[self.head, self.tail]

    @cached_property
    def best_rate(self) -> Ints:
        """[arc]: the rate of least power per Gb/s; of equals, the fastest."""
        fastest_first = np.argsort(-self.network.gbps, kind="stable").astype(np.int32)
        return fastest_first[(self.power / self.network.gbps)[:, fastest_first].argmin(axis=1)]

    @cached_property
    def power_per_gbps(self) -> Floats:
        """[arc]: at its best rate."""
        return (self.power / self.network.gbps).min(axis=1)

    @cached_property
    def least_km(self) -> Floats:
        """[router, router]: no chain of arcs is shorter."""
        return all_distances(self.matrix(self.km))

    def matrix(self, per_arc: Floats) -> Floats:
        """[tail, head]: the arcs' values, with infinity between them."""
        values = np.full((self.router_count,) * 2, np.inf)
        values[self.tail, self.head] = per_arc
        return values

    def needed(self, load: Floats) -> Floats:
        """[arc]: the capacity that the listed demands' load asks for. Twins have the same."""
        if self.network.two_way:
            return load + load[self.twin]
        return np.maximum(load, load[self.twin]) if self.network.duplex else load

    def with_demands(self, kept: Bools | Ints) -> "Problem":
        access = self.access and replace(self.access, group=self.access.group[kept])
        return replace(self, network=self.network.with_demands(kept), access=access)

    def with_arcs(self, kept: Bools | Ints) -> "Problem":
        return replace(
            self,
            tail=self.tail[kept],
            head=self.head[kept],
            power=self.power[kept],
            km=self.km[kept],
        )
