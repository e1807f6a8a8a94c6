"""The choices of a solve, each explained in plain words."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QGridLayout,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.model import Project
from lipto_engine.model.wording import number_text
from lipto_engine.optimise import DECLARED, refusal
from lipto_gui.look.popup import Popup
from lipto_gui.look.widgets import plain_label
from lipto_gui.solving.solver import SolveOptions

_PAPER = (
    "“The paper” is Saengudomlert's of 2015, which LIPTO builds on. Its relaxation allows"
    " fractions of a lightpath."
)
_DAY_SECONDS = 86_400
_INDENT = 22  # lines an explanation up with the text of its radio button


class OptionsForm(Popup):
    """Its choices apply at once, to the next solve."""

    changed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, 66)
        default = SolveOptions()
        self.methods = {method: QRadioButton(method.capitalize()) for method in DECLARED}
        self.methods[default.method].setText(f"{default.method.capitalize()} (recommended)")
        self.methods[default.method].setChecked(True)
        self.time_limit = QDoubleSpinBox(suffix=" s", decimals=1, minimum=0.1, maximum=_DAY_SECONDS)
        self.time_limit.setValue(default.time_limit)
        self.seed = QSpinBox(maximum=999_999_999)
        self.no_bypass = QCheckBox("No bypass")
        self._refusals: dict[str, str] = {}
        self.refusals = {method: plain_label(role="warning", wrap=True) for method in DECLARED}

        column = self.column
        column.setSpacing(2)
        column.addWidget(plain_label("Method", "heading"))
        for method, button in self.methods.items():
            _add_explained(column, button, DECLARED[method].summary)
            self.refusals[method].setContentsMargins(_INDENT, 0, 0, 0)
            column.addWidget(self.refusals[method])
            button.toggled.connect(self._update)
        column.addSpacing(6)
        column.addWidget(plain_label(_PAPER, "muted", wrap=True, scale=0.92))
        column.addSpacing(12)
        column.addLayout(self._numbers())
        column.addSpacing(6)
        _add_explained(
            column,
            self.no_bypass,
            "Every lightpath ends at the next node, so routers handle all passing traffic."
            " This is the baseline that bypass improves on.",
        )
        for signal in (
            self.time_limit.valueChanged,
            self.seed.valueChanged,
            self.no_bypass.toggled,
        ):
            signal.connect(self._update)

    def show_refusals(self, project: Project) -> None:
        """Say under each method whether it cannot honour the project's rules."""
        self._refusals = {method: str(refusal(project, method) or "") for method in DECLARED}
        self._word_refusals()

    @property
    def options(self) -> SolveOptions:
        method = next(method for method, button in self.methods.items() if button.isChecked())
        return SolveOptions(
            method, self.time_limit.value(), self.seed.value(), not self.no_bypass.isChecked()
        )

    @property
    def summary(self) -> str:
        """Such as "Auto, 10 s, no bypass"."""
        options = self.options
        parts = (
            options.method.capitalize(),
            options.searches and f"{number_text(options.time_limit)} s",
            options.method == "auto" and options.seed and f"seed {options.seed}",
            not options.bypass and "no bypass",
        )
        return ", ".join(str(part) for part in parts if part)

    def _numbers(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(8)
        grid.setColumnStretch(2, 1)
        rows = (
            ("Time limit", self.time_limit, "Longer finds better plans and proves more."),
            ("Seed", self.seed, "Another seed makes other random choices."),
        )
        for row, (name, box, explanation) in enumerate(rows):
            box.setAccessibleName(name)
            grid.addWidget(plain_label(name), row, 0)
            grid.addWidget(box, row, 1)
            grid.addWidget(plain_label(explanation, "muted", wrap=True), row, 2)
        return grid

    def _word_refusals(self) -> None:
        """In full only for the method that is chosen."""
        for method, label in self.refusals.items():
            text, chosen = self._refusals.get(method, ""), self.methods[method].isChecked()
            label.setText(text if chosen else "It cannot honour this project's rules.")
            label.setVisible(bool(text))

    def _update(self) -> None:
        self._word_refusals()
        self.time_limit.setEnabled(self.options.searches)
        self.seed.setEnabled(self.options.method == "auto")
        self.changed.emit()


def _add_explained(column: QVBoxLayout, button: QWidget, explanation: str) -> None:
    label = plain_label(explanation, "muted", wrap=True)
    label.setContentsMargins(_INDENT, 0, 0, 0)
    column.addSpacing(6)
    column.addWidget(button)
    column.addWidget(label)
