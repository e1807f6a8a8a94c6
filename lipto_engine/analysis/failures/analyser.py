"""Working out a failure: from the plan's own protection, or else by a search for spare room."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lipto_engine.analysis.failures.impact import DemandHit, Impact
from lipto_engine.analysis.failures.scenarios import Islands, failed_links, is_protected_against
from lipto_engine.analysis.power import Pair
from lipto_engine.analysis.service import PairLoad
from lipto_engine.model import Failure, Flow, Plan, Project
from lipto_engine.model.limits import GBPS_TOLERANCE


class _Response(NamedTuple):
    """Gb/s lost of each demand, Gb/s on each pair of routers, and the flows that are new."""

    lost: np.ndarray
    load: np.ndarray
    moves: list[Flow]


class FailureAnalyser:
    """Indexes a valid plan once, to examine any of ``failures``. ``nodes`` adds those of nodes."""

    def __init__(self, project: Project, plan: Plan, nodes: bool = False) -> None:
        self._project, self._plan = project, plan
        self.failures = failed_links(project, nodes)
        self._islands = Islands(project)
        self._recovery = {entry.failure: entry.flows for entry in plan.recovery}
        paths, flows = plan.lightpaths, plan.flows
        self._arc, self._path_arc = _numbered((p.route[0], p.route[-1]) for p in paths)
        self._demand, self._flow_demand = _numbered((f.routers[0], f.routers[-1]) for f in flows)
        self._arcs, self._demands = list(self._arc), list(self._demand)
        gbps = {rate.name: rate.gbps for rate in project.rates}
        self._path_gbps = np.array([path.count * gbps[path.rate] for path in paths], float)
        self._working_gbps = self._path_gbps * [not path.standby for path in paths]
        self._flow_gbps = np.array([flow.gbps for flow in flows], float)
        self._steps = np.array([self._arc[p] for f in flows for p in pairwise(f.routers)], int)
        self._step_counts = np.array([len(flow.routers) - 1 for flow in flows], int)
        self._crossing: dict[Pair, list[int]] = defaultdict(list)
        for index, path in enumerate(paths):
            for way in pairwise(path.route):
                self._crossing[way].append(index)
        protected: dict[Pair, float] = defaultdict(float)
        for demand in project.demands:
            protected[demand.source, demand.target] += demand.gbps * demand.protected
        traffic = project.traffic()
        shares = [
            protected[pair] / traffic[pair] if pair in traffic else 0 for pair in self._demand
        ]
        self._protected_share = np.array(shares, float)

    def damage(self, failure: Failure) -> Impact:
        """What goes down and what is hit. This is quick, and leaves the loss open."""
        crossing = (self._crossing.get(way, ()) for way in self._ways(failure))
        down = tuple(sorted({index for indices in crossing for index in indices}))
        hit = self._by_demand(self._flow_gbps - self._not_hit(down))
        return Impact(
            failure,
            self.failures[failure],
            down,
            lightpaths=sum(self._plan.lightpaths[index].count for index in down),
            demands=int(np.count_nonzero(hit)),
            hit_gbps=float(hit.sum()),
            planned=is_protected_against(self._project, failure),
        )

    def respond(
        self, damage: Impact, stop: Callable[[], bool] = lambda: False, *, detailed: bool = True
    ) -> Impact:
        """The same failure, with what moves and what is lost; unchanged if stopped."""
        kept = self._not_hit(damage.down)
        hit = self._by_demand(self._flow_gbps - kept)
        capacity = self._capacity(self._path_gbps, damage.down)
        island = self._islands.labels(self._ways(damage.failure))
        cut_off = np.zeros(len(hit), bool)
        if len(set(island.values())) > 1:
            cut_off[:] = [island.get(a) != island.get(b) for a, b in self._demands]
        response = (
            self._as_planned(damage.failure, capacity, cut_off)
            if damage.planned
            else self._rerouted(kept, hit, capacity, cut_off, stop, detailed)
        )
        if response is None:
            return damage
        # A plan may overfill a pair within the tolerance; that is no loss.
        lost = np.where((response.lost < GBPS_TOLERANCE) & ~cut_off, 0, response.lost)
        hit = np.maximum(hit, lost)
        busy = np.flatnonzero((response.load > 0) & (capacity > 0))
        fill = (response.load[busy] / capacity[busy]).round(9)
        busy = busy[np.lexsort((-response.load[busy], -fill))][: None if detailed else 1]
        loads = tuple(
            PairLoad(*self._arcs[arc], float(response.load[arc]), float(capacity[arc]))
            for arc in busy.tolist()
        )
        impact = replace(
            damage,
            demands=int(np.count_nonzero(hit)),
            hit_gbps=float(hit.sum()),
            lost_gbps=float(lost.sum()),
            cut_off_gbps=float(lost[cut_off].sum()),
            fullest=loads[0] if loads else None,
        )
        if not detailed:
            return impact
        hits = [
            DemandHit(*self._demands[n], float(hit[n]), round(float(lost[n]), 9), bool(cut_off[n]))
            for n in np.flatnonzero(hit).tolist()
        ]
        hits.sort(key=lambda each: (-each.lost_gbps, -each.hit_gbps))
        moves = sorted(response.moves, key=lambda flow: -flow.gbps)
        return replace(impact, detailed=True, hits=tuple(hits), moves=tuple(moves), loads=loads)

    def _as_planned(self, failure: Failure, capacity: np.ndarray, cut_off: np.ndarray) -> _Response:
        """Protected traffic goes as the plan says. The rest stays as far as there is room left."""
        moves = list(self._recovery.get(failure, ()))
        staying = np.where(cut_off, 0, self._protected_share)
        load = np.zeros(len(capacity))
        for flow in moves:
            if (demand := self._demand.get((flow.routers[0], flow.routers[-1]))) is not None:
                staying[demand] = 0
            for hop in pairwise(flow.routers):
                load[self._arc[hop]] += flow.gbps
        load += self._load(self._flow_gbps * staying[self._flow_demand])
        exposed = (
            self._flow_gbps * np.where(cut_off, 1, 1 - self._protected_share)[self._flow_demand]
        )
        wanting = exposed * self._along(np.minimum, (capacity > 0).astype(float))
        asked, room = self._load(wanting), (capacity - load).clip(0)
        granted = np.divide(room, asked, out=np.ones(len(room)), where=asked > room)
        kept = wanting * self._along(np.minimum, granted)
        return _Response(self._by_demand(exposed - kept), load + self._load(kept), moves)

    def _rerouted(
        self,
        kept: np.ndarray,
        hit: np.ndarray,
        capacity: np.ndarray,
        cut_off: np.ndarray,
        stop: Callable[[], bool],
        detailed: bool,
    ) -> _Response | None:
        """Traffic that is not hit stays. Of the rest, the most that spare room can carry moves."""
        load, victims = self._load(kept), np.flatnonzero((hit > 0) & ~cut_off)
        if not len(victims):
            return _Response(hit, load, [])
        from lipto_engine.analysis.failures.rerouting import most_carried  # HiGHS is slow to load

        number = {node.name: index for index, node in enumerate(self._project.nodes)}

        def ends(pairs: list[Pair], chosen: np.ndarray) -> np.ndarray:
            named = (pairs[index] for index in chosen.tolist())
            return np.array([(number[a], number[b]) for a, b in named], int).reshape(-1, 2)

        roomy = np.flatnonzero(capacity - load > GBPS_TOLERANCE / 100)
        arcs, demands = ends(self._arcs, roomy), ends(self._demands, victims)
        found = most_carried(
            len(number), arcs, (capacity - load)[roomy], demands, hit[victims], stop
        )
        if found is None:
            return None
        lost, moves = hit.copy(), []
        lost[victims] -= found.carried
        load[roomy] += found.load
        for demand, steps, gbps in found.routes() if detailed else ():
            onward = dict(self._arcs[arc] for arc in roomy[steps].tolist())
            routers = [self._demands[victims[demand]][0]]
            while routers[-1] in onward:
                routers.append(onward[routers[-1]])
            moves.append(Flow(tuple(routers), round(gbps, 9)))
        return _Response(lost, load, moves)

    def _ways(self, failure: Failure) -> set[Pair]:
        links = (self._project.links[index] for index in self.failures[failure])
        return {way for link in links for way in ((link.a, link.b), (link.b, link.a))}

    def _capacity(self, of_path: np.ndarray, down: tuple[int, ...] = ()) -> np.ndarray:
        alive = of_path.copy()
        alive[list(down)] = 0
        return np.bincount(self._path_arc, alive, len(self._arcs))

    def _not_hit(self, down: tuple[int, ...]) -> np.ndarray:
        """The Gb/s of each flow that rides surviving lightpaths all the way."""
        before, left = self._capacity(self._working_gbps), self._capacity(self._working_gbps, down)
        surviving = np.divide(left, before, out=np.ones(len(left)), where=before > 0)
        share = self._along(np.multiply, surviving)
        return self._flow_gbps * np.where(share > 1 - 1e-12, 1, share)

    def _along(self, combine: np.ufunc, of_arc: np.ndarray) -> np.ndarray:
        """For each flow, a value of its hops combined."""
        if not len(self._steps):
            return np.zeros(0)
        return combine.reduceat(of_arc[self._steps], self._step_counts.cumsum() - self._step_counts)

    def _load(self, of_flow: np.ndarray) -> np.ndarray:
        riding = np.repeat(of_flow, self._step_counts)
        return np.bincount(self._steps, riding, len(self._arcs)).astype(float)

    def _by_demand(self, of_flow: np.ndarray) -> np.ndarray:
        return np.bincount(self._flow_demand, of_flow, len(self._demands)).astype(float)


def _numbered(pairs: Iterable[Pair]) -> tuple[dict[Pair, int], np.ndarray]:
    """A number for each distinct pair, and the number of each pair given."""
    numbers: dict[Pair, int] = {}
    given = np.array([numbers.setdefault(pair, len(numbers)) for pair in pairs], int)
    return numbers, given
