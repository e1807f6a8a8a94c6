"""The least power of a small project under all its rules, with a plan that draws it.

It is written from the definition of a valid plan in docs/formats.md and shares no code with the
optimisers: it reads a project's fields, and lists every route and placement of regenerators.
That suits up to 5 nodes.
"""

import math
import time
from dataclasses import dataclass, field
from fractions import Fraction

import networkx as nx

from lipto_engine import Plan, check
from tests.engine.optimise.oracle_design import Design
from tests.engine.optimise.oracle_problem import GBPS_TOLERANCE, Problem, exact
from tests.engine.optimise.oracle_witness import OverloadError, assign_slots, witness

MOST_EXCLUSIONS = 4
MARGINS = (3e-7, 1e-5, 1e-3, 0.1)


@dataclass(frozen=True)
class Optimum:
    """The optimum lies from ``low`` to ``high``.

    ``high`` is certain: it is the power of ``plan``, which the checker accepted, and infinite if
    none was found. ``low`` rests on HiGHS. They differ if a limit was met, or if the answer
    turns on an amount too small for HiGHS to see.
    """

    low: float
    high: float
    plan: Plan | None = field(default=None, compare=False, repr=False)

    @property
    def proven(self):
        return self.high - self.low <= 1e-6 * self.low


def optimum(
    project,
    *,
    bypass=True,
    every_route=True,
    tolerant=False,
    node_limit=None,
    time_limit=None,
    checker=check,
):
    """The least power, or None if no plan exists.

    Traffic is carried in full, within capacity. With ``tolerant``, the plan may be anything that
    the checker accepts. Without ``every_route``, a lightpath takes only the shortest route, as in
    the paper. ``node_limit`` holds for each solve, and ``time_limit`` (seconds) for them all.

    Raises:
        AssertionError: ``checker(project, plan)`` lists faults, so it or the oracle is wrong.
    """
    problem = Problem(project, bypass, every_route)
    deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
    allowance = exact(GBPS_TOLERANCE) if tolerant else Fraction(0)
    # The rest of the tolerance is left for the checker's own rounding.
    leaning = allowance * exact(0.99 if sum(problem.traffic.values()) < 1e8 else 0.9)
    low, plan = _search(problem, allowance, leaning, 0, node_limit, deadline)
    if low == math.inf:
        return None
    for margin in MARGINS:
        if plan is None:
            _, plan = _search(problem, leaning, leaning, margin, node_limit, deadline)
    if plan is None:
        return Optimum(low, math.inf)
    faults = checker(project, plan)
    assert not faults, f"the checker rejects the oracle's plan: {faults}"
    return Optimum(min(low, plan.power), plan.power, plan)


def relaxation(project, *, bypass=True):
    """The paper's bound: fractions of one-way lightpaths are allowed, and equipment is free.

    Each demand then takes its cheapest way. Of the rules, this knows only the fill limit,
    regenerators and optical sites.
    """
    problem = Problem(project, bypass, every_route=True)
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(node.name for node in project.nodes)
    for c in problem.within_reach:
        power = c.rate.power + c.rate.power_per_km * c.km
        power += len(c.regenerators) * (c.rate.regenerator_power or 0)
        graph.add_edge(*c.pair, weight=power / (c.rate.gbps * project.rules.max_fill))
    try:
        return math.fsum(
            gbps * nx.dijkstra_path_length(graph, *pair) for pair, gbps in problem.traffic.items()
        )
    except nx.NetworkXNoPath:
        return None


def _search(problem, allowance, leaning, margin, node_limit, deadline):
    """A bound for plans that use ``allowance``, and perhaps a plan that uses ``leaning``."""
    design, low, exclusions = Design(problem, allowance, False, margin), 0.0, 0
    while True:
        answer = design.programme.minimise(node_limit, deadline)
        low = max(low, answer.bound)
        if answer.values is None:
            return low, None
        counts, standby = design.lit(answer.values)
        starts = design.first_slots and {
            stretch: [slot for slot, count in firsts.items() for _ in range(answer.values[count])]
            for stretch, firsts in design.first_slots.items()
        }
        first_slots = assign_slots(problem, counts, starts)
        if first_slots is None:
            if design.first_slots is not None:
                return low, None
            design = Design(problem, allowance, True, margin)
            continue
        try:
            return low, witness(problem, counts, standby, first_slots, leaning)
        except OverloadError:
            exclusions += 1
        if margin or exclusions > MOST_EXCLUSIONS or time.monotonic() > deadline:
            return low, None
        try:
            # These counts may fit only with the last of the tolerance; then the bound must stay.
            witness(problem, counts, standby, first_slots, allowance)
            return low, None
        except OverloadError as error:
            if not design.exclude(answer.values, design.states[error.args[0]]):
                return low, None
