"""A variant: one way to solve a project."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from lipto_engine.errors import InputError
from lipto_engine.model import LineRate, Plan, Project
from lipto_engine.model.limits import (
    require_choice,
    require_name,
    require_number,
    require_whole,
    shown,
)
from lipto_engine.optimise import METHODS, solve

PUBLISHED = "published"  # the paper's integer programme as printed; it yields a power, not a plan
SEARCHING_METHODS = ("auto", "exact", PUBLISHED)  # those that run until a limit or a proof


@dataclass(frozen=True, slots=True)
class Variant:
    """A method, with or without bypass, on all rates or ``only`` the one named."""

    method: str
    bypass: bool = True
    only: str | None = None
    time_limit: float | None = None
    work_limit: int | None = None

    def __post_init__(self) -> None:
        require_choice("the method", self.method, (*METHODS, PUBLISHED))
        require_choice("bypass", self.bypass, (True, False))
        if self.only is not None:
            require_name("the single rate", self.only)
        if self.time_limit is not None:
            require_number("the time limit", self.time_limit, above=True)
        if self.work_limit is not None:
            require_whole("the work limit", self.work_limit, 1)

    @property
    def label(self) -> str:
        parts = [self.method]
        if not self.bypass:
            parts.append("no bypass")
        if self.only is not None:
            parts.append(f"{self.only} only")
        return ", ".join(parts)

    @property
    def searches(self) -> bool:
        return self.method in SEARCHING_METHODS

    def limited(self, seconds: float, rounds: int | None = None) -> "Variant":
        """With a time limit, if it searches; for ``auto``, ``rounds`` of work take its place.

        The paper's heuristics run to their end.
        """
        if rounds is not None and self.method == "auto":
            return replace(self, time_limit=None, work_limit=rounds)
        return replace(self, time_limit=seconds) if self.searches else self

    def restrict(self, project: Project) -> Project:
        """The project with only the rates that this variant may use."""
        if self.only is None:
            return project
        return replace(project, rates=(find_rate(project, self.only),))

    def solve(
        self,
        project: Project,
        seed: int,
        *,
        start: Plan | None = None,
        cores: int | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> Plan:
        return solve(
            self.restrict(project),
            self.method,  # type: ignore[arg-type]
            time_limit=self.time_limit,
            work_limit=self.work_limit,
            seed=seed,
            bypass=self.bypass,
            start=start,
            cores=cores,
            stop=stop,
        )


def parse_variant(text: str) -> Variant:
    """Read ``METHOD[:no-bypass][:only=RATE]``. A rate's name may hold colons."""
    head, separator, only = text.partition(":only=")
    if only.endswith(":no-bypass"):
        head, only = f"{head}:no-bypass", only.removesuffix(":no-bypass")
    method, *flags = head.split(":")
    if flags not in ([], ["no-bypass"]):
        raise InputError(
            f"{shown(text)} is not a variant",
            "Write METHOD[:no-bypass][:only=RATE], such as pruning:only=10G",
        )
    return Variant(method, not flags, only if separator else None)


def find_rate(project: Project, name: str) -> LineRate:
    for rate in project.rates:
        if rate.name == name:
            return rate
    known = " or ".join(shown(rate.name) for rate in project.rates)
    remedy = f"Use {known}" if known else "Add a line rate to the project"
    raise InputError(f"no rate is named {shown(name)}", remedy)
