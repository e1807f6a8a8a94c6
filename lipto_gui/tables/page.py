"""One tab: a table under its tools, with its filter and any refusal."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QLineEdit,
    QMenu,
    QSizePolicy,
    QStackedLayout,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import LiptoError
from lipto_engine.exporters.cells import write_csv
from lipto_engine.model.wording import count_text
from lipto_gui.document import Document
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import make_action, show_error, tooltip
from lipto_gui.tables.column_menu import ColumnMenu
from lipto_gui.tables.grid.editable_list import EditableList
from lipto_gui.tables.grid.list_model import ListModel
from lipto_gui.tables.grid.model import GridModel
from lipto_gui.tables.grid.reading import searchable
from lipto_gui.tables.grid.refusals import RefusalBar
from lipto_gui.tables.grid.view import GridView
from lipto_gui.tables.sheets.sheet import ItemTable

_FIND = QKeySequence.StandardKey.Find
_TO_THE_TABLE = (Qt.Key.Key_Down, Qt.Key.Key_Escape)  # from the filter


class TablePage(QWidget):
    """It follows the document only while it can be seen, and catches up when it is shown."""

    message = Signal(str)
    summarised = Signal(str)  # what the rows add up to
    import_requested = Signal()
    paste_requested = Signal(str, str)  # text, kind

    def __init__(self, document: Document, sheet: ItemTable, tools: Sequence[QAction] = ()) -> None:
        super().__init__()
        self._document = document
        self.sheet = sheet
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.notice = RefusalBar()
        self.notice.answered.connect(self.focus_table)
        self._views = QStackedLayout()
        self._filter_timer = QTimer(self, singleShot=True)
        self._filter_timer.timeout.connect(self._apply_filter)
        self._list = (EditableList if sheet.prompt else ListModel)(document, sheet, self)
        self._list.columns_changed.connect(self._size_columns)
        self.column_menu = ColumnMenu(self, self._list)
        self.column_menu.chosen.connect(self.show_column)
        self._make_actions()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._make_toolbar(tools))
        layout.addLayout(self._views, 1)
        layout.addWidget(self.notice)
        self.list_view = self._add_view(self._list)
        header = self.list_view.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.list_view.setSortingEnabled(True)
        header.setSortIndicatorShown(False)  # it would cover a title on the right; see ListModel
        header.sortIndicatorChanged.connect(self._rearrange)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(
            lambda point: self.column_menu.popup(header.mapToGlobal(point))
        )
        document.project_changed.connect(self._catch_up)
        document.selection_changed.connect(self._follow_selection)
        document.replaced.connect(self._start_afresh)

    @property
    def view(self) -> GridView:
        view = self._views.currentWidget()
        assert isinstance(view, GridView)
        return view

    def focus_table(self) -> None:
        self.view.setFocus()

    def show_column(self, key: str, shown: bool = True) -> None:
        """Bring an optional column into sight, or put an unused one away."""
        (self._list.wanted.add if shown else self._list.wanted.discard)(key)
        self._rearrange()
        keys, view = [column.key for column in self._list.columns], self.list_view
        if key in keys:
            view.scrollTo(self._list.index(max(0, view.rowAt(0)), keys.index(key)))

    def export(self) -> None:
        """Ask for a file, and write the rows that are shown."""
        document = self._document
        stem = document.path.stem if document.path else re.sub(r"\W+", "-", document.project.name)
        folder = document.path.parent if document.path else Path()
        suggestion = folder / f"{stem}-{self.sheet.kind}.csv"
        name, _ = QFileDialog.getSaveFileName(self, "Export as CSV", str(suggestion), "CSV (*.csv)")
        if not name:
            return
        path = Path(name)
        if not path.suffix and not path.with_suffix(".csv").exists():
            path = path.with_suffix(".csv")
        self.view.refresh()
        rows = self.view.grid.exported()
        try:
            write_csv(path, rows)
        except LiptoError as error:
            show_error(self, error, "The table was not exported")
        else:
            self.message.emit(f"Exported {count_text(len(rows) - 1, 'row')} to {path}")

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def event(self, event: QEvent) -> bool:
        """In a table, Find means its filter rather than the map's search."""
        if isinstance(event, QKeyEvent) and event.matches(_FIND):
            if event.type() == QEvent.Type.KeyPress:
                self.filter.setFocus()
                self.filter.selectAll()
            event.accept()
            return True
        pressed = event.type() == QEvent.Type.KeyPress and self.filter.hasFocus()
        if pressed and isinstance(event, QKeyEvent) and event.key() in _TO_THE_TABLE:
            self.focus_table()
            return True
        return super().event(event)

    def _make_actions(self) -> None:
        noun = self.sheet.noun
        self.add_action = make_action(self, "Add", self._add, icon="plus", tip=f"Add a {noun}")
        self.remove_action = make_action(
            self, "Delete", lambda: self.view.remove_rows(), icon="trash-2"
        )
        self.remove_action.setToolTip(
            tooltip(f"Delete the selected {noun}s", QKeySequence.StandardKey.Delete)
        )
        self.import_action = make_action(
            self,
            "Import…",
            self.import_requested.emit,
            icon="download",
            tip="Add a table from a file: CSV, text or a workbook",
        )
        self.export_action = make_action(
            self, "Export as CSV…", self.export, icon="upload", tip="Export these rows as CSV"
        )
        self.export_action.setIconText("Export CSV")

    def _make_toolbar(self, tools: Sequence[QAction]) -> QToolBar:
        bar = self.toolbar = QToolBar()
        bar.setIconSize(QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.filter.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.filter.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 18)
        self.filter.setToolTip(tooltip("Show only the rows with these names", _FIND))
        self.filter.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # or it would be first to get keys
        self.filter.returnPressed.connect(self.focus_table)
        self.filter.textChanged.connect(self._filter_soon)
        bar.addWidget(self.filter)
        files = [self.export_action]
        if self.sheet.prompt:
            bar.addActions([self.add_action, self.remove_action])
            files.insert(0, self.import_action)
        if tools:
            bar.addSeparator()
            bar.addActions(list(tools))
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addActions([self.column_menu.menuAction(), *files])
        button = bar.widgetForAction(self.column_menu.menuAction())
        assert isinstance(button, QToolButton)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return bar

    def _add_view(self, grid: GridModel) -> GridView:
        view = GridView(grid)
        view.entry.refusals.changed.connect(self._show_refusal)
        view.foreign_pasted.connect(self._pass_on)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(self._show_menu)
        self._views.addWidget(view)
        return view

    def _size_columns(self) -> None:
        view, metrics = self.list_view, self.fontMetrics()
        for number in range(view.grid.columnCount()):
            column = view.grid.column(number)
            title = metrics.horizontalAdvance(column.title) + 34  # room for the sort arrow
            view.setColumnWidth(number, max(title, metrics.horizontalAdvance("0") * column.width))
            view.horizontalHeader().setStretchLastSection(column.width == 0)

    def _catch_up(self) -> None:
        if self.isVisible():
            self._refresh()

    def _rearrange(self) -> None:
        self._refresh(rearrange=True)

    def _refresh(self, *, rearrange: bool = False) -> None:
        self.view.refresh(rearrange=rearrange)
        self.summarised.emit(self.view.grid.summary())
        self._follow_selection()

    def _follow_selection(self) -> None:
        if self.isVisible():
            self.view.follow_selection()
            self.remove_action.setEnabled(bool(getattr(self._document.selection, self.sheet.kind)))

    def _start_afresh(self) -> None:
        self.filter.clear()
        self._list.wanted.clear()
        self._catch_up()
        for view in self.findChildren(GridView):
            view.entry.refusals.clear()
        self.view.scrollToTop()

    def _filter_soon(self) -> None:
        """In a long table, wait for a pause in the typing."""
        if len(getattr(self._document.project, self.sheet.kind, ())) > 20_000:
            self._filter_timer.start(250)
        else:
            self._apply_filter()

    def _apply_filter(self) -> None:
        self._filter_timer.stop()
        self.view.grid.words = searchable(self.filter.text()).split()
        self._rearrange()

    def _add(self) -> None:
        self.list_view.begin_new_row()

    def _show_refusal(self) -> None:
        self.notice.show_latest(self.view.entry.refusals)
        if self.view.entry.refusals and (layout := self.layout()):
            layout.activate()
            self.view.scrollTo(self.view.currentIndex())

    def _pass_on(self, text: str) -> None:
        self.paste_requested.emit(text, self.sheet.kind)

    def _show_menu(self, point: QPoint) -> None:
        view, document = self.view, self._document
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        editable, chosen = bool(self.sheet.prompt), bool(view.grid.ids_in(view.blocks()))

        def reveal() -> None:
            document.select(document.selection, reveal=True)

        for text, slot, name, offered, enabled in (
            ("Show on Map", reveal, "locate-fixed", self.sheet.kind != "rates", chosen),
            ("Cut", view.cut, "scissors", editable, chosen),
            ("Copy", view.copy, "copy", True, bool(view.blocks())),
            ("Paste", view.paste, "clipboard-paste", editable, True),
            ("Delete", view.remove_rows, "trash-2", editable, chosen),
            ("Select All", view.selectAll, None, True, True),
        ):
            if offered:
                action = make_action(menu, text, slot, icon=name)
                action.setEnabled(enabled)
                menu.addAction(action)
        menu.addSeparator()
        menu.addAction(self.export_action)
        menu.popup(view.viewport().mapToGlobal(point))
