"""The optimisers. Importing this is quick: their libraries load with the first solve."""

from lipto_engine.optimise.methods import DECLARED
from lipto_engine.optimise.methods.declaration import DEFAULT_SECONDS
from lipto_engine.optimise.options import Progress
from lipto_engine.optimise.solver import (
    DEFAULT_SCHEDULE_SECONDS,
    prepare,
    refusal,
    schedule,
    shut_down,
    solve,
    warm_up,
)

__all__ = [
    "DECLARED",
    "DEFAULT_SCHEDULE_SECONDS",
    "DEFAULT_SECONDS",
    "Progress",
    "prepare",
    "refusal",
    "schedule",
    "shut_down",
    "solve",
    "warm_up",
]
