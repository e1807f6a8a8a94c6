"""``lipto solve`` and ``lipto check``: outputs, messages and exit statuses."""

import io
import json
import os
import select
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from lipto_engine import (
    Link,
    NoPlanError,
    Rules,
    __version__,
    check,
    load,
    load_plan,
    save,
    save_plan,
)
from lipto_engine.cli import solve
from lipto_engine.cli.main import main
from lipto_engine.storage.resources import example_path
from tests.fixtures import PROJECT_V2

RING = example_path("ring3")


@pytest.fixture
def lipto(capfd):
    def run(*words):
        try:
            status = main([str(word) for word in words], open_window=None)
        except SystemExit as end:
            status = end.code
        return (status, *capfd.readouterr())

    return run


def test_solve_prints_a_summary(lipto):
    status, out, err = lipto("solve", RING, "--method", "pruning")
    assert (status, err) == (0, "")
    assert "2 units, at most 25% could still be saved" in out
    assert "2 at 10G" in out


def test_solve_can_print_the_plan_alone(lipto):
    _, out, _ = lipto(
        "solve", RING, "--method", "rounding", "--no-bypass", "--seed", 5, "--out", "-"
    )
    expected = {"format": "lipto-plan", "version": 1, "bypass": False, "seed": 5, "power": 3}
    assert json.loads(out).items() >= expected.items()


def test_a_written_plan_or_project_passes_check(lipto, tmp_path):
    for name in ("plan.json", "solved.lipto"):
        assert lipto("solve", RING, "--method", "pruning", "--out", tmp_path / name)[0] == 0
    for words in ([RING, tmp_path / "plan.json"], [tmp_path / "solved.lipto"]):
        assert lipto("check", *words) == (
            0,
            "The plan is valid: 2 lightpaths, power 2 units.\n",
            "",
        )


def test_check_lists_the_faults_of_an_invalid_plan(lipto, tmp_path):
    lipto("solve", RING, "--method", "pruning", "--out", path := tmp_path / "plan.json")
    save_plan(replace(load_plan(path), power=1.75), path)
    status, out, _ = lipto("check", RING, path)
    assert status == 1
    assert "stated as 1.75 but adds up to 2" in out


def test_demands_that_cannot_be_carried_leave_the_output_alone(lipto, tmp_path):
    project = load(RING)
    rates = [replace(project.rates[0], reach_km=150)]
    links = [Link("1", "2", 100), Link("2", "3", 400)]
    save(replace(project, rates=rates, links=links), tmp_path / "far.lipto")
    (old := tmp_path / "plan.json").write_text("old")
    status, out, err = lipto("solve", tmp_path / "far.lipto", "--out", old)
    assert (status, out, old.read_text()) == (1, "", "old")
    assert "1 > 3: link 2 - 3 (400 km)" in err


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["solve", "missing.lipto"], "missing.lipto: cannot be read"),
        (["solve", RING, "--out", "plan.txt"], "End it in .json"),
        (["solve", RING, "--out", "no/such/folder/plan.json"], "Create the folder"),
        (["solve", RING, "--time-limit", "-1"], "time limit is -1"),
        (["check", RING], "holds no plan"),
        (["slove", RING], "invalid choice"),
    ],
)
def test_bad_usage_gets_status_2(lipto, words, said):
    status, out, err = lipto(*words)
    assert (status, out) == (2, "")
    assert said in err


def test_version(lipto):
    assert lipto("--version") == (0, f"lipto {__version__}\n", "")


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_plan(tmp_path):
    screen, terminal = os.openpty()
    project, out = example_path("nsfnet"), tmp_path / "plan.json"
    process = subprocess.Popen(
        [sys.executable, "-m", "lipto_gui", "solve", project, "--time-limit", "1e6", "--out", out],
        stdout=terminal,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "PYTHONPATH": os.pathsep.join(sys.path)},
    )
    try:
        shown = b""
        while b"Searching" not in shown and select.select([screen], [], [], 120)[0]:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == 0
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert b"power" in shown
    assert check(load(project), load_plan(out)) == []


def test_the_summary_names_the_rules_and_counts_what_they_add():
    project = load(PROJECT_V2)
    assert solve.summary(project, project.plan).splitlines()[1:7] == [
        "Rules        fill up to 80%; at most 2 hops; at most 3 ms of extra delay; a delay limit on"
        " 1 demand; regenerators allowed; 1 optical site; reroute protection, node failures"
        " included; a fibre count on 2 links; rates wider than one slot;"
        " keep 2 installed lightpaths",
        "Power        2,770 W, at most 27.8% could still be saved",  # 770 / 2770
        "Lower bound  2,000 W",
        "Lightpaths   8 (6 at 100G, 2 at 400G)",
        "Standby      2 of those",
        "Regenerators 2 at 1 node",
    ]


def test_check_says_that_a_bound_without_a_fingerprint_is_only_stated(lipto, tmp_path):
    save_plan(replace(load_plan(PROJECT_V2), fingerprint=None), tmp_path / "plan.json")
    status, out, _ = lipto("check", PROJECT_V2, tmp_path / "plan.json")
    assert status == 0
    assert "2,000 W is stated, not proven" in out


def test_rules_typed_into_a_version_1_file_get_a_warning(lipto, tmp_path):
    save(replace(load(RING), extra={"rules": {"max_hops": 1}}), tmp_path / "p.lipto")
    status, out, err = lipto("solve", tmp_path / "p.lipto", "--method", "pruning")
    assert (status, "Rules" in out) == (0, False)
    assert 'set "version" to 2' in err


def test_a_misspelt_rule_gets_a_warning(lipto, tmp_path):
    save(replace(load(RING), rules=Rules(extra={"max_hop": 1, "note": ""})), tmp_path / "p.lipto")
    _, _, err = lipto("solve", tmp_path / "p.lipto", "--method", "pruning")
    assert err.count("warning") == 1
    assert "Did you mean 'max_hops'?" in err


def test_finding_no_plan_gets_status_1(lipto, monkeypatch):
    def fail(*_, **__):
        raise NoPlanError("None was found.")

    monkeypatch.setattr(solve, "solve", fail)
    assert lipto("solve", RING) == (1, "", "lipto: None was found.\n")


@pytest.mark.parametrize("home_is_writable", [True, False])
def test_a_plan_outlives_its_folder(lipto, lipto_home, tmp_path, monkeypatch, home_is_writable):
    (folder := tmp_path / "stick").mkdir()
    if not home_is_writable:
        (lipto_home / "data").write_text("in the way")
    real = solve.solve
    monkeypatch.setattr(solve, "solve", lambda *a, **k: folder.rmdir() or real(*a, **k))

    status, out, err = lipto("solve", RING, "--method", "pruning", "--out", folder / "p.lipto")

    assert (status, "cannot be written" in err) == (2, True)
    if home_is_writable:
        assert load(err.partition("kept in ")[2].strip()).plan.power == 2
    else:
        assert json.loads(out)["power"] == 2


def test_redirected_output_is_utf_8_whatever_the_code_page(monkeypatch, tmp_path):
    save_plan(replace(load_plan(PROJECT_V2), flows=()), tmp_path / "plan.json")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    main(["check", str(PROJECT_V2), str(tmp_path / "plan.json")], open_window=None)
    sys.stdout.flush()
    assert "Gdańsk".encode() in sys.stdout.buffer.getvalue()
