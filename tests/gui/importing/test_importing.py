from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QWidget

from lipto_engine.model import Link, Node, Project
from lipto_gui.document import Document
from lipto_gui.importing import ImportController
from lipto_gui.importing.summary_dialog import SummaryDialog
from lipto_gui.importing.table_dialog import TableDialog

PROJECT = Project(nodes=(Node("A"), Node("B")), links=(Link("A", "B", 10),))
SNDLIB = "?SNDlib\nNODES (\n A\n B\n)\nLINKS (\n{}\n)\nDEMANDS (\n D ( A B ) 1 500 2\n)\n"


class User:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.window = QWidget()
        qtbot.addWidget(self.window)
        self.window.show()
        self.document = Document(self.window)
        self.document.open(PROJECT)
        self.may_discard = True
        self.importer = ImportController(self.window, self.document, lambda: self.may_discard)

    def open(self, content):
        path = self.folder / "input.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.importer.open_file(path)

    def sees(self, kind):
        def shown():
            return [each for each in self.window.findChildren(kind) if each.isVisible()]

        self.wait(shown)
        return shown()[0]

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)

    def pick(self, box, text):
        steps = box.findText(text) - box.currentIndex()
        for _ in range(abs(steps)):
            self.qtbot.keyClick(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
        assert box.currentText() == text

    def click(self, button):
        self.qtbot.mouseClick(
            button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2)
        )

    def imports(self, dialog):
        before = self.document.project
        self.click(dialog.import_button)
        self.wait(lambda: self.document.project is not before)


@pytest.fixture
def user(qtbot, tmp_path):
    return User(qtbot, tmp_path)


def test_a_network_opens_with_a_summary_that_takes_answers(user, qtbot):
    user.open(SNDLIB.format("L ( A B ) 0"))
    summary = user.sees(SummaryDialog)
    assert (user.document.project.name, user.document.modified) == ("input", True)
    assert any("taken as Gb/s" in text for text in summary.notes.texts)
    user.pick(summary.unit, "Mb/s")
    user.click(summary.mirror)
    qtbot.keyClick(summary, Qt.Key.Key_Return)
    assert user.document.project.traffic() == {("A", "B"): 0.5, ("B", "A"): 0.5}


def test_a_file_that_was_mended_meanwhile_is_read_again(user):
    user.open("from,to,Gb/s\nA,Bee,5\n")
    dialog = user.sees(TableDialog)
    assert not dialog.import_button.isEnabled()
    (user.folder / "input.dat").write_text("from,to,Gb/s\nA,B,5\n")

    user.click(dialog.reread_button)
    user.imports(user.sees(TableDialog))

    assert user.document.project.traffic() == {("A", "B"): 5}


def test_a_corrected_table_is_one_undo_step(user):
    user.importer.paste_table("from\tto\t2025\t2030\nA\tB\t100\t400\nB\tA\t200\t800", "demands")
    dialog = user.sees(TableDialog)
    page = dialog.pages[0]
    user.pick(page.grid.boxes[3], "Traffic")
    user.pick(page.unit, "Mb/s")
    assert page.grid.boxes[2].currentText() == "Skip"
    user.imports(dialog)
    assert user.document.project.traffic() == {("A", "B"): 0.4, ("B", "A"): 0.8}
    assert user.document.project.links is PROJECT.links
    user.document.undo_stack.undo()
    assert (user.document.project, user.document.undo_stack.count()) == (PROJECT, 1)


def test_the_dialog_asks_about_numbers_and_names(user):
    user.open("from;to;Gb/s\nA;C;1,250\n")
    dialog = user.sees(TableDialog)
    assert "1250 or as 1.25" in dialog.notes.texts[0]
    assert not dialog.import_button.isEnabled()
    user.pick(dialog.decimal, "Comma: 2,5")
    assert "no node is named 'C'" in dialog.notes.texts[0]
    user.click(dialog.add_nodes)
    user.imports(dialog)
    assert user.document.project.traffic() == {("A", "C"): 1.25}


def test_another_encoding_shows_other_names(user):
    user.open("from,to,km\nČA,B,5\n".encode("cp1250"))
    dialog = user.sees(TableDialog)
    user.pick(dialog.encoding, "Central European (Windows)")
    user.wait(lambda: dialog.pages[0].grid.item(2, 0).text() == "ČA")
    user.imports(dialog)
    assert [node.name for node in user.document.project.nodes] == ["ČA", "B"]


