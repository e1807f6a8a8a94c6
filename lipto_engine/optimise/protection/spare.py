"""Spare protection as a plain problem: each arc's capacity comes in protected bundles."""

from collections import Counter
from dataclasses import replace
from functools import cached_property

import numpy as np

from lipto_engine.errors import UnroutableError
from lipto_engine.optimise.paper.relaxation import path_weights
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.design import Design, Routing
from lipto_engine.optimise.problem.distances import Bools, Floats
from lipto_engine.optimise.problem.network import Option
from lipto_engine.optimise.protection.bundles import PairBundles
from lipto_engine.optimise.protection.diverse_routes import DiverseRoutes, RoutePool
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.protection.spare_room import access_for
from lipto_engine.optimise.routing.first_routing import detour_allowance
from lipto_engine.optimise.routing.paths import good_paths, routing_on

_MOST_PAIRS = 1300  # that the search may light, besides those of the first plan
_LISTED_STEPS = 14  # past these, capacity grows by the most efficient bundle


class SpareBundles:
    """Making one finds the first ``routing``. Routes are sought only for the arcs that are tried.

    Raises:
        UnroutableError: some demands have no chain of arcs that can each be protected.
    """

    def __init__(self, problem: Problem, scenarios: list[Scenario], names: list[str]) -> None:
        self._all, self._scenarios, network = problem, scenarios, problem.network
        self._routes = DiverseRoutes(network, scenarios)
        self._pools: dict[int, RoutePool] = {}
        self._bundles: dict[int, PairBundles] = {}
        self._listed = np.arange(len(problem.tail))
        if network.duplex:
            self._listed = np.minimum(self._listed, problem.twin)
        self._steps: CapacitySteps | None = None
        weight, demands = path_weights(problem), range(len(network.size))
        known = -1
        while known < len(self._pools):
            known = len(self._pools)
            access = access_for(problem, scenarios, self._fatal(self._listed))
            paths = good_paths(replace(problem, access=access), weight, demands)
            self.routing = routing_on(network.size, paths)
            for arc in np.flatnonzero(self.routing.loads(problem)).tolist():
                self._pool(arc)
        if len(paths) < len(demands):
            raise _unprotectable(problem, names, [d for d in demands if d not in paths])
        self._detour_km = np.full(len(problem.tail), np.inf)
        if network.limits_delay:
            self._detour_km = detour_allowance(problem, paths, lambda detour: problem.km + detour)

    def light(self, routing: Routing) -> Design:
        problem, network = self._all, self._all.network
        load = problem.needed(routing.loads(problem))
        # Traffic that a failure cuts off need not survive that one, but must survive the others.
        protected = problem.needed(routing.scaled(network.protected[routing.demand]).loads(problem))
        lightpaths: Counter[Option] = Counter()
        for arc in np.unique(self._listed[load > 0]).tolist():
            bundles, slack = self._bundles_of(arc), network.slack_gbps
            if protected[arc] > 0:
                bundle = bundles.cheapest(load.item(arc) - slack, protected.item(arc) - slack)
            else:
                bundle = bundles.unprotected(load.item(arc) - slack)
            for option, count in bundles.lightpaths(bundle).items():
                lightpaths.update(dict.fromkeys(network.with_twin(option), count))
        return Design.of(network, routing, dict(lightpaths))

    @cached_property
    def problem(self) -> Problem:
        """The arcs that the search may light: the shortest, and those of the first plan."""
        every, listed = self._all, self._listed
        used = listed[self.routing.loads(every) > 0]
        distinct = np.unique(listed)
        nearest = distinct[np.argsort(every.km[distinct], kind="stable")[:_MOST_PAIRS]]
        self._kept = kept = np.flatnonzero(np.isin(listed, [*used, *nearest])).astype(np.int32)
        km = np.array([self._bundles_of(arc).km for arc in kept.tolist()])
        problem = replace(every.with_arcs(kept), km=km)
        return replace(
            problem, access=access_for(problem, self._scenarios, self._fatal(listed[kept]))
        )

    def steps(self) -> CapacitySteps:
        """For traffic that is protected to the average degree."""
        if self._steps is None:
            network = self.problem.network
            share = float(network.size @ network.protected / network.size.sum())
            fastest = float(network.full_gbps.max())
            arcs, kind = np.unique(self._listed[self._kept], return_inverse=True)
            table = [_steps_of(self._bundles_of(arc), share, fastest) for arc in arcs.tolist()]
            self._steps = CapacitySteps(kind.astype(np.int32), np.array(table))
        return self._steps

    def _pool(self, arc: int) -> RoutePool:
        if (arc := self._listed.item(arc)) not in self._pools:
            ends = self._all.tail.item(arc), self._all.head.item(arc)
            self._pools[arc] = self._routes.pool(ends)
        return self._pools[arc]

    def _bundles_of(self, arc: int) -> PairBundles:
        if (arc := self._listed.item(arc)) not in self._bundles:
            working_km = self._all.km.item(arc) + self._detour_km.item(arc) + 1e-9
            self._bundles[arc] = PairBundles(self._all.network, self._pool(arc), working_km)
        return self._bundles[arc]

    def _fatal(self, arcs: np.ndarray) -> Bools:
        """[scenario, arc], as far as is known."""
        fatal = np.zeros((len(self._scenarios), len(self._listed)), dtype=bool)
        for arc, pool in self._pools.copy().items():
            if pool.fatal:
                fatal[:, arc] = [pool.fatal >> number & 1 for number in range(len(fatal))]
        return fatal[:, arcs]


def _steps_of(bundles: PairBundles, share: float, fastest: float) -> Floats:
    steps = [(0.0, 0.0)]
    while len(steps) <= _LISTED_STEPS:
        load = steps[-1][0] * (1.05 if len(steps) < 10 else 1.25) + 1e-300
        if share:
            bundle = bundles.cheapest(load, load * share)
            gbps = min(bundle.normal_gbps, bundle.surviving_gbps / share)
        else:
            bundle = bundles.unprotected(load)
            gbps = bundle.normal_gbps
        steps.append((gbps, bundle.power))
    # A move changes an arc by up to one bulk bundle, so that must not be too large.
    small = [step for step in steps[1:] if step[0] <= 2.05 * fastest] or steps[1:2]
    bulk = min(small, key=lambda step: (step[1] / step[0], step[0]))
    return np.array([*steps, bulk])


def _unprotectable(problem: Problem, names: list[str], demands: list[int]) -> UnroutableError:
    network = problem.network
    causes = ["within reach"] + ["without bypass"] * (not network.bypass)
    causes += ["within the limits on hops and delay"] * network.limits_paths
    text = (
        f"spare protection needs routes that do not fail together at each hop, and there are none"
        f" {' and '.join(causes)}. Protection by reroute would do."
    )
    pairs = [(names[network.source[d]], names[network.target[d]]) for d in demands]
    pairs += [pair[::-1] for pair in pairs] * network.two_way
    return UnroutableError(tuple(f"{a} > {b}: {text}" for a, b in pairs))
