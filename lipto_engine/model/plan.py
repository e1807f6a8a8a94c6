"""A plan: the lightpaths to light, and how the traffic rides them."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Literal

from lipto_engine.model.items import Record

Status = Literal["optimal", "feasible"]


@dataclass(frozen=True, slots=True)
class Lightpath(Record):
    """``count`` lightpaths of one rate. The route lists every node passed, source first."""

    route: tuple[str, ...]
    rate: str
    count: int = 1
    _: KW_ONLY
    regenerators: tuple[str, ...] = ()  # nodes inside the route
    standby: bool = False  # it carries traffic only during a failure
    first_slots: tuple[tuple[int, ...], ...] = ()  # [lightpath, stretch], from 1

    def renamed(self, nodes: Mapping[str, str], rates: Mapping[str, str]) -> "Lightpath":
        """The same lightpaths under new names; each mapping goes from old to new."""
        return replace(
            self,
            route=_renamed(self.route, nodes),
            rate=rates.get(self.rate, self.rate),
            regenerators=_renamed(self.regenerators, nodes),
        )


@dataclass(frozen=True, slots=True)
class Flow(Record):
    """A share of one demand, with the nodes whose routers handle it, source first."""

    routers: tuple[str, ...]
    gbps: float


@dataclass(frozen=True, slots=True, order=True)
class Failure:
    """What fails: a "link" by its two ends, sorted, or a "risk" or a "node" by its one name."""

    kind: Literal["link", "risk", "node"]
    names: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Recovery(Record):
    """The flows that replace those of their demands during a failure."""

    failure: Failure
    flows: tuple[Flow, ...]


@dataclass(frozen=True, slots=True)
class Baseline(Record):
    """What the same problem draws when solved another way, kept so that a saving never shifts."""

    kind: Literal["no bypass", "pruning"]
    power: float
    lower_bound: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan(Record):
    """The result of a solve. No valid plan with this ``bypass`` draws less than ``lower_bound``.

    ``fingerprint`` identifies the problem for which that was proven.
    """

    method: str
    bypass: bool = True
    seed: int | None = 0
    seconds: float = 0
    power: float
    lower_bound: float
    status: Status
    fingerprint: str | None = field(default=None, repr=False)
    lightpaths: tuple[Lightpath, ...] = field(repr=False)
    flows: tuple[Flow, ...] = field(repr=False)
    recovery: tuple[Recovery, ...] = field(default=(), repr=False)
    baselines: tuple[Baseline, ...] = field(default=(), repr=False)

    @property
    def lightpath_count(self) -> int:
        return sum(lightpath.count for lightpath in self.lightpaths)

    @property
    def bound_is_proven(self) -> bool:
        """False for a plan from a file with no fingerprint: its bound is only stated."""
        return self.fingerprint is not None

    @property
    def gap(self) -> float:
        """The certified gap, (power − bound) / power."""
        return max(0.0, 1 - self.lower_bound / self.power) if self.power > 0 else 0.0

    @property
    def excess(self) -> float:
        """The most that the power can be above the optimum, (power − bound) / bound."""
        if self.status == "optimal" or self.power <= self.lower_bound:
            return 0.0
        return self.power / self.lower_bound - 1 if self.lower_bound > 0 else math.inf

    def renamed(
        self,
        nodes: Mapping[str, str],
        rates: Mapping[str, str],
        risks: Mapping[str, str] | None = None,
    ) -> "Plan":
        """The same plan under new names; each mapping goes from old to new."""
        if not nodes and not rates and not risks:
            return self

        def flows(old: tuple[Flow, ...]) -> tuple[Flow, ...]:
            return tuple(Flow(_renamed(f.routers, nodes), f.gbps, extra=f.extra) for f in old)

        def failure(old: Failure) -> Failure:
            names = _renamed(old.names, (risks or {}) if old.kind == "risk" else nodes)
            return Failure(old.kind, tuple(sorted(names)))

        return replace(
            self,
            lightpaths=tuple(path.renamed(nodes, rates) for path in self.lightpaths),
            flows=flows(self.flows),
            recovery=tuple(
                replace(entry, failure=failure(entry.failure), flows=flows(entry.flows))
                for entry in self.recovery
            ),
        )


def _renamed(names: tuple[str, ...], new: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(map(new.get, names, names))
