"""Results as Markdown. The manual has a marked place for some sections; results.md has them all."""

from collections.abc import Callable, Sequence

from benchmarks import scenarios
from benchmarks.figures import (
    NONE,
    Known,
    beside,
    excess,
    measured,
    medians,
    number,
    percent,
    seeds,
    table,
)
from benchmarks.headline import headline
from benchmarks.probe import Result
from benchmarks.targets import targets

PARTS = (
    *("auto", "hard", "exact", "highs", "long", "large", "supply", "day"),
    *("rules", "protection", "baselines", "growth", "equipment"),
)
# The parts whose figures each section shows, where that is not just the part of its own name.
SHOWN = {
    "targets": ("auto", "hard", "exact", "highs", "long", "large", "supply", "day"),
    "headline": ("auto", "hard", "baselines"),
    "auto": ("auto", "baselines"),
    "baselines": ("auto", "baselines"),
    "protection": ("rules", "protection"),
}


def sections(results: Result, known: dict[str, Known]) -> dict[str, str]:
    """The sections for which there are results, each with how it was measured."""
    parts = {part: medians(results.get(part, {})) for part in PARTS}
    auto, hard, rules, baselines = (parts[p] for p in ("auto", "hard", "rules", "baselines"))
    upgrades = {name: r for name, r in parts["supply"].items() if name in scenarios.UPGRADES}
    solves = auto | hard | rules | parts["large"]
    solves |= {f"{name}, long": r for name, r in parts["long"].items()}
    solves |= {name: r for name, r in parts["supply"].items() if name == scenarios.FIBRES}
    found = {
        "targets": (targets(parts, known), ""),
        "headline": (headline(auto, hard, baselines), ""),
        "auto": (_backbones(auto, baselines), _caption(auto)),
        "hard": (_brief(hard), _caption(hard)),
        "supply": (_upgrades(upgrades), _caption(upgrades)),
        "day": (_day(parts["day"]), _caption(parts["day"])),
        "rules": (_brief(rules), _caption(rules)),
        "protection": (
            _protection(rules, parts["protection"]),
            _caption(rules, parts["protection"]),
        ),
        "details": (_details(solves, known), _caption(solves)),
        "highs": (_highs(auto | hard, parts["highs"]), _caption(auto | hard, parts["highs"])),
        "exact": (_exact(hard, parts["exact"]), _caption(parts["exact"])),
        "long": (_long(parts["long"]), _caption(parts["long"])),
        "baselines": (_baselines(auto, baselines), _caption(auto, baselines)),
        "growth": (_growth(parts["growth"]), _caption(parts["growth"])),
        "equipment": (_equipment(parts["equipment"]), _caption(parts["equipment"])),
    }
    return {name: f"{body}\n\n{note}".strip() for name, (body, note) in found.items() if body}


def showing(sections: dict[str, str], parts: Sequence[str]) -> dict[str, str]:
    """The sections that show figures of these parts."""
    return {n: text for n, text in sections.items() if set(SHOWN.get(n, [n])) & set(parts)}


def _caption(ours: Result, others: Result | None = None) -> str:
    notes = [f"Seeds: {count}." for count in [seeds(ours.values())] if count]
    if ours:
        notes.append(f"Measured with {measured(ours.values())}.")
    if others and measured(others.values()) != measured(ours.values()):
        notes.append(f"The baselines were measured with {measured(others.values())}.")
    return " ".join(notes)


def _rows(results: Result, cells: Callable[[str, Result], list[object]]) -> list[list[object]]:
    return [[name, *_or_why(cells, name, r)] for name, r in results.items()]


def _brief(results: Result) -> str:
    return table("Network|Power|Gap", _rows(results, lambda _, r: [number(r["power"]), _gap(r)]))


def _backbones(auto: Result, baselines: Result) -> str:
    def cells(name: str, r: Result) -> list[object]:
        others = [baselines.get(name, {}).get(method, {}) for method in ("pruning", "programme")]
        return [number(r["power"]), _gap(r), *(number(other.get("power")) for other in others)]

    return table("Network|Power|Gap|`pruning`|Published programme", _rows(auto, cells))


def _details(solves: Result, known: dict[str, Known]) -> str:
    def cells(name: str, r: Result) -> list[object]:
        return [
            *(number(r[key]) for key in ("nodes", "demands", "limit", "power")),
            percent(excess(r["power"], known[name].power), "+") if name in known else NONE,
            number(r["bound"]),
            _gap(r),
            *(f"{r[key]:.2f}" for key in ("first", "best", "seconds")),
            _memory(r),
            len(r["runs"]),
        ]

    return table(
        "Network|Nodes|Demands|Limit (s)|Power|Against best known|Bound|Gap"
        "|First plan (s)|Best plan (s)|Ended (s)|Memory (MB)|Seeds",
        _rows(solves, cells),
    )


def _upgrades(upgrades: Result) -> str:
    def cells(_: str, r: Result) -> list[object]:
        later = [(number(r[key]), percent(r[f"{key}_gap"])) for key in ("upgrade", "night")]
        return [number(r["power"]), *later[0], *later[1]]

    return table("Network|Installed|Upgrade|Gap|Night|Gap", _rows(upgrades, cells))


