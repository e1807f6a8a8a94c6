"""What a sweep is: the parameter that varies, and the runs that follow from it."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, replace
from functools import partial
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.model import Demand, Lightpath, Project, Rules
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.limits import require_choice, require_number, require_whole
from lipto_engine.model.rule_edits import with_rules
from lipto_engine.model.wording import unit_text
from lipto_engine.network import traffic
from lipto_engine.network.installed import install
from lipto_engine.storage.versions import version_for
from lipto_engine.studies.variants import PUBLISHED, Variant, find_rate

PARAMETERS = {
    "alpha": "Random demands in place of the project's, each up to α × 10 Gb/s",
    "growth": "The project's own demands, multiplied by a factor",
    "reach": "The reach of one rate, in km",
    "power": "The power of one rate's lightpath",
    "max_fill": "The share of its capacity that a node pair may fill, above 0 and up to 1",
    "max_hops": "The most lightpaths that a flow may ride",
    "max_extra_ms": "The most delay that a flow may have over its shortest fibre route, in ms",
}
RULE_PARAMETERS = ("max_fill", "max_hops", "max_extra_ms")  # fields of ``Rules``
RATE_PARAMETERS = ("reach", "power")
MAX_RUNS = 100_000
MAX_STEPS = 200


@dataclass(frozen=True, slots=True)
class SweepRun:
    """One solve. Its seed draws the random demands, if any, and the choices of ``auto``."""

    value: float
    seed: int
    variant: Variant


@dataclass(frozen=True, slots=True, kw_only=True)
class Sweep:
    """Every variant at every value, ``runs`` times, with the seeds ``seed``, ``seed + 1``, ...

    ``rate`` names the rate whose reach or power varies, and ``pairs`` counts α's demands.
    A ``stepwise`` sweep of growth keeps each value's lightpaths for the next. The first step
    follows the project's own rule for installed lightpaths; under "only", every step does.

    Raises:
        InputError: a setting is out of range, or does not suit the project.
    """

    project: Project
    parameter: str
    values: tuple[float, ...]
    variants: tuple[Variant, ...]
    runs: int = 1
    seed: int = 0
    rate: str | None = None
    pairs: int | None = None
    stepwise: bool = False

    def __post_init__(self) -> None:
        require_choice("the parameter", self.parameter, tuple(PARAMETERS))
        require_whole("the number of runs", self.runs, 1, MAX_RUNS)
        require_whole("the seed", self.seed)
        for value in self.values:
            require_number(f"a value of {self.parameter}", value)
        tidy = partial(object.__setattr__, self)
        tidy("project", replace(self.project, plan=None, outdated_plan=None))
        tidy("values", tuple(sorted({float(value) for value in self.values})))
        tidy("variants", tuple(dict.fromkeys(self.variants)))
        tidy("runs", int(self.runs))
        tidy("seed", int(self.seed))
        if not self.values or not self.variants:
            raise InputError("a sweep needs a value and a variant", "Give at least one of each")
        if self.run_count > MAX_RUNS:
            raise InputError(
                f"the sweep has {self.run_count:,} runs, and the limit is {MAX_RUNS:,}",
                "Use fewer values, variants or runs",
            )
        self._require_subject()
        require_choice("stepwise", self.stepwise, (True, False))
        if self.stepwise and self.parameter != "growth":
            raise InputError("only growth can keep each step's lightpaths", "Vary growth")
        if self.stepwise and any(variant.method == PUBLISHED for variant in self.variants):
            raise InputError("the paper's programme gives no lightpaths to keep", "Use exact")
        if self.stepwise and len(self.values) > MAX_STEPS:
            raise InputError(
                f"there are {len(self.values):,} steps, and the limit is {MAX_STEPS}",
                "Use fewer values",
            )
        for variant in self.variants:
            if variant.only is not None:
                find_rate(self.project, variant.only)
        for value in self.values if self.parameter in RULE_PARAMETERS else ():
            _rules_with(self.project.rules, self.parameter, value)
        for value in (self.values[0], self.values[-1]):  # if these fit, so do those between
            self.project_at(value, self.seed)

    def _require_subject(self) -> None:
        if (self.rate is not None) != (self.parameter in RATE_PARAMETERS):
            fault = "needs a rate" if self.rate is None else "takes no rate"
            raise InputError(
                f"a sweep of {self.parameter} {fault}",
                "Name the rate whose reach or power varies, and none otherwise",
            )
        if self.parameter == "alpha":
            require_whole("the number of pairs", self.pairs, 1)
        elif self.pairs is not None:
            raise InputError("only a sweep of alpha takes a number of pairs", "Leave it out")
        elif not self.project.traffic():
            raise InputError("the project has no traffic", "Add demands, or vary alpha")

    @property
    def run_count(self) -> int:
        return len(self.values) * len(self.variants) * self.runs

    @property
    def seeds(self) -> range:
        return range(self.seed, self.seed + self.runs)

    @property
    def axis_label(self) -> str:
        return {
            "alpha": "Traffic parameter α (× 10 Gb/s)",
            "growth": "Traffic growth factor",
            "reach": f"Reach of {self.rate} (km)",
            "power": f"Power of one {self.rate} lightpath ({unit_text(self.project.power_unit)})",
            "max_fill": "Fill limit (share of capacity)",
            "max_hops": "Hop limit (lightpaths that a flow may ride)",
            "max_extra_ms": "Limit on extra delay (ms)",
        }[self.parameter]

    @property
    def subject(self) -> str:
        """A digest of what a run's result depends on, beside the run itself."""
        parts: list[object] = [project_key(self.project), self.parameter, self.rate, self.pairs]
        # A step's slots and additions depend on the installed list, even one that plans ignore.
        today = [
            (p.route, p.rate, p.count, p.regenerators, p.first_slots)
            for p in self.project.installed
        ]
        return _digest([*parts, today] if self.stepwise else parts)

    def step_before(self, run: SweepRun) -> SweepRun | None:
        """The run whose lightpaths this one keeps."""
        place = self.values.index(run.value) if self.stepwise else 0
        return replace(run, value=self.values[place - 1]) if place else None

    def step_key(self, run: SweepRun) -> str:
        """A digest of a step and of all those before it, on which its result depends."""
        variant = [each if type(each) is not int else float(each) for each in astuple(run.variant)]
        return _digest([variant, run.seed, [v for v in self.values if v <= run.value]])

    def all_runs(self) -> list[SweepRun]:
        """Seed by seed, so that the whole curve appears early and then firms up."""
        return [
            SweepRun(value, seed, variant)
            for seed in self.seeds
            for value in self.values
            for variant in self.variants
        ]

    def project_at(
        self, value: float, seed: int, kept: tuple[Lightpath, ...] | None = None
    ) -> Project:
        """The problem at one point. ``kept`` are the lightpaths of the step before it."""
        project = self.project
        if kept is not None and project.rules.installed != "only":
            project = with_rules(install(project, kept), installed="keep")
        if self.parameter in RULE_PARAMETERS:
            return with_rule(project, self.parameter, value)
        if self.rate is not None:
            old = find_rate(project, self.rate)
            reach = self.parameter == "reach"
            new = replace(old, reach_km=value) if reach else replace(old, power=value)
            return replace(project, rates=tuple(new if r is old else r for r in project.rates))
        if self.pairs is not None:
            names = traffic.router_names(project)
            drawn = traffic.random_pairs(names, self.pairs, value, seed)
            return replace(project, demands=tuple(_with_own_terms(project, drawn)))
        return traffic.scale(project, value)


