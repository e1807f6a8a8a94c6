"""The checks on a project's installed lightpaths."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from lipto_engine.errors import InputError
from lipto_engine.model.items import LineRate
from lipto_engine.model.limits import require_sequence, require_whole, shown
from lipto_engine.model.names import unknown_node
from lipto_engine.model.plan import Lightpath

if TYPE_CHECKING:
    from lipto_engine.model.project import Project

_OR_IGNORE = "or ignore the installed lightpaths"


def sound_installed(project: "Project") -> tuple[Lightpath, ...]:
    """The project's installed lightpaths, as tuples throughout.

    Each must follow the project's links at one of its rates. Reach, routers and twins are required
    only while a rule uses the list, so that an ignored list does not stand in the way of edits.
    """
    given = require_sequence("installed", project.installed)
    if not given:
        return ()
    lengths = project.link_lengths()
    has_router = {node.name: node.router for node in project.nodes}
    rates = {rate.name: rate for rate in project.rates}
    in_use = project.rules.installed != "ignore"
    paths = []
    for number, each in enumerate(given, 1):
        try:
            path = _with_tuples(each)
            _require_route(path, has_router, lengths)
            if path.rate not in rates:
                raise InputError(f"no rate is named {shown(path.rate)}", "Add it or correct it")
            if in_use:
                _require_routers(path, has_router)
                _require_reach(path, rates[path.rate], lengths)
        except InputError as error:
            raise error.located(item=f"installed lightpath {number}") from None
        paths.append(path)
    if in_use and project.duplex:
        _require_twins(paths)
    return given if all(a is b for a, b in zip(paths, given, strict=True)) else tuple(paths)


def _with_tuples(path: Lightpath) -> Lightpath:
    require_whole("count", path.count, 1)
    if (type(path.route), type(path.regenerators), type(path.count)) == (tuple, tuple, int):
        return path
    return replace(
        path,
        route=require_sequence("route", path.route),
        regenerators=require_sequence("regenerators", path.regenerators),
        count=int(path.count),
    )


def _require_route(
    path: Lightpath, nodes: dict[str, bool], lengths: dict[tuple[str, str], float]
) -> None:
    for name in path.route:
        if name not in nodes:
            raise unknown_node(name, nodes)
    if not 2 <= len(path.route) == len(set(path.route)):
        raise InputError(
            f"the route is {shown(list(path.route))}", "List two or more nodes, each once"
        )
    for a, b in pairwise(path.route):
        if (a, b) not in lengths:
            raise InputError(f"no link joins {shown(a)} and {shown(b)}", "List every node passed")
    for name in path.regenerators:
        if name not in path.route[1:-1] or path.regenerators.count(name) > 1:
            raise InputError(
                f"there is a regenerator at {shown(name)}",
                "Name only nodes inside the route, each once",
            )


def _require_routers(path: Lightpath, has_router: dict[str, bool]) -> None:
    for end in (path.route[0], path.route[-1]):
        if not has_router[end]:
            raise InputError(
                f"it ends at {shown(end)}, an optical site with no router",
                f"Give the node a router, remove the lightpath, {_OR_IGNORE}",
            )


def _require_reach(path: Lightpath, rate: LineRate, lengths: dict[tuple[str, str], float]) -> None:
    if path.regenerators and rate.regenerator_power is None:
        raise InputError(
            f"it has regenerators, and rate {shown(rate.name)} has no regenerator_power",
            f"Give the rate one, remove the lightpath, {_OR_IGNORE}",
        )
    start, km = path.route[0], 0.0
    for a, b in pairwise(path.route):
        if a in path.regenerators:
            start, km = a, 0.0
        km += lengths[a, b]
        if not rate.reaches(km):
            raise InputError(
                f"it runs {km:,.10g} km from {shown(start)} to {shown(b)}, and rate"
                f" {shown(rate.name)} reaches {rate.reach_km:,.10g} km",
                f"Correct the reach or the lengths, remove the lightpath, {_OR_IGNORE}",
            )


def _require_twins(paths: list[Lightpath]) -> None:
    counts: Counter[tuple[tuple[str, ...], str, frozenset[str]]] = Counter()
    for path in paths:
        counts[path.route, path.rate, frozenset(path.regenerators)] += path.count
    for number, path in enumerate(paths, 1):
        kind = path.rate, frozenset(path.regenerators)
        if counts[path.route, *kind] > counts[path.route[::-1], *kind]:
            raise InputError(
                f"the project is duplex, and {shown(path.route[0])} > {shown(path.route[-1])}"
                f" at {shown(path.rate)} has no twin on the reversed route",
                f"List the twin too, turn duplex off, {_OR_IGNORE}",
                item=f"installed lightpath {number}",
            )