def _day(days: Result) -> str:
    def cells(_: str, r: Result) -> list[object]:
        free = r.get("free", {})
        powers = number(r["power"]), free.get("failed") or number(free.get("power"))
        return [*powers, f"{r['quickest']:.2f}", _memory(r)]

    return table("Network|Mean power|Free designs|Quickest (s)|Memory (MB)", _rows(days, cells))


def _highs(ours: Result, highs: Result) -> str:
    return table(
        "Network|Limit (s)|`auto`|HiGHS|Bound of `auto`|Bound of HiGHS",
        (
            [
                name,
                number(r["limit"]),
                *(x.get("failed") or number(x["power"], "no plan") for x in (r, other["textbook"])),
                *(number(x.get("bound")) for x in (r, other["textbook"])),
            ]
            for name, (r, other) in beside(ours, highs).items()
        ),
    )


def _exact(hard: Result, exact: Result) -> str:
    def cells(name: str, r: Result) -> list[object]:
        auto = hard.get(name, {})
        ours = [_gap(auto), f"{auto['seconds']:.2f}"] if "gap" in auto else []
        return [_gap(r), f"{r['seconds']:.2f}", *ours]

    return table("Network|Gap of `exact`|Ended (s)|Gap of `auto`|Ended (s)", _rows(exact, cells))


def _long(long: Result) -> str:
    return table(
        "Stopped at (s)|Above a run of that length",
        (
            [number(seconds), percent(r[f"behind{place}"], "+")]
            for r in long.values()
            if "failed" not in r
            for place, (seconds, _) in enumerate(r["runs"][0]["shorter"])
        ),
    )


def _baselines(auto: Result, baselines: Result) -> str:
    rows = []
    for name, result in baselines.items():
        ours, pruning, programme = auto.get(name, {}), result["pruning"], result["programme"]
        cut_short = " (cut short)" if pruning.get("seconds", 0) >= result["limit"] else ""
        rows.append(
            [
                name,
                *(number(ours.get(key)) for key in ("power", "early")),
                pruning.get("failed") or number(pruning["power"]) + cut_short,
                *(number(pruning.get(key)) for key in ("bound", "seconds")),
                programme.get("failed") or number(programme["power"], absent="no plan"),
                *(number(programme.get(key)) for key in ("bound", "seconds")),
                _memory(programme),
            ]
        )
    return table(
        "Network|`auto`|`auto` at 1 s|`pruning`|Its bound|Its time (s)"
        "|Published programme|Its bound|Its time (s)|Its memory (MB)",
        rows,
    )


def _protection(rules: Result, protection: Result) -> str:
    rows = []
    for name, result in protection.items():
        ours, doubled, textbook = rules.get(name, {}), result["doubled"], result["textbook"]
        both = ours.get("power") and doubled.get("power")
        rows.append(
            [
                name,
                number(result["limit"]),
                ours.get("failed") or number(ours.get("power")),
                number(ours.get("bound")),
                doubled.get("failed") or number(doubled["power"]),
                percent(1 - ours["power"] / doubled["power"]) if both else NONE,
                textbook.get("failed") or number(textbook["power"], absent="no plan"),
                number(textbook.get("bound") or None),
                "hops, delay" if textbook.get("relaxed") else NONE,
            ]
        )
    return table(
        "Network|Limit (s)|`auto`|Its bound|Doubled|Saving on it|Textbook model"
        "|Its bound, on its routes|It leaves out",
        rows,
    )


def _growth(growth: Result) -> str:
    def cells(_: str, r: Result) -> list[object]:
        times = (f"{r[key]:.2f}" for key in ("first", "near", "seconds"))
        return [*times, _memory(r), number(r["power"]), _gap(r)]

    return table(
        "Demands|First plan (s)|Within 5% of its last (s)|Ended (s)|Memory (MB)|Power"
        "|Certified gap",
        ([f"{r['demands']:,}", *_or_why(cells, name, r)] for name, r in growth.items()),
    )


def _equipment(equipment: Result) -> str:
    rows = []
    for name, result in equipment.items():
        if "failed" in result:
            rows.append([name, result["failed"]])
        for variant, r in result.get("variants", {}).items():
            saving = percent(1 - r["power"] / r["afterwards"]) if r["afterwards"] else NONE
            rows.append(
                [name, variant, number(r["afterwards"]), number(r["power"]), saving, _gap(r)]
            )
    return table("Network|With|Added afterwards|Optimised together|Saving|Certified gap", rows)


def _or_why(cells: Callable[[str, Result], list[object]], name: str, r: Result) -> list[object]:
    return [r["failed"]] if "failed" in r else cells(name, r)


def _gap(result: Result) -> str:
    return "optimal" if result["optimal"] == 1 else f"{result['gap']:.1%}"


def _memory(result: Result) -> str:
    return f"{result.get('total_mb', result['peak_mb']):,.0f}"
