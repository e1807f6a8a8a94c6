"""A text field that opens on the map, to edit a name or a number in place or to find a node."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from lipto_engine.drawing.shapes import one_line
from lipto_engine.errors import InputError
from lipto_gui.look.suggestions import Suggestions
from lipto_gui.look.widgets import menu_text, plain_label

_WIDTH = 190


class Prompt(QLineEdit):
    """Enter accepts and Esc cancels. Text that is refused stays, with the reason under it.

    If a name is close to the refused text, it is offered, and a click or a second Enter takes it.
    """

    refused = Signal(str)  # left with text that could not be accepted

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._accept: Callable[[str], None] | None = None
        self._first_text = ""
        self._accept_on_leaving = True
        self._reason = plain_label(role="notice", wrap=True)
        self._reason.setParent(canvas)
        self._suggest: Callable[[str], list[str]] | None = None
        self._suggestions: Suggestions | None = None
        self._nearest: Callable[[str], str | None] | None = None
        self._offered: str | None = None
        self._offer = QPushButton(canvas)
        self._offer.setProperty("primary", True)
        self._offer.setFocusProxy(self)  # so that a click on it does not end the prompt
        self._offer.clicked.connect(self._finish)
        self.textChanged.connect(self._drop_reason)
        self.hide()
        self._drop_reason()

    def ask(
        self,
        centre: QPoint,
        text: str,
        hint: str,
        accept: Callable[[str], None],
        suggest: Callable[[str], list[str]] | None = None,
        *,
        nearest: Callable[[str], str | None] | None = None,
        accept_on_leaving: bool = True,
    ) -> None:
        """``accept`` gets the text if it was changed, and may refuse it with an ``InputError``."""
        self._accept, self._suggest, self._accept_on_leaving = accept, suggest, accept_on_leaving
        if self._suggestions is None:  # made late, when the canvas is in its window
            self._suggestions = Suggestions(self, self._choices)
            self._suggestions.picked.connect(self._finish)
        self._first_text, self._nearest = text, nearest
        self.setText(text)
        self.setPlaceholderText(hint)
        self.setAccessibleName(hint)
        self.resize(
            max(_WIDTH, self.fontMetrics().horizontalAdvance(hint) + 24), self.sizeHint().height()
        )
        self._keep_inside(self, centre - self.rect().center())
        self.show()
        self.raise_()
        self.selectAll()
        self.setFocus()

    def cancel(self) -> None:
        self._accept = None
        self._drop_reason()
        if self.hasFocus():
            self._canvas.setFocus()
        self.hide()

    def leave(self) -> None:
        """Close as when the user turns to something else."""
        if self._accept_on_leaving and (error := self._try()):
            self.refused.emit(str(error))
        self.cancel()

    def event(self, event: QEvent) -> bool:
        if _is_escape(event) and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
            event.accept()  # or the arrow keys would reach the canvas and nudge
        else:
            self._finish()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        staying = Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason
        if event.reason() not in staying:
            self.leave()

    def _drop_reason(self) -> None:
        self._offered = None
        self._reason.hide()
        self._offer.hide()

    def _finish(self) -> None:
        if self._offered is not None:
            self.setText(self._offered)
        if error := self._try():
            if self._suggestions:
                self._suggestions.hide()
            self._reason.setText(str(error))
            self._reason.resize(280, self._reason.heightForWidth(280))
            below = self.geometry().bottomLeft() + QPoint(0, 4)
            if below.y() + self._reason.height() > self._canvas.height():
                below.setY(self.y() - self._reason.height() - 3)
            self._keep_inside(self._reason, below)
            self._reason.show()
            self._offer_nearest()
        else:
            self.cancel()

    def _offer_nearest(self) -> None:
        self._offered = self._nearest(self.text().strip()) if self._nearest else None
        if self._offered is not None:
            self._offer.setText(f"Did you mean {menu_text(one_line(self._offered))}? (Enter)")
            self._offer.adjustSize()
            self._keep_inside(self._offer, self._reason.geometry().bottomLeft() + QPoint(0, 4))
            self._offer.show()

    def _try(self) -> InputError | None:
        accept, self._accept = self._accept, None  # an edit may close the prompt on the way
        try:
            if accept and self.text() != self._first_text:
                accept(self.text().strip())
        except InputError as error:
            self._accept = accept
            return error
        return None

    def _choices(self, text: str) -> list[str]:
        return self._suggest(text) if self._suggest and text.strip() else []

    def _keep_inside(self, widget: QWidget, corner: QPoint) -> None:
        x = min(corner.x(), self._canvas.width() - widget.width() - 4)
        y = min(corner.y(), self._canvas.height() - widget.height() - 4)
        widget.move(max(4, x), max(4, y))


def _is_escape(event: QEvent) -> bool:
    return isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
