"""``rounding``"""

from typing import TYPE_CHECKING

from lipto_engine.optimise.methods.declaration import CANDIDATE_RULES, Method

if TYPE_CHECKING:
    from lipto_engine.optimise.run import Run


def _run(run: "Run") -> None:
    from lipto_engine.optimise.paper.method import follow_the_paper

    follow_the_paper(run, pruning=False)


METHOD = Method(
    name="rounding",
    summary="The paper's relaxation, rounded up to whole lightpaths. Instant, but wasteful.",
    honours=CANDIDATE_RULES,
    run=_run,
)
