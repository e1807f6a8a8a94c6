"""What ``auto`` and ``exact`` do first: a plan, a bound, and any earlier plan to improve."""

from dataclasses import replace

from lipto_engine.model.checker import check
from lipto_engine.optimise.anytime.tasks import Tasks
from lipto_engine.optimise.methods import DECLARED
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.problem.plans import design_of, named_parts
from lipto_engine.optimise.run import Run

_FEW_ROUTERS = 6


def first_tasks(run: Run) -> Tasks:
    _take_start(run)
    return Tasks(run)


def improve(run: Run, *, programme_first: bool) -> None:
    earlier, start = _take_start(run), run.settings.start
    searched = start is not None and start.method in DECLARED and DECLARED[start.method].anytime
    go_on(Tasks(run), earlier if searched else None, programme_first=programme_first)


def go_on(tasks: Tasks, searched: Design | None, *, programme_first: bool = False) -> None:
    """From the first plan to the end. ``searched`` is the result of an earlier search."""
    run = tasks.run
    run.verify()
    run.tick()
    if run.proven or run.stopped():
        return
    from lipto_engine.optimise.anytime.searches import Searches  # LLVM, after the first plan
    from lipto_engine.optimise.anytime.sharing import CoreSharing

    resuming = searched is not None and searched is run.best and twins_agree(run.network, searched)
    CoreSharing(tasks, Searches(tasks, resuming=resuming), programme_first=programme_first).follow()


def worth_halving(network: Network) -> bool:
    """One twin may stand by while the other works. Only a small programme can look for that."""
    return not (network.limits_delay and network.router_count <= _FEW_ROUTERS)


def twins_agree(network: Network, design: Design) -> bool:
    """The searches keep one record for both twins, so neither may stand by alone."""
    lit = design.lightpaths if network.duplex else {}
    return all(lit.get(option.twin()) == count for option, count in lit.items())


def _take_start(run: Run) -> Design | None:
    """Halve the run's network if possible, and offer it the plan to start from, if that is valid.

    That plan's bound is not taken: a file can state any.
    """
    halved = run.network.halved() if worth_halving(run.network) else run.network
    start = run.settings.start
    plan = start and replace(start, bypass=run.settings.bypass, lower_bound=0, status="feasible")
    design = None
    if plan and not check(run.project, plan):
        design = design_of(halved, run.names, plan)
        if design and halved.two_way:
            _, flows, recovery = named_parts(halved, run.names, design)
            # A plan that treats the two directions differently has no halved form.
            if check(run.project, replace(plan, flows=flows, recovery=recovery)):
                halved, design = run.network, design_of(run.network, run.names, plan)
    run.network = halved
    if design:
        run.offer(design)
    return design
