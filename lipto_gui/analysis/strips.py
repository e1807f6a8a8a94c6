"""Painting the small charts in a table's cells, and the numbers above them."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from lipto_engine.exporters.tables.table import TableColumn, tone_colour
from lipto_gui.analysis.table_model import Index, TableModel
from lipto_gui.look.theme import theme

_MARGIN = 8
_WIDEST_SLOT = 34


def strip_area(cell: QRect, column: TableColumn) -> QRectF:
    inset = 2 if column.slots else cell.height() * 0.3
    area = QRectF(cell).adjusted(_MARGIN, inset, -_MARGIN, -inset)
    if column.slots:
        area.setWidth(min(area.width(), column.slots * _WIDEST_SLOT))
    return area


class StripDelegate(QStyledItemDelegate):
    def __init__(self, parent: QWidget, model: TableModel) -> None:
        super().__init__(parent)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        column = self._model.table.columns[index.column()]
        chosen = bool(option.state & QStyle.StateFlag.State_Selected)
        if chosen:
            painter.fillRect(option.rect, option.palette.highlight())
        if column.kind != "strip":
            room = option.rect.adjusted(_MARGIN, 0, -_MARGIN, 0)  # in line with the header's text
            text = option.fontMetrics.elidedText(
                index.data(), Qt.TextElideMode.ElideRight, room.width()
            )
            ink = theme.colours.error if column.alarming else theme.colours.text
            painter.setPen(option.palette.highlightedText().color() if chosen else ink)
            painter.drawText(room, int(self._model.alignment(index.column())), text)
            return
        area = strip_area(option.rect, column)
        apart = bool(column.slots) and not column.channels and area.width() / column.slots >= 5
        for start, end, tone in self._model.value(index):
            cells = round((end - start) * column.slots) if apart else 1
            width, colour = (end - start) * area.width() / cells, tone_colour(tone, theme.dark)
            for cell in range(cells):
                left = area.left() + start * area.width() + cell * width
                size = max(1, round(left + width) - round(left) - apart)
                painter.fillRect(QRectF(round(left), area.top(), size, area.height()), colour)


class StripHeader(QHeaderView):
    """Numbers the slots of a strip, or gives the colours of its bars."""

    def __init__(self, parent: QWidget, model: TableModel) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        painter.save()
        super().paintSection(painter, rect, section)
        painter.restore()
        table = self._model.table
        column = table.columns[section]
        if column.kind != "strip":
            return
        painter.setPen(QColor(theme.colours.muted))
        area = strip_area(rect, column)
        for tick in column.ticks() if column.slots else ():
            centre = area.left() + (tick - 0.5) * area.width() / column.slots
            place = QRectF(centre - 20, rect.top(), 40, rect.height())
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, str(tick))
        left = area.left()
        for label, tone in () if column.slots else table.legend:
            width = self.fontMetrics().horizontalAdvance(label)
            if left + 12 + width > rect.right():
                break
            painter.fillRect(
                QRectF(left, area.center().y() - 4, 8, 8), tone_colour(tone, theme.dark)
            )
            place = QRectF(left + 12, rect.top(), width + 2, rect.height())
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, label)
            left += width + 22
