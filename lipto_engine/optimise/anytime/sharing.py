"""How the cores and the time are shared between the search, the bounds and the proof."""

from functools import partial

from lipto_engine.optimise.anytime.planting import is_worth_planting, tree_can_close
from lipto_engine.optimise.anytime.searches import Searches
from lipto_engine.optimise.anytime.tasks import DENSE, HIGHS, Tasks
from lipto_engine.optimise.anytime.threads import Worker, run_threads
from lipto_engine.optimise.anytime.tree_goal import TREE
from lipto_engine.optimise.anytime.turns import Turns
from lipto_engine.optimise.bounds.volume import is_affordable
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.programme.columns import too_large, variable_count
from lipto_engine.optimise.search.finite_fibres import Search

COMPILING = (
    "The search is being compiled, which happens once and takes about a minute."
    " Until then, plans come from pruning and the integer programme."
)

# Sizes of the integer programme, in variables.
_TINY = 200  # the dense simplex is then tried before the tree
_SMALL = 900  # for the dense simplex
_WORTH_BRANCHING = 6_000  # for HiGHS, given ten seconds
_RACE = 0.25  # of the time; then the programme must have kept up with the tree
_FEW_ON_A_PAIR = 1.5  # lightpaths
_HASTY_SECONDS = 1.8
_FEW_ROUTES = 8  # nodes
_QUICK_TO_PRUNE = 200  # demands
_MOST_SEARCH_MEMORY = 1e9  # bytes


