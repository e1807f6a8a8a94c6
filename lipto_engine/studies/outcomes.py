"""Doing one run, and what is kept of it."""

from dataclasses import dataclass, field, replace

from lipto_engine.analysis.fibre_use import fibre_use
from lipto_engine.analysis.upgrade import count_of, upgrade_to
from lipto_engine.errors import InputError, LiptoError, NoPlanError, ShortageError, UnroutableError
from lipto_engine.model import Lightpath, Plan, Project
from lipto_engine.model.wording import count_text
from lipto_engine.optimise import DEFAULT_SECONDS
from lipto_engine.studies.sweep import Sweep, SweepRun
from lipto_engine.studies.variants import PUBLISHED, Variant
from lipto_engine.studies.warm_up import warm_up_method
from lipto_engine.version import __version__

SOLVED = ("optimal", "feasible")
# Why a run has no plan: the problem has none, the method cannot honour a rule, or a fault.
STATUS_TEXTS = {"unroutable": "no plan", "refused": "refused", "failed": "failed"}
STATUSES = (*SOLVED, *STATUS_TEXTS, "unreached")  # a step after one that has no plan
_FULLEST = 3  # links that a step names


@dataclass(frozen=True, slots=True)
class Outcome:
    """The figures of a run, or the ``message`` that says why it has none.

    Attributes:
        added, fullest, plan: of a step: its new lightpaths, its fullest links in words, and the
            plan itself, on its way to the sweep's folder.
        short_links, short_pairs: where the fibres, or the installed lightpaths, ran out.
        proven: no plan exists, as against none being found.
    """

    status: str
    power: float | None = None
    lower_bound: float | None = None
    lightpaths: int | None = None
    mean_hops: float | None = None
    seconds: float | None = None
    message: str = ""
    lipto: str = __version__
    added: int | None = None
    fullest: str = ""
    short_links: tuple[tuple[str, str], ...] = ()
    short_pairs: tuple[tuple[str, str], ...] = ()
    proven: bool = False
    plan: Plan | None = field(default=None, repr=False)

    @property
    def solved(self) -> bool:
        return self.status in SOLVED

    @property
    def gap_percent(self) -> float | None:
        """The certified gap, (power − bound) / power."""
        if self.power is None or self.lower_bound is None:
            return None
        if self.status == "optimal" or self.power == 0:
            return 0.0
        return 100 * max(0.0, 1 - self.lower_bound / self.power)


Outcomes = dict[SweepRun, Outcome]


def perform(sweep: Sweep, run: SweepRun, kept: tuple[Lightpath, ...] | None = None) -> Outcome:
    """Do a run on one core. Whatever goes wrong becomes its outcome."""
    try:
        project = sweep.project_at(run.value, run.seed, kept)
        if refusal := run.variant.refusal(project):
            return refused(refusal)
        warm_up_method(run.variant.method, cores=1)
        if run.variant.method == PUBLISHED:
            return _solve_published(project, run.variant)
        plan = run.variant.solve(project, run.seed, cores=1)
        return _step_outcome(project, plan) if sweep.stepwise else plan_outcome(plan)
    except Exception as error:  # one bad run must not cost the others
        return failure(error)


def plan_outcome(plan: Plan) -> Outcome:
    count = plan.lightpath_count
    hops = sum(path.count * (len(path.route) - 1) for path in plan.lightpaths)
    mean_hops = hops / count if count else None
    if not plan.bound_is_proven:  # charts and sheets show a bound as proven
        return Outcome("feasible", plan.power, None, count, mean_hops, plan.seconds)
    return Outcome(plan.status, plan.power, plan.lower_bound, count, mean_hops, plan.seconds)


def _step_outcome(project: Project, plan: Plan) -> Outcome:
    added = count_of(upgrade_to(project, plan).added)
    uses = sorted(fibre_use(project, plan), key=lambda use: -use.share)
    fullest = ", ".join(map(str, uses[:_FULLEST]))
    return replace(plan_outcome(plan), added=added, fullest=fullest, plan=plan)


def refused(refusal: InputError) -> Outcome:
    return Outcome("refused", message=str(refusal))


def failure(error: BaseException) -> Outcome:
    if isinstance(error, UnroutableError):
        demands = count_text(len(error.reasons), "demand")
        message = f"{demands} cannot be carried. {error.reasons[0]}"
        return Outcome("unroutable", message=message, proven=True)
    if isinstance(error, ShortageError):
        return Outcome(
            "unroutable",
            message=str(error),
            short_links=error.links,
            short_pairs=error.pairs,
            proven=error.proven,
        )
    if isinstance(error, NoPlanError):
        return Outcome("unroutable", message=str(error))
    explained = isinstance(error, LiptoError)
    return Outcome("failed", message=str(error) if explained else repr(error))


def _solve_published(project: Project, variant: Variant) -> Outcome:
    from lipto_engine.optimise.published import solve_published

    project = variant.restrict(project)
    limit = variant.time_limit or DEFAULT_SECONDS
    result = solve_published(project, limit, bypass=variant.bypass)
    if result.power is None:
        cause = "It found no plan in time." if result.seconds else "The programme is too large."
        return Outcome("failed", seconds=result.seconds, message=cause)
    status = "optimal" if result.optimal else "feasible"
    return Outcome(status, result.power, result.lower_bound, seconds=result.seconds)
