from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from lipto_engine import Demand, Rules, check


def pick(bench, table, row):
    place = table.visualItemRect(table.item(row, 0)).center()
    bench.qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=place)


def test_it_runs_as_it_opens_and_a_row_is_used_in_one_undo_step(bench):
    document = bench.document
    slow = document.project.rates[:1]
    project = replace(document.project, rates=slow, duplex=True, rules=Rules(max_fill=0.5))
    document.open(project)

    dialog = bench.open("rule_costs")
    bench.wait_for(lambda: dialog.job is None)

    # 25 Gb/s take five half-full lightpaths or three full ones, and duplex doubles them.
    table = dialog.table
    assert [[table.item(row, n).text() for n in range(4)] for row in range(4)] == [
        ["None lifted", "10 units", "", ""],
        ["Duplex", "5 units", "+5 units (+100%)", "exactly"],
        ["Fill up to 50%", "6 units", "+4 units (+67%)", "exactly"],
        ["All these together", "3 units", "+7 units (+233%)", "exactly"],
    ]
    bench.wait_for(lambda: len(dialog.chart.figure.axes[0].patches) == 3)
    assert [bar.get_width() for bar in dialog.chart.figure.axes[0].patches] == [5, 4, 7]

    pick(bench, table, 2)
    bench.click(dialog.difference_button)
    assert [path.count for path in bench.map.overlay.changes()[1]] == [2, 2]
    assert (document.project, document.plan, document.modified) == (project, None, False)

    bench.click(dialog.use_button)
    assert (document.project.rules, document.plan.power) == (Rules(), 6)
    pick(bench, table, 1)
    bench.click(dialog.use_button)
    assert (document.project, document.plan.power) == (replace(project, duplex=False), 5)
    assert check(document.project, document.plan) == []
    document.undo_stack.undo()
    document.undo_stack.undo()
    assert (document.project, document.plan) == (project, None)

    document.edit("Rename", replace(project, name="Renamed"))
    bench.click(dialog.use_button)
    assert (document.project.name, document.plan.power) == ("Renamed", 5)
    document.edit("Edit", replace(project, demands=(Demand("A", "C", 5),)))
    assert (dialog.notice.isVisible(), dialog.use_button.isEnabled()) == (True, False)


def test_a_project_without_rules_is_told_what_to_do(bench):
    dialog = bench.open("rule_costs")
    assert dialog.job is None
    assert "has no design rules" in dialog.chart.findChild(QLabel).text()


def test_a_kind_of_protection_without_a_plan_says_why(bench):
    too_quick = (Demand("A", "C", 25, max_ms=1),)  # the fibre takes 2 ms
    bench.document.open(replace(bench.document.project, demands=too_quick))

    dialog = bench.open("protection")
    bench.wait_for(lambda: dialog.job is None)

    assert [row.label for row in dialog.rows] == ["No protection", "Reroute", "Spare"]
    assert dialog.table.item(0, 1).text() == "no plan"
    assert dialog.reason.text().startswith("No protection: 1 demand cannot be carried. A > C")
