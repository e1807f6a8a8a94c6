"""The paper's integer programme just as published, to measure LIPTO's methods against."""

import math
import time
from dataclasses import dataclass

import highspy

from lipto_engine.errors import InputError
from lipto_engine.model import Project
from lipto_engine.network.blockers import require_routable
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.programme.columns import list_columns
from lipto_engine.optimise.programme.formulation import published
from lipto_engine.optimise.programme.highs import as_written, has_solution
from lipto_engine.optimise.solver import refusal

_MOST_VARIABLES = 1_000_000


@dataclass(frozen=True)
class Published:
    power: float | None  # None if HiGHS found no plan, or the programme was too large to build
    lower_bound: float
    optimal: bool
    seconds: float  # in HiGHS; building the model is not counted against it


def solve_published(project: Project, time_limit: float, bypass: bool = True) -> Published:
    """Run HiGHS in this process, to a gap of 0. Like the paper, this knows no equipment."""
    if error := refusal(project, "pruning"):
        raise InputError(error.cause.replace("the method pruning", "the published programme"))
    require_routable(project)
    network = network_of(project, bypass)[0].without_equipment()
    if not len(network.size):
        return Published(0, 0, True, 0)
    candidates = Candidates(network)
    if (candidates.problem.power < math.inf).sum() * len(network.size) > _MOST_VARIABLES:
        return Published(None, 0, False, 0)
    programme = published(candidates.problem, list_columns(candidates).listed)
    highs = as_written(programme, time_limit=float(time_limit), mip_rel_gap=0.0)
    began = time.monotonic()
    highs.run()
    info = highs.getInfo()
    return Published(
        float(f"{info.objective_function_value:.9g}") if has_solution(highs) else None,
        max(0.0, info.mip_dual_bound),
        highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
        time.monotonic() - began,
    )
