"""New, Open, Save and the examples. None of them loses work without asking."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from lipto_engine.errors import LiptoError
from lipto_engine.model import Project
from lipto_engine.model.limits import MAX_FILE_BYTES
from lipto_engine.model.project import Canvas
from lipto_engine.storage.plan_file import SCHEDULE_FORMAT
from lipto_engine.storage.project_file import FORMAT, load, save
from lipto_engine.storage.resources import EXAMPLES, example_path
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.document.waiting import show_wait
from lipto_gui.look.widgets import ask, busy_cursor, finish_typing, message_box, show_error
from lipto_gui.window.preferences import Preferences

SUFFIX = ".lipto"
_PROJECT_FILTER = f"LIPTO projects (*{SUFFIX})"
_QUICK_BYTES = 4_000_000  # a larger project is read in the background, with Cancel
_Button = QMessageBox.StandardButton


class Files(QObject):
    schedule_requested = Signal(object)  # the path of a schedule
    import_requested = Signal(Path)  # for a file that is not a project
    notified = Signal(str)

    def __init__(
        self, window: QWidget, document: Document, preferences: Preferences, open_filter: str
    ) -> None:
        super().__init__(window)
        self.document = document
        self.may_drop_schedule: Callable[[], bool] = lambda: True
        self._window = window
        self._preferences = preferences
        self._open_filter = open_filter
        self._example: Path | None = None
        self._written: str | None = None  # the digest of this window's last save
        document.replaced.connect(self._forget_origin)
        document.baselines_kept.connect(self._complete_save)

    @property
    def name(self) -> str:
        """What the document is called in the title and in questions."""
        if self.document.path:
            return self.document.path.name
        return f"{self._example.name} (example)" if self._example else self.document.project.name

    def new(self, canvas: Canvas | None = None) -> None:
        if self.confirm_discard():
            self.document.open(Project(canvas=canvas))

    def choose_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self._window, "Open or Import", str(self._folder()), self._open_filter
        )
        if name:
            self.open_path(Path(name))

    def open_path(self, path: Path) -> None:
        """Open a project, or import anything else. A failure leaves the document as it is."""
        path = path.absolute()
        if _names_format(path, SCHEDULE_FORMAT) and not _names_format(path, FORMAT):
            self.schedule_requested.emit(path)
            return
        if not _is_project(path):
            self.import_requested.emit(path)
            return
        digest = _digest(path)  # first, so that a change during the reading is noticed later
        if _size(path) > _QUICK_BYTES:
            job = Job(self, f"{load.__module__}:load", path)
            show_wait(self._window, job, f"Opening {path.name}…")
            job.finished.connect(partial(self._take, path, digest))
            job.failed.connect(partial(self._refuse, path))
            job.start()
        else:
            try:
                project = load(path)
            except LiptoError as error:
                self._refuse(path, error)
            else:
                self._take(path, digest, project)

    def save(self) -> bool:
        return self._save_to(self.document.path) if self.document.path else self.save_as()

    def save_as(self, suggestion: str = "") -> bool:
        finish_typing()
        dialog = QFileDialog(self._window, "Save As", str(self._folder()), _PROJECT_FILTER)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(SUFFIX)  # so that the question about replacing sees the real name
        dialog.selectFile(suggestion or self._suggested_name())
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return False
        path, project = Path(dialog.selectedFiles()[0]), self.document.project
        if project.name == Project().name:  # or its reports and figures would be "Untitled"
            with suppress(LiptoError):
                self.document.edit("Name project", replace(project, name=path.stem))
        return self._save_to(path)

    def confirm_discard(self) -> bool:
        """Whether the document may go: it is saved, or the user lets it go."""
        finish_typing()
        return self._may_drop_project() and self.may_drop_schedule()

    def _may_drop_project(self) -> bool:
        if not self.document.modified:
            return True
        box = message_box(
            self._window,
            f"Save the changes to “{self.name}”?",
            "They will be lost if you do not.",
            QMessageBox.Icon.Question,
        )
        box.setStandardButtons(_Button.Save | _Button.Cancel)
        box.setDefaultButton(_Button.Save)
        box.addButton("&Don't Save", QMessageBox.ButtonRole.DestructiveRole)
        answer = ask(box)
        if answer == QMessageBox.ButtonRole.AcceptRole:
            return self.save()
        return answer == QMessageBox.ButtonRole.DestructiveRole

    def _take(self, path: Path, digest: str | None, project: Project) -> None:
        stamp = _stamp(path)
        if not self.confirm_discard():
            return
        if _stamp(path) != stamp:  # the answer saved over this very file
            self.open_path(path)
            return
        is_example = any(_same_file(path, example_path(stem)) for stem in EXAMPLES)
        with busy_cursor():
            self.document.open(project, None if is_example else path, file_digest=digest)
        if is_example:
            self._example = path
            self.document.modified_changed.emit()  # for the title
        else:
            self._preferences.note_file(path)
        if project.plan and not self.document.plan:
            self.notified.emit("The stored plan does not fit this project, so it is out of date.")

    def _refuse(self, path: Path, error: LiptoError) -> None:
        if _stamp(path) is None:
            self._preferences.forget_files(path)
        show_error(self._window, error, "The file was not opened.")

    def _save_to(self, path: Path, *, overwrite: bool = False) -> bool:
        finish_typing()
        if not overwrite and self._changed_on_disk(path):
            return self._settle_conflict(path)
        try:
            with busy_cursor():
                save(self.document.snapshot(), path)
        except LiptoError as error:
            box = message_box(
                self._window, "The project was not saved.", str(error), QMessageBox.Icon.Warning
            )
            box.setDefaultButton(box.addButton("Save &As…", QMessageBox.ButtonRole.AcceptRole))
            box.addButton(_Button.Cancel)
            return ask(box) == QMessageBox.ButtonRole.AcceptRole and self.save_as()
        self._note_saved(path)
        self._preferences.note_file(path)
        self.notified.emit(f"Saved {path}")
        return True

    def _note_saved(self, path: Path) -> None:
        self._written = _digest(path)
        self.document.mark_saved(path, self._written)

    def _complete_save(self) -> None:
        """Add baselines that came just too late for a save, so that the file keeps its savings.

        A file that was only opened, or has changed since, is left alone.
        """
        path = self.document.path
        if path and self._written and not self.document.modified and _digest(path) == self._written:
            with suppress(LiptoError):  # the file is whole without them
                save(self.document.snapshot(), path)
                self._note_saved(path)

    def _changed_on_disk(self, path: Path) -> bool:
        """By content, since a tool that syncs files may change only the date."""
        own = self.document.path and _same_file(path, self.document.path)
        return bool(own) and _digest(path) not in (None, self.document.file_digest)

    def _settle_conflict(self, path: Path) -> bool:
        """Whether the work ends up saved."""
        box = message_box(
            self._window,
            f"Another program or window has changed “{path.name}”.",
            "Save a copy to keep both versions. Overwrite loses the other version."
            " Reload shows it here, and Undo brings yours back.",
            QMessageBox.Icon.Warning,
        )
        role = QMessageBox.ButtonRole
        box.setDefaultButton(box.addButton("Save a &Copy…", role.AcceptRole))
        box.addButton("&Reload", role.ActionRole)
        box.addButton("&Overwrite", role.DestructiveRole)
        box.addButton(_Button.Cancel)
        answer = ask(box)
        if answer == role.AcceptRole:
            return self.save_as(f"{path.stem} copy{SUFFIX}")
        if answer == role.ActionRole:
            self._reload(path)
        return answer == role.DestructiveRole and self._save_to(path, overwrite=True)

    def _reload(self, path: Path) -> None:
        try:
            with busy_cursor():
                digest = _digest(path)
                self.document.reload(load(path), path, digest)
        except LiptoError as error:
            show_error(self._window, error, "The file was not reloaded.")
        else:
            self.notified.emit(f"Reloaded {path.name}. Undo brings your version back.")

    def _forget_origin(self) -> None:
        self._example = self._written = None

    def _folder(self) -> Path:
        known = [self.document.path, *self._preferences.recent_files]
        return next((path.parent for path in known if path and _stamp(path.parent)), Path())

    def _suggested_name(self) -> str:
        if known := self.document.path or self._example:
            return known.name
        name = "".join(
            c if c.isalnum() or c in " -_()" else "-" for c in self.document.project.name
        )
        return (name[:80].strip() or "Untitled") + SUFFIX


def _is_project(path: Path) -> bool:
    """By suffix or by content. A file that cannot be read counts, for ``load`` to say why."""
    if path.suffix.lower() == SUFFIX:
        return True
    return _names_format(path, FORMAT) is not False


def _names_format(path: Path, name: str) -> bool | None:
    """Whether a file starts by stating that format. None if it cannot be read."""
    with suppress(OSError), path.open("rb") as stream:
        return f'"{name}"'.encode() in stream.read(4096).replace(b"\0", b"")
    return None


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


def _digest(path: Path) -> str | None:
    """None if there is no file. One that is empty, unreadable or huge gets its date and size."""
    if (stamp := _stamp(path)) is None:
        return None
    if 0 < stamp[1] <= MAX_FILE_BYTES:
        with suppress(OSError), path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    return str(stamp)


def _size(path: Path) -> int:
    return (_stamp(path) or (0, 0))[1]


def _same_file(path: Path, other: Path) -> bool:
    return os.path.realpath(path) == os.path.realpath(other)
