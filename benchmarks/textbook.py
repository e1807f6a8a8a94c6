"""The textbook model, in HiGHS with its default settings.

It has whole lightpaths and one commodity for each source. Without rules, a pair's shortest route
is its best, so the bound holds for every plan. With protection, it has a few routes for each pair
and commodities for each link's failure, and its bound holds only for those routes. A commodity
has no single path, so the model leaves out the limits on hops and delay.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations, islice, pairwise, permutations

import highspy
import networkx as nx

from benchmarks import routes
from benchmarks.probe import Result
from lipto_engine import Flow, Lightpath, Plan, Project, check
from lipto_engine.model.plan import Failure, Recovery
from lipto_engine.model.rules import Rule

Pair = tuple[str, str]
FlowColumns = dict[str, dict[Pair, int]]  # by source, then by the pair that carries it

SHORTEST_ROUTES = 3
MAX_FLOW_COLUMNS = 1_000_000  # as for the paper's programme
MAX_PLAIN_COLUMNS = 200_000  # 50 nodes with bypass have 122,500, and 100 have 990,000
LEFT_OUT = {Rule.MAX_HOPS, Rule.MAX_EXTRA_MS, Rule.MAX_MS}
MODELLED = {Rule.MAX_FILL, Rule.REGENERATORS, Rule.PROTECTION}


def fits_plain(project: Project, bypass: bool) -> bool:
    nodes = len(project.nodes)
    pairs = nodes * (nodes - 1) if bypass else len(project.link_lengths())
    return not (project.rules_in_use() or project.equipment) and nodes * pairs <= MAX_PLAIN_COLUMNS


def plain(project: Project, seconds: float, bypass: bool) -> Result:
    """HiGHS's power and bound without rules. It gets ``seconds`` once the model is built."""
    return _Textbook(project, bypass).solve(seconds)


def baseline(project: Project, seconds: float) -> Result:
    """HiGHS's power and bound with protection. It gets ``seconds`` once the model is built."""
    if (
        project.rules_in_use() - LEFT_OUT - MODELLED
        or project.equipment
        or project.rules.node_failures
        or any(link.risks for link in project.links)
        or not all(demand.protected for demand in project.demands)
        or nx.has_bridges(routes.fibre_graph(project))
    ):
        return {"failed": "not run"}
    states = 1 + len(project.links) * (project.rules.protection == "reroute")
    if states * len(project.nodes) ** 3 > MAX_FLOW_COLUMNS:
        return {"failed": "too large"}
    relaxed = replace(
        project,
        rules=replace(project.rules, max_hops=None, max_extra_ms=None),
        demands=tuple(replace(demand, max_ms=None) for demand in project.demands),
    )
    return _Textbook(relaxed).solve(seconds) | {"relaxed": bool(project.rules_in_use() & LEFT_OUT)}


def _candidates(project: Project, graph: nx.Graph, bypass: bool) -> list[tuple[Lightpath, float]]:
    found = []
    for a, b in combinations(graph, 2) if project.duplex else permutations(graph, 2):
        few = _routes(project, graph, a, b) if bypass else [[a, b]] * graph.has_edge(a, b)
        found += [routes.lightpath(graph, route, rate) for route in few for rate in project.rates]
    return [candidate for candidate in found if candidate]


def _routes(project: Project, graph: nx.Graph, a: str, b: str) -> list[list[str]]:
    """The shortest route. Protection adds the next ones, and the shortest disjoint from it."""
    if not nx.has_path(graph, a, b):
        return []
    shortest = nx.shortest_simple_paths(graph, a, b, "km")
    if project.rules.protection == "none":
        return [next(shortest)]
    few = list(islice(shortest, SHORTEST_ROUTES))
    if (other := routes.disjoint_route(graph, few[0])) and other not in few:
        few.append(other)
    return few


