"""From the rules to the results and back, in the whole window."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import lipto_engine as lipto
from lipto_engine import Demand, Flow, Lightpath, LineRate, Link, Node, Plan, Project
from lipto_engine.drawing.overlays import FailureOverlay, FlowOverlay, PairOverlay
from lipto_engine.model import Baseline, Rules
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.storage.project_file import save

WAIT = 60_000
# A spur of 900 km on one side of B, and a chain of two links of 100 km on the other.
TREE = Project(
    nodes=(Node("A", -900, 0), Node("B", 0, 0), Node("C", 100, 0), Node("D&E", 200, 0)),
    links=(Link("A", "B", 900), Link("B", "C", 100), Link("C", "D&E", 100)),
    demands=(Demand("A", "B", 2), Demand("B", "D&E", 5), Demand("B", "C", 3)),
    rates=(LineRate("10G", 10, 1, 900),),
)
PLAN = Plan(
    method="auto",
    power=3,
    lower_bound=3,
    status="optimal",
    fingerprint=fingerprint(TREE),
    lightpaths=tuple(Lightpath((link.a, link.b), "10G") for link in TREE.links),
    flows=(Flow(("A", "B"), 2), Flow(("B", "C", "D&E"), 5), Flow(("B", "C"), 3)),
)
BASELINES = Baseline("no bypass", 3, 3), Baseline("pruning", 3, 1)


def click(button):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def test_the_results_lead_to_the_extremes_and_to_the_worst_failure(qtbot, window):
    window.document.open(replace(TREE, plan=replace(PLAN, baselines=BASELINES)))
    workspace = window.workspace
    service, worst = workspace.results.service, workspace.headline.worst_failure

    for name, figure, overlay in (
        ("Fullest pair", "80%", PairOverlay("B", "C", "Fullest pair")),  # 5 + 3 of 10
        ("Most hops", "2", FlowOverlay(("B", "C", "D&E"), 5, "Most hops")),
        ("Longest delay", "4.5 ms", FlowOverlay(("A", "B"), 2, "Longest delay")),  # 900 / 200
    ):
        click(service.links[name])
        assert (service.figures[name].text(), workspace.map.overlay) == (figure, overlay)

    qtbot.waitUntil(lambda: "loses 80% of traffic" in worst.words, timeout=WAIT)  # B - C
    click(worst)
    qtbot.waitUntil(lambda: isinstance(workspace.map.overlay, FailureOverlay), timeout=WAIT)
    assert "B – C" in workspace.analysis.failures.summary.text()
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: "C – D&E" in workspace.analysis.failures.summary.text(), timeout=WAIT)

    links = tuple(replace(link, risks=("duct",)) for link in TREE.links)
    window.document.edit("Share a duct", replace(TREE, links=links))
    qtbot.waitUntil(lambda: "loses 100% of traffic" in worst.words, timeout=WAIT)
    assert worst.reason.isHidden()

    protected = replace(TREE, rules=Rules(protection="reroute"))  # a tree has no other ways
    window.document.edit("Protect", protected)
    window.document.set_plan(replace(PLAN, fingerprint=fingerprint(protected)), protected)
    qtbot.waitUntil(lambda: "no way round" in worst.reason.text(), timeout=WAIT)


def test_a_method_that_cannot_honour_the_rules_says_so_before_a_solve(window):
    window.document.open(replace(TREE, rules=Rules(max_hops=2)))
    form, notice = window.controls.form, window.workspace.headline.notice
    click(window.controls.options_button)
    assert [name for name, label in form.refusals.items() if label.isVisible()] == [
        "pruning",
        "rounding",
    ]

    form.methods["pruning"].click()
    form.hide()
    assert "pruning cannot honour the hop limit" in notice.text()

    click(window.rules)
    assert window.rules.panel.notice.text() == notice.text()
    click(window.rules.panel.clear_button)
    assert notice.isHidden()
    click(window.rules.panel.table_links["risks"])
    assert window.workspace.tables.currentWidget().view.grid.columns[-1].key == "risks"


def test_a_rule_that_cannot_be_met_is_shown_with_the_value_that_would_do(
    qtbot, window, user, press
):
    far = Demand("A", "C", 1)  # 1,000 km, and the reach is 900
    window.document.open(replace(TREE, demands=(far,), rules=Rules(max_hops=1)))
    user.will("Change the Rules…")
    press(window, "F5")
    qtbot.waitUntil(window.rules.panel.isVisible, timeout=WAIT)

    for text in (user.read[-1], window.rules.panel.notice.text()):
        assert "A > C" in text
        assert "keeps to 1 hop. 2 hops would do" in text
    window.rules.panel.hide()


def test_baselines_that_follow_a_save_join_its_file_and_no_other(window, tmp_path):
    path, document = tmp_path / "tree.lipto", window.document
    save(replace(TREE, plan=PLAN), path)
    window.files.open_path(path)
    document.keep_baselines(BASELINES[:1])
    assert lipto.load(path).plan.baselines == ()  # it was only opened

    window.files.save()
    document.keep_baselines(BASELINES[1:])
    assert lipto.load(path).plan.baselines == BASELINES
    assert not document.modified
    assert window.files.save()  # with no question about a changed file


def test_one_click_on_solve_takes_the_typed_rule_unless_it_is_refused(qtbot, window):
    window.document.open(TREE)
    panel, solve = window.rules.panel, window.controls.solve_button
    for text, pressed in (("0", False), ("2", True)):
        click(window.rules)
        QTest.keyClicks(panel.fields["max_hops"], text)
        over_solve = panel.mapFromGlobal(solve.mapToGlobal(solve.rect().center()))
        QTest.mousePress(panel, Qt.MouseButton.LeftButton, pos=over_solve)
        assert (panel.isVisible(), solve.isDown()) == (False, pressed)

    qtbot.waitUntil(lambda: window.solver.run is not None)
    assert window.solver.run.project.rules.max_hops == 2
