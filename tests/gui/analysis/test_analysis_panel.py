from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMessageBox

from lipto_engine.model import Equipment, LineRate
from lipto_engine.network.edits import move_nodes
from lipto_gui.analysis import AnalysisPanel, failures_page
from lipto_gui.document import Document, Selection
from lipto_gui.document.background import Job
from lipto_gui.map import MapPanel
from tests.engine.analysis.plans import solved, square, with_rules
from tests.engine.exporters.written import with_savings

LEFT = Qt.MouseButton.LeftButton
PATIENCE = 60_000


class Bench:
    def __init__(self, qtbot):
        self.qtbot, self.document = qtbot, Document()
        self.map = MapPanel(self.document)
        self.panel = AnalysisPanel(self.document, self.map)
        qtbot.addWidget(self.map)
        qtbot.addWidget(self.panel)
        self.document.open(square())
        self.panel.resize(1040, 300)
        self.panel.show()

    def turn_to(self, title):
        self.qtbot.mouseClick(self.panel.buttons[title], LEFT)

    def click(self, view, row, column=0):
        place = view.visualRect(view.model().index(row, column))
        self.qtbot.mouseClick(view.viewport(), LEFT, pos=place.center())

    def wait_for(self, page, text):
        self.qtbot.waitUntil(lambda: text in page.summary.text(), timeout=PATIENCE)


@pytest.fixture
def bench(qtbot):
    made = Bench(qtbot)
    yield made
    made.panel.shut_down()
    for box in made.panel.findChildren(QMessageBox):
        box.close()


def texts(view):
    model = view.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def test_the_bill_sorts_selects_copies_and_exports(bench, qtbot, tmp_path):
    bill = bench.panel.bill
    assert texts(bill.ports) == [["A", "2", "1", "3"], ["B", "1", "1", "2"], ["C", "3", "0", "3"]]
    assert "8 router ports" in bill.summary.text()
    assert not bench.panel.findChildren(Job)  # the hidden pages do no work

    header = bill.fibres.horizontalHeader()
    for _ in range(2):
        qtbot.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionPosition(2) + 15, 8))
    bench.click(bill.fibres, 0)
    bill.fibres.copy()
    assert bench.document.selection.links == {bench.document.project.links[4].id}  # the longest
    assert QGuiApplication.clipboard().text().splitlines()[1:] == ["B\tD\t500\t0\t0\t0\t0"]

    menu = bench.panel.export_menu
    menu.popup(QPoint())
    entries = {action.text(): action for action in menu.actions()}
    assert entries.keys() == {"Ports…", "Fibres…"}
    qtbot.mouseClick(menu, LEFT, pos=menu.actionGeometry(entries["Ports…"]).center())
    name = bench.panel.findChild(QFileDialog).findChild(QLineEdit)
    name.setText(str(tmp_path / "ports"))
    qtbot.keyClick(name, Qt.Key.Key_Return)
    assert (tmp_path / "ports.csv").read_text().splitlines()[1] == "A,2,1,3,3,0"


def test_an_outdated_plan_is_not_analysed_until_undo_brings_it_back(bench):
    document, bill = bench.document, bench.panel.bill

    document.edit("Remove demand", replace(document.project, demands=document.project.demands[1:]))
    assert "out of date" in bill.notice.text()
    assert not bill.ports.isVisible()

    document.undo_stack.undo()
    bench.wait_for(bill, "8 router ports")


