"""The editor of a cell: a line of text that completes names."""

from functools import partial

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QLocale,
    QObject,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from lipto_gui.look.forms import editable_text
from lipto_gui.look.suggestions import Suggestions
from lipto_gui.tables.grid.model import GridModel, Index
from lipto_gui.tables.sheets.sheet import Kind

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class CellDelegate(QStyledItemDelegate):
    entered = Signal(int, int, str)  # row, column, text

    def __init__(self, model: GridModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model

    def displayText(self, value: object, locale: QLocale | QLocale.Language) -> str:
        """Padding by a style sheet would stop the cells' own shading from being drawn."""
        return f" {value} "

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        _ClickAway(editor, self)
        model, project = self._model, self._model.document.project
        column = model.column(index.column())
        if column.kind in (Kind.NAME, Kind.NAMES):
            offer = Suggestions(editor, partial(model.sheet.suggestions, project))
            offer.picked.connect(lambda: self.finish(editor, self.EndEditHint.SubmitModelCache))
        elif column.kind is Kind.NUMBER:
            editor.setAlignment(Qt.AlignmentFlag.AlignRight)
        elif column.kind is not Kind.FLAG:
            # In this order N1 is offered before N10, so a name typed in full is never extended.
            words = column.choices or [node.name for node in project.nodes]
            completer = QCompleter(sorted(words, key=len), editor)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        editor.setText(editable_text(self._model.value(index.row(), index.column())))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        opened_with = editable_text(self._model.value(index.row(), index.column()))
        if editor.isModified() or editor.text() != opened_with:
            text = editor.text()
            editor.setModified(False)
            self.entered.emit(index.row(), index.column(), text)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """Enter ends the edit at once. Qt would queue that, behind a quick typist's next keys."""
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.KeyPress and event.key() in ENTER_KEYS:
                self.finish(editor, self.EndEditHint.SubmitModelCache)
                return True
            if event.type() == QEvent.Type.ShortcutOverride and (
                event.key() == Qt.Key.Key_F5 or event.matches(QKeySequence.StandardKey.Save)
            ):
                self.finish(editor)  # so that Solve and Save have what was typed
        return super().eventFilter(editor, event)

    def finish(
        self,
        editor: QObject,
        hint: QStyledItemDelegate.EndEditHint = QStyledItemDelegate.EndEditHint.NoHint,
    ) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, hint)


class _ClickAway(QObject):
    """Ends an edit at a click outside its table: tool buttons and menus do not take the focus."""

    def __init__(self, editor: QLineEdit, delegate: CellDelegate) -> None:
        super().__init__(editor)
        self._editor, self._delegate = editor, delegate
        editor.window().windowHandle().installEventFilter(self)

    def eventFilter(self, window: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.Close) and self._ends(event):
            self._delegate.finish(self._editor)
        return False

    def _ends(self, event: QEvent) -> bool:
        table = self._editor.parentWidget()
        if not (table and self._editor.isVisible()) or QApplication.activePopupWidget():
            return False
        if not isinstance(event, QMouseEvent):
            return True
        clicked = table.window().childAt(event.position().toPoint())
        own = (table, *table.window().findChildren(Suggestions))
        return not (clicked and any(part.isAncestorOf(clicked) for part in own))
