"""The settings of a sweep."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.model import Project
from lipto_engine.model.limits import MAX_COUNTS
from lipto_engine.studies import choices
from lipto_engine.studies.sweep import MAX_RUNS, PARAMETERS, RATE_PARAMETERS, Sweep
from lipto_gui.look.widgets import plain_label, tooltip
from lipto_gui.studies.study_dialog import seed_box, time_limit_box
from lipto_gui.studies.variant_list import VariantList

_TITLES = {
    "growth": "Traffic growth",
    "alpha": "Random traffic (α)",
    "reach": "A rate's reach",
    "power": "A rate's power",
    "max_fill": "The fill limit",
    "max_hops": "The hop limit",
    "max_extra_ms": "The limit on extra delay",
}


class SweepForm(QWidget):
    changed = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        self._project = project
        self.parameter = QComboBox()
        for parameter, title in _TITLES.items():
            self.parameter.addItem(title, parameter)
        self._explanation = plain_label(role="muted", wrap=True)
        self.stepwise = QCheckBox("&Keep each step's lightpaths")
        self.stepwise.setToolTip(
            tooltip("Each step adds to the lightpaths of the last, until the network runs out")
        )
        self.rate = QComboBox()
        self.pairs = QSpinBox(minimum=1, maximum=MAX_COUNTS["demands"])
        self.pairs.setToolTip(tooltip("How many random node pairs have traffic"))
        self.values = QLineEdit(placeholderText="1 2 5, or FIRST:LAST:STEP")
        self.values.setToolTip(tooltip("Numbers between spaces, or a range such as 0.2:1:0.2"))
        self.runs = QSpinBox(minimum=1, maximum=MAX_RUNS)
        self.runs.setToolTip(tooltip("For each value and variant, each with its own seed"))
        self.seed = seed_box("The first run's seed, for its random demands and for auto")
        self.time_limit = time_limit_box(choices.DEFAULT_TIME_LIMIT)
        self.variants = VariantList(project, choices.DEFAULT_VARIANTS)
        self.problem = plain_label(role="notice", wrap=True)

        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow("&Vary", self.parameter)
        self._form.addRow(self._explanation)
        self._form.addRow(self.stepwise)
        self._form.addRow("R&ate", self.rate)
        self._form.addRow("Va&lues", self.values)
        self._form.addRow("Node &pairs", self.pairs)
        self._form.addRow("R&uns", self.runs)
        self._form.addRow("First &seed", self.seed)
        self._form.addRow("&Time limit", self.time_limit)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._form)
        layout.addWidget(self.variants, 1)
        layout.addWidget(self.problem)

        self.parameter.activated.connect(self._suggest)
        self.stepwise.clicked.connect(self._suggest)
        self.rate.activated.connect(self._suggest)
        self.values.textEdited.connect(self.changed)
        self.variants.changed.connect(self.changed)
        for box in (self.pairs, self.runs, self.seed, self.time_limit):
            box.valueChanged.connect(self.changed)
        self.start_afresh(project)

    def sweep(self) -> Sweep:
        """Raises ``InputError`` if the settings describe none."""
        parameter = self.parameter.currentData()
        return Sweep(
            project=self._project,
            parameter=parameter,
            values=choices.parse_values(self.values.text()),
            variants=self.variants.variants(self.time_limit.value()),
            runs=self.runs.value(),
            seed=self.seed.value(),
            rate=self.rate.currentData() if parameter in RATE_PARAMETERS else None,
            pairs=self.pairs.value() if parameter == "alpha" else None,
            stepwise=self._is_stepwise,
        )

    @property
    def _is_stepwise(self) -> bool:
        return self.parameter.currentData() == "growth" and self.stepwise.isChecked()

    def choose_stepwise(self) -> None:
        if not self._is_stepwise:
            self.parameter.setCurrentIndex(self.parameter.findData("growth"))
            self.stepwise.setChecked(True)
            self._suggest()

    def show_sweep(self, sweep: Sweep) -> None:
        self.parameter.setCurrentIndex(self.parameter.findData(sweep.parameter))
        self.rate.setCurrentIndex(max(0, self.rate.findData(sweep.rate)))
        self.stepwise.setChecked(sweep.stepwise)
        self._suggest()
        self._show_values(sweep.values)
        self.pairs.setValue(sweep.pairs or self.pairs.value())
        self.runs.setValue(sweep.runs)
        self.seed.setValue(sweep.seed)
        limits = (variant.time_limit for variant in sweep.variants if variant.time_limit)
        self.time_limit.setValue(max(limits, default=self.time_limit.value()))
        self.variants.set_variants(sweep.variants)

    def set_project(self, project: Project) -> None:
        """Follow an edit, keeping the settings."""
        first_demands = project.demands and not self._project.demands
        self._project = project
        if first_demands:
            self._choose_default(project)
            self._suggest()
        chosen = self.rate.currentData()
        self.rate.clear()
        for rate in project.rates:
            self.rate.addItem(rate.name, rate.name)
        found = self.rate.findData(chosen)
        self.rate.setCurrentIndex(self.rate.count() - 1 if found < 0 else found)
        self._follow_rules()
        self.changed.emit()

    def start_afresh(self, project: Project) -> None:
        self.set_project(project)
        self.pairs.setValue(choices.default_pairs(project))
        self._choose_default(project)
        self._suggest()

    def _choose_default(self, project: Project) -> None:
        parameter = "growth" if project.traffic() else "alpha"
        self.parameter.setCurrentIndex(self.parameter.findData(parameter))

    def _suggest(self) -> None:
        parameter = self.parameter.currentData()
        self._explanation.setText(f"{PARAMETERS[parameter]}.")
        self._form.setRowVisible(self.rate, parameter in RATE_PARAMETERS)
        self._form.setRowVisible(self.pairs, parameter == "alpha")
        self._form.setRowVisible(self.stepwise, parameter == "growth")
        usual = choices.default_values(self._project, parameter, self.rate.currentData())
        self._show_values(choices.DEFAULT_STEPS if self._is_stepwise else usual)
        self.runs.setValue(choices.default_runs(parameter))
        self._follow_rules()
        self.changed.emit()

    def _follow_rules(self) -> None:
        parameter = self.parameter.currentData()
        self.variants.set_project(
            choices.swept_project(self._project, parameter, self._is_stepwise)
        )

    def _show_values(self, values: tuple[float, ...]) -> None:
        self.values.setText("  ".join(f"{value:.12g}" for value in values))
        self.values.setCursorPosition(0)
