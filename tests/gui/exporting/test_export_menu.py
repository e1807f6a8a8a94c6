from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMessageBox

from lipto_engine.drawing import View
from lipto_engine.model import Project
from lipto_gui.document import Document
from lipto_gui.exporting import ExportActions
from lipto_gui.exporting.image_dialog import ImageDialog
from lipto_gui.exporting.report_dialog import ReportDialog
from lipto_gui.look import fitting
from lipto_gui.map import MapPanel
from tests.engine.analysis.plans import square
from tests.engine.exporters.written import with_savings

LEFT = Qt.MouseButton.LeftButton
PATIENCE = 60_000


class Bench:
    def __init__(self, qtbot):
        self.qtbot, self.document = qtbot, Document()
        self.window = MapPanel(self.document)
        qtbot.addWidget(self.window)
        self.exports = ExportActions(self.window, self.document, self.window)
        self.document.open(square(name="North/South"))
        self.window.show()

    def action(self, text):
        actions = filter(None, self.exports.actions)
        return next(each for each in actions if each.text().replace("&", "").startswith(text))

    def name_box(self):
        shown = (each for each in self.window.findChildren(QFileDialog) if each.isVisible())
        return next(shown).findChild(QLineEdit)

    def enter(self, path):
        box = self.name_box()
        box.setText(str(path))
        self.qtbot.keyClick(box, Qt.Key.Key_Return)

    def save_as(self, path):
        with self.qtbot.waitSignal(self.exports.notified, timeout=PATIENCE) as told:
            self.enter(path)
        return told.args[0]

    def message(self):
        self.qtbot.waitUntil(lambda: bool(self.window.findChild(QMessageBox)), timeout=PATIENCE)
        return self.window.findChild(QMessageBox).text()


@pytest.fixture
def bench(qtbot):
    made = Bench(qtbot)
    yield made
    made.exports.shut_down()
    for box in made.window.findChildren(QMessageBox):
        box.close()


def test_the_report_has_the_sections_ticked_and_the_savings_of_the_plan(bench, qtbot, tmp_path):
    bench.document.open(with_savings(bench.document.snapshot()))
    bench.action("Report as PDF").trigger()
    dialog = bench.window.findChild(ReportDialog)
    assert dialog.options.sections is None
    assert not dialog.boxes["wavelengths"].isEnabled()

    for key in ("failures", "bill", "method", "routing"):
        qtbot.keyClick(dialog.boxes[key], Qt.Key.Key_Space)
    qtbot.mouseClick(dialog.save_button, LEFT)
    assert bench.name_box().text() == "North-South-report.pdf"
    assert bench.save_as(tmp_path / "plan v1.2") == "Exported plan v1.2.pdf."

    report = PdfReader(tmp_path / "plan v1.2.pdf")
    assert "50% less" in report.pages[0].extract_text()
    assert [entry.title for entry in report.outline[1:]] == [
        "Power",
        "Rules and service",
        "Routing",
    ]


def test_gnpy_gets_two_files_and_a_drawing_is_refused_for_a_gis_at_once(bench, tmp_path):
    bench.action("Network for GNPy").trigger()
    assert bench.save_as(tmp_path / "x") == "Exported x.gnpy.json and x.gnpy-requests.json."

    bench.action("Network as KML").trigger()
    assert "position in degrees" in bench.message()


def test_an_image_follows_the_map_and_the_dialog(bench, qtbot, tmp_path):
    bench.window.set_view(View.LOAD)
    bench.window.canvas.stage.restyle(most_pairs=7)
    bench.action("Map as Image").trigger()
    dialog = bench.window.findChild(ImageDialog)
    assert (dialog.options.view, dialog.options.most_pairs) == (View.LOAD, 7)

    qtbot.keyClicks(dialog.size_preset, "Slide")
    dialog.dpi.selectAll()
    qtbot.keyClicks(dialog.dpi, "2400")
    assert not dialog.save_button.isEnabled()
    dialog.dpi.selectAll()
    qtbot.keyClicks(dialog.dpi, "127")
    assert dialog.pixels.text() == "1,600 × 900 px"
    qtbot.waitUntil(lambda: dialog.preview.shape == pytest.approx(9 / 16, 0.01), timeout=PATIENCE)
    qtbot.mouseClick(dialog.save_button, LEFT)
    bench.save_as(tmp_path / "map")

    assert QImage(str(tmp_path / "map.png")).size().toTuple() == (1600, 900)


def test_both_dialogs_fit_a_small_screen_at_double_scale(bench, monkeypatch):
    room = QSize(1366 // 2 - 8, 768 // 2 - 40)
    monkeypatch.setattr(fitting, "screen_room", lambda _: room)

    for text, kind in (("Map as Image", ImageDialog), ("Report as PDF", ReportDialog)):
        bench.action(text).trigger()
        dialog = bench.window.findChild(kind)
        assert dialog.size().boundedTo(room) == dialog.size()
        dialog.reject()


def test_copy_puts_the_map_on_the_clipboard(bench, qtbot):
    with qtbot.waitSignal(bench.exports.notified, timeout=PATIENCE):
        bench.action("Copy Map").trigger()

    assert QGuiApplication.clipboard().image().width() == round(180 / 25.4 * 200)
    QGuiApplication.clipboard().clear()


def test_an_outdated_plan_is_left_out_and_the_user_is_told(bench, tmp_path):
    project = bench.document.project
    bench.document.edit("Remove demand", replace(project, demands=project.demands[1:]))
    assert not bench.action("Lightpaths as CSV").isEnabled()

    bench.action("Physical Topology").trigger()
    bench.save_as(tmp_path / "network")

    assert "out of date" in bench.message()
    assert "lightpaths" not in (tmp_path / "network.graphml").read_text()


def test_a_failure_gets_a_message(bench, tmp_path):
    bench.document.open(replace(square(), links=(), plan=None))

    bench.action("Integer Programme").trigger()
    bench.enter(tmp_path / "model")

    assert "no fibre path" in bench.message()
    assert not list(tmp_path.iterdir())


def test_an_empty_project_has_nothing_to_export(bench):
    bench.document.open(Project())

    assert not any(action.isEnabled() for action in filter(None, bench.exports.actions))
