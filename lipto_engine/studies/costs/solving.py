"""Solving a study's rule sets, and what their plans and bounds prove about each rule's cost."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import permutations

from lipto_engine.analysis.failures import WorstFailure, worst_failure
from lipto_engine.model import Plan, Project, Rule
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import fingerprint, usable_plan
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.studies.costs.rule_sets import CostStudy, RuleSet, Subject
from lipto_engine.studies.outcomes import Outcome, failure, plan_outcome, refused
from lipto_engine.studies.variants import Variant
from lipto_engine.studies.warm_up import must_compile, warm_up_method

LEAST_SECONDS, MOST_SECONDS = 5, 120  # of the default time for each rule set
_PAIRS_PER_SECOND = 40
_PROTECTED_FACTOR = 3  # a protected plan must be tried against every failure


def default_seconds(project: Project, subject: Subject) -> float:
    """The time for each solve. With too little, a cost is lost in the noise of the search."""
    protected = subject == "protection" or project.rules.protection != "none"
    seconds = len(project.traffic()) / _PAIRS_PER_SECOND * (_PROTECTED_FACTOR if protected else 1)
    return float(min(max(round(seconds), LEAST_SECONDS), MOST_SECONDS))


@dataclass(frozen=True, slots=True)
class Cost:
    """The power with a rule, less that without. Below 0, the rule saves.

    ``found`` is by the best plans found. Between the optimal ones it is from ``least`` to ``most``.
    """

    found: float
    least: float
    most: float
    power_without: float

    @property
    def exact(self) -> bool:
        return self.least == self.most


@dataclass(frozen=True, slots=True)
class CostRow:
    """A rule set's result. There is no ``outcome`` before its turn. The first has no ``cost``."""

    key: str
    label: str
    outcome: Outcome | None = None
    plan: Plan | None = None
    cost: Cost | None = None
    worst_failure: WorstFailure | None = None  # only in a study of protection


@dataclass(frozen=True, slots=True)
class CostProgress:
    """The rows so far, as solve number ``done + 1`` of ``total`` begins or the last one ends."""

    rows: tuple[CostRow, ...]
    done: int
    total: int
    compiling: bool = False

    def __str__(self) -> str:
        if self.compiling:
            return "Compiling the search, once"
        return f"Solving {min(self.done + 1, self.total)} of {self.total}"


def solve_costs(
    study: CostStudy,
    variant: Variant,
    seed: int = 0,
    own_plan: Plan | None = None,
    *,
    cores: int | None = None,
    progress: Callable[[CostProgress], None] = lambda news: None,
    stop: Callable[[], bool] = lambda: False,
) -> tuple[CostRow, ...]:
    """Solve one rule set at a time, each from the best plan so far that is valid for it.

    The variant must allow bypass: without it, a router at an optical site is no pure freedom.
    """
    assert variant.bypass
    pool = _Pool(study, stop)
    if own_plan := usable_plan(study.project, own_plan):
        pool.offer(own_plan)
    turns = [(rule_set, seed) for rule_set in study.rule_sets]
    if study.subject == "rules" and variant.searches:
        # The others go on from its plan. Without a second turn, their longer search would pass
        # for the rules' cost.
        turns.append((study.rule_sets[0], seed + 1))
    if must_compile(variant.method):
        progress(CostProgress(pool.rows(), 0, len(turns), compiling=True))
    warm_up_method(variant.method, cores)
    for done, (rule_set, turn_seed) in enumerate(turns):
        if stop():
            break
        progress(CostProgress(pool.rows(), done, len(turns)))
        start = pool.plan(rule_set)
        if start and start.status == "optimal":
            pool.notes[rule_set.key] = ""
        elif refusal := variant.refusal(rule_set.project):
            pool.failures[rule_set.key] = refused(refusal)
        elif start or rule_set.key not in pool.failures:
            try:
                plan = variant.solve(
                    rule_set.project, turn_seed, start=start, cores=cores, stop=stop
                )
            except Exception as error:  # one rule set without a plan must not cost the others
                pool.failures[rule_set.key] = failure(error)
            else:
                pool.offer(plan)
                cut_short = stop() and rule_set.key not in pool.notes
                pool.notes[rule_set.key] = "stopped early" if cut_short else ""
    rows = pool.rows()
    progress(CostProgress(rows, len(turns), len(turns)))
    return rows


