"""The open project. Edits flow one way: gesture, undo command, document, signal, views."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import carry_plan, usable_plan
from lipto_engine.model.limits import POWER_TOLERANCE
from lipto_gui.document.selection import Selection


def draws_less(plan: Plan, other: Plan) -> bool:
    return plan.power < other.power * (1 - POWER_TOLERANCE)


class Document(QObject):
    """Holds a frozen ``Project``, and the last plan beside the project that it was solved for.

    Whether that plan is current is worked out from those two after every change, so an undo
    brings it back and a late result is never taken for current.
    """

    project_changed = Signal(object)  # the project before; untouched parts are the same objects
    plan_changed = Signal()
    plan_taken = Signal()  # a result was handed in; follows plan_changed
    selection_changed = Signal()
    replaced = Signal()  # another project was opened; follows project_changed and plan_changed
    modified_changed = Signal()
    reveal_requested = Signal()  # views should bring the selection into sight

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.modified_changed)
        self.path: Path | None = None
        self.project = Project()  # its own `plan` is always None; see `snapshot`
        self.plan: Plan | None = None  # None unless it is current
        self.selection = Selection()
        self._solved: tuple[Plan, Project] | None = None
        self._best: tuple[Plan, Project] | None = None  # of the problem that was last solved
        self._plan_unsaved = False

    @property
    def better_power(self) -> float | None:
        """The power of an earlier plan for this problem, if that drew less than the current."""
        if self.plan and self._best and self._best is not self._solved:
            return self._best[0].power
        return None

    @property
    def plan_outdated(self) -> bool:
        return self.plan is None and self._solved is not None

    @property
    def last_solved(self) -> tuple[Plan, Project] | None:
        """The last plan, current or not, and the project that it was solved for."""
        return self._solved

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean() or self._plan_unsaved

    def snapshot(self) -> Project:
        """The project with its current plan, to save or export."""
        return replace(self.project, plan=self.plan)

    def open(self, project: Project, path: Path | None = None, *, unsaved: bool = False) -> None:
        """Replace everything, the undo history included."""
        plan = usable_plan(project, project.plan)
        project = replace(project, plan=None)
        self.path = path
        self._solved = self._best = (plan, project) if plan else None
        self._plan_unsaved = False
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        self.select(Selection())
        self._show(project, plan_is_new=True)
        self.replaced.emit()
        self.modified_changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self._plan_unsaved = False
        self.undo_stack.setClean()
        self.modified_changed.emit()

    def edit(self, label: str, project: Project) -> None:
        """Make ``project`` the open one, as one undo step. No change leaves no step."""
        if project.plan is not None:
            project = replace(project, plan=None)
        if project != self.project:
            self.undo_stack.push(_Edit(self, label, project))

    def set_plan(self, plan: Plan, solved: Project) -> None:
        """Take a result, with the project as it was when the solve began."""
        self._solved = plan, solved
        rival = self._best and carry_plan(*self._best, solved)
        if not (rival and draws_less(rival, plan)):
            self._best = self._solved
        self._plan_unsaved = True
        self.plan = carry_plan(plan, solved, self.project)
        self.select(replace(self.selection, lightpaths=frozenset()))
        self.plan_changed.emit()
        self.plan_taken.emit()
        self.modified_changed.emit()

    def restore_better_plan(self) -> None:
        if self._best and self.better_power is not None:
            self.set_plan(*self._best)

    def select(self, selection: Selection, *, reveal: bool = False) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()
        if reveal:
            self.reveal_requested.emit()

    def _show(self, project: Project, *, plan_is_new: bool = False) -> None:
        before, plan_before, selection_before = self.project, self.plan, self.selection
        self.project = project
        self.plan = carry_plan(*self._solved, project) if self._solved else None
        self.selection = self._surviving_selection()
        self.project_changed.emit(before)
        if plan_is_new or self.plan is not plan_before:
            self.plan_changed.emit()
        if self.selection != selection_before:
            self.selection_changed.emit()

    def _surviving_selection(self) -> Selection:
        kept = {
            kind: ids & {item.id for item in getattr(self.project, kind)}
            for kind in ("nodes", "links", "demands", "rates")
            if (ids := getattr(self.selection, kind))
        }
        return Selection(**kept, lightpaths=self.selection.lightpaths if self.plan else frozenset())


class _Edit(QUndoCommand):
    """Two frozen projects, which share every item that the edit left alone."""

    def __init__(self, document: Document, label: str, after: Project) -> None:
        super().__init__(label)
        self._document = document
        self._before = document.project
        self._after = after

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
