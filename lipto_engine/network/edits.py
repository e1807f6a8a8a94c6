"""Edits to a network, each a function from a project to a new one.

Items are named by their ids. A new item comes last in its list. A list that an edit leaves alone
stays the same object, which is how views and the plan tell what changed. Installed lightpaths
follow in the same edit.
"""

import itertools
import re
import statistics
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from lipto_engine.errors import InputError
from lipto_engine.model import Demand, Link, Node, Project
from lipto_engine.model.items import Item
from lipto_engine.model.limits import shown
from lipto_engine.model.project import unknown_node
from lipto_engine.network import layout
from lipto_engine.network.cities import find_city
from lipto_engine.network.geography import (
    Position,
    centred,
    flatten,
    link_km,
    middle,
    position_of,
    unflatten,
    wrap_longitude,
)
from lipto_engine.network.installed import revise
from lipto_engine.network.traffic import with_gbps

ItemT = TypeVar("ItemT", bound=Item)

_FIRST_ESTIMATE_KM = 100


def free_name(taken: Collection[str], wanted: str | None = None) -> str:
    """``wanted``, numbered if it is taken; or else the first free one of N1, N2, ..."""
    if wanted and wanted not in taken:
        return wanted
    stem, first = "N", 1
    if wanted:
        numbered = re.fullmatch(r"(.*?)([1-9][0-9]{0,5})", wanted)
        stem, first = (numbered[1], int(numbered[2])) if numbered else (f"{wanted} ", 2)
    names = (f"{stem}{number}" for number in itertools.count(first))
    return next(name for name in names if name not in taken)


def add_node(
    project: Project, position: Position | None = None, name: str | None = None
) -> Project:
    """Add a node at (lon, lat) if the project is geographic, else at (x, y)."""
    node = Node(free_name({node.name for node in project.nodes}) if name is None else name)
    if position:
        node = placed(node, position, project.geographic)
        project = pin_layout(project)
    return replace(project, nodes=(*project.nodes, node))


def move_nodes(project: Project, positions: Mapping[int, Position]) -> Project:
    """Move nodes, and with them the lengths that follow their positions."""
    geographic = project.geographic
    project = pin_layout(project)
    nodes = _changed(
        project.nodes,
        lambda node: placed(node, positions[node.id], geographic) if node.id in positions else node,
    )
    return refresh_lengths(replace(project, nodes=nodes))


def pin_layout(project: Project) -> Project:
    """Give unplaced nodes the positions at which they are drawn, so that they stay there."""
    geographic = project.geographic
    if all(position_of(node, geographic) for node in project.nodes):
        return project
    drawn = layout.positions(project)
    nodes = _changed(
        project.nodes,
        lambda node: (
            node if position_of(node, geographic) else placed(node, drawn[node.name], geographic)
        ),
    )
    return replace(project, nodes=nodes)


def arrange(project: Project) -> Project:
    """Lay all nodes out afresh from the links' lengths, which become stated and so stay."""
    drawn = layout.arrangement(project)
    links = _changed(
        project.links,
        lambda link: replace(link, km_from="stated") if link.km_from == "positions" else link,
    )
    moves = {node.id: drawn[node.name] for node in project.nodes}
    return move_nodes(replace(project, links=links), moves)


def set_canvas(project: Project, geographic: bool) -> Project:
    """Move the network between the grid and the map, where nodes named after cities go to them."""
    if geographic == project.geographic:
        return project
    drawn = layout.positions(project)
    if drawn and geographic:
        drawn = _onto_map(drawn)
    elif drawn:
        origin = middle(drawn.values())
        drawn = {name: flatten(place, origin) for name, place in drawn.items()}
    nodes = tuple(placed(node, drawn[node.name], geographic) for node in project.nodes)
    return refresh_lengths(replace(project, nodes=nodes, canvas="map" if geographic else "grid"))


def rename_node(project: Project, node_id: int, name: str) -> Project:
    return rename_nodes(project, {node_id: name})


def rename_nodes(project: Project, names: Mapping[int, str]) -> Project:
    """Rename all at once, so that nodes may swap names."""
    new = {n.name: names[n.id] for n in project.nodes if names.get(n.id, n.name) != n.name}
    if not new:
        return project
    nodes = tuple(replace(n, name=new[n.name]) if n.name in new else n for n in project.nodes)
    name, uses = Counter(node.name for node in nodes).most_common(1)[0]
    if uses > 1:
        raise InputError(f"two nodes are named {shown(name)}", "Give each its own name")
    return revise(
        project,
        nodes=nodes,
        links=_changed(project.links, lambda link: _rejoined(link, new)),
        demands=_changed(project.demands, lambda demand: _readdressed(demand, new)),
    )


def rename_rates(project: Project, names: Mapping[int, str]) -> Project:
    rates = _changed(project.rates, lambda r: replace(r, name=names.get(r.id, r.name)))
    return revise(project, rates=rates)


