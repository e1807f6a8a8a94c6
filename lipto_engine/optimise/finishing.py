"""What every design gets before it is shown, whichever method made it.

Its flows are tidied, and its recovery entries cut down to the demands that must move.
"""

from collections.abc import Callable
from dataclasses import replace

from lipto_engine.optimise.problem.design import Design, Routing, lit_arcs
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.recovery import (
    SurvivingCapacity,
    fewest_moves,
    flows_during,
    staying,
)
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.protection.spare_room import spare_arcs
from lipto_engine.optimise.routing.tidy import tidy, tidying_seconds

_MOST_ROUTED_AGAIN = 15_000  # demands × failures; so few are worth an LP for each failure


def finished(
    network: Network, scenarios: list[Scenario], design: Design, stop: Callable[[], bool]
) -> Design:
    """The same lightpaths. Once ``stop`` is true, only what every plan needs is done."""
    routing = design.routing
    if len(routing.gbps) > len(network.size) or (design.lightpaths and not stop()):
        if network.protection == "spare":
            lit, capacity = spare_arcs(network, scenarios, design.lightpaths)
        else:
            lit, capacity = lit_arcs(network, design.lightpaths)
        routing = tidy(lit, capacity, routing, stop)
    if network.protection != "reroute":
        return replace(design, routing=routing)
    recovery: dict[int, Routing] = {}
    capacities = SurvivingCapacity(network, design.lightpaths)
    again = len(scenarios) * len(network.size) <= _MOST_ROUTED_AGAIN
    for scenario in scenarios:
        room = capacities.during(scenario)
        normal, fitting = (
            staying(network, routing, scenario),
            flows_during(network, design, scenario),
        )
        moved = fewest_moves(network, room, normal, fitting)
        if again and len(moved.gbps) and not stop():
            from lipto_engine.optimise.protection.rerouting import rerouted  # it loads HiGHS

            if nearer := rerouted(network, design.lightpaths, scenario, normal):
                other = fewest_moves(network, room, normal, nearer)
                moved = min(other, moved, key=lambda flows: len(flows.gbps))
        recovery |= dict.fromkeys(scenario.failures, moved)
    return replace(design, routing=routing, recovery=recovery)


def finishing_seconds(network: Network) -> float:
    """About how much longer a finish takes if it is not stopped; 0 if it would do no more."""
    failures = len(network.failures) * (network.protection == "reroute")
    again = failures * len(network.size) <= _MOST_ROUTED_AGAIN
    return tidying_seconds(len(network.size)) * (1 + again * failures)
