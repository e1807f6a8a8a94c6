"""The write-up of a reproduction, in Markdown: every number in it comes from the runs."""

import math
import platform
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from lipto_engine.model.wording import count_text, number_text
from lipto_engine.runtime.child import usable_cores
from lipto_engine.studies.outcomes import Outcome
from lipto_engine.studies.paper.claims import PAPER_HOPS, Claim, Verdict, savings
from lipto_engine.studies.paper.experiments import (
    BYPASS_FIGURES,
    EXAMPLE,
    FIGURES,
    PRUNING,
    TABLE,
)
from lipto_engine.studies.running import duration_text
from lipto_engine.studies.statistics import Results
from lipto_engine.studies.sweep import SweepRun

SOURCE = (
    "P. Saengudomlert, *Power-Aware Logical Topology Optimization for IP-over-WDM Networks Based"
    " on Per-Lightpath Power Consumption Model* (2015). Its figures and its 8-node topology are"
    " not available to us, so **the 8-node network is a stand-in**, and only the numbers in its"
    " text are compared. It gives the power of 40G as 2.5 in the text and 2.4 in Table 3; these"
    " runs use 2.4."
)
_VERDICTS = (
    "Each test is our reading of the paper's words. A ± is a 95% confidence interval over the"
    " seeds. A verdict is *on average* where the mean decides it but the interval does not."
)


def summary_text(results: Mapping[str, Results], claims: Sequence[Claim], command: str) -> str:
    sections = {
        "Set-up": _set_up(results, command),
        "Claims": _claims(claims),
        "Example 1": _example(results[EXAMPLE]),
        "Table 2: the integer programme against pruning": _table(results[TABLE]),
    }
    sections |= {title: _figure(name, results[name]) for name, title in FIGURES.items()}
    body = "".join(f"\n## {title}\n\n{text}\n" for title, text in sections.items())
    return f"# The paper, reproduced\n\n{SOURCE}\n{body}"


def verdicts_text(claims: Sequence[Claim]) -> str:
    """Such as "19 claims. Holds: 12; holds on average: 5; not settled: 2."."""
    counts = Counter(claim.verdict for claim in claims)
    parts = "; ".join(
        f"{verdict.value}: {counts[verdict]}" for verdict in Verdict if counts[verdict]
    )
    return f"{count_text(len(claims), 'claim')}. {parts.capitalize()}."


def _set_up(results: Mapping[str, Results], command: str) -> str:
    outcomes = [outcome for each in results.values() for outcome in each.outcomes.values()]
    versions = " and ".join(sorted({outcome.lipto for outcome in outcomes}))
    sweep = results[TABLE].sweep
    work = duration_text(sum(outcome.seconds or 0 for outcome in outcomes))
    return (
        f"From `{command}`, with LIPTO {versions} on {platform.system()} {platform.machine()} with"
        f" {count_text(usable_cores(), 'core')}. Each point has the seeds {sweep.seeds[0]} to"
        f" {sweep.seeds[-1]}. Each of the {len(outcomes)} runs had one core, and their times add up"
        f" to {work}. `auto` had at most {sweep.variants[-1].time_limit:g} s a run."
    )


def _claims(claims: Sequence[Claim]) -> str:
    rows = ((c.source, c.statement, c.test, c.measured, f"**{c.verdict.value}**") for c in claims)
    table = _markdown(("Where", "The paper's claim", "Test", "Measured", "Verdict"), rows)
    return f"{verdicts_text(claims)} {_VERDICTS}\n\n{table}"


def _example(results: Results) -> str:
    rows = []
    for run in results.sweep.all_runs():
        outcome = results.outcomes[run]
        figures = map(_number, (outcome.lightpaths, outcome.lower_bound))
        rows.append((f"`{run.variant.method}`", *figures, outcome.status))
    return _markdown(("Method", "Lightpaths", "Lower bound", "Status"), rows)


def _table(results: Results) -> str:
    sweep = results.sweep
    (alpha,) = sweep.values
    names = [
        "The paper's programme",
        *(variant.method.capitalize() for variant in sweep.variants[1:]),
    ]
    rows = (
        (
            str(seed),
            *(
                _cell(results.outcomes[SweepRun(alpha, seed, v)], v.searches)
                for v in sweep.variants
            ),
        )
        for seed in sweep.seeds
    )
    return (
        f"Lightpaths, which here equal the power, and time, on the 8-node stand-in at α = {alpha}."
        " The paper's integer programme is solved as published, in HiGHS, and `exact` is LIPTO's"
        f" own proof; each has at most {sweep.variants[0].time_limit:g} s. Bold is"
        " proven optimal; in brackets is the lower bound of a search that ran out of time.\n\n"
        f"{_markdown(('Seed', *names), rows)}\n\n"
        "On its own network and machine, the paper reports 17 to 20 lightpaths in 2,915 to 17,023 s"
        " for the programme, and 18 to 21 in about 13 s for pruning."
    )


def _cell(outcome: Outcome, searched: bool) -> str:
    if not outcome.solved:
        return "no plan"
    power = _number(outcome.power)
    if outcome.status == "optimal":
        power = f"**{power}**"
    elif searched:
        power += f" (≥ {_number(math.floor((outcome.lower_bound or 0) * 10 + 1e-6) / 10)})"
    seconds = outcome.seconds or 0
    return f"{power} in {seconds:.{1 if seconds >= 1 else 2 if seconds >= 0.1 else 3}f} s"


def _figure(name: str, results: Results) -> str:
    baseline, _, auto = results.sweep.variants
    on_bypass = name in BYPASS_FIGURES
    columns = {
        "No bypass" if on_bypass else "10G only": (baseline, "power"),
        "Pruning": (PRUNING, "power"),
        "Auto": (auto, "power"),
        "Bound": (auto, "lower_bound"),
    }
    rows = []
    for value in results.sweep.values:
        row = [_mean(results.samples(v, value, measure), ".1f") for v, measure in columns.values()]
        row += [_mean(savings(results, value, by=v), "z.1f", "%") for v in (PRUNING, auto)]
        if on_bypass:
            row.append(_mean(results.samples(PRUNING, value, "mean_hops"), ".2f"))
        rows.append([f"{value:g}", *row])
    header = ["α", *columns, "Pruning saves", "Auto saves", *["Pruning's hops"] * on_bypass]
    notes = [results.left_out_text()]
    if name == "figure4":
        header.append("The paper's hops")
        rows = [[*row, str(hops)] for row, hops in zip(rows, PAPER_HOPS, strict=True)]
        proven = sum(results.count("optimal", baseline, value) for value in results.sweep.values)
        runs = len(results.sweep.values) * results.sweep.runs
        notes.append(f"`exact` proved the baseline optimal in {proven} of {runs} runs")
    parts = [f"![{FIGURES[name]}]({name}.png)", _markdown(header, rows)]
    return "\n\n".join([*parts, *(f"{note}." for note in notes if note)])


def _mean(samples: Mapping[int, float], form: str, unit: str = "") -> str:
    if not samples:
        return "none"
    return f"{statistics.fmean(samples.values()):{form}}{unit}".replace("-", "−")


def _number(value: float | None) -> str:
    return "none" if value is None else number_text(value)


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
