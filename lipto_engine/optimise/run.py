"""One solve as its caller sees it: the clock, the best design and bound, and progress."""

import math
import threading
import time
import warnings
from collections.abc import Callable
from dataclasses import replace

from lipto_engine.errors import SolverError
from lipto_engine.model import Plan, Project
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.optimise.options import Progress, Settings
from lipto_engine.optimise.problem.arrays import network_of
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.plans import named_parts
from lipto_engine.optimise.problem.totals import proves

_TICK_SECONDS = 0.2


class Run:
    """Keeps the best of what the methods offer. No plan leaves it unchecked."""

    def __init__(
        self,
        project: Project,
        settings: Settings,
        started: float,
        stop: Callable[[], bool] | None,
        progress: Callable[[Progress], None] | None,
    ) -> None:
        self.project, self.settings = project, settings
        self.network, self.names = network_of(project, settings.bypass)
        self.stage = "Starting"
        self.bound = 0.0
        self.best: Design | None = None
        self._started, self._stop, self._progress = started, stop, progress
        self._fingerprint = fingerprint(project)
        self._plan: Plan | None = None  # of the last design that passed the checker
        self._checked: Design | None = None
        self._shown: Plan | None = None
        self._warnings: list[str] = []
        self._lock = threading.Lock()  # lanes offer from their own threads
        self._check_seconds = self._next_check = self._next_tick = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        """Less the time that checking the last plan will take."""
        return (self.settings.time_limit or math.inf) - self.seconds - self._check_seconds

    @property
    def power(self) -> float:
        return self.best.power if self.best else math.inf

    @property
    def proven(self) -> bool:
        return proves(self.bound, self.power)

    def stopped(self) -> bool:
        return self._stop is not None and self._stop()

    def offer(self, design: Design) -> None:
        """Keep a design if it is the best so far."""
        with self._lock:
            if design.power < self.power * (1 - 1e-9):
                self.best = design

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)

    def warn(self, text: str) -> None:
        self._warnings.append(text)

    def plan_due(self) -> bool:
        """Whether the caller could be shown a new plan now, without slowing the solve."""
        return self._progress is not None and self.seconds >= self._next_check

    def tick(self) -> None:
        """Tell the caller of a new plan, and otherwise of the time, a few times a second."""
        if self._progress is None:
            while self._warnings:
                warnings.warn(self._warnings.pop(0), stacklevel=2)
            return
        if self.plan_due():
            self.verify()
        fresh = self._plan is not self._shown
        if self._plan and (fresh or self._warnings or self.seconds >= self._next_tick):
            warning = self._warnings.pop(0) if self._warnings else None
            self._shown, self._next_tick = self._plan, self.seconds + _TICK_SECONDS
            plan = self._stamped(self._plan)
            figures = plan.seconds, self.stage, plan.power, plan.lower_bound
            self._progress(Progress(*figures, plan if fresh else None, warning))

    def verify(self) -> None:
        """Turn the best design into a checked plan. One that fails gives way to the last good."""
        design = self.best
        if design is None or design is self._checked:
            return
        began = self.seconds
        lightpaths, flows = named_parts(self.network, self.names, design)
        plan = Plan(
            method=self.settings.method,
            bypass=self.settings.bypass,
            seed=self.settings.seed,
            power=float(f"{design.power:.12g}"),
            lower_bound=0,
            status="feasible",
            fingerprint=self._fingerprint,
            lightpaths=lightpaths,
            flows=flows,
        )
        if faults := check(self.project, plan):
            if self._checked is None:
                raise SolverError(f"No valid plan was found. {faults[0]}")
            self.best = self._checked
            self.warn(f"A plan failed its check and was dropped. {faults[0]}")
            return
        self._plan, self._checked = plan, design
        self._check_seconds = self.seconds - began
        self._next_check = self.seconds + max(0.05, 6 * self._check_seconds)

    def result(self) -> Plan:
        self.verify()
        assert self._plan is not None
        self.stage, self._next_tick = "Finished", 0
        self.tick()
        return self._stamped(self._plan)

    def _stamped(self, plan: Plan) -> Plan:
        if self.bound > plan.power * (1 + 10 * POWER_TOLERANCE) + 1e-12:
            self.bound = 0  # it cannot be true, so it must not pass for a proof
            self.warn("A bound exceeded a valid plan's power, and was dropped. Please report this.")
        optimal = proves(self.bound, plan.power)
        return replace(
            plan,
            seconds=round(self.seconds, 3),
            lower_bound=plan.power if optimal else self.bound,
            status="optimal" if optimal else "feasible",
        )
