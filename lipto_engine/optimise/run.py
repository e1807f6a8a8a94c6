"""One solve as its caller sees it: the clock, the best design and bound, and progress."""

import math
import threading
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from lipto_engine.errors import ShortageError, SolverError
from lipto_engine.model import Plan, Project
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_engine.optimise.finishing import finished, finishing_seconds
from lipto_engine.optimise.options import Progress, Settings
from lipto_engine.optimise.problem.design import Design
from lipto_engine.optimise.problem.granularity import proves
from lipto_engine.optimise.problem.network import Pair, network_of
from lipto_engine.optimise.problem.plans import named_parts
from lipto_engine.optimise.protection.scenarios import Scenario, scenarios_of
from lipto_engine.optimise.supply.admission import admitted
from lipto_engine.optimise.supply.shortage import Shortages

_LEAST_PATIENCE = 2.0  # seconds
_TICK_SECONDS = 0.2
_LEAST_FINISHING = 0.15  # seconds; after Stop, or when time has run out


class Run:
    """Keeps the best of what the methods offer. No plan leaves it unchecked."""

    def __init__(
        self,
        project: Project,
        settings: Settings,
        started: float,
        stop: Callable[[], bool] | None,
        progress: Callable[[Progress], None] | None,
        warn: Callable[[str], None] | None = None,
    ) -> None:
        """``warn`` takes the warnings, in place of ``progress``."""
        self.project, self.settings = project, settings
        self.network, self.names = network_of(project, settings.bypass)
        self.stage = "Starting"
        self.best: Design | None = None
        self.unfitting: Design | None = None  # the best that was turned down for lack of slots
        self.short_links: list[Pair] = []  # where the last attempt lacked them
        self._bounds: dict[str, float] = {}  # the best from each source
        self._disproven: set[str] = set()
        self._started, self._stop, self._progress = started, stop, progress
        self._fingerprint = fingerprint(project)
        self._plan: Plan | None = None  # of the last design that passed the checker
        self._checked: Design | None = None
        self._shown: Plan | None = None
        self._warnings: list[str] = []
        self._warn = warn or self._warnings.append
        self._lock = threading.Lock()  # designs and bounds come from several threads
        self._check_seconds = self._next_check = self._next_tick = 0.0

    @cached_property
    def scenarios(self) -> list[Scenario]:
        return scenarios_of(self.network)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        """Less the time that finishing and checking the last plan will take."""
        limit = self.settings.time_limit or math.inf
        reserve = self._check_seconds + min(finishing_seconds(self.network), 0.05 * limit)
        return limit - self.seconds - reserve

    @property
    def power(self) -> float:
        return self.best.power if self.best else math.inf

    @property
    def bound(self) -> float:
        """The best bound that no design contradicts."""
        with self._lock:
            believed = (b for b in self._bounds.values() if not _exceeds(b, self.power))
            return max(believed, default=0.0)

    def bound_from(self, *sources: str) -> float:
        return max(self._bounds.get(source, 0.0) for source in sources)

    @property
    def proven(self) -> bool:
        return self.best is not None and proves(self.bound, self.power)

    @property
    def crowded(self) -> bool:
        """Whether a better design than the best did not fit on the fibres."""
        return self.unfitting is not None and self.unfitting.power < self.power

    def stopped(self) -> bool:
        return self._stop is not None and self._stop()

    def out_of_patience(self) -> bool:
        """Whether to end even work that a first plan needs. That always gets a few seconds."""
        return self.seconds > _LEAST_PATIENCE and (self.seconds_left <= 0 or self.stopped())

    def offer(self, design: Design) -> list[Pair]:
        """Keep a design if it is the best so far, and the supply allows it.

        Returns the links on which it found too few slots, if any.
        """
        if design.power >= self.power * (1 - 1e-9):
            return []
        fitted, short = admitted(self.network, design)
        with self._lock:
            if fitted and fitted.power < self.power * (1 - 1e-9):
                self.best = fitted
            elif short:
                self.short_links = short
                if self.unfitting is None or design.power < self.unfitting.power:
                    self.unfitting = design
        return short

    def raise_bound(self, source: str, bound: float) -> None:
        """Take a bound as its source computed it. Clamping it to a plan would hide a false one."""
        with self._lock:
            if source not in self._disproven and bound > self._bounds.get(source, 0):
                self._bounds[source] = bound

    def distrust(self, source: str, cause: str) -> None:
        """Drop a source's bounds, past and future."""
        with self._lock:
            self._bounds.pop(source, None)
            self._disproven.add(source)
        self.warn(f"{cause} That bound was dropped. Please report this.")

    def warn(self, text: str) -> None:
        self._warn(text)

    def plan_due(self) -> bool:
        """Whether the caller could be shown a new plan now, without slowing the solve."""
        return self._progress is not None and self.seconds >= self._next_check

    def tick(self) -> None:
        """Tell the caller of a new plan, and otherwise of the time, a few times a second."""
        if self.plan_due():
            self.verify()
        self._drop_false_bounds()
        if self._progress is None:
            while self._warnings:
                warnings.warn(self._warnings.pop(0), stacklevel=2)
            return
        while self._plan and (
            self._plan is not self._shown or self._warnings or self.seconds >= self._next_tick
        ):
            fresh, self._shown = self._plan is not self._shown, self._plan
            warning = self._warnings.pop(0) if self._warnings else None
            plan = self._stamped(self._plan)
            figures = plan.seconds, self.stage, plan.power, plan.lower_bound
            self._progress(Progress(*figures, plan if fresh else None, warning))
            self._next_tick = self.seconds + _TICK_SECONDS

    def verify(self, finishing: float = 0) -> None:
        """Turn the best design into a checked plan. One that fails gives way to the last good.

        ``finishing`` is the seconds that may go into making its flows tidier than they must be.
        """
        design = self.best
        if design is None or (design is self._checked and not finishing):
            return
        began = self.seconds
        plan = self._plan_of(
            finished(
                self.network, self.scenarios, design, lambda: self.seconds >= began + finishing
            )
        )
        if check(self.project, plan) and (
            faults := check(self.project, plan := self._plan_of(design))
        ):
            if self._checked is None:
                raise SolverError(f"No valid plan was found. {faults[0]}")
            self.best = self._checked
            self.warn(f"A plan failed its check and was dropped. {faults[0]}")
            return
        self._plan, self._checked = plan, design
        self._check_seconds = self.seconds - began
        self._next_check = self.seconds + max(0.05, 3 * self._check_seconds)

    def result(self, finishing: float | None = None) -> Plan:
        """By default, what time is left goes into ``finishing``."""
        if finishing is None:
            left = (self.settings.time_limit or math.inf) - self.seconds - self._check_seconds
            stopped = self.stopped() and not self.settings.work_limit
            finishing = max(0 if stopped else left, _LEAST_FINISHING)
        self.verify(finishing if finishing_seconds(self.network) else 0)
        if self._plan is None:
            self.tick()
            raise self.shortage()
        self.stage, self._next_tick, self._next_check = "Finished", 0, math.inf
        self.tick()
        return self._stamped(self._plan)

    def shortage(self) -> ShortageError:
        """The error for a run that ends with no plan."""
        shortages = Shortages(self.network, self.names)
        if self.network.installed.use == "only" and not self.short_links:
            return shortages.of_lightpaths([], proven=False)
        return shortages.of_fibres(self.short_links, proven=False)

    def _plan_of(self, design: Design) -> Plan:
        lightpaths, flows, recovery = named_parts(self.network, self.names, design)
        return Plan(
            method=self.settings.method,
            bypass=self.settings.bypass,
            seed=self.settings.seed,
            power=float(f"{design.power:.12g}"),
            lower_bound=0,
            status="feasible",
            fingerprint=self._fingerprint,
            lightpaths=lightpaths,
            flows=flows,
            recovery=recovery,
        )

    def _drop_false_bounds(self) -> None:
        for source, bound in self._bounds.copy().items():
            if self._plan and _exceeds(bound, self._plan.power):
                self.distrust(source, f"The bound from {source} exceeded a valid plan's power.")

    def _stamped(self, plan: Plan) -> Plan:
        bound = self.bound
        optimal = proves(bound, plan.power)
        return replace(
            plan,
            seconds=round(self.seconds, 3),
            lower_bound=plan.power if optimal else bound,
            status="optimal" if optimal else "feasible",
        )


def _exceeds(bound: float, power: float) -> bool:
    return bound > power * (1 + POWER_TOLERANCE)
