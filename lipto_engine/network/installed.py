"""Keeps a project's installed lightpaths consistent while its nodes, links and rates change."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from lipto_engine.model import Lightpath, LineRate, Node, Project


def revise(project: Project, **changes: Any) -> Project:
    """Like ``dataclasses.replace``, but the installed lightpaths follow.

    They take the new names of nodes and rates, which are matched by id. One is dropped once its
    rate, a link that it crosses or the router at one of its ends is gone.
    """
    if not project.installed:
        return replace(project, **changes)
    after = replace(project, **changes, installed=())
    nodes, rates = _new_names(project.nodes, after.nodes), _new_names(project.rates, after.rates)
    lengths, link_ids = after.link_lengths(), {link.id for link in after.links}
    lengths_before = project.link_lengths()
    # A lightpath may move to a parallel link only if that is no longer than the one removed.
    lost = {
        ends
        for link in project.links
        if link.id not in link_ids and link.km == lengths_before[link.a, link.b]
        for ends in ((link.a, link.b), (link.b, link.a))
        if lengths.get((nodes.get(ends[0], ""), nodes.get(ends[1], "")), link.km) > link.km
    }
    had_router = {node.id for node in project.nodes if node.router}
    sites = {node.name for node in after.nodes if not node.router and node.id in had_router}

    def followed(path: Lightpath) -> Lightpath | None:
        if path.rate not in rates or not all(name in nodes for name in path.route):
            return None
        new = path.renamed(nodes, rates)
        linked = all(ends in lengths for ends in pairwise(new.route))
        ended = sites.isdisjoint((new.route[0], new.route[-1]))
        return new if linked and ended and lost.isdisjoint(pairwise(path.route)) else None

    installed = tuple(filter(None, map(followed, project.installed)))
    return replace(
        after, installed=project.installed if installed == project.installed else installed
    )


def rerouted(
    installed: tuple[Lightpath, ...], stops: Mapping[tuple[str, str], Sequence[str]]
) -> tuple[Lightpath, ...]:
    """The lightpaths with ``stops`` put between each given pair of neighbours on their routes."""

    def through(path: Lightpath) -> Lightpath:
        route = [name for a, b in pairwise(path.route) for name in (a, *stops.get((a, b), ()))]
        return replace(path, route=(*route, path.route[-1]))

    new = tuple(map(through, installed))
    return installed if new == installed else new


def _new_names(
    before: Sequence[Node | LineRate], after: Sequence[Node | LineRate]
) -> dict[str, str]:
    """From old name to new, for the items that remain. A new item may stand in for its namesake."""
    by_id = {item.id: item.name for item in after}
    known = {item.id for item in before}
    newcomers = {item.name: item.name for item in after if item.id not in known}
    return newcomers | {item.name: by_id[item.id] for item in before if item.id in by_id}
