"""Results as Markdown, one section for each marked place in the manual."""

import math
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean, median

from benchmarks.probe import Result
from lipto_engine.model.wording import number_text

NONE = "–"
SIZES = ((0, 10), (11, 17), (18, 50), (51, 100), (101, math.inf))
PROTECTIONS = {
    "none": "Design rules, unprotected",
    "reroute": "Protected by `reroute`",
    "spare": "Protected by `spare`",
}
HEADLINE_NOTE = (
    "The gap, (power − bound) / power, is the most that could still be saved. Each network counts"
    " with its median over the seeds. Savings are means."
)
# The parts whose figures each section shows, where that is not just the part of its own name.
SHOWN = {
    "headline": ("auto", "hard", "rules", "baselines"),
    "baselines": ("auto", "baselines"),
    "protection": ("rules", "protection"),
}


def sections(results: Result, best_known: dict[str, float]) -> dict[str, str]:
    """The sections for which there are results, each with how it was measured."""
    auto, hard, rules = (
        {name: _medians(result) for name, result in _by_size(results.get(part, {}))}
        for part in ("auto", "hard", "rules")
    )
    baselines, protection = results.get("baselines", {}), results.get("protection", {})
    growth, equipment = results.get("growth", {}), results.get("equipment", {})
    found = {
        "headline": (_headline(auto, hard, rules, baselines), HEADLINE_NOTE),
        "auto": (_auto(auto, best_known), _caption(auto)),
        "hard": (_auto(hard, best_known), _caption(hard)),
        "rules": (_auto(rules, best_known), _caption(rules)),
        "protection": (_protection(rules, protection), _caption(rules, protection)),
        "baselines": (_baselines(auto, baselines), _caption(auto, baselines)),
        "growth": (_growth(growth), _caption(growth)),
        "equipment": (_equipment(equipment), _caption(equipment)),
    }
    return {name: f"{table}\n\n{note}" for name, (table, note) in found.items() if table}


def showing(sections: dict[str, str], parts: Sequence[str]) -> dict[str, str]:
    """The sections that show figures of these parts."""
    return {n: text for n, text in sections.items() if set(SHOWN.get(n, [n])) & set(parts)}


def _caption(ours: Result, others: Result | None = None) -> str:
    def measured(results: Result) -> str:
        return "; ".join(sorted({r.get("measured", "an earlier LIPTO") for r in results.values()}))

    notes = [f"Seeds of `auto`: {seeds}." for seeds in [_seeds(ours)] if seeds]
    if ours:
        notes.append(f"Measured with {measured(ours)}.")
    if others and measured(others) != measured(ours):
        notes.append(f"The baselines were measured with {measured(others)}.")
    return " ".join(notes)


def _seeds(results: Result) -> str:
    return _span([len(result["runs"]) for result in results.values() if "runs" in result])


def _span(values: Sequence[float]) -> str:
    return " to ".join(map(_number, sorted({min(values), max(values)}))) if values else ""


def power_at(history: Sequence[Sequence[float]], seconds: float) -> float:
    return min((power for at, power in history if at <= seconds), default=math.inf)


def time_to(history: Sequence[Sequence[float]], power: float) -> float:
    return min(at for at, found in history if found <= power * (1 + 1e-9))


def _by_size(results: Result) -> list[tuple[str, Result]]:
    return sorted(results.items(), key=lambda item: (item[1]["nodes"], item[1]["demands"], item[0]))


def _medians(result: Result) -> Result:
    """Each figure's median over the seeds."""
    if "failed" in result:
        return result
    runs = [
        {key: run[key] for key in ("power", "bound", "gap", "optimal", "seconds")}
        | {
            "first": run["history"][0][0],
            "near": time_to(run["history"], 1.05 * run["power"]),
            "best": time_to(run["history"], run["power"]),
            "early": power_at(run["history"], 1),
        }
        for run in result["runs"]
    ]
    return result | {key: median(run[key] for run in runs) for key in runs[0]}


def _headline(auto: Result, hard: Result, rules: Result, baselines: Result) -> str:
    """Empty without both ``auto`` and ``hard``, since the easier networks alone would flatter."""
    if not auto or not hard:
        return ""
    groups: dict[tuple[str, object], Result] = {}
    for name, r in auto.items():
        size = next(low for low, high in SIZES if r["nodes"] <= high)
        groups.setdefault(("Backbones", size), {})[name] = r
    for name, r in sorted(hard.items(), key=lambda item: _hard_kind(*item)[1]):
        groups.setdefault(_hard_kind(name, r), {})[name] = r
    for protection, label in PROTECTIONS.items():
        groups[label, 0] = {n: r for n, r in rules.items() if r["protection"] == protection}
    return _table(
        "Networks|Nodes|Limit (s)|Seeds|Proven optimal|Could still be saved, at most: mean|Worst"
        "|Saving on the paper's pruning|Saving on its integer programme",
        ([label, *_summary(group, baselines)] for (label, _), group in groups.items() if group),
    )


def _hard_kind(name: str, result: Result) -> tuple[str, int]:
    """The headline's row for a network, and a number that orders the rows."""
    if name.startswith("drawn"):
        return "Drawn, mixed rates", 0
    if name.endswith("-light"):
        return "Meshes, light traffic", result["nodes"]
    return f"`{name}`" + ("" if result["bypass"] else ", no bypass"), 10**6


