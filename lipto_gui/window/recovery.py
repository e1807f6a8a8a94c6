"""Offers back the work of a window that ended without saving."""

from datetime import datetime

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from lipto_engine.errors import InputError
from lipto_engine.model.wording import count_text
from lipto_gui.look.widgets import ask, make_action, message_box, show_error
from lipto_gui.window.autosave import Autosave, Orphan
from lipto_gui.window.files import Files

_Role = QMessageBox.ButtonRole


class CrashRecovery(QObject):
    schedule_found = Signal(object)  # its path

    def __init__(self, window: QWidget, files: Files, autosave: Autosave) -> None:
        super().__init__(window)
        self._window = window
        self._files = files
        self._autosave = autosave
        self.action = make_action(self, "Reco&ver Unsaved Work…", self.offer, icon="history")

    def update_action(self) -> None:
        self.action.setEnabled(bool(list(self._autosave.orphans())))

    def offer(self) -> None:
        """Ask about each autosave in turn, until one is recovered. The rest wait on disk."""
        for orphan in self._autosave.orphans():
            if self._recover(orphan):
                return

    def _recover(self, orphan: Orphan) -> bool:
        try:
            project, origin, digest = orphan.read()
        except InputError as error:
            kept = orphan.set_aside()
            error = InputError(error.cause, error.remedy, str(kept), error.item)
            show_error(self._window, error, "Unsaved work was found, but cannot be read.")
            return False
        when = datetime.fromtimestamp(orphan.path.stat().st_mtime)
        box = message_box(
            self._window,
            f"LIPTO ended before “{origin.name if origin else project.name}” was saved.",
            f"A copy from {when:%H:%M on %d %B} has {count_text(len(project.nodes), 'node')}"
            f" and {count_text(len(project.demands), 'demand')}. Recover it?",
            QMessageBox.Icon.Question,
        )
        box.setDefaultButton(box.addButton("&Recover", _Role.AcceptRole))
        box.addButton("&Discard", _Role.DestructiveRole)
        box.setEscapeButton(box.addButton("&Not Now", _Role.RejectRole))
        answer = ask(box)
        if answer == _Role.DestructiveRole:
            orphan.discard()
        if answer != _Role.AcceptRole:
            return False
        if self._files.confirm_discard():
            self._files.document.open(project, origin, unsaved=True, file_digest=digest)
            if schedule := self._autosave.adopt(orphan):
                self.schedule_found.emit(schedule)
        return True
