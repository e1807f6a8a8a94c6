"""Sweeps in real processes: killed, stopped, resumed and sent to a cluster."""

import csv
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from lipto_engine import InputError, save
from lipto_engine.storage.resources import example_path
from lipto_engine.studies import cluster, running
from lipto_engine.studies.folder import JOURNAL, SweepFolder
from lipto_engine.studies.outcomes import Outcome, perform
from lipto_engine.studies.running import run_sweeps
from lipto_engine.studies.sweep import Sweep
from lipto_engine.studies.variants import Variant
from lipto_engine.studies.workers import LocalWorkers

ROOT = Path(__file__).resolve().parents[3]
SLOW_ONLY = Variant("rounding", only="10G")


@pytest.fixture
def distributed(monkeypatch):
    """Dask, kept to loopback: it would look up this machine's address by a route to the outside."""
    module = pytest.importorskip("distributed")
    monkeypatch.setattr("distributed.utils._get_ip", lambda *_, **__: "127.0.0.1")
    return module


@pytest.fixture
def no_charts(monkeypatch):
    """They take longer than the runs, and another test reads them."""
    monkeypatch.setattr("lipto_engine.studies.chart_files.save_chart", lambda *_: [])


def rows_of(folder):
    with (folder / "runs.csv").open(encoding="utf-8-sig", newline="") as stream:
        return [row | {"seconds": ""} for row in csv.DictReader(stream)]


def lives(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def growth(project, count=3, variants=(SLOW_ONLY,)):
    values = tuple(range(1, count + 1))
    return Sweep(project=project, parameter="growth", values=values, variants=variants)


def test_a_killed_sweep_resumes_to_the_rows_of_an_unbroken_one(tmp_path, command, no_charts):
    words = ["sweep", example_path("eight-node"), "--values", "0.4", "0.8", "--runs", "12"]
    words += ["--variants", "pruning", "rounding", "pruning:no-bypass", "--cores", "1"]
    broken, unbroken = tmp_path / "broken", tmp_path / "unbroken"
    journal = broken / JOURNAL
    launch = [sys.executable, "-m", "lipto_gui", *map(str, words), "--out", str(broken)]
    with subprocess.Popen(launch, cwd=ROOT) as process:
        while process.poll() is None and not (journal.exists() and journal.stat().st_size > 700):
            time.sleep(0.005)
        workers = psutil.Process(process.pid).children()
        process.kill()
    kept = journal.read_bytes()
    assert 3 <= kept.count(b"\n") < 72

    status, _, errors = command("sweep", example_path("eight-node"), "--out", broken)
    command(*words[:-2], "--out", unbroken)

    assert status == 0
    assert workers
    assert not any(map(lives, workers))
    assert f"{kept.count(b'}')} of 72 runs were already done" in errors
    assert journal.read_bytes().startswith(kept)
    assert journal.read_bytes().count(b"}") == 72  # nothing was solved twice
    assert len(rows_of(broken)) == 72
    assert rows_of(broken) == rows_of(unbroken)


def test_the_command_records_unroutable_runs_and_keeps_names_as_text(line, tmp_path, command):
    save(replace(line, name="=$a_$ <script>"), tmp_path / "odd.lipto")
    out = tmp_path / "new" / "sweep"

    status, output, errors = command(
        *("sweep", tmp_path / "odd.lipto", "--vary", "reach", "--rate", "40G", "--seed", 4),
        *("--values", "100:400:150", "--variants", "pruning:only=40G", "--out", out),
    )

    assert status == 0
    found = [(row["value"], row["seed"], row["status"], row["power"]) for row in rows_of(out)]
    assert found == [
        ("100", "4", "unroutable", ""),  # the links are 200 km long
        ("250", "4", "feasible", "4"),  # a lightpath on each
        ("400", "4", "feasible", "2"),  # one from end to end
    ]
    assert rows_of(out)[0]["project"] == "'=$a_$ <script>"
    assert "No plan: pruning, 40G only at 100" in errors
    assert [text.split() for text in output.splitlines()[2:5]] == [
        ["100", "no", "plan"],
        ["250", "4"],
        ["400", "2"],
    ]
    assert (out / "chart.png").read_bytes().startswith(b"\x89PNG")
    assert (out / "chart.pdf").read_bytes().startswith(b"%PDF")
    assert "<script>" not in (out / "chart.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--vary", "reach"], "needs --rate"),
        (["--variants", "magic"], "The method is 'magic'"),
        (["--variants", "auto:fast"], "is not a variant"),
        (["--values", "5:1:1"], "The last value is 1"),
        (["--time-limit", "0"], "The time limit is 0"),
        (["--work-limit", "0"], "The work limit is 0"),
        (["--cores", "0"], "The number of cores is 0"),
    ],
)
def test_bad_usage_makes_no_folder(line_file, tmp_path, command, words, message):
    status, _, errors = command("sweep", line_file, *words, "--out", tmp_path / "out")
    assert (status, message in errors, (tmp_path / "out").exists()) == (2, True, False)


