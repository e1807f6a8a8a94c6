"""A variant: one way to solve a project."""

from collections.abc import Callable, Sequence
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
from lipto_engine.optimise import DECLARED, refusal, solve

PUBLISHED = "published"  # the paper's integer programme as printed; it yields a power, not a plan


@dataclass(frozen=True, slots=True)
class Variant:
    """A method, with or without bypass, on all rates or ``only`` the one named."""

    method: str
    bypass: bool = True
    only: str | None = None
    time_limit: float | None = None
    work_limit: int | None = None

    def __post_init__(self) -> None:
        require_choice("the method", self.method, (*DECLARED, PUBLISHED))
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
        """Whether it runs until a limit or a proof."""
        return self.method == PUBLISHED or DECLARED[self.method].anytime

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
        rate = find_rate(project, self.only)
        installed = tuple(path for path in project.installed if path.rate == rate.name)
        if project.rules.installed == "keep" and installed != project.installed:
            raise InputError(
                f"with {shown(rate.name)} only, the installed lightpaths cannot all be kept",
                "Allow all rates, or ignore the installed lightpaths",
            )
        return replace(project, rates=(rate,), installed=installed)

    def refusal(self, project: Project) -> InputError | None:
        """Why this variant cannot honour the project's rules, if it cannot."""
        try:
            project = self.restrict(project)
        except InputError as error:
            return error
        if self.method != PUBLISHED:
            return refusal(project, self.method)
        if project.duplex or project.equipment:
            return InputError("the paper's programme knows no duplex or equipment", "Use exact")
        names = ", ".join(sorted(rule.value for rule in project.rules_in_use()))
        cause = f"the paper's programme does not know {names}"
        return InputError(cause, "Use exact") if names else None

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
            self.method,
            time_limit=self.time_limit,
            work_limit=self.work_limit,
            seed=seed,
            bypass=self.bypass,
            start=start,
            cores=cores,
            stop=stop,
        )


def able_variants(variants: Sequence[Variant], project: Project) -> tuple[Variant, ...]:
    """Those that honour the project's rules. If none does, all stay, to say why."""
    return tuple(each for each in variants if not each.refusal(project)) or tuple(variants)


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
