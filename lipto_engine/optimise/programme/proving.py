"""HiGHS's branch and bound, from a plan in hand: for a better one, or the proof of none."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import highspy
import numpy as np

from lipto_engine.optimise.problem.candidates import candidates_of
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.programme.bounding import BoundingModel
from lipto_engine.optimise.programme.highs import add_rows, has_solution, set_options, to_highs
from lipto_engine.optimise.programme.jobs import REJECTED, Finding, ProofRequest
from lipto_engine.optimise.programme.shortfall import least_shortfall
from lipto_engine.optimise.programme.supply import TooLargeError
from lipto_engine.runtime.child import Parent

Status = highspy.HighsModelStatus

_CUT_ROUNDS = 30
_MARGIN = 2e-8  # of the plan in hand; more than HiGHS's tolerances can add to its bound
_NO_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def serve(parent: Parent) -> None:
    """The child process: for each request, send its findings, then None."""
    while True:
        answer(parent.inbox.get(), parent.send, threads=1)
        parent.send(None)


def answer(request: ProofRequest, send: Callable[[Finding], None], **options: object) -> None:
    with suppress(TooLargeError):
        if request.in_hand is None:
            least_shortfall(request, send, **options)
        else:
            Proof(request, request.in_hand, send, **options).run()


class Proof:
    """Sends designs, bounds as HiGHS gave them, and a warning if the model cannot be trusted."""

    def __init__(
        self,
        request: ProofRequest,
        in_hand: Design,
        send: Callable[[Finding], None],
        **options: object,
    ) -> None:
        self._request, self._send, self._power = request, send, in_hand.power
        self._deadline = time.monotonic() + request.seconds
        model = BoundingModel(
            candidates_of(request.network),
            in_hand,
            strict=request.strict,
            assigned=request.assigned,
            in_steps=True,
        )
        self._model, self._matrix = model, model.matrix
        self._highs = to_highs(model.matrix, mip_rel_gap=0.0, **options)
        self._granularity = Granularity(request.network)
        self._bound, self._trusted = 0.0, model.proves

    def run(self) -> None:
        highs, request, power = self._highs, self._request, self._power
        if self._start_from_plan_in_hand() is None:
            return
        self._add_cuts()
        # The cuts must admit the plan in hand too.
        start = self._start_from_plan_in_hand()
        if start is None or self._bound >= power:
            return
        # A node that cannot beat the best plan by a whole step of power is of no interest.
        gap = max(0.99 * self._granularity.step, _MARGIN * power) * self._matrix.scale
        set_options(highs, solve_relaxation=False, mip_abs_gap=gap, mip_max_nodes=request.nodes)
        set_options(highs, **(_NO_HEURISTICS if request.has_good_plan else {}))
        highs.clearSolver()
        highs.setSolution(start)

        def prove(dual: float, primal: float) -> None:
            self._prove(min(dual, primal - gap))

        highs.cbMipImprovingSolution += lambda event: self._offer(event.data_out.mip_solution)
        highs.cbMipInterrupt += lambda event: prove(
            event.data_out.mip_dual_bound, event.data_out.mip_primal_bound
        )
        # The model has a solution, so "infeasible" would be a fault in HiGHS, and no proof.
        if self._solve() in (Status.kOptimal, Status.kTimeLimit, Status.kSolutionLimit):
            if has_solution(highs):
                self._offer(highs.getSolution().col_value)
            prove(highs.getInfo().mip_dual_bound, highs.getInfo().objective_function_value)

    def _start_from_plan_in_hand(self) -> Any:
        """Its lightpaths with flows that satisfy the model. If there are none, that is reported."""
        highs, matrix = self._highs, self._matrix
        lit, places = np.unique(matrix.lit, return_index=True)
        counts = self._model.in_hand[places]
        highs.changeColsBounds(len(lit), lit, counts, np.minimum(counts, matrix.upper[lit] + 1e-9))
        set_options(highs, solve_relaxation=False)
        status, most = self._solve(), self._power * matrix.scale * (1 + 1e-6)
        admitted = has_solution(highs) and highs.getInfo().objective_function_value <= most
        start = highs.getSolution() if admitted else None
        highs.changeColsBounds(len(lit), lit, np.zeros(len(lit)), matrix.upper[lit])
        if not admitted and status != Status.kTimeLimit and self._trusted:
            self._send(REJECTED)
        return start

    def _add_cuts(self) -> None:
        highs = self._highs
        set_options(highs, solve_relaxation=True)
        for _ in range(_CUT_ROUNDS):
            if self._solve() != Status.kOptimal:
                return
            solution = highs.getSolution()
            self._prove(self._matrix.safe_bound(np.array(solution.row_dual)))
            rows = self._model.violated_cuts(np.array(solution.col_value))
            if not rows:
                return
            self._matrix.rows += rows
            add_rows(highs, rows)

    def _solve(self) -> Any:
        if self._deadline < math.inf:  # HiGHS counts the limit of an LP over all runs of a model
            spent = self._highs.getRunTime() if self._highs.getOptions().solve_relaxation else 0
            left = max(0.001, self._deadline - time.monotonic())
            set_options(self._highs, time_limit=spent + left)
        self._highs.run()
        return self._highs.getModelStatus()

    def _prove(self, scaled: float) -> None:
        bound = scaled / self._matrix.scale - _MARGIN * self._power
        if math.isfinite(bound) and (bound := self._granularity.round_up(bound)) > self._bound:
            self._bound = bound
            if self._trusted:
                self._send(bound)

    def _offer(self, solution: Any) -> None:
        values = np.array(solution)
        better = values @ self._matrix.cost < self._power * self._matrix.scale
        if better and (design := self._model.design(values)):
            self._send(design)
