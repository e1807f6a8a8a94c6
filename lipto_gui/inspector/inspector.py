"""The panel that describes the selection. Its links select what they name, or make an edit."""

from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QTextBrowser, QWidget

from lipto_engine.analysis.inspection import Inspection
from lipto_engine.errors import InputError
from lipto_gui.document import Document, Selection
from lipto_gui.inspector.descriptions import describe
from lipto_gui.inspector.markup import Change, Description
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import show_error


class Inspector(QTextBrowser):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._inspection = Inspection(document.project, document.plan)
        self._page = Description()
        self._shown = Selection()
        self.setAccessibleName("Details of the selection")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setOpenLinks(False)
        self.document().setDocumentMargin(12)
        self.anchorClicked.connect(self._follow)
        # One edit sends several signals, and the map has more urgent use for that moment.
        self._timer = QTimer(self, singleShot=True, interval=15)
        self._timer.timeout.connect(self._refresh)
        for signal in (
            document.project_changed,
            document.plan_changed,
            document.period_changed,
            document.selection_changed,
            theme.changed,
        ):
            signal.connect(self._schedule)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _schedule(self) -> None:
        if self.isVisible() and not self._timer.isActive():
            self._timer.start()

    def _refresh(self) -> None:
        document, known = self._document, self._inspection
        if known.project is not document.shown_project or known.plan is not document.shown_plan:
            self._inspection = Inspection(document.shown_project, document.shown_plan)
        position = self.verticalScrollBar().value() if self._shown == document.selection else 0
        self._shown = document.selection
        self._page = describe(self._inspection, document.selection, document.project)
        self.setHtml(self._page.html())
        self.verticalScrollBar().setValue(position)

    def _follow(self, url: QUrl) -> None:
        if self._timer.isActive():  # the link may name what is no longer there
            return
        try:
            effect = self._page.targets[int(url.path())]()
        except InputError as error:
            show_error(self, error, "Nothing was changed")
            return
        if isinstance(effect, Change):
            self._document.edit(effect.label, effect.project)
        else:
            self._document.select(effect, reveal=True)