def with_rule(project: Project, parameter: str, value: float) -> Project:
    return replace(project, rules=_rules_with(project.rules, parameter, value))


def _rules_with(rules: Rules, parameter: str, value: float) -> Rules:
    typed: Any = value if value % 1 else int(value)  # so that a message says 80, not 80.0
    return replace(rules, **{parameter: typed})


def _with_own_terms(project: Project, drawn: Iterable[Demand]) -> Iterator[Demand]:
    """A drawn pair that has traffic in the project keeps its delay limit, protection and periods.

    Its demands are scaled to the drawn total, so that the protected share stays as it is.
    """
    totals, entries = project.traffic(), defaultdict(list)
    for demand in project.demands:
        entries[demand.source, demand.target].append(demand)
    for new in drawn:
        total, own = totals.get((new.source, new.target)), entries[new.source, new.target]
        if not total or version_for(own) == 1:
            yield new
            continue
        for old in own:
            periods = old.by_period and tuple(new.gbps * (gbps / total) for gbps in old.by_period)
            yield replace(old, gbps=new.gbps * (old.gbps / total), by_period=periods)


def project_key(project: Project) -> str:
    """A digest of a project as a sweep sees it: moving a node or saving a plan leaves it as is."""
    names = [[item.name for item in items] for items in (project.nodes, project.rates)]
    if sites := [node.name for node in project.nodes if not node.router]:
        names.append(sites)  # an idle one is not in the fingerprint, yet changes α's pairs
    return _digest([fingerprint(project), names, project.power_unit])


def _digest(parts: list[object]) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:10]
