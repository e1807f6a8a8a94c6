"""A sweep on disk: its settings, its project, and a journal with a line for each finished run."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from lipto_engine.errors import InputError, OutputError
from lipto_engine.model import Lightpath, Plan
from lipto_engine.model.limits import require_choice, require_number, require_text
from lipto_engine.storage import project_file, records
from lipto_engine.storage.atomic import require_writable, write_text
from lipto_engine.storage.reading import decode_unicode, parse_json, read_bytes
from lipto_engine.storage.versions import project_version
from lipto_engine.studies.outcomes import STATUSES, Outcome, Outcomes
from lipto_engine.studies.statistics import Results
from lipto_engine.studies.sweep import RULE_PARAMETERS, Sweep, SweepRun
from lipto_engine.studies.variants import Variant

FORMAT, VERSION = "lipto-sweep", 3
SETTINGS, PROJECT, JOURNAL = "sweep.json", "project.lipto", "journal.jsonl"
STEPS = "steps"  # of a stepwise sweep: each one's project, with its plan

_SETTING_KEYS = ("parameter", "rate", "pairs", "values", "runs", "seed")
_FIGURE_KEYS = ("power", "lower_bound", "lightpaths", "mean_hops", "seconds", "added")
_IF_USED = ("added", "fullest", "short_links", "short_pairs", "proven")


class SweepFolder:
    """A sweep and the outcomes of its finished runs.

    The journal may hold more runs than the sweep now asks for, so values, variants and runs can
    be added or taken away without losing work.
    """

    def __init__(self, path: Path, sweep: Sweep) -> None:
        self.path = path
        self.sweep = sweep
        journal = _read_journal(path / JOURNAL, sweep)
        self.outcomes: Outcomes = {}
        for run in sweep.all_runs():
            if run in journal and (not sweep.stepwise or self._follows_on(run, journal[run])):
                self.outcomes[run] = journal[run]

    def _follows_on(self, run: SweepRun, outcome: Outcome) -> bool:
        """A step counts as done only while its plan is at hand, and the step before it is done."""
        before = self.sweep.step_before(run)
        if before and before not in self.outcomes:
            return False
        return not outcome.solved or self.step_path(run).is_file()

    def step_path(self, run: SweepRun) -> Path:
        return self.path / STEPS / f"x{run.value:.12g}-{self.sweep.step_key(run)}.lipto"

    def kept_by(self, run: SweepRun) -> tuple[Lightpath, ...] | None:
        """The lightpaths of the step before, if there is one. It must be solved."""
        if (before := self.sweep.step_before(run)) is None:
            return None
        path = self.step_path(before)
        if (plan := project_file.load(path).plan) is None:
            raise InputError("this step has lost its plan", "Delete it, and run again", str(path))
        return plan.lightpaths

    @classmethod
    def open(cls, path: Path) -> "SweepFolder":
        """Read a folder that holds a sweep, changing nothing."""
        return cls(path, read_sweep(path))

    @classmethod
    def prepare(cls, path: Path, sweep: Sweep) -> "SweepFolder":
        """Make ``path`` the folder of ``sweep``, keeping the runs that it already holds.

        Raises:
            LiptoError: it holds another sweep or other files in the way, or cannot be written.
        """
        try:
            path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise _cannot_write(path, error) from error
        project_text = project_file.project_text(sweep.project)
        if (path / SETTINGS).exists():
            if read_sweep(path).subject != sweep.subject:
                raise InputError(
                    "the folder holds a sweep of another project, parameter, rate or pair count",
                    "Choose another folder",
                    str(path),
                )
        elif (path / JOURNAL).exists() or _differs(path / PROJECT, project_text):
            raise InputError(
                f"the folder has a {PROJECT} or {JOURNAL} that is not this sweep's",
                "Choose another folder",
                str(path),
            )
        else:
            write_text(path / PROJECT, project_text)
        require_writable(path / JOURNAL)
        write_text(path / SETTINGS, _settings_text(sweep))
        return cls(path, sweep)

    @property
    def results(self) -> Results:
        return Results(self.sweep, self.outcomes)

    def pending(self) -> list[SweepRun]:
        """The runs still to do, with those failed or refused: the cause may have passed."""
        due: dict[SweepRun, None] = {}
        for run in self.sweep.all_runs():
            status = self.outcomes[run].status if run in self.outcomes else "failed"
            before = self.sweep.step_before(run)
            reachable = before and (before in due or self.outcomes[before].solved)
            if status in ("failed", "refused") or (status == "unreached" and reachable):
                due[run] = None
        return list(due)

    def record(self, run: SweepRun, outcome: Outcome) -> None:
        if outcome.plan:
            self._keep_step(run, outcome.plan)
        outcome = replace(outcome, plan=None)
        entry = {"value": run.value, "seed": run.seed} | asdict(run.variant) | asdict(outcome)
        for key in ("plan", *_IF_USED):
            if entry[key] == getattr(Outcome(""), key):
                del entry[key]
        entry |= {"step": self.sweep.step_key(run)} if self.sweep.stepwise else {}
        try:
            with (self.path / JOURNAL).open("a+b") as stream:
                stream.seek(max(0, stream.tell() - 1))
                torn = stream.read(1) not in (b"", b"\n")  # by a kill in the middle of a line
                stream.write(b"\n" * torn + json.dumps(entry).encode() + b"\n")
        except OSError as error:
            raise _cannot_write(self.path / JOURNAL, error) from error
        self.outcomes[run] = outcome

    def _keep_step(self, run: SweepRun, plan: Plan) -> None:
        project = self.sweep.project_at(run.value, run.seed, self.kept_by(run))
        try:
            (self.path / STEPS).mkdir(exist_ok=True)
            for value in self.sweep.values:  # any later steps began from an earlier try of this
                if value > run.value:
                    self.step_path(replace(run, value=value)).unlink(missing_ok=True)
        except OSError as error:
            raise _cannot_write(self.path / STEPS, error) from error
        project_file.save(replace(run.variant.restrict(project), plan=plan), self.step_path(run))

    def discard_runs(self) -> None:
        write_text(self.path / JOURNAL, "")
        self.outcomes.clear()


def read_sweep(path: Path) -> Sweep:
    if not os.path.isfile(path / SETTINGS):  # noqa: PTH113  (never raises)
        raise InputError(f"there is no {SETTINGS} here", "Choose the folder of a sweep", str(path))
    try:
        data = parse_json(decode_unicode(read_bytes(path / SETTINGS)))
        data = records.without_header(data, FORMAT, VERSION, "Choose the folder of a sweep")
        records.require_list(data, "values")
        return Sweep(
            project=project_file.load(path / PROJECT),
            variants=tuple(map(_variant, records.require_list(data, "variants"))),
            stepwise=data.get("stepwise", False),
            **{key: data.get(key) for key in _SETTING_KEYS},  # type: ignore[arg-type]
        )
    except InputError as error:
        raise error.located(path / SETTINGS) from None


def _settings_text(sweep: Sweep) -> str:
    # Version 2 only where there are rules, so that release 1 opens every sweep that it can do.
    ruled = sweep.parameter in RULE_PARAMETERS or project_version(sweep.project) > 1
    document: records.Json = {"format": FORMAT, "version": 2 if ruled else 1}
    if sweep.stepwise:  # an older release would solve each step from nothing
        document |= {"version": 3, "stepwise": True}
    document |= {key: getattr(sweep, key) for key in _SETTING_KEYS}
    document["variants"] = [asdict(variant) for variant in sweep.variants]
    return records.layout(document) + "\n"


def _variant(data: Any) -> Variant:
    records.require_object(data)
    return Variant(**_known(Variant, {"method": None} | data))


def _known(kind: Any, data: records.Json) -> records.Json:
    return {field.name: data[field.name] for field in fields(kind) if field.name in data}


def _read_journal(path: Path, sweep: Sweep) -> Outcomes:
    """A line that cannot be read counts as a run not yet done. Of two for one run, the last."""
    outcomes = {}
    for line in read_bytes(path).splitlines() if path.exists() else ():
        with suppress(ValueError, TypeError, KeyError, RecursionError):
            entry = json.loads(line)
            run = SweepRun(entry["value"], entry["seed"], _variant(entry))
            if not sweep.stepwise or entry["step"] == sweep.step_key(run):
                outcomes[run] = _outcome(entry)
    return outcomes


def _outcome(entry: records.Json) -> Outcome:
    places = {
        key: tuple((str(a), str(b)) for a, b in entry.get(key, ()))
        for key in ("short_links", "short_pairs")
    }
    outcome = Outcome(**_known(Outcome, entry | places | {"plan": None}))
    require_text("fullest", outcome.fullest)
    require_choice("status", outcome.status, STATUSES)
    require_text("message", outcome.message)
    for key in _FIGURE_KEYS:
        required = outcome.solved and key in ("power", "lower_bound", "seconds")
        if required or getattr(outcome, key) is not None:
            require_number(key, getattr(outcome, key), high=1e100)
    return outcome


def _differs(path: Path, text: str) -> bool:
    return path.exists() and read_bytes(path) != text.encode()


def _cannot_write(path: Path, error: OSError) -> OutputError:
    cause = (error.strerror or str(error)).lower()
    return OutputError(f"{path}: cannot be written ({cause}). Choose another folder, or mend it.")
