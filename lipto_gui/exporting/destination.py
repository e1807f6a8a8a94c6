"""Asking where an exported file should go."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from lipto_engine.exporters import FORMATS
from lipto_gui.document import Document

_NOT_IN_FILE_NAMES = re.compile(r'[\0-\x1f<>:"/\\|?*]+')


class _Last:
    folder: Path | None = None


def ask_destination(
    parent: QWidget, document: Document, what: str, suffix: str, then: Callable[[Path], object]
) -> None:
    """Offer "<project>-<what><suffix>" in the folder last used, and call ``then`` once chosen."""
    dialog = _dialog(parent, document, what, suffix)

    def chosen(name: str) -> None:
        path = Path(name)
        if not path.name.lower().endswith(suffix):  # "plan v1.2" has a suffix of sorts
            path = path.with_name(path.name + suffix)
            if path.exists():  # nobody has been asked about replacing this one
                return ask_again(path)
        _Last.folder = path.parent
        then(path)
        return None

    def ask_again(path: Path) -> None:
        ask_destination(parent, document, what, suffix, then)
        parent.findChildren(QFileDialog)[-1].selectFile(str(path))

    dialog.fileSelected.connect(chosen)
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def wait_for_destination(
    parent: QWidget, document: Document, what: str, suffix: str
) -> Path | None:
    """The same offer, for a caller that cannot go on without the answer."""
    dialog = _dialog(parent, document, what, suffix)
    accepted = dialog.exec()
    dialog.deleteLater()
    return Path(dialog.selectedFiles()[0]) if accepted else None


def _dialog(parent: QWidget, document: Document, what: str, suffix: str) -> QFileDialog:
    kind = FORMATS[suffix].name if suffix in FORMATS else suffix[1:].upper()
    stem = document.path.stem if document.path else document.project.name
    stem = _NOT_IN_FILE_NAMES.sub("-", stem).strip(" .-")[:80] or "network"
    folder = _Last.folder or (document.path.parent if document.path else Path.cwd())
    dialog = QFileDialog(parent, f"Export {what} as {kind}", str(folder), f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(f"{stem}-{what.lower().replace(' ', '-')}{suffix}")
    return dialog
