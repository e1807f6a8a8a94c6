"""The bill of materials: ports and regenerators by node and rate, fibres and amplifiers by link."""

from collections import Counter
from dataclasses import dataclass

from lipto_engine.analysis.power import Breakdown, LinkLoad, carrying_links
from lipto_engine.analysis.wavelengths import Assignment
from lipto_engine.model import Equipment, Link, Project


@dataclass(frozen=True, slots=True)
class Ports:
    """The lightpaths of one rate that start and end at a node."""

    node: str
    rate: str
    sending: int
    receiving: int

    @property
    def ports(self) -> int:
        """A router port with its transponder sends one lightpath and receives one."""
        return max(self.sending, self.receiving)


@dataclass(frozen=True, slots=True)
class LinkPlant:
    """What a link carries and needs. Fibres are one-way, and both directions are added up.

    The extra fibres and amplifiers are those that the wavelength assignment needs as well.
    """

    link: Link
    forward: LinkLoad
    backward: LinkLoad
    extra_fibres: int = 0
    extra_amplifiers: int = 0

    @property
    def fibres(self) -> int:
        return self.forward.fibres + self.backward.fibres

    @property
    def amplifiers(self) -> int:
        return self.forward.amplifiers + self.backward.amplifiers


def ports_by_node(figures: Breakdown) -> list[Ports]:
    """In the project's order of nodes and rates, leaving out those with none."""
    sending: Counter[tuple[str, str]] = Counter()
    receiving: Counter[tuple[str, str]] = Counter()
    for use in figures.lightpaths:
        sending[use.path.route[0], use.path.rate] += use.path.count
        receiving[use.path.route[-1], use.path.rate] += use.path.count
    keys = ((node, rate) for node in figures.by_node for rate in figures.by_rate)
    return [
        Ports(*key, sending[key], receiving[key]) for key in keys if sending[key] or receiving[key]
    ]


def regenerators_by_node(figures: Breakdown) -> Counter[tuple[str, str]]:
    """By node and rate. A regenerator serves one lightpath, so one direction."""
    counts: Counter[tuple[str, str]] = Counter()
    for use in figures.lightpaths:
        for name in use.path.regenerators:
            counts[name, use.path.rate] += use.path.count
    return counts


def plant_by_link(
    project: Project, figures: Breakdown, assignment: Assignment | None = None
) -> list[LinkPlant]:
    """One entry for each of the project's links, dark ones included."""
    equipment = project.equipment or Equipment()
    carrying, assigned = carrying_links(project), assignment.links if assignment else {}
    plant = []
    for link in project.links:
        if carrying.get((link.a, link.b)) is not link:
            plant.append(LinkPlant(link, LinkLoad(), LinkLoad()))
            continue
        ways = (link.a, link.b), (link.b, link.a)
        forward, backward = (figures.links.get(way, LinkLoad()) for way in ways)
        extra = sum(assigned[way].extra for way in ways if way in assigned)
        amplifiers = extra * equipment.amplifiers_per_fibre(link.km)
        plant.append(LinkPlant(link, forward, backward, extra, amplifiers))
    return plant
