"""Reproduce: the paper's figures as they fill in, then its claims beside what was measured."""

import re
from functools import partial
from pathlib import Path

from PySide6.QtGui import QColor, QTextCursor, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QTabWidget,
    QTextBrowser,
    QWidget,
)

from lipto_engine.errors import InputError
from lipto_engine.runtime.folders import data_folder
from lipto_engine.studies.folder import SweepFolder
from lipto_engine.studies.paper.claims import Claim
from lipto_engine.studies.paper.experiments import FIGURES, experiment_folder, experiments
from lipto_engine.studies.paper.figures import draw_figure
from lipto_engine.studies.paper.reproduction import SUMMARY
from lipto_engine.studies.paper.summary import SOURCE, verdicts_text
from lipto_engine.studies.running import Tally
from lipto_gui.look.fitting import resize_within_screen
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import plain_label
from lipto_gui.studies.chart_view import ChartView
from lipto_gui.studies.study_dialog import StudyDialog, open_folder, side_button

_INTRODUCTION = f"""# Reproduce the paper

{SOURCE}

**Run** repeats these experiments, with the settings of the paper's Tables 1 and 3:

- Example 1, the 3-node ring;
- Figures 4 and 5, pruning against no bypass;
- Table 2, the integer programme against pruning;
- Figures 6 and 7, mixed line rates against 10G alone.

Each figure adds LIPTO's `auto` and its bound. This page then puts each claim of the paper beside
what was measured. The figures, tables and summary are written to the folder.
"""


class PaperDialog(StudyDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Reproduce the Paper", QWidget(), beside=False)
        self._folders: dict[str, SweepFolder] = {}
        self._path = Path()
        self._outcome = ""
        self._build_settings()
        self.summary = SummaryView()
        self.summary.show_markdown(_INTRODUCTION)
        self.charts = {name: ChartView("Press Run to draw this figure.") for name in FIGURES}
        self.tabs = QTabWidget()
        self.tabs.addTab(self.summary, "Summary")
        for name, title in FIGURES.items():
            self.tabs.addTab(self.charts[name], title.partition(":")[0])
        self.results.addWidget(self.tabs)
        self.folder_button = side_button("Show &Folder", "Open the figures, tables and summary")
        self.folder_button.clicked.connect(lambda: open_folder(self._path))
        self.footer.addWidget(self.folder_button)
        resize_within_screen(self, 980, 640)
        self.refresh()

    def _build_settings(self) -> None:
        self.quick = QRadioButton("&Quick (half a minute)")
        self.quick.setChecked(True)
        self.full = QRadioButton("Fu&ll (about 5 minutes on two cores)")
        self.folder = QLineEdit(str(data_folder() / "paper"))
        self.folder.setAccessibleName("Folder")
        browse = side_button("&Browse…", "Choose where the results go")
        browse.clicked.connect(self._browse)
        layout = QHBoxLayout(self.settings)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.quick)
        layout.addWidget(self.full)
        layout.addSpacing(24)
        for widget in (plain_label("Folder"), self.folder, browse):
            layout.addWidget(widget)

    def begin(self) -> None:
        if not (text := self.folder.text().strip()):
            raise InputError("no folder is chosen", "Choose where the results go")
        self._path, quick = Path(text).expanduser().absolute(), self.quick.isChecked()
        self._folders = {
            name: SweepFolder(experiment_folder(self._path, name), sweep)
            for name, sweep in experiments(quick).items()
        }
        self._outcome = "Not finished. The runs so far are kept, and Run resumes."
        job = self.start_job("lipto_engine.studies.paper.reproduction:reproduce", self._path, quick)
        job.finished.connect(self._finish)
        self.summary.show_markdown(_INTRODUCTION)
        for name in FIGURES:
            self._show_figure(name)
        self.tabs.setCurrentIndex(1)

    def take(self, news: Tally) -> None:
        text = str(news) if news.done < news.total else "Writing the figures…"
        self.show_progress(news.done, news.total, text)
        if news.finished:
            path, run, outcome = news.finished
            self._folders[path.name].outcomes[run] = outcome
            if path.name in FIGURES:
                self._show_figure(path.name)

    def refresh(self) -> None:
        self.folder_button.setEnabled(bool(self._folders))
        if not self.job:
            self.status.setText(self._outcome)

    def _show_figure(self, name: str) -> None:
        results = self._folders[name].results
        self.charts[name].show_chart(partial(draw_figure, name=name, results=results))

    def _finish(self, claims: list[Claim] | None) -> None:
        if claims:
            self._outcome = verdicts_text(claims)
            text = (self._path / SUMMARY).read_text(encoding="utf-8")
            self.summary.show_markdown(re.sub(r"(?m)^!\[.*\n", "", text))  # figures have tabs
            self.tabs.setCurrentWidget(self.summary)

    def _browse(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(self, "Folder for the results"):
            self.folder.setText(chosen)


class SummaryView(QTextBrowser):
    """Markdown, with roomier headings and tables than Qt's own."""

    def __init__(self) -> None:
        super().__init__()
        self.document().setDocumentMargin(16)
        theme.changed.connect(self._style_tables)

    def show_markdown(self, text: str) -> None:
        self.setMarkdown(text)
        self._style_tables()
        self._space_headings()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def _space_headings(self) -> None:
        block = self.document().firstBlock()
        while (block := block.next()).isValid():
            if (style := block.blockFormat()).headingLevel():
                style.setTopMargin(20)
                style.setBottomMargin(6)
                QTextCursor(block).setBlockFormat(style)

    def _style_tables(self) -> None:
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(5)
                style.setBorderCollapse(True)
                style.setBorder(1)
                style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                style.setBorderBrush(QColor(theme.colours.border))
                style.setTopMargin(6)
                style.setBottomMargin(14)
                table.setFormat(style)
