"""Making traffic: seeded generators, and changes to many demands at once.

The generators draw only on ``random.random``, whose sequence Python keeps the same in every
version, so a seed names the same demands on any machine.
"""

import math
import random
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import permutations

from lipto_engine.errors import InputError
from lipto_engine.model import Demand, Project
from lipto_engine.model.limits import MAX_NUMBER, require_count, require_number, require_whole
from lipto_engine.network.power_unit import scaled

Pair = tuple[str, str]

ALPHA_GBPS = 10  # the paper's α counts in 10 Gb/s


def router_names(project: Project) -> list[str]:
    """The nodes at which a demand may end."""
    return [node.name for node in project.nodes if node.router]


def pair_count(names: Sequence[str]) -> int:
    """How many ordered pairs of different nodes there are."""
    return len(names) * (len(names) - 1)


def random_pairs(
    names: Sequence[str], count: int, alpha: float, seed: int = 0
) -> tuple[Demand, ...]:
    """The paper's traffic: distinct ordered pairs, each uniform over 0 to α × 10 Gb/s.

    One seed gives the same pairs, and the same shares of the range, at every α.
    """
    _require_pairs(names)
    require_whole("the number of pairs", count)
    require_number("α", alpha, 0, MAX_NUMBER / ALPHA_GBPS)
    require_count("demands", count)
    available = pair_count(names)
    if count > available:
        raise InputError(
            f"{len(names):,} nodes have only {available:,} ordered pairs, not {count:,}",
            "Ask for fewer pairs, or add nodes",
        )
    draw = random.Random(seed).random
    top = alpha * ALPHA_GBPS
    decimals = _decimals(top)
    # The start of a Fisher-Yates shuffle of all pair numbers, which stores only those it moved.
    moved: dict[int, int] = {}
    chosen = {}
    for place in range(int(count)):
        other = place + int(draw() * (available - place))
        chosen[moved.get(other, other)] = min(top, round(draw() * top, decimals))
        moved[other] = moved.get(place, place)
    demands = []
    for number in sorted(chosen):
        source, target = divmod(number, len(names) - 1)
        demands.append(Demand(names[source], names[target + (target >= source)], chosen[number]))
    return tuple(demands)


def all_pairs(
    names: Sequence[str], low_gbps: float, high_gbps: float, seed: int = 0
) -> tuple[Demand, ...]:
    """A demand for every ordered pair, uniform over a range that may be a single value."""
    _require_pairs(names)
    require_count("demands", pair_count(names))
    require_number("the least traffic", low_gbps)
    require_number("the most traffic", high_gbps)
    if low_gbps > high_gbps:
        raise InputError("the least traffic is above the most", "Swap the two")
    draw = random.Random(seed).random
    decimals = _decimals(high_gbps)

    def gbps() -> float:
        value = round(low_gbps + draw() * (high_gbps - low_gbps), decimals)
        return min(high_gbps, max(low_gbps, value))

    return tuple(Demand(source, target, gbps()) for source, target in permutations(names, 2))


def gravity(names: Sequence[str], mean_gbps: float, seed: int = 0) -> tuple[Demand, ...]:
    """A demand for every ordered pair, in proportion to the product of its nodes' weights.

    The weights are exponentially distributed, which gives a few large nodes and many small ones.
    """
    _require_pairs(names)
    require_count("demands", pair_count(names))
    require_number("the mean traffic", mean_gbps)
    draw = random.Random(seed).random
    weight = {name: -math.log(1 - draw()) for name in names}
    products = sum(weight.values()) ** 2 - sum(w * w for w in weight.values())
    unit = mean_gbps * pair_count(names) / products
    decimals = _decimals(mean_gbps / 10)
    return tuple(
        Demand(source, target, round(unit * (weight[source] * weight[target]), decimals))
        for source, target in permutations(names, 2)
    )


