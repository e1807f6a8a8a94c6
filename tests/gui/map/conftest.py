"""A map on screen, and a user who works it with the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

from lipto_engine.model import Demand, Flow, Lightpath, Link, Node, Plan, Project
from lipto_gui.document import Document
from lipto_gui.map import MapPanel

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


class User:
    def __init__(self, panel, document):
        self.panel, self.document, self.canvas = panel, document, panel.canvas
        self.stage = panel.canvas.stage
        self.messages = []
        panel.message.connect(self.messages.append)

    @property
    def project(self):
        return self.document.project

    @property
    def steps(self):
        return self.document.undo_stack.index()

    @property
    def prompt(self):
        return self.canvas.findChild(QLineEdit)

    @property
    def selected(self):
        return {n.name for n in self.project.nodes if n.id in self.document.selection.nodes}

    @property
    def legend(self):
        self.canvas.repaint()
        return [shape.text for shape in self.canvas.legend.shapes if hasattr(shape, "text")]

    @property
    def ends(self):
        return [link.a + link.b for link in self.project.links]

    def node(self, name):
        return next(node for node in self.project.nodes if node.name == name)

    def at(self, place):
        """A node by name, the middle of two nodes, or a point as it is."""
        if isinstance(place, tuple):
            return (self.at(place[0]) + self.at(place[1])) / 2
        return self.canvas.node_point(place) if isinstance(place, str) else place

    def click(self, place, modifier=PLAIN):
        QTest.mouseClick(self.canvas, LEFT, modifier, self.at(place))

    def double_click(self, place):
        self.click(point := self.at(place))
        QTest.mouseDClick(self.canvas, LEFT, PLAIN, point)
        QTest.mouseRelease(self.canvas, LEFT, PLAIN, point)

    def drag(self, start, end, button=LEFT, modifier=PLAIN, release=True):
        start, end = self.at(start), self.at(end)
        QTest.mousePress(self.canvas, button, modifier, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.canvas, point)
            self.canvas.repaint()
        if release:
            QTest.mouseRelease(self.canvas, button, modifier, end)

    def wheel(self, place, notches):
        point = QPointF(self.at(place))
        turn, buttons = QPoint(0, 120 * notches), Qt.MouseButton.NoButton
        phase = Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(point, point, QPoint(), turn, buttons, PLAIN, phase, False)
        QApplication.sendEvent(self.canvas, event)

    def press(self, key, modifier=PLAIN):
        target = self.prompt if self.prompt.isVisible() else self.canvas
        QTest.keyClick(QApplication.activePopupWidget() or target, key, modifier)

    def enter(self, text):
        self.press(Qt.Key.Key_Backspace)
        QTest.keyClicks(self.prompt, text)
        self.press(Qt.Key.Key_Return)

    def choose(self, place, text):
        """Pick an entry of the context menu."""
        point = self.at(place)
        QApplication.sendEvent(
            self.canvas, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point)
        )
        menu = next(menu for menu in self.panel.findChildren(QMenu) if menu.isVisible())
        action = next(action for action in menu.actions() if action.text() == text)
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())


@pytest.fixture
def user(qtbot):
    document = Document()
    panel = MapPanel(document)
    qtbot.addWidget(panel)
    panel.resize(1000, 560)
    with qtbot.waitActive(panel):
        panel.show()
        panel.activateWindow()
    panel.canvas.setFocus()
    yield User(panel, document)
    QApplication.clipboard().clear()


@pytest.fixture
def line(user):
    """A, B, C in a row 500 km apart, and D above B. A sends D 30 Gb/s, groomed at C."""
    nodes = Node("A", 0, 0), Node("B", 500, 0), Node("C", 1000, 0), Node("D", 500, 500)
    links = Link("A", "B", 500), Link("B", "C", 500, "positions"), Link("C", "D", 900)
    plan = Plan(
        method="auto",
        power=2.4 + 3,
        lower_bound=5,
        status="feasible",
        lightpaths=(Lightpath(("A", "B", "C"), "40G"), Lightpath(("C", "D"), "10G", 3)),
        flows=(Flow(("A", "C", "D"), 30),),
    )
    user.document.open(
        Project(nodes=nodes, links=links, demands=(Demand("A", "D", 30),), plan=plan)
    )
    assert user.document.plan is not None
    return user
