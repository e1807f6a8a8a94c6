"""The one entry point to every method."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from lipto_engine.errors import InputError
from lipto_engine.model import Plan, Project, Rule, Schedule
from lipto_engine.model.limits import require_choice
from lipto_engine.optimise.methods import DECLARED
from lipto_engine.optimise.methods.declaration import DEFAULT_SECONDS
from lipto_engine.optimise.options import Progress, Settings
from lipto_engine.optimise.protection.size_limit import too_large_to_protect
from lipto_engine.runtime.blas import one_blas_thread
from lipto_engine.runtime.child import usable_cores

if TYPE_CHECKING:
    from lipto_engine.optimise.run import Run

DEFAULT_SCHEDULE_SECONDS = 30.0


def solve(
    project: Project,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    seed: int = 0,
    bypass: bool = True,
    work_limit: int | None = None,
    start: Plan | None = None,
    cores: int | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """Search for the plan of least power, leaving ``project`` unchanged.

    Args:
        method: "auto", "pruning", "rounding" or "exact".
        time_limit: seconds. By default "auto" and "exact" take 10, and the others run to their end.
        seed: decides the random choices of "auto".
        bypass: False allows only lightpaths of a single link.
        work_limit: rounds of work, in place of a time limit. The run then repeats exactly.
        start: a plan for "auto" or "exact" to improve. An invalid one is ignored.
        cores: how many processes may work at once. By default, one for each core.
        stop: once this returns True, the run ends with its best plan so far.
        progress: called on the caller's thread as the plan and the bound improve.

    Raises:
        UnroutableError: lists each demand that cannot be carried, with the cause.
        ShortageError: the fibres or the installed lightpaths are too few, or seem to be.
        InputError: an argument is out of range, or the method cannot honour a rule.
    """
    started = time.monotonic()
    require_choice("the method", method, list(DECLARED))
    if error := refusal(project, method):
        raise error
    if time_limit is None and work_limit is None and DECLARED[method].anytime:
        time_limit = DEFAULT_SECONDS
    cores = usable_cores() if cores is None else cores
    settings = Settings(method, time_limit, seed, bool(bypass), work_limit, cores, start)

    from lipto_engine.network.blockers import require_routable
    from lipto_engine.optimise.run import Run

    require_routable(project)
    run = Run(project, settings, started, stop, progress)
    if len(run.network.size):
        with one_blas_thread():
            DECLARED[method].run(run)
    else:
        _keep_installed(run)
    return run.result()


def schedule(
    project: Project,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    bypass: bool = True,
    work_limit: int | None = None,
    cores: int | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Schedule:
    """Find, for each period, the installed lightpaths of least power that keep to the rules.

    If the project has none installed, they are designed for all periods. Among equal plans, those
    that switch fewer lightpaths are taken. The arguments are those of ``solve``. The time limit is
    for the whole run, 30 s by default, and ``progress`` tells of the mean power.

    Raises:
        UnroutableError: lists each demand that cannot be carried, with the cause.
        ShortageError: in some period the installed lightpaths or the fibres are too few.
        InputError: the project has no periods, or an argument is out of range.
    """
    started = time.monotonic()
    if not project.periods:
        raise InputError("the project has no periods", "Add a day profile, or import matrices")
    if error := too_large_to_protect(project):
        raise error
    if time_limit is None and work_limit is None:
        time_limit = DEFAULT_SCHEDULE_SECONDS
    cores = usable_cores() if cores is None else cores
    settings = Settings("auto", time_limit, seed, bool(bypass), work_limit, cores)

    from lipto_engine.optimise.day.scheduler import Scheduler

    with one_blas_thread():
        return Scheduler(project, settings, started, stop or (lambda: False), progress).schedule()


def _keep_installed(run: "Run") -> None:
    """With no traffic, only the lightpaths that must be kept are lit."""
    from lipto_engine.optimise.problem.design import Design, Routing
    from lipto_engine.optimise.supply.shortage import Shortages

    network = run.network
    Shortages(network, run.names).require_room_for_kept()
    design = Design.of(network, Routing.of(network.size, []), dict(network.installed.kept))
    run.offer(design)
    run.raise_bound("the kept lightpaths", design.power)


def refusal(project: Project, method: str) -> InputError | None:
    """The error for a project with rules that the method cannot honour, at all or at its size."""
    used = project.rules_in_use()
    refused = [rule.value for rule in Rule if rule in used - set(DECLARED[method].honours)]
    if not refused:
        return too_large_to_protect(project)
    able = [name for name, other in DECLARED.items() if used <= other.honours]
    lift = "lift that rule" if len(refused) == 1 else "lift those rules"
    remedy = f"Use {' or '.join(able)}, or {lift}" if able else lift.capitalize()
    return InputError(f"the method {method} cannot honour {' or '.join(refused)}", remedy)


def warm_up() -> None:
    """Load what a solve needs, and have the search compiled in the background if it is not yet."""
    from lipto_engine.optimise.anytime import sharing  # noqa: F401
    from lipto_engine.optimise.native import library

    library.ready(tied=True)


def prepare() -> None:
    """Compile the search, unless that is done, and wait for it."""
    from lipto_engine.optimise.native import library

    while not library.ready(tied=True):
        time.sleep(0.1)


def shut_down() -> None:
    """End every process that this one started for solving, a first-run compilation included."""
    from lipto_engine.optimise.native import library
    from lipto_engine.optimise.programme import jobs

    library.stop_compiling()
    jobs.end_idle_children()
