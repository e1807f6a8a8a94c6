"""A study whose rows can be looked at on the map."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QWidget

from lipto_gui.studies.chart_view import ChartView
from lipto_gui.studies.study_dialog import StudyDialog, side_button

if TYPE_CHECKING:
    from lipto_gui.map import MapPanel


class MapStudyDialog(StudyDialog):
    stop_grace_seconds = 2

    def __init__(
        self, parent: QWidget, title: str, map_panel: "MapPanel", hint: str, *, beside: bool = True
    ) -> None:
        super().__init__(parent, title, QWidget(), beside=beside)
        self.map_panel = map_panel
        self.chart = ChartView(hint)
        self.expand_button = side_button("E&xpand", "Show the settings and the chart again")
        self.expand_button.clicked.connect(self.expand)
        self.expand_button.hide()
        self._full_size: QRect | None = None

    def make_way(self) -> None:
        """If the dialog hides the map, shrink it to its table and put it below the map."""
        panel, window = self.map_panel, self.map_panel.window()
        area = QRect(panel.mapToGlobal(QPoint()), panel.size())
        if self._full_size or not self.frameGeometry().intersects(area):
            return
        self._full_size = self.geometry()
        self._set_compact(True)
        title_height = self.geometry().top() - self.frameGeometry().top()
        bottom = window.geometry().bottom()
        height = max(200, bottom - area.bottom() - title_height)
        self.setGeometry(area.left(), bottom - height + 1, area.width(), height)

    def expand(self) -> None:
        if self._full_size:
            self._set_compact(False)
            self.setGeometry(self._full_size)
            self._full_size = None

    def _set_compact(self, compact: bool) -> None:
        self.settings.setVisible(not compact)
        self.chart.setVisible(not compact)
        self.expand_button.setVisible(compact)
        if layout := self.layout():
            layout.activate()  # so that the least size follows at once
