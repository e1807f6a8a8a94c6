"""The tasks that ``auto`` and ``exact`` are made of. Each gives what it finds to the run."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from lipto_engine.errors import SolverError
from lipto_engine.optimise.bounds.cut_sets import CutSets
from lipto_engine.optimise.bounds.failures import can_price_failures
from lipto_engine.optimise.bounds.fibres import least_fibre_power, shared_fibre_bound
from lipto_engine.optimise.bounds.spare import spare_steps
from lipto_engine.optimise.budget import WORK_PER_SECOND, Budget
from lipto_engine.optimise.paper.relaxation import relax, tolerant_bound
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.capacity_steps import CapacitySteps, capacity_steps
from lipto_engine.optimise.problem.design import Design, Routing
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.problem.lighting import CheapestMixes, Lighting
from lipto_engine.optimise.programme import jobs
from lipto_engine.optimise.protection.additions import protected
from lipto_engine.optimise.protection.scenarios import Scenario, surviving_traffic
from lipto_engine.optimise.protection.spare import SpareBundles
from lipto_engine.optimise.routing.first_routing import first_routing
from lipto_engine.optimise.run import Run

_MOST_DENSE_SETS = 5000  # sets of routers × scenarios; the dense tree holds all their cut-sets
_TREE_NODES_PER_SECOND = 100  # what a work limit gives HiGHS


class Tasks:
    """Making one gives the run its first plan and bound, from the relaxation."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._cheapest = Candidates(run.network)
        self.problem = self._cheapest.problem
        self._relaxed = replace(self.problem, network=run.network.relaxed())  # for the bounds
        self._granularity = Granularity(run.network)
        _, self.routing = relax(self.problem)
        self._relaxation = tolerant_bound(self.problem, self.routing)
        candidates = self._cheapest
        if self.problem.restricts_paths:
            candidates, self.routing = first_routing(run.project, run.names, candidates)
        self.lighting: Lighting = CheapestMixes(candidates)
        if run.network.protection == "spare":
            self.lighting = spare = SpareBundles(self.problem, run.scenarios, run.names)
            self.routing = spare.routing
        first = self.lighting.light(self.routing)
        if run.network.protection == "reroute":
            first = protected(run.network, run.scenarios, first) or first
        run.offer(first)
        self._prove("the relaxation", self._relaxation)

    @cached_property
    def _fibre_bound(self) -> float:
        network = self._relaxed.network
        amplified = network.equipment.amplifier_power and len(network.size)
        return least_fibre_power(network) if amplified else 0

    def bound_fibres(self) -> None:
        if self._fibre_bound:
            self._prove("the shared fibres", shared_fibre_bound(self._relaxed))
            self._prove("the lit fibres", self._relaxation + self._fibre_bound)

    def bound_by_prices(self, budget: Budget) -> None:
        """The direct bound, then the volume algorithm from its prices. Both need the kernels."""
        problem, scenarios = self._relaxed, self.run.scenarios
        network = problem.network
        if not len(network.size):
            return
        if network.protection == "spare" and (spare := spare_steps(problem, scenarios)):
            # It leaves unprotected traffic out, so the plain bound may still be the better.
            self._climb(budget.part(0.8 * budget.left), *spare, None, [])
        cut_sets = CutSets(network, surviving_traffic(network, scenarios))
        steps = capacity_steps(problem, complete=True)
        priced = network.protection == "reroute" and can_price_failures(problem, scenarios, budget)
        self._climb(budget.part(budget.left / (1 + 3 * priced)), problem, steps, cut_sets, [])
        if priced and not budget.over():
            self._climb(budget, problem, steps, cut_sets, scenarios)

    def _climb(
        self,
        budget: Budget,
        problem: Problem,
        steps: CapacitySteps,
        cut_sets: CutSets | None,
        scenarios: list[Scenario],
    ) -> None:
        from lipto_engine.optimise.bounds import volume
        from lipto_engine.optimise.bounds.direct import DirectBound

        direct = DirectBound(problem, steps)
        affordable = volume.is_affordable(problem)
        first = budget.part(budget.left * (0.3 if affordable else 1))
        rounds = min(400, first.seconds * WORK_PER_SECOND / direct.step_work / 1.5)
        for bound in direct.climb(max(1, int(rounds))):
            self._prove("the direct lightpaths", bound + self._fibre_bound)
            first.spend(direct.step_work)
            if first.over():
                break
        if affordable and not budget.over():
            ascent = volume.VolumeBound(problem, steps, direct.node_prices(), cut_sets, scenarios)
            for bound, work in ascent.climb():
                self._prove("the node prices", bound + self._fibre_bound)
                budget.spend(work)
                if budget.over():
                    break

    def prune(self, budget: Budget) -> None:
        """The paper's pruning, where it honours the rules."""
        from lipto_engine.optimise.paper.pruning import prune

        network = self.run.network
        if self.problem.restricts_paths or network.failures:
            return
        problem = replace(self.problem, network=network.both_ways())
        pruned = prune(problem, relax(problem)[1], budget.over)
        if network.two_way:  # the mean of each demand's flows and its mirror image's
            listed = len(network.size)
            flows = ((d % listed, path[:: 1 if d < listed else -1], g) for d, path, g in pruned)
            pruned = Routing.of(network.size, flows)
        self.run.offer(self.lighting.light(pruned))

    def branch_in_highs(self, budget: Budget, *, has_good_plan: bool) -> None:
        """If the bound stays short of the plan, the model let some traffic go within the checker's
        tolerance. A second model, which carries it all, then looks for a better plan.
        """
        if not self.run.power:
            return
        try:
            for strict in (False, True)[not len(self._relaxed.network.size) :]:
                while not budget.over() and self._branch_once(budget, has_good_plan, strict):
                    pass
        except SolverError as error:
            self.run.warn(f"{error} The plan and the bound are those found without it.")

    def _branch_once(self, budget: Budget, has_good_plan: bool, strict: bool) -> bool:
        """Returns whether it was cut short, for a better plan to start from."""
        run = self.run
        assert run.best is not None
        request = jobs.ProofRequest(run.network, run.best, has_good_plan, strict)
        if budget.counted:
            nodes = int(min(budget.left * _TREE_NODES_PER_SECOND + 1, 2**30))
            request = replace(request, nodes=nodes)
        else:
            request = replace(request, seconds=budget.left)
        own = [run.power]

        def outdated() -> bool:
            return run.power < min(own) * (1 - 1e-9) and budget.share_used < 0.4

        for finding in jobs.results(request, lambda: budget.over() or outdated()):
            own += [finding.power] if isinstance(finding, Design) else []
            self._take("HiGHS", [finding])
        if budget.counted:
            budget.spend(budget.left * WORK_PER_SECOND * (1 if strict else 0.9))
        return outdated()

    def branch_densely(self, budget: Budget, most_variables: int) -> None:
        """The integer programme of a small network, in LIPTO's own branch and cut."""
        from lipto_engine.optimise.programme.bounding import BoundingModel
        from lipto_engine.optimise.programme.small_tree import SmallProof

        run = self.run
        assert run.best is not None
        if budget.over() or not (run.power and len(self._relaxed.network.size)):
            return
        if 2 ** min(run.network.router_count, 12) * (1 + len(run.scenarios)) > _MOST_DENSE_SETS:
            return
        model = BoundingModel(self._cheapest, run.best, totals=True)
        if model.proves and len(model.matrix.cost) <= 1.3 * most_variables:
            findings = SmallProof(model).close_gap(budget, run.bound, lambda: run.power)
            self._take("the dense branch and cut", findings)

    def _take(self, source: str, findings: Iterable[jobs.Finding]) -> None:
        for finding in findings:
            if isinstance(finding, Design):
                self.run.offer(finding)
            elif isinstance(finding, str):
                self.run.distrust(source, finding)
            else:
                self.run.raise_bound(source, finding)

    def _prove(self, source: str, bound: float) -> None:
        self.run.raise_bound(source, self._granularity.round_up(bound))
