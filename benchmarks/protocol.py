"""What is run, and for how long. Each part yields its results as they come."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from benchmarks import afterwards, doubling, networks, probe, textbook
from benchmarks.probe import Result
from benchmarks.watch import measure
from lipto_engine import Project
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.optimise import refusal
from lipto_engine.runtime.child import usable_cores

Results = Iterator[tuple[str, Result]]

BASELINE_SECONDS = 30
GROWTH_DEMANDS, GROWTH_SECONDS = (1_000, 2_000, 5_000, 10_000), 10
EQUIPMENT_NETWORKS, EQUIPMENT_SECONDS = ("cost239-mlr-medium", "janos-us-watts"), 10
NO_BYPASS_SECONDS = {"germany50-DBM": 30}  # its published optimum has no bypass
SPARE_NODES = 17
START_SECONDS = 20  # allowed beyond the limits, for loading libraries


def seconds_for(nodes: int) -> int:
    return 4 if nodes <= 6 else 15 if nodes <= 10 else 10 if nodes <= 17 else 30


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
    projects: dict[str, Project]
    seeds: int = 3
    time_scale: float = 1
    rule_projects: dict[str, Project] = field(default_factory=dict)
    hard_projects: dict[str, Project] = field(default_factory=dict)

    def auto(self) -> Results:
        for name, project in self.projects.items():
            yield name, self._solved(project, seconds_for(len(project.nodes)))

    def hard(self) -> Results:
        for name, project in self.hard_projects.items():
            seconds = NO_BYPASS_SECONDS.get(name, 10 if len(project.nodes) <= 10 else 15)
            yield name, self._solved(project, seconds, bypass=name not in NO_BYPASS_SECONDS)

    def rules(self) -> Results:
        for name, project in rule_cases(self.rule_projects).items():
            yield name, self._solved(project, seconds_with_rules(project))

    def protection(self) -> Results:
        """Two baselines for each protected project. Each uses one core, so two run at a time."""
        cases = rule_cases(self.rule_projects)
        methods = {"doubled": doubling.baseline, "textbook": textbook.baseline}
        with ThreadPoolExecutor(min(2, usable_cores())) as pool:
            started = []
            for name, project in cases.items():
                if project.rules.protection != "none":
                    limit = seconds_with_rules(project) * self.time_scale
                    patience = limit + START_SECONDS
                    runs = {
                        key: pool.submit(measure, method, project, limit, patience=patience)
                        for key, method in methods.items()
                    }
                    started.append((name, _setting(project, limit), runs))
            for name, setting, runs in started:
                yield name, setting | {key: run.result() for key, run in runs.items()}

    def _solved(self, project: Project, seconds: float, bypass: bool = True) -> Result:
        limit = seconds * self.time_scale
        patience = 2 * limit * self.seeds + START_SECONDS
        result = measure(probe.auto, project, limit, self.seeds, bypass, patience=patience)
        return result | _setting(project, limit) | {"bypass": bypass}

    def baselines(self) -> Results:
        """The paper's two methods. Each uses one core and no seed, so two run at a time, once."""
        limit = BASELINE_SECONDS * self.time_scale

        def run(project: Project) -> Result:
            return _setting(project, limit) | {
                method.__name__: measure(method, project, limit, patience=limit + START_SECONDS)
                for method in (probe.pruning, probe.programme)
            }

        with ThreadPoolExecutor(min(2, usable_cores())) as pool:
            yield from zip(self.projects, pool.map(run, self.projects.values()), strict=True)

    def growth(self) -> Results:
        limit = GROWTH_SECONDS * self.time_scale
        for demands in GROWTH_DEMANDS:
            project = networks.mesh(500, demands)
            result = measure(probe.auto, project, limit, 1, patience=2 * limit + START_SECONDS)
            yield str(demands), result | _setting(project, limit)

    def equipment(self) -> Results:
        limit = EQUIPMENT_SECONDS * self.time_scale
        chosen = [name for name in EQUIPMENT_NETWORKS if name in self.projects]
        for name in chosen or list(self.projects)[:2]:
            project = self.projects[name]
            result = measure(afterwards.compare, project, limit, patience=8 * limit + START_SECONDS)
            yield name, result | _setting(project, limit)


def _setting(project: Project, limit: float) -> Result:
    return {
        "nodes": len(project.nodes),
        "demands": len(project.demands),
        "limit": limit,
        "protection": project.rules.protection,
        "fingerprint": fingerprint(project),
    }
