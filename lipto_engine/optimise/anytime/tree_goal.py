"""What the tree of node prices does for a run: it raises the bound, and its leaves may be plans."""

import math
import threading
from collections import Counter
from dataclasses import replace

import numpy as np

from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.programme.solutions import design_with
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.supply.shortage import bottleneck
from lipto_engine.optimise.tree.steps import PairSteps

TREE = "the tree of node prices"


class RunGoal:
    """``relaxed`` is the tree's problem, and every plan draws ``offset`` on top of its steps."""

    def __init__(self, run: Run, candidates: Candidates, relaxed: Problem, offset: float) -> None:
        self._run, self._candidates, self._relaxed, self._offset = run, candidates, relaxed, offset
        self._granularity = Granularity(run.network)
        self._lock = threading.Lock()
        self.step = self._granularity.step
        self._aim = math.inf, math.inf  # the least power that a cutoff was for, and that cutoff
        self.bound = 0.0  # before it is rounded up

    def cutoff(self) -> float:
        if (power := self._run.power) < self._aim[0]:
            with self._lock:
                self._aim = min(self._aim, (power, self._granularity.cutoff(power)))
        return self._aim[1] - self._offset

    def prove(self, bound: float) -> None:
        with self._lock:
            power, cutoff = self._aim
            self.bound = max(self.bound, min(bound + self._offset, cutoff))
            proven = power if bound == math.inf else self._granularity.round_up(self.bound)
        self._run.raise_bound(TREE, proven)

    def settle(self, steps: PairSteps) -> bool:
        run, problem = self._run, self._relaxed
        network = run.network
        capacity = np.zeros(len(problem.tail))
        capacity[steps.arcs] = steps.gbps
        if network.duplex:
            capacity[problem.twin[steps.arcs]] = steps.gbps
        lit = replace(problem, network=problem.network.both_ways()).with_arcs(capacity > 0)
        if bottleneck(lit, capacity[capacity > 0], lambda: False):
            return True
        lightpaths = Counter(network.installed.as_listed() if network.installed.kept else {})
        for pair, rate in np.argwhere(steps.counts).tolist():
            for option in network.with_twin(self._candidates.option(steps.arcs.item(pair), rate)):
                lightpaths[option] += int(steps.counts[pair, rate])
        if design := design_with(network, run.scenarios, dict(lightpaths)):
            run.offer(design)
        return float(steps.power.sum()) * (1 + network.duplex) > self.cutoff()
