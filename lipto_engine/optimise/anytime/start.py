"""What ``auto`` and ``exact`` do first: a plan, a bound, and any earlier plan to improve."""

from dataclasses import replace

from lipto_engine.model import Plan
from lipto_engine.model.checker import check
from lipto_engine.optimise.anytime.tasks import Tasks
from lipto_engine.optimise.problem.plans import design_of
from lipto_engine.optimise.run import Run

_FEW_ROUTERS = 6


def first_tasks(run: Run) -> Tasks:
    network = run.network
    # One of two twins may stand by while the other works. Only a small programme can look for that.
    if not (network.limits_delay and network.router_count <= _FEW_ROUTERS):
        run.network = network.halved()
    return Tasks(run)


def improve(run: Run, *, programme_first: bool) -> None:
    tasks = first_tasks(run)
    resuming = run.settings.start is not None and _resume(run, run.settings.start)
    run.verify()
    run.tick()
    if run.proven or run.stopped():
        return
    from lipto_engine.optimise.anytime.schedule import Schedule  # LLVM, after the first plan
    from lipto_engine.optimise.anytime.searches import Searches

    Schedule(tasks, Searches(tasks, resuming=resuming), programme_first=programme_first).follow()


def _resume(run: Run, start: Plan) -> bool:
    """Take up an earlier plan. Its bound is not taken: a file can state any number."""
    plan = replace(start, bypass=run.settings.bypass, lower_bound=0, status="feasible")
    design = None if check(run.project, plan) else design_of(run.network, run.names, plan)
    if design is None:
        return False
    run.offer(design)
    return run.best is design and start.method in ("auto", "exact")
