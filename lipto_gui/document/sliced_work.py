"""Slow work on the window's thread, done a step at a time so that input is never kept waiting."""

import time
from collections.abc import Iterator

from PySide6.QtCore import QObject, QTimer, Signal

LARGE_PLAN = 500  # entries; the views of a larger plan are prepared in steps

_PAUSE_MS = 15  # long enough for input and other timers to get their turn
_DONE = object()


class SlicedWork(QObject):
    done = Signal()
    _rested_at = 0.0  # shared, so that the steps of two pieces of work never run back to back

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Iterator[object] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._step)

    @property
    def running(self) -> bool:
        return self._steps is not None

    def start(self, steps: Iterator[object], delay_ms: int = _PAUSE_MS) -> None:
        """Work through ``steps``, in place of any that are left."""
        self._steps = steps
        self._timer.start(delay_ms)

    def _step(self) -> None:
        if time.monotonic() < SlicedWork._rested_at:
            self._timer.start(_PAUSE_MS)
            return
        steps, self._steps = self._steps, None
        if steps and next(steps, _DONE) is not _DONE:
            SlicedWork._rested_at = time.monotonic() + _PAUSE_MS / 2000
            self.start(steps)
        else:
            self.done.emit()
