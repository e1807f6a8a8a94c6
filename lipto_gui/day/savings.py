"""What the schedule saves against always on, beside the chart."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from lipto_engine.analysis.day import DayFigures
from lipto_gui.look.link_button import link_button
from lipto_gui.look.widgets import plain_label, set_role, tooltip

_MOST_ROWS = 5
_HEADS = ("Always on", "Scheduled", "Saved")


class DaySavings(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline = plain_label(scale=1.2, wrap=True)
        self.facts = plain_label(role="muted", wrap=True, scale=0.92)
        self.settings_link = link_button()
        self.settings_link.setToolTip(tooltip("The power unit, routers, cooling, price and CO₂"))
        self.rows: list[list[QLabel]] = []
        grid = QGridLayout()
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.settings_link, 0, 0, Qt.AlignmentFlag.AlignLeft)
        for place, head in enumerate(_HEADS, 1):
            grid.addWidget(plain_label(head, "muted"), 0, place, Qt.AlignmentFlag.AlignRight)
        for row in range(1, _MOST_ROWS + 1):
            self.rows.append([plain_label(role=role) for role in ("muted", "", "", "good")])
            for place, label in enumerate(self.rows[-1]):
                label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                side = Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft
                grid.addWidget(label, row, place, side)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 2, 12, 4)
        column.setSpacing(4)
        column.addWidget(self.headline)
        column.addLayout(grid)
        column.addWidget(self.facts)
        column.addStretch()

    def show_day(self, day: DayFigures) -> None:
        self.headline.setText(day.headline())
        set_role(self.headline, "good" if day.power.saved else "")
        texts = [[row.title, *row.texts()] for row in day.comparisons()]
        for place, labels in enumerate(self.rows):
            for column, label in enumerate(labels):
                label.setText(texts[place][column] if place < len(texts) else "")
                label.setVisible(place < len(texts))
        facts = day.against_peak_text(), f"{day.lightpaths_text()}, {day.switchings_text()}"
        self.facts.setText(". ".join([*filter(None, facts), day.note()]))
        watts = day.project.power_unit == "W"
        self.settings_link.setText("Energy settings…" if watts else "Use watts…")
