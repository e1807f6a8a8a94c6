"""``exact``"""

from typing import TYPE_CHECKING

from lipto_engine.optimise.methods.declaration import ANYTIME_RULES, Method

if TYPE_CHECKING:
    from lipto_engine.optimise.run import Run


def _run(run: "Run") -> None:
    from lipto_engine.optimise.anytime.start import improve

    improve(run, programme_first=True)


METHOD = Method(
    name="exact",
    summary="As auto, but one core stays on the proof at any size that it can be tried.",
    honours=ANYTIME_RULES,
    run=_run,
    anytime=True,
)
