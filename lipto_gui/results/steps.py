"""What there is to do before a first plan, ticked off as it gets done."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from lipto_engine.model import Project
from lipto_engine.model.wording import count_text
from lipto_gui.look.widgets import plain_label, set_role

_STEPS = (
    (
        "Place nodes",
        "Double-click the map. On the world map, a city's name puts its node in place.",
    ),
    ("Join them with fibre", "Drag one node onto another."),
    ("Give them traffic", "Type or paste demands in the table below the map, or generate some."),
    ("Solve", "Press F5. LIPTO finds the lightpaths that carry the traffic on the least power."),
)


class GettingStarted(QWidget):
    traffic_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._marks = [plain_label(role="heading") for _ in _STEPS]
        self.hints = [plain_label(role="muted", wrap=True) for _ in _STEPS]
        self.generate_button = QPushButton("Generate traffic…")
        self.generate_button.clicked.connect(self.traffic_requested)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnMinimumWidth(0, 16)
        grid.setColumnStretch(1, 1)
        for index, (title, _) in enumerate(_STEPS):
            grid.addWidget(self._marks[index], 4 * index, 0)
            grid.addWidget(plain_label(title, "title"), 4 * index, 1)
            grid.addWidget(self.hints[index], 4 * index + 1, 1)
            grid.setRowMinimumHeight(4 * index + 3, 10)
        grid.addWidget(self.generate_button, 10, 1, Qt.AlignmentFlag.AlignLeft)

    def show_project(self, project: Project) -> None:
        achieved = (
            count_text(len(project.nodes), "node") if len(project.nodes) > 1 else "",
            count_text(len(project.links), "link") if project.links else "",
            count_text(len(project.demands), "demand") if project.demands else "",
            "",
        )
        for index, done in enumerate(achieved):
            self._marks[index].setText("✓" if done else str(index + 1))
            set_role(self._marks[index], "good" if done else "heading")
            self.hints[index].setText(done or _STEPS[index][1])
        self.generate_button.setVisible(len(project.nodes) > 1 and not project.demands)
