"""Choosing an image's view, size and resolution, beside a preview of it."""

from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.drawing import View
from lipto_engine.drawing.period_overlay import PeriodOverlay
from lipto_engine.exporters import FORMATS
from lipto_engine.exporters.image import (
    DPI_LIMITS,
    MAX_PIXELS,
    MM_PER_INCH,
    SIZE_LIMITS_MM,
    ImageOptions,
)
from lipto_engine.model import Plan, Project
from lipto_gui.document import Document
from lipto_gui.document.background import Job, new_supervisor
from lipto_gui.look.fitting import FittingArea, resize_within_screen
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import plain_label

RENDER = "lipto_engine.exporters.image:image_bytes"

_FORMATS = {
    suffix: f"{each.name} {'picture' if suffix == '.png' else 'drawing'}"
    for suffix, each in FORMATS.items()
    if "map_only" in each.flags
}
# Width and height in mm. With no height, it suits the network.
_SIZES = {
    "Page width": (180, None),
    "One column": (88, None),
    "Slide, 16:9": (320, 180),
    "A4 landscape": (297, 210),
    "A2 poster": (594, 420),
}
_PREVIEW_PIXELS = 1300
_LEAST_PREVIEW = QSize(200, 150)
_AROUND_THE_CHOICES = QSize(240, 60)  # the least preview, the buttons and the margins


def map_subject(document: Document) -> tuple[Project, Plan | None]:
    """What the map shows. A period's bound is left out, as it holds only in its schedule."""
    if period := document.period:
        plan = replace(period.plan, lower_bound=0, status="feasible", fingerprint=None)
        return period.project, plan
    return document.project, document.plan


