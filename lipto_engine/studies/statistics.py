"""Means over a sweep's solved runs, with their confidence intervals."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from lipto_engine.studies.outcomes import Outcomes
from lipto_engine.studies.sweep import Sweep, SweepRun
from lipto_engine.studies.variants import Variant

CONFIDENCE = 0.95


@dataclass(frozen=True, slots=True)
class Estimate:
    """A mean of ``count`` samples, ± ``margin``. One sample gives no margin."""

    mean: float
    margin: float | None
    count: int


def estimate(samples: Sequence[float]) -> Estimate | None:
    """The mean and its interval by Student's t, or None with no samples."""
    from scipy.special import stdtrit

    count = len(samples)
    if count < 2:
        return Estimate(samples[0], None, 1) if samples else None
    mean = statistics.fmean(samples)
    deviation = math.sqrt(math.fsum((sample - mean) ** 2 for sample in samples) / (count - 1))
    t = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2))
    return Estimate(mean, t * deviation / math.sqrt(count), count)


@dataclass(frozen=True, slots=True)
class Results:
    """A sweep with the runs finished so far. A ``measure`` is an attribute of ``Outcome``."""

    sweep: Sweep
    outcomes: Outcomes

    def samples(self, variant: Variant, value: float, measure: str = "power") -> dict[int, float]:
        """A figure for each seed. Unroutable and failed runs have none."""
        found = {
            seed: self.outcomes.get(SweepRun(value, seed, variant)) for seed in self.sweep.seeds
        }
        return {
            seed: figure
            for seed, outcome in found.items()
            if outcome and outcome.solved and (figure := getattr(outcome, measure)) is not None
        }

    def mean(self, variant: Variant, value: float, measure: str = "power") -> Estimate | None:
        return estimate(list(self.samples(variant, value, measure).values()))

    def count(self, status: str, variant: Variant, value: float) -> int:
        found = (self.outcomes.get(SweepRun(value, seed, variant)) for seed in self.sweep.seeds)
        return sum(outcome.status == status for outcome in found if outcome)

    def left_out_text(self) -> str:
        """Such as "3 unroutable runs and 1 failed run left out", or nothing."""
        statuses = [outcome.status for outcome in self.outcomes.values()]
        parts = [
            f"{count:,} {status} run{'s' * (count > 1)}"
            for status in ("unroutable", "failed")
            if (count := statuses.count(status))
        ]
        return f"{' and '.join(parts)} left out" if parts else ""

    def left_out_detail(self) -> str:
        """The same as a sentence, followed by the cause of the first such run."""
        for run, outcome in self.outcomes.items():
            if not outcome.solved:
                place = f"{run.variant.label} at {run.value:g}"
                return f"{self.left_out_text()} of the means. For {place}: {outcome.message}"
        return ""
