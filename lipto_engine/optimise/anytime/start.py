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
    network, halved = run.network, run.network.halved()
    # One of two twins may stand by while the other works. Only a small programme can look for that.
    small = network.limits_delay and network.router_count <= _FEW_ROUTERS
    # An earlier plan that treats the two directions differently has no halved form.
    if halved.two_way and not small and (_earlier(run, halved) or not _earlier(run, network)):
        run.network = halved
    return Tasks(run)


def improve(run: Run, *, programme_first: bool) -> None:
    tasks = first_tasks(run)
    if earlier := _earlier(run, run.network):
        run.offer(earlier)
    run.verify()
    run.tick()
    if run.proven or run.stopped():
        return
    from lipto_engine.optimise.anytime.searches import Searches  # LLVM, after the first plan
    from lipto_engine.optimise.anytime.sharing import CoreSharing

    start = run.settings.start
    searched = start is not None and start.method in DECLARED and DECLARED[start.method].anytime
    resuming = searched and earlier is run.best and _twins_agree(run.network, earlier)
    CoreSharing(tasks, Searches(tasks, resuming=resuming), programme_first=programme_first).follow()


def _earlier(run: Run, network: Network) -> Design | None:
    """The plan to start from, if it is valid. Its bound is not taken: a file can state any."""
    if run.settings.start is None:
        return None
    plan = replace(run.settings.start, bypass=run.settings.bypass, lower_bound=0, status="feasible")
    design = None if check(run.project, plan) else design_of(network, run.names, plan)
    if design and network.two_way:
        _, flows, recovery = named_parts(network, run.names, design)
        if check(run.project, replace(plan, flows=flows, recovery=recovery)):
            return None
    return design


def _twins_agree(network: Network, design: Design | None) -> bool:
    """The searches keep one record for both twins, so neither may stand by alone."""
    lit = design.lightpaths if design and network.duplex else {}
    return all(lit.get(option.twin()) == count for option, count in lit.items())
