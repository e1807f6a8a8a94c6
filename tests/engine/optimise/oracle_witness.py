"""A real plan from the oracle's counts. Flows are found in exact arithmetic, not by HiGHS."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import pairwise

from lipto_engine.model import Flow, Lightpath, Plan, Recovery
from tests.engine.optimise.oracle_problem import exact, stretches

TRICKLE = Fraction(1, 10**15)  # a flow must be above zero


class OverloadError(Exception):
    """The lightpaths cannot carry the traffic of the state with this index."""


def witness(problem, counts, standby, first_slots, allowance):
    states = problem.states(allowance)
    working = {c: count for c, count in counts.items() if c not in standby}
    spare = problem.rules.protection == "spare"
    together = [(states[0], working)] + [(state, counts) for state in states[1:] if spare]
    flows = _flows(problem, together, allowance)
    if flows is None:
        raise OverloadError(0)
    recovery = []
    for index, state in enumerate([] if spare else states[1:], 1):
        moved = _flows(problem, [(state, counts)], allowance)
        if moved is None:
            raise OverloadError(index)
        recovery += [Recovery(failure, moved) for failure in state.failures if moved]
    return Plan(
        method="oracle",
        bypass=problem.bypass,
        power=power(problem, counts),
        lower_bound=0,
        status="feasible",
        lightpaths=tuple(
            Lightpath(
                c.route,
                c.rate.name,
                count,
                regenerators=c.regenerators,
                standby=c in standby,
                first_slots=first_slots.get(c, ()),
            )
            for c, count in counts.items()
        ),
        flows=flows,
        recovery=tuple(recovery),
    )


def power(problem, counts):
    used = Counter()
    for c, count in counts.items():
        for ends in pairwise(c.route):
            used[ends] += count * c.rate.slots
    return math.fsum(
        [c.power * count for c, count in counts.items()]
        + [problem.fibre_power(ends) * -(-n // (problem.grid or 1)) for ends, n in used.items()]
    )


def assign_slots(problem, counts, starts=None):
    """Each lightpath's first slots, or None if they do not fit.

    They come from ``starts``, a list for each stretch and width, or else by first fit.
    """
    taken, chosen = Counter(), {}

    def first_slot(stretch, width):
        limited = tuple(ends for ends in pairwise(stretch) if ends in problem.fibres)
        if starts is not None and limited:
            firsts = starts[limited, width][-1:]
            del starts[limited, width][-1:]
        else:
            firsts = range(1, problem.grid - width + 2)
        for first in firsts:
            slots = [(ends, first + k) for ends in limited for k in range(width)]
            if all(taken[ends, slot] < problem.fibres[ends] for ends, slot in slots):
                taken.update(slots)
                return first
        return None

    for c in sorted(counts, key=lambda c: (-c.rate.slots, -len(c.route))) if problem.fibres else ():
        parts = stretches(c.route, c.regenerators)
        chosen[c] = tuple(
            tuple(first_slot(part, c.rate.slots) for part in parts) for _ in range(counts[c])
        )
        if any(None in each for each in chosen[c]):
            return None
    return chosen


def _flows(problem, states, allowance):
    """Flows for the first state that, scaled, also fit the others. None if there are none."""
    rooms = []
    for state, counts in states:
        room = {}
        for c, count in counts.items():
            if c.survives(state.down):
                room[c.pair] = room.get(c.pair, allowance) + count * exact(c.rate.gbps) * state.fill
        rooms.append(room)
    first, counts = states[0]
    longest = {c.pair: c.km for c in sorted(counts, key=lambda c: c.km)}
    wanted = {demand: gbps or TRICKLE for demand, gbps in first.traffic.items()}
    ways, rows = [], defaultdict(dict)
    for demand, gbps in wanted.items():
        most_hops = None if first.failures else problem.rules.max_hops
        most_km = math.inf if first.failures else problem.most_km.get(demand, math.inf)
        carried = [n for n, (state, _) in enumerate(states) if demand in state.traffic]
        pairs = set.intersection(*(set(rooms[n]) for n in carried))
        for way in problem.ways(demand, pairs, most_hops):
            if sum(longest[step] for step in pairwise(way)) <= most_km:
                rows[None, demand][len(ways)] = Fraction(1)
                for n in carried:
                    scale = states[n][0].traffic[demand] / gbps if n else Fraction(1)
                    for step in pairwise(way):
                        rows[n, step][len(ways)] = scale
                ways.append(way)
    limits = [wanted[pair] if n is None else rooms[n][pair] for n, pair in rows]
    amounts = _most_carried(list(rows.values()), limits, len(ways))
    if sum(amounts.values()) < sum(wanted.values()):
        return None
    return tuple(Flow(ways[way], float(gbps)) for way, gbps in sorted(amounts.items()) if gbps)


def _most_carried(rows, limits, size):
    """Maximise the sum of the variables under ``rows <= limits``: a simplex with Bland's rule."""
    basis = [size + number for number in range(len(rows))]
    rows = [row | {slack: Fraction(1)} for row, slack in zip(rows, basis, strict=True)]
    gains = dict.fromkeys(range(size), Fraction(1))
    while (entering := min((v for v, gain in gains.items() if gain > 0), default=None)) is not None:
        *_, leaving = min(
            (limits[n] / row[entering], basis[n], n)
            for n, row in enumerate(rows)
            if row.get(entering, 0) > 0
        )
        divisor = rows[leaving][entering]
        pivot = rows[leaving] = {v: factor / divisor for v, factor in rows[leaving].items()}
        limits[leaving] /= divisor
        basis[leaving] = entering
        for n, row in enumerate([*rows, gains]):
            if n != leaving and (times := row.get(entering)):
                for variable, factor in pivot.items():
                    row[variable] = row.get(variable, 0) - times * factor
                    if not row[variable]:
                        del row[variable]
                if row is not gains:
                    limits[n] -= times * limits[leaving]
    return {v: limit for v, limit in zip(basis, limits, strict=True) if v < size}
