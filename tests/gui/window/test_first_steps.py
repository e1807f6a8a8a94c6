from PySide6.QtCore import Qt

from lipto_engine import Link, Node, Project
from lipto_gui.tables.dialogs.generate import GenerateDialog


def test_after_generating_traffic_the_focus_is_in_the_demands(qtbot, window):
    window.document.open(Project(nodes=(Node("A"), Node("B")), links=(Link("A", "B", 100),)))
    button = window.workspace.results.steps.generate_button
    button.setFocus()

    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
    qtbot.keyClick(window.findChild(GenerateDialog), Qt.Key.Key_Return)

    assert window.document.project.demands
    assert window.focusWidget() is window.workspace.tables.pages["demands"].view
