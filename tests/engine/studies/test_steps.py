"""A sweep of growth in which each step keeps the lightpaths of the last."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from lipto_engine import Demand, InputError, LineRate, load
from lipto_engine.network.fibre_counts import set_fibres
from lipto_engine.studies.folder import SETTINGS, SweepFolder
from lipto_engine.studies.outcomes import perform
from lipto_engine.studies.running import run_sweeps
from lipto_engine.studies.steps import growth_table, growth_verdict
from lipto_engine.studies.sweep import Sweep
from lipto_engine.studies.variants import Variant

VERSION_3 = Path(__file__).with_name("sweep-v3")


class InThisProcess:
    size = 1

    def __init__(self):
        self.jobs, self.done = [], []

    @property
    def has_room(self):
        return True

    def submit(self, job):
        self.jobs.append(job)

    def collect(self, timeout):
        self.done.append(job := self.jobs.pop())
        return job, perform(job.sweep, job.run, job.kept)

    def close(self):
        pass


@pytest.fixture
def sweep(line):
    """B - C has 2 slots. 10 Gb/s takes a 10G, and 50 a 40G beside it. 60 would fit on two 40G."""
    rates = LineRate("10G", 10, 1), LineRate("40G", 40, 2)
    project = replace(line, rates=rates, demands=(Demand("B", "C", 10),))
    return Sweep(
        project=set_fibres(project, {project.links[1].id}, 1, 2),
        parameter="growth",
        values=(1, 5, 6, 7),
        variants=(Variant("auto", work_limit=3),),
        stepwise=True,
    )


ROWS = [
    [1, "carried", 1, 1, 1, "B – C 50%"],
    [5, "carried", 3, 2, 1, "B – C 100%"],
    [6, "no plan exists", None, None, None, "B – C"],
]


def test_what_is_kept_makes_the_network_run_out_sooner(sweep, tmp_path):
    folder, workers = SweepFolder.prepare(tmp_path, sweep), InThisProcess()

    run_sweeps([folder], workers)

    assert list(map(list, growth_table(folder.results).rows)) == ROWS
    assert [job.run.value for job in workers.done] == [1, 5, 6]
    assert growth_verdict(folder.results).startswith(
        "The network runs out at 6 × the traffic, if it keeps the lightpaths of 5 ×."
    )
    second = load(folder.step_path(sweep.all_runs()[1]))
    assert ([p.rate for p in second.installed], second.plan.power) == (["10G"], 3)
    assert (tmp_path / SETTINGS).read_text() == (VERSION_3 / SETTINGS).read_text()


def test_a_saved_sweep_is_resumed_from_the_first_step_that_differs(tmp_path):
    path = shutil.copytree(VERSION_3, tmp_path / "sweep")
    folder = SweepFolder.open(path)
    assert (list(map(list, growth_table(folder.results).rows)), folder.pending()) == (ROWS, [])

    def pending(*values):
        again = SweepFolder.prepare(path, replace(folder.sweep, values=values))
        return [run.value for run in again.pending()]

    assert pending(1, 5, 6, 7, 8) == [8]
    assert pending(1, 2, 5, 6) == [2, 5, 6]
    folder.step_path(folder.sweep.all_runs()[1]).unlink()
    assert pending(1, 5, 6) == [5, 6]
    with pytest.raises(InputError, match="holds a sweep of another"):
        SweepFolder.prepare(path, replace(folder.sweep, stepwise=False))


def test_only_growth_has_steps(command, line_file, tmp_path):
    status, _, errors = command(
        "sweep", line_file, "--stepwise", "--vary", "max_hops", "--out", tmp_path
    )
    assert (status, errors) == (
        2,
        "lipto: Only growth can keep each step's lightpaths. Vary growth.\n",
    )
