"""Protection as it is added by hand: a plain plan, doubled on disjoint routes."""

import math
from dataclasses import replace

import networkx as nx

from benchmarks import routes
from benchmarks.probe import Result, warm_up
from lipto_engine import Lightpath, Plan, Project, check, solve
from lipto_engine.model.rules import Protection, Rule


def baseline(project: Project, seconds: float) -> Result:
    if project.rules.node_failures or project.rules_in_use() & {Rule.FIBRES, Rule.INSTALLED}:
        return {"failed": "not run"}
    warm_up()
    return doubled(project, solve(with_protection(project, "none"), time_limit=seconds, cores=1))


def with_protection(project: Project, protection: Protection) -> Project:
    return replace(
        project, rules=replace(project.rules, protection=protection, node_failures=False)
    )


def doubled(project: Project, plain: Plan) -> Result:
    """The power with a standby for each lightpath, if that passes as a ``spare`` plan."""
    project, graph = with_protection(project, "spare"), routes.fibre_graph(project)
    paths, alone = list(plain.lightpaths), 0
    for path in plain.lightpaths:
        if project.duplex and path.route[0] > path.route[-1]:
            continue
        if standby := _standby(project, graph, path):
            paths += [standby, routes.twin(standby)] if project.duplex else [standby]
        else:
            alone += path.count * (2 if project.duplex else 1)
    plan = routes.priced(project, replace(plain, lightpaths=tuple(paths)))
    if not (faults := check(project, plan)):
        return {"power": plan.power}
    if alone:
        return {"failed": f"impossible for {alone} of {plain.lightpath_count} lightpaths"}
    return {"failed": "fails the check", "fault": faults[0]}


def _standby(project: Project, graph: nx.Graph, path: Lightpath) -> Lightpath | None:
    """The same capacity on a disjoint route, at the one rate that draws least."""
    gbps = path.count * next(rate.gbps for rate in project.rates if rate.name == path.rate)
    choices = []
    for rate in project.rates:
        route = routes.disjoint_route(graph, path.route, rate.reach_km)
        if route and (found := routes.lightpath(graph, route, rate)):
            count = math.ceil(gbps / rate.gbps - 1e-9)
            choices.append((count * found[1], replace(found[0], count=count, standby=True)))
    return min(choices, key=lambda choice: choice[0])[1] if choices else None
