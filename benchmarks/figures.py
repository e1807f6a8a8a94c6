"""The figures that the tables share: medians over the seeds, and their text."""

import math
from collections.abc import Iterable, Sequence
from statistics import median
from typing import NamedTuple

from benchmarks.probe import Result
from lipto_engine.model.wording import number_text

NONE = "–"


class Known(NamedTuple):
    """The best plan and bound on record for a network."""

    power: float
    bound: float = 0


def medians(results: Result) -> Result:
    """A part's results by size, each with the median of every figure over its seeds."""
    ordered = sorted(results, key=lambda n: (results[n]["nodes"], results[n]["demands"], n))
    return {name: results[name] | _medians(results[name]) for name in ordered}


def _medians(result: Result) -> Result:
    if "failed" in result or not result.get("runs"):
        return {}
    runs = [_figures(run) for run in result["runs"]]
    return {key: median(run[key] for run in runs) for key in runs[0]}


def _figures(run: Result) -> dict[str, float]:
    figures = {key: value for key, value in run.items() if isinstance(value, int | float)}
    if history := run.get("history"):
        figures |= {
            "first": history[0][0],
            "near": time_to(history, 1.05 * run["power"]),
            "best": time_to(history, run["power"]),
            "early": power_at(history, 1),
        }
        for number, (seconds, power) in enumerate(run.get("shorter", ())):
            figures[f"behind{number}"] = excess(power_at(history, seconds), power)
    return figures


def power_at(history: Sequence[Sequence[float]], seconds: float) -> float:
    return min((power for at, power in history if at <= seconds), default=math.inf)


def time_to(history: Sequence[Sequence[float]], power: float) -> float:
    return min(at for at, found in history if found <= power * (1 + 1e-9))


def excess(value: float, base: float) -> float:
    """The share by which ``value`` is above ``base``."""
    return value / base - 1 if base else 0.0 if not value else math.inf


def beside(ours: Result, others: Result) -> dict[str, tuple[Result, Result]]:
    """The networks that two parts have both run, as the same problem and in the same time."""
    return {
        name: (result, others[name])
        for name, result in ours.items()
        if name in others
        and all(result.get(key) == others[name].get(key) for key in ("fingerprint", "limit"))
    }


def measured(results: Iterable[Result]) -> str:
    return "; ".join(sorted({r.get("measured", "an earlier LIPTO") for r in results}))


def seeds(results: Iterable[Result]) -> str:
    return span([len(result["runs"]) for result in results if "runs" in result])


def span(values: Sequence[float]) -> str:
    return " to ".join(map(number, sorted({min(values), max(values)}))) if values else ""


def number(value: float | None, absent: str = NONE) -> str:
    return absent if value is None or not math.isfinite(value) else number_text(value)


def percent(fraction: float, sign: str = "") -> str:
    if math.isinf(fraction):
        return "no plan"
    return f"{round(fraction, 3) + 0:{sign}.1%}"  # adding 0 turns -0.0 into 0.0


def table(header: str, rows: Iterable[Sequence[object]], align: str = "---:") -> str:
    titles = header.split("|")
    body = [[*row, *[NONE] * (len(titles) - len(row))] for row in rows]
    lines: list[Sequence[object]] = [titles, ["---"] + [align] * (len(titles) - 1), *body]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines) if body else ""
