"""Making periods from a made-up curve, or from typed shares."""

import re

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from lipto_engine.errors import InputError
from lipto_engine.model import Project
from lipto_engine.model.limits import require_count
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.network.day_profile import (
    HOURS_TO_NIGHT,
    DayProfile,
    profile_traffic,
    require_room,
    with_profile,
)
from lipto_gui.day.chart import DayChart
from lipto_gui.document import Document
from lipto_gui.look.forms import EditDialog, NumberField, read_number
from lipto_gui.look.widgets import plain_label, tooltip

_BETWEEN_SHARES = re.compile(r",?[\s;%]+|,$")  # a comma between digits is a decimal mark
_ABOUT = (
    "Each demand's traffic counts as 100%, and falls from there as the profile says."
    " For measured traffic, use Traffic > Import Matrices as Periods."
)


class ProfileDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document, verb: str) -> None:
        super().__init__(parent, document, "Day profile", verb, "Make periods")
        usual = DayProfile()
        self.kind = QComboBox()
        self.kind.addItems(["A made-up curve", "Typed shares"])
        self.periods = NumberField("Periods", usual.periods)
        self.peak = NumberField("Peak hour", usual.peak_hour)
        self.night = NumberField("Night level", 100 * usual.night)
        self.shares = QLineEdit("40 25 60 80 85 100")
        self.shares.setToolTip(tooltip("Per cent, for equal periods from midnight on"))
        self.by_longitude = QCheckBox("Shift each demand by its nodes' longitude")
        self.by_longitude.setToolTip(tooltip("The east wakes first: 15° make an hour"))
        self.chart = DayChart()
        self.chart.setFixedHeight(self.fontMetrics().height() * 9)
        self.form.addRow(plain_label(_ABOUT, "muted", wrap=True))
        self.form.addRow("Profile", self.kind)
        self.add_number(self.periods, "equal parts of 24 hours")
        self.add_number(self.peak, "o'clock, from 0 to 24")
        self.add_number(self.night, f"% of the peak, {HOURS_TO_NIGHT} hours after it")
        self.form.addRow("Shares (%)", self.shares)
        self.form.addRow("", self.by_longitude)
        self.form.addRow(self.chart)
        self.form.setRowVisible(
            self.by_longitude, any(node.lon is not None for node in document.project.nodes)
        )
        self.kind.currentIndexChanged.connect(self._adapt)
        self.shares.textChanged.connect(self.review)
        self.by_longitude.toggled.connect(self.review)
        self._adapt()

    def edited(self) -> Project:
        return with_profile(self.document.project, self._profile())

    def outcome(self) -> str:
        project, profile = self.document.project, self._profile()
        require_room(project, profile)
        traffic, hours = profile_traffic(project, profile), 24 / profile.periods
        self.chart.show_day([hours * n for n in range(profile.periods + 1)], traffic)
        text = (
            f"{count_text(profile.periods, 'period')} of {number_text(hours)} h, with"
            f" {number_text(min(traffic), 1)} to {number_text(max(traffic), 1)} Gb/s in all."
        )
        if project.periods:
            text += f" This replaces the project's {count_text(len(project.periods), 'period')}."
        return text

    def _profile(self) -> DayProfile:
        shifted = self.by_longitude.isChecked()
        if not self.kind.currentIndex():
            periods, night = self.periods.value(), self.night.value() / 100
            return DayProfile(periods, self.peak.value(), night, shifted)  # type: ignore[arg-type]
        words = [word for word in _BETWEEN_SHARES.split(self.shares.text()) if word.strip(",")]
        if len(words) == 1:
            words = words[0].split(",")
        if not words:
            raise InputError("there are no shares", "Give a percentage for each period")
        require_count("periods", len(words))
        shares = tuple(read_number(word) / 100 for word in words)
        return DayProfile(by_longitude=shifted, shares=shares)

    def _adapt(self) -> None:
        typed = bool(self.kind.currentIndex())
        for field in (self.periods, self.peak, self.night):
            self.form.setRowVisible(field.row, not typed)
        self.form.setRowVisible(self.shares, typed)
        self.review()