def set_router(project: Project, node_ids: Collection[int], router: bool) -> Project:
    """Give nodes routers, or make them optical sites, which lose the demands that end there."""
    nodes = _changed(project.nodes, lambda n: replace(n, router=router) if n.id in node_ids else n)
    sites = {node.name for node in nodes if node.id in node_ids and not router}
    demands = tuple(d for d in project.demands if d.source not in sites and d.target not in sites)
    untouched = len(demands) == len(project.demands)
    return revise(project, nodes=nodes, demands=project.demands if untouched else demands)


def add_link(project: Project, a: str, b: str, km: float | None = None) -> Project:
    """Join two nodes by name. With no ``km``, the length follows their positions."""
    if km is None:
        return add_links(project, [(a, b)])
    return replace(project, links=(*project.links, Link(a, b, km)))


def add_links(project: Project, ends: Iterable[tuple[str, str]]) -> Project:
    """Join pairs of nodes by links whose lengths follow their positions."""
    nodes = {node.name: node for node in project.nodes}
    links = (_measured(Link(a, b, 0), project, nodes) for a, b in ends)
    return replace(project, links=(*project.links, *links))


def set_link_km(project: Project, link_id: int, km: float | None) -> Project:
    """State a link's length, or with None let it follow the positions again."""
    if km is None:
        return follow_positions(project, {link_id})
    links = _changed(
        project.links,
        lambda link: replace(link, km=km, km_from="stated") if link.id == link_id else link,
    )
    return replace(project, links=links)


def follow_positions(project: Project, link_ids: Collection[int]) -> Project:
    """Let these links take their lengths from their nodes' positions from now on."""
    nodes = {node.name: node for node in project.nodes}
    links = _changed(
        project.links, lambda link: _measured(link, project, nodes) if link.id in link_ids else link
    )
    return project if links is project.links else replace(project, links=links)


def refresh_lengths(project: Project) -> Project:
    """Update the lengths that follow positions, after those or the route factor changed."""
    following = {link.id for link in project.links if link.km_from == "positions"}
    return follow_positions(project, following)


def add_demand(project: Project, source: str, target: str, gbps: float) -> Project:
    return replace(project, demands=(*project.demands, Demand(source, target, gbps)))


def set_demand_gbps(project: Project, demand_id: int, gbps: float) -> Project:
    demands = _changed(project.demands, lambda d: with_gbps(d, gbps) if d.id == demand_id else d)
    return replace(project, demands=demands)


def remove(project: Project, ids: Collection[int]) -> Project:
    """Remove nodes, links, demands and rates. A node takes its links and demands with it."""
    gone = {node.name for node in project.nodes if node.id in ids}

    def kept(items: tuple[ItemT, ...], *ends: str) -> tuple[ItemT, ...]:
        left = [item for item in items if item.id not in ids]
        for end in ends if gone else ():
            left = [item for item in left if getattr(item, end) not in gone]
        return items if len(left) == len(items) else tuple(left)

    nodes = kept(project.nodes)
    return revise(
        project,
        nodes=nodes,
        links=kept(project.links, "a", "b"),
        demands=kept(project.demands, "source", "target"),
        rates=kept(project.rates),
        canvas="map" if project.geographic and not nodes else project.canvas,
    )


def copied(item: ItemT, **changes: Any) -> ItemT:
    """A new item, with an id of its own, that has every field of ``item`` but ``changes``."""
    return replace(item, id=Item().id, **changes)


def placed(node: Node, position: Position, geographic: bool) -> Node:
    """The node at a position on that kind of canvas."""
    first, second = map(float, position)
    if geographic:
        lon, lat = round(wrap_longitude(first), 4), round(max(-90.0, min(90.0, second)), 4)
        return replace(node, x=None, y=None, lon=lon, lat=lat)
    return replace(node, x=round(first, 3), y=round(second, 3), lon=None, lat=None)


def _changed(items: tuple[ItemT, ...], change: Callable[[ItemT], ItemT]) -> tuple[ItemT, ...]:
    new = tuple(map(change, items))
    return items if new == items else new


def _measured(link: Link, project: Project, nodes: Mapping[str, Node]) -> Link:
    for end in (link.a, link.b):
        if end not in nodes:
            raise unknown_node(end, nodes)
    km = link_km(nodes[link.a], nodes[link.b], project.route_factor)
    if km is not None:
        return replace(link, km=km, km_from="positions")
    usual = link.km or statistics.median([k.km for k in project.links] or [_FIRST_ESTIMATE_KM])
    return replace(link, km=usual, km_from="estimate")


def _rejoined(link: Link, names: Mapping[str, str]) -> Link:
    if link.a not in names and link.b not in names:
        return link
    return replace(link, a=names.get(link.a, link.a), b=names.get(link.b, link.b))


def _readdressed(demand: Demand, names: Mapping[str, str]) -> Demand:
    source, target = demand.source, demand.target
    if source not in names and target not in names:
        return demand
    return replace(demand, source=names.get(source, source), target=names.get(target, target))


def _onto_map(points: Mapping[str, Position]) -> dict[str, Position]:
    cities = {name: (city.lon, city.lat) for name in points if (city := find_city(name))}
    origin = middle(cities.values()) if cities else layout.HOME
    offsets = centred(points, cities)
    return {name: cities.get(name) or unflatten(offsets[name], origin) for name in points}
