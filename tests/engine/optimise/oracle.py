"""The least power of a small project under all its rules, with a plan that draws it.

It is written from the definition of a valid plan in docs/formats.md and shares no code with the
optimisers: it reads a project's fields, and lists every route and placement of regenerators.
That suits up to 5 nodes.
"""

import math
import time
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

import networkx as nx

from lipto_engine import Plan, check
from tests.engine.optimise.oracle_design import Design
from tests.engine.optimise.oracle_problem import GBPS_TOLERANCE, Problem, exact
from tests.engine.optimise.oracle_witness import OverloadError, assign_slots, witness

MANY_LIGHTPATHS = 1000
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
    total = sum(problem.traffic.values())
    # The rest of the tolerance is left for the checker's own rounding.
    leaning = allowance * exact(0.99 if total < 1e8 else 0.9)
    solve = partial(_bracket, problem, allowance, leaning, node_limit)
    low, plan = 0.0, None
    if any(total > MANY_LIGHTPATHS * rate.gbps for rate in project.rates):
        # A first plan caps the counts of the rates that are far too small to be of use.
        low, plan = solve((time.monotonic() + deadline) / 2, draft=True)
    if low < math.inf and not (plan and Optimum(low, plan.power).proven):
        bound, better = solve(deadline, ceiling=plan and plan.power)
        if bound < math.inf or not plan:
            low = max(low, bound)
        plan = min(filter(None, (plan, better)), key=lambda each: each.power, default=None)
    if low == math.inf:
        return None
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


def _bracket(problem, allowance, leaning, node_limit, deadline, **shape):
    """A bound and perhaps a plan. If the model's best does not quite fit, leave a margin."""
    low, plan = _search(problem, allowance, leaning, node_limit, deadline, 0, shape)
    for margin in MARGINS:
        if plan is None and low < math.inf:
            bound, plan = _search(problem, leaning, leaning, node_limit, deadline, margin, shape)
            if bound == math.inf or time.monotonic() > deadline:
                break
    return low, plan


def _search(problem, allowance, leaning, node_limit, deadline, margin, shape):
    """A bound for plans that use ``allowance``, and perhaps a plan that uses ``leaning``."""
    design, low, exclusions = Design(problem, allowance, False, margin, **shape), 0.0, 0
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
            design = Design(problem, allowance, True, margin, **shape)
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
