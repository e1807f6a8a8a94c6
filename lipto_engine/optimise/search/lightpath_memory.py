"""Laying a design out as the lightpath search's state, and reading one back."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from lipto_engine.optimise.native import lightpath_state as layout
from lipto_engine.optimise.native.layout import Array, describe
from lipto_engine.optimise.native.lightpath_state import LightpathControl, LightpathState
from lipto_engine.optimise.native.search_state import SearchControl, SearchState
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import usable_installed
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps
from lipto_engine.optimise.problem.design import Design, Lightpaths, Routing, lit_arcs
from lipto_engine.optimise.problem.distances import Bools
from lipto_engine.optimise.problem.network import Network, Option
from lipto_engine.optimise.protection.fibre_arrays import fibre_arrays, rate_figures
from lipto_engine.optimise.protection.recovery import SurvivingCapacity, flows_during
from lipto_engine.optimise.protection.scenarios import Scenario
from lipto_engine.optimise.protection.spare_room import access_for, fatal_failures
from lipto_engine.optimise.routing.paths import is_allowed
from lipto_engine.optimise.search.memory import new_state, routing_of

_MOST_CHANGED = 16  # paths in one move


@dataclass(frozen=True)
class Surcharges:
    """What a schedule adds to a period's power. Lightpaths go by their working options.

    Those beyond the installed ones cost ``premium`` times their power more. Each that is lit in
    only one of this period and one of its ``neighbours`` costs ``switching``.
    """

    premium: float = 0
    switching: float = 0
    neighbours: tuple[Mapping[Option, int], Mapping[Option, int]] = field(default=({}, {}))


class LightpathMemory:
    """``controls`` holds every scenario's control record, so that all can be set at once.

    The start's flows may overload its lightpaths. Those that have none to ride begin unrouted.
    """

    def __init__(
        self,
        problem: Problem,
        steps: CapacitySteps,
        scenarios: list[Scenario],
        start: Design,
        seed: int,
        surcharges: Surcharges,
    ) -> None:
        self._network = network = problem.network
        self._rerouted = scenarios if network.protection == "reroute" else []
        spare_share = float(network.protected.max()) * (network.protection == "spare")
        fatal = np.zeros((0, 0, 0), dtype=bool)
        if spare_share:
            by_arc = fatal_failures(problem, scenarios)
            problem = replace(problem, access=access_for(problem, scenarios, by_arc))
            fatal = np.zeros((*problem.arc_at.shape, 1 + len(scenarios)), dtype=bool)
            fatal[problem.tail, problem.head, 1:] = by_arc.T
        bound = network.installed.use != "ignore" or surcharges.premium
        installed = usable_installed(network) if bound else {}
        lit = {o: n for o, n in start.lightpaths.items() if self._is_listed(o)}
        known = {option.working() for option in lit}
        asleep = [o for o in installed if self._is_listed(o) and o not in known]
        self._options = [*lit, *asleep]
        twins = {each: count for o, count in lit.items() for each in network.with_twin(o)}
        self._add_searches(problem, steps, scenarios, replace(start, lightpaths=twins), fatal, seed)
        room = 2 * len(self._options) + 4 * network.router_count + 50
        links, link_failures, sites = fibre_arrays(network, scenarios, 1)
        self.state = state = LightpathState(
            control=LightpathControl.zeros(1),
            scenarios=layout.ScenarioEntry.zeros(len(self.searches)),
            paths=layout.LightpathGroup.zeros(room),
            routes=np.zeros((room, network.node_count), np.int32),
            hit=np.zeros((room, 1 + len(scenarios)), dtype=bool),
            fatal=fatal,
            changed=np.zeros(_MOST_CHANGED, np.int32),
            sharing=np.zeros((_MOST_CHANGED, room + 1), np.int32),
            rates=rate_figures(network),
            links=links,
            link_failures=link_failures,
            sites=sites,
            traffic=_traffic(network, self._rerouted),
            shortfall=np.zeros(1 + len(scenarios)),
            shares=np.zeros(layout.RERATE + 1),
        )
        state.rates["reach_km"][[not network.fits_grid(r) for r in range(len(state.rates))]] = -1
        state.scenarios["address"] = [words.ctypes.data for words in self._words]
        state.scenarios["share"][1:] = [2 / len(scenario.down) for scenario in self._rerouted]
        state.scenarios["worth"] = 0.01
        self._add_paths(lit, installed, surcharges)
        control = LightpathControl.first(state.control)
        control.duplex, control.limits_delay = network.duplex, network.limits_delay
        control.first_bypassed, control.paths_used = network.first_bypassed, len(self._options)
        control.slots_per_fibre, control.spare_share = network.grid, spare_share
        control.bulk_gbps = float(np.median(steps.bulk_gbps[steps.kind]))
        control.limits_slots, control.slot_stiffness = network.fibres is not None, 1
        control.only_installed = network.installed.use == "only"
        control.premium, control.switching_price = surcharges.premium, surcharges.switching

    def design(self) -> Design:
        """The state as it is. It is valid only if the search has just said so."""
        recovery: dict[int, Routing] = {}
        for scenario, search in zip(self._rerouted, self.searches[1:], strict=True):
            recovery |= dict.fromkeys(scenario.failures, routing_of(search))
        return Design.of(self._network, routing_of(self.searches[0]), self._lightpaths(), recovery)

    def _is_listed(self, option: Option) -> bool:
        return not self._network.duplex or option.route[0] < option.route[-1]

    def _add_searches(
        self,
        problem: Problem,
        steps: CapacitySteps,
        scenarios: list[Scenario],
        start: Design,
        fatal: Bools,
        seed: int,
    ) -> None:
        network, capacities = self._network, SurvivingCapacity(self._network, start.lightpaths)
        working, _ = lit_arcs(network, start.lightpaths)
        usable = working.arc_at >= 0
        for number, scenario in enumerate(scenarios if fatal.size else (), 1):
            usable &= (capacities.during(scenario) > 0) | fatal[:, :, number]
        arc_count = len({option.ends for option in self._options}) * (1 + network.duplex)
        self.controls = SearchControl.zeros(1 + len(self._rerouted))
        self.searches: list[SearchState] = []
        for number, during in enumerate([None, *self._rerouted]):
            if during:
                own = replace(problem, network=during.network(network))
                flows = _stranding(
                    own, flows_during(network, start, during), capacities.during(during) > 0
                )
            else:
                own = problem
                flows = _stranding(replace(working, access=problem.access), start.routing, usable)
            search = new_state(
                own, steps, flows, seed + number, lit_arcs=arc_count // (1 + network.two_way)
            )
            self.controls[number] = search.control[0]
            self.searches.append(search._replace(control=self.controls[number : number + 1]))
        self.controls["may_strand"] = True
        self.controls["unit_price"] = self.controls["unit_price"][0]
        self._words = [describe(search) for search in self.searches]

    def _add_paths(
        self, lit: Lightpaths, installed: Mapping[Option, int], surcharges: Surcharges
    ) -> None:
        state, network, left = self.state, self._network, Counter(installed)
        number_of = {(a, b): n for n, (a, b) in enumerate(state.links[["tail", "head"]].tolist())}
        rows = Counter(option.working() for option in self._options)
        for index, option in enumerate(self._options):
            path, route = layout.LightpathGroup.first(state.paths[index:]), option.route
            path.tail, path.head, path.rate, path.links = *option.ends, option.rate, len(route) - 1
            path.old_count, path.standby = lit.get(option, 0), option.standby
            path.power, path.km = network.option_power(option), network.route_km(route)
            state.routes[index, : path.links] = [number_of[link] for link in pairwise(route)][::-1]
            # If some stand by and others work, the first record gets only as many as it lights.
            rows[key := option.working()] -= 1
            path.installed = own = min(left[key], lit[option]) if rows[key] else left[key]
            left[key] -= own
            path.kept = own * (network.installed.use == "keep")
            path.before, path.after = (each.get(key, 0) for each in surcharges.neighbours)

    def _lightpaths(self) -> Lightpaths:
        state, network = self.state, self._network
        lightpaths: Counter[Option] = Counter()
        paths = state.paths[["count", "installed", "tail", "rate", "links", "standby"]]
        for index in np.flatnonzero(state.paths["count"]).tolist():
            count, installed, tail, rate, links, standby = paths[index].item()
            if installed:  # its regenerators are where they are
                option = self._options[index]
            else:
                route = (tail, *state.links["head"][state.routes[index, :links]].tolist()[::-1])
                option = network.option_on(route, rate) or Option(route, rate)
            for each in network.with_twin(option._replace(standby=standby)):
                lightpaths[each] += int(count)
        return dict(lightpaths)


def _stranding(problem: Problem, routing: Routing, usable: Bools) -> Routing:
    """Each demand on a path of no hops, unless its flows ride usable pairs, within its limits."""
    network = problem.network
    flow, tail, head = routing.hops()
    sound = np.isin(np.arange(len(network.size)), routing.demand)
    sound[routing.demand[flow[~usable[tail, head]]]] = False
    for demand, routers, _ in routing if problem.restricts_paths else ():
        sound[demand] &= is_allowed(problem, demand, routers)
    stranded = np.flatnonzero(~sound & (network.size > 0)).tolist()
    unrouted = ((d, (network.source.item(d),), network.size.item(d)) for d in stranded)
    return routing.only(sound[routing.demand]).joined(Routing.of(network.size, unrouted))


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