class CoreSharing:
    """With ``programme_first``, the integer programme is tried at any size that can be built."""

    def __init__(self, tasks: Tasks, searches: Searches, *, programme_first: bool) -> None:
        self._tasks, self._run, self._searches = tasks, tasks.run, searches
        self._turns = Turns(tasks.run)
        self._variables = variable_count(tasks.problem)
        self._always_branch = programme_first and not too_large(tasks.problem)
        if programme_first and (cause := too_large(tasks.problem)):
            self._run.warn(
                f"This network is too large for exact: {cause}. It is solved as by auto."
            )

    def follow(self) -> None:
        run = self._run
        run.stage = "Searching"
        if run.settings.work_limit or run.settings.cores == 1:
            workers: list[Worker] = [self._alone]
        else:
            room = _MOST_SEARCH_MEMORY // self._searches.bytes_each
            searchers = int(max(1, min(run.settings.cores - 1, room)))
            workers = [partial(self._search, number) for number in range(searchers)]
            workers.append(self._prove)
        run_threads(run, workers)

    def _search(self, number: int, budget: Budget) -> None:
        if self._searches.wait(budget):
            self._turns.take(self._searches.new(number), budget)

    def _prove(self, budget: Budget) -> None:
        if not self._compiled_or_stand_in(budget):
            return
        branching = self._worth_branching(budget)
        if branching:
            self._find_any_plan(budget)
        if not is_affordable(self._tasks.problem) and not self._run.scenarios:
            # The other search's first cycle takes seconds here, and Stop may come sooner.
            self._searches.new(-2).go(budget.part(min(_HASTY_SECONDS, 0.3 * budget.left)))
        # A second search adds little to the first, so the bound may take all the time it can use.
        small = branching or is_worth_planting(self._tasks.problem, budget.seconds)
        share = 0.15 if small else 0.5 if self._run.scenarios else 1
        self._bound(budget.part(share * budget.left))
        if 2 * self._searches.bytes_each > _MOST_SEARCH_MEMORY and self._run.scenarios:
            return
        search = self._searches.new(-1)
        if branching:
            search.go(budget.part(min(0.05 * budget.left, self._variables / 4000)))
        self._tasks.plant_tree(self._turns, budget)
        if branching:
            self._branch_or_grow(search, budget, 1)
        self._turns.take(search, budget)

    def _alone(self, budget: Budget) -> None:
        if not self._compiled_or_stand_in(budget):
            return
        search, branching = self._searches.new(0), self._worth_branching(budget)
        if branching:
            search.go(budget.part(min(0.2 * budget.left, self._variables / 4000)))
            self._find_any_plan(budget)
        self._bound(budget.part(0.15 * budget.left))
        self._tasks.plant_tree(self._turns, budget)
        if branching:
            share = 0.1 if self._always_branch else 0.4
            self._turns.take(search, budget.part(min(share * budget.left, self._variables / 1000)))
            small = self._variables <= _SMALL
            if self._always_branch or small or budget.left > 2:
                share = 1 if self._always_branch else 0.7 if small else 0.4
                self._branch_or_grow(search, budget, share)
        self._turns.take(search, budget)

    def _branch_or_grow(self, search: Search, budget: Budget, share: float) -> None:
        """The integer programme, for a share of the time, unless the tree leaves it behind."""
        run, turns = self._run, self._turns
        closes = tree_can_close(run.network)
        if turns.tree_is_growing and (closes or self._variables > _SMALL):
            if not (closes and run.network.bypass and self._is_light()):
                ends = budget.now() + _RACE * (1 if closes else 2) * budget.left

                def behind() -> bool:
                    ahead = run.bound_from(TREE) > run.bound_from(DENSE, HIGHS)
                    return ahead and turns.tree_is_growing and budget.now() > ends

                self._branch(budget.part(share * budget.left, until=behind))
            elif self._variables <= _TINY:
                self._tasks.branch_densely(budget.part(min(0.3, _RACE * budget.left)), _SMALL)
            turns.take(search, budget, until=lambda: not turns.tree_is_growing)
        self._branch(budget.part(share * budget.left))

    def _is_light(self) -> bool:
        """Whether pairs have few lightpaths each. There the tree beats the programme by far."""
        lit = self._run.best.lightpaths if self._run.best else {}
        return sum(lit.values()) <= _FEW_ON_A_PAIR * len({option.ends for option in lit})

    def _find_any_plan(self, budget: Budget) -> None:
        if self._run.best is None:
            self._tasks.find_any_plan(budget.part(0.7 * budget.left))

    def _bound(self, budget: Budget) -> None:
        self._tasks.bound_by_prices(budget)
        if len(self._run.network.size) <= _QUICK_TO_PRUNE and not budget.halted():
            self._tasks.prune(Budget(1, budget.halted, counted=budget.counted))

    def _worth_branching(self, budget: Budget) -> bool:
        most = max(_SMALL, _WORTH_BRANCHING * (budget.seconds / 10) ** 0.5)
        network = self._run.network
        # With more routes than can be listed, the programme could state no failure or full link.
        few = (
            network.node_count <= _FEW_ROUTES
            or not network.bypass
            or network.installed.use == "only"
        )
        stated = few or not (network.failures or self._run.crowded)
        return self._always_branch or (stated and self._variables <= most)

    def _branch(self, budget: Budget) -> None:
        if budget.over():
            return
        if self._variables <= _SMALL:
            self._tasks.branch_densely(budget, _SMALL)
        # HiGHS takes larger networks, and the rare small one on which the dense simplex fails.
        self._tasks.branch_in_highs(budget, has_good_plan=True)

    def _compiled_or_stand_in(self, budget: Budget) -> bool:
        """On the first run, do what needs no kernels while they compile."""
        if self._searches.compiled():
            return not budget.over()
        self._run.stage = "Compiling (first run)"
        if not budget.counted or self._searches.broken:
            if not self._searches.broken:
                self._run.warn(COMPILING)
            meanwhile = budget.part(budget.left, until=self._searches.compiled)
            self._tasks.bound_fibres()
            self._tasks.prune(meanwhile)
            if self._worth_branching(budget):
                self._find_any_plan(meanwhile)
                self._tasks.branch_in_highs(meanwhile, has_good_plan=False)
        compiled = self._searches.wait(budget)
        self._run.stage = "Searching"
        return compiled
