"""Choosing other project files to compare with the open one."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lipto_engine.errors import LiptoError
from lipto_engine.studies.compare import OtherProject
from lipto_gui.document import Document
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import plain_label, show_error, tooltip


class ProjectList(QWidget):
    """It keeps the files' paths, so that each run reads what they hold by then."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.rows: dict[Path, QWidget] = {}
        self.add_button = QToolButton()
        self.add_button.setText("Add File…")
        self.add_button.setIcon(icon("folder-open"))
        self.add_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.add_button.setToolTip(tooltip("Solve another project with the same variants"))
        self.add_button.clicked.connect(self._ask)
        heading = QHBoxLayout()
        heading.addWidget(plain_label("Other projects", "heading"), 1)
        heading.addWidget(self.add_button)
        self._list = QVBoxLayout(self)
        self._list.setContentsMargins(0, 0, 0, 0)
        self._list.setSpacing(4)
        self._list.addLayout(heading)

    def load(self) -> list[OtherProject]:
        """Files of one name are told apart by their folders."""
        stems = [path.stem for path in self.rows]
        others = {path: OtherProject.load(path, self._document.project) for path in self.rows}
        return [
            replace(other, name=f"{path.parent.name}/{path.stem}")
            if stems.count(path.stem) > 1
            else other
            for path, other in others.items()
        ]

    def clear(self) -> None:
        for path in list(self.rows):
            self._remove(path)

    def _ask(self) -> None:
        folder = self._document.path.parent if self._document.path else Path.cwd()
        dialog = QFileDialog(self, "Compare With", str(folder), "LIPTO projects (*.lipto)")
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(lambda name: self._add(Path(name)))
        dialog.open()

    def _add(self, path: Path) -> None:
        if path in self.rows:
            return
        try:
            OtherProject.load(path, self._document.project)
        except LiptoError as error:
            show_error(self.window(), error, "The project cannot be compared")
            return
        name = plain_label(path.name)
        name.setToolTip(tooltip(str(path)))
        name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        remove = QToolButton()
        remove.setText("Remove")
        remove.setIcon(icon("x", "muted"))
        remove.setToolTip(tooltip("Leave this project out"))
        remove.clicked.connect(lambda: self._remove(path))
        row = self.rows[path] = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(name, 1)
        layout.addWidget(remove)
        self._list.addWidget(row)

    def _remove(self, path: Path) -> None:
        row = self.rows.pop(path)
        row.hide()
        row.deleteLater()
