"""Which changes to the document make an analysis stale. Moving a node, for one, need not."""

from PySide6.QtCore import QObject, Signal

from lipto_engine.model import Project
from lipto_gui.document import Document

_READ = ("links", "equipment", "power_unit", "rates", "rules", "demands")


class Changes(QObject):
    happened = Signal()

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        document.plan_changed.connect(self.happened)
        document.project_changed.connect(self._compare)

    def _compare(self, before: Project) -> None:
        """These can change while the plan stays current."""
        now = self._document.project
        if any(getattr(before, part) is not getattr(now, part) for part in _READ):
            self.happened.emit()
