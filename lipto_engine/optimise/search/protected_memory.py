"""Laying a protected design out as the search's state, and reading one back."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from lipto_engine.optimise.native import protected_state as layout
from lipto_engine.optimise.native.layout import Array, describe
from lipto_engine.optimise.native.protected_state import ProtectedControl, ProtectedState
from lipto_engine.optimise.native.search_state import SearchControl, SearchState
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.design import Design, Lightpaths, Routing
from lipto_engine.optimise.problem.network import Network, Option
from lipto_engine.optimise.protection.fibre_arrays import fibre_arrays, rate_figures
from lipto_engine.optimise.protection.recovery import flows_during
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.search.memory import new_state, routing_of

_MOST_CHANGED = 8  # paths in one move


class ProtectedMemory:
    """``controls`` holds every scenario's control record, so that all can be set at once."""

    def __init__(
        self,
        problem: Problem,
        steps: CapacitySteps,
        scenarios: list[Scenario],
        start: Design,
        seed: int,
    ) -> None:
        self._network = network = problem.network
        self._scenarios = scenarios
        listed = [
            (option, count)
            for option, count in start.lightpaths.items()
            if not network.duplex or option.route[0] < option.route[-1]
        ]
        lit_arcs = len({option.ends for option in start.lightpaths}) // (1 + network.two_way)
        self.controls = SearchControl.zeros(1 + len(scenarios))
        self.searches: list[SearchState] = []
        for number, scenario in enumerate([None, *scenarios]):
            own = replace(problem, network=scenario.network(network)) if scenario else problem
            flows = flows_during(network, start, scenario) if scenario else start.routing
            search = new_state(own, steps, flows, seed + number, lit_arcs=lit_arcs)
            self.controls[number] = search.control[0]
            self.searches.append(search._replace(control=self.controls[number : number + 1]))
        self.controls["may_strand"], self.controls["unit_price"] = (
            True,
            self.controls["unit_price"][0],
        )
        self._words = [describe(search) for search in self.searches]
        room = 2 * len(listed) + 4 * network.router_count + 50
        links, link_failures, sites = fibre_arrays(network, scenarios, 1)
        self.state = state = ProtectedState(
            control=ProtectedControl.zeros(1),
            scenarios=layout.ScenarioEntry.zeros(1 + len(scenarios)),
            paths=layout.LightpathGroup.zeros(room),
            routes=np.zeros((room, network.node_count), np.int32),
            hit=np.zeros((room, 1 + len(scenarios)), dtype=bool),
            changed=np.zeros(_MOST_CHANGED, np.int32),
            sharing=np.zeros((_MOST_CHANGED, room + 1), np.int32),
            rates=rate_figures(network),
            links=links,
            link_failures=link_failures,
            sites=sites,
            traffic=_traffic(network, scenarios),
            shortfall=np.zeros(1 + len(scenarios)),
            shares=np.zeros(layout.RERATE + 1),
        )
        state.scenarios["address"] = [words.ctypes.data for words in self._words]
        state.scenarios["share"][1:] = [2 / len(scenario.down) for scenario in scenarios]
        state.scenarios["worth"] = 0.01
        number_of = {(a, b): n for n, (a, b) in enumerate(links[["tail", "head"]].tolist())}
        for index, (option, count) in enumerate(listed):
            path, route = layout.LightpathGroup.first(state.paths[index:]), option.route
            path.tail, path.head, path.rate, path.links = *option.ends, option.rate, len(route) - 1
            path.old_count, path.standby = count, option.standby
            path.power, path.km = network.option_power(option), network.route_km(route)
            state.routes[index, : path.links] = [number_of[link] for link in pairwise(route)][::-1]
        control = ProtectedControl.first(state.control)
        control.duplex, control.limits_delay = network.duplex, network.limits_delay
        control.first_bypassed, control.paths_used = network.first_bypassed, len(listed)
        control.slots_per_fibre = network.equipment.wavelengths_per_fibre or 1
        control.bulk_gbps = float(np.median(steps.bulk_gbps[steps.kind]))

    def design(self) -> Design:
        """The state as it is. It is valid only if the search has just said so."""
        recovery: dict[int, Routing] = {}
        for scenario, search in zip(self._scenarios, self.searches[1:], strict=True):
            recovery |= dict.fromkeys(scenario.failures, routing_of(search))
        return Design.of(self._network, routing_of(self.searches[0]), self._lightpaths(), recovery)

    def _lightpaths(self) -> Lightpaths:
        state, network = self.state, self._network
        lightpaths: Counter[Option] = Counter()
        for index in np.flatnonzero(state.paths["count"]).tolist():
            path = layout.LightpathGroup.first(state.paths[index:])
            heads = state.links["head"][state.routes[index, : path.links]].tolist()
            route, rate = (int(path.tail), *reversed(heads)), int(path.rate)
            option = network.option_on(route, rate) or Option(route, rate)
            option = option._replace(standby=bool(path.standby))
            for each in network.with_twin(option):
                lightpaths[each] += int(path.count)
        return dict(lightpaths)


def _traffic(network: Network, scenarios: list[Scenario]) -> Array:
    sizes = [network.size, *(scenario.wanted(network) for scenario in scenarios)]
    traffic = np.array(
        [
            np.column_stack([np.bincount(ends, size, network.router_count) for size in sizes])
            for ends in (network.source, network.target)
        ]
    )
    if network.duplex:
        traffic[:] = traffic.sum(axis=0) if network.two_way else traffic.max(axis=0)
    return traffic
