"""What a caller gives to a solve, and hears back while it runs."""

from dataclasses import dataclass

from lipto_engine.model import Plan
from lipto_engine.model.limits import require_number, require_whole


@dataclass(frozen=True, slots=True)
class Settings:
    """The arguments of ``solve``, checked."""

    method: str
    time_limit: float | None
    seed: int
    bypass: bool
    work_limit: int | None
    cores: int
    start: Plan | None = None

    def __post_init__(self) -> None:
        require_whole("the seed", self.seed, -(2**63), 2**64)
        require_whole("the number of cores", self.cores, 1)
        if self.time_limit is not None:
            require_number("the time limit", self.time_limit, above=True)
        if self.work_limit is not None:
            require_whole("the work limit", self.work_limit, 1)


@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a running solve. ``plan`` is set when a better one is ready, checked."""

    seconds: float
    stage: str
    power: float
    lower_bound: float
    plan: Plan | None = None
    warning: str | None = None
