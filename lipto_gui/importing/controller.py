"""An import from start to end. Files are read in a child process, so the window stays live."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from lipto_engine.importers.options import (
    KINDS,
    TABLE_KINDS,
    Kind,
    Options,
    Source,
    natural_order,
    source_name,
)
from lipto_engine.importers.summary import Imported, change_text
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text
from lipto_engine.network.installing import installed_count
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.document.waiting import show_wait
from lipto_gui.importing.summary_dialog import SummaryDialog
from lipto_gui.look.widgets import ask, finish_typing, message_box, show_error

if TYPE_CHECKING:
    from lipto_engine.importers.preview import Preview
    from lipto_gui.importing.table_dialog import TableDialog

_TABLES = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls"
_NETWORKS = "*.gml *.graphml *.n2p *.json *.xml *.graph *.demands"
_MAPS = "*.kml *.kmz *.geojson *.geojsonl *.zip"
_FOREIGN = f"Networks ({_NETWORKS} *.txt);;Fibre maps ({_MAPS} *.json);;Tables ({_TABLES})"
OPEN_FILTER = (
    f"Projects, networks, maps and tables (*.lipto {_NETWORKS} {_MAPS} {_TABLES})"
    f";;LIPTO projects (*.lipto);;{_FOREIGN};;All files (*)"
)
_ADD_FILTER = f"Tables, maps and traffic ({_TABLES} {_MAPS} {_NETWORKS});;{_FOREIGN};;All files (*)"


class ImportController(QObject):
    imported = Signal(object)  # the path of a file that has become the open project
    notified = Signal(str)

    def __init__(
        self,
        window: QWidget,
        document: Document,
        confirm_discard: Callable[[], bool] = lambda: True,
    ) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._confirm_discard = confirm_discard
        self._folder = ""

    def open_file(self, path: Path) -> None:
        """A network becomes the open project; a table is previewed first."""
        self._look(Path(path), None, adding=False)

    def add_table(self, path: Path | None = None) -> None:
        """Preview a table for the open project, asking for the file if none is given."""
        if path is None:
            title, folder = "Import Table", self._start_folder()
            name, _ = QFileDialog.getOpenFileName(self._window, title, folder, _ADD_FILTER)
            if not name:
                return
            path = Path(name)
        self._folder = str(Path(path).parent)
        self._look(Path(path), None, adding=True)

    def add_periods(self, paths: Sequence[Path] = ()) -> None:
        """Replace the traffic by periods, one from each file. Chosen files go by their names."""
        if not paths:
            title, folder = "Import Traffic Matrices as Periods", self._start_folder()
            names, _ = QFileDialog.getOpenFileNames(self._window, title, folder, _ADD_FILTER)
            if not (paths := sorted(map(Path, names), key=natural_order)):
                return
        self._folder = str(paths[0].parent)
        self._read_periods(list(paths), count_text(len(paths), "file"))

    def paste_periods(self, text: str) -> None:
        """Replace the traffic by that of a pasted table, with a column for each period."""
        self._read_periods([text], "the pasted table")

    def _read_periods(self, sources: Sequence[Source], what: str) -> None:
        finish_typing()
        base, function = self._document.project, "lipto_engine.importers.preview:import_periods"
        job = Job(self._window, function, sources, base, Options())
        show_wait(self._window, job, f"Reading {what}…")
        job.ended.connect(job.deleteLater)
        self._add_when_done(job, Path("periods"), base)

    def add_installed(self, source: Source | None = None) -> None:
        """Read a table of installed lightpaths, asking for the file if none is given."""
        if source is None:
            title, folder = "Import Installed Lightpaths", self._start_folder()
            kinds = f"Tables ({_TABLES});;All files (*)"
            if not (name := QFileDialog.getOpenFileName(self._window, title, folder, kinds)[0]):
                return
            source = Path(name)
            self._folder = str(source.parent)
        finish_typing()
        base, replacing = self._document.project, False
        if base.installed and isinstance(source, Path):
            had = count_text(installed_count(base), "lightpath")
            question = f"Are the lightpaths in “{source.name}” all that exist?"
            detail = f"They can replace the {had} installed so far, or be added to them."
            box = message_box(self._window, question, detail, QMessageBox.Icon.Question)
            box.setDefaultButton(box.addButton("&Replace", QMessageBox.ButtonRole.YesRole))
            box.addButton("&Add", QMessageBox.ButtonRole.NoRole)
            box.addButton(QMessageBox.StandardButton.Cancel)
            if (answer := ask(box)) == QMessageBox.ButtonRole.RejectRole:
                return
            replacing = answer == QMessageBox.ButtonRole.YesRole
        function = "lipto_engine.importers.installed_table:import_installed"
        job = Job(self._window, function, source, base, Options(replace=replacing))
        show_wait(self._window, job, f"Reading {source_name(source)}…")
        job.ended.connect(job.deleteLater)
        self._add_when_done(job, source, base)

    def _start_folder(self) -> str:
        return self._folder or str(self._document.path.parent if self._document.path else "")

    def paste_table(self, text: str, kind: str | None = None) -> None:
        """Preview pasted text, which holds ``kind`` unless its headings say otherwise."""
        if kind == "installed":
            self.add_installed(text)
        else:
            self._look(text, next((k for k in TABLE_KINDS if k == kind), None), adding=True)

    def _run(self, parent: QWidget, function: str, source: Source, *arguments: Any) -> Job:
        job = Job(parent, f"lipto_engine.importers.preview:{function}", source, *arguments)
        show_wait(parent, job, f"Reading {source_name(source)}…")
        job.ended.connect(job.deleteLater)
        return job

    def _looking(self, parent: QWidget, source: Source, kind: Kind | None, options: Options) -> Job:
        project = self._document.project
        known = [node.name for node in project.nodes]
        return self._run(parent, "look_at", source, known, options, kind, bool(project.links))

    def _look(self, source: Source, kind: Kind | None, *, adding: bool) -> None:
        finish_typing()
        job = self._looking(self._window, source, kind, Options())
        job.finished.connect(partial(self._seen, source, kind, adding))
        job.failed.connect(self._refuse)
        job.start()

    def _seen(
        self, source: Source, kind: Kind | None, adding: bool, found: "Preview | Imported"
    ) -> None:
        if isinstance(found, Imported):
            self._take_network(source, found, adding=adding)
            return
        from lipto_engine.importers.installed_table import lists_lightpaths
        from lipto_gui.importing.table_dialog import TableDialog  # it brings the table readers

        only = found.sheets[0].sheet if len(found.sheets) == 1 else None
        if only and self._document.project.links and lists_lightpaths(only):
            self.add_installed(source)
            return
        dialog = TableDialog(self._window, source, found, self._document.project, adding=adding)
        dialog.import_requested.connect(partial(self._import_tables, dialog, source))
        dialog.encoding_changed.connect(partial(self._look_again, dialog, source, kind))
        dialog.reread_requested.connect(partial(self._look, source, kind, adding=adding))
        dialog.open()

    def _look_again(self, dialog: "TableDialog", source: Source, kind: Kind | None) -> None:
        options = dialog.options()

        def if_still_chosen(show: Callable[[Any], None], outcome: object) -> None:
            # Arrow keys pass through several encodings, whose readings end in any order.
            if dialog.options().encoding == options.encoding:
                show(outcome)

        job = self._looking(dialog, source, kind, options)
        job.finished.connect(partial(if_still_chosen, dialog.show_cells))
        job.failed.connect(partial(if_still_chosen, dialog.show_failure))
        dialog.finished.connect(job.cancel)
        job.start()

    def _import_tables(self, dialog: "TableDialog", source: Source) -> None:
        base = self._document.project if dialog.adds else None
        job = self._run(dialog, "import_tables", source, dialog.layouts(), base, dialog.options())

        def finish(imported: Imported) -> None:
            if base is None and not self._confirm_discard():
                return
            dialog.accept()
            if base is None:
                self._open(source, imported)
            else:
                self._add(source, imported, base)

        job.finished.connect(finish)
        job.failed.connect(dialog.show_failure)
        job.ended.connect(dialog.end_wait)
        dialog.rejected.connect(job.cancel)
        job.start()

    def _take_network(self, source: Source, imported: Imported, *, adding: bool) -> None:
        project, base = imported.project, self._document.project
        is_part = adding or not project.links
        if base.nodes and imported.from_map and (is_part or not base.links):
            question = f"Add the sites and fibres in “{source_name(source)}” to the open project?"
            offer = question, "&Add to Project", "import_map"
        elif base.nodes and project.demands and is_part:
            question = f"Add the traffic in “{source_name(source)}” to the open project?"
            offer = question, "&Add Traffic", "import_demands"
        else:
            offer = None
        if (not offer or self._opens_instead(source, *offer)) and self._confirm_discard():
            self._open(source, imported)

    def _opens_instead(self, source: Source, question: str, verb: str, function: str) -> bool:
        """Ask whether to add the file by ``function``, and if so, start that."""
        detail = "The file can also be opened as a project of its own."
        box = message_box(self._window, question, detail, QMessageBox.Icon.Question)
        box.setDefaultButton(box.addButton(verb, QMessageBox.ButtonRole.YesRole))
        box.addButton("&Open as Project", QMessageBox.ButtonRole.NoRole)
        box.addButton(QMessageBox.StandardButton.Cancel)
        answer, base = ask(box), self._document.project
        if answer == QMessageBox.ButtonRole.YesRole:
            job = self._run(self._window, function, source, base, Options())
            self._add_when_done(job, source, base)
        return answer == QMessageBox.ButtonRole.NoRole

    def _add_when_done(self, job: Job, source: Source, base: Project) -> None:
        job.finished.connect(lambda joined: self._add(source, joined, base))
        job.failed.connect(self._refuse)
        job.start()

    def _open(self, source: Source, imported: Imported) -> None:
        self._document.open(imported.project, None, unsaved=True)
        if isinstance(source, Path):
            self.imported.emit(source)
        self._summarise(source, imported, None)

    def _summarise(self, source: Source, imported: Imported, base: Project | None) -> None:
        dialog = SummaryDialog(self._window, self._document, imported, base)
        dialog.rejoin_requested.connect(partial(self._rejoin, source, base))
        dialog.open()

    def _rejoin(self, source: Source, base: Project | None, km: float) -> None:
        """Read a map again, as one undo step over what its first reading gave."""
        shown, options = self._document.project, Options(join_km=km)
        if base is None:
            job = self._looking(self._window, source, None, options)
        else:
            job = self._run(self._window, "import_map", source, base, options)

        def finish(found: "Preview | Imported") -> None:
            if self._document.project is not shown or not isinstance(found, Imported):
                self._refuse("The project or the file has changed. Import it again.")
                return
            self._document.edit("Join the map again", found.project)
            self._summarise(source, found, base)

        job.finished.connect(finish)
        job.failed.connect(self._refuse)
        job.start()

    def _add(self, source: Source, imported: Imported, base: Project) -> None:
        if self._document.project is not base:
            self._refuse("The project changed while the file was read. Import it again.")
            return
        # The child sent copies, and views tell what changed by which lists are new objects.
        kept = {
            k: getattr(base, k) for k in KINDS if getattr(base, k) == getattr(imported.project, k)
        }
        label = f"Import {source.name}" if isinstance(source, Path) else "Paste table"
        self._document.edit(label, replace(imported.project, **kept))
        self.notified.emit(f"{source_name(source)}: {change_text(base, imported.project)}.")
        if imported.notes.warnings:
            self._summarise(source, imported, base)

    def _refuse(self, error: object) -> None:
        show_error(self._window, error, "Nothing was imported.")
