"""The paper's two methods on a run.

The paper knows no equipment: its power is added to the plan, and left out of the bound.
"""

from collections.abc import Callable

from lipto_engine.optimise.paper.relaxation import relax, round_up, tolerant_bound
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.design import Design, Routing, light
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.run import Run


def follow_the_paper(run: Run, *, pruning: bool) -> None:
    candidates = Candidates(run.network.without_equipment())
    problem = candidates.problem

    def offer(design: Design) -> None:
        run.best = Design.of(run.network, design.routing, design.lightpaths)

    value, relaxed = relax(problem)
    # The paper's own figure, but for the rare project in which the checker would accept less.
    proven = Granularity(problem.network).round_up(tolerant_bound(problem, relaxed))
    run.raise_bound("the relaxation", min(value, proven))
    offer(light(candidates, relaxed, round_up(problem, relaxed.loads(problem))))
    if not pruning:
        return

    def watch(share: float, routing: Callable[[], Routing]) -> None:
        run.stage = f"Pruning, {share:.0%} tried"
        if run.plan_due():
            offer(light(candidates, routing()))
        run.tick()

    run.stage = "Pruning"
    run.tick()
    from lipto_engine.optimise.paper.pruning import prune  # HiGHS loads after the first plan

    pruned = prune(problem, relaxed, lambda: run.seconds_left <= 0 or run.stopped(), watch)
    offer(light(candidates, pruned))
