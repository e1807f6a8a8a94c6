"""The manual's tutorial, in a window that can stay open beside the work."""

import re
from pathlib import Path

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextCursor, QTextDocument, QTextFormat
from PySide6.QtWidgets import QDialog, QFrame, QTextBrowser, QVBoxLayout, QWidget

from lipto_engine.storage.resources import resource_path
from lipto_gui.look.fitting import resize_within_screen

_MARGIN = 16
_WIDTH = 500
_LEAST_HEIGHT = 300
_HEADLINE = 220  # the height of the window's top, down to the end of the total power
_FRAME = QPoint(8, 40)  # the borders and title bar that a desktop adds
_LINK = re.compile(r"(?<!!)\[([^\]]+)\]\([^)]+\)")


def manual_folder() -> Path:
    """An installed copy has the tutorial among its resources; a checkout has it in docs."""
    installed = resource_path("docs")
    return installed if installed.is_dir() else resource_path().parent / "docs"


class TutorialDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("LIPTO Tutorial")
        self.page = _Page()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.page)
        # In the corner, since the reader needs the map, the toolbar and the total power.
        resize_within_screen(self, _WIDTH, max(_LEAST_HEIGHT, parent.height() - _HEADLINE))
        corner = parent.geometry().intersected(parent.screen().availableGeometry()).bottomRight()
        self.move(corner - self.rect().bottomRight() - _FRAME)


class _Page(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        font = self.font()
        font.setPointSizeF(1.12 * font.pointSizeF())
        self.setFont(font)
        text = (manual_folder() / "tutorial.md").read_text(encoding="utf-8")
        self.setMarkdown(_LINK.sub(r"\1", text))  # the manual's other pages are not installed
        self.document().setDocumentMargin(_MARGIN)
        self.pictures: list[tuple[QTextCursor, QImage]] = []
        block = self.document().begin()
        while block.isValid():
            cursor, style = QTextCursor(block), block.blockFormat()
            style.setTopMargin(18 if style.headingLevel() > 1 else 3)
            style.setBottomMargin(9)
            cursor.setBlockFormat(style)
            block = block.next()
        cursor = QTextCursor(self.document())
        while not (cursor := self.document().find("\ufffc", cursor)).isNull():
            name = cursor.charFormat().stringProperty(QTextFormat.Property.ImageName)
            self.pictures.append((cursor, QImage(manual_folder() / name)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Qt would show each picture at its own size, and scale it coarsely if told to."""
        super().resizeEvent(event)
        for cursor, picture in self.pictures:
            width = min(picture.width(), self.viewport().width() - 2 * _MARGIN)
            pixels = round(width * self.devicePixelRatioF())
            scaled = picture.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
            style = cursor.charFormat().toImageFormat()
            kind = QTextDocument.ResourceType.ImageResource
            self.document().addResource(kind, QUrl(style.name()), scaled)
            style.setWidth(width)
            cursor.setCharFormat(style)
