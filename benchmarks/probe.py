"""One measured solve. These functions run in a process of their own, and return plain data."""

import time
from collections.abc import Callable
from typing import Any

from lipto_engine import NoPlanError, Plan, Progress, Project, check, load, solve
from lipto_engine.runtime.child import Parent
from lipto_engine.storage.resources import example_path

Result = dict[str, Any]


def serve(parent: Parent) -> None:
    function, arguments = parent.inbox.get()
    try:
        result = function(*arguments)
    except NoPlanError as error:
        result = {"failed": "no plan", "fault": str(error)}
    parent.send(result)
    parent.inbox.get()  # stay alive until the parent has read the peak memory


def warm_up() -> None:
    """Load the libraries and the compiled search, as the window does before a solve."""
    solve(load(example_path("cost239")), work_limit=1)


def each_seed(trial: Callable[..., Result], seeds: range, *arguments: object) -> Result:
    warm_up()
    return {"runs": [trial(seed, *arguments) for seed in seeds]}


def pruning(project: Project, seconds: float) -> Result:
    solve(load(example_path("ring3")), "pruning")
    return timed(project, "pruning", seconds)[1]


def programme(project: Project, seconds: float) -> Result:
    from lipto_engine.optimise.published import solve_published

    result = solve_published(project, seconds)
    if result.power is None and not result.seconds:
        return {"failed": "too large"}
    return {"power": result.power, "bound": result.lower_bound, "seconds": result.seconds}


def timed(
    project: Project, method: str, limit: float, seed: int = 0, bypass: bool = True
) -> tuple[Plan, Result]:
    """Solve, noting by the caller's clock when each better plan arrives."""
    history: list[tuple[float, float]] = []

    def note(progress: Progress) -> None:
        if progress.plan:
            history.append((time.perf_counter() - start, progress.plan.power))

    start = time.perf_counter()
    plan = solve(project, method, time_limit=limit, seed=seed, bypass=bypass, progress=note)
    seconds = time.perf_counter() - start
    if faults := check(project, plan):
        raise AssertionError(f"{project.name}: {faults[0]}")
    return plan, {
        "power": plan.power,
        "bound": plan.lower_bound,
        "gap": plan.gap,
        "optimal": plan.status == "optimal",
        "seconds": seconds,
        "history": [*history, (seconds, plan.power)],
    }
