"""Means over a sweep's solved runs, with their confidence intervals."""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from lipto_engine.model.wording import count_text
from lipto_engine.studies.outcomes import STATUS_TEXTS, Outcomes
from lipto_engine.studies.sweep import Sweep, SweepRun
from lipto_engine.studies.variants import Variant

CONFIDENCE = 0.95

_LEFT_OUT = {
    "unroutable": "{} run{} with no plan",
    "refused": "{} refused run{}",
    "failed": "{} failed run{}",
}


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
        """A figure for each seed. Runs without a plan have none."""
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

    def missing_text(self, variant: Variant, value: float) -> str:
        """Such as "no plan", if none of a point's finished runs is solved."""
        if self.samples(variant, value):
            return ""
        found = (text for key, text in STATUS_TEXTS.items() if self.count(key, variant, value))
        return next(found, "not reached" * bool(self.count("unreached", variant, value)))

    def left_out_text(self) -> str:
        """Such as "3 runs with no plan and 1 failed run left out", or nothing."""
        counts = Counter(outcome.status for outcome in self.outcomes.values())
        parts = [
            phrase.format(f"{count:,}", "s" * (count > 1))
            for status, phrase in _LEFT_OUT.items()
            if (count := counts[status])
        ]
        return f"{' and '.join(parts)} left out" if parts else ""

    def left_out_detail(self, *, shortages: bool = True) -> str:
        """A line for each kind of run without a plan: how many there are, and the first's cause."""
        lines = []
        for status, text in STATUS_TEXTS.items():
            runs = [run for run, each in self.outcomes.items() if each.status == status]
            if runs and (shortages or status != "unroutable"):
                place = f"{runs[0].variant.label} at {runs[0].value:g}"
                more = f" (and {count_text(len(runs) - 1, 'more run')})" * (len(runs) > 1)
                cause = self.outcomes[runs[0]].message
                lines.append(f"{text.capitalize()}: {place}{more}. {cause}")
        return "\n".join(lines)
