"""Work that is easy to lose: a file changed elsewhere, and plans behind an edit."""

import os
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

import lipto_engine as lipto
from lipto_gui.document.background import Job
from lipto_gui.solving import SolveOptions
from lipto_gui.window import autosave


@pytest.fixture
def path(window, ring, tmp_path):
    lipto.save(ring, path := tmp_path / "ring.lipto")
    window.files.open_path(path)
    return path


def set_first_demand(document, gbps):
    first, *rest = document.project.demands
    document.edit("Edit", replace(document.project, demands=(replace(first, gbps=gbps), *rest)))


def solve(document, method="rounding"):
    document.set_plan(lipto.solve(document.project, method), document.project)
    return document.plan


@pytest.mark.parametrize(
    ("answer", "on_disk", "shown"),
    [
        ("Overwrite", "Mine", "Mine"),
        ("Reload", "Theirs", "Theirs"),
        ("Save a Copy…", "Theirs", "Mine"),
        ("Cancel", "Theirs", "Mine"),
    ],
)
def test_save_notices_a_file_changed_elsewhere(
    qtbot, window, path, ring, user, press, answer, on_disk, shown
):
    document, copy = window.document, path.with_name("copy.lipto")
    document.edit("Rename", replace(document.project, name="Mine"))
    lipto.save(replace(ring, name="Theirs"), path)
    user.will(answer, *[copy] * answer.endswith("…"))

    press(window, "Ctrl+S")

    qtbot.wait(1)  # for the focus to come back from the question
    assert (lipto.load(path).name, document.project.name) == (on_disk, shown)
    assert (document.modified, copy.exists()) == (answer == "Cancel", answer.endswith("…"))
    if answer == "Reload":
        press(window, "Ctrl+Z")
        assert (document.project.name, document.modified) == ("Mine", True)
    if answer != "Cancel":
        os.utime(document.path, (0, 0))  # a new date alone raises no question
        press(window, "Ctrl+S")
        assert document.path.stat().st_mtime > 0


def test_undo_brings_back_each_problems_plan_without_the_others_bound(
    window, path, press, monkeypatch
):
    document, solver = window.document, window.solver
    first = solve(document, "pruning")
    set_first_demand(document, 95)
    monkeypatch.setattr(solver, "submit", lambda *_, **__: Job(solver, "never:run"))
    solver.solve(SolveOptions())
    solver.findChildren(Job)[-1].finished.emit(lipto.solve(document.project, "rounding"))
    second = document.plan

    press(window, "Ctrl+Z")
    assert document.plan == first
    press(window, "Ctrl+Y")
    assert document.plan == second

    press(window, "Ctrl+Z")
    solver.solve(SolveOptions(), first)
    assert solver.run.bound == 0


def test_an_outdated_plan_is_saved_and_returns_with_its_problem(window, path, press):
    document = window.document
    plan, gbps = solve(document), document.project.demands[0].gbps
    set_first_demand(document, 1)
    press(window, "Ctrl+S")

    window.files.open_path(path)

    assert (lipto.load(path).plan, document.plan, document.plan_outdated) == (None, None, True)
    assert window.workspace.headline.total.text() == "3 units"
    assert document.snapshot().outdated_plan.lightpaths == plan.lightpaths
    set_first_demand(document, gbps)
    assert document.plan.lightpaths == plan.lightpaths


def test_a_plan_that_is_looked_at_is_saved_only_once_it_is_used(qtbot, window, path, press):
    document = window.document
    own, other = solve(document, "pruning"), lipto.solve(document.project, "rounding")
    document.preview_plan(other, "rounding")
    press(window, "Ctrl+S")
    assert (lipto.load(path).plan.power, document.plan.power) == (own.power, other.power)

    qtbot.mouseClick(window.workspace.headline.use_button, Qt.MouseButton.LeftButton)

    assert (document.snapshot().plan.power, document.modified) == (other.power, True)
    press(window, "Ctrl+Z")
    assert (document.plan.power, document.modified) == (own.power, False)


def test_a_large_projects_autosave_delay_does_not_carry_over(window, ring):
    large = lipto.Project(nodes=ring.nodes, demands=ring.demands[:1] * 2000)
    window.document.open(large, unsaved=True)
    window.autosave._written = 2000.0, 2004  # as if it had taken 2 s to write
    assert window.autosave.delay_ms > 5 * autosave.DELAY_MS

    window.document.open(ring, unsaved=True)

    assert window.autosave.delay_ms < 1.5 * autosave.DELAY_MS
