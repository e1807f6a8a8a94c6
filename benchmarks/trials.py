"""What each part measures with one seed. Every plan and schedule is checked."""

import time
from collections.abc import Sequence
from dataclasses import replace

from benchmarks.probe import Result, timed, warm_up
from lipto_engine import Project, ShortageError, UnroutableError, check, schedule, solve
from lipto_engine.model.schedule import mean_over
from lipto_engine.network.installing import install_plan
from lipto_engine.network.periods import gbps_in
from lipto_engine.network.traffic import scale

GROWTH, NIGHT = 1.5, 0.5  # times the traffic
NO_TIME = 0.001  # seconds; a run with this limit does only what it must


def solved(
    seed: int, project: Project, limit: float, bypass: bool = True, method: str = "auto"
) -> Result:
    return timed(project, method, limit, seed, bypass)[1]


def long_run(seed: int, project: Project, limit: float, shorter: Sequence[float]) -> Result:
    return solved(seed, project, limit) | {
        "shorter": [(each, solved(seed, project, each)["power"]) for each in shorter]
    }


def stopped(seed: int, project: Project, limit: float, moments: Sequence[float]) -> Result:
    """A run to its limit, and the longest delay of Stop in runs that had much more time."""

    def delay(moment: float) -> float:
        pressed = time.perf_counter() + moment
        plan = solve(
            project, time_limit=12 * limit, seed=seed, stop=lambda: time.perf_counter() > pressed
        )
        ended = time.perf_counter()
        if faults := check(project, plan):
            raise AssertionError(faults[0])
        return max(0, ended - pressed)

    return solved(seed, project, limit) | {"stop": max(map(delay, moments))}


def settled(seed: int, projects: Sequence[Project], limit: float) -> Result:
    """How many are proven optimal, or to have no plan, and the longest that one took."""
    optimal = impossible = 0
    slowest = 0.0
    for project in projects:
        start = time.perf_counter()
        try:
            optimal += solved(seed, project, limit)["optimal"]
        except ShortageError as error:
            impossible += error.proven
        except UnroutableError:
            impossible += 1
        slowest = max(slowest, time.perf_counter() - start)
    return {"proven": optimal + impossible, "impossible": impossible, "seconds": slowest}


def upgraded(seed: int, project: Project, limit: float) -> Result:
    """Install a plan. Then add to it for more traffic, and switch part of it off for less."""
    plan, result = timed(project, "auto", limit, seed)
    kept = replace(install_plan(project, plan), plan=None)
    only = replace(kept, rules=replace(kept.rules, installed="only"))
    for key, later in (("upgrade", scale(kept, GROWTH)), ("night", scale(only, NIGHT))):
        run = solved(seed, later, limit)
        result |= {key: run["power"], f"{key}_gap": run["gap"]}
    return result


def scheduled(seed: int, project: Project, limit: float) -> Result:
    """A run takes the time that it is given, so the quickest one shows how the work grows."""

    def run(seconds: float) -> Result:
        start = time.perf_counter()
        found = schedule(project, time_limit=seconds, seed=seed)
        seconds = time.perf_counter() - start
        if faults := check(project, found):
            raise AssertionError(faults[0])
        return {"power": found.mean_power, "seconds": seconds}

    return run(limit) | {"quickest": run(NO_TIME)["seconds"]}


def freely(project: Project, limit: float) -> Result:
    """The mean power if each period had a network of its own, designed in ``limit``."""
    warm_up()
    powers = []
    for number in range(len(project.periods)):
        demands = (replace(d, gbps=gbps_in(d, number), by_period=None) for d in project.demands)
        period = replace(project, periods=(), demands=tuple(demands))
        powers.append(solved(0, period, limit)["power"])
    return {"power": mean_over(project.periods, powers)}
