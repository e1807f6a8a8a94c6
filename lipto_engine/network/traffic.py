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

ALPHA_GBPS = 10  # the paper's α counts in 10 Gb/s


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
            # Twelve digits drop the noise of binary fractions: 1.1 × 3 is 3.3.
            replace(demand, gbps=float(f"{demand.gbps * factor:.12g}"))
            if factor != 1 and (ids is None or demand.id in ids)
            else demand
            for demand in project.demands
        ),
    )


def mirror(project: Project, ids: Collection[int] | None = None) -> Project:
    """Give the pairs of these demands, or of all, the same traffic in the return direction.

    Where both directions are among them, the larger wins.
    """
    totals = project.traffic()
    chosen = {(d.source, d.target) for d in project.demands if ids is None or d.id in ids}
    return set_traffic(
        project,
        (
            (target, source, gbps)
            for (source, target), gbps in totals.items()
            if (source, target) in chosen
            and ((target, source) not in chosen or totals.get((target, source), 0) < gbps)
        ),
    )


def set_traffic(project: Project, pairs: Iterable[tuple[str, str, float | None]]) -> Project:
    """Make each (source, target, Gb/s) that pair's only demand; None removes its demands."""
    pending = {(source, target): gbps for source, target, gbps in pairs}
    changed = set(pending)
    demands = []
    for demand in project.demands:
        pair = demand.source, demand.target
        if pair not in changed:
            demands.append(demand)
        elif (gbps := pending.pop(pair, None)) is not None:
            demands.append(replace(demand, gbps=gbps))
    demands.extend(Demand(*pair, gbps) for pair, gbps in pending.items() if gbps is not None)
    return replace(project, demands=tuple(demands))


def _require_pairs(names: Sequence[str]) -> None:
    if len(names) < 2:
        raise InputError("traffic needs at least two nodes", "Add nodes first")


def _decimals(typical_gbps: float) -> int:
    """Round to 0.01 Gb/s, or finer where that would leave fewer than three digits."""
    return max(2, 2 - math.floor(math.log10(typical_gbps))) if typical_gbps > 0 else 2
