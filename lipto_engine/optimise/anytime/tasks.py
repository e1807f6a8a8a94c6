"""The tasks that ``auto`` and ``exact`` are made of. Each gives what it finds to the run."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from lipto_engine.errors import SolverError
from lipto_engine.optimise.anytime.first_plan import FirstPlan
from lipto_engine.optimise.bounds.fibres import shared_fibre_bound, spanning_tree_power
from lipto_engine.optimise.budget import WORK_PER_SECOND, Budget
from lipto_engine.optimise.paper.relaxation import relax, tolerant_bound
from lipto_engine.optimise.problem.candidates import candidates_of
from lipto_engine.optimise.problem.design import Design, Routing, total_power
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.programme import jobs
from lipto_engine.optimise.routing.along_fibres import along_fibres, is_slow_to_relax
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.supply.shortage import Shortages

if TYPE_CHECKING:
    from lipto_engine.optimise.anytime.turns import Turns

DENSE, HIGHS = "the dense branch and cut", "HiGHS"
_MOST_DENSE_SETS = 5000  # sets of routers × scenarios; the dense tree holds all their cut-sets
_BEFORE_FIBRE_TREE = 0.4  # of the time for bounds, at most
_TREE_NODES_PER_SECOND = 100  # what a work limit gives HiGHS


class Tasks:
    """Making one gives the run its first plan and bound, from the relaxation."""

    def __init__(self, run: Run) -> None:
        self.run, network = run, run.network
        self._cheapest = candidates_of(network)
        self.problem = self._cheapest.problem
        self._relaxed = replace(self.problem, network=network.relaxed())  # for the bounds
        self._granularity = Granularity(network)
        self._amplifiers = 0.0  # the least that they are known to draw
        if is_slow_to_relax(self.problem) and (quick := along_fibres(self._cheapest)):
            self._relaxation, routing = quick
        else:
            _, routing = relax(self.problem)
            self._relaxation = tolerant_bound(self.problem, routing)
        self.first = FirstPlan(run, self._cheapest, routing)
        self._prove("the relaxation", self._relaxation)
        if kept := network.installed.kept:
            self._prove("the kept lightpaths", total_power(network, dict(kept)))

    def bound_fibres(self, least: float = 0) -> None:
        """``least`` is a bound on the amplifiers, besides those that need no kernels."""
        network = self._relaxed.network
        if network.equipment.amplifier_power and len(network.size):
            lit = total_power(network, dict(network.installed.kept)) - network.kept_power
            self._amplifiers = max(least, spanning_tree_power(network), lit * (1 - 1e-9))
            self._prove("the shared fibres", shared_fibre_bound(self._relaxed))
            self._prove("the lit fibres", self._relaxation + self._amplifiers)

    def bound_by_prices(self, budget: Budget) -> None:
        """The Lagrangian bounds and those on the fibres, with the kernels."""
        from lipto_engine.optimise.anytime.pricing import Pricing
        from lipto_engine.optimise.bounds.lit_fibres import LitFibres
        from lipto_engine.optimise.tree.fibre_tree import FibreTree, is_worth_growing

        def prove(source: str, bound: float) -> None:
            self._prove(source, bound + self._amplifiers)

        problem = self._relaxed
        if not len(problem.network.size):
            return
        if problem.network.equipment.amplifier_power:
            fibres = LitFibres(problem, routed=False)
            self.bound_fibres(fibres.amplifiers(fibres.start, budget))
        branching = is_worth_growing(problem, budget.seconds)
        pricing = Pricing(problem, self.run.scenarios, prove)
        pricing.climb(budget.part(budget.left * (_BEFORE_FIBRE_TREE if branching else 1)))
        if branching and pricing.last and not budget.over():
            for bound in FibreTree(*pricing.last).grow(budget):
                self._prove("the tree of fibres", bound)
                if budget.over():
                    break

    def plant_tree(self, turns: "Turns", budget: Budget) -> None:
        """Give the turns a tree of node prices, if that is likely to gain anything."""
        from lipto_engine.optimise.anytime.planting import is_worth_planting, planted
        from lipto_engine.optimise.anytime.tree_goal import RunGoal

        run, network = self.run, self.run.network
        if run.best and not budget.over() and is_worth_planting(self._relaxed, budget.seconds):
            goal = RunGoal(run, self._cheapest, self._relaxed, network.kept_power)
            if tree := planted(self._relaxed, goal, budget.part(0.3 * budget.left)):
                turns.add_tree(tree, goal)

    def find_any_plan(self, budget: Budget) -> None:
        """While there is none: the integer programme that lacks the least supply.

        Raises:
            ShortageError: it lacks some.
        """
        run = self.run
        shortages = Shortages(run.network, run.names)
        for strict, assigned in self._models():
            request = self._request(None, budget, strict=strict, assigned=assigned)
            try:
                for finding in jobs.results(request, lambda: budget.over() or bool(run.best)):
                    if not isinstance(finding, jobs.Shortfall):
                        self._take(HIGHS, [finding])
                    elif finding.pairs and not run.best:
                        raise shortages.of_lightpaths(finding.pairs, proven=True)
                    elif not run.best:
                        raise shortages.of_fibres(finding.links, proven=True)
            except SolverError as error:
                run.warn(str(error))
            if run.best or budget.over():
                return

    def prune(self, budget: Budget) -> None:
        """The paper's pruning, where it honours the rules."""
        from lipto_engine.optimise.paper.pruning import prune

        network = self.run.network
        if self.problem.restricts_paths or network.failures or network.installed.use != "ignore":
            return
        problem = replace(self.problem, network=network.both_ways())
        pruned = prune(problem, relax(problem)[1], budget.over)
        if network.two_way:  # the mean of each demand's flows and its mirror image's
            listed = len(network.size)
            flows = ((d % listed, path[:: 1 if d < listed else -1], g) for d, path, g in pruned)
            pruned = Routing.of(network.size, flows)
        self.run.offer(self.first.lighting.light(pruned))

    def branch_in_highs(self, budget: Budget, *, has_good_plan: bool) -> None:
        if not (self.run.best and self.run.power):
            return
        try:
            for strict, assigned in self._models():
                model = {"strict": strict, "assigned": assigned, "has_good_plan": has_good_plan}
                while not budget.over() and self._branch_once(budget, **model):
                    pass
        except SolverError as error:
            self.run.warn(f"{error} The plan and the bound are those found without it.")

    def _models(self) -> list[tuple[bool, bool]]:
        """Whether each is strict, and whether it assigns slots. One is tried only if those before
        it ended with a solution that is no plan: it had no slots, or leaned on the tolerance.
        """
        limited = self.run.network.fibres is not None
        tolerant = [(False, False), (False, True)][: 1 + limited]
        return [*tolerant * bool(len(self._relaxed.network.size)), (True, limited)]

    def _request(self, in_hand: Design | None, budget: Budget, **model: Any) -> jobs.ProofRequest:
        request = jobs.ProofRequest(self.run.network, in_hand, **model)
        if budget.counted:
            return replace(request, nodes=int(min(budget.left * _TREE_NODES_PER_SECOND + 1, 2**30)))
        return replace(request, seconds=budget.left)

    def _branch_once(self, budget: Budget, **model: bool) -> bool:
        """Returns whether it was cut short, for a better plan to start from."""
        run = self.run
        request, own = self._request(run.best, budget, **model), [run.power]

        def outdated() -> bool:
            return run.power < min(own) * (1 - 1e-9) and budget.share_used < 0.4

        for finding in jobs.results(request, lambda: budget.over() or outdated()):
            own += [finding.power] if isinstance(finding, Design) else []
            self._take(HIGHS, [finding])
        if budget.counted:
            budget.spend(budget.left * WORK_PER_SECOND * (1 if request.strict else 0.9))
        return outdated()

    def branch_densely(self, budget: Budget, most_variables: int) -> None:
        """The integer programme of a small network, in LIPTO's own branch and cut."""
        from lipto_engine.optimise.programme.bounding import BoundingModel
        from lipto_engine.optimise.programme.small_tree import SmallProof

        run = self.run
        if budget.over() or not (run.best and run.power and len(self._relaxed.network.size)):
            return
        if 2 ** min(run.network.router_count, 12) * (1 + len(run.scenarios)) > _MOST_DENSE_SETS:
            return
        model = BoundingModel(self._cheapest, run.best, totals=True)
        if model.proves and len(model.matrix.cost) <= 1.3 * most_variables:
            findings = SmallProof(model).close_gap(budget, run.bound, lambda: run.power)
            self._take(DENSE, findings)

    def _take(self, source: str, findings: Iterable[jobs.Finding]) -> None:
        for finding in findings:
            if isinstance(finding, Design):
                self.run.offer(finding)
            elif isinstance(finding, str):
                self.run.distrust(source, finding)
            elif not isinstance(finding, jobs.Shortfall):
                self.run.raise_bound(source, finding)

    def _prove(self, source: str, bound: float) -> None:
        self.run.raise_bound(source, self._granularity.round_up(bound))
