from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from PySide6.QtCore import Qt

from lipto_engine import Demand, Node, Project, UnroutableError, check, solve
from lipto_gui.document import Document
from lipto_gui.results import Headline
from lipto_gui.solving import SolveControls, SolveOptions, Solver

WAIT_MS = 120_000
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def document(ring):
    document = Document()
    document.open(ring)
    return document


@pytest.fixture
def solver(document, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parent))
    monkeypatch.setattr(Solver, "warm_up", lambda self: None)
    solver = Solver(document)
    yield solver
    solver.shut_down()


@pytest.fixture
def use_fake(solver, monkeypatch):
    submit = solver.submit

    def use(name):
        def redirected(target, *args, **kwargs):
            target = f"fake_solvers:{name}" if target.endswith(":solve") else target
            return submit(target, *args, **kwargs)

        monkeypatch.setattr(solver, "submit", redirected)

    return use


def until_stuck(qtbot, solver):
    qtbot.waitUntil(lambda: solver.run.stage == "stuck", timeout=WAIT_MS)


def until_ended(qtbot, solver):
    qtbot.waitUntil(lambda: not solver.running, timeout=WAIT_MS)


def test_the_controls_solve_with_the_chosen_options(qtbot, document, solver):
    controls = SolveControls(document, solver)
    qtbot.addWidget(controls)
    controls.show()
    qtbot.mouseClick(controls.options_button, LEFT)
    for choice in (controls.form.methods["pruning"], controls.form.no_bypass):
        qtbot.keyClick(choice, Qt.Key.Key_Space)
    assert not controls.form.time_limit.isEnabled()
    qtbot.keyClick(controls.form, Qt.Key.Key_Escape)
    assert controls.options_button.text().strip() == "Pruning, no bypass"

    qtbot.mouseClick(controls.solve_button, LEFT)
    assert controls.stop_button.isVisible()
    until_ended(qtbot, solver)

    assert (document.plan.method, document.plan.bypass) == ("pruning", False)
    assert check(document.project, document.plan) == []
    assert controls.solve_button.isVisible()


def test_keep_improving_starts_from_the_plan_with_a_new_seed(qtbot, document, solver, monkeypatch):
    plan = solve(document.project, "rounding", bypass=False)
    calls = []
    monkeypatch.setattr(solver, "solve", lambda *args: calls.append(args))
    controls = SolveControls(document, solver)
    qtbot.addWidget(controls)
    assert not controls.improve_button.isEnabled()
    document.set_plan(plan, document.project)
    controls.form.methods["pruning"].click()

    qtbot.mouseClick(controls.improve_button, LEFT)

    assert calls == [(SolveOptions("auto", seed=1, bypass=False), plan)]


def test_stop_takes_the_plan_that_the_solver_returns(
    qtbot, document, solver, use_fake, monkeypatch
):
    for name in ("_STOP_PATIENCE_MS", "GRACE_SECONDS"):  # however loaded the machine is
        monkeypatch.setattr(f"lipto_gui.solving.solver.{name}", WAIT_MS)
    use_fake("obedient")
    solver.solve(SolveOptions())
    until_stuck(qtbot, solver)
    assert document.plan.power == 3

    solver.stop()
    until_ended(qtbot, solver)

    assert document.plan.power == 2


def test_stop_kills_a_stuck_solver_and_keeps_plan_and_bound(qtbot, document, solver, use_fake):
    others = set(psutil.Process().children())
    headline = Headline(document, solver)
    qtbot.addWidget(headline)
    use_fake("stuck")
    solver.solve(SolveOptions())
    until_stuck(qtbot, solver)
    stuck = set(psutil.Process().children()) - others

    solver.stop()
    until_ended(qtbot, solver)

    assert (document.plan.power, document.plan.lower_bound) == (3, 1.75)
    assert stuck
    qtbot.waitUntil(lambda: stuck.isdisjoint(psutil.Process().children()), timeout=WAIT_MS)
    assert headline.notice.text() == "Short of memory."
    assert headline.proof.text() == "At most 41.7% could still be saved"  # 1.25 / 3


