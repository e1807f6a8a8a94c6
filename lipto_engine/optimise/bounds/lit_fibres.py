"""What a choice of lit and dark links implies, for the amplifiers and for the lightpaths."""

import networkx as nx
import numpy as np

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native import lit_fibre_state as layout
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.native.lit_fibre_state import LitFibreControl, LitFibreState
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.design import slots_in_use
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.protection.fibre_arrays import fibre_arrays, rate_figures

_MOST_WORK = 10_000_000
_NONE = 1e29  # the kernels' infinity, or more


class LitFibres:
    """A choice is UNDECIDED, LIT or DARK for each link direction. ``start`` holds for every plan.

    Without ``routed``, it can only bound the amplifiers, and needs no table of routes.
    """

    def __init__(self, problem: Problem, *, routed: bool) -> None:
        network = problem.network.both_ways()
        count, routers = network.node_count, network.router_count * routed
        links, _, sites = fibre_arrays(network, [], 0)
        kept = slots_in_use(network, dict(network.installed.kept))
        lit = [link in kept for link in zip(links["tail"], links["head"], strict=True)]
        lit = np.array(lit) | (links["fibre_power"] == 0)
        lit |= lit[links["back"]] & network.duplex
        self.start = np.where(lit, layout.LIT, layout.UNDECIDED).astype(np.int8)
        wanted, is_root = np.zeros((count, count), dtype=bool), np.zeros(count, dtype=bool)
        wanted[network.source, network.target] = True
        groups = nx.Graph(zip(network.source.tolist(), network.target.tolist(), strict=True))
        is_root[[min(group) for group in nx.connected_components(groups)]] = True
        traffic, arcs = np.zeros((routers, routers)), slice(None if routed else 0)
        traffic[network.source[arcs], network.target[arcs]] = network.size[arcs]
        self._state = state = LitFibreState(
            control=LitFibreControl.zeros(1),
            links=links,
            sites=sites,
            choice=self.start.copy(),
            wanted=wanted,
            partners=np.stack([wanted.sum(axis=1), wanted.sum(axis=0)]).astype(np.int32),
            is_root=is_root,
            left=np.zeros(len(links)),
            moats=np.zeros((2, count), np.int8),
            inside=np.zeros(count, dtype=bool),
            members=np.zeros(count, np.int32),
            figures=rate_figures(network),
            ends=np.stack([problem.tail[arcs], problem.head[arcs]]),
            power=np.stack([np.minimum(problem.power[arcs], 1e30)] * 2),
            traffic=traffic,
            routes=np.zeros((2, count * routed, count * routed)),
            per_gbps=traffic.copy(),
            onward=np.zeros(count),
        )
        self._kernels, self._control = Kernels(state), LitFibreControl.first(state.control)
        self._control.duplex, self._control.first_bypassed = network.duplex, network.first_bypassed
        self.typical = float(links["fibre_power"].mean()) * (1 + network.duplex) or 1
        self._control.typical, self._control.most_work = self.typical, _MOST_WORK

    def amplifiers(self, choice: Array, budget: Budget) -> float:
        """The least that they draw. Infinite if the dark links cut a demand off."""
        self._run("bound_amplifiers", choice, budget)
        return _or_infinite(self._control.amplifiers)

    def relax(self, choice: Array, budget: Budget) -> tuple[float, Floats]:
        """The relaxation, and what a lightpath draws at least, as [arc, rate]."""
        self._run("relax_on_fibres", choice, budget)
        return _or_infinite(self._control.relaxation), self._state.power[1].copy()

    def split(self, choice: Array, budget: Budget) -> tuple[Array, Array] | None:
        """The choices with one more link lit, and dark. None if all are decided."""
        self._run("choose_split", choice, budget)
        if (link := int(self._control.split)) < 0:
            return None
        directions = [link, self._state.links["back"][link]][: 1 + bool(self._control.duplex)]
        lit, dark = choice.copy(), choice.copy()
        lit[directions], dark[directions] = layout.LIT, layout.DARK
        return lit, dark

    def _run(self, kernel: str, choice: Array, budget: Budget) -> None:
        self._state.choice[:], self._control.work = choice, 3000
        self._kernels.run(kernel)
        budget.spend(self._control.work)


def _or_infinite(power: float) -> float:
    return float(power) if power < _NONE else np.inf
