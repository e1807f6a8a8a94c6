"""Tidy flows on given lightpaths: whole demands, few hops and short ways."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import Routing
from lipto_engine.optimise.problem.distances import Bools, Floats
from lipto_engine.optimise.problem.network import Route

_MOST_MOVED = 2500  # demands; past this, only those that are split are routed again
_ROUNDS = 8


def tidying_seconds(demands: int) -> float:
    """About what it takes to route so many demands again; 0 if they are too many for that."""
    return 4e-5 * demands + 2e-7 * demands**2 if demands <= _MOST_MOVED else 0


def tidy(lit: Problem, capacity: Floats, routing: Routing, stop: Callable[[], bool]) -> Routing:
    """Flows that fit as ``routing`` does, and are no more than the demands plus the lit arcs.

    If ``stop`` comes true, this does only what that limit needs.
    """
    network = lit.network
    limit = len(network.size) + len(lit.tail) // (1 + network.two_way)
    capacity = np.maximum(capacity, _riding(lit, routing))
    length = 1 + 0.5 * lit.km / (lit.km.mean() or 1)
    if len(network.size) <= _MOST_MOVED and np.diff(routing.start).max() > 2 and not stop():
        everything = np.ones(len(network.size), dtype=bool)
        routing = _shortest(lit, capacity, length, routing, everything, _ROUNDS, stop)
    routing = _merged(lit, capacity, length, routing)
    if len(routing.gbps) > limit:
        split = np.bincount(routing.demand, minlength=len(network.size)) > 1
        routing = _shortest(lit, capacity, length, routing, split, 0, lambda: False)
        routing = _merged(lit, capacity, length, routing)
    return routing


def _riding(lit: Problem, routing: Routing) -> Floats:
    load = routing.loads(lit)
    return lit.needed(load) if lit.network.two_way else load


def _shortest(
    lit: Problem,
    capacity: Floats,
    length: Floats,
    routing: Routing,
    movable: Bools,
    rounds: int,
    stop: Callable[[], bool],
) -> Routing:
    from lipto_engine.optimise.routing.path_lp import PathLp  # HiGHS loads after the first plan

    chosen = np.flatnonzero(movable).astype(np.int32)
    fixed, own = routing.only(~movable[routing.demand]), routing.only(movable[routing.demand])
    room = np.maximum(capacity - _riding(lit, fixed), _riding(lit, own))
    lp = PathLp(lit.with_demands(chosen), stop, length)
    found = lp.route(room, own.renumbered(np.cumsum(movable) - 1), rounds=rounds, hint_fits=True)
    return fixed.joined(found.renumbered(chosen)) if found else routing


def _merged(lit: Problem, capacity: Floats, length: Floats, routing: Routing) -> Routing:
    """Join each demand's flows in pairs, where one of the two paths has room for both."""
    if len(routing.gbps) == len(lit.network.size):
        return routing
    arc_at = lit.arc_at
    if lit.network.two_way:
        arc_at = np.minimum(arc_at, arc_at.T)
    spare = (capacity - _riding(lit, routing) + lit.network.slack_gbps / 100).tolist()
    own: dict[int, dict[Route, float]] = defaultdict(lambda: defaultdict(float))
    whole = np.bincount(routing.demand)[routing.demand] == 1
    for demand, routers, gbps in routing.only(~whole):
        own[demand][routers] += gbps

    @cache
    def arcs(routers: Route) -> set[int]:
        return set(map(arc_at.item, pairwise(routers)))

    @cache
    def length_of(routers: Route) -> float:
        return sum(map(length.item, arcs(routers)))

    def join(flows: dict[Route, float]) -> bool:
        for kept in sorted(flows, key=length_of):
            for moved in sorted(flows.keys() - {kept}, key=flows.__getitem__):
                gbps, taken, freed = flows[moved], arcs(kept), arcs(moved)
                if all(spare[arc] >= gbps for arc in taken - freed):
                    for arc in taken ^ freed:
                        spare[arc] += gbps if arc in freed else -gbps
                    flows[kept] += flows.pop(moved)
                    return True
        return False

    split = sorted((f for f in own.values() if len(f) > 1), key=lambda f: min(f.values()))
    while sum(join(flows) for flows in split if len(flows) > 1):
        pass
    flows = ((d, routers, gbps) for d, each in own.items() for routers, gbps in each.items())
    return routing.only(whole).joined(Routing.of(lit.network.size, flows))
