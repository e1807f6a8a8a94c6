"""A shown tables panel, and a user who works it with the mouse and the keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from lipto_engine import Demand, Link, Node, Project
from lipto_gui.document import Document
from lipto_gui.tables import TablesPanel

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
KEYS = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab, "\b": Qt.Key.Key_Backspace}


class User:
    def __init__(self, panel, document):
        self.panel = panel
        self.document = document

    @property
    def project(self):
        return self.document.project

    @property
    def page(self):
        return self.panel.currentWidget()

    @property
    def view(self):
        return self.page.view

    @property
    def refusal(self):
        return self.page.notice.label.text() if self.page.notice.isVisible() else ""

    @property
    def dialog(self):
        return next((d for d in self.panel.findChildren(QDialog) if d.isVisible()), None)

    def remedy(self, text):
        buttons = {button.text().replace("&", ""): button for button in self.page.notice.buttons}
        QTest.mouseClick(buttons[text], LEFT)

    def turn_to(self, title):
        bar = self.panel.tabBar()
        tab = next(n for n in range(bar.count()) if bar.tabText(n).startswith(title))
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(tab).center())
        QApplication.processEvents()

    def tool(self, text):
        bar = self.page.toolbar
        action = next(action for action in bar.actions() if action.iconText().startswith(text))
        QTest.mouseClick(bar.widgetForAction(action), LEFT)
        QApplication.processEvents()

    def click(self, row, column, modifier=PLAIN):
        view = self.view
        view.setFocus()
        centre = view.visualRect(view.model().index(row, column)).center()
        QTest.mouseClick(view.viewport(), LEFT, modifier, centre)

    def drag(self, first, last):
        self.click(*first)
        self.click(*last, Qt.KeyboardModifier.ShiftModifier)

    def sort_by(self, column):
        header = self.view.horizontalHeader()
        point = header.rect().center()
        point.setX(header.sectionViewportPosition(column) + header.sectionSize(column) // 2)
        QTest.mouseClick(header.viewport(), LEFT, pos=point)

    def press(self, key, modifier=PLAIN):
        QTest.keyClick(self.panel.focusWidget(), key, modifier)

    def control(self, letter):
        self.press(letter, Qt.KeyboardModifier.ControlModifier)

    def type(self, text):
        for letter in text:
            self.press(KEYS.get(letter, letter))

    def paste(self, text):
        QGuiApplication.clipboard().setText(text)
        self.control("v")

    def copy(self):
        self.control("c")
        return QGuiApplication.clipboard().text().replace("\r\n", "\n")

    def cell(self, row, column, role=Qt.ItemDataRole.DisplayRole):
        return self.view.model().index(row, column).data(role)

    def column(self, number):
        grid = self.view.grid
        height = grid.rowCount() if grid.new_row is None else grid.new_row
        return [self.cell(row, number) for row in range(height)]


@pytest.fixture
def user(qtbot):
    """Three nodes at the corners of a 3-4-5 triangle, two links and three demands."""
    document = Document()
    document.open(
        Project(
            nodes=[Node("Ash", 0, 0), Node("Birch", 300, 0), Node("Cedar", 300, 400)],
            links=[Link("Ash", "Birch", 300, "positions"), Link("Birch", "Cedar", 450)],
            demands=[
                Demand("Ash", "Birch", 10),
                Demand("Cedar", "Ash", 2.5),
                Demand("Birch", "Cedar", 100),
            ],
        )
    )
    panel = TablesPanel(document)
    qtbot.addWidget(panel)
    panel.resize(1000, 400)
    with qtbot.waitActive(panel):
        panel.show()
        panel.activateWindow()
    return User(panel, document)
