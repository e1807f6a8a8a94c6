"""The preview of a table, in which the user corrects what was guessed before it is imported."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import InputError
from lipto_engine.importers.options import Options, Source, source_name
from lipto_engine.importers.preview import Preview, try_tables
from lipto_engine.importers.summary import Notes, change_text, contents_text
from lipto_engine.importers.tables.layout import ROLES, Layout
from lipto_engine.importers.text import CODE_PAGES
from lipto_engine.model import PAPER_RATES, Project
from lipto_engine.model.wording import count_text
from lipto_gui.importing.note_list import NoteList
from lipto_gui.importing.sheet_page import SheetPage, labelled_row
from lipto_gui.look.fitting import FittingArea, resize_within_screen, screen_room
from lipto_gui.look.widgets import menu_text, plain_label, tooltip

ADD, REPLACE, NEW = range(3)

_ROOMY = 500  # a screen's height, below which the notes give way to the table
_MOST_DEMANDS_TRIED = 5_000  # in the open project; with more, a trial would stall the dialog


class TableDialog(QDialog):
    """Tries the previewed rows after every change, and says what would come of them."""

    import_requested = Signal()
    encoding_changed = Signal()
    reread_requested = Signal()

    def __init__(
        self, parent: QWidget, source: Source, preview: Preview, project: Project, *, adding: bool
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import Table")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._preview = preview
        self._project = project
        several = len(preview.sheets) > 1
        self.pages = [SheetPage(sheet, may_skip=several) for sheet in preview.sheets]
        self.tabs = QTabWidget(tabBarAutoHide=True, documentMode=True)
        for page, sheet in zip(self.pages, preview.sheets, strict=True):
            self.tabs.addTab(page, menu_text(sheet.sheet.title))
            page.changed.connect(self._try)
        self.tabs.setCurrentIndex(min(self.layouts(), default=0))

        self.target, self.decimal, self.encoding = QComboBox(), QComboBox(), QComboBox()
        self.target.addItems(["Add to this project", "Replace in this project", "New project"])
        self.target.setCurrentIndex(self._usual_target(adding))
        for text, mark in (("Automatic", None), ("Point: 2.5", "."), ("Comma: 2,5", ",")):
            self.decimal.addItem(text, mark)
        self.encoding.addItem("Automatic", None)
        for name, title in CODE_PAGES.items():
            self.encoding.addItem(title, name)
        self.add_nodes = QCheckBox("Make a &node of each unknown name")
        self.notes = NoteList()
        lines = 6 if screen_room(self).height() >= _ROOMY else 2
        self.notes.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 22)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        self.reread_button = QPushButton("&Read Again", autoDefault=False)
        self.reread_button.setToolTip(
            tooltip("Start anew, once you have mended and saved the file")
        )
        self.reread_button.clicked.connect(self.reject)
        self.reread_button.clicked.connect(self.reread_requested)
        self._arrange(source, buttons)

        buttons.accepted.connect(self._request)
        buttons.rejected.connect(self.reject)
        for signal in (self.target.activated, self.decimal.activated, self.add_nodes.toggled):
            signal.connect(self._try)
        self.encoding.activated.connect(self.encoding_changed)
        self._try()

    @property
    def adds(self) -> bool:
        return self.target.currentIndex() != NEW

    def layouts(self) -> dict[int, Layout]:
        return {index: page.reading for index, page in enumerate(self.pages) if page.reading}

    def options(self) -> Options:
        return Options(
            decimal=self.decimal.currentData(),
            encoding=self.encoding.currentData(),
            add_nodes=self.add_nodes.isChecked(),
            replace=self.target.currentIndex() == REPLACE,
        )

    def show_cells(self, preview: Preview) -> None:
        self._preview = preview
        for page, sheet in zip(self.pages, preview.sheets, strict=False):
            page.show_cells(sheet)
        self._try()

    def show_failure(self, error: object) -> None:
        self.notes.show_failure(replace(error, file="") if isinstance(error, InputError) else error)

    def end_wait(self) -> None:
        self.tabs.setEnabled(True)
        self.import_button.setEnabled(True)

    def _arrange(self, source: Source, buttons: QDialogButtonBox) -> None:
        sheets = self._preview.sheets
        size = count_text(sheets[0].row_count, "row")
        size = count_text(len(sheets), sheets[0].sheet.noun) if len(sheets) > 1 else size
        fields = {"&Action": self.target, "&Decimal mark": self.decimal}
        if self._preview.legacy_text:
            fields["En&coding"] = self.encoding
        last = labelled_row({})
        last.insertWidget(0, self.add_nodes)
        if isinstance(source, Path):
            last.addWidget(self.reread_button)
        last.addWidget(buttons)
        body = QWidget()
        column = QVBoxLayout(body)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(8)
        column.addWidget(
            plain_label(f"{source_name(source)}, {size}", "title", wrap=True, scale=1.15)
        )
        column.addWidget(self.tabs, 1)
        frame = QVBoxLayout(self)
        frame.setContentsMargins(18, 14, 18, 14)
        frame.setSpacing(8)
        frame.addWidget(FittingArea(body), 1)
        frame.addLayout(labelled_row(fields))
        frame.addWidget(self.notes)
        frame.addLayout(last)
        resize_within_screen(self, 800, 600)

    def _usual_target(self, adding: bool) -> int:
        kinds = {layout.kind for layout in self.layouts().values()}
        project = self._project
        if kinds == {"rates"} and project.rates == PAPER_RATES:
            return REPLACE
        is_network = "links" in kinds and (project.links or not project.nodes)
        return NEW if not adding and (is_network or not project.nodes) else ADD

    def _request(self) -> None:
        self.tabs.setEnabled(False)
        self.import_button.setEnabled(False)
        self.import_requested.emit()

    def _try(self) -> None:
        layouts = self.layouts()
        base = self._project if self.adds else None
        if base and len(base.demands) > _MOST_DEMANDS_TRIED:
            base = replace(base, demands=())
        whole = all(self._preview.sheets[index].whole for index in layouts)
        missing = [ROLES[each.kind][role] for each in layouts.values() for role in each.missing()]
        self.import_button.setEnabled(bool(layouts) and not missing)
        if missing or not layouts:
            needs = f"Choose a column for “{missing[0]}”." if missing else "Say what a sheet holds."
            self.notes.show_failure(needs)
            return
        notes = Notes(list(self._preview.warnings))
        try:
            imported = try_tables(self._preview, layouts, base, self.options())
        except InputError as error:
            if whole:
                self.show_failure(error)
                self.import_button.setEnabled(False)
            else:  # later rows may settle it
                notes.warn(f"Judging by the first rows alone: {error}")
                self.notes.show_notes(notes)
            return
        notes.take(imported.notes)
        text = change_text(base, imported.project) if base else contents_text(imported.project)
        if whole:
            self.notes.show_notes(notes, f"Ready: {text}.")
        else:
            self.notes.show_notes(notes, f"The first rows are fine: {text}.")
