"""The open project. Edits flow one way: gesture, undo command, document, signal, views."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import carry_plan
from lipto_engine.model.plan import Baseline
from lipto_gui.document.period import ShownPeriod
from lipto_gui.document.plan_history import PlanHistory, Solved
from lipto_gui.document.selection import Selection
from lipto_gui.document.undo_advice import UndoAdvice


class Document(QObject):
    """Holds a frozen ``Project``, and each plan beside the project that it was solved for.

    Which plan is current is worked out after every change, so an undo brings its plan back and
    a late result is never taken for current.
    """

    project_changed = Signal(object)  # the project before; untouched parts are the same objects
    edited = Signal(object)  # likewise, but only after a new edit: not an undo, a redo or a file
    plan_changed = Signal()
    period_changed = Signal()
    plan_taken = Signal()  # a result was handed in; follows plan_changed
    baselines_kept = Signal()  # `own_plan` has gained some; its design is the same
    stepped = Signal(int)  # to this place in the undo history; silent while the stack is destroyed
    selection_changed = Signal()
    replaced = Signal()  # another project was opened; follows project_changed and plan_changed
    modified_changed = Signal()
    reveal_requested = Signal()  # views should bring the selection into sight

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.modified_changed)
        self.undo_stack.indexChanged.connect(self.stepped)
        self.path: Path | None = None
        self.file_digest: str | None = None  # of the file at `path`, as it was read or written
        self.project = Project()  # it holds no plan; see `snapshot`
        self.plan: Plan | None = None  # the one in sight; None unless it is current
        self.own_plan: Plan | None = None  # the same, except during a preview
        self.preview_title = ""  # empty unless `plan` is only being looked at
        self.period: ShownPeriod | None = None
        self.selection = Selection()
        self._plans = PlanHistory()
        self._plan_unsaved = False
        self.undo_advice = UndoAdvice(self)

    @property
    def shown_project(self) -> Project:
        """What the map and the side panel describe. Edits, solves and saves use ``project``."""
        return self.period.project if self.period else self.project

    @property
    def shown_plan(self) -> Plan | None:
        """The plan of ``shown_project``. Selected lightpaths go by their places in it."""
        return self.period.plan if self.period else self.plan

    @property
    def better_power(self) -> float | None:
        """The power of an earlier plan for this problem, if that drew less than the current."""
        better = self.own_plan and not self.preview_title and self._plans.better()
        return better.plan.power if better else None

    @property
    def plan_outdated(self) -> bool:
        return self.plan is None and self._plans.last is not None

    @property
    def last_solved(self) -> Solved | None:
        """The last plan, current or not, and the project that it was solved for.

        A plan that was saved while out of date comes with the project of its file.
        """
        return self._plans.last

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean() or self._plan_unsaved

    def snapshot(self) -> Project:
        """The project to save: with its own plan, or else the last one as ``outdated_plan``."""
        outdated = None if self.own_plan else self._plans.outdated_plan(self.project)
        return replace(self.project, plan=self.own_plan, outdated_plan=outdated)

    def open(
        self,
        project: Project,
        path: Path | None = None,
        *,
        unsaved: bool = False,
        file_digest: str | None = None,
    ) -> None:
        """Replace everything, the undo history included."""
        stored, project = project, _without_plans(project)
        self.path, self.file_digest = path, file_digest
        self._plans = PlanHistory()
        self._plans.add_stored(stored, project)
        self._plan_unsaved = False
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        self.select(Selection())
        self._show(project, plan_is_new=True)
        self.replaced.emit()
        self.modified_changed.emit()

    def reload(self, stored: Project, path: Path, file_digest: str | None) -> None:
        """Take a file's project and plan as one undo step, so that the work before is not lost."""
        project = _without_plans(stored)
        self.select(Selection())
        self._plans.add_stored(stored, project)
        self.undo_stack.push(_Edit(self, "Reload", project))
        self.plan_taken.emit()
        self.mark_saved(path, file_digest)

    def mark_saved(self, path: Path, file_digest: str | None = None) -> None:
        self.path, self.file_digest = path, file_digest
        self._plan_unsaved = False
        self.undo_stack.setClean()
        self.modified_changed.emit()

    def edit(self, label: str, project: Project) -> None:
        """Make ``project`` the open one, as one undo step. No change leaves no step."""
        project = _without_plans(project)
        if project != (before := self.project):
            self.undo_stack.push(_Edit(self, label, project))
            self.edited.emit(before)

    def set_plan(self, plan: Plan, solved: Project) -> None:
        """Take a result, with the project as it was when the solve began."""
        self._plans.add(plan, solved)
        self._plan_unsaved = True
        self._show_taken_plan()

    def take_plan(self, label: str, plan: Plan) -> None:
        """Make a plan of the open project its own, as one undo step."""
        self.undo_stack.push(_TakePlan(self, label, plan))

    def expect_plan(self, plan: Plan, project: Project) -> None:
        """Hold a plan ready for the ``project`` that the next edit brings."""
        self._plans.add(plan, project)

    def restore_better_plan(self) -> None:
        better = self.own_plan and self._plans.better()
        if better and (plan := carry_plan(*better, self.project)):
            self.take_plan("Restore the best plan", plan)

    def keep_baselines(self, found: tuple[Baseline, ...]) -> None:
        """Add to the plan in sight. Its design stays, so no view is told and no save is due."""
        if self.plan and found:
            before = self.own_plan
            plan = self._plans.add_baselines(self.plan, self.project, found)
            self.own_plan = self._plans.plan_of(self.project)
            self.plan = plan if self.preview_title else self.own_plan
            if before and self.own_plan and before.baselines != self.own_plan.baselines:
                self.baselines_kept.emit()

    def preview_plan(self, plan: Plan, title: str) -> None:
        """Show a plan of the open project in every view, until an edit or another plan comes."""
        self._show_plan(self._plans.with_baselines(plan, self.project), title)

    def take_previewed_plan(self) -> None:
        if self.plan and self.preview_title:
            self.take_plan("Use plan", self.plan)

    def end_preview(self) -> None:
        if self.preview_title:
            self._show_plan(self.own_plan)

    def show_period(self, period: ShownPeriod | None) -> None:
        """It lasts until an edit or another plan comes."""
        if period:
            self.end_preview()
        if period or self.period:
            self.select(replace(self.selection, lightpaths=frozenset()))
            self.period = period
            self.period_changed.emit()

    def select(self, selection: Selection, *, reveal: bool = False) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()
        if reveal:
            self.reveal_requested.emit()

    def _show_plan(self, plan: Plan | None, preview_title: str = "") -> None:
        self.show_period(None)
        self.select(replace(self.selection, lightpaths=frozenset()))
        self.plan, self.preview_title = plan, preview_title
        self.plan_changed.emit()

    def _show_taken_plan(self) -> None:
        self.own_plan = self._plans.plan_of(self.project)
        self._show_plan(self.own_plan)
        self.plan_taken.emit()
        self.modified_changed.emit()

    def _show(self, project: Project, *, plan_is_new: bool = False) -> None:
        self.show_period(None)
        before, plan_before, selection_before = self.project, self.plan, self.selection
        self.project = project
        last, previewed, self.preview_title = self._plans.last, bool(self.preview_title), ""
        self.plan = self.own_plan = self._plans.plan_of(project)
        renamed = self.plan and plan_before and self._plans.last is last and not previewed
        self.selection = self._surviving_selection(before, same_lightpaths=bool(renamed))
        self.project_changed.emit(before)
        if plan_is_new or previewed or self.plan is not plan_before:
            self.plan_changed.emit()
        if self.selection != selection_before:
            self.selection_changed.emit()

    def _surviving_selection(self, before: Project, *, same_lightpaths: bool) -> Selection:
        kept = {
            kind: ids & {item.id for item in getattr(self.project, kind)}
            for kind in ("nodes", "links", "demands", "rates")
            if (ids := getattr(self.selection, kind))
        }
        lightpaths = self.selection.lightpaths if same_lightpaths else frozenset()
        shifted = len(self.project.installed) < len(before.installed)
        installed = frozenset() if shifted else self.selection.installed
        return Selection(**kept, lightpaths=lightpaths, installed=installed)


def _without_plans(project: Project) -> Project:
    if project.plan or project.outdated_plan:
        return replace(project, plan=None, outdated_plan=None)
    return project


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


class _TakePlan(QUndoCommand):
    """Swaps two plans, so that whichever is put aside comes back, even one solved meanwhile."""

    def __init__(self, document: Document, label: str, plan: Plan) -> None:
        super().__init__(label)
        self._document = document
        self._aside: Plan | None = plan
        self._taken = plan
        self._last = document.last_solved

    def redo(self) -> None:
        document = self._document
        plan, self._aside = self._aside, document.own_plan
        if plan:
            document._plans.add(plan, document.project)
        elif self._aside and self._aside.lightpaths == self._taken.lightpaths:
            document._plans.forget(document.project, self._last)
        document._show_taken_plan()

    def undo(self) -> None:
        self.redo()