class ImageDialog(QDialog):
    save_requested = Signal(object, str)  # the ImageOptions, and a suffix
    copy_requested = Signal(object)

    def __init__(
        self, parent: QWidget, document: Document, start: ImageOptions, suffix: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export the Map")
        self._document, self._start = document, start
        self._renderer = new_supervisor()  # one process for every preview
        self._job: Job | None = None
        self._drawn: ImageOptions | None = None

        self.view, self.format, self.size_preset = QComboBox(), QComboBox(), QComboBox()
        self.view.addItems(
            [view.heading for view in View] if document.shown_plan else ["The network"]
        )
        self.view.setCurrentIndex(list(View).index(start.view) if document.shown_plan else 0)
        self.view.setEnabled(bool(document.shown_plan))
        self.format.addItems(list(_FORMATS.values()))
        self.format.setCurrentText(_FORMATS[suffix])
        self.size_preset.addItems(list(_SIZES))
        self.size_preset.setPlaceholderText("Custom")
        self.width_mm = _spin_box(SIZE_LIMITS_MM, " mm", 10, start.width_mm)
        self.height_mm = _spin_box(SIZE_LIMITS_MM, " mm", 10, start.height_mm or 120)
        self.dpi = _spin_box(DPI_LIMITS, " dpi", 50, start.dpi)
        self.fit_height = _check_box("Suit the network", start.height_mm is None)
        self.title = _check_box("Name and totals", start.title)
        lengths = document.shown_plan is None if start.lengths is None else start.lengths
        self.lengths = _check_box("Link lengths", lengths)
        self.dark = _check_box("Dark ground", start.dark)
        self.pixels = plain_label(role="muted")
        self.notes = plain_label(role="warning", wrap=True)
        self.preview = _Preview()
        self._lay_out()

        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self._render)
        self.size_preset.textActivated.connect(self._take_preset)
        for choice in (self.view, self.format):
            choice.currentIndexChanged.connect(self._changed)
        for number in (self.width_mm, self.height_mm, self.dpi):
            number.valueChanged.connect(self._changed)
        for box in (self.fit_height, self.title, self.lengths, self.dark):
            box.toggled.connect(self._changed)
        document.plan_changed.connect(self._plan_changed)
        self._changed()
        self._render()

    @property
    def options(self) -> ImageOptions:
        view, overlay = list(View)[self.view.currentIndex()], self._start.overlay
        hides_the_view = isinstance(overlay, PeriodOverlay) and not view.content.shows_lightpaths
        return replace(
            self._start,
            view=view,
            overlay=None if hides_the_view else overlay,
            width_mm=self.width_mm.value(),
            height_mm=None if self.fit_height.isChecked() else self.height_mm.value(),
            dpi=self.dpi.value(),
            title=self.title.isChecked(),
            lengths=self.lengths.isChecked(),
            dark=self.dark.isChecked(),
        )

    @property
    def suffix(self) -> str:
        return list(_FORMATS)[self.format.currentIndex()]

    def done(self, result: int) -> None:
        self._timer.stop()
        if self._job:
            self._job.cancel()
        self._renderer.close()
        super().done(result)
        self.deleteLater()

    def _lay_out(self) -> None:
        choices = QWidget()
        form = QFormLayout(choices)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&View", self.view)
        form.addRow("&Format", self.format)
        form.addRow("Si&ze", self.size_preset)
        form.addRow("&Width", self.width_mm)
        form.addRow("&Height", self.height_mm)
        form.addRow("", self.fit_height)
        form.addRow("&Resolution", self.dpi)
        form.addRow("", self.pixels)
        form.addRow("Show", self.title)
        form.addRow("", self.lengths)
        form.addRow("", self.dark)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.copy_button = buttons.addButton("&Copy", QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button = buttons.addButton("&Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.save_button.setDefault(True)
        buttons.rejected.connect(self.reject)
        buttons.accepted.connect(self._save)
        self.copy_button.clicked.connect(self._copy)
        middle, foot, whole = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        middle.setSpacing(16)
        middle.addWidget(FittingArea(choices, _AROUND_THE_CHOICES))
        middle.addWidget(self.preview, 1)
        foot.addWidget(self.notes, 1)
        foot.addWidget(buttons)
        whole.addLayout(middle, 1)
        whole.addLayout(foot)
        resize_within_screen(self, 940, 560)

    def _save(self) -> None:
        self.accept()
        self.save_requested.emit(self.options, self.suffix)

    def _copy(self) -> None:
        self.accept()
        self.copy_requested.emit(self.options)

    def _take_preset(self, name: str) -> None:
        width, height = _SIZES[name]
        self.fit_height.setChecked(height is None)
        self.width_mm.setValue(width)
        self.height_mm.setValue(height or self.height_mm.value())

    def _plan_changed(self) -> None:
        self._drawn = None
        self._timer.start()

    def _changed(self) -> None:
        options, sizes = self.options, list(_SIZES.values())
        size = options.width_mm, options.height_mm
        self.size_preset.setCurrentIndex(next((i for i, s in enumerate(sizes) if s == size), -1))
        self.height_mm.setEnabled(options.height_mm is not None)
        self.dpi.setEnabled(self.suffix == ".png")
        height = options.height_mm or options.width_mm * self.preview.shape
        across, down = (round(mm / MM_PER_INCH * options.dpi) for mm in (options.width_mm, height))
        too_many = across * down > MAX_PIXELS
        text = f"{'about ' * (not options.height_mm)}{across:,} × {down:,} px"
        text = "Too many pixels" if too_many else text
        self.pixels.setText(text if self.suffix == ".png" else "Sharp at any size")
        self.copy_button.setEnabled(not too_many)
        self.save_button.setEnabled(not too_many or self.suffix != ".png")
        self._timer.start()

    def _render(self) -> None:
        """One preview at a time; a change made meanwhile is drawn next."""
        options = self.options
        dpi = _PREVIEW_PIXELS * MM_PER_INCH / max(options.width_mm, options.height_mm or 0)
        options = replace(options, dpi=max(DPI_LIMITS[0], dpi))
        if self._job or options == self._drawn:
            return
        self._drawn = options
        self._job = Job(self, RENDER, *map_subject(self._document), "png", options)
        self._job.finished.connect(self._show)
        self._job.failed.connect(lambda error: self.notes.setText(str(error)))
        self._job.ended.connect(self._job.deleteLater)
        self._job.ended.connect(self._ended)
        self._job.start(self._renderer)

    def _show(self, result: tuple[bytes, list[str]]) -> None:
        self.preview.image = QImage.fromData(result[0])
        self.preview.update()
        self.notes.setText(" ".join(result[1]))
        if self.fit_height.isChecked():
            self.height_mm.setValue(round(self.width_mm.value() * self.preview.shape))
        self._changed()

    def _ended(self) -> None:
        self._job = None


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setMinimumSize(_LEAST_PREVIEW)

    @property
    def shape(self) -> float:
        """Height over width."""
        return 2 / 3 if self.image.isNull() else self.image.height() / self.image.width()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours.hover))
            if self.image.isNull():
                painter.setPen(QColor(theme.colours.muted))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "Drawing the preview…")
                return
            width = min(self.width() - 24, (self.height() - 24) / self.shape)
            place = QRectF(0, 0, width, width * self.shape)
            place.moveCenter(QRectF(self.rect()).center())
            pixels = round(width * self.devicePixelRatioF())
            smooth = Qt.TransformationMode.SmoothTransformation
            painter.drawImage(place, self.image.scaledToWidth(pixels, smooth))


def _spin_box(limits: tuple[int, int], unit: str, step: int, value: float) -> QSpinBox:
    box = QSpinBox(suffix=unit, singleStep=step, minimum=limits[0], maximum=limits[1])
    box.setValue(round(value))
    return box


def _check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box