class _Pool:
    """The best plan and bound of each rule set, whichever solve they came from."""

    def __init__(self, study: CostStudy, stop: Callable[[], bool]) -> None:
        self.notes: dict[str, str] = {}  # an entry for each rule set that was solved
        self.failures: dict[str, Outcome] = {}
        self._study, self._stop = study, stop
        self._prints = {each.key: fingerprint(each.project) for each in study.rule_sets}
        self._plans: dict[str, Plan] = {}
        self._worst: dict[str, WorstFailure | None] = {}  # of those plans, once worked out
        self._bounds = dict.fromkeys(self._prints, 0.0)
        self._looser: set[tuple[str, str]] = set()  # the first takes every plan of the second

    def offer(self, plan: Plan) -> None:
        """Give a plan to each rule set that it is valid for, and its bound to the one it is of."""
        valid = []
        for rule_set in self._study.rule_sets:
            key, fitted = rule_set.key, _fitted(plan, rule_set.project)
            if check(rule_set.project, fitted):
                continue
            valid.append(rule_set)
            if key not in self._plans or plan.power < self._plans[key].power:
                self._plans[key] = fitted
                self._worst.pop(key, None)
            if plan.bypass and plan.fingerprint == self._prints[key]:
                self._bounds[key] = max(self._bounds[key], plan.lower_bound)
        # Fewer restrictions are not enough. A router or a regenerator may join a demand's ends
        # during a failure, and it must then be protected. No plan is valid both ways in that case,
        # so one that is rules the case out.
        for loose, strict in permutations(valid, 2):
            if loose.restrictions < strict.restrictions:
                self._looser.add((loose.key, strict.key))

    def plan(self, rule_set: RuleSet) -> Plan | None:
        """With the best bound of its own rule set and the looser ones."""
        key = rule_set.key
        if (plan := self._plans.get(key)) is None:
            return None
        looser = (loose for loose, strict in self._looser if strict == key)
        bound = max(self._bounds[each] for each in (key, *looser))
        optimal = bound >= plan.power * (1 - POWER_TOLERANCE)
        return replace(
            plan,
            lower_bound=plan.power if optimal else bound,
            status="optimal" if optimal else "feasible",
            fingerprint=self._prints[key],
        )

    def rows(self) -> tuple[CostRow, ...]:
        first, *others = map(self._row, self._study.rule_sets)
        lifts = self._study.subject == "rules"
        costs = (self._cost(first, row) if lifts else self._cost(row, first) for row in others)
        return first, *(replace(row, cost=cost) for row, cost in zip(others, costs, strict=True))

    def _row(self, rule_set: RuleSet) -> CostRow:
        key, plan = rule_set.key, self.plan(rule_set)
        if plan and key in self.notes:
            note = "" if plan.status == "optimal" else self.notes[key]
        elif plan and key in self.failures:
            note = f"Another solve's plan, which fits here too. {self.failures[key].message}"
        else:
            return CostRow(key, rule_set.label, self.failures.get(key))
        if self._study.subject == "protection" and key not in self._worst:
            self._worst[key] = worst_failure(rule_set.project, plan, self._stop)
        outcome = replace(plan_outcome(plan), message=note)
        return CostRow(key, rule_set.label, outcome, plan, worst_failure=self._worst.get(key))

    def _cost(self, ruled: CostRow, without: CostRow) -> Cost | None:
        if not (ruled.plan and without.plan):
            return None
        noise = POWER_TOLERANCE * ruled.plan.power
        found, least, most = (
            0.0 if abs(difference) <= noise else difference
            for difference in (
                ruled.plan.power - without.plan.power,
                ruled.plan.lower_bound - without.plan.power,
                ruled.plan.power - without.plan.lower_bound,
            )
        )
        if (without.key, ruled.key) in self._looser:
            least = max(least, 0)
        if (ruled.key, without.key) in self._looser:
            most = min(most, 0)
        return Cost(found, least, most, without.plan.power)


def _fitted(plan: Plan, project: Project) -> Plan:
    """The plan without its claims, or the parts that only another rule set's rules call for."""
    in_use, paths = project.rules_in_use(), plan.lightpaths
    if Rule.FIBRES not in in_use and any(path.first_slots for path in paths):
        paths = tuple(replace(path, first_slots=()) for path in paths)
    recovery = plan.recovery if Rule.PROTECTION in in_use else ()
    if not project.rules.node_failures:
        recovery = tuple(entry for entry in recovery if entry.failure.kind != "node")
    return replace(
        plan,
        bypass=True,
        lower_bound=0,
        status="feasible",
        lightpaths=paths,
        recovery=recovery,
        baselines=(),
    )
