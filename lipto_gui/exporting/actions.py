"""The actions of File > Export."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QGuiApplication, QImage
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from lipto_engine.errors import InputError
from lipto_engine.exporters import FORMATS, ExportOptions
from lipto_engine.exporters.declaration import IMAGE_FLAGS, ExportFormat, Group, MenuEntry
from lipto_engine.exporters.image import ImageOptions
from lipto_gui.document import Document
from lipto_gui.document.background import Job
from lipto_gui.document.waiting import show_wait
from lipto_gui.exporting.destination import ask_destination
from lipto_gui.exporting.image_dialog import RENDER, ImageDialog, map_subject
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import make_action, message_box, show_error

if TYPE_CHECKING:
    from lipto_gui.map import MapPanel


class ExportActions(QObject):
    """``actions`` is the menu, with None for a separator. ``notified`` is for the status bar."""

    notified = Signal(str)

    def __init__(self, window: QWidget, document: Document, map_panel: "MapPanel") -> None:
        super().__init__(window)
        self._window, self._document, self._map = window, document, map_panel
        self._image, self._image_suffix = ImageOptions(), ".png"  # as last chosen
        self._report_options = ExportOptions()
        self._entries: dict[QAction, MenuEntry] = {}
        groups: dict[str, list[QAction]] = {group: [] for group in get_args(Group)}
        for chosen in FORMATS.values():
            for entry in chosen.entries:
                action = make_action(
                    self,
                    entry.text,
                    partial(self._begin, chosen, entry),
                    icon=entry.icon,
                    shortcut=entry.shortcut,
                    tip=entry.tip,
                )
                self._entries[action] = entry
                groups[entry.group].append(action)
        self.copy_action = make_action(
            self,
            "&Copy Map",
            lambda: self._copy(self._as_on_screen()),
            icon="clipboard-copy",
            shortcut="Ctrl+Shift+C",
            tip="Put a picture of the map on the clipboard",
        )
        groups["image"].append(self.copy_action)
        self.report_action, self.image_action = groups["report"][0], groups["image"][0]
        menu = [action for group in groups.values() for action in (None, *group)]
        self.work_order_menu = QMenu("Work Or&der", window)
        self.work_order_menu.setIcon(icon("clipboard-list"))
        for chosen in FORMATS.values():
            if "work_order" in chosen.flags:
                ask = partial(
                    self._ask, "work order", chosen.suffix, ExportOptions(work_order=True)
                )
                self.work_order_menu.addAction(make_action(self, f"As &{chosen.name}…", ask))
        self.actions: list[QAction | None] = menu[1:]
        document.plan_changed.connect(self._enable)
        document.project_changed.connect(self._enable)
        self._enable()

    def shut_down(self) -> None:
        for dialog in self._window.findChildren(ImageDialog):
            dialog.reject()
        for job in self.findChildren(Job):
            job.cancel()

    def _enable(self) -> None:
        order = self.work_order_menu.menuAction()
        order.setVisible(bool(self._document.project.installed))
        order.setEnabled(bool(self._document.plan))
        for action in filter(None, self.actions):
            needs_plan = action in self._entries and self._entries[action].needs_plan
            planned = self._document.plan or not needs_plan
            action.setEnabled(bool(planned and self._document.project.nodes))

    def _begin(self, chosen: ExportFormat, entry: MenuEntry) -> None:
        """A format's flags say which dialog comes before the choice of a file."""
        try:
            chosen.check(self._document.project)
        except InputError as error:
            show_error(self._window, error, f"This network cannot be exported as {chosen.name}")
            return
        if chosen.flags == IMAGE_FLAGS:
            self._choose_image()
        elif "sections" in chosen.flags:
            self._choose_sections(chosen, entry)
        else:
            self._ask(entry.what, chosen.suffix, entry.options)

    def _choose_sections(self, chosen: ExportFormat, entry: MenuEntry) -> None:
        from lipto_gui.exporting.report_dialog import ReportDialog  # not before the window shows

        def save(options: ExportOptions) -> None:
            self._report_options = options
            self._ask(entry.what, chosen.suffix, options)

        dialog = ReportDialog(self._window, self._document, chosen.name, self._report_options)
        dialog.save_requested.connect(save)
        dialog.open()

    def _as_on_screen(self) -> ImageOptions:
        shown = self._map
        return replace(
            self._image,
            view=shown.view,
            hidden_rates=shown.hidden_rates,
            overlay=shown.overlay or shown.period_overlay,
            lengths=shown.lengths,
            most_pairs=shown.most_pairs,
        )

    def _choose_image(self) -> None:
        dialog = ImageDialog(self._window, self._document, self._as_on_screen(), self._image_suffix)
        dialog.save_requested.connect(self._save_image)
        dialog.copy_requested.connect(self._copy)
        dialog.open()

    def _save_image(self, image: ImageOptions, suffix: str) -> None:
        self._image, self._image_suffix = image, suffix
        self._ask("map", suffix, ExportOptions(image=image, map_only=True))

    def _ask(self, what: str, suffix: str, options: ExportOptions) -> None:
        write = partial(self._write, FORMATS[suffix], options)
        ask_destination(self._window, self._document, what, suffix, write)

    def _write(self, chosen: ExportFormat, options: ExportOptions, path: Path) -> None:
        document = self._document
        project, plan = document.project, document.plan
        if options.map_only:
            project, plan = map_subject(document)
        job = Job(self, "lipto_engine.exporters:export", project, plan, path, options)
        names = " and ".join(each.name for each in (path, *chosen.beside(path)))
        message, notes = f"Exported {names}", []
        if plan is None and chosen.without_plan:
            message += f": {chosen.without_plan}, as there is no plan"
            if document.plan_outdated:
                notes.append("The plan is out of date, so it was left out. Solve to include one.")
        job.finished.connect(lambda warnings: self._report(message, notes + warnings))
        self._run(job, f"Exporting {path.name}…", "Nothing was exported")

    def _copy(self, image: ImageOptions) -> None:
        self._image = image
        job = Job(self, RENDER, *map_subject(self._document), "png", image)
        job.finished.connect(self._to_clipboard)
        self._run(job, "Drawing the map…", "The map was not copied")

    def _to_clipboard(self, result: tuple[bytes, list[str]]) -> None:
        QGuiApplication.clipboard().setImage(QImage.fromData(result[0]))
        self._report("Copied the map", result[1])

    def _run(self, job: Job, waiting: str, failure: str) -> None:
        show_wait(self._window, job, waiting)
        job.failed.connect(lambda error: show_error(self._window, error, failure))
        job.ended.connect(job.deleteLater)
        job.start()

    def _report(self, message: str, warnings: list[str]) -> None:
        self.notified.emit(f"{message}.")
        if warnings:
            kind = QMessageBox.Icon.Information
            message_box(self._window, f"{message}.", "\n\n".join(warnings), kind).open()
