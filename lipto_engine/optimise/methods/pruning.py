"""``pruning``"""

from typing import TYPE_CHECKING

from lipto_engine.optimise.methods.declaration import CANDIDATE_RULES, Method

if TYPE_CHECKING:
    from lipto_engine.optimise.run import Run


def _run(run: "Run") -> None:
    from lipto_engine.optimise.paper.method import follow_the_paper

    follow_the_paper(run, pruning=True)


METHOD = Method(
    name="pruning",
    summary="The paper's heuristic: removes lightpaths, emptiest first, while traffic fits.",
    honours=CANDIDATE_RULES,
    run=_run,
)
