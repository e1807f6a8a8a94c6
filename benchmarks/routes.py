"""Routes and lightpaths for the protected baselines, found without LIPTO's optimiser."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import networkx as nx

from lipto_engine import Lightpath, LineRate, Plan, Project
from lipto_engine.analysis.power import breakdown


def fibre_graph(project: Project) -> nx.Graph:
    graph = nx.Graph()
    graph.add_nodes_from(node.name for node in project.nodes)
    graph.add_edges_from((a, b, {"km": km}) for (a, b), km in project.link_lengths().items())
    return graph


def disjoint_route(
    graph: nx.Graph, route: Sequence[str], longest_link: float | None = None
) -> list[str] | None:
    """The shortest route between the same ends that shares no link with ``route``."""
    avoided = list(pairwise(route))
    if longest_link is not None:
        avoided += [(a, b) for a, b, km in graph.edges(data="km") if km > longest_link]
    try:
        return nx.shortest_path(nx.restricted_view(graph, [], avoided), route[0], route[-1], "km")
    except nx.NetworkXNoPath:
        return None


def lightpath(
    graph: nx.Graph, route: Sequence[str], rate: LineRate
) -> tuple[Lightpath, float] | None:
    """One lightpath with the fewest regenerators, and its power without switches or amplifiers."""
    regenerators, stretch = [], 0.0
    for a, b in pairwise(route):
        km = graph[a][b]["km"]
        stretch += km
        if rate.reach_km is not None and stretch > rate.reach_km + 1e-9:
            if km > rate.reach_km or rate.regenerator_power is None:
                return None
            regenerators.append(a)
            stretch = km
    power = rate.power + rate.power_per_km * nx.path_weight(graph, route, "km")
    power += len(regenerators) * (rate.regenerator_power or 0)
    return Lightpath(tuple(route), rate.name, regenerators=tuple(regenerators)), power


def twin(path: Lightpath) -> Lightpath:
    return replace(path, route=path.route[::-1], regenerators=path.regenerators[::-1])


def priced(project: Project, plan: Plan) -> Plan:
    """The plan with the power that its lightpaths draw, and no claim of a bound."""
    power = breakdown(project, plan).split.total
    return replace(plan, power=power, lower_bound=0, status="feasible")
