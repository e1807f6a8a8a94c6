"""A first design that keeps the installed lightpaths, and adds what they lack."""

from collections import Counter
from dataclasses import replace

import numpy as np

from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.design import Design, cheapest_counts, lit_arcs, working_counts
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.routing.paths import good_paths, routing_on

_NEW_ARC = 4  # in hops over installed lightpaths


def topped_up(candidates: Candidates) -> Design | None:
    """Short paths over the installed lightpaths, with more lit wherever these are overloaded."""
    problem, network = candidates.problem, candidates.problem.network
    lightpaths = Counter(network.installed.as_listed())
    lit, held = lit_arcs(network, lightpaths)
    arcs = problem.arc_at[lit.tail, lit.head]
    capacity, km = np.zeros(len(problem.tail)), problem.km.copy()
    capacity[arcs], km[arcs] = held, np.maximum(km[arcs], lit.km)
    weight = problem.power_per_gbps / (problem.power_per_gbps.mean() or 1) + 0.1
    weight *= np.where(capacity > 0, 1, _NEW_ARC)
    paths = good_paths(replace(problem, km=km), weight, range(len(network.size)))
    if len(paths) < len(network.size):
        return None
    routing = routing_on(network.size, paths)
    lacking = np.maximum(problem.needed(routing.loads(problem)) - capacity, 0)
    lacking[(capacity > 0) & (lacking <= network.slack_gbps)] = 0
    for key, count in cheapest_counts(problem, lacking / (1 + network.two_way)).items():
        lightpaths[candidates.option(*key)] += count
    return Design.of(network, routing, dict(lightpaths))


def beside_kept(network: Network, design: Design) -> Design:
    """A design made with no regard to the kept lightpaths, with those added that it lacks."""
    lightpaths = Counter(design.lightpaths)
    lit, _ = lit_arcs(network, lightpaths)
    for option, count in (Counter(network.installed.kept) - working_counts(lightpaths)).items():
        arc = lit.arc_at[option.ends]
        longer = (
            network.limits_delay
            and arc >= 0
            and network.route_km(option.route) > lit.km[arc] + 1e-9
        )
        lightpaths[option._replace(standby=bool(longer))] += count
    return Design.of(network, design.routing, dict(lightpaths), design.recovery)
