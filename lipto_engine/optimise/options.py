"""What a caller gives to a solve, and hears back while it runs."""

from dataclasses import dataclass
from typing import Literal

from lipto_engine.model import Plan
from lipto_engine.model.limits import require_choice, require_number, require_whole

Method = Literal["auto", "pruning", "rounding", "exact"]

METHODS: dict[Method, str] = {
    "auto": "Searches for better plans and proves a bound, until they meet or time runs out.",
    "pruning": "The paper's heuristic: removes lightpaths, emptiest first, while traffic fits.",
    "rounding": "The paper's relaxation, rounded up to whole lightpaths. Instant, but wasteful.",
    "exact": "The integer programme in HiGHS. It proves the optimum of small networks.",
}
DEFAULT_SECONDS = 10.0  # for auto and exact; the others run to their end


@dataclass(frozen=True, slots=True)
class Settings:
    """The arguments of ``solve``, checked."""

    method: Method
    time_limit: float | None
    seed: int
    bypass: bool
    work_limit: int | None
    cores: int

    def __post_init__(self) -> None:
        require_choice("the method", self.method, list(METHODS))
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
