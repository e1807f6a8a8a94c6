"""Splitting a link by putting nodes on it. The pieces keep its fibres and its shared risks."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from lipto_engine.errors import InputError
from lipto_engine.model import Link, Node, Project
from lipto_engine.model.limits import require_count, shown
from lipto_engine.network import edits
from lipto_engine.network.geography import link_km, position_between, position_of
from lipto_engine.network.installed import rerouted


def split_link(project: Project, link_id: int, name: str) -> Project:
    """Lead a link through the node ``name``.

    A length that follows the positions goes on doing so. Any other is shared between the two
    pieces in proportion to their straight lines, so that the whole keeps its length.
    """
    link = next(link for link in project.links if link.id == link_id)
    if name in (link.a, link.b):
        raise InputError(f"the link already ends at {shown(name)}", "Choose another node")
    nodes = {node.name: node for node in project.nodes}
    first, second = (link_km(nodes[end], nodes[name]) or 0 for end in (link.a, link.b))
    km = min(link.km, round(link.km * (first / (first + second) if first + second else 0.5), 3))
    pieces = _pieces(link, [name], [km, round(link.km - km, 9)], link.km_from)
    return edits.refresh_lengths(_with_pieces(project, (), {link.id: pieces}))


def split_into_spans(project: Project, link_ids: Collection[int], most_km: float) -> Project:
    """Put optical sites along these links, evenly, so that no piece is longer than ``most_km``."""
    spans = {k.id: math.ceil(k.km / most_km) for k in project.links if k.id in link_ids}
    require_count("nodes", len(project.nodes) + sum(spans.values()) - len(spans))
    nodes, geographic = {node.name: node for node in project.nodes}, project.geographic
    taken, name = set(nodes), "Site 1"
    sites, pieces = [], {}
    for link in project.links:
        if (count := spans.get(link.id, 1)) <= 1:
            continue
        start, end = (position_of(nodes[end], geographic) for end in (link.a, link.b))
        stops = []
        for number in range(1, count):
            taken.add(name := edits.free_name(taken, name))
            site = Node(name, router=False)
            if start and end:
                place = position_between(start, end, number / count, geographic)
                site = edits.placed(site, place, geographic)
            sites.append(site)
            stops.append(name)
        km = min(most_km, math.ceil(link.km / count * 1000) / 1000)
        lengths = [km] * (count - 1) + [max(0, round(link.km - km * (count - 1), 9))]
        origin = "estimate" if link.km_from == "estimate" else "stated"
        pieces[link.id] = _pieces(link, stops, lengths, origin)
    return _with_pieces(project, sites, pieces)


def _pieces(link: Link, stops: Sequence[str], lengths: Sequence[float], origin: str) -> list[Link]:
    steps = zip(pairwise([link.a, *stops, link.b]), lengths, strict=True)
    return [edits.copied(link, a=a, b=b, km=km, km_from=origin) for (a, b), km in steps]


def _with_pieces(
    project: Project, new_nodes: Sequence[Node], pieces: Mapping[int, list[Link]]
) -> Project:
    lengths, stops = project.link_lengths(), {}
    for link in project.links:
        if link.id in pieces and link.km == lengths[link.a, link.b]:  # routes take this one
            stops[link.a, link.b] = [piece.a for piece in pieces[link.id][1:]]
            stops[link.b, link.a] = stops[link.a, link.b][::-1]
    return replace(
        project,
        nodes=(*project.nodes, *new_nodes) if new_nodes else project.nodes,
        links=tuple(piece for link in project.links for piece in pieces.get(link.id, [link])),
        installed=rerouted(project.installed, stops),
    )
