"""Which changes to the document make an analysis stale. Moving a node, for one, need not."""

from PySide6.QtCore import QObject, Signal

from lipto_engine.model import Project
from lipto_gui.document import Document

_READ = ("links", "equipment", "power_unit", "rates", "rules", "demands", "installed")
_DESIGN = ("lightpaths", "flows", "recovery")


class Changes(QObject):
    happened = Signal()

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self._plan = document.plan
        document.plan_changed.connect(self._compare_plans)
        document.project_changed.connect(self._compare)

    def _compare_plans(self) -> None:
        """A plan that has only gained a baseline or a bound has the same analysis."""
        before, now = self._plan, self._document.plan
        self._plan = now
        if not (before and now and all(getattr(before, p) is getattr(now, p) for p in _DESIGN)):
            self.happened.emit()

    def _compare(self, before: Project) -> None:
        """These can change while the plan stays current."""
        now = self._document.project
        if any(getattr(before, part) is not getattr(now, part) for part in _READ):
            self.happened.emit()
