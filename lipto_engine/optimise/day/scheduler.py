"""From a design for the peak to a plan for each period."""

import math
import threading
import time
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lipto_engine.errors import NoPlanError, ShortageError, SolverError
from lipto_engine.model import Lightpath, Plan, Project, Schedule
from lipto_engine.model.schedule import in_period, mean_over
from lipto_engine.optimise.anytime.sharing import COMPILING
from lipto_engine.optimise.anytime.start import go_on, improve, twins_agree
from lipto_engine.optimise.anytime.tasks import Tasks
from lipto_engine.optimise.budget import SECONDS_PER_ROUND, WORK_PER_SECOND, Budget
from lipto_engine.optimise.day.passes import in_turn
from lipto_engine.optimise.day.stock import Stock
from lipto_engine.optimise.day.switching import rank, share_designs
from lipto_engine.optimise.day.traffic import Day, TrafficMatrix
from lipto_engine.optimise.finishing import finishing_seconds
from lipto_engine.optimise.native import library
from lipto_engine.optimise.native.lightpath_state import LightpathState
from lipto_engine.optimise.options import Progress, Settings
from lipto_engine.optimise.paper.relaxation import relax, tolerant_bound
from lipto_engine.optimise.problem.arcs import Problem
from lipto_engine.optimise.problem.candidates import Candidates
from lipto_engine.optimise.problem.design import Design, Routing, working_counts
from lipto_engine.optimise.problem.granularity import Granularity
from lipto_engine.optimise.problem.plans import design_of
from lipto_engine.optimise.programme.solutions import design_with
from lipto_engine.optimise.protection.scenarios import scenarios_of
from lipto_engine.optimise.run import Run
from lipto_engine.optimise.search.lightpath_annealer import LightpathAnnealer
from lipto_engine.optimise.search.lightpath_memory import Surcharges
from lipto_engine.optimise.supply.trimming import trimmed

# A lightpath that no heavier period needs is installed only if it saves this share of its power.
_PREMIUM = 0.6
# What a switch costs the search, in a typical lightpath's power: while it looks for less power,
# and while it looks for fewer switches at the same.
_SWITCHING, _SETTLING = 0.002, 0.03
_MOST_DESIGNED = 12  # matrices; were there more, each would add lightpaths for its own noise
_WARM = (10, 100), (0.85, 0.3)  # moves for each lightpath, and the share of the cooling to skip
_LEAST_MOVES = 6  # for each lightpath; a shorter search finds nothing
_LEAST_PROVING = 0.1  # seconds


