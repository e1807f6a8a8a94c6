"""Why a solve ended without a plan for lack of fibres or lightpaths, and the ways out.

It stands beside the map, which a message box would cover.
"""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from lipto_engine.errors import InputError, ShortageError
from lipto_engine.model.wording import names_text, number_text
from lipto_engine.network.remedies import Remedy
from lipto_engine.network.shortages import place_names, shortage_remedies
from lipto_gui.document import Document
from lipto_gui.look.icons import icon
from lipto_gui.look.link_button import LinkButton
from lipto_gui.look.widgets import plain_label, show_error, tooltip
from lipto_gui.solving import Solver

_LONGER, _LEAST_SECONDS = 3, 10


class ShortageNotice(QWidget):
    """It goes when the project changes or a solve begins."""

    marks_requested = Signal(object, object)  # the links and the pairs
    shown = Signal(bool)
    solve_requested = Signal(float)  # for so many seconds

    def __init__(self, document: Document, solver: Solver) -> None:
        super().__init__()
        self._document, self._solver = document, solver
        self._error: ShortageError | None = None
        self.title = plain_label(role="title")
        self.text = plain_label(role="notice", wrap=True)
        self.map_link = LinkButton()
        self.map_link.setIcon(icon("locate-fixed"))
        self.map_link.clicked.connect(self._mark)
        self.buttons: list[QPushButton] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(14, 0, 14, 8)
        self._column.setSpacing(5)
        for widget in (self.title, self.text, self.map_link):
            self._column.addWidget(widget)
        document.project_changed.connect(self.hide)
        document.plan_taken.connect(self.hide)
        solver.state_changed.connect(self._follow_solver)
        self.hide()

    def explain(self, error: ShortageError) -> None:
        """The remedies are left out if the project has changed since the solve began."""
        run, project, self._error = self._solver.run, self._document.project, error
        self.title.setText("No plan exists" if error.proven else "No plan was found")
        doubt = "This is proven." if error.proven else "One may still exist."
        advice = f" {error.remedy}." * (not (error.links or error.pairs))  # no button may do that
        self.text.setText(f"{error.cause[:1].upper()}{error.cause[1:]}. {doubt}{advice}")
        places = place_names(error.links, error.pairs, project.duplex)
        self.map_link.setVisible(bool(places))
        self.map_link.say(f" {names_text(places, 3)}")
        self.map_link.setToolTip(tooltip(f"{names_text(places, 40)}. Click to see it on the map."))
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = []
        seconds = run.options.time_limit if run else _LEAST_SECONDS
        if not error.proven:
            longer = max(_LONGER * seconds, _LEAST_SECONDS)
            search = partial(self.solve_requested.emit, longer)
            self._offer(
                f"Search longer, for {number_text(longer)} s", "Solves again.", "play", search
            )
        for remedy in (
            shortage_remedies(project, error) if not run or run.project is project else ()
        ):
            detail = f"{remedy.detail} It then solves again; Undo takes it back."
            self._offer(remedy.title, detail, "wrench", partial(self._apply, remedy, seconds))
        self.show()
        self._mark()

    def setVisible(self, visible: bool) -> None:
        super().setVisible(visible)
        self.shown.emit(visible)

    def _offer(self, words: str, tip: str, icon_name: str, act: Callable[[], None]) -> None:
        button = QPushButton(icon(icon_name), f" {words}")
        button.setToolTip(tooltip(tip))
        button.setStyleSheet("text-align: left")
        button.clicked.connect(lambda: act())
        self._column.addWidget(button)
        self.buttons.append(button)

    def _apply(self, remedy: Remedy, seconds: float) -> None:
        try:
            self._document.edit(remedy.title, remedy.apply(self._document.project))
        except InputError as error:
            show_error(self, error, "The remedy could not be applied")
        else:
            self.solve_requested.emit(seconds)

    def _mark(self) -> None:
        if self._error:
            self.marks_requested.emit(self._error.links, self._error.pairs)

    def _follow_solver(self) -> None:
        if self._solver.running:
            self.hide()
