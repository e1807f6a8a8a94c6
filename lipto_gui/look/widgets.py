"""Labels, tooltips, actions and messages that show a user's text as it is, never as markup."""

import html
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QMessageBox,
    QWidget,
)

from lipto_gui.look.icons import icon as named_icon

Shortcut = str | QKeySequence | QKeySequence.StandardKey

_LINES_IN_SIGHT = 8  # of a long message; the rest is behind "Show Details"


def plain_label(text: str = "", role: str = "", *, wrap: bool = False, scale: float = 1) -> QLabel:
    """``role`` is "muted", "heading", "title", "good", "warning", "error", "notice" or none."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    label.setProperty("role", role)
    if scale != 1:
        font = label.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        label.setFont(font)
    return label


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tooltip(text: str, shortcut: Shortcut | None = None) -> str:
    """Markup for ``setToolTip`` that shows ``text`` literally, then the shortcut."""
    markup = html.escape(text).replace("\n", "<br>")
    if shortcut and (keys := shortcut_text(shortcut)):
        markup += f" &nbsp;<b>{html.escape(keys)}</b>"
    short = max(map(len, text.split("\n"))) < 60  # Qt would wrap even these into a narrow column
    return f"<qt><p style='white-space:pre'>{markup}</p></qt>" if short else f"<qt>{markup}</qt>"


def shortcut_text(shortcut: Shortcut) -> str:
    return QKeySequence(shortcut).toString(QKeySequence.SequenceFormat.NativeText)


def menu_text(text: str) -> str:
    """A user's text for a menu, tab or button, where a lone & would underline a letter."""
    return text.replace("&", "&&")


def make_action(
    parent: QObject,
    text: str,
    slot: Callable[[], object] | None = None,
    *,
    icon: str | None = None,
    shortcut: Shortcut | None = None,
    tip: str = "",
    checkable: bool = False,
) -> QAction:
    """An action whose tooltip shows its shortcut. ``slot`` is called with no argument."""
    action = QAction(text, parent)
    # By its text alone, macOS would move "Options…" or "Settings…" to the application menu.
    action.setMenuRole(QAction.MenuRole.NoRole)
    action.setCheckable(checkable)
    if icon:
        action.setIcon(named_icon(icon))
    if isinstance(shortcut, QKeySequence.StandardKey):
        action.setShortcuts(shortcut)
    elif shortcut:
        action.setShortcut(QKeySequence(shortcut))
    action.setToolTip(tooltip(tip or action.iconText().removesuffix("…"), action.shortcut()))
    action.setStatusTip(tip)
    if slot:
        action.triggered.connect(lambda: slot())
    return action


def message_box(
    parent: QWidget | None, title: str, text: str, kind: QMessageBox.Icon
) -> QMessageBox:
    """A box, not yet shown, with ``title`` above ``text``. It deletes itself once closed."""
    box = QMessageBox(kind, "LIPTO", "", parent=parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setContentsMargins(8, 8, 8, 4)
    lines = text.splitlines()
    if len(lines) > _LINES_IN_SIGHT + 1:
        box.setDetailedText(text)
        text = "\n".join([*lines[:_LINES_IN_SIGHT], f"… and {len(lines) - _LINES_IN_SIGHT:,} more"])
    box.setText("\n\n".join(part for part in (title, text) if part))
    return box


def ask(box: QMessageBox) -> QMessageBox.ButtonRole:
    """Wait for an answer to ``box``, and return the role of the button that gave it."""
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    box.exec()
    box.deleteLater()
    return box.buttonRole(box.clickedButton())


def show_error(parent: QWidget | None, error: object, title: str = "") -> QMessageBox:
    """Show an error's text, under a ``title`` such as "The file was not opened", and return."""
    box = message_box(parent, title, str(error), QMessageBox.Icon.Warning)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.open()
    return box


@contextmanager
def busy_cursor() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def finish_typing() -> None:
    """Commit a name or a cell that is still being typed, as a click elsewhere would."""
    if isinstance(editor := QApplication.focusWidget(), QLineEdit | QComboBox | QAbstractSpinBox):
        editor.clearFocus()
