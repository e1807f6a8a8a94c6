"""Entries that a table refused, each kept with its remedies until the user has dealt with it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from lipto_gui.look.widgets import menu_text, plain_label
from lipto_gui.tables.grid.model import Block

Remedies = tuple[tuple[str, Callable[[], object]], ...]  # each a button's text and its work

_LONGEST_LABEL = 32  # characters


@dataclass(frozen=True, eq=False)
class Refusal:
    """``cells`` finds where the entry was typed, even after a sort."""

    text: str
    remedies: Remedies = ()
    cells: Callable[[], list[Block]] = list


class Refusals(QObject):
    """The cursor moves on after a refusal, so what was typed waits here and is never lost."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: list[Refusal] = []
        self._passing: Refusal | None = None  # of a paste or a half-typed row, until the next edit

    def __len__(self) -> int:
        return len(self._waiting) + bool(self._passing)

    @property
    def latest(self) -> Refusal | None:
        return self._passing or (self._waiting[-1] if self._waiting else None)

    def keep(self, refusal: Refusal) -> None:
        self._waiting.append(refusal)
        self.show_for_now(None)

    def show_for_now(self, refusal: Refusal | None) -> None:
        self._passing = refusal
        self.changed.emit()

    def dismiss(self, refusal: Refusal | None) -> None:
        self._waiting = [other for other in self._waiting if other is not refusal]
        self.show_for_now(None if self._passing is refusal else self._passing)

    def dismiss_at(self, cells: list[Block]) -> None:
        self._waiting = [refusal for refusal in self._waiting if refusal.cells() != cells]
        self.changed.emit()

    def clear(self) -> None:
        self._waiting = []
        self.show_for_now(None)


class RefusalBar(QFrame):
    """The latest refusal, with a button for each remedy."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("refusal")
        self.label = plain_label(role="warning", wrap=True)
        self.buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(8, 4, 6, 4)
        self._row.addWidget(self.label, 1)
        self.hide()

    def show_latest(self, refusals: Refusals) -> None:
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = []
        refusal, others = refusals.latest, len(refusals) - 1
        if refusal:
            self.label.setText(refusal.text + f" ({others:,} more after this)" * (others > 0))
            remedies: Remedies = (*refusal.remedies, ("Dismiss", lambda: None))
            for text, work in remedies:
                self._add_button(text, partial(refusals.dismiss, refusal), work)
        self.setVisible(refusal is not None)

    def _add_button(
        self, text: str, dismiss: Callable[[], None], work: Callable[[], object]
    ) -> None:
        def answer() -> None:
            self.answered.emit()
            dismiss()
            work()

        brief = text if len(text) <= _LONGEST_LABEL else f"{text[:_LONGEST_LABEL]}…"
        first_use = text.startswith("Use") and not self.buttons  # Alt+U
        button = QPushButton("&" * first_use + menu_text(brief))
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.clicked.connect(answer)
        self._row.addWidget(button)
        self.buttons.append(button)
        button.show()
