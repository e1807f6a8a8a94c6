"""The problem that a project poses, as arrays over numbered nodes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lipto_engine.model import Equipment, LineRate, Project
from lipto_engine.model.limits import KM_TOLERANCE
from lipto_engine.optimise.problem.distances import Floats, Ints


@dataclass(frozen=True)
class Network:
    """The fibres, rates and traffic. Nodes with no link are left out."""

    link_km: Floats  # [node, node]; infinite where there is no link
    rates: tuple[LineRate, ...]
    source: Ints  # [demand], one for each pair with traffic
    target: Ints
    size: Floats  # Gb/s
    bypass: bool
    duplex: bool
    equipment: Equipment

    @property
    def node_count(self) -> int:
        return len(self.link_km)

    @cached_property
    def gbps(self) -> Floats:
        return np.array([rate.gbps for rate in self.rates], dtype=float)

    @cached_property
    def reach_km(self) -> Floats:
        reaches = [np.inf if rate.reach_km is None else rate.reach_km for rate in self.rates]
        return np.array(reaches, dtype=float) + KM_TOLERANCE

    @cached_property
    def fibre_power(self) -> Floats:
        """[node, node]: the power of the amplifiers on one lit fibre."""
        power = np.zeros_like(self.link_km)
        for hop in zip(*np.nonzero(np.isfinite(self.link_km)), strict=True):
            amplifiers = self.equipment.amplifiers_per_fibre(self.link_km[hop])
            power[hop] = amplifiers * self.equipment.amplifier_power
        return power

    def lightpath_power(self, rate: int, km: Floats | float, hops: Ints | int) -> Floats:
        """The power of a lightpath without amplifiers; infinite past the rate's reach."""
        line = self.rates[rate]
        within = np.isfinite(km) & (km <= self.reach_km[rate])
        power = line.power + line.power_per_km * np.where(within, km, 0)
        return np.where(within, power + self.equipment.switch_power * (hops + 1), np.inf)

    def without_equipment(self) -> "Network":
        return replace(self, equipment=Equipment())


@dataclass(frozen=True)
class Problem:
    """A network with its arcs: the ordered node pairs that a lightpath can join."""

    network: Network
    tail: Ints  # [arc]
    head: Ints
    power: Floats  # [arc, rate], of one lightpath on its candidate route; infinite past the reach

    @cached_property
    def arc_at(self) -> Ints:
        """[tail, head]: the arc's number, or -1."""
        index = np.full(self.network.link_km.shape, -1, dtype=np.int32)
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

    def matrix(self, per_arc: Floats) -> Floats:
        """[tail, head]: the arcs' values, with infinity between them."""
        values = np.full(self.network.link_km.shape, np.inf)
        values[self.tail, self.head] = per_arc
        return values

    def needed(self, load: Floats) -> Floats:
        """[arc]: the capacity that its load asks for, which twins share in a duplex network."""
        return np.maximum(load, load[self.twin]) if self.network.duplex else load


def network_of(project: Project, bypass: bool) -> tuple[Network, list[str]]:
    """The arrays of a routable project, and the name of each numbered node."""
    lengths, traffic = project.link_lengths(), project.traffic()
    linked = {a for a, _ in lengths}
    names = [node.name for node in project.nodes if node.name in linked]
    number = {name: index for index, name in enumerate(names)}
    link_km = np.full((len(names), len(names)), np.inf)
    for (a, b), km in lengths.items():
        link_km[number[a], number[b]] = km
    network = Network(
        link_km,
        project.rates,
        np.array([number[source] for source, _ in traffic], dtype=np.int32),
        np.array([number[target] for _, target in traffic], dtype=np.int32),
        np.array(list(traffic.values()), dtype=float),
        bypass,
        project.duplex,
        project.equipment or Equipment(),
    )
    return network, names
