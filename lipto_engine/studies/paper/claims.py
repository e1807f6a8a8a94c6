"""Each claim of the paper's text, put to a stated test on the measured runs."""

import statistics
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import partial

from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.model.wording import number_text
from lipto_engine.studies.paper.experiments import EXAMPLE, FIGURES, PRUNING, TABLE
from lipto_engine.studies.statistics import Estimate, Results, estimate
from lipto_engine.studies.variants import Variant

PAPER_HOPS = (1.67, 1.67, 1.65, 1.62, 1.65)  # Section 4.1, for α from 0.2 to 1

# Our readings of the paper's words.
SIGNIFICANT_PERCENT = 10
NOTICEABLE_HOPS = 0.1
CLOSE_LIGHTPATHS = 2  # the widest gap in its Table 2
GREATLY_FASTER = 10

Samples = dict[int, float]  # by seed


class Verdict(Enum):
    HOLDS = "holds"
    HOLDS_ON_AVERAGE = "holds on average"
    OPEN = "not settled"
    FAILS_ON_AVERAGE = "fails on average"
    FAILS = "does not hold"


@dataclass(frozen=True, slots=True)
class Claim:
    source: str
    statement: str
    test: str
    measured: str
    verdict: Verdict


Finding = tuple[str, Verdict]
_NO_DATA = ("no solved runs", Verdict.OPEN)


def judge(results: Mapping[str, Results]) -> list[Claim]:
    """The claims in the paper's order, from the results of ``experiments`` by name."""
    return [
        Claim(
            "Example 1",
            "Rounding the relaxation takes 3 lightpaths; the minimum is 2, and pruning finds it",
            "equal",
            *_example(results[EXAMPLE]),
        ),
        Claim(
            "Theorems 1, 2",
            "Shortest-path routing gives a lower bound",
            "never above the power of `auto`",
            *_relaxation([results[name] for name in FIGURES]),
        ),
        *_bypass_claims(results["figure4"], results["figure5"]),
        *_table_claims(results[TABLE]),
        *_mixed_rate_claims("Figure 6", results["figure6"]),
        *_mixed_rate_claims("Figure 7", results["figure7"]),
        Claim(
            "Figure 7",
            "COST 239 draws more power than the 8-node network",
            "the difference, over all α, is above 0",
            *_difference(results["figure6"], results["figure7"], _pruned_power, " units"),
        ),
    ]


def verdict_above(found: Estimate, threshold: float) -> Verdict:
    """Is the mean above a threshold? Only "on average" if its interval spans the threshold."""
    sure = found.margin is not None and abs(found.mean - threshold) >= found.margin
    if found.mean > threshold:
        return Verdict.HOLDS if sure else Verdict.HOLDS_ON_AVERAGE
    return Verdict.FAILS if sure else Verdict.FAILS_ON_AVERAGE


def savings(
    results: Results, value: float, *, by: Variant = PRUNING, percent: bool = True
) -> Samples:
    """What a variant saves against a figure's baseline, on the same demands."""
    baseline = results.samples(results.sweep.variants[0], value)
    own = results.samples(by, value)
    return {
        seed: (power - own[seed]) * (100 / power if percent else 1)
        for seed, power in baseline.items()
        if seed in own and power
    }


def _example(results: Results) -> Finding:
    solved = {run.variant.method: each for run, each in results.outcomes.items() if each.solved}
    if not {"rounding", "pruning", "exact"} <= set(solved) or solved["exact"].status != "optimal":
        return _NO_DATA
    found = [solved[method].lightpaths for method in ("rounding", "exact", "pruning")]
    text = "rounding {}, minimum {}, pruning {}".format(*found)
    return text, Verdict.HOLDS if found == [3, 2, 2] else Verdict.FAILS


