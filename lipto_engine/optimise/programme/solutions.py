"""From a solver's numbers of lightpaths to a design."""

from collections.abc import Callable

from lipto_engine.optimise.problem.design import Design, Lightpaths, Routing, lit_arcs
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.recovery import staying
from lipto_engine.optimise.protection.rerouting import rerouted
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.protection.spare_lp import route_on_spare
from lipto_engine.optimise.routing.path_lp import route_on


def design_with(
    network: Network,
    scenarios: list[Scenario],
    lightpaths: Lightpaths,
    stop: Callable[[], bool] = lambda: False,
) -> Design | None:
    """Route the traffic anew over these lightpaths: a MIP's own flows lean on its tolerances."""
    if network.protection == "spare":
        routing = route_on_spare(network, scenarios, lightpaths)
    else:
        routing = route_on(*lit_arcs(network, lightpaths), stop=stop)
    if routing is None:
        return None
    recovery: dict[int, Routing] = {}
    for scenario in scenarios if network.protection == "reroute" else ():
        flows = rerouted(network, lightpaths, scenario, staying(network, routing, scenario))
        if flows is None or stop():
            return None
        recovery |= dict.fromkeys(scenario.failures, flows)
    return Design.of(network, routing, lightpaths, recovery)
