"""One thread's means to bound a branch."""

from dataclasses import dataclass

import numpy as np

from lipto_engine.optimise.budget import Budget
from lipto_engine.optimise.native import price_tree_state as layout
from lipto_engine.optimise.native.bound_state import VECTOR
from lipto_engine.optimise.native.library import Kernels
from lipto_engine.optimise.native.price_tree_state import BranchControl, BranchState
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.distances import Bools, Floats
from lipto_engine.optimise.tree.pool import CutPool
from lipto_engine.optimise.tree.steps import PairSteps

KINDS = 6  # of splits: by how many steps lie below
_CUT_WEIGHT = 0.15  # of a cut's steps, against those of the node prices
_WEIGHT_POWER = -1.3  # of a demand's size, as the weight of its steps
_FEW_PRICES, _MANY_PRICES = 400, 2500


@dataclass(frozen=True)
class Branch:
    """The plans in which each pair has one of its live steps."""

    bound: float
    spread: float  # a power: how far the relaxation is from one step for each pair
    live: Bools
    memory: np.ndarray | None  # its prices and averages; without them, a climb takes longer


class Climber:
    """Sizes are counted in ``gbps`` and powers in ``unit``, since prices have single precision.

    A bound of the kernel's, times ``scale``, is in the project's unit and for both directions.
    """

    def __init__(
        self,
        problem: Problem,
        steps: PairSteps,
        pool: CutPool,
        gains: Floats,
        gbps: float,
        unit: float,
    ) -> None:
        network, count = problem.network, problem.router_count
        sides = 1 + (network.duplex and not network.two_way)
        self._pool, self.scale = pool, unit * (1 + network.two_way)
        pairs, listed = (
            layout.StepPair.zeros(len(steps.arcs)),
            layout.PricedStep.zeros(len(steps.pair)),
        )
        pairs["tail"], pairs["head"] = problem.tail[steps.arcs], problem.head[steps.arcs]
        pairs["start"] = np.searchsorted(steps.pair, np.arange(len(pairs)))
        pairs["end"] = np.searchsorted(steps.pair, np.arange(len(pairs)), side="right")
        listed["gbps"], listed["power"] = steps.gbps / gbps, sides * steps.power / unit
        listed["kind"] = np.minimum(np.arange(len(listed)) - pairs["start"][steps.pair], KINDS - 1)
        # Rounded down, so that single precision asks for no more than the demand.
        size = np.pad(network.size / gbps * (1 - 2e-7), (0, -len(network.size) % VECTOR))
        size = np.where(size > 1e-20, size, 0).astype(np.float32)
        rates = np.zeros((3, len(pairs), len(network.rates)))
        rates[layout.DRAWN] = np.minimum(sides * problem.power[steps.arcs] / unit, 1e30)
        places, prices = 3 * count + 40, count * len(size)
        self.memory = np.zeros(2 * prices + 3 * places + len(listed), np.float32)
        best, cut_best, taken = np.split(self.memory, [2 * prices, 2 * prices + 3 * places])
        earning, trial = np.zeros((3, len(size)), np.float32), np.zeros((2, prices), np.float32)
        self.state = state = BranchState(
            control=BranchControl.zeros(1),
            pairs=pairs,
            steps=listed,
            counts=steps.counts,
            gbps=network.gbps / gbps,
            thresholds=layout.Threshold.zeros(len(listed), sides),
            ends=np.stack([network.source, network.target]),
            size=size,
            weight=np.tile(np.maximum(size, 1e-6) ** np.float32(_WEIGHT_POWER), count),
            earning=earning,
            earning_bits=earning.view(np.int32),
            trial=trial.reshape(2, count, -1),
            flat_trial=trial,
            rates=rates,
            cut_trial=np.zeros((2, places)),
            live=np.ones(len(listed), dtype=bool),
            best=best.reshape(2, -1),
            cut_best=cut_best.reshape(3, -1),
            taken=taken,
            sets=pool.sets,
            members=pool.members,
            cuts=pool.cuts,
            coefficients=pool.coefficients,
            gains=gains,
            broken=np.zeros((2, len(pool.sets))),
            is_priced=np.zeros(len(pool.cuts), dtype=bool),
            crossing=np.zeros(len(network.rates)),
            scores=np.zeros((2, len(listed))),
        )
        state.cut_best[layout.CUT] = -1
        self._kernels, self._control = Kernels(state), BranchControl.first(state.control)
        # Plain views of the fields that change with each branch; a record's are ten times slower.
        self._cutoff, self._bound = state.control["cutoff"], state.control["bound"]
        self._spread = state.control["spread"]
        self._work, self._set_count = state.control["work"], state.control["set_count"]
        self._control.two_way = network.two_way
        self._control.cut_weight = _CUT_WEIGHT * float(np.median(network.gbps)) / gbps
        self.pace(thorough=False)

    def pace(self, *, thorough: bool) -> None:
        """With few prices, many short climbs prove more than fewer long ones."""
        state, control = self.state, self._control
        prices = np.log(state.trial.shape[1] * state.ends.shape[1])
        many = float(np.interp(prices, np.log([_FEW_PRICES, _MANY_PRICES]), (0, 1)))
        control.window, control.patience = round(20 + 40 * many), round(4 + 4 * many)
        control.blend, control.stall = 0.1 - 0.05 * many, 0.6
        if thorough:
            control.window, control.patience, control.stall = 80, 12, 0.03

    def take(self, branch: Branch) -> None:
        self.state.live[:] = branch.live
        if branch.memory is not None:
            self.memory[:] = branch.memory

    def climb(self, cutoff: float, budget: Budget) -> Branch:
        """The branch in hand, with its bound, and without the steps that ``cutoff`` rules out."""
        self._cutoff[0], self._set_count[0] = cutoff / self.scale, self._pool.count
        self._work[0] = 2000
        self._kernels.run("bound_branch")
        budget.spend(self._work.item())
        bound, spread = self._bound.item() * self.scale, self._spread.item() * self.scale
        return Branch(bound, spread, self.state.live.copy(), self.memory.copy())

    def splits(self) -> tuple[Floats, Floats]:
        """[step]: the promise of a split just below it, or 0; and the share that lies above."""
        self._kernels.run("score_splits")
        return self.state.scores[0], self.state.scores[1]

    def lightpaths(self) -> Floats:
        """[pair, rate]: the average of the recent trials."""
        state = self.state
        return np.add.reduceat(state.taken[:, None] * state.counts, state.pairs["start"])
