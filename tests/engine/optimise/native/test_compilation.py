"""What the compiler makes of kernels."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lipto_engine.optimise import prepare
from lipto_engine.optimise.native import cache, compiler, groups, machine

ROOT = Path(__file__).resolve().parents[4]


@pytest.fixture(scope="module")
def trial():
    environment = os.environ | {"LIPTO_CHECK_BOUNDS": "1", "PYTHONPATH": str(ROOT)}
    script = Path(__file__).with_name("trial_kernels.py")
    return json.loads(subprocess.check_output([sys.executable, script], env=environment))


def test_code_for_each_level_of_processor_reads_and_writes_the_state(trial):
    # The rows are 0 1 2 and 3 4 5.
    assert {tuple(outcome["1"]) for outcome in trial["outcomes"]} == {(0, 15)}


@pytest.mark.parametrize("row", ["2", "-3"])
def test_with_bounds_checks_an_index_out_of_range_fails_before_anything_is_written(trial, row):
    assert {tuple(outcome[row]) for outcome in trial["outcomes"]} == {(1, -1)}


def test_a_kernel_that_allocates_is_refused(trial):
    assert "must not make arrays" in trial["refusal"]


def test_no_counting_of_references_is_left():
    """It would go unnoticed but for the speed, should numba rename the functions that do it."""
    prepare()
    group = min(groups.kernel_groups().values(), key=lambda g: cache.object_file(g).stat().st_size)
    bitcode = compiler.bitcode_of(group)
    names = [entry.__name__ for entry in group.entries]

    assert "atomicrmw" in str(machine.llvm.parse_bitcode(bitcode))
    assert "atomicrmw" not in str(machine.optimised(bitcode, names, machine.this_processor()))


@pytest.mark.parametrize(
    ("lacking", "level"),
    [(None, "x86-64-v4"), ("avx512vl", "x86-64-v3"), ("fma", "x86-64"), ("avx2", "x86-64")],
)
def test_a_processor_gets_the_best_level_that_it_has_in_full(monkeypatch, lacking, level):
    features = {name: name != lacking for name in machine._X86_LEVELS["x86-64-v4"].split()}
    monkeypatch.setattr(machine.llvm, "get_process_triple", lambda: "x86_64-pc-windows-msvc")
    monkeypatch.setattr(machine.llvm, "get_host_cpu_features", lambda: features)

    assert machine.this_processor.__wrapped__() == level
