"""The README's table. It counts only the networks that a clone can rebuild."""

import math
from statistics import fmean

from benchmarks.figures import NONE, percent, seeds, span, table
from benchmarks.probe import Result

COMMAND = "python3 start.py benchmark --parts auto hard --update-manual"
SIZES = (10, 100, math.inf)  # the most nodes in each row of backbones


def headline(auto: Result, hard: Result, baselines: Result) -> str:
    """Empty without both ``auto`` and ``hard``, since the easier networks alone would flatter."""
    auto, hard = ({n: r for n, r in part.items() if r.get("rebuilt")} for part in (auto, hard))
    if not auto or not hard:
        return ""
    groups: dict[tuple[str, float], Result] = {}
    for name, r in auto.items():
        size = next(most for most in SIZES if r["nodes"] <= most)
        groups.setdefault(("Backbones", size), {})[name] = r
    for name, r in sorted(hard.items(), key=lambda item: _kind(item[0])):
        groups.setdefault((_kind(name), 0), {})[name] = r
    rows = table(
        "Networks|Nodes|Seconds|Proven optimal|Mean gap|Worst gap|Saving on the paper's pruning",
        ([label, *_summary(group, baselines)] for (label, _), group in groups.items()),
    )
    return (
        f"{rows}\n\nThe gap, (power − bound) / power, is the most that could still be saved. Each"
        f" network counts with its median over the seeds ({seeds((auto | hard).values())})."
        f"\n`{COMMAND}` rebuilds this table."
    )


def _kind(name: str) -> str:
    if name.startswith("drawn"):
        return "Drawn, mixed rates"
    if name.startswith("sparse"):
        return "Sparse, many rates, no bypass"
    return "Meshes, light traffic" if name.endswith("-light") else f"With {name}"


def _summary(group: Result, baselines: Result) -> list[object]:
    solved = {name: r for name, r in group.items() if "failed" not in r}
    gaps = [r["gap"] for r in solved.values()]
    proven = f"{sum(r['optimal'] == 1 for r in solved.values())} of {len(group)}"
    if failed := len(group) - len(solved):
        proven += f" ({failed} failed)"
    return [
        *(span([r[key] for r in group.values()]) for key in ("nodes", "limit")),
        proven,
        *(percent(figure(gaps)) if gaps else NONE for figure in (fmean, max)),
        _mean_saving(solved, baselines),
    ]


def _mean_saving(group: Result, baselines: Result) -> str:
    others = [(r, baselines[name]["pruning"]) for name, r in group.items() if name in baselines]
    savings = [1 - r["power"] / other["power"] for r, other in others if other.get("power")]
    if not savings:
        return NONE
    partial = f" (on {len(savings)})" if len(savings) < len(group) else ""
    return percent(fmean(savings)) + partial
