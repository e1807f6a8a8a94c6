"""What a fibre cut does to a plan.

A cut takes down every lightpath on the link, both ways; none is set up anew, even on a parallel
link. Routers share a pair's traffic over its lightpaths by capacity, so losing a third of that
capacity hits a third of the traffic. What is not hit stays where it is, and what is hit may take
any chain of surviving lightpaths that has room.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lipto_engine.analysis.power import Pair, carrying_links, pair_capacity
from lipto_engine.model import Plan, Project
from lipto_engine.model.limits import GBPS_TOLERANCE


class DemandHit(NamedTuple):
    """``rerouted_gbps`` is its share in one best rerouting; others may share otherwise."""

    source: str
    target: str
    hit_gbps: float
    rerouted_gbps: float

    @property
    def lost_gbps(self) -> float:
        return round(self.hit_gbps - self.rerouted_gbps, 6) + 0.0  # never -0.0


@dataclass(frozen=True, slots=True)
class FibreCut:
    """The cut of ``project.links[link]``. ``down`` are places in the plan's list of lightpaths.

    Until the rerouting has been worked out, ``rerouted_gbps`` is None and ``hits`` is empty.
    """

    link: int
    down: tuple[int, ...] = ()
    lightpaths: int = 0
    demands: int = 0
    hit_gbps: float = 0
    rerouted_gbps: float | None = None
    hits: tuple[DemandHit, ...] = ()  # the worst loss first

    @property
    def lost_gbps(self) -> float | None:
        return None if self.rerouted_gbps is None else self.hit_gbps - self.rerouted_gbps


class CutAnalyser:
    """Indexes a valid plan once, to examine any number of cuts."""

    def __init__(self, project: Project, plan: Plan) -> None:
        self._project, self._plan = project, plan
        self._carrying = carrying_links(project)
        capacity = pair_capacity(project, plan)
        self._demands = list(dict.fromkeys((f.routers[0], f.routers[-1]) for f in plan.flows))
        node = {item.name: index for index, item in enumerate(project.nodes)}
        arc = {pair: index for index, pair in enumerate(capacity)}
        demand = {pair: index for index, pair in enumerate(self._demands)}
        gbps = {rate.name: rate.gbps for rate in project.rates}

        def numbered(pairs: Iterable[Pair]) -> np.ndarray:
            return np.array([(node[a], node[b]) for a, b in pairs], int).reshape(-1, 2)

        self._arc_ends, self._demand_ends = numbered(capacity), numbered(self._demands)
        self._capacity = np.array(list(capacity.values()), float)
        self._path_arc = np.array([arc[p.route[0], p.route[-1]] for p in plan.lightpaths], int)
        self._path_gbps = np.array([p.count * gbps[p.rate] for p in plan.lightpaths], float)
        self._flow_gbps = np.array([flow.gbps for flow in plan.flows], float)
        self._flow_demand = np.array([demand[f.routers[0], f.routers[-1]] for f in plan.flows], int)
        self._steps = np.array([arc[pair] for f in plan.flows for pair in pairwise(f.routers)], int)
        self._step_counts = np.array([len(flow.routers) - 1 for flow in plan.flows], int)
        self._crossing: dict[frozenset[str], list[int]] = defaultdict(list)
        for index, path in enumerate(plan.lightpaths):
            for hop in pairwise(path.route):
                self._crossing[frozenset(hop)].append(index)

    def damage(self, link: int) -> FibreCut:
        """What goes down and what is hit. This is quick, and leaves the rerouting open."""
        item = self._project.links[link]
        down = self._crossing.get(frozenset((item.a, item.b)))
        if not down or self._carrying[item.a, item.b] is not item:
            return FibreCut(link, rerouted_gbps=0)
        hit, _ = self._hit_and_spare(down)
        count = sum(self._plan.lightpaths[index].count for index in down)
        return FibreCut(link, tuple(down), count, int(np.count_nonzero(hit)), float(hit.sum()))

    def reroute(self, cut: FibreCut, stop: Callable[[], bool] = lambda: False) -> FibreCut:
        """The same cut, with the most of its traffic that can be rerouted; unchanged if stopped."""
        from lipto_engine.analysis.rerouting import most_carried

        hit, spare = self._hit_and_spare(list(cut.down))
        victims, roomy = np.flatnonzero(hit), spare > GBPS_TOLERANCE / 100
        carried = most_carried(
            len(self._project.nodes),
            self._arc_ends[roomy],
            spare[roomy],
            self._demand_ends[victims],
            hit[victims],
            stop,
        )
        if carried is None:
            return cut
        demands = [
            DemandHit(*self._demands[index], float(hit[index]), gbps)
            for index, gbps in zip(victims, carried.round(9).tolist(), strict=True)
        ]
        demands.sort(key=lambda each: (-each.lost_gbps, -each.hit_gbps))
        rerouted = float(carried.sum())
        if cut.hit_gbps - rerouted < GBPS_TOLERANCE:
            rerouted = cut.hit_gbps
        return replace(cut, rerouted_gbps=rerouted, hits=tuple(demands))

    def _hit_and_spare(self, down: list[int]) -> tuple[np.ndarray, np.ndarray]:
        """Gb/s hit of each demand, and Gb/s free on each pair of routers afterwards."""
        alive = self._path_gbps.copy()
        alive[down] = 0
        left = np.bincount(self._path_arc, alive, len(self._capacity))
        if not len(self._steps):
            return np.zeros(0), left
        starts = self._step_counts.cumsum() - self._step_counts
        share = np.multiply.reduceat((left / self._capacity)[self._steps], starts)
        kept = self._flow_gbps * np.where(share > 1 - 1e-12, 1, share)
        load = np.bincount(self._steps, np.repeat(kept, self._step_counts), len(left))
        return np.bincount(self._flow_demand, self._flow_gbps - kept), left - load


def examine_cuts(
    project: Project,
    plan: Plan,
    progress: Callable[[list[FibreCut]], None],
    links: Iterable[int] | None = None,
    stop: Callable[[], bool] = lambda: False,
) -> None:
    """Tell ``progress`` the damage of all cuts, and then of each cut as it is rerouted.

    Those that hit the most traffic come first, until ``stop`` returns True.
    """
    analyser = CutAnalyser(project, plan)
    cuts = list(map(analyser.damage, range(len(project.links)) if links is None else links))
    progress(cuts)
    for cut in sorted(cuts, key=lambda cut: -cut.hit_gbps):
        if cut.rerouted_gbps is None and not stop():
            progress([analyser.reroute(cut, stop)])


def rank_cuts(
    project: Project,
    plan: Plan,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[list[FibreCut]], None] = lambda cuts: None,
) -> list[FibreCut]:
    """Every link's cut, the most harmful first."""
    found: dict[int, FibreCut] = {}

    def keep(cuts: list[FibreCut]) -> None:
        found.update((cut.link, cut) for cut in cuts)
        progress(cuts)

    examine_cuts(project, plan, keep, stop=stop)
    return by_harm(found.values())


def by_harm(cuts: Iterable[FibreCut]) -> list[FibreCut]:
    """By traffic lost, then traffic hit, then lightpaths down."""
    return sorted(
        cuts,
        key=lambda cut: (-round(cut.lost_gbps or 0, 4), -round(cut.hit_gbps, 4), -cut.lightpaths),
    )
