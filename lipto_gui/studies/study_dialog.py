"""What the studies share: their settings, their results, and Run or Stop."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QUrl
from PySide6.QtGui import QCloseEvent, QDesktopServices
from PySide6.QtWidgets import (
    QDialog,
    QDoubleSpinBox,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import LiptoError
from lipto_gui.document.background import Job
from lipto_gui.look.fitting import FittingArea
from lipto_gui.look.widgets import make_action, plain_label, show_error, tooltip

_SETTINGS_WIDTH = 320


class StudyDialog(QDialog):
    """Not modal, so the map stays in reach. Esc stops the work, and then closes the dialog."""

    stop_grace_seconds = 10  # a stopped sweep still writes its files

    def __init__(
        self, parent: QWidget, title: str, settings: QWidget, *, beside: bool = True
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.job: Job | None = None
        self.settings = settings
        if beside:
            settings.setFixedWidth(_SETTINGS_WIDTH)
        self.results = QVBoxLayout()
        self.status = plain_label(role="muted")
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._progress = QProgressBar(textVisible=False)
        self._progress.setFixedSize(170, 8)
        self._progress.hide()
        self.run_button = QPushButton("Run", default=True)
        self.run_button.setMinimumWidth(96)
        self.run_button.setToolTip(tooltip("Run", "F5"))
        self.run_button.clicked.connect(self._run_or_stop)
        self.addAction(make_action(self, "Run", self._run, shortcut="F5"))

        page = QWidget()
        body = QHBoxLayout(page) if beside else QVBoxLayout(page)
        body.setContentsMargins(0, 0, 0, 0)
        body.setSpacing(14 if beside else 6)
        body.addWidget(settings)
        body.addLayout(self.results, 1)
        self.footer = QHBoxLayout()
        self.footer.setSpacing(8)
        self.footer.addWidget(self.run_button)
        self.footer.addWidget(self._progress)
        self.footer.addWidget(self.status, 1)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(FittingArea(page), 1)
        layout.addLayout(self.footer)

    def begin(self) -> None:
        """Read the settings and call ``start_job``. A ``LiptoError`` is shown to the user."""
        raise NotImplementedError

    def take(self, news: Any) -> None:
        """Show what the job reports."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Bring the status and the buttons up to date."""
        raise NotImplementedError

    def start_job(self, target: str, *args: Any) -> Job:
        self.job = Job(self, target, *args)
        self.job.progressed.connect(self.take)
        self.job.failed.connect(self._fail)
        self.job.ended.connect(self._end)
        self.job.ended.connect(self.job.deleteLater)
        self.job.start()
        self.run_button.setText("Stop")
        self.run_button.setToolTip(tooltip("Stop, and keep what is finished", "Esc"))
        self.run_button.setFocus()
        self.settings.setEnabled(False)
        self.show_progress(0, 0, "Starting…")
        self._progress.show()
        self.refresh()
        return self.job

    def show_progress(self, done: int, total: int, text: str) -> None:
        self._progress.setRange(0, total)
        self._progress.setValue(done)
        if self.run_button.isEnabled():  # else it is stopping, and says so
            self.status.setText(text)

    def reject(self) -> None:
        if self.job:
            self._stop()
        else:
            super().reject()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._stop()
        event.accept()

    def _run_or_stop(self) -> None:
        if self.job:
            self._stop()
        else:
            self._run()

    def _run(self) -> None:
        if not self.job:
            try:
                self.begin()
            except LiptoError as error:
                self._fail(error)

    def _stop(self) -> None:
        if self.job:
            self.job.stop(self.stop_grace_seconds)
            self.run_button.setEnabled(False)
            self.status.setText("Stopping…")

    def _fail(self, error: LiptoError) -> None:
        show_error(self, error, "The study cannot run")

    def _end(self) -> None:
        self.job = None
        self.run_button.setText("Run")
        self.run_button.setToolTip(tooltip("Run", "F5"))
        self.run_button.setEnabled(True)
        self.settings.setEnabled(True)
        self._progress.hide()
        self.refresh()


def side_button(text: str, tip: str) -> QPushButton:
    """A button that leaves Enter, and the accent colour, to Run."""
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(tooltip(tip))
    return button


def time_limit_box(seconds: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=86_400, value=seconds, suffix=" s")
    box.setToolTip(tooltip("For each run of a method that searches. The others run to their end."))
    return box


def seed_box(tip: str) -> QSpinBox:
    box = QSpinBox(maximum=999_999_999)
    box.setToolTip(tooltip(tip))
    return box


def open_folder(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))
