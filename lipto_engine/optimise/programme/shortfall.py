"""Where no plan is known: the programme that lacks the fewest fibres and lightpaths.

It always has a solution, so the proof that no plan exists is a bound above 0, and never HiGHS's
word that a model is infeasible.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.programme.columns import list_columns
from lipto_engine.optimise.programme.formulation import strong
from lipto_engine.optimise.programme.highs import has_solution, to_highs
from lipto_engine.optimise.programme.jobs import Finding, ProofRequest, Shortfall
from lipto_engine.optimise.programme.matrix import Matrix
from lipto_engine.optimise.programme.solutions import design_with
from lipto_engine.optimise.programme.supply import MOST_LACKING, limit_installed, limit_slots
from lipto_engine.optimise.protection.scenarios import scenarios_of


def least_shortfall(
    request: ProofRequest, send: Callable[[Finding], None], **options: object
) -> None:
    """Sends a design if it lacks nothing, and a ``Shortfall`` if it is proven to."""
    network = request.network if request.strict else request.network.relaxed()
    candidates = Candidates(request.network)
    columns = list_columns(candidates, every_site=request.assigned)
    only = network.installed.use == "only"
    if not (columns.complete or only):
        return
    problem, scenarios = replace(candidates.problem, network=network), scenarios_of(network)
    programme = strong(problem, replace(columns, complete=True), scenarios)
    pairs = limit_installed(programme, elastic=True)
    links = limit_slots(
        programme, assigned=request.assigned and (only or columns.every_site), elastic=True
    )
    programme.minimise((variable, 1) for _, variable in [*pairs, *links])
    matrix = Matrix(programme, MOST_LACKING)
    # Any whole bound above 0 is a proof, so the gap need not close.
    limits = {"mip_rel_gap": 0.7, "mip_max_nodes": request.nodes, "time_limit": request.seconds}
    highs = to_highs(matrix, **limits, **options)
    highs.run()
    if not has_solution(highs):
        return
    values = np.array(highs.getSolution().col_value)
    if highs.getInfo().mip_dual_bound < 0.05 * matrix.scale:
        if design := design_with(request.network, scenarios, matrix.lightpaths(values)):
            send(design)
    elif not request.strict:
        lacking = (
            [ends for ends, each in own if values[matrix.place[each]] > 0.5]
            for own in (links, pairs)
        )
        send(Shortfall(*lacking))
