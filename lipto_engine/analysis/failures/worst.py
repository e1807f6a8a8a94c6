"""The failure that loses most, for the headline of a plan."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lipto_engine.analysis.failures.impact import Impact, by_harm
from lipto_engine.analysis.failures.scenarios import failure_name
from lipto_engine.model import Plan, Project
from lipto_engine.model.wording import number_text

QUICK_SECONDS = 3.0


@dataclass(frozen=True, slots=True)
class WorstFailure:
    """``impact`` is the worst of those worked out. No failure loses more than ``most_gbps``.

    None of those worked out loses more than ``unprotected_gbps`` of what is not cut off.
    """

    impact: Impact
    traffic_gbps: float
    most_gbps: float
    unprotected_gbps: float = 0

    @property
    def unavoidable(self) -> bool:
        """Whether every failure loses only traffic that nothing could protect."""
        return self.impact.planned and self.certain and not self.unprotected_gbps

    @property
    def lost_gbps(self) -> float:
        return self.impact.lost_gbps or 0

    @property
    def certain(self) -> bool:
        """False if time ran out while another failure could still be worse."""
        return self.most_gbps <= self.lost_gbps

    @property
    def amount(self) -> str:
        """The share of all traffic that is lost: "nothing", "31%", "20% to 31%" or "up to 31%"."""
        if not self.most_gbps:
            return "nothing"
        least, most = (share_text(x, self.traffic_gbps) for x in (self.lost_gbps, self.most_gbps))
        return (
            most if least == most else f"{least} to {most}" if self.lost_gbps else f"up to {most}"
        )

    @property
    def sentence(self) -> str:
        impact = self.impact
        if not self.most_gbps:
            return "No single failure loses any traffic."
        if not self.certain:
            return f"The worst single failure loses {self.amount} of all traffic."
        text = (
            f"The worst single failure, of {failure_name(impact.failure)}, loses {self.amount} of"
            f" all traffic ({number_text(self.lost_gbps, 1)} Gb/s)"
        )
        if not impact.unprotected_gbps:
            rest = " All that can be protected survives every failure." * self.unavoidable
            if impact.planned and self.unprotected_gbps:
                most = number_text(self.unprotected_gbps, 1)
                rest = f" Of the traffic left unprotected, a failure loses up to {most} Gb/s."
            return f"{text}, which nothing could protect.{rest}"
        if impact.cut_off_gbps:
            return (
                f"{text}; nothing could protect {number_text(impact.cut_off_gbps, 1)} Gb/s of it."
            )
        return f"{text}, which was left unprotected." if impact.planned else f"{text}."


def share_text(gbps: float, traffic_gbps: float) -> str:
    """Such as "31%" or "2.4%". Some loss never reads as none."""
    percent = 100 * gbps / traffic_gbps if traffic_gbps else 0
    if 0 < percent < 0.1:
        return "under 0.1%"
    return f"{number_text(round(percent, 1 if percent < 10 or percent > 99 else 0), 1)}%"


def worst_failure(
    project: Project,
    plan: Plan,
    stop: Callable[[], bool] = lambda: False,
    seconds: float = QUICK_SECONDS,
) -> WorstFailure | None:
    """The worst failure of a valid plan; None if it has no traffic.

    A failure loses no more than it hits, so few need rerouting, and none if the plan is protected.
    After ``seconds`` of processor time, or once ``stop`` returns True, the loss is a range.
    """
    if not plan.flows:
        return None
    from lipto_engine.analysis.failures.analyser import FailureAnalyser  # loads numpy

    analyser = FailureAnalyser(project, plan)
    impacts = by_harm(map(analyser.damage, analyser.failures))
    deadline, worst = time.process_time() + seconds, 0.0

    def late() -> bool:
        return stop() or time.process_time() > deadline

    for place, impact in enumerate(impacts):
        if impact.planned or (impact.hit_gbps > worst and not (place and late())):
            impacts[place] = analyser.respond(impact, late, detailed=False)
            worst = max(worst, impacts[place].lost_gbps or 0)
    return worst_of(project, impacts)


def worst_of(project: Project, impacts: Sequence[Impact]) -> WorstFailure | None:
    """The same from failures that have been examined already."""
    if not impacts or not (traffic := sum(demand.gbps for demand in project.demands)):
        return None
    worst = by_harm(impacts)[0]
    unknown = (each.hit_gbps for each in impacts if each.lost_gbps is None)
    unprotected = max(each.unprotected_gbps for each in impacts)
    return WorstFailure(worst, traffic, max([worst.lost_gbps or 0, *unknown]), unprotected)