def test_ctrl_c_keeps_the_finished_runs(line_file, tmp_path, command, monkeypatch, no_charts):
    record = SweepFolder.record

    def record_then_interrupt(*arguments):
        record(*arguments)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(SweepFolder, "record", record_then_interrupt)
    words = ("--vary", "growth", "--variants", "rounding", "--cores", 1, "--out", tmp_path / "out")

    status, _, errors = command("sweep", line_file, *words)

    assert (status, "resume" in errors, len(rows_of(tmp_path / "out"))) == (130, True, 1)


def test_a_worker_that_dies_fails_one_run_which_a_resume_repeats(line, tmp_path):
    class Unlucky(LocalWorkers):
        def submit(self, job):
            if job.run.value == 1:
                before = set(psutil.Process().children())
                super().submit(job)
                (worker,) = set(psutil.Process().children()) - before
                worker.kill()
            else:
                super().submit(job)

    before = set(psutil.Process().children())
    folder = SweepFolder.prepare(tmp_path, growth(line))
    run_sweeps([folder], Unlucky(1))

    assert [outcome.power for outcome in folder.outcomes.values()] == [None, 5, 8]
    assert [run.value for run in SweepFolder.open(tmp_path).pending()] == [1]
    assert set(psutil.Process().children()) <= before


def test_a_work_limit_reaches_auto_and_is_saved(
    line_file, tmp_path, command, monkeypatch, no_charts
):
    limits = {}

    def note_limits(project, method, *, time_limit, work_limit, **_):
        limits[method] = time_limit, work_limit

    monkeypatch.setattr("lipto_engine.studies.sweeping.run_sweeps", lambda *_, **__: None)
    monkeypatch.setattr("lipto_engine.studies.variants.solve", note_limits)
    words = ("--variants", "auto", "exact", "pruning", "--work-limit", 3, "--time-limit", 5)

    command("sweep", line_file, *words, "--out", tmp_path / "out")
    sweep = SweepFolder.open(tmp_path / "out").sweep
    for variant in sweep.variants:
        variant.solve(sweep.project, 0)

    assert limits == {"auto": (None, 3), "exact": (5, None), "pruning": (None, None)}


def test_a_bug_in_a_solver_is_an_outcome(line, monkeypatch):
    monkeypatch.setattr(Variant, "solve", lambda *_, **__: 1 / 0)
    sweep = growth(line)
    outcome = perform(sweep, sweep.all_runs()[0])
    assert (outcome.status, "ZeroDivisionError" in outcome.message) == ("failed", True)


def test_time_left_goes_by_each_variants_own_runs(line, tmp_path):
    sweep = growth(line, 5, (Variant("pruning"), Variant("exact", time_limit=100)))
    folder = SweepFolder.prepare(tmp_path, sweep)
    folder.record(sweep.all_runs()[0], Outcome("feasible", 3, 2, seconds=25))
    tallies = []

    run_sweeps([folder], LocalWorkers(2), progress=tallies.append, stop=lambda: True)

    # Four of pruning at 25 s, and five of exact at its limit, on two cores: 300 s.
    assert list(map(str, tallies)) == ["1 of 10 runs, about 5 min left"]


def test_auto_waits_for_the_compiler_while_other_runs_go_first(line, tmp_path, monkeypatch):
    class Idle(LocalWorkers):
        def submit(self, job):
            submitted.append(job.run.variant.method)

    monkeypatch.setattr(running, "must_compile", "auto".__eq__)
    folder = SweepFolder.prepare(tmp_path, growth(line, 2, (Variant("auto"), Variant("pruning"))))
    submitted, tallies = [], []

    run_sweeps([folder], Idle(), progress=tallies.append, stop=lambda: bool(submitted))

    assert submitted == ["auto", "pruning", "pruning", "auto"]
    assert str(tallies[0]) == "0 of 4 runs; compiling the search, once"


def test_a_cluster_gives_the_same_rows(line_file, tmp_path, command, distributed, no_charts):
    words = ("sweep", line_file, "--pairs", 4, "--values", 1, 3, "--runs", 3)
    words += ("--variants", "pruning", "rounding:no-bypass")
    with distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp://",
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    ) as local:
        status, *_ = command(
            *words, "--scheduler", local.scheduler_address, "--out", tmp_path / "a"
        )
        tasks_done = local.workers[0].state.executed_count
    command(*words, "--out", tmp_path / "b")

    assert (status, tasks_done) == (0, 12)
    assert rows_of(tmp_path / "a") == rows_of(tmp_path / "b")


def test_a_silent_scheduler_gets_a_message(monkeypatch, distributed):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with closing(socket.socket()) as unanswered:
        unanswered.bind(("127.0.0.1", 0))  # ours, and not listening
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            cluster.ClusterWorkers(f"tcp://127.0.0.1:{unanswered.getsockname()[1]}")


def test_without_dask_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"\[cluster\]"):
        cluster.ClusterWorkers("never used")
