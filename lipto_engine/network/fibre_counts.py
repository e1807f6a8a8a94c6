"""Setting how many fibres the links have."""

from collections.abc import Collection
from dataclasses import replace

from lipto_engine.model import Equipment, Link, Project

USUAL_SLOTS = 80  # of one fibre: the C band at 50 GHz


def slots_per_fibre(project: Project) -> int | None:
    return project.equipment.wavelengths_per_fibre if project.equipment else None


def with_slots(project: Project, slots: int | None = None) -> Project:
    """With so many slots to a fibre. By default they stay as they are, or become the usual."""
    if slots is None:
        slots = slots_per_fibre(project) or USUAL_SLOTS
    equipment = replace(project.equipment or Equipment(), wavelengths_per_fibre=slots)
    return project if equipment == project.equipment else replace(project, equipment=equipment)


def set_fibres(
    project: Project, link_ids: Collection[int] | None, fibres: int | None, slots: int | None = None
) -> Project:
    """Give these links, or all, a count of fibres each way. None lifts their limit."""
    if fibres is not None or slots is not None:
        project = with_slots(project, slots)
    links = tuple(
        replace(link, fibres=fibres) if link_ids is None or link.id in link_ids else link
        for link in project.links
    )
    return project if links == project.links else replace(project, links=links)


def limited_links(project: Project) -> list[Link]:
    """The links whose count of fibres binds. Of parallel ones, routes take the first shortest."""
    taken: dict[frozenset[str], Link] = {}
    if any(link.fibres is not None for link in project.links):
        for link in sorted(project.links, key=lambda link: link.km):
            taken.setdefault(frozenset((link.a, link.b)), link)
    ids = {link.id for link in taken.values() if link.fibres is not None}
    return [link for link in project.links if link.id in ids]


def links_between(project: Project, ends: Collection[tuple[str, str]]) -> list[Link]:
    """The limited links that join these pairs of nodes, whichever way round, in that order."""
    by_ends = {frozenset((link.a, link.b)): link for link in limited_links(project)}
    return [by_ends[pair] for pair in dict.fromkeys(map(frozenset, ends)) if pair in by_ends]


def add_fibre(project: Project, ends: Collection[tuple[str, str]]) -> Project:
    """Give the link between each of these pairs of nodes one more fibre each way."""
    more = {
        link.id: replace(link, fibres=(link.fibres or 0) + 1)
        for link in links_between(project, ends)
    }
    return replace(project, links=tuple(more.get(link.id, link) for link in project.links))
