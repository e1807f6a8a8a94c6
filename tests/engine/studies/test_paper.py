"""The paper's experiments, and verdicts that follow the data either way."""

import csv
import runpy
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from lipto_engine.studies.folder import SweepFolder
from lipto_engine.studies.outcomes import Outcome
from lipto_engine.studies.paper.claims import Verdict, judge, verdict_above
from lipto_engine.studies.paper.experiments import FIGURES, experiment_folder, experiments
from lipto_engine.studies.statistics import Estimate, Results

ROOT = Path(__file__).resolve().parents[3]


def invented(name, run, agree):
    """Figures that bear out every claim of the paper, or go against every one."""
    method, large = run.variant.method, name in ("figure5", "figure7")
    if name == "example1":
        count = 3 if method == "rounding" or (method == "pruning" and not agree) else 2
        return Outcome("optimal", count, count, count, 1, 0.1)
    if name == "table2":
        if method == "pruning":
            return Outcome("feasible", 19 if agree else 21, 12, 19, 1.6, 1)
        return Outcome("optimal", 18, 18, 18, 1.6, 8000 if agree else 5)
    heaviness = run.value * 5 if name in ("figure4", "figure5") else run.value  # 1 to 5
    baseline = 200 if large == agree else 100
    # Agreeing, pruning saves −5%, 5%, ... 35%. Disagreeing, it saves 5%, −5%, ... −35%.
    saving = (10 * heaviness - 15 + run.seed / 100) * (1 if agree else -1)
    if name == "figure5" and not agree:
        saving -= 20
    if method == "auto":
        return Outcome("feasible", 50, 45, 50, 1.6, 0.4)
    if run.variant.bypass and run.variant.only is None:
        hops = 1.6 if agree else 1 + heaviness / 5
        return Outcome("feasible", baseline * (1 - saving / 100), 40 if agree else 51, 9, hops, 0.1)
    return Outcome("optimal", baseline, baseline, baseline, 1, 0.1)


def world(agree):
    return {
        name: Results(sweep, {run: invented(name, run, agree) for run in sweep.all_runs()})
        for name, sweep in experiments(quick=True).items()
    }


def verdict_on(results, words):
    (claim,) = (claim for claim in judge(results) if words in claim.statement)
    return claim.measured, claim.verdict


def test_the_settings_are_those_of_tables_1_and_3():
    sweeps = experiments(quick=False)
    light, heavy = (0.2, 0.4, 0.6, 0.8, 1), (1, 2, 3, 4, 5)
    found = [
        (len(s.project.nodes), s.pairs, s.values, s.runs, s.variants[0].label)
        for s in map(sweeps.get, [*FIGURES, "table2"])
    ]
    assert found == [
        (8, 30, light, 5, "exact, no bypass"),
        (11, 40, light, 5, "pruning, no bypass"),
        (8, 30, heavy, 5, "pruning, 10G only"),
        (11, 40, heavy, 5, "pruning, 10G only"),
        (8, 30, (0.8,), 5, "published"),
    ]
    rates = {
        name: [(rate.gbps, rate.power, rate.reach_km) for rate in sweeps[name].project.rates]
        for name in FIGURES
    }
    assert rates["figure4"] == rates["figure5"] == [(10, 1, None)]
    assert rates["figure6"] == rates["figure7"] == [(10, 1, 1600), (40, 2.4, 1100), (100, 4, 940)]


@pytest.mark.parametrize(("agree", "verdict"), [(True, Verdict.HOLDS), (False, Verdict.FAILS)])
def test_every_claim_can_hold_and_can_fail(agree, verdict):
    claims = judge(world(agree))
    assert [(c.statement, c.measured) for c in claims if c.verdict is not verdict] == []
    assert len(claims) == 20


def test_with_no_solved_runs_nothing_is_settled():
    results = {
        name: Results(sweep, dict.fromkeys(sweep.all_runs(), Outcome("failed")))
        for name, sweep in experiments(quick=True).items()
    }
    assert {claim.verdict for claim in judge(results)} == {Verdict.OPEN}


def test_a_search_that_ran_out_of_time_proves_neither_the_minimum_nor_the_hours():
    results = world(agree=True)
    outcomes = results["table2"].outcomes
    for run, outcome in outcomes.items():
        if run.variant.searches:
            outcomes[run] = replace(outcome, status="feasible", lower_bound=16, seconds=2)

    assert verdict_on(results, "close") == ("1 to 3, 1 to 3, 1 to 3 above it", Verdict.OPEN)
    assert verdict_on(results, "faster") == ("over 2 times", Verdict.OPEN)
    assert verdict_on(results, "2 hours")[1] is Verdict.OPEN


@pytest.mark.parametrize(
    ("mean", "margin", "verdict"),
    [
        (13, 2, Verdict.HOLDS),
        (11, 2, Verdict.HOLDS_ON_AVERAGE),
        (99, None, Verdict.HOLDS_ON_AVERAGE),
        (9, 2, Verdict.FAILS_ON_AVERAGE),
        (10, 0, Verdict.FAILS),
    ],
)
def test_a_verdict_says_when_noise_could_turn_it(mean, margin, verdict):
    assert verdict_above(Estimate(mean, margin, 5), 10) is verdict


def test_the_command_finishes_a_folder_and_the_script_fills_the_manual(tmp_path, command):
    out, docs = tmp_path / "out", tmp_path / "docs"
    for name, results in world(agree=False).items():
        folder = SweepFolder.prepare(experiment_folder(out, name), results.sweep)
        for run, outcome in results.outcomes.items():
            if name != "example1" or run.variant.searches:  # the paper's methods are really run
                folder.record(run, outcome)
    docs.mkdir()
    shutil.copy(ROOT / "docs" / "studies.md", docs)

    status, output, _ = command("reproduce", "--quick", "--out", out)
    runpy.run_path(str(ROOT / "scripts" / "paper_figures.py"))["refresh"](out, docs)

    assert status == 0
    assert "rounding 3, minimum 2, pruning 2" in output
    with (out / "claims.csv").open(encoding="utf-8-sig") as stream:
        assert [row["verdict"] for row in csv.DictReader(stream)] == [
            "holds",
            *["does not hold"] * 19,
        ]
    assert "8-node stand-in" in PdfReader(out / "figure4.pdf").pages[0].extract_text()
    assert "the 8-node network is a stand-in" in (out / "summary.md").read_text(encoding="utf-8")
    summary = (out / "summary.md").read_text(encoding="utf-8")
    assert "20 claims. Holds: 1; does not hold: 19." in summary
    assert "| 1 | **18** in 5.0 s | **18** in 5.0 s | 21 in 1.0 s | **18** in 5.0 s |" in summary
    page = (docs / "studies.md").read_text(encoding="utf-8")
    table = [line for line in page.partition("(images/figure7.png)")[2].split("\n") if "|" in line]
    assert len(table) > 2
    assert "\n".join(table) in summary
    assert (docs / "images" / "figure7.png").read_bytes() == (out / "figure7.png").read_bytes()
