"""An integer programme that keeps HiGHS's numbers within a range that it can resolve.

A large count is written in digits, a row is scaled to its largest factor, and a factor too small
to matter is dropped on the side that relaxes the row. So the bound holds, and a solution is only
a suggestion.
"""

import math
import time
from collections import defaultdict
from dataclasses import dataclass

import highspy
import numpy as np

LARGEST_DIGIT = 100_000
BASE = 100
SMALLEST_FACTOR = 1e-7
FEASIBILITY = 1e-8
LARGEST_COST = 1e6


@dataclass(frozen=True)
class Answer:
    """``bound`` is infinite if there is no solution. ``values`` is None if none was found."""

    bound: float
    values: list | None


class Programme:
    """Sums are lists of (variable, factor). Every variable is at least 0."""

    def __init__(self):
        self.costs, self.most, self.whole = [0.0], [0], [True]  # so that no model is empty
        self.rows = {}
        self.contradicted = False
        self.delicate = False  # whether the factors of some row lie far apart

    def variable(self, most, cost=0.0, whole=False):
        self.costs.append(cost)
        self.most.append(most)
        self.whole.append(whole)
        return len(self.costs) - 1

    def count(self, most, cost):
        """A sum that takes every whole value from 0 to ``most``, and perhaps a few more."""
        digits, weight = [], 1
        while most // weight > LARGEST_DIGIT:
            digits.append((self.variable(BASE - 1, cost * weight, whole=True), weight))
            weight *= BASE
        return [*digits, (self.variable(most // weight, cost * weight, whole=True), weight)]

    def at_most(self, terms, limit):
        factors = defaultdict(float)
        for variable, factor in terms:
            if factor and self.most[variable]:
                factors[variable] += float(factor)
        scale = max(map(abs, factors.values()), default=0)
        if not scale:
            self.contradicted |= limit < 0
            return
        row, limit = [], float(limit) / scale
        for variable, factor in sorted(factors.items()):
            factor /= scale
            self.delicate |= abs(factor) < 1e-4
            if abs(factor) >= SMALLEST_FACTOR:
                row.append((variable, factor))
            elif factor < 0:
                limit -= factor * self.most[variable]
        self.rows[tuple(row)] = min(limit, self.rows.get(tuple(row), math.inf))

    def at_least(self, terms, limit):
        """For a sum of counts, in which no factor needs to be above the limit."""
        if limit > 0:
            self.at_most([(variable, -min(factor, limit)) for variable, factor in terms], -limit)

    def equal(self, terms, value):
        self.at_most(terms, value)
        self.at_most([(variable, -factor) for variable, factor in terms], -value)

    def cover(self, loads, supply, allowance=0):
        """The loads, each a sum with its highest value, fit in a sum of counts and the allowance.

        The smaller loads get rows of their own, as they would vanish beside the larger.
        """
        loads = sorted((load for load in loads if load[1]), key=lambda load: load[1])
        terms, total, smallest = [], -allowance, None
        for number, (load, highest) in enumerate(loads, 1):
            terms += load
            total += highest
            smallest = smallest or highest
            if number == len(loads) or loads[number][1] > 1000 * smallest:
                smallest = None
                if total > 0:
                    room = [(variable, -min(factor, total)) for variable, factor in supply]
                    self.at_most(terms + room, allowance)

    def minimise(self, node_limit, deadline):
        if self.contradicted:
            return Answer(math.inf, None)
        costs, most = np.array(self.costs), np.array(self.most, dtype=float)
        answer = self._solve_with_care(costs, most, node_limit, deadline)
        while answer.values:
            # What costs far more than this whole solution hides the costs that decide.
            value = float(costs.dot(answer.values))
            if not value or not (costs[most > 0] > 100 * value).any():
                break
            most[costs > 2 * value] = 0
            finer = self._solve_with_care(costs, most, node_limit, deadline)
            answer = Answer(min(finer.bound, value), finer.values or answer.values)
        return answer

    def _solve_with_care(self, costs, most, node_limit, deadline):
        """HiGHS's false proofs seldom repeat without presolve, so the weaker claim stands."""
        first = self._solve(costs, most, node_limit, deadline, presolve=True)
        if first.bound < math.inf and not self.delicate:
            return first
        second = self._solve(costs, most, node_limit, deadline, presolve=False)
        found = [answer.values for answer in (first, second) if answer.values]
        return Answer(min(first.bound, second.bound), min(found, key=costs.dot, default=None))

    def _solve(self, costs, most, node_limit, deadline, presolve):
        costs = np.where(most > 0, costs, 0)
        unit = float(costs.max()) / LARGEST_COST or 1.0
        highs = highspy.Highs()
        options = {
            "output_flag": False,
            "presolve": "on" if presolve else "off",
            "mip_rel_gap": 2e-7,
            "mip_abs_gap": 0.0,
            "mip_feasibility_tolerance": FEASIBILITY,
            "time_limit": max(0.05, deadline - time.monotonic()) / (1 + self.delicate * presolve),
            # On models this small, these take longer than the search that they would save.
            "mip_heuristic_run_feasibility_jump": False,
            "mip_heuristic_run_rins": False,
            "mip_heuristic_run_rens": False,
            "mip_heuristic_run_root_reduced_cost": False,
            "mip_allow_restart": False,
            "mip_pscost_minreliable": 0,
        }
        if node_limit is not None:
            options["mip_max_nodes"] = node_limit
        for name, value in options.items():
            highs.setOptionValue(name, value)
        columns = np.arange(len(costs), dtype=np.int32)
        highs.addVars(len(costs), np.zeros(len(costs)), most)
        highs.changeColsCost(len(costs), columns, costs / unit)
        highs.changeColsIntegrality(len(costs), columns, np.array(self.whole, dtype=np.uint8))
        entries = [entry for row in self.rows for entry in row]
        highs.addRows(
            len(self.rows),
            np.full(len(self.rows), -math.inf),
            np.array(list(self.rows.values())),
            len(entries),
            np.cumsum([0, *map(len, self.rows)], dtype=np.int32)[:-1],
            np.array([variable for variable, _ in entries], dtype=np.int32),
            np.array([factor for _, factor in entries]),
        )
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Answer(math.inf, None)
        bound = max(0.0, info.mip_dual_bound * unit) if math.isfinite(info.mip_dual_bound) else 0.0
        if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return Answer(bound, None)
        values = zip(highs.getSolution().col_value, self.whole, strict=True)
        return Answer(bound, [round(value) if whole else value for value, whole in values])
