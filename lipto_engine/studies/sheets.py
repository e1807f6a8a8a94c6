"""The results of a study as tables, for CSV files and the clipboard."""

from collections.abc import Sequence

from lipto_engine.exporters.cells import Cell
from lipto_engine.studies.compare import Row
from lipto_engine.studies.outcomes import Outcome
from lipto_engine.studies.statistics import Results

_FIGURES = ("power", "lower_bound", "gap_percent", "lightpaths", "mean_hops", "seconds")


def run_rows(results: Results) -> list[list[Cell]]:
    """A header, then each finished run with all that it takes to repeat it, in a fixed order."""
    sweep = results.sweep
    header = ["project", "parameter", "value", "rate", "pairs", "seed"]
    header += ["method", "bypass", "only", "time_limit", "work_limit", "status", *_FIGURES]
    rows: list[list[Cell]] = [[*header, "power_unit", "message", "lipto"]]
    for run in sorted(sweep.all_runs(), key=lambda run: run.value):
        if outcome := results.outcomes.get(run):
            variant = run.variant
            rows.append(
                [
                    *(sweep.project.name, sweep.parameter, run.value, sweep.rate, sweep.pairs),
                    *(run.seed, variant.method, str(variant.bypass).lower(), variant.only),
                    *(variant.time_limit, variant.work_limit, outcome.status),
                    *_figures(outcome),
                    *(sweep.project.power_unit, outcome.message, outcome.lipto),
                ]
            )
    return rows


def mean_rows(results: Results) -> list[list[Cell]]:
    """A header, then each point of each variant. A ``_ci95`` is half of the interval."""
    sweep = results.sweep
    figures = [f"{figure}{suffix}" for figure in _FIGURES for suffix in ("", "_ci95")]
    rows: list[list[Cell]] = [["value", "variant", "solved", "unroutable", "failed", *figures]]
    rows[0].append("refused")  # last, as scripts may read the others by position
    for value in sweep.values:
        for variant in sweep.variants:
            row: list[Cell] = [value, variant.label, len(results.samples(variant, value))]
            row += [results.count(status, variant, value) for status in ("unroutable", "failed")]
            for figure in _FIGURES:
                found = results.mean(variant, value, figure)
                row += [tidy(found.mean), tidy(found.margin)] if found else [None, None]
            rows.append([*row, results.count("refused", variant, value)])
    return rows


def comparison_rows(rows: Sequence[Row]) -> list[list[Cell]]:
    body = ([r.label, r.outcome.status, *_figures(r.outcome), r.outcome.message] for r in rows)
    return [["variant", "status", *_FIGURES, "message"], *body]


def _figures(outcome: Outcome) -> list[Cell]:
    return [tidy(getattr(outcome, figure)) for figure in _FIGURES]


def tidy(number: float | None) -> float | None:
    return None if number is None else float(f"{number:.10g}")