def scale(project: Project, factor: float, ids: Collection[int] | None = None) -> Project:
    """Multiply the demands with these ids, or all of them."""
    require_number("the factor", factor)
    return replace(
        project,
        demands=tuple(
            replace(
                demand,
                gbps=scaled(demand.gbps, factor),
                by_period=demand.by_period and tuple(scaled(v, factor) for v in demand.by_period),
            )
            if factor != 1 and (ids is None or demand.id in ids)
            else demand
            for demand in project.demands
        ),
    )


def with_gbps(demand: Demand, gbps: float) -> Demand:
    """The demand at another level. Its periods follow in proportion, so its day keeps its shape."""
    revised = replace(demand, gbps=gbps)
    if demand.by_period is None or gbps == demand.gbps:
        return revised
    if not demand.gbps:
        return revised if any(demand.by_period) else replace(revised, by_period=None)
    factor = gbps / demand.gbps
    series = (gbps if each == demand.gbps else scaled(each, factor) for each in demand.by_period)
    return replace(revised, by_period=tuple(series))


def mirror(project: Project, ids: Collection[int] | None = None) -> Project:
    """Give the pairs of these demands, or of all, the same traffic in the return direction.

    Where both directions are among them, the larger wins. A new return demand takes the delay
    limit, protection and periods of the way out.
    """
    totals = project.traffic()
    chosen = {(d.source, d.target) for d in project.demands if ids is None or d.id in ids}
    returns = {
        (target, source): gbps
        for (source, target), gbps in totals.items()
        if (source, target) in chosen
        and ((target, source) not in chosen or totals.get((target, source), 0) < gbps)
    }
    entries = _entries(project, {*returns, *(pair[::-1] for pair in returns)})
    added = tuple(
        replace(_merged(entries[b, a], gbps), source=a, target=b, id=Demand(a, b, 0).id, extra=None)
        for (a, b), gbps in returns.items()
        if (a, b) not in entries
    )
    changed = ((*pair, gbps) for pair, gbps in returns.items() if pair in entries)
    project = set_traffic(project, changed)
    return replace(project, demands=project.demands + added)


def set_traffic(project: Project, pairs: Iterable[tuple[str, str, float | None]]) -> Project:
    """Make each (source, target, Gb/s) that pair's only demand; None removes its demands."""
    pending = {(source, target): gbps for source, target, gbps in pairs}
    entries = _entries(project, pending)
    demands = []
    for demand in project.demands:
        pair = demand.source, demand.target
        if pair not in entries:
            demands.append(demand)
        elif (gbps := pending.pop(pair, None)) is not None:
            demands.append(_merged(entries[pair], gbps))
    demands.extend(Demand(*pair, gbps) for pair, gbps in pending.items() if gbps is not None)
    return replace(project, demands=tuple(demands))


def _entries(project: Project, pairs: Collection[Pair]) -> dict[Pair, list[Demand]]:
    entries: dict[Pair, list[Demand]] = {}
    for demand in project.demands:
        if (pair := (demand.source, demand.target)) in pairs:
            entries.setdefault(pair, []).append(demand)
    return entries


def _merged(entries: Sequence[Demand], gbps: float) -> Demand:
    """One pair's demands as one, with their strictest limits and the sum of each period."""
    periods = max(len(demand.by_period or ()) for demand in entries)
    series = (demand.by_period or (demand.gbps,) * periods for demand in entries)
    merged = replace(
        entries[0],
        gbps=sum(demand.gbps for demand in entries),
        max_ms=min((d.max_ms for d in entries if d.max_ms is not None), default=None),
        protected=any(demand.protected for demand in entries),
        by_period=tuple(map(sum, zip(*series, strict=True))) or None,
    )
    return with_gbps(merged, gbps)


def _require_pairs(names: Sequence[str]) -> None:
    if len(names) < 2:
        raise InputError("traffic needs at least two nodes", "Add nodes first")


def _decimals(typical_gbps: float) -> int:
    """Round to 0.01 Gb/s, or finer where that would leave fewer than three digits."""
    return max(2, 2 - math.floor(math.log10(typical_gbps))) if typical_gbps > 0 else 2
