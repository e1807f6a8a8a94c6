"""The remedies for blocked demands. Each is one edit that unblocks all the demands of its cause."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

from lipto_engine.model import PAPER_RATES, LineRate, Project
from lipto_engine.model.limits import MAX_NUMBER
from lipto_engine.model.wording import count_text, number_text, power_text
from lipto_engine.network import edits, layout
from lipto_engine.network.blockers import Blocker, Cause, farthest_rate, find_blockers
from lipto_engine.network.geography import flatten, middle
from lipto_engine.network.splitting import split_into_spans


@dataclass(frozen=True, slots=True)
class Remedy:
    """``title`` names the action, and ``detail`` says what it changes and what it assumes."""

    title: str
    detail: str
    apply: Callable[[Project], Project]


def remedies_for(project: Project, cause: Cause, blockers: Sequence[Blocker]) -> tuple[Remedy, ...]:
    """The remedies for the blockers of one cause, the least drastic first."""
    if cause is Cause.NO_RATES:
        detail = "Adds 10G, 40G and 100G, with the power and reach that a new project has."
        usual = Remedy("Add the usual rates", detail, add_usual_rates)
        return () if project.power_unit == "W" else (usual,)  # their power is not in watts
    leave_out = Remedy(
        "Leave the demands out",
        f"Removes the traffic of {count_text(len(blockers), 'pair')} of nodes from the project.",
        partial(leave_demands_out, cause=cause),
    )
    if cause is Cause.NO_PATH:
        detail = "Links the parts at their nearest routers, with a longer-reach rate if need be."
        return Remedy("Join the parts", detail, join_parts), leave_out
    rate = _longer_rate(project, blockers)
    detail = (
        f"Adds {number_text(rate.gbps)} Gb/s up to {number_text(rate.reach_km or 0)} km, at an"
        f" estimated {power_text(rate.power, project.power_unit)}. Correct that under Rates."
    )
    remedies = [Remedy("Add a longer-reach rate", detail, add_longer_rate)]
    if span_km := _span_km(project):
        detail = (
            f"Puts optical sites at most {number_text(span_km)} km apart on the long links."
            " By default a regenerator draws as much as its lightpath."
        )
        remedies.append(Remedy("Add regenerators", detail, add_regenerators))
    return (*remedies, leave_out)


def add_usual_rates(project: Project) -> Project:
    return replace(project, rates=PAPER_RATES)


def add_longer_rate(project: Project, pairs: Collection[tuple[str, str]] | None = None) -> Project:
    """Add a rate that carries every demand that is beyond reach, or those of these ``pairs``."""
    blockers = [
        blocker
        for blocker in _blocked(project, Cause.BEYOND_REACH)
        if pairs is None or (blocker.source, blocker.target) in pairs
    ]
    if not blockers:
        return project
    return replace(project, rates=(*project.rates, _longer_rate(project, blockers)))


def add_regenerators(project: Project) -> Project:
    """Give each rate regenerators, and split the links that still part the network."""
    rates = tuple(
        replace(rate, regenerator_power=rate.power) if rate.regenerator_power is None else rate
        for rate in project.rates
    )
    project = replace(project, rates=rates)
    farthest = farthest_rate(rates)
    if farthest is None or not _blocked(project, Cause.BEYOND_REACH):
        return project
    parts = fibre_parts(project, farthest)
    part = {name: number for number, names in enumerate(parts) for name in names}
    shortest = {
        frozenset((link.a, link.b)): link.id
        for link in sorted(project.links, key=lambda link: -link.km)
        if part[link.a] != part[link.b]
    }
    return split_into_spans(project, set(shortest.values()), _span_km(project))


def join_parts(project: Project) -> Project:
    """Join the parts that demands run between, by the shortest links that do so (Prim's method)."""
    import numpy as np  # not before the window shows

    pairs = {(blocker.source, blocker.target) for blocker in _blocked(project, Cause.NO_PATH)}
    if not pairs:
        return project
    ends = {name for pair in pairs for name in pair}
    routers = {node.name for node in project.nodes if node.router}
    parts = [part for part in fibre_parts(project) if not ends.isdisjoint(part)]
    members = [
        (number, name) for number, part in enumerate(parts) for name in part if name in routers
    ]
    part_of, names = np.array([number for number, _ in members]), [name for _, name in members]
    drawn = layout.positions(project)
    places = [drawn[name] for name in names]
    if project.geographic:
        origin = middle(places)
        places = [flatten(place, origin) for place in places]
    points = np.array([complex(*place) for place in places])

    joined = np.zeros(len(names), dtype=bool)
    distance, neighbour = np.full(len(names), np.inf), np.zeros(len(names), dtype=int)
    newest, new_links = 0, []
    for _ in parts[1:]:
        for router in np.flatnonzero(part_of == part_of[newest]):
            joined[router] = True
            apart = np.abs(points - points[router])
            neighbour[apart < distance] = router
            distance = np.minimum(distance, apart)
        newest = int(np.argmin(np.where(joined, np.inf, distance)))
        new_links.append((names[neighbour[newest]], names[newest]))
    return add_longer_rate(edits.add_links(project, new_links), pairs)


def leave_demands_out(project: Project, cause: Cause) -> Project:
    pairs = {(blocker.source, blocker.target) for blocker in _blocked(project, cause)}
    return edits.remove(project, {d.id for d in project.demands if (d.source, d.target) in pairs})


def fibre_parts(project: Project, rate: LineRate | None = None) -> list[list[str]]:
    """The groups of nodes that links join, largest first. With a rate, only links in its reach."""
    neighbours = defaultdict(list)
    for (a, b), km in project.link_lengths().items():
        if rate is None or rate.reaches(km):
            neighbours[a].append(b)
    parts, seen = [], set()
    for node in project.nodes:
        if node.name not in seen:
            parts.append(part := [node.name])
            seen.add(node.name)
            for name in part:  # it grows as it is read
                found = [other for other in neighbours[name] if other not in seen]
                seen.update(found)
                part += found
    return sorted(parts, key=len, reverse=True)


def _blocked(project: Project, cause: Cause) -> list[Blocker]:
    return [blocker for blocker in find_blockers(project) if blocker.cause is cause]


def _longer_rate(project: Project, blockers: Sequence[Blocker]) -> LineRate:
    """The rate of longest reach, stretched. It draws as much as a chain of them over that reach."""
    base = farthest_rate(project.rates)
    assert base and base.reach_km is not None, "only a limited reach blocks a demand"
    needed_km = max(blocker.crossing.km for blocker in blockers if blocker.crossing)
    step = 10 ** max(0, math.floor(math.log10(needed_km)) - 1)
    reach_km = math.ceil(needed_km / step) * step
    chained = math.ceil(needed_km / base.reach_km) if base.reach_km else 2
    return edits.copied(
        base,
        name=edits.free_name({rate.name for rate in project.rates}, f"{base.name} long"),
        power=min(round(base.power * chained, 9), MAX_NUMBER),
        reach_km=reach_km if reach_km <= MAX_NUMBER else None,
        regenerator_power=None,
        required_osnr_db=None,
    )


def _span_km(project: Project) -> float:
    """How far apart to put sites: close enough for each rate with half the longest reach."""
    reaches = [rate.reach_km or 0 for rate in project.rates]
    return min(km for km in reaches if km >= max(reaches) / 2)
