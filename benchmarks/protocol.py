"""What is run, and for how long. Each part yields its results as they come."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial

from benchmarks import afterwards, doubling, networks, probe, scenarios, textbook, trials
from benchmarks.probe import Result
from benchmarks.watch import measure
from lipto_engine import Project
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.optimise import refusal
from lipto_engine.runtime.child import usable_cores

Results = Iterator[tuple[str, Result]]
Case = tuple[str, Project, float, bool]  # the name, the project, the seconds and bypass
Probe = Callable[..., Result]
Methods = dict[str, Probe]

BASELINE_SECONDS = 30
GROWTH_DEMANDS, GROWTH_SECONDS = (1_000, 2_000, 5_000, 10_000), 10
EQUIPMENT_NETWORKS, EQUIPMENT_SECONDS = ("cost239-mlr-medium", "janos-us-watts"), 10
NO_BYPASS = ("germany50-DBM", "sparse")  # the starts of names
LONG_SECONDS, SHORTER_SECONDS = 120, (5, 10, 30)
LARGE_SECONDS, STOP_AFTER_SECONDS = 5, (2, 4)
LARGE_OVERRUN_SECONDS = 90  # how far it overruns is the figure sought, so it is not cut short
SMALL_SECONDS, FIBRES_SECONDS, UPGRADE_SECONDS = 4, 15, 4
DAY_SECONDS, PERIOD_SECONDS = 40, 5
SPARE_NODES = 17
START_SECONDS = 20  # allowed beyond the limits, for loading libraries


def seconds_for(nodes: int) -> int:
    return 4 if nodes <= 6 else 15 if nodes <= 10 else 10 if nodes <= 100 else 30


def seconds_with_rules(project: Project) -> int:
    nodes, protection = len(project.nodes), project.rules.protection
    if protection == "none":
        return 10 if nodes <= 17 else 20 if nodes <= 28 else 30
    return 45 if nodes > 17 else 15 if protection == "spare" else 20


def rule_cases(projects: dict[str, Project]) -> dict[str, Project]:
    """The projects that ``auto`` takes, and the small protected ones again with ``spare``."""
    cases = {}
    for name, project in projects.items():
        cases[name] = project
        rules = project.rules
        small = len(project.nodes) <= SPARE_NODES
        if small and rules.protection == "reroute" and not rules.node_failures:
            cases[f"{name}, spare"] = doubling.with_protection(project, "spare")
    return {name: project for name, project in cases.items() if not refusal(project, "auto")}


@dataclass(frozen=True)
class Protocol:
    """``earlier`` holds the results of the part in hand that need not be measured again."""

    projects: dict[str, Project]
    seeds: int = 3
    time_scale: float = 1
    rule_projects: dict[str, Project] = field(default_factory=dict)
    hard_projects: dict[str, Project] = field(default_factory=dict)
    scenarios: dict[str, Project] = field(default_factory=dict)
    small_projects: tuple[Project, ...] = ()
    rebuilt: frozenset[str] = frozenset()  # the fingerprints of the projects that a clone has
    earlier: Result = field(default_factory=dict)

    def auto(self) -> Results:
        for case in self._backbones():
            yield self._solved(*case)

    def hard(self) -> Results:
        for case in self._hard():
            yield self._solved(*case)

    def exact(self) -> Results:
        for case in self._hard():
            if case[0].startswith("drawn"):
                yield self._solved(*case, method="exact")

    def highs(self) -> Results:
        """The textbook model, in the time that ``auto`` has."""
        yield from self._two_at_a_time(
            (name, project, seconds, {"textbook": partial(textbook.plain, bypass=bypass)})
            for name, project, seconds, bypass in (*self._hard(), *self._backbones())
            if textbook.fits_plain(project, bypass)
        )

    def long(self) -> Results:
        shorter = [seconds * self.time_scale for seconds in SHORTER_SECONDS]
        for name, project in self._among(scenarios.LONG):
            trial = partial(trials.long_run, shorter=shorter)
            yield name, self._seeded(name, project, LONG_SECONDS, trial, solves=2)

    def large(self) -> Results:
        moments = [seconds * self.time_scale for seconds in STOP_AFTER_SECONDS]
        for name, project in self._among(scenarios.LARGE):
            limit, trial = LARGE_SECONDS * self.time_scale, partial(trials.stopped, moments=moments)
            setting, patience = _setting(project, limit), 3 * limit + LARGE_OVERRUN_SECONDS
            yield name, self._topped_up(name, setting, patience, trial, project, limit)

    def supply(self) -> Results:
        if small := self.small_projects:
            limit = SMALL_SECONDS * self.time_scale
            setting = _setting(max(small, key=lambda project: len(project.nodes)), limit)
            setting |= {"count": len(small)}
            name, patience = scenarios.SMALL, 2 * limit * len(small)
            yield name, self._topped_up(name, setting, patience, trials.settled, small, limit)
        for name, project in self._among(scenarios.FIBRES):
            yield self._solved(name, project, FIBRES_SECONDS)
        for name, project in self._among(*scenarios.UPGRADES):
            yield name, self._seeded(name, project, UPGRADE_SECONDS, trials.upgraded, solves=3)

    def day(self) -> Results:
        """The free designs get every core, as the schedule does, but only one seed."""
        for name, project in self._among(*scenarios.DAYS, scenarios.TEN_DAYS):
            result = self._seeded(name, project, DAY_SECONDS, trials.scheduled)
            result |= {"periods": len(project.periods)}
            if name in scenarios.DAYS and "power" not in result.get("free", {}):
                yield name, result  # to be saved meanwhile
                limit = PERIOD_SECONDS * self.time_scale
                patience = 2 * limit * len(project.periods) + START_SECONDS
                result["free"] = measure(trials.freely, project, limit, patience=patience)
            yield name, result

    def rules(self) -> Results:
        for name, project in rule_cases(self.rule_projects).items():
            yield self._solved(name, project, seconds_with_rules(project))

    def protection(self) -> Results:
        methods: Methods = {"doubled": doubling.baseline, "textbook": textbook.baseline}
        yield from self._two_at_a_time(
            (name, project, seconds_with_rules(project), methods)
            for name, project in rule_cases(self.rule_projects).items()
            if project.rules.protection != "none"
        )

    def baselines(self) -> Results:
        methods: Methods = {"pruning": probe.pruning, "programme": probe.programme}
        yield from self._two_at_a_time(
            (name, project, BASELINE_SECONDS, methods) for name, project in self.projects.items()
        )

    def growth(self) -> Results:
        for demands in GROWTH_DEMANDS:
            project = networks.mesh(500, demands)
            yield replace(self, seeds=1)._solved(str(demands), project, GROWTH_SECONDS)

    def equipment(self) -> Results:
        limit = EQUIPMENT_SECONDS * self.time_scale
        chosen = [name for name in EQUIPMENT_NETWORKS if name in self.projects]
        for name in chosen or list(self.projects)[:2]:
            project = self.projects[name]
            setting, patience = _setting(project, limit), 8 * limit + START_SECONDS
            if "variants" not in (result := self._kept(name, setting)):
                result = measure(afterwards.compare, project, limit, patience=patience)
            yield name, result | setting

    def _backbones(self) -> Iterator[Case]:
        for name, project in self.projects.items():
            yield name, project, seconds_for(len(project.nodes)), True

    def _hard(self) -> Iterator[Case]:
        for name, project in self.hard_projects.items():
            bypass = not name.startswith(NO_BYPASS)
            seconds = 30 if not bypass else 10 if len(project.nodes) <= 10 else 15
            yield name, project, seconds, bypass

    def _among(self, *names: str) -> list[tuple[str, Project]]:
        return [(name, self.scenarios[name]) for name in names if name in self.scenarios]

    def _solved(
        self, name: str, project: Project, seconds: float, bypass: bool = True, method: str = "auto"
    ) -> tuple[str, Result]:
        trial = partial(trials.solved, bypass=bypass, method=method)
        result = self._seeded(name, project, seconds, trial)
        return name, result | {"bypass": bypass, "rebuilt": result["fingerprint"] in self.rebuilt}

    def _seeded(
        self, name: str, project: Project, seconds: float, trial: Probe, solves: int = 1
    ) -> Result:
        limit = seconds * self.time_scale
        setting = _setting(project, limit)
        return self._topped_up(name, setting, 2 * limit * solves, trial, project, limit)

    def _topped_up(
        self, name: str, setting: Result, patience: float, trial: Probe, *arguments: object
    ) -> Result:
        """The earlier runs, and one for each seed that they lack. ``patience`` is for each."""
        kept = self._kept(name, setting)
        seeds = range(len(kept.get("runs", ())), self.seeds)
        if not seeds:
            return self.earlier[name]
        patience = (patience + START_SECONDS) * len(seeds)
        new = measure(probe.each_seed, trial, seeds, *arguments, patience=patience)
        if kept and "failed" not in new:
            new["runs"] = kept["runs"] + new["runs"]
            new |= {key: max(kept.get(key, 0), new[key]) for key in ("peak_mb", "total_mb")}
        return kept | new | setting

    def _kept(self, name: str, setting: Result) -> Result:
        """What was measured of the same problem, in the same time. A failure is tried again."""
        earlier = self.earlier.get(name, {})
        same = all(earlier.get(key) == value for key, value in setting.items())
        return {key: value for key, value in earlier.items() if same and key != "failed"}

    def _two_at_a_time(self, cases: Iterable[tuple[str, Project, float, Methods]]) -> Results:
        """Baselines use one core and no seed, so each runs once, beside another."""
        pool = ThreadPoolExecutor(min(2, usable_cores()))
        try:
            started = []
            for name, project, seconds, methods in cases:
                limit = seconds * self.time_scale
                setting, patience = _setting(project, limit), limit + START_SECONDS
                kept = self._kept(name, setting)
                runs = {
                    key: pool.submit(measure, method, project, limit, patience=patience)
                    for key, method in methods.items()
                    if key not in kept
                }
                started.append((name, kept | setting, runs))
            for name, result, runs in started:
                yield name, result | {key: run.result() for key, run in runs.items()}
        finally:
            pool.shutdown(cancel_futures=True)


def _setting(project: Project, limit: float) -> Result:
    return {
        "nodes": len(project.nodes),
        "demands": len(project.demands),
        "limit": limit,
        "protection": project.rules.protection,
        "fingerprint": fingerprint(project),
    }
