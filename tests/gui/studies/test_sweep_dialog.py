import csv
import math
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMessageBox

from lipto_engine import load
from lipto_engine.studies.folder import SweepFolder
from lipto_engine.studies.sweep_cache import cached_sweep_path
from lipto_engine.studies.variants import Variant
from lipto_gui.studies import StudyActions


def curves(dialog):
    lines = dialog.chart.figure.axes[0].lines if dialog.chart.figure.axes else ()
    return {
        line.get_label(): [None if math.isnan(y) else y for y in line.get_ydata()]
        for line in lines
        if not line.get_label().startswith("_")
    }


def export(bench, dialog, entry, path):
    (action,) = (a for a in dialog.export_button.menu().actions() if a.text().startswith(entry))
    action.trigger()
    (chooser,) = (each for each in dialog.findChildren(QFileDialog) if each.isVisible())
    name = chooser.findChild(QLineEdit, "fileNameEdit")
    name.setText(str(path))
    chooser.accept()


def test_a_sweep_is_charted_exported_and_found_again(bench, tmp_path):
    dialog = bench.open("sweep")
    form = dialog.form
    bench.choose(form.parameter, "A rate's reach")
    bench.choose(form.rate, "$a_$")
    bench.type(form.values, "100:400:150")
    bench.list_variants(form.variants, ("pruning", "$a_$ only", True))

    bench.run(dialog)

    # The links are 200 km long: no plan, then a lightpath on each, then one from end to end.
    bench.wait_for(lambda: curves(dialog) == {"pruning, $a_$ only": [None, 4, 2], "no plan": []})
    assert dialog.left_out.text().startswith("No plan: pruning, $a_$ only at 100")
    bench.choose(dialog.measure, "Mean hops of a lightpath")
    bench.wait_for(lambda: curves(dialog) == {"pruning, $a_$ only": [None, 1, 2], "no plan": []})

    export(bench, dialog, "Chart as PDF", tmp_path / "chart")
    export(bench, dialog, "Runs as CSV", tmp_path / "runs.csv")
    assert (tmp_path / "chart.pdf").read_bytes().startswith(b"%PDF")
    with (tmp_path / "runs.csv").open() as stream:
        assert [row["power"] for row in csv.DictReader(stream)] == ["", "4", "2"]

    dialog.close()
    bench.actions = StudyActions(bench.window, bench.document, bench.map)  # as after a restart
    dialog = bench.open("sweep")
    assert dialog.form.sweep() == form.sweep()
    assert dialog.status.text() == "3 of 3 runs finished"

    bench.click(dialog.discard_button)
    bench.click(dialog.findChild(QMessageBox).button(QMessageBox.StandardButton.Discard))
    assert dialog.status.text() == "3 runs"
    assert (dialog.folder.path / "journal.jsonl").read_text() == ""


def test_escape_stops_and_offers_to_resume(bench):
    dialog = bench.open("sweep")
    bench.list_variants(dialog.form.variants, ("pruning", "all rates", True))
    bench.type(dialog.form.values, "1")
    bench.type(dialog.form.runs, "5000")
    bench.click(dialog.run_button)
    bench.wait_for(lambda: dialog.folder.outcomes)
    assert "of 5,000 runs" in dialog.status.text()

    bench.qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    bench.wait_for(lambda: dialog.job is None)

    assert (dialog.isVisible(), dialog.run_button.text()) == (True, "Resume")
    journal = (dialog.folder.path / "journal.jsonl").read_text()
    assert journal.count("\n") == len(dialog.folder.outcomes) < 5000


def test_bad_settings_say_why_as_they_are_typed(bench):
    dialog = bench.open("sweep")
    bench.type(dialog.form.values, "0,5")
    bench.wait_for(dialog.form.problem.isVisible)
    assert "could be one number or a list" in dialog.form.problem.text()

    bench.click(dialog.run_button)
    assert dialog.job is None
    assert "could be one number" in dialog.findChild(QMessageBox).text()


def test_a_sweep_starts_from_the_projects_own_demands_if_it_has_any(bench):
    project = bench.document.project
    form = bench.open("sweep").form
    assert form.sweep().project_at(1, 0).demands == project.demands

    bench.document.open(replace(project, demands=()))
    assert form.sweep().parameter == "alpha"
    bench.document.edit("Add demand", project)
    assert form.sweep().parameter == "growth"


def test_the_suggested_variants_follow_the_rules_until_they_are_changed(bench):
    form = bench.open("sweep").form

    def methods():
        return [variant.method for variant in form.sweep().variants]

    bench.choose(form.parameter, "The hop limit")
    assert (form.sweep().values, methods()) == ((1, 2, 3, 4, 5), ["auto"])
    bench.choose(form.parameter, "The fill limit")
    assert methods() == ["pruning", "auto"]

    bench.list_variants(form.variants, ("rounding", "all rates", True))
    assert not form.variants.refusals.isVisible()
    bench.choose(form.parameter, "The hop limit")
    assert (methods(), form.variants.refusals.isVisible()) == (["rounding"], True)
    assert "rounding cannot honour the hop limit" in form.variants.refusals.text()


def test_a_stepwise_sweep_lists_its_steps_and_marks_where_it_runs_out(bench):
    saved = Path(__file__).parents[2] / "engine/studies/sweep-v3"
    sweep = SweepFolder.open(saved).sweep
    sweep = replace(sweep, variants=(Variant("auto", time_limit=2),))
    kept = SweepFolder.prepare(cached_sweep_path(sweep), sweep)
    for old, run in zip(SweepFolder.open(saved).outcomes.items(), sweep.all_runs(), strict=True):
        plan = old[1].solved and load(SweepFolder.open(saved).step_path(old[0])).plan
        kept.record(run, replace(old[1], plan=plan or None))
    bench.document.open(sweep.project)

    dialog = bench.open("growth")
    last = dialog.steps.visualRect(dialog.steps.model().index(2, 0)).center()
    bench.qtbot.mouseClick(dialog.steps.viewport(), Qt.MouseButton.LeftButton, pos=last)

    assert dialog.form.sweep() == sweep
    assert [row[1] for row in dialog.steps.table.rows] == ["carried", "carried", "no plan exists"]
    assert dialog.verdict.text().startswith("The network runs out at 6 × the traffic")
    assert set(bench.map.overlay.links[0]) == {"B", "C"}
