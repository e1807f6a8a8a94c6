"""``auto``"""

from typing import TYPE_CHECKING

from lipto_engine.optimise.methods.declaration import ANYTIME_RULES, Method

if TYPE_CHECKING:
    from lipto_engine.optimise.run import Run


def _run(run: "Run") -> None:
    from lipto_engine.optimise.anytime.start import improve

    improve(run, programme_first=False)


METHOD = Method(
    name="auto",
    summary="Searches for better plans and proves a bound, until they meet or time runs out.",
    honours=ANYTIME_RULES,
    run=_run,
    anytime=True,
)