def test_ticking_the_grid_assigns_wavelengths_and_keeps_the_plan(bench, qtbot):
    page, document = bench.panel.wavelengths, bench.document
    bench.turn_to("Wavelengths")
    assert "Tick Grid" in page.notice.text()

    qtbot.mouseClick(page.use_grid, LEFT, pos=QPoint(6, page.use_grid.height() // 2))
    bench.wait_for(page, "2 of 80")
    assert document.project.equipment == Equipment(wavelengths_per_fibre=80)

    bench.click(page.chart, 0)
    assert document.selection.lightpaths == {0, 2}  # both on A to B
    cell = page.chart.visualRect(page.chart.model().index(0, 4))
    qtbot.mouseClick(page.chart.viewport(), LEFT, pos=cell.topLeft() + QPoint(20, 8))
    assert document.selection.lightpaths in ({0}, {2})

    document.undo_stack.undo()
    assert document.project.equipment is None
    assert not page.use_grid.isChecked()


def test_picking_a_cut_shows_it_on_the_map(bench):
    page, links = bench.panel.failures, bench.document.project.links
    bench.turn_to("Failures")
    bench.wait_for(page, "2 of 5 single failures")

    bench.click(page.ranking, 0)
    assert "40 Gb/s, 80% of all traffic, is lost" in page.summary.text()
    assert texts(page.down) == [["10G", "1", "A → B → C"], ["40G", "1", "A → B"]]
    assert bench.map.overlay.link_ids == (links[0].id,)

    bench.document.select(Selection(links=frozenset([links[2].id])))
    assert "Routers can reroute all of it" in page.summary.text()
    assert bench.map.overlay.link_ids == (links[2].id,)

    project = bench.document.project
    bench.document.edit("Move", move_nodes(project, {project.nodes[0].id: (5, 5)}))
    assert page.ranking.isVisible()  # no length changed, so nothing is worked out again

    bench.click(page.ranking, 0)
    bench.turn_to("Bill of materials")
    assert bench.map.overlay is None


def test_stop_keeps_the_damage_and_continue_does_the_rest(bench, qtbot, monkeypatch):
    page = bench.panel.failures
    with monkeypatch.context() as patch:
        patch.setattr(
            failures_page, "_EXAMINE", "tests.gui.analysis.slow_failures:damage_then_wait"
        )
        bench.turn_to("Failures")
    bench.wait_for(page, "not worked out for 4 of 5 failures")

    qtbot.mouseClick(page.stop, LEFT)
    assert not any(job.running for job in page.findChildren(Job))
    assert texts(page.ranking)[0][4:7] == ["42.0", "", ""]

    qtbot.mouseClick(page.resume, LEFT)
    bench.wait_for(page, "2 of 5 single failures")
    assert texts(page.ranking)[0][4:7] == ["42.0", "2.0", "40.0"]


def test_a_protected_plans_risk_shows_what_moves_and_nodes_can_be_added(bench, qtbot):
    page = bench.panel.failures
    bench.document.open(with_rules())
    bench.turn_to("Failures")
    bench.wait_for(page, "4 of 6 single failures")

    bench.click(page.ranking, [row[0] for row in texts(page.ranking)].index("risk bridge"))
    assert page.summary.text().endswith("It was left unprotected.")
    assert texts(page.moved) == [["6.0", "A → B → C"], ["2.0", "A → B → C → D"]]
    assert texts(page.loads)[0][:5] == ["B", "C", "8.0", "10", "80%"]

    assert (bench.map.overlay.risk, bench.map.overlay.moved["B", "C"]) == ("bridge", 8)
    bench.document.set_plan(with_savings(bench.document.snapshot()).plan, bench.document.project)
    assert page.summary.text().endswith("It was left unprotected.")  # a baseline changes nothing

    qtbot.mouseClick(page.clear, LEFT)
    qtbot.mouseClick(page.nodes, LEFT, pos=QPoint(6, page.nodes.height() // 2))
    bench.wait_for(page, "of 11 single failures")


def test_a_shortfall_is_marked_and_deriving_the_reach_is_one_undo_step(bench, qtbot):
    pytest.importorskip("gnpy")
    page, document = bench.panel.signal, bench.document
    rates, paths = (LineRate("R", 400, 1, required_osnr_db=27),), [("AB", "R", 1), ("BC", "R", 2)]
    document.open(solved([("AB", 40), ("BC", 400)], paths, [], rates=rates))
    bench.turn_to("Signal quality")
    bench.wait_for(page, "2 of 3 lightpaths")
    assert [row[6] for row in texts(page.table)] == ["falls short", ""]

    qtbot.mouseClick(page.mark, LEFT)
    assert document.selection.lightpaths == {1}

    qtbot.mouseClick(page.derive, LEFT)
    qtbot.waitUntil(lambda: document.plan_outdated, timeout=PATIENCE)
    assert 40 < document.project.rates[0].reach_km < 400
    document.undo_stack.undo()
    assert document.project.rates == rates