class _Textbook:
    def __init__(self, project: Project, bypass: bool = True) -> None:
        self.project, self.traffic, self.bypass = project, project.traffic(), bypass
        self.highs = highspy.Highs()
        self.highs.silent()
        graph = routes.fibre_graph(project)
        self.lightpaths: dict[Pair, dict[int, Lightpath]] = defaultdict(dict)
        for path, power in _candidates(project, graph, bypass):
            both = [path, routes.twin(path)] if project.duplex else [path]
            column = self._column(power * len(both))
            self.highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
            for one in both:
                self.lightpaths[one.route[0], one.route[-1]][column] = one
        self.normal = self._commodities()
        self._fit(self.normal, project.rules.max_fill, None)
        self.recovery: dict[Pair, FlowColumns] = {}
        for link in graph.edges if project.rules.protection != "none" else ():
            if project.rules.protection == "reroute":
                self.recovery[link] = self._commodities()
            self._fit(self.recovery.get(link, self.normal), 1, link)

    def solve(self, seconds: float) -> Result:
        self.highs.setOptionValue("time_limit", float(seconds))
        self.highs.run()
        info, solution = self.highs.getInfo(), self.highs.getSolution()
        result = {"power": None, "bound": max(0.0, info.mip_dual_bound)}
        if not solution.value_valid:
            return result
        plan = self._plan(list(solution.col_value), info.objective_function_value)
        if faults := check(self.project, plan):
            return {"failed": "fails the check", "fault": faults[0]}
        return result | {"power": plan.power}

    def _column(self, cost: float = 0) -> int:
        self.highs.addCol(cost, 0, highspy.kHighsInf, 0, [], [])  # type: ignore[arg-type, unused-ignore]
        return int(self.highs.getNumCol()) - 1

    def _add(self, rows: list[tuple[float, float, dict[int, float]]]) -> None:
        starts: list[int] = []
        columns: list[int] = []
        values: list[float] = []
        for _, _, terms in rows:
            starts.append(len(columns))
            columns += terms
            values += terms.values()
        lower, upper = [row[0] for row in rows], [row[1] for row in rows]
        self.highs.addRows(len(rows), lower, upper, len(columns), starts, columns, values)  # type: ignore[arg-type, unused-ignore]

    def _commodities(self) -> FlowColumns:
        flows: FlowColumns = {}
        rows = []
        for source in dict.fromkeys(source for source, _ in self.traffic):
            flows[source] = {pair: self._column() for pair in self.lightpaths if pair[1] != source}
            arriving: dict[str, dict[int, float]] = {node.name: {} for node in self.project.nodes}
            for (a, b), column in flows[source].items():
                arriving[a][column], arriving[b][column] = -1, 1
            del arriving[source]
            for node, terms in arriving.items():
                gbps = self.traffic.get((source, node), 0)
                rows.append((gbps, gbps, terms))
        self._add(rows)
        return flows

    def _fit(self, flows: FlowColumns, fill: float, failed: Pair | None) -> None:
        """Keep each pair's traffic within its lightpaths that do not cross the failed link."""
        gbps = {rate.name: rate.gbps for rate in self.project.rates}
        down = {failed, failed[::-1]} if failed else set()
        rows = []
        for pair, paths in self.lightpaths.items():
            terms = {columns[pair]: 1.0 for columns in flows.values() if pair in columns}
            for column, path in paths.items():
                if down.isdisjoint(pairwise(path.route)):
                    terms[column] = -fill * gbps[path.rate]
            rows.append((-highspy.kHighsInf, 0.0, terms))
        self._add(rows)

    def _plan(self, values: list[float], power: float) -> Plan:
        return Plan(
            method="textbook",
            bypass=self.bypass,
            power=power,
            lower_bound=0,
            status="feasible",
            lightpaths=tuple(
                replace(path, count=round(values[column]))
                for paths in self.lightpaths.values()
                for column, path in paths.items()
                if values[column] > 0.5
            ),
            flows=self._flows(self.normal, values),
            recovery=tuple(
                Recovery(Failure("link", tuple(sorted(link))), self._flows(columns, values))
                for link, columns in self.recovery.items()
            ),
        )

    def _flows(self, columns: FlowColumns, values: list[float]) -> tuple[Flow, ...]:
        """Each source's commodity, taken apart into paths."""
        left = {
            source: nx.DiGraph(
                [(*pair, {"gbps": values[c]}) for pair, c in own.items() if values[c] > 1e-6]
            )
            for source, own in columns.items()
        }
        flows = []
        for (source, target), gbps in self.traffic.items():
            graph = left[source]
            graph.add_nodes_from((source, target))
            while gbps > 1e-6 and nx.has_path(graph, source, target):
                routers = nx.shortest_path(graph, source, target)
                share = min(gbps, *(graph[a][b]["gbps"] for a, b in pairwise(routers)))
                flows.append(Flow(tuple(routers), share))
                gbps -= share
                for a, b in pairwise(routers):
                    graph[a][b]["gbps"] -= share
                    if graph[a][b]["gbps"] <= 1e-9:
                        graph.remove_edge(a, b)
        return tuple(flows)
