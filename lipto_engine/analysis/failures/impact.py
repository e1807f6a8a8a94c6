"""What one failure does, as plain data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from lipto_engine.analysis.service import PairLoad
from lipto_engine.model import Failure, Flow


class DemandHit(NamedTuple):
    """``cut_off``: no lightpaths at all could join its ends, so nothing could protect it."""

    source: str
    target: str
    hit_gbps: float
    lost_gbps: float
    cut_off: bool = False


@dataclass(frozen=True, slots=True)
class Impact:
    """One failure. Until the traffic has been rerouted, ``lost_gbps`` is None.

    Attributes:
        links, down: places in the project's links, and in the plan's lightpaths.
        hit_gbps: on the lightpaths that go down, or dropped to make room for protected traffic.
        cut_off_gbps: the part of the loss that nothing could protect, as behind a spur or a
            bridge. The rest, ``unprotected_gbps``, was left unprotected by choice.
        planned: the figures come from the plan's own protection, not from a search for room.
        fullest: the fullest pair of routers during the failure.
        detailed: whether ``hits``, ``moves`` and ``loads`` are filled in.
        hits: the worst loss first.
        moves: the flows that traffic moves to, the largest first.
        loads: every pair that still has a lightpath and traffic, the fullest first.
    """

    failure: Failure
    links: tuple[int, ...]
    down: tuple[int, ...] = ()
    lightpaths: int = 0
    demands: int = 0
    hit_gbps: float = 0
    lost_gbps: float | None = None
    cut_off_gbps: float = 0
    planned: bool = False
    fullest: PairLoad | None = None
    detailed: bool = False
    hits: tuple[DemandHit, ...] = ()
    moves: tuple[Flow, ...] = ()
    loads: tuple[PairLoad, ...] = ()

    @property
    def rerouted_gbps(self) -> float | None:
        """What is hit and still arrives, over other routers or on spare capacity."""
        return None if self.lost_gbps is None else self.hit_gbps - self.lost_gbps

    @property
    def unprotected_gbps(self) -> float:
        return round((self.lost_gbps or 0) - self.cut_off_gbps, 6) + 0.0  # never -0.0


def by_harm(impacts: Iterable[Impact]) -> list[Impact]:
    """By traffic lost, then traffic hit, then lightpaths down."""
    return sorted(
        impacts,
        key=lambda each: (
            -round(each.lost_gbps or 0, 4),
            -round(each.hit_gbps, 4),
            -each.lightpaths,
        ),
    )
