"""What the note at the foot of the map advises."""

from PySide6.QtCore import QObject, Signal

from lipto_gui.map.actions import TOOLS
from lipto_gui.map.pointer import Tool
from lipto_gui.map.stage import Stage


class Hints(QObject):
    changed = Signal()

    def __init__(self, stage: Stage, parent: QObject) -> None:
        super().__init__(parent)
        self._stage, self._document = stage, stage.document
        self._step = stage.document.undo_stack.index()
        self._planned_step: int | None = None  # the last in the undo history that had a plan
        self._document.undo_stack.indexChanged.connect(self._take_step)
        self._document.plan_taken.connect(self._follow_history)
        self._document.replaced.connect(self._start_afresh)
        self._start_afresh()

    def outdated(self) -> str:
        """Undo is offered only where it leads back to a plan."""
        undoable = self._planned_step is not None and self._planned_step < self._step
        return f"The plan is out of date. Solve again (F5){', or undo' * undoable}."

    def next_step(self, tool: Tool) -> str:
        project = self._document.project
        if tool in (Tool.NODE, Tool.LINK, Tool.DEMAND):
            return f"{TOOLS[tool][-1]}. Esc when done."
        if len(project.nodes) < 2:
            return ""
        if not project.links or not (project.demands or self._stage.network.degrees.all()):
            return "Drag one node onto another to link them."
        if not project.demands:
            return "Add traffic: press D and drag from node to node, or use the Traffic menu."
        return ""

    def _start_afresh(self) -> None:
        self._planned_step = None
        self._follow_history()

    def _take_step(self, step: int) -> None:
        self._step = step
        self._follow_history()

    def _follow_history(self) -> None:
        if self._document.own_plan:
            self._planned_step = self._step
        elif self._planned_step is not None and self._step < self._planned_step:
            self._planned_step = None
        self.changed.emit()
