"""Asks before a schedule is lost, since the project's file does not hold it."""

from PySide6.QtWidgets import QMessageBox, QWidget

from lipto_engine.errors import LiptoError
from lipto_gui.day.scheduler import ScheduleRunner
from lipto_gui.document import Document
from lipto_gui.exporting.destination import wait_for_destination
from lipto_gui.look.widgets import ask, busy_cursor, message_box

_Button, _Role = QMessageBox.StandardButton, QMessageBox.ButtonRole


def may_drop_schedule(window: QWidget, document: Document, scheduler: ScheduleRunner) -> bool:
    """Whether it is saved, or the user lets it go."""
    if scheduler.running:
        text = "To keep the best one so far, cancel, and press Stop in the Day tab."
        box = _question(window, "The day is still being scheduled.", text)
        box.setDefaultButton(box.addButton(_Button.Cancel))
        box.addButton("&Abandon It", _Role.DestructiveRole)
        if ask(box) != _Role.DestructiveRole:
            return False
    title = "Save the schedule?"
    text = "The project's file does not hold it, so it will be lost if you do not."
    if scheduler.outdated:
        text += " It is out of date: it fits only the project as it was."
    while scheduler.unsaved:
        box = _question(window, title, text)
        box.setStandardButtons(_Button.Save | _Button.Cancel)
        box.setDefaultButton(_Button.Save)
        box.addButton("&Don't Save", _Role.DestructiveRole)
        if (answer := ask(box)) != _Role.AcceptRole:
            return answer == _Role.DestructiveRole
        path = wait_for_destination(window, document, "schedule", ".json")
        if path is None:
            return False
        try:
            with busy_cursor():
                scheduler.save_now(path)
        except LiptoError as error:
            title, text = "The schedule was not saved. Save it elsewhere?", str(error)
    return True


def _question(window: QWidget, title: str, text: str) -> QMessageBox:
    return message_box(window, title, text, QMessageBox.Icon.Question)
