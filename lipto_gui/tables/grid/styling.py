"""How a cell of a list looks: its colour, font, tick and tooltip."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from lipto_engine.drawing.palette import rate_colours
from lipto_engine.model import Project
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import tooltip
from lipto_gui.tables.grid.model import Role
from lipto_gui.tables.sheets.sheet import Field, ItemTable, Kind

STYLES = frozenset(
    {Role.ForegroundRole, Role.FontRole, Role.ToolTipRole, Role.DecorationRole, Role.CheckStateRole}
)


def cell_style(project: Project, sheet: ItemTable, row: Any, column: Field, role: int) -> Any:
    if role == Role.CheckStateRole:
        if column.kind is not Kind.FLAG or not sheet.prompt:
            return None
        return Qt.CheckState.Checked if column.value(row) == "yes" else Qt.CheckState.Unchecked
    if role == Role.DecorationRole:
        rate = sheet.rate_of(row, column)
        colour = rate and rate_colours(project.rates, theme.dark).get(rate)
        return QColor(colour) if colour else None
    faint = sheet.is_derived(row, column) or column.value(row) is None
    if role == Role.FontRole:
        font = QFont()
        font.setItalic(faint)
        return font
    if warning := sheet.warning(project, row, column):
        return tooltip(warning) if role == Role.ToolTipRole else QColor(theme.colours.error)
    if role == Role.ToolTipRole and column.kind in (Kind.TEXT, Kind.NAMES) and column.value(row):
        return tooltip(str(column.value(row)))  # a long one is cut short
    if role == Role.ToolTipRole:
        return tooltip(column.tip) if (faint or column.optional) and column.tip else None
    return QColor(theme.colours.muted) if faint else None
