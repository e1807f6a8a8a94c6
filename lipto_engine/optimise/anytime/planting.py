"""Starting the tree of node prices for a run."""

import numpy as np

from lipto_engine.optimise.anytime.pricing import installed_gbps
from lipto_engine.optimise.anytime.tree_goal import RunGoal
from lipto_engine.optimise.bounds.cut_sets import CutSets
from lipto_engine.optimise.bounds.direct import DirectBound
from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.capacity_steps import capacity_steps
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.tree.price_tree import PriceTree
from lipto_engine.optimise.tree.steps import pair_steps

_MOST_TERMS = 80_000  # pairs × demands, given ten seconds; a larger tree would hardly branch
_MOST_ROUTERS = 120


def is_worth_planting(problem: Problem, seconds: float) -> bool:
    """The tree knows of no failures or amplifiers, and without them it would prove too little."""
    network = problem.network
    terms = len(problem.tail) * max(len(network.size), 30) / (1 + network.two_way)
    small = terms <= _MOST_TERMS * max(0.1, seconds / 10) ** 0.5
    plain = not (network.failures or network.equipment.amplifier_power)
    return small and plain and len(network.size) > 0 and network.router_count <= _MOST_ROUTERS


def tree_can_close(network: Network) -> bool:
    """Whether its problem is the network's own, rather than a relaxation of it."""
    return not (
        network.limits_paths or network.fibres is not None or network.installed.use == "only"
    )


def planted(problem: Problem, goal: RunGoal, budget: Budget) -> PriceTree | None:
    """None if the pairs have too many steps."""
    network, installed = problem.network, installed_gbps(problem)
    kept = installed * (network.installed.use == "keep")
    most = installed if network.installed.use == "only" else np.full(len(kept), np.inf)
    if (steps := pair_steps(problem, kept, most)) is None:
        return None
    direct = DirectBound(problem, capacity_steps(problem, complete=True))
    for _ in direct.climb(60):
        budget.spend(direct.step_work)
    cut_sets = CutSets(network, kept=np.nan_to_num(problem.matrix(kept), posinf=0))
    tree = PriceTree(problem, steps, cut_sets, direct.node_prices(), goal)
    tree.plant(budget)
    return tree
