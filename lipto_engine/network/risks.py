"""Shared risks: named groups of links that fail together, such as those in one duct."""

from collections.abc import Callable, Collection
from dataclasses import replace

from lipto_engine.model import Link, Project
from lipto_engine.model.limits import require_name


def shared_risks(project: Project) -> dict[str, list[Link]]:
    """The links of each risk, in the order of the risks' names."""
    links: dict[str, list[Link]] = {}
    for link in project.links:
        for name in link.risks:
            links.setdefault(name, []).append(link)
    return dict(sorted(links.items()))


def add_to_risk(project: Project, link_ids: Collection[int], name: str) -> Project:
    """Put links in a risk, which is new if no link has its name yet."""
    require_name("the name of a shared risk", name)
    return _relabelled(project, link_ids, lambda risks: risks if name in risks else (*risks, name))


def remove_from_risk(project: Project, link_ids: Collection[int], name: str) -> Project:
    return _relabelled(project, link_ids, lambda risks: tuple(r for r in risks if r != name))


def _relabelled(
    project: Project,
    link_ids: Collection[int],
    change: Callable[[tuple[str, ...]], tuple[str, ...]],
) -> Project:
    links = tuple(
        replace(k, risks=change(k.risks)) if k.id in link_ids else k for k in project.links
    )
    return project if links == project.links else replace(project, links=links)
