"""Routing a failure's traffic over the lightpaths that survive it, by the LP."""

import numpy as np

from lipto_engine.optimise.problem.design import Lightpaths, Routing, lit_arcs, working_counts
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.routing.path_lp import route_on


def rerouted(
    network: Network, lightpaths: Lightpaths, scenario: Scenario, normal: Routing
) -> Routing | None:
    """Flows that fit, and keep to the ``normal`` ones as far as they can; None if none fit."""
    during = scenario.network(network)
    wanted = np.flatnonzero(during.size).astype(np.int32)
    if not len(wanted):
        return Routing.of(during.size, [])
    alive = working_counts({o: n for o, n in lightpaths.items() if not scenario.hits(o.route)})
    lit, capacity = lit_arcs(during.with_demands(wanted), alive)
    flow, tail, head = normal.hops()
    intact = ~np.isin(np.arange(len(normal.gbps)), flow[lit.arc_at[tail, head] < 0])
    found = route_on(lit, capacity, normal.only(intact).renumbered(np.cumsum(during.size > 0) - 1))
    return found and found.renumbered(wanted)
