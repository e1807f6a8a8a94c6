"""Whether undo leads back to a result, for the notes that say one is out of date."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from lipto_engine.model import Project

if TYPE_CHECKING:
    from lipto_gui.document.document import Document


class UndoAdvice(QObject):
    changed = Signal()

    def __init__(self, document: "Document") -> None:
        super().__init__(document)
        self._document = document
        self._step = document.undo_stack.index()
        self._planned_step: int | None = None  # the last in the undo history that had a plan
        self._projects = {self._step: document.project}  # by step
        document.stepped.connect(self._take_step)
        document.plan_taken.connect(self._follow_history)
        document.replaced.connect(self._start_afresh)

    def solve_again(self) -> str:
        """Undo is offered only where it leads back to a plan."""
        undoable = self._planned_step is not None and self._planned_step < self._step
        return f"Solve again (F5){', or undo' * undoable}."

    def or_undo(self, project: Project) -> str:
        """The words ", or undo", if that leads back to ``project``."""
        earlier = (each for step, each in self._projects.items() if step < self._step)
        return ", or undo" * any(each is project for each in earlier)

    def _start_afresh(self) -> None:
        self._projects.clear()
        self._planned_step = None
        self._follow_history()

    def _take_step(self, step: int) -> None:
        self._step = step
        self._follow_history()

    def _follow_history(self) -> None:
        self._projects[self._step] = self._document.project
        if self._document.own_plan:
            self._planned_step = self._step
        elif self._planned_step is not None and self._step < self._planned_step:
            self._planned_step = None
        self.changed.emit()
