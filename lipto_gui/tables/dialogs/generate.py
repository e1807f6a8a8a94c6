"""Making traffic from a seed."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from lipto_engine.model import Demand, Project
from lipto_engine.model.limits import require_count, require_whole
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network import traffic
from lipto_gui.document import Document
from lipto_gui.look.forms import EditDialog, NumberField
from lipto_gui.look.widgets import plain_label

_RANDOM, _ALL, _GRAVITY = "Random pairs, as in the 2015 paper", "All pairs", "Gravity"
_EXPLANATIONS = {
    _RANDOM: "Different pairs are drawn at random. Each gets traffic from 0 to α × 10 Gb/s.",
    _ALL: "Every node sends to every other. Make the two figures equal for even traffic.",
    _GRAVITY: "Nodes get random weights, and every pair's traffic follows their product.",
}
_PREVIEWED = 10_000  # more demands than this are too slow to make at each key


class GenerateDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, "Generate traffic", "Generate")
        project = document.project
        self._names = traffic.router_names(project)
        pairs = traffic.pair_count(self._names)
        # The defaults suit the rates, so that the first plan shows some grooming.
        slowest = min((rate.gbps for rate in project.rates), default=traffic.ALPHA_GBPS)
        top = slowest * (3 if len(project.rates) > 1 else 0.8)
        self.pattern = QComboBox()
        self.pattern.addItems(list(_EXPLANATIONS))
        self._explanation = plain_label(role="muted", wrap=True)
        self.count = NumberField("Pairs", min(pairs, 4 * len(self._names)))
        self.alpha = NumberField("Traffic parameter α", round(top / traffic.ALPHA_GBPS, 6))
        self.low = NumberField("Least", 0, "Gb/s")
        self.high = NumberField("Most", round(top, 6), "Gb/s")
        self.mean = NumberField("Mean", round(top / 2, 6), "Gb/s")
        self.seed = NumberField("Seed", 0)
        self.keep = QCheckBox(f"Keep the {count_text(len(project.demands), 'demand')} there now")
        self._own_fields = {
            _RANDOM: (self.count, self.alpha),
            _ALL: (self.low, self.high),
            _GRAVITY: (self.mean,),
        }
        self.form.addRow("Pattern", self.pattern)
        self.form.addRow(self._explanation)
        self.add_number(self.count, f"of {pairs:,}")
        self.add_number(self.alpha, "× 10 Gb/s")
        for field in (self.low, self.high, self.mean):
            self.add_number(field)
        self.add_number(self.seed, "the same seed gives the same demands")
        self.form.addRow("", self.keep)
        self.form.setRowVisible(self.keep, bool(project.demands))
        self.keep.toggled.connect(self.review)
        self.pattern.currentIndexChanged.connect(self._show_pattern)
        self._show_pattern()

    def edited(self) -> Project:
        project = self.document.project
        kept = project.demands if self.keep.isChecked() else ()
        return replace(project, demands=kept + self._demands())

    def outcome(self) -> str:
        random = self.pattern.currentText() == _RANDOM
        count = int(self.count.value()) if random else traffic.pair_count(self._names)
        require_count("demands", count)
        text = count_text(count, "demand")
        if count <= _PREVIEWED:
            text += f", {number_text(sum(demand.gbps for demand in self._demands()))} Gb/s in all"
        replaces = self.document.project.demands and not self.keep.isChecked()
        return f"{text}, in place of those there now." if replaces else f"{text}."

    def _demands(self) -> tuple[Demand, ...]:
        require_whole("the seed", self.seed.value())
        names, seed, pattern = self._names, int(self.seed.value()), self.pattern.currentText()
        if pattern == _ALL:
            return traffic.all_pairs(names, self.low.value(), self.high.value(), seed)
        if pattern == _GRAVITY:
            return traffic.gravity(names, self.mean.value(), seed)
        require_whole("the number of pairs", self.count.value())
        return traffic.random_pairs(names, int(self.count.value()), self.alpha.value(), seed)

    def _show_pattern(self) -> None:
        chosen = self.pattern.currentText()
        self._explanation.setText(_EXPLANATIONS[chosen])
        for pattern, fields in self._own_fields.items():
            for field in fields:
                self.form.setRowVisible(field.row, pattern == chosen)
        self.review()