def test_a_workbook_becomes_a_project_only_if_the_open_one_may_go(user, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["A note"])
    for title, unit in (("Links", "km"), ("Traffic", "Gb/s")):
        sheet = book.create_sheet(title)
        sheet.append(["from", "to", unit])
        sheet.append(["X", "Y", 7])
    book.save(tmp_path / "book.xlsx")
    user.may_discard = False
    user.importer.open_file(tmp_path / "book.xlsx")
    dialog = user.sees(TableDialog)
    assert [page.kind.currentData() for page in dialog.pages] == [None, "links", "demands"]
    user.click(dialog.import_button)
    user.wait(dialog.import_button.isEnabled)
    assert user.document.project == PROJECT
    user.may_discard = True
    user.imports(dialog)
    assert user.document.project.traffic() == {("X", "Y"): 7}


def test_a_fault_beyond_the_preview_keeps_the_dialog_open(user):
    user.open("from,to,Gb/s\n" + "A,B,1\n" * 4000 + "A,B,lots\n")
    dialog = user.sees(TableDialog)
    user.click(dialog.import_button)
    user.wait(lambda: "Row 4002" in dialog.notes.texts[0])
    assert (dialog.isVisible(), user.document.project) == (True, PROJECT)


def test_a_file_of_traffic_alone_can_join_the_open_project(user):
    def answer():
        for box in user.window.findChildren(QMessageBox):
            if box.isVisible():
                user.click(box.defaultButton())

    timer = QTimer(user.window, interval=20, timeout=answer)
    timer.start()
    user.open(SNDLIB.format(""))
    user.sees(SummaryDialog)
    timer.stop()
    assert user.document.project.traffic() == {("A", "B"): 500}
    assert replace(user.document.project, demands=()) == PROJECT


def test_a_broken_file_leaves_the_project_alone(user):
    user.open("<graphml><graph>")
    assert "broken XML" in user.sees(QMessageBox).text()
    assert user.document.project == PROJECT


def answer(window, text):
    """Press that button of a message box, once one shows it."""
    buttons = [b for box in window.findChildren(QMessageBox) for b in box.buttons()]
    if wanted := [button for button in buttons if button.text() == text and button.isVisible()]:
        QTest.mouseClick(wanted[0], Qt.MouseButton.LeftButton)
    else:
        QTimer.singleShot(10, window, lambda: answer(window, text))


def test_a_maps_lines_join_the_sites_of_the_open_project(user):
    user.document.open(Project(nodes=(Node("A", lon=10, lat=0), Node("B", lon=11, lat=0))))
    answer(user.window, "&Add to Project")
    user.open(
        "<kml><Placemark><LineString><coordinates>10.001,0 11,0</coordinates></LineString>"
        "</Placemark></kml>"
    )
    summary = user.sees(SummaryDialog)
    assert user.document.project.links == (Link("A", "B", 111.195),)
    assert "to A (0.111 km)" in summary.notes.texts[0]

    summary.join_km.selectAll()
    user.qtbot.keyClicks(summary.join_km, "0")
    user.click(summary.rejoin_button)
    user.wait(lambda: len(user.document.project.nodes) == 3)
    assert [(link.a, link.b) for link in user.document.project.links] == [("End 1", "B")]


def test_a_table_of_shared_risks_is_previewed_as_that(user):
    user.importer.paste_table("risk\ta\tb\nduct\tB\tA")
    dialog = user.sees(TableDialog)
    assert dialog.pages[0].kind.currentText() == "Shared risks"
    user.imports(dialog)
    assert user.document.project.links == (Link("A", "B", 10, risks=("duct",)),)


def test_matrices_become_periods(user):
    paths = [user.folder / f"{hour}.csv" for hour in (1, 2)]
    for gbps, path in enumerate(paths, 1):
        path.write_text(f"from,to,Gb/s\nA,B,{gbps}")
    user.importer.add_periods(paths)
    user.wait(lambda: user.document.project.periods)
    assert user.document.project.demands[0].by_period == (1, 2)


def test_the_preview_fits_a_small_screen_at_double_scale(user, monkeypatch):
    room = QSize(675, 324)
    for module in ("look.fitting", "importing.table_dialog"):
        monkeypatch.setattr(f"lipto_gui.{module}.screen_room", lambda _: room)
    user.open("source,target,Gb/s\nA,B,5\n")
    dialog = user.sees(TableDialog)
    assert dialog.size().boundedTo(room) == dialog.size()
    user.imports(dialog)
