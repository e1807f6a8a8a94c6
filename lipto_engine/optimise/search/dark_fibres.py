"""The search where amplifiers draw power: which fibres to leave dark, and the plan on the rest."""

import math
from collections import deque
from dataclasses import replace

import networkx as nx
import numpy as np

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.capacity_steps import capacity_steps
from lipto_engine.optimise.problem.design import Design, light, slots_in_use
from lipto_engine.optimise.problem.distances import Floats
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.routing.carrying_over import carried_over
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.search.annealer import Annealer
from lipto_engine.optimise.search.fibre_estimate import FibreEstimate
from lipto_engine.optimise.search.fibres import FibreRouter

_STRETCHES = (math.inf, 5, 3, 2)  # of the sparse networks that are tried first
_SLOPES = (1, 1.6, 0.6, 1.2)
_CHOOSING = 0.35  # of the time that is left, before the next long search on the best fibres
_ESTIMATING = 0.25
# One long cycle from full heat does better than several short ones, so it takes most of the rest.
_POLISHING, _MOST_MOVES = 0.9, 5000
_MANY_NODES = 120  # past this, listing routes by their links would leave no time for the search


class DarkFibreSearch:
    """Anneals the set of lit fibres. Each set on trial gets a short search for its lightpaths."""

    def __init__(self, run: Run, start: Design, seed: int, resuming: bool) -> None:
        self._run, self._network = run, run.network
        self._random = np.random.default_rng(seed % 2**64)
        self._design = start
        self._started, self._choosing = resuming, _CHOOSING

    def go(self, budget: Budget) -> None:
        if not self._started:
            self._started = True
            self._try(
                self._network.link_km, budget.part(0.9 * budget.left), 10, math.inf, thin=True
            )
            for stretch in _STRETCHES:
                if budget.share_used < 0.4 and not budget.over():
                    self._try(self._spanner(stretch), budget.part(budget.left / 2), 10, 0, warm=0.3)
            if self._network.node_count <= _MANY_NODES:
                self._try_estimated(budget.part(_ESTIMATING * budget.left))
        while not budget.over():
            seconds = self._choosing * max(3, budget.left)
            self._choose_fibres(budget.part(min(budget.left * 0.7, seconds)))
            self._design = self._run.best or self._design
            polish = budget.part(max(0.3, budget.left * _POLISHING))
            self._try(self._lit_links(), polish, _MOST_MOVES, 0)

    def _try_estimated(self, budget: Budget) -> None:
        """How closely a plan follows the relaxation is not known, so this tries some slopes."""
        estimate = FibreEstimate(self._as_seen_by_the_search(), self._network.fibre_power)
        tried, before = set(), self._design
        for number, slope in enumerate(_SLOPES):
            part = budget.part(budget.left / (len(_SLOPES) - number))
            slope *= self._random.uniform(0.85, 1.15)
            links = estimate.anneal(
                self._lit_links(), slope, self._random, part.part(part.left / 2)
            )
            if links.tobytes() not in tried and not part.over():
                tried.add(links.tobytes())
                self._try(links, part, 200, 0)
            if self._design is before:  # here reach does not decide, so the estimate says little
                return
            self._choosing = _CHOOSING / 3

    def _choose_fibres(self, budget: Budget) -> None:
        fibre_power = self._network.fibre_power
        typical = fibre_power[fibre_power > 0].mean()
        while not budget.over():
            leeway = -0.15 * typical * (1 - budget.share_used) * math.log(1 - self._random.random())
            self._try(self._neighbour(), budget, 4, leeway, warm=0.7)

    def _spanner(self, stretch: float) -> Floats:
        """Links, shortest first, but for those with a way round within ``stretch`` times as far."""
        full = self._network.link_km
        link_km, graph = np.full_like(full, np.inf), nx.empty_graph(len(full))
        for a, b in sorted(
            np.argwhere(np.triu(np.isfinite(full))).tolist(), key=lambda link: full[*link]
        ):
            way_round = stretch * max(full[a, b], 1e-9)
            if b not in nx.single_source_dijkstra_path_length(graph, a, cutoff=way_round):
                graph.add_edge(a, b, weight=full[a, b])
                link_km[a, b] = link_km[b, a] = full[a, b]
        return link_km

    def _lit_links(self) -> Floats:
        link_km = np.full_like(self._network.link_km, np.inf)
        for link in slots_in_use(self._network, self._design.lightpaths):
            link_km[link] = self._network.link_km[link]
        return link_km

    def _neighbour(self) -> Floats:
        """The lit fibres, less one that is dear for what it carries, perhaps with another lit."""
        network, random, link_km = self._network, self._random, self._lit_links()
        crossing = slots_in_use(self._network, self._design.lightpaths)
        links = list(crossing)
        weight = np.array([network.fibre_power[link] / crossing[link] for link in links])
        dropped = links[random.choice(len(links), p=weight / weight.sum())]
        dark = np.argwhere(np.isfinite(network.link_km) & np.isinf(link_km))
        both_ways = network.duplex or random.random() < 0.3
        draw = random.random()
        if len(dark) and draw < 0.5:
            beside = dark[np.isin(dark, dropped).any(axis=1)]
            options = beside if len(beside) and random.random() < 0.7 else dark
            tail, head = options[random.integers(len(options))]
            for link in [(tail, head), (head, tail)][: 1 + both_ways]:
                link_km[link] = network.link_km[link]
        if draw > 0.1 or not len(dark):
            for link in [dropped, dropped[::-1]][: 1 + both_ways]:
                link_km[link] = np.inf
        return link_km

    def _try(
        self,
        link_km: Floats,
        budget: Budget,
        moves: float,
        leeway: float,
        *,
        warm: float = 0,
        thin: bool = False,
    ) -> None:
        """Search on these fibres alone, and move there if that costs at most ``leeway`` more."""
        network = self._network
        budget.spend(3e5 + 40 * network.node_count**2 + 1000 * len(self._design.routing.gbps))
        large = network.node_count > _MANY_NODES
        candidates = Candidates(self._as_seen_by_the_search(), shortest_only=large, link_km=link_km)
        if network.limits_delay:
            candidates = candidates.within(0)
        routing = carried_over(candidates.problem, self._design.routing)
        if routing is None:
            return
        found = light(candidates, routing)
        steps = capacity_steps(candidates.problem, complete=False)
        annealer = Annealer(candidates.problem, steps, routing, int(self._random.integers(2**62)))
        if thin:
            annealer.thin(budget.part(0.4 * budget.left))
        seconds = max(0.002, moves * annealer.lit_arcs * annealer.move_seconds)
        finishing = min(0.3 * budget.left, 0.1 + 0.01 * network.node_count)
        part = budget.part(min(seconds, budget.left - finishing))
        cycle = annealer.cycle(part, math.inf, warm=warm)
        for last in deque(cycle, maxlen=1):
            found = min(found, light(candidates, last), key=lambda design: design.power)
        found = Design.of(network, found.routing, found.lightpaths)
        if found.power < self._design.power + leeway + 0.5 * network.fibre_power.max():
            self._run.offer(found)
            found = FibreRouter(network, found).improve(budget)
        if found.power < self._design.power + leeway:
            self._design = found
            self._run.offer(found)

    def _as_seen_by_the_search(self) -> Network:
        """No amplifiers; but where links need several fibres, each lightpath's share of them."""
        network, equipment = self._network, self._network.equipment
        wavelengths = equipment.wavelengths_per_fibre or 1
        crossing = slots_in_use(self._network, self._design.lightpaths).values()
        crowded = sum(count for count in crossing if count > 0.8 * wavelengths) / sum(crossing)
        share = round(crowded, 1) * equipment.amplifier_power / wavelengths
        per_km = share / (equipment.span_km or math.inf)
        return replace(
            network,
            rates=tuple(
                replace(rate, power_per_km=min(1e9, rate.power_per_km + per_km))
                for rate in network.rates
            ),
            equipment=replace(
                equipment, amplifier_power=0, switch_power=min(1e9, equipment.switch_power + share)
            ),
        )
