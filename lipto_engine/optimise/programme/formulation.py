"""The two integer programmes: the paper's as published, and LIPTO's own with all the rules."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from lipto_engine.optimise.bounds.cut_sets import CutSets
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import working_counts
from lipto_engine.optimise.problem.network import Option
from lipto_engine.optimise.programme.columns import Column, Columns, most_lightpaths
from lipto_engine.optimise.programme.flows import FlowModel
from lipto_engine.optimise.programme.lightpaths import Programme
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.routing.paths import every_path

_MOST_FIBRE_ROWS = 300
_MOST_TIED_PATHS = 6_000


def published(problem: Problem, columns: Sequence[Column]) -> Programme:
    """The paper's equations 12 to 16: a flow for each demand, path and rate."""
    programme, network = Programme(problem, columns), problem.network
    unit = float(network.gbps.min())
    riding = defaultdict(list)
    for demand, size in enumerate((network.size / unit).tolist()):
        ends = {network.source.item(demand): -size, network.target.item(demand): size}
        balance = defaultdict(list)
        for index, column in enumerate(columns):
            flow = programme.variable(f"x_{demand}_{index}")
            balance[column.option.route[-1]].append((flow, 1))
            balance[column.option.route[0]].append((flow, -1))
            riding[index].append((flow, -1.0))
        for node, terms in balance.items():
            programme.equal(terms, ends.get(node, 0))
    for index, column in enumerate(columns):
        room = programme.lit[index], network.gbps.item(column.option.rate) / unit
        programme.at_least([room, *riding[index]], 0)
    return programme


def strong(
    problem: Problem,
    columns: Columns,
    scenarios: Sequence[Scenario] = (),
    *,
    admit: Mapping[Option, int] | None = None,
    most_paths: int = 30_000,
) -> Programme:
    """Flows by source, or by path where limits ask for it, tied to the sizes of their demands.

    ``admit`` is a plan that the limits on the counts must leave room for.
    """
    network, listed = problem.network, columns.listed
    held = working_counts(admit or {})
    most = [
        max(count, held[column.option.working()])
        for count, column in zip(most_lightpaths(network, columns), listed, strict=True)
    ]
    programme = Programme(problem, listed, most)
    working = [index for index, column in enumerate(listed) if not column.option.standby]
    normal = FlowModel(programme, working, network.gbps, "")
    spare = scenarios if network.protection == "spare" else ()
    paths = every_path(problem, most_paths) if network.limits_paths or spare else None
    if paths is None:
        programme.relaxes += ["delay"] * network.limits_delay
        # Demands share a commodity only if every failure treats them alike.
        alike, joinable = defaultdict(list), [each.joinable(network) for each in spare]
        for demand, share in enumerate(network.protected.tolist()):
            alike[share * bool(spare), *(each[demand] for each in joinable)].append(demand)
        for demands in alike.values():
            normal.add_by_source(demands, network.size, network.max_hops)
    else:
        tied = sum(map(len, paths)) <= _MOST_TIED_PATHS
        for demand, own in enumerate(paths):
            normal.add_paths(demand, own, tied=tied)
    normal.limit_loads()
    for number, scenario in enumerate(scenarios):
        alive = [i for i, column in enumerate(listed) if not scenario.hits(column.option.route)]
        during = FlowModel(programme, alive, network.full_gbps, f"f{number}")
        wanted = scenario.wanted(network)
        if spare:
            _keep_spare(programme, normal, during, wanted / network.size)
        else:
            during.add_by_source(np.flatnonzero(wanted).tolist(), wanted)
            during.limit_loads()
    if programme.fibres:
        outside = np.zeros(network.node_count - network.router_count, dtype=bool)
        for routers in CutSets(network).busy_sets()[:_MOST_FIBRE_ROWS]:
            inside = np.concatenate([routers, outside])
            leaving = (f for (a, b), f in programme.fibres.items() if inside[a] > inside[b])
            programme.at_least(((fibres, 1) for fibres in leaving), 1)
    return programme


def _keep_spare(
    programme: Programme, normal: FlowModel, during: FlowModel, share: np.ndarray
) -> None:
    """What survives on each arc holds the protected share of the traffic that rides it."""
    network = programme.problem.network
    for arc, flows in normal.riding.items():
        load = [(flow, -share.item(demand)) for flow, demand in flows if share[demand]]
        if not load:
            continue
        programme.at_least([*during.capacity(arc), *load], 0)
        by_demand = defaultdict(list)
        for flow, demand in flows if network.router_count <= 6 else ():
            by_demand[demand].append(flow)
        for demand, own in by_demand.items():
            if share[demand]:
                most = max(flow.upBound for flow in own) * share.item(demand)
                riding = ((flow, -share.item(demand)) for flow in own)
                programme.at_least([*during.capacity(arc, most), *riding], 0)
