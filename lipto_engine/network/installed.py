"""Sets a project's installed lightpaths, and keeps them consistent while the network changes."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from lipto_engine.model import Lightpath, LineRate, Node, Project

# What makes two lightpaths the same equipment: the route, the rate and the regenerators.
LightpathKind = tuple[tuple[str, ...], str, frozenset[str]]


def kind_of(path: Lightpath) -> LightpathKind:
    return path.route, path.rate, frozenset(path.regenerators)


def twin_of(path: Lightpath) -> Lightpath:
    """The same lightpaths on the reversed route, in the same slots."""
    return replace(
        path,
        route=path.route[::-1],
        regenerators=path.regenerators[::-1],
        first_slots=tuple(firsts[::-1] for firsts in path.first_slots),
    )


def with_twins(lightpaths: Iterable[Lightpath]) -> tuple[Lightpath, ...]:
    """The lightpaths, each followed by those of its twins that the list lacks."""
    paths = tuple(lightpaths)
    unmatched: Counter[LightpathKind] = Counter()
    for path in paths:
        unmatched[kind_of(path)] += path.count
        unmatched[kind_of(twin_of(path))] -= path.count
    backwards = []
    for path in reversed(paths):  # the last listed are taken to be the ones without a twin
        if (lacking := min(path.count, unmatched[kind_of(path)])) > 0:
            unmatched[kind_of(path)] -= lacking
            twin = twin_of(path)
            backwards.append(replace(twin, count=lacking, first_slots=twin.first_slots[-lacking:]))
        backwards.append(path)
    return tuple(reversed(backwards))


def install(project: Project, lightpaths: Iterable[Lightpath]) -> Project:
    """Make these the installed lightpaths, in place of any others. The rule stays as it is.

    They keep their slots. In a duplex project, missing twins are added.

    Raises:
        InputError: one does not follow the project's links, rates or reach.
    """
    paths = with_twins(lightpaths) if project.duplex else tuple(lightpaths)
    return project if paths == project.installed else replace(project, installed=paths)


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
