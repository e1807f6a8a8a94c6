"""How each field of a project bears on the optimum. The fingerprint is derived from this."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, fields
from enum import Enum, auto
from functools import cached_property
from typing import Any

from lipto_engine.model.items import (
    Demand,
    EnergyFactors,
    Equipment,
    LineRate,
    Link,
    Node,
    Period,
    Record,
)
from lipto_engine.model.plan import Lightpath
from lipto_engine.model.project import Project
from lipto_engine.model.rules import Rules

NumberPair = tuple[int, int]


@dataclass
class NumberedProject:
    """A project whose nodes go by number, so that names do not matter. Idle nodes have none."""

    project: Project

    def __post_init__(self) -> None:
        self.lengths, self.traffic = self.project.link_lengths(), self.project.traffic()
        used = {name for pairs in (self.lengths, self.traffic) for pair in pairs for name in pair}
        names = (node.name for node in self.project.nodes if node.name in used)
        self.number = {name: index for index, name in enumerate(names)}
        self.protects = self.project.rules.protection != "none"

    def link_ends(self, link: Link) -> NumberPair:
        a, b = self.number[link.a], self.number[link.b]
        return min(a, b), max(a, b)

    @cached_property
    def risks(self) -> dict[str, tuple[NumberPair, ...]]:
        """The links that each risk takes down, where failures count at all."""
        down: dict[str, set[NumberPair]] = defaultdict(set)
        for link in self.project.links if self.protects else ():
            for risk in link.risks:
                down[risk].add(self.link_ends(link))
        return {risk: tuple(sorted(links)) for risk, links in down.items()}


class Role(Enum):
    IRRELEVANT = auto()  # no valid plan, and no plan's power, depends on it
    NAME = auto()  # a plan follows it when it changes
    PARTS = auto()  # records, whose own fields are declared
    VERSION_1 = auto()  # in the digest of release 1, whose layout is fixed
    VALUE = auto()  # of the project, its rules, its equipment or a rate: digested unless default


# What a field adds to the digest. It must be empty for projects that do not use the field.
Digest = Callable[[NumberedProject], list[Any]]


def _optical_sites(numbered: NumberedProject) -> list[int]:
    sites = (node.name for node in numbered.project.nodes if not node.router)
    return [numbered.number[name] for name in sites if name in numbered.number]


def _fibres(numbered: NumberedProject) -> list[Any]:
    links, equipment = numbered.project.links, numbered.project.equipment
    if equipment is None or all(link.fibres is None for link in links):
        return []
    taken: dict[NumberPair, int | None] = {}  # of parallel links, the first shortest
    for link in sorted(links, key=lambda link: link.km):
        taken.setdefault(numbered.link_ends(link), link.fibres)
    limits = sorted((ends, fibres) for ends, fibres in taken.items() if fibres is not None)
    return [equipment.wavelengths_per_fibre, *limits] if limits else []


def _risks(numbered: NumberedProject) -> list[Any]:
    return sorted(numbered.risks.values())


def _delay_limits(numbered: NumberedProject) -> list[Any]:
    least: dict[NumberPair, float] = {}
    for demand in numbered.project.demands:
        if demand.max_ms is not None and (demand.source, demand.target) in numbered.traffic:
            pair = numbered.number[demand.source], numbered.number[demand.target]
            least[pair] = min(float(demand.max_ms), least.get(pair, float("inf")))
    return sorted(least.items())


def _unprotected_traffic(numbered: NumberedProject) -> list[Any]:
    gbps: dict[NumberPair, float] = defaultdict(float)
    for demand in numbered.project.demands if numbered.protects else ():
        if demand.gbps and not demand.protected:
            gbps[numbered.number[demand.source], numbered.number[demand.target]] += float(
                demand.gbps
            )
    return sorted(gbps.items())


def _installed(numbered: NumberedProject) -> list[Any]:
    project, number = numbered.project, numbered.number.__getitem__
    rates = {rate.name: index for index, rate in enumerate(project.rates)}
    counts: dict[tuple[Any, ...], int] = defaultdict(int)
    for path in project.installed if project.rules.installed != "ignore" else ():
        regenerators = tuple(sorted(map(number, path.regenerators)))
        counts[tuple(map(number, path.route)), rates[path.rate], regenerators] += path.count
    return sorted(counts.items())


def _declare(irrelevant: str = "", **roles: Role | Digest) -> dict[str, Role | Digest]:
    return dict.fromkeys(["id", "extra", *irrelevant.split()], Role.IRRELEVANT) | roles


_V1, _VALUE, _PARTS = Role.VERSION_1, Role.VALUE, Role.PARTS

RELEVANCE: dict[type[Record], dict[str, Role | Digest]] = {
    Project: _declare(
        irrelevant="name power_unit canvas route_factor positions_locked energy periods"
        " plan outdated_plan",
        duplex=_V1,
        rules=_PARTS,
        equipment=_PARTS,
        rates=_PARTS,
        nodes=_PARTS,
        links=_PARTS,
        demands=_PARTS,
        installed=_PARTS,
    ),
    Rules: _declare(
        max_fill=_VALUE,
        max_hops=_VALUE,
        max_extra_ms=_VALUE,
        protection=_VALUE,
        node_failures=_VALUE,
        installed=_VALUE,
    ),
    Equipment: _declare(
        switch_power=_V1, amplifier_power=_V1, span_km=_V1, wavelengths_per_fibre=_V1
    ),
    LineRate: _declare(
        irrelevant="required_osnr_db spacing_ghz",
        name=Role.NAME,
        gbps=_V1,
        power=_V1,
        reach_km=_V1,
        power_per_km=_V1,
        regenerator_power=_VALUE,
        slots=_VALUE,
    ),
    Node: _declare(irrelevant="x y lon lat", name=Role.NAME, router=_optical_sites),
    Link: _declare(irrelevant="km_from", a=_V1, b=_V1, km=_V1, fibres=_fibres, risks=_risks),
    Demand: _declare(
        irrelevant="by_period",  # a schedule solves each period as a project of its own
        source=_V1,
        target=_V1,
        gbps=_V1,
        max_ms=_delay_limits,
        protected=_unprotected_traffic,
    ),
    Lightpath: _declare(
        irrelevant="standby first_slots",  # a plan chooses these anew for what is installed
        route=_installed,
        rate=_installed,
        count=_installed,
        regenerators=_installed,
    ),
    Period: _declare(irrelevant="name hours"),
    EnergyFactors: _declare(
        irrelevant="price_per_kwh currency co2_kg_per_kwh router_power cooling_factor"
    ),
}


def relevant_fields(kind: type[Record]) -> list[str]:
    return [f.name for f in fields(kind) if RELEVANCE[kind][f.name] is not Role.IRRELEVANT]
