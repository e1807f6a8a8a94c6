"""The analysis of one failure, in the form that the map draws."""

from collections import defaultdict

from lipto_engine.analysis.failures import Impact
from lipto_engine.analysis.power import breakdown
from lipto_engine.drawing.overlays import FailureOverlay, Pair
from lipto_engine.model import Plan, Project
from lipto_engine.model.limits import GBPS_TOLERANCE


def failure_overlay(project: Project, plan: Plan, impact: Impact, note: str = "") -> FailureOverlay:
    """Until ``impact`` is detailed, the overlay shows only what goes down."""
    down, failure = set(impact.down), impact.failure
    carried: dict[Pair, float] = defaultdict(float)  # by the survivors, in normal running
    for place, use in enumerate(breakdown(project, plan).lightpaths if impact.detailed else ()):
        if place not in down:
            carried[use.path.route[0], use.path.route[-1]] += use.carried_gbps
    loads = {(load.source, load.target): load for load in impact.loads}
    extra = {pair: load.gbps - carried[pair] for pair, load in loads.items()}
    return FailureOverlay(
        tuple(project.links[place].id for place in impact.links),
        impact.down,
        note,
        node=failure.names[0] if failure.kind == "node" else None,
        risk=failure.names[0] if failure.kind == "risk" else None,
        moved={pair: gbps for pair, gbps in extra.items() if gbps > GBPS_TOLERANCE},
        fill={pair: loads[pair].fill if pair in loads else 0 for pair in carried},
    )