def test_a_proven_bound_outlasts_keep_improving_but_not_a_fresh_solve(
    qtbot, document, solver, use_fake
):
    use_fake("crashing")  # it proves 1.75, where the relaxation gives 1.5
    solver.solve(SolveOptions())
    until_ended(qtbot, solver)
    use_fake("brief")

    for start, bound in ((document.plan, 1.75), (None, 1.5)):
        solver.solve(SolveOptions(), start)
        until_ended(qtbot, solver)
        assert (document.plan.power, document.plan.lower_bound) == (2, bound)


def test_a_crash_is_reported_and_keeps_the_best_plan(qtbot, document, solver, use_fake, ring):
    use_fake("crashing")

    with qtbot.waitSignal(solver.failed, timeout=WAIT_MS):
        solver.solve(SolveOptions())

    assert (document.project, document.plan.power, solver.running) == (ring, 3, False)


def test_a_plan_that_arrives_after_an_edit_is_not_current(qtbot, document, solver, ring):
    solver.solve(SolveOptions("rounding"))
    document.edit("Delete demand", replace(ring, demands=ring.demands[1:]))
    until_ended(qtbot, solver)

    assert (document.plan, document.plan_outdated) == (None, True)
    document.undo_stack.undo()
    assert document.plan.power == 3


def test_opening_another_project_drops_the_solve_but_not_the_next(
    qtbot, document, solver, use_fake, ring
):
    use_fake("stuck")
    solver.solve(SolveOptions())
    until_stuck(qtbot, solver)

    document.open(replace(ring, demands=ring.demands[:1]))
    assert (solver.running, document.plan, document.plan_outdated) == (False, None, False)
    solver.solve(SolveOptions())  # it waits behind the stuck one, which is killed
    until_stuck(qtbot, solver)

    assert document.plan.power == 1


def test_demands_that_cannot_be_carried_are_listed(qtbot, document, solver):
    document.open(Project(nodes=(Node("A"), Node("B")), demands=(Demand("A", "B", 1),)))

    with qtbot.waitSignal(solver.failed, timeout=WAIT_MS) as caught:
        solver.solve(SolveOptions("rounding"))

    assert isinstance(caught.args[0], UnroutableError)
    assert "A > B: no fibre path" in str(caught.args[0])


def test_solving_again_keeps_a_better_plan_of_the_same_method(qtbot, document, solver, use_fake):
    headline = Headline(document, solver)
    qtbot.addWidget(headline)
    better = replace(solve(document.project, "pruning"), method="auto")
    document.set_plan(better, document.project)
    use_fake("crashing")  # it gets no lower than 3

    solver.solve(SolveOptions("auto"))
    until_ended(qtbot, solver)

    assert document.plan == better
    assert "reached 3 units, so the earlier plan is kept" in headline.notice.text()
    assert headline.restore_button.isHidden()


def test_another_method_is_shown_and_the_better_plan_is_offered_back(qtbot, document, solver, ring):
    headline = Headline(document, solver)
    qtbot.addWidget(headline)
    headline.show()
    document.set_plan(better := solve(ring, "pruning"), ring)
    for _ in range(2):
        solver.solve(SolveOptions("rounding"))
        until_ended(qtbot, solver)
    assert (document.plan.power, headline.restore_button.isVisible()) == (3, True)
    document.edit("Delete demand", replace(ring, demands=ring.demands[1:]))
    assert headline.restore_button.isHidden()
    document.undo_stack.undo()

    qtbot.mouseClick(headline.restore_button, LEFT)

    assert (document.plan, headline.restore_button.isVisible()) == (better, False)


def test_a_plan_for_less_traffic_is_not_offered_back(document, ring):
    fewer = replace(ring, demands=ring.demands[:1])
    document.set_plan(solve(fewer, "rounding"), fewer)

    document.set_plan(solve(ring, "rounding"), ring)

    assert document.better_power is None
