"""What the analyses share: they follow the plan, and work only while they can be seen."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from lipto_gui.analysis.changes import Changes
from lipto_gui.document import Document
from lipto_gui.look.widgets import plain_label

_SETTLE_MS = 500  # a running solve sends plans far more often than they can be read


class Page(QWidget):
    """A ``summary`` in a ``header`` row, above either ``tables`` or a ``notice``."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.summary = plain_label(wrap=True)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.notice = plain_label(role="muted", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.tables = QSplitter(childrenCollapsible=False, handleWidth=1)
        self.header = QHBoxLayout()
        self.header.setContentsMargins(2, 5, 8, 5)
        self.header.setSpacing(8)
        self.header.addWidget(self.summary, 1)
        self._body = QStackedWidget()
        self._body.addWidget(self.notice)
        self._body.addWidget(self.tables)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(self.header)
        column.addWidget(self._body, 1)
        self._stale = True
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._catch_up)
        Changes(self, document).happened.connect(self._invalidate)

    def fill(self) -> None:
        """Show the analysis of the document's plan, which is current."""
        raise NotImplementedError

    def forget(self) -> None:
        """Drop all that belongs to the plan as it was."""

    def say(self, notice: str) -> None:
        """Show a notice in place of the tables."""
        self.summary.clear()
        self.notice.setText(notice)
        self._body.setCurrentWidget(self.notice)

    def show_tables(self, summary: str) -> None:
        self.summary.setText(summary)
        self._body.setCurrentWidget(self.tables)

    def refill(self) -> None:
        self._stale = True
        self._catch_up()

    def start_again(self) -> None:
        self.forget()
        self.refill()

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _invalidate(self) -> None:
        self.forget()
        self._stale = True
        if self.document.plan is None:
            self._catch_up()
        elif self.isVisible():
            self.say("Waiting for the plan to settle…")
            self._settling.start()

    def _catch_up(self) -> None:
        if not self._stale or not self.isVisible():
            return
        self._stale = False
        if self.document.plan:
            self.fill()
        elif self.document.plan_outdated:
            self.say("The plan is out of date. Solve again (F5) to analyse it.")
        else:
            self.say("Solve (F5) to get a plan to analyse.")
