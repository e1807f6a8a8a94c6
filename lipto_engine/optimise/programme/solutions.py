"""From a solver's numbers of lightpaths to a design."""

import numpy as np

from lipto_engine.optimise.problem.design import Design, Lightpaths, lit_arcs
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.routing.path_lp import PathLp
from lipto_engine.optimise.routing.paths import good_paths, routing_on


def design_with(network: Network, lightpaths: Lightpaths) -> Design | None:
    """Route the traffic anew over these lightpaths: a MIP's own flows lean on its tolerances."""
    if not lightpaths:
        return None
    lit, capacity = lit_arcs(network, lightpaths)
    paths = good_paths(lit, np.ones(len(capacity)), range(len(network.size)))
    if len(paths) < len(network.size):
        return None
    routing = PathLp(lit, lambda: False).route(capacity, routing_on(network.size, paths))
    return Design.of(network, routing, lightpaths) if routing else None
