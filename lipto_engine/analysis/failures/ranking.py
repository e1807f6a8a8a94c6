"""Examining all of a plan's failures, with progress, for as long as the caller allows."""

from collections.abc import Callable, Iterable

from lipto_engine.analysis.failures.impact import Impact, by_harm
from lipto_engine.model import Failure, Plan, Project

DETAIL_LIMIT = 500_000  # flows × failures; beyond it, the details of all would fill the memory


def examine_failures(
    project: Project,
    plan: Plan,
    progress: Callable[[list[Impact]], None],
    failures: Iterable[Failure] | None = None,
    nodes: bool = False,
    stop: Callable[[], bool] = lambda: False,
) -> None:
    """Tell ``progress`` the damage of all failures, and then of each as its loss is worked out.

    Those that hit the most traffic come first. Once ``stop`` returns True, only those go on that
    need no search for room.
    """
    from lipto_engine.analysis.failures.analyser import FailureAnalyser  # loads numpy

    analyser = FailureAnalyser(project, plan, nodes)
    impacts = list(map(analyser.damage, analyser.failures if failures is None else failures))
    detailed = len(impacts) * len(plan.flows) <= DETAIL_LIMIT or len(impacts) == 1
    impacts = [
        analyser.respond(each, detailed=detailed) if each.planned or not each.hit_gbps else each
        for each in impacts
    ]
    progress(impacts)
    for impact in sorted(impacts, key=lambda each: -each.hit_gbps):
        if impact.lost_gbps is None and not stop():
            progress([analyser.respond(impact, stop, detailed=detailed)])


def rank_failures(
    project: Project,
    plan: Plan,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[list[Impact]], None] = lambda impacts: None,
    *,
    nodes: bool = False,
) -> list[Impact]:
    """Every failure, the most harmful first. ``nodes`` adds those of nodes."""
    found: dict[Failure, Impact] = {}

    def keep(impacts: list[Impact]) -> None:
        found.update((impact.failure, impact) for impact in impacts)
        progress(impacts)

    examine_failures(project, plan, keep, nodes=nodes, stop=stop)
    return by_harm(found.values())
