"""The table of targets. A row appears once its part has results."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import fmean

from benchmarks import scenarios
from benchmarks.figures import NONE, Known, beside, excess, measured, number, seeds, span, table
from benchmarks.probe import Result

SLACK_SECONDS = 0.5  # for a run to end after its limit, or after Stop
_TIE = 1e-6  # as for the power of a plan


@dataclass(frozen=True)
class Check:
    """A figure that should be at most ``most``: a fraction in "%", or a count with no unit."""

    label: str
    value: float
    most: float
    unit: str = "%"

    def text(self, value: float) -> str:
        if math.isinf(value):
            return "no plan"
        if self.unit != "%":
            return number(round(value, 2) + 0) + self.unit
        return number(round(100 * value, 2 if abs(value) < 0.01 else 1) + 0) + "%"

    def miss(self) -> str:
        over = self.value - self.most
        if over <= _TIE:
            return ""
        if math.isinf(over):
            return "no plan"
        if not self.unit:
            return f"{number(over)} {self.label}"
        amount = self.text(over) if over >= (1e-4 if self.unit == "%" else 0.01) else "a trace"
        points = " point" if amount == "1%" else " points"
        return f"{self.label} by {amount.replace('%', points)}"


@dataclass(frozen=True)
class Row:
    """``checks`` is called only if every result of ``group`` is a success."""

    case: str
    group: Result
    checks: Callable[[], list[Check]]
    timed: bool = True  # the case names the time limit

    def cells(self) -> list[str]:
        results = self.group.values()
        case = self.case + (f" ({len(results)})" if len(results) > 1 else "")
        case += f", {span([r['limit'] for r in results])} s" if self.timed else ""
        if failed := [f"`{n}`: {r['failed']}" for n, r in self.group.items() if "failed" in r]:
            return [case, NONE, "; ".join(failed), seeds(results) or NONE, "missed"]
        checks = self.checks()
        misses = ", ".join(filter(None, map(Check.miss, checks)))
        return [
            case,
            ", ".join(f"{check.label} {check.text(check.most)}" for check in checks),
            ", ".join(check.text(check.value) for check in checks),
            seeds(results),
            f"missed: {misses}" if misses else "met",
        ]


def targets(parts: Result, known: dict[str, Known]) -> str:
    """``parts`` holds each part's medians."""
    rows = [*_gaps(parts), *_optima(parts, known), *_rivals(parts, known), *_times(parts)]
    rows = [row for row in (*rows, *_supply(parts), *_day(parts)) if row.group]
    if not rows:
        return ""
    body = table("Case|Target, at most|Measured|Seeds|Result", map(Row.cells, rows), "---")
    return f"{body}\n\nMeasured with {measured(r for row in rows for r in row.group.values())}."


def _where(results: Result, start: str = "", low: int = 0, high: float = math.inf) -> Result:
    return {n: r for n, r in results.items() if n.startswith(start) and low <= r["nodes"] <= high}


def _worst(group: Result, key: str) -> float:
    return max(result[key] for result in group.values())


def _gap_row(case: str, group: Result, most: float) -> Row:
    return Row(case, group, lambda: [Check("gap", _worst(group, "gap"), most)])


def _gaps(parts: Result) -> Iterator[Row]:
    hard, backbones = parts["hard"], _where(parts["auto"], low=11, high=100)
    drawn = _where(hard, "drawn", high=7)
    yield Row(
        "Drawn, up to 7 nodes",
        drawn,
        lambda: [
            Check("unproven", sum(r["optimal"] < 1 for r in drawn.values()), 0, ""),
            Check("gap", _worst(drawn, "gap"), 0),
        ],
    )
    yield _gap_row("Drawn, 8 nodes", _where(hard, "drawn", 8, 8), 0.03)
    yield Row(
        "Backbones, 11–100 nodes",
        backbones,
        lambda: [
            Check("mean gap", fmean(r["gap"] for r in backbones.values()), 0.05),
            Check("worst", _worst(backbones, "gap"), 0.10),
        ],
    )
    light = {name: r for name, r in hard.items() if name.endswith("-light")}
    for nodes, most in ((50, 0.18), (300, 0.28)):
        yield _gap_row(f"Light traffic, {nodes} nodes", _where(light, "", nodes, nodes), most)
    yield _gap_row("Amplifiers", _where(hard, "amplifiers"), 0.08)


def best_known(name: str, parts: Result, known: dict[str, Known]) -> Known:
    """The best plan and bound of a hard network: on record, from any seed, or from HiGHS."""
    ours = parts["hard"][name]
    found = [Known(run["power"], run["bound"]) for run in ours.get("runs", ())]
    theirs = parts["highs"].get(name, {})
    if theirs.get("fingerprint") == ours.get("fingerprint") and "textbook" in theirs:
        textbook = theirs["textbook"]
        found.append(Known(textbook.get("power") or math.inf, textbook.get("bound", 0)))
    found.append(known.get(name, Known(math.inf)))
    return Known(min(each.power for each in found), max(each.bound for each in found))


