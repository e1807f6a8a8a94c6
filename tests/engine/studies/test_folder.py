"""The sweep folder: a released format, and safe against a kill at any byte."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine import Demand, InputError, LiptoError, Node, Rules
from lipto_engine.studies.folder import JOURNAL, PROJECT, SETTINGS, SweepFolder
from lipto_engine.studies.outcomes import Outcome
from lipto_engine.studies.sweep import SweepRun
from lipto_engine.studies.variants import Variant

VERSION_1 = Path(__file__).with_name("sweep-v1")
FAST_ONLY = Variant("pruning", only="40G")
AUTO = Variant("auto", bypass=False, time_limit=0.5)


@pytest.fixture
def path(tmp_path):
    return shutil.copytree(VERSION_1, tmp_path / "sweep")


def test_version_1_is_read_and_resumed(path):
    sweep = SweepFolder.open(path).sweep
    folder = SweepFolder.prepare(path, sweep)

    assert (sweep.parameter, sweep.rate, sweep.values) == ("reach", "40G", (100, 400))
    assert (sweep.variants, list(sweep.seeds)) == ((FAST_ONLY, AUTO), [7])
    assert folder.outcomes[SweepRun(400, 7, FAST_ONLY)] == Outcome(
        "feasible", 2, 1.25, 1, 2, 0.004, "", "1.0.0"
    )
    assert folder.outcomes[SweepRun(100, 7, FAST_ONLY)].status == "unroutable"
    assert folder.pending() == [
        SweepRun(100, 7, AUTO),
        SweepRun(400, 7, AUTO),
    ]  # one failed, one not begun
    assert (path / SETTINGS).read_text() == (VERSION_1 / SETTINGS).read_text()


def test_version_2_is_read_and_written_only_for_rules(tmp_path):
    saved = VERSION_1.with_name("sweep-v2")
    folder = SweepFolder.open(saved)
    assert (folder.sweep.parameter, folder.sweep.values) == ("max_hops", (1, 2))
    found = [(outcome.status, outcome.power) for outcome in folder.outcomes.values()]
    assert found == [("refused", None), ("unroutable", None), ("refused", None), ("optimal", 4)]

    SweepFolder.prepare(tmp_path / "again", folder.sweep)
    assert (tmp_path / "again" / SETTINGS).read_text() == (saved / SETTINGS).read_text()
    plain = replace(folder.sweep, parameter="growth")
    ruled = replace(plain, project=replace(plain.project, rules=Rules(max_fill=0.5)))
    for version, sweep in enumerate((plain, ruled), 1):
        SweepFolder.prepare(tmp_path / str(version), sweep)
        assert json.loads((tmp_path / str(version) / SETTINGS).read_text())["version"] == version


def test_a_newer_version_is_refused_by_name(path):
    settings = json.loads((path / SETTINGS).read_text()) | {"version": 4}
    (path / SETTINGS).write_text(json.dumps(settings))
    with pytest.raises(InputError, match=r"sweep\.json: this is lipto-sweep version 4"):
        SweepFolder.open(path)


@given(
    key=st.sampled_from(["parameter", "rate", "pairs", "values", "runs", "seed", "variants"]),
    value=st.sampled_from([None, "x", -1, 1.5, True, [], [None], [[]], [{}], {}, [{"method": 1}]]),
)
def test_mangled_settings_give_a_message(path, key, value):
    settings = json.loads((VERSION_1 / SETTINGS).read_text())
    if settings[key] != value:
        (path / SETTINGS).write_text(json.dumps(settings | {key: value}))
        with pytest.raises(InputError, match=r"sweep\.json"):
            SweepFolder.open(path)


@given(st.data())
def test_a_journal_cut_at_any_byte_keeps_its_whole_lines_and_takes_more(path, data):
    journal = (VERSION_1 / JOURNAL).read_bytes()
    kept = journal[: data.draw(st.integers(0, len(journal)))]
    (path / JOURNAL).write_bytes(kept)

    SweepFolder.open(path).record(SweepRun(400, 7, AUTO), Outcome("optimal", 4, 4, 2, 1, 0.1))

    outcomes = SweepFolder.open(path).outcomes
    assert len(outcomes) == kept.count(b"}") + 1
    assert outcomes[SweepRun(400, 7, AUTO)].power == 4


@pytest.mark.parametrize(
    "damage", [{"power": "2"}, {"power": None}, {"status": "fine"}, {"value": []}, {"only": 4}]
)
def test_a_damaged_line_is_a_run_to_do_again(path, damage):
    entries = map(json.loads, (path / JOURNAL).read_text().splitlines())
    lines = [json.dumps(e | damage if e["status"] == "feasible" else e) for e in entries]
    (path / JOURNAL).write_text("\n".join([*lines, "[]", "\0\0"]))
    assert SweepRun(400, 7, FAST_ONLY) in SweepFolder.open(path).pending()


def test_more_values_or_a_moved_node_keep_the_finished_runs(path):
    sweep = SweepFolder.open(path).sweep
    moved = replace(sweep.project, nodes=tuple(Node(name, 1, 2) for name in "ABC"))
    wider = replace(sweep, project=moved, values=(400, 500), variants=(FAST_ONLY,))
    assert SweepFolder.prepare(path, wider).pending() == [SweepRun(500, 7, FAST_ONLY)]
    assert len(SweepFolder.prepare(path, sweep).outcomes) == 3


def test_another_time_limit_is_another_run(path):
    folder = SweepFolder.open(path)
    folder.record(SweepRun(400, 7, AUTO), Outcome("optimal", 4, 4, 2, 1, 0.1))
    longer = replace(folder.sweep, variants=(AUTO.limited(9),))
    assert SweepFolder.prepare(path, longer).outcomes == {}


def test_the_runs_of_another_problem_are_never_mixed_in(path):
    sweep = SweepFolder.open(path).sweep
    heavier = replace(sweep.project, demands=(Demand("A", "C", 26),))
    for change in ({"project": heavier}, {"rate": "10G"}, {"parameter": "power"}):
        with pytest.raises(InputError, match="holds a sweep of another"):
            SweepFolder.prepare(path, replace(sweep, **change))
    assert (path / SETTINGS).read_text() == (VERSION_1 / SETTINGS).read_text()


def test_a_users_files_are_not_overwritten(tmp_path):
    sweep = SweepFolder.open(VERSION_1).sweep
    (tmp_path / PROJECT).write_text("mine")
    for target in (tmp_path, tmp_path / PROJECT):
        with pytest.raises(LiptoError, match="Choose another folder"):
            SweepFolder.prepare(target, sweep)
    assert (tmp_path / PROJECT).read_text() == "mine"