class Scheduler:
    """Every matrix has a valid design from the start, so that the run can end at any time."""

    def __init__(
        self,
        project: Project,
        settings: Settings,
        started: float,
        stop: Callable[[], bool],
        progress: Callable[[Progress], None] | None,
    ) -> None:
        self._project, self._settings, self._started = project, settings, started
        self._stop, self._progress = stop, progress
        self._stopped, self._lock = threading.Event(), threading.Lock()
        self._stage, self._next_report, self._warnings = "Starting", 0.0, dict[str, bool]()
        self._day = day = Day(project, settings.bypass)
        self._scenarios = scenarios_of(day.peak.network)
        self._stock = Stock(day.peak.network, day.peak.network.installed)
        self._busy = [each for each in day.matrices if len(each.demands)]
        self._searches = 0

    def schedule(self) -> Schedule:
        settings, day, busy = self._settings, self._day, self._busy
        rounds = settings.work_limit
        seconds = (
            rounds * SECONDS_PER_ROUND if rounds else (settings.time_limit or 0) - self._seconds
        )
        budget = Budget(seconds, self._stopped.is_set, counted=bool(rounds))
        designing = not self._project.installed
        self._serve_peak(budget.part(seconds * max(0.12, 0.8 / max(len(busy), 1))), designing)
        self._serve_periods(budget, designing)
        tidying = finishing_seconds(day.peak.network)
        tidying *= tidying * len(day.matrices) < 0.1 * seconds
        # A quick pass first, so that an early Stop finds the night already dark.
        self._each("Switching lightpaths off", self._sleep, budget.part(0.05 * budget.left))
        # What it takes to turn the designs into checked plans is kept back.
        began = time.monotonic()
        self._plan(max(day.matrices, key=_splits), 0)
        finishing = (time.monotonic() - began + tidying) * len(day.matrices)
        budget = budget.part(budget.left - finishing * (not rounds))
        if designing and len(busy) > 1:
            self._design(
                budget.part(0.55 * budget.left * min(1, _MOST_DESIGNED / len(busy)) ** 0.5)
            )
        # Where time is short, plans come before proofs.
        share = 0.6 if budget.left > 3 * _LEAST_PROVING * len(busy) else 0.95
        self._each("Switching lightpaths off", self._sleep, budget.part(share * budget.left))
        self._each("Proving", self._prove, budget.part(0.75 * budget.left), _LEAST_PROVING)
        self._switch_fewest(budget)
        return self._finish(math.inf if rounds else tidying, designing)

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _serve_peak(self, budget: Budget, designing: bool) -> None:
        """A design that carries each demand at its highest serves every period, if there is one."""
        day, self._stage = self._day, "Designing for the peak"
        if not self._busy:
            return
        run = self._run(day.peak_project, budget, whole=True, start=self._project.plan)
        with suppress(ShortageError):
            if designing:
                improve(run, programme_first=False)
                day.peak.design = design_of(day.peak.network, day.names, run.result(0))
            else:
                run.network = self._stock.network(day.peak.network)
                Tasks(run)
                day.peak.design = run.best
        budget.spend(budget.left * WORK_PER_SECOND * designing)
        if designing:
            self._stock = Stock.of(day.peak.network, [day.peak.design])

    def _serve_periods(self, budget: Budget, designing: bool) -> None:
        day, self._stage = self._day, "Fitting the periods"
        served = [day.peak] * bool(day.peak.design)
        for matrix in day.matrices:
            self._watch()
            if not len(matrix.demands):
                matrix.design = Design.of(matrix.network, Routing.of(matrix.network.size, []), {})
                continue
            found = (self._scaled(source, matrix) for source in served[:1] + served[1:][-2:])
            matrix.design = next(filter(None, found), None)
            if matrix.design is None:
                matrix.design = self._any_design(matrix, budget.part(0.5 * budget.left), designing)
                served.append(matrix)
                if designing:
                    self._stock = Stock.of(day.peak.network, (each.design for each in served))

    def _scaled(self, source: TrafficMatrix, target: TrafficMatrix) -> Design | None:
        """One's flows for the other's traffic, on as few of its lightpaths as they need."""
        design = self._day.carried(source, target)
        if len(set(design.routing.demand.tolist())) < len(target.demands):
            return None
        if twins_agree(target.network, design):
            fewer = trimmed(target.network, self._scenarios, design)
        else:
            fewer = design_with(target.network, self._scenarios, design.lightpaths)
        return fewer and self._stock.with_slots(target.network, fewer)

    def _any_design(self, matrix: TrafficMatrix, budget: Budget, designing: bool) -> Design:
        project = in_period(self._project, matrix.periods[0], self._project.installed)
        if designing:
            project = replace(project, rules=replace(project.rules, installed="ignore"))
        run = self._run(project, budget, whole=True, until_served=True)
        run.network = matrix.network if designing else self._stock.network(matrix.network)
        try:
            go_on(Tasks(run), None)
            if run.best is None:
                raise run.shortage()
        except ShortageError as error:
            raise replace(error, period=self._project.periods[matrix.periods[0]].name) from None
        return run.best

    def _design(self, budget: Budget) -> None:
        """From the heaviest matrix down, each may add to the stock, at a premium."""
        day, peak = self._day, self._day.peak.network
        every, done = Candidates(peak).problem, [day.peak] * bool(day.peak.design)

        def work(matrix: TrafficMatrix, budget: Budget) -> None:
            stock, source = self._stock, (done or [matrix])[-1]
            network = replace(matrix.network, installed=replace(stock.installed, use="ignore"))
            problem, start = replace(every, network=network), day.carried(source, matrix)
            found = self._anneal(matrix, problem, start, budget, _PREMIUM, _SWITCHING)
            with self._lock:
                for design in found:
                    new = working_counts(design.lightpaths) - Counter(self._stock.installed.counts)
                    extra = _PREMIUM * sum(n * peak.option_power(o) for o, n in new.items())
                    if design.power + extra < matrix.power and self._install(matrix, design):
                        done.append(matrix)
                        break

        chosen = self._busy[:: -(-len(self._busy) // _MOST_DESIGNED)]
        self._each("Designing for the periods", work, budget, matrices=chosen)
        self._stock = self._needed_stock()

    def _install(self, matrix: TrafficMatrix, design: Design) -> bool:
        stock, peak = self._stock, self._day.peak.network
        if working_counts(design.lightpaths) - Counter(stock.installed.counts):
            stock = Stock.of(
                peak, [replace(design, lightpaths=stock.installed.as_listed()), design]
            )
        if stock.fits < self._stock.fits or not (
            fitted := stock.with_slots(matrix.network, design)
        ):
            return False
        matrix.design, self._stock = fitted, stock
        return True

    def _needed_stock(self) -> Stock:
        """Without the lightpaths that no period lights. The others keep their slots."""
        needed = Stock.of(
            replace(self._day.peak.network, fibres=None), (each.design for each in self._busy)
        )
        slots = self._stock.installed.first_slots
        return Stock(self._day.peak.network, replace(needed.installed, first_slots=slots))

    def _sleep(self, matrix: TrafficMatrix, budget: Budget, switching: float = _SWITCHING) -> None:
        """Search among the stock: from its own design or, if that draws less, a neighbour's."""
        day, start = self._day, matrix.design
        assert start is not None
        if switching == _SWITCHING:
            heavier = self._busy[: self._busy.index(matrix)][-4:]
            start = day.carried(min([matrix, *heavier], key=lambda each: each.power), matrix)
        problem = self._stock.problem(matrix.network)
        for design in self._anneal(matrix, problem, start, budget, 0, switching):
            self._offer(matrix, design)

    def _anneal(
        self,
        matrix: TrafficMatrix,
        problem: Problem,
        start: Design,
        budget: Budget,
        premium: float,
        switching: float,
    ) -> list[Design]:
        """The last few valid designs of one cycle, the best first."""
        if not (start.lightpaths and self._is_compiled(budget)):
            return []
        beside = [each.lit for each in self._day.neighbours(matrix)] or [matrix.lit]
        unit = start.power / sum(start.lightpaths.values())
        surcharges = Surcharges(premium, switching * unit, (beside[0], beside[-1]))
        self._searches += 1
        seed = int(self._settings.seed) * 1009 + self._searches
        annealer = LightpathAnnealer(problem, self._scenarios, start, seed, surcharges)
        budget.spend(10 * annealer.snapshot_work)
        most = max(0.01, 30 * (10 + len(start.lightpaths)) * annealer.seconds_for_a_move_each)
        # A short search has no time to cool from hot.
        moves = budget.left / annealer.seconds_for_a_move_each
        warm = 0.9 if switching == _SETTLING else float(np.interp(moves, *_WARM))
        found = [
            (annealer.cost, design)
            for design in annealer.cycle(budget, min(most, 0.9 * budget.left), math.inf, warm)
        ]
        return [design for _, design in sorted(found, key=lambda each: each[0])[:4]]

    def _offer(self, matrix: TrafficMatrix, design: Design) -> None:
        assert matrix.design is not None
        if rank(self._day, matrix, design) < rank(self._day, matrix, matrix.design):
            matrix.design = self._stock.with_slots(matrix.network, design) or matrix.design

    def _prove(self, matrix: TrafficMatrix, budget: Budget) -> None:
        """An ordinary run on the stock, from the matrix's design."""
        assert matrix.design is not None
        project = self._period(matrix)
        if self._stock.fits:  # each has its slots for the day, so no plan can run out of them
            links = tuple(replace(link, fibres=None) for link in project.links)
            project = replace(project, links=links)
        run = self._run(project, budget, whole=False)
        run.network = self._stock.network(matrix.network)
        run.offer(replace(matrix.design, first_slots={}) if self._stock.fits else matrix.design)
        with suppress(NoPlanError):
            go_on(Tasks(run), run.best)
        budget.spend(budget.left * WORK_PER_SECOND)
        matrix.bound = run.bound
        if run.best:
            self._offer(matrix, run.best)

    def _switch_fewest(self, budget: Budget) -> None:
        def borrowed(source: TrafficMatrix, target: TrafficMatrix) -> Design | None:
            assert source.design is not None
            if budget.over():
                return None
            network = self._stock.network(target.network)
            budget.spend(2e5 + 1e4 * len(network.size) * (1 + len(self._scenarios)))
            design = design_with(network, self._scenarios, source.design.lightpaths, budget.over)
            return design and self._stock.with_slots(target.network, design)

        for _ in range(2 * (len(self._day.matrices) > 1)):
            share_designs(self._day, borrowed)
            settle = budget.part(0.6 * budget.left)
            self._each("Switching fewer", lambda m, b: self._sleep(m, b, _SETTLING), settle)

    def _finish(self, tidying: float, designing: bool) -> Schedule:
        day, self._stage = self._day, "Checking"
        self._stock = self._needed_stock() if designing else self._stock
        plans = {}
        for matrix in day.matrices:
            self._watch()
            plans[matrix] = self._plan(matrix, 0 if self._stopped.is_set() else tidying)
        in_order = tuple(plans[matrix] for matrix in day.in_order)
        mean = mean_over(self._project.periods, [plan.power for plan in in_order])
        self._stage, self._next_report = "Finished", 0
        self._watch()
        return Schedule(
            installed=self._installed(),
            plans=in_order,
            mean_power=float(f"{mean:.12g}"),
            seconds=round(self._seconds, 3),
        )

    def _plan(self, matrix: TrafficMatrix, tidying: float) -> Plan:
        assert matrix.design is not None
        run = Run(self._period(matrix), self._settings, self._started, None, None)
        run.network, run.scenarios = matrix.network, self._scenarios
        run.best = self._stock.with_slots(matrix.network, matrix.design)
        run.raise_bound("the period's run", matrix.bound)
        if len(matrix.demands) and not matrix.bound:
            problem = self._stock.problem(matrix.network)
            bound = tolerant_bound(problem, relax(problem)[1])
            run.raise_bound("the relaxation", Granularity(matrix.network).round_up(bound))
        return run.result(tidying)

    def _installed(self) -> tuple[Lightpath, ...]:
        return self._project.installed or self._stock.named(self._day.names)

    def _period(self, matrix: TrafficMatrix) -> Project:
        return in_period(self._project, matrix.periods[0], self._installed())

    def _run(
        self,
        project: Project,
        budget: Budget,
        *,
        whole: bool,
        start: Plan | None = None,
        until_served: bool = False,
    ) -> Run:
        """``whole``: it has all cores, and runs on the caller's thread."""
        seconds = max(budget.left, 0.01)
        settings = replace(
            self._settings,
            time_limit=None if budget.counted else seconds,
            work_limit=max(1, round(seconds / SECONDS_PER_ROUND)) if budget.counted else None,
            cores=self._settings.cores if whole else 1,
            start=start,
        )

        def stop() -> bool:
            if whole:
                self._watch()
            return budget.halted() or (until_served and run.best is not None)

        run = Run(project, settings, time.monotonic(), stop, None, warn=self._warn)
        run.scenarios = self._scenarios
        return run

    def _each(
        self,
        stage: str,
        work: Callable[[TrafficMatrix, Budget], None],
        budget: Budget,
        least: float = 0,
        matrices: list[TrafficMatrix] | None = None,
    ) -> None:
        self._stage, peak = stage, self._day.peak.network
        lightpaths = len(self._stock.installed.counts) // (1 + peak.duplex)
        moving = _LEAST_MOVES * lightpaths * (1500 + 5 * len(peak.size)) / WORK_PER_SECOND
        in_turn(
            matrices or self._busy,
            work,
            budget,
            self._settings.cores,
            self._watch,
            least=max(least, moving),
        )

    def _is_compiled(self, budget: Budget) -> bool:
        """A work limit waits for the search, so that the run repeats."""
        with suppress(SolverError):
            while not library.ready(LightpathState):
                if not budget.counted or budget.halted():
                    self._warn(COMPILING)
                    return False
                time.sleep(0.1)
            return True
        return False

    def _warn(self, text: str) -> None:
        self._warnings.setdefault(text, False)

    def _watch(self) -> None:
        """On the caller's thread: heed Stop, and report."""
        if self._stop():
            self._stopped.set()
        fresh = [text for text, told in self._warnings.copy().items() if not told]
        self._warnings.update(dict.fromkeys(fresh, True))
        if self._progress is None:
            for text in fresh:
                warnings.warn(text, stacklevel=2)
        elif fresh or self._seconds >= self._next_report:
            matrices, self._next_report = self._day.matrices, self._seconds + 0.2
            power = self._day.mean([each.power for each in matrices])
            bound = self._day.mean([each.bound for each in matrices])
            for warning in [*fresh, None]:
                self._progress(Progress(self._seconds, self._stage, power, bound, None, warning))


def _splits(matrix: TrafficMatrix) -> int:
    """Flows beyond one for each demand. Joining them takes most of a plan's finishing."""
    return len(matrix.design.routing.gbps) - len(matrix.demands) if matrix.design else 0
