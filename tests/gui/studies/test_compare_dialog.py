from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from lipto_engine import Demand, Project, Rules, save, solve

CONTROL = Qt.KeyboardModifier.ControlModifier


def column(table, number):
    return [table.item(row, number).text() for row in range(table.rowCount())]


def pick(bench, table, row, modifier=Qt.KeyboardModifier.NoModifier):
    place = table.visualItemRect(table.item(row, 0)).center()
    bench.qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, modifier, place)


def test_rows_go_on_the_map_alone_and_as_a_difference(bench):
    document = bench.document
    own = solve(document.project, "rounding", bypass=False)
    document.set_plan(own, document.project)
    dialog = bench.open("compare")
    table = dialog.table
    bench.list_variants(
        dialog.variants,
        ("pruning", "10G only", True),
        ("pruning", "10G only", False),
        ("pruning", "$a_$ only", True),
    )

    bench.run(dialog)

    # A 40 Gb/s lightpath on each link; three of 10G end to end; three on each link; as the first.
    assert column(table, 1) == ["4", "3", "6", "4"]
    assert column(table, 3) == ["2", "3", "6", "2"]
    assert column(table, 2)[1] == "16.7%"  # its bound is 2.5
    bench.wait_for(lambda: len(dialog.chart.figure.axes[0].get_yticks()) == 4)
    assert [bar.get_width() for bar in dialog.chart.figure.axes[0].containers[0]] == [4, 3, 6, 4]

    pick(bench, table, 1)
    bench.qtbot.keyClick(table, Qt.Key.Key_C, CONTROL)
    assert "\npruning, 10G only\tfeasible\t3\t2.5\t" in QApplication.clipboard().text()
    assert not dialog.difference_button.isEnabled()
    bench.click(dialog.map_button)
    assert (document.plan.power, document.plan.lower_bound) == (3, 0)
    assert (document.snapshot().plan, document.undo_stack.count()) == (own, 0)
    assert dialog.geometry().top() >= bench.map.mapToGlobal(bench.map.rect().bottomLeft()).y()

    pick(bench, table, 2, CONTROL)
    bench.click(dialog.difference_button)
    added, removed, _ = bench.map.overlay.changes()
    assert sorted((path.route, path.count) for path in added) == [(("A", "B"), 3), (("B", "C"), 3)]
    assert [(path.route, path.count) for path in removed] == [(("A", "B", "C"), 3)]

    bench.click(dialog.expand_button)
    assert dialog.chart.isVisible()
    pick(bench, table, 0)
    bench.click(dialog.map_button)
    assert document.plan == own

    document.edit("Edit", replace(document.project, demands=(Demand("A", "C", 5),)))
    assert (dialog.notice.isVisible(), dialog.map_button.isEnabled()) == (True, False)
    document.undo_stack.undo()
    assert (dialog.notice.isVisible(), dialog.map_button.isEnabled()) == (False, True)

    pick(bench, table, 2)
    bench.click(dialog.use_button)
    assert document.snapshot().plan.power == 6
    document.undo_stack.undo()
    assert document.snapshot().plan == own

    bench.click(dialog.map_button)
    dialog.close()
    assert document.plan == own

    document.open(Project())
    assert table.rowCount() == 0


def test_a_project_without_traffic_gets_a_message(bench):
    bench.document.edit("Edit", replace(bench.document.project, demands=()))
    dialog = bench.open("compare")
    bench.run(dialog)
    assert "has no traffic" in dialog.findChild(QMessageBox).text()


def test_another_project_file_is_solved_beside_the_open_one(bench, tmp_path):
    project = bench.document.project
    save(replace(project, rules=Rules(max_fill=0.5)), tmp_path / "half.lipto")
    save(replace(project, rules=Rules(max_hops=1)), tmp_path / "direct.lipto")
    dialog = bench.open("compare")
    bench.list_variants(dialog.variants, ("pruning", "10G only", True))
    for name in ("half.lipto", "direct.lipto"):
        bench.click(dialog.others.add_button)
        (chooser,) = (each for each in dialog.findChildren(QFileDialog) if each.isVisible())
        chooser.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / name))
        chooser.accept()

    bench.run(dialog)

    assert column(dialog.table, 0)[1] == "half: pruning, 10G only"
    assert column(dialog.table, 1) == ["3", "5", "refused"]
    pick(bench, dialog.table, 1)
    assert (dialog.use_button.isEnabled(), dialog.map_button.isEnabled()) == (False, False)
    pick(bench, dialog.table, 0, CONTROL)
    bench.click(dialog.difference_button)
    added, _, _ = bench.map.overlay.changes()
    assert [(path.route, path.count) for path in added] == [(("A", "B", "C"), 2)]