def _relaxation(figures: list[Results]) -> Finding:
    shares = []
    for results in figures:
        for value in results.sweep.values:
            bounds = results.samples(PRUNING, value, "lower_bound")
            best = results.samples(results.sweep.variants[-1], value)
            shares += [bounds[seed] / best[seed] for seed in bounds if best.get(seed)]
    if not shares:
        return _NO_DATA
    text = f"{min(shares):.0%} to {max(shares):.0%} of it, in {len(shares)} runs"
    return text, Verdict.HOLDS if max(shares) <= 1 + POWER_TOLERANCE else Verdict.FAILS


def _bypass_claims(eight: Results, cost239: Results) -> Iterator[Claim]:
    for source, results in (("Figure 4", eight), ("Figure 5", cost239)):
        yield _saving_is_significant(source, results, "Pruning with bypass")
        yield _saving_grows(source, results)
        if results is eight:
            hops = _trend({a: eight.samples(PRUNING, a, "mean_hops") for a in eight.sweep.values})
            yield Claim(
                source,
                f"A lightpath's mean hops ({min(PAPER_HOPS)} to {max(PAPER_HOPS)}) show no trend",
                f"the fitted change over α is under {NOTICEABLE_HOPS} hop",
                *_within(hops, NOTICEABLE_HOPS, " hops"),
            )
    yield Claim(
        "Figure 5",
        "COST 239 saves more than the 8-node network",
        "the difference, over all α, is above 0",
        *_difference(eight, cost239, partial(savings, percent=False), " lightpaths"),
    )


def _pruned_power(results: Results, value: float) -> Samples:
    return results.samples(PRUNING, value)


def _difference(
    small: Results, large: Results, measure: Callable[[Results, float], Samples], unit: str
) -> Finding:
    """Points share their seeds, so a seed's mean over all α is one independent sample."""
    extra: dict[int, list[float]] = {}
    for value in small.sweep.values:
        low, high = measure(small, value), measure(large, value)
        for seed in low.keys() & high.keys():
            extra.setdefault(seed, []).append(high[seed] - low[seed])
    return _above({seed: statistics.fmean(each) for seed, each in extra.items()}, 0, unit)


def _mixed_rate_claims(source: str, results: Results) -> Iterator[Claim]:
    lightest, next_lightest = results.sweep.values[:2]
    yield _saving_is_significant(source, results, "Pruning with mixed rates")
    yield _saving_grows(source, results)
    text, verdict = _above(savings(results, next_lightest), 0, "%")
    paying = [a for a in results.sweep.values if sum(savings(results, a).values()) > 0]
    if paying and paying[0] > next_lightest:
        text += f"; first above 0 at α = {paying[0]:g}"
    yield Claim(
        source,
        "Pruning with mixed rates saves power at loads beyond 10 Gb/s",
        f"the saving at α = {next_lightest:g}, where half the demands pass it, is above 0",
        text,
        verdict,
    )
    text, saves = _above(savings(results, lightest), 0, "%")
    opposite = dict(zip(Verdict, reversed(Verdict), strict=True))
    yield Claim(
        source,
        "With light traffic, mixed rates may not be attractive",
        f"the saving at α = {lightest:g} is not above 0",
        text,
        opposite[saves],
    )


def _saving_is_significant(source: str, results: Results, subject: str) -> Claim:
    heaviest = results.sweep.values[-1]
    return Claim(
        source,
        f"{subject} saves significant power under heavy traffic",
        f"the saving at α = {heaviest:g} is above {SIGNIFICANT_PERCENT}%",
        *_above(savings(results, heaviest), SIGNIFICANT_PERCENT, "%"),
    )


def _saving_grows(source: str, results: Results) -> Claim:
    values = results.sweep.values
    return Claim(
        source,
        "The saving grows with α",
        f"its fitted rise from α = {values[0]:g} to {values[-1]:g} is above 0",
        *_above(_trend({value: savings(results, value) for value in values}), 0, " points"),
    )