def _optima(parts: Result, known: dict[str, Known]) -> Iterator[Row]:
    """Networks with a proven optimum get a row of their own, as only it is a firm yardstick."""

    def row(case: str, group: Result, bound: float) -> Row:
        def checks() -> list[Check]:
            pairs = [(r, best_known(name, parts, known).power) for name, r in group.items()]
            return [
                Check("plan", max(excess(r["power"], best) for r, best in pairs), 0.01),
                Check("bound", max(-excess(r["bound"], best) for r, best in pairs), bound),
            ]

        return Row(case, group, checks)

    def yardstick(name: str) -> str:
        best = best_known(name, parts, known)
        if best.bound >= best.power * (1 - _TIE):
            return "the optimum"
        return "the best plan known" if name in known else "these runs' best plan"

    published = _where(parts["hard"], "germany50-DBM")
    yield row("`germany50-DBM` against its published optimum", published, 0.03)
    sparse = _where(parts["hard"], "sparse")
    for kind in dict.fromkeys(map(yardstick, sparse)):
        group = {name: r for name, r in sparse.items() if yardstick(name) == kind}
        yield row(f"Sparse, against {kind}", group, 0.10)


def _rivals(parts: Result, known: dict[str, Known]) -> Iterator[Row]:
    ours = parts["auto"] | parts["hard"]
    highs = {
        name: (r, other["textbook"])
        for name, (r, other) in beside(ours, parts["highs"]).items()
        if "failed" not in other["textbook"]
    }

    def behind_highs() -> list[Check]:
        plans = [excess(r["power"], h["power"]) for r, h in highs.values() if h["power"]]
        bounds = [-excess(r["bound"], h["bound"]) for r, h in highs.values() if h["bound"]]
        return [Check("plan", max(plans, default=0), 0), Check("bound", max(bounds, default=0), 0)]

    yield Row("Behind HiGHS", {name: ours[name] for name in highs}, behind_highs, timed=False)
    exact = {n: pair for n, pair in beside(ours, parts["exact"]).items() if "failed" not in pair[0]}

    def behind_auto() -> list[Check]:
        proofs = [(r, other) for r, other in exact.values() if r["optimal"] == 1]
        checks = [Check("lost proofs", sum(other["optimal"] < 1 for _, other in proofs), 0, "")]
        if proofs:
            auto, other = (sum(r["seconds"] for r in side) for side in zip(*proofs, strict=True))
            checks.append(Check("time", other / auto, 1, "×"))
        return checks

    group = {name: other for name, (_, other) in exact.items()}
    yield Row("`exact` against `auto`", group, behind_auto, timed=False)
    listed = {name: r for name, r in parts["auto"].items() if name in known}

    def above_known() -> list[Check]:
        worst = max(excess(r["power"], known[name].power) for name, r in listed.items())
        return [Check("plan", worst, 0.01)]

    yield Row("Above the best plans known", listed, above_known, timed=False)


def _times(parts: Result) -> Iterator[Row]:
    long, large = parts["long"], parts["large"]

    def behind() -> list[Check]:
        shares = [v for r in long.values() for key, v in r.items() if key.startswith("behind")]
        return [Check("plan", max(shares), 0.05)]

    yield Row("500 nodes, stopped early, against shorter runs", long, behind, timed=False)
    yield Row(
        "2,000 nodes",
        large,
        lambda: [
            Check("run", _worst(large, "seconds"), _worst(large, "limit") + SLACK_SECONDS, " s"),
            Check("Stop", _worst(large, "stop"), SLACK_SECONDS, " s"),
        ],
    )
    every = {
        f"{part}: {name}": {key: value for key, value in r.items() if key != "failed"}
        for part in ("auto", "hard", "exact", "long", "large", "supply", "day", "rules")
        for name, r in parts[part].items()
        if "total_mb" in r
    }
    yield Row(
        "All runs",
        every,
        lambda: [Check("memory", _worst(every, "total_mb") / 1000, 2, " GB")],
        timed=False,
    )


def _supply(parts: Result) -> Iterator[Row]:
    if small := parts["supply"].get(scenarios.SMALL):
        yield Row(
            f"Fibres, widths or installed, up to 5 nodes ({small['count']})",
            {scenarios.SMALL: small},
            lambda: [
                Check("unproven", small["count"] - small["proven"], 0, ""),
                Check("time", small["seconds"], small["limit"], " s"),
            ],
            timed=False,
        )
    if fibres := parts["supply"].get(scenarios.FIBRES):
        yield Row(
            f"`{scenarios.FIBRES}`",
            {scenarios.FIBRES: fibres},
            lambda: [
                Check("first plan", fibres["first"], 2, " s"),
                Check("gap", fibres["gap"], 0.15),
            ],
        )


def _day(parts: Result) -> Iterator[Row]:
    days = {name: r for name, r in parts["day"].items() if "power" in r.get("free", {})}

    def above_free() -> list[Check]:
        worst = max(excess(r["power"], r["free"]["power"]) for r in days.values())
        return [Check("mean power", worst, 0.10)]

    yield Row("12 periods against free designs", days, above_free)
    one, ten = (parts["day"].get(name) for name in (scenarios.DAYS[0], scenarios.TEN_DAYS))
    if one and ten and one["limit"] == ten["limit"]:
        times = ten["periods"] / one["periods"]
        yield Row(
            f"{ten['periods']} periods against {one['periods']}",
            {scenarios.TEN_DAYS: one | ten},
            lambda: [
                Check("time", ten["quickest"] / one["quickest"], times, "×"),
                Check("memory", ten["total_mb"] / one["total_mb"], times, "×"),
            ],
            timed=False,
        )
