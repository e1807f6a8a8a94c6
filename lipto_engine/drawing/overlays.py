"""What another panel can lay over the map, or an export over its figure."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import ClassVar

from lipto_engine.drawing.period_overlay import PeriodOverlay
from lipto_engine.model import Lightpath, Plan

Pair = tuple[str, str]


@dataclass(frozen=True, slots=True)
class FailureOverlay:
    """A failure and its effect. ``failures.failure_overlay`` makes one from the analysis.

    Attributes:
        link_ids: the links that are down.
        down: the places in the plan of the lightpaths that go down.
        node: the name of the node that is down, if one is.
        risk: the name of the shared risk that failed, if one did.
        moved: the Gb/s that the surviving lightpaths of a pair of routers take on.
        fill: each surviving pair's traffic over its surviving capacity.
    """

    subject: ClassVar[str] = "a failure"

    link_ids: tuple[int, ...]
    down: tuple[int, ...]
    note: str = ""
    _: KW_ONLY
    node: str | None = None
    risk: str | None = None
    moved: Mapping[Pair, float] = field(default_factory=dict, hash=False)
    fill: Mapping[Pair, float] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class PairOverlay:
    """The lightpaths from one router to another, and how full they are."""

    subject: ClassVar[str] = "a pair of routers"

    source: str
    target: str
    title: str = ""


@dataclass(frozen=True, slots=True)
class FlowOverlay:
    """One flow, along the fibre routes that decide its delay."""

    subject: ClassVar[str] = "a flow"

    routers: tuple[str, ...]
    gbps: float
    title: str = ""


@dataclass(frozen=True, slots=True)
class RiskOverlay:
    """The links of a shared risk. It needs no plan."""

    subject: ClassVar[str] = "a shared risk"

    name: str


@dataclass(frozen=True, slots=True)
class ShortageOverlay:
    """The links whose fibres, and the pairs whose lightpaths, run out. It needs no plan."""

    subject: ClassVar[str] = "where the network runs out"

    links: tuple[Pair, ...]
    pairs: tuple[Pair, ...] = ()


@dataclass(frozen=True, slots=True)
class Difference:
    """Two plans of one network."""

    subject: ClassVar[str] = "a difference"

    before: Plan
    after: Plan
    title: str = ""

    def changes(self) -> tuple[list[Lightpath], list[Lightpath], list[Lightpath]]:
        """The lightpaths added, removed and kept. One on another route is another lightpath."""
        before, after = _tally(self.before), _tally(self.after)
        added, removed, kept = (
            [replace(path, count=count) for path, count in tally.items()]
            for tally in (after - before, before - after, before & after)
        )
        return added, removed, kept


Overlay = (
    FailureOverlay
    | PairOverlay
    | FlowOverlay
    | RiskOverlay
    | ShortageOverlay
    | Difference
    | PeriodOverlay
)


def _tally(plan: Plan) -> Counter[Lightpath]:
    tally: Counter[Lightpath] = Counter()
    for path in plan.lightpaths:
        tally[Lightpath(path.route, path.rate, regenerators=path.regenerators)] += path.count
    return tally