def _table_claims(results: Results) -> Iterator[Claim]:
    (alpha,) = results.sweep.values
    yield Claim(
        "Table 2",
        "Pruning comes reasonably close to the minimum (0 to 2 lightpaths above it)",
        f"at most {CLOSE_LIGHTPATHS} above it on every pattern",
        *_closeness(results, alpha),
    )
    published = results.sweep.variants[0]
    slow, fast = (results.samples(variant, alpha, "seconds") for variant in (published, PRUNING))
    unproven = results.count("feasible", published, alpha)
    finding = _NO_DATA
    if seeds := slow.keys() & fast.keys():
        ratio = sum(slow[seed] for seed in seeds) / max(1e-6, sum(fast[seed] for seed in seeds))
        short = Verdict.OPEN if unproven else Verdict.FAILS
        text = f"{'over ' if unproven else ''}{int(ratio):,} times"
        finding = text, Verdict.HOLDS if ratio >= GREATLY_FASTER else short
    yield Claim(
        "Table 2",
        "Pruning is far faster than the integer programme (226 to 1,285 times)",
        f"at least {GREATLY_FASTER} times",
        *finding,
    )
    finding = _NO_DATA
    if unfinished := results.sweep.runs - results.count("optimal", published, alpha):
        limit = number_text(published.time_limit or 0)
        if slow:
            finding = f"{unfinished} of {results.sweep.runs} unproven after {limit} s", Verdict.OPEN
    else:
        mean = statistics.fmean(slow.values())
        finding = f"{number_text(mean, 1)} s", Verdict.HOLDS if mean > 7200 else Verdict.FAILS
    yield Claim(
        "Table 2",
        "The integer programme takes over 2 hours on average",
        "its mean time to a proof, here in HiGHS",
        *finding,
    )


def _closeness(results: Results, alpha: float) -> Finding:
    """The minimum lies between the best bound and the best plan of all the methods."""
    powers, bounds = (
        [results.samples(variant, alpha, measure) for variant in results.sweep.variants]
        for measure in ("power", "lower_bound")
    )
    pruned = results.samples(PRUNING, alpha)
    if not pruned:
        return _NO_DATA
    least = [power - min(p[seed] for p in powers if seed in p) for seed, power in pruned.items()]
    most = [power - max(b[seed] for b in bounds if seed in b) for seed, power in pruned.items()]
    spans = (
        dict.fromkeys(number_text(round(n, 2)) for n in pair)
        for pair in zip(least, most, strict=True)
    )
    text = ", ".join(" to ".join(span) for span in spans) + " above it"
    if max(most) <= CLOSE_LIGHTPATHS + POWER_TOLERANCE:
        return text, Verdict.HOLDS
    return text, Verdict.FAILS if max(least) > CLOSE_LIGHTPATHS + POWER_TOLERANCE else Verdict.OPEN


def _trend(by_value: Mapping[float, Samples]) -> Samples:
    """For each seed with every point, how far its least-squares line rises from end to end."""
    values = list(by_value)
    return {
        seed: (values[-1] - values[0])
        * statistics.linear_regression(values, [by_value[value][seed] for value in values]).slope
        for seed in by_value[values[0]]
        if all(seed in samples for samples in by_value.values())
    }


def _above(samples: Samples, threshold: float, unit: str) -> Finding:
    found = estimate(list(samples.values()))
    return (_text(found, 1, unit), verdict_above(found, threshold)) if found else _NO_DATA


def _within(samples: Samples, bound: float, unit: str) -> Finding:
    if not (found := estimate(list(samples.values()))):
        return _NO_DATA
    nearness = Estimate(-abs(found.mean), found.margin, found.count)
    return _text(found, 2, unit), verdict_above(nearness, -bound)


def _text(found: Estimate, decimals: int, unit: str) -> str:
    margin = "" if found.margin is None else f" ± {found.margin:.{decimals}f}"
    return f"{found.mean:z.{decimals}f}{margin}{unit}".replace("-", "−")
