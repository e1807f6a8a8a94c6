"""The plan checker. It shares no code with the optimisers, so that it can catch their faults."""

import math
from collections import Counter, defaultdict
from itertools import pairwise

from lipto_engine.model.items import Equipment
from lipto_engine.model.limits import GBPS_TOLERANCE, POWER_TOLERANCE
from lipto_engine.model.plan import Lightpath, Plan
from lipto_engine.model.project import Project

Pair = tuple[str, str]


def check(project: Project, plan: Plan) -> list[str]:
    """List what is wrong with ``plan`` for ``project``, a sentence for each fault.

    An empty list means that the plan is valid: it carries every demand within its lightpaths'
    capacity and reach, and draws the power that it states. Its bound is not proven again.
    """
    faults: list[str] = []
    power, capacity = _check_lightpaths(project, plan, faults)
    _check_flows(project, plan, capacity, faults)
    if project.duplex:
        _check_twins(plan, faults)
    slack = POWER_TOLERANCE * max(1.0, power)
    if not abs(plan.power - power) <= slack:
        faults.append(f"The power is stated as {plan.power:.10g} but adds up to {power:.10g}.")
    if not plan.lower_bound <= power + slack:
        faults.append(f"The lower bound, {plan.lower_bound:.10g}, is above the power.")
    if plan.status not in ("optimal", "feasible"):
        faults.append(f"The status is {plan.status!r}, not 'optimal' or 'feasible'.")
    if plan.status == "optimal" and plan.lower_bound < power - slack:
        faults.append(f"The plan is called optimal, but its bound is {plan.lower_bound:.10g}.")
    return faults


def _label(path: Lightpath) -> str:
    return f"Lightpath {' > '.join(path.route)} at {path.rate}"


def _check_lightpaths(
    project: Project, plan: Plan, faults: list[str]
) -> tuple[float, dict[Pair, float]]:
    rates = {rate.name: rate for rate in project.rates}
    lengths = project.link_lengths()
    equipment = project.equipment or Equipment()
    power = 0.0
    capacity: dict[Pair, float] = defaultdict(float)
    crossing: Counter[Pair] = Counter()
    for path in plan.lightpaths:
        hops = list(pairwise(path.route))
        rate = rates.get(path.rate)
        if rate is None:
            faults.append(f"{_label(path)}: the project has no such rate.")
        elif not isinstance(path.count, int) or path.count < 1:
            faults.append(f"{_label(path)}: the count, {path.count}, is no whole number above 0.")
        elif not hops or len(set(path.route)) < len(path.route):
            faults.append(f"{_label(path)}: a route needs two or more nodes, each passed once.")
        elif gap := next((hop for hop in hops if hop not in lengths), None):
            faults.append(f"{_label(path)}: no link joins {gap[0]} and {gap[1]}.")
        else:
            km = sum(lengths[hop] for hop in hops)
            if not rate.reaches(km):
                faults.append(f"{_label(path)}: {km:g} km is past the reach, {rate.reach_km:g} km.")
            if len(hops) > 1 and not plan.bypass:
                faults.append(f"{_label(path)}: it bypasses a node in a plan without bypass.")
            switches = equipment.switch_power * len(path.route)
            power += path.count * (rate.power + rate.power_per_km * km + switches)
            capacity[path.route[0], path.route[-1]] += path.count * rate.gbps
            for hop in hops:
                crossing[hop] += path.count
    if equipment.amplifier_power:
        power += equipment.amplifier_power * sum(
            equipment.fibres(count) * equipment.amplifiers_per_fibre(lengths[hop])
            for hop, count in crossing.items()
        )
    return power, capacity


def _check_flows(
    project: Project, plan: Plan, capacity: dict[Pair, float], faults: list[str]
) -> None:
    wanted = project.traffic()
    carried: dict[Pair, float] = defaultdict(float)
    load: dict[Pair, float] = defaultdict(float)
    for flow in plan.flows:
        if len(flow.routers) < 2 or not 0 < flow.gbps < math.inf:
            faults.append(f"Flow {' > '.join(flow.routers)}: it needs two routers and traffic.")
            continue
        carried[flow.routers[0], flow.routers[-1]] += flow.gbps
        for pair in pairwise(flow.routers):
            load[pair] += flow.gbps
    for pair in wanted | carried:
        asked, given = wanted.get(pair, 0), carried.get(pair, 0)
        if abs(asked - given) > GBPS_TOLERANCE:
            faults.append(
                f"Demand {' > '.join(pair)}: its flows carry {given:.10g} of {asked:.10g} Gb/s."
            )
    for pair, gbps in load.items():
        room = capacity.get(pair, 0)
        if room == 0 or gbps > room + GBPS_TOLERANCE:
            faults.append(
                f"Pair {' > '.join(pair)}: {gbps:.10g} Gb/s ride {room:.10g} Gb/s of lightpaths."
            )


def _check_twins(plan: Plan, faults: list[str]) -> None:
    lit: Counter[tuple[tuple[str, ...], str]] = Counter()
    for path in plan.lightpaths:
        lit[path.route, path.rate] += path.count
    faults.extend(
        f"{_label(Lightpath(route, rate))}: it has no twin in the other direction."
        for (route, rate), count in lit.items()
        if count > lit[route[::-1], rate]
    )