def _summary(group: Result, baselines: Result) -> list[object]:
    solved = {name: r for name, r in group.items() if "failed" not in r}
    gaps = [r["gap"] for r in solved.values()]
    proven = f"{sum(r['optimal'] == 1 for r in solved.values())} of {len(group)}"
    if failed := len(group) - len(solved):
        proven += f" ({failed} failed)"
    return [
        *(_span([r[key] for r in group.values()]) for key in ("nodes", "limit")),
        _seeds(group) or NONE,
        proven,
        *(_percent(figure(gaps)) if gaps else NONE for figure in (fmean, max)),
        *(_mean_saving(solved, baselines, method) for method in ("pruning", "programme")),
    ]


def _mean_saving(group: Result, baselines: Result, method: str) -> str:
    others = [(r, baselines[name][method]) for name, r in group.items() if name in baselines]
    savings = [1 - r["power"] / other["power"] for r, other in others if other.get("power")]
    if not savings:
        return "it has no plan" if others else NONE
    partial = f" ({len(savings)} with a plan)" if len(savings) < len(group) else ""
    return _percent(fmean(savings)) + partial


def _auto(auto: Result, best_known: dict[str, float]) -> str:
    def cells(name: str, r: Result) -> list[object]:
        known = best_known.get(name)
        return [
            _number(r["power"]),
            f"{round(r['power'] / known - 1, 3) + 0:+.1%}" if known else NONE,
            _number(r["bound"]),
            _gap(r),
            *(f"{r[key]:.2f}" for key in ("first", "best", "seconds")),
            _memory(r),
        ]

    return _table(
        "Network|Nodes|Demands|Limit (s)|Power|Against best known|Bound|Certified gap"
        "|First plan (s)|Best plan (s)|Ended (s)|Memory (MB)",
        (
            [name, r["nodes"], f"{r['demands']:,}", _number(r["limit"]), *_or_why(cells, name, r)]
            for name, r in auto.items()
        ),
    )


def _baselines(auto: Result, baselines: Result) -> str:
    rows = []
    for name, result in _by_size(baselines):
        ours, pruning, programme = auto.get(name, {}), result["pruning"], result["programme"]
        cut_short = " (cut short)" if pruning.get("seconds", 0) >= result["limit"] else ""
        rows.append(
            [
                name,
                *(_number(ours.get(key)) for key in ("power", "early")),
                pruning.get("failed") or _number(pruning["power"]) + cut_short,
                *(_number(pruning.get(key)) for key in ("bound", "seconds")),
                programme.get("failed") or _number(programme["power"], absent="no plan"),
                *(_number(programme.get(key)) for key in ("bound", "seconds")),
                _memory(programme),
            ]
        )
    return _table(
        "Network|`auto`|`auto` at 1 s|`pruning`|Its bound|Its time (s)"
        "|Published programme|Its bound|Its time (s)|Its memory (MB)",
        rows,
    )


def _protection(rules: Result, protection: Result) -> str:
    rows = []
    for name, result in _by_size(protection):
        ours, doubled, textbook = rules.get(name, {}), result["doubled"], result["textbook"]
        both = ours.get("power") and doubled.get("power")
        rows.append(
            [
                name,
                _number(result["limit"]),
                ours.get("failed") or _number(ours.get("power")),
                _number(ours.get("bound")),
                doubled.get("failed") or _number(doubled["power"]),
                _percent(1 - ours["power"] / doubled["power"]) if both else NONE,
                textbook.get("failed") or _number(textbook["power"], absent="no plan"),
                _number(textbook.get("bound") or None),
                "hops, delay" if textbook.get("relaxed") else NONE,
            ]
        )
    return _table(
        "Network|Limit (s)|`auto`|Its bound|Doubled|Saving on it|Textbook model"
        "|Its bound, on its routes|It leaves out",
        rows,
    )


def _growth(growth: Result) -> str:
    def cells(_: str, r: Result) -> list[object]:
        times = (f"{r[key]:.2f}" for key in ("first", "near", "seconds"))
        return [*times, _memory(r), _number(r["power"]), _gap(r)]

    return _table(
        "Demands|First plan (s)|Within 5% of its last (s)|Ended (s)|Memory (MB)|Power"
        "|Certified gap",
        ([f"{r['demands']:,}", *_or_why(cells, name, _medians(r))] for name, r in _by_size(growth)),
    )


def _equipment(equipment: Result) -> str:
    rows = []
    for name, result in _by_size(equipment):
        if "failed" in result:
            rows.append([name, result["failed"]])
        for variant, r in result.get("variants", {}).items():
            saving = _percent(1 - r["power"] / r["afterwards"]) if r["afterwards"] else NONE
            rows.append(
                [name, variant, _number(r["afterwards"]), _number(r["power"]), saving, _gap(r)]
            )
    return _table("Network|With|Added afterwards|Optimised together|Saving|Certified gap", rows)


def _or_why(cells: Callable[[str, Result], list[object]], name: str, r: Result) -> list[object]:
    return [r["failed"]] if "failed" in r else cells(name, r)


def _number(value: float | None, absent: str = NONE) -> str:
    return absent if value is None or not math.isfinite(value) else number_text(value)


def _percent(fraction: float) -> str:
    return f"{round(fraction, 3) + 0:.1%}"  # adding 0 turns -0.0 into 0.0


def _gap(result: Result) -> str:
    return "optimal" if result["optimal"] == 1 else f"{result['gap']:.1%}"


def _memory(result: Result) -> str:
    return f"{result['peak_mb']:,.0f}"


def _table(header: str, rows: Iterable[Sequence[object]]) -> str:
    titles = header.split("|")
    body = [[*row, *[NONE] * (len(titles) - len(row))] for row in rows]
    lines: list[Sequence[object]] = [titles, ["---"] + ["---:"] * (len(titles) - 1), *body]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines) if body else ""
