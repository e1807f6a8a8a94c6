"""Exporting a scheduled day's tables and chart."""

import io
import os
from functools import partial
from pathlib import Path

from lipto_engine.analysis.day import DayFigures
from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import write_csv
from lipto_engine.exporters.tables.day import DAY_TABLES, period_traffic_table
from lipto_engine.model import Project
from lipto_engine.storage.atomic import atomic_write

DAY_SUFFIXES = (".csv", ".xlsx", ".png", ".svg", ".pdf")
DAY_FORMATS = ".csv or .xlsx for the day's tables, or .png, .svg or .pdf for its chart"


def require_day_suffix(path: str | os.PathLike[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in DAY_SUFFIXES:
        cause = "a schedule is not exported in this format"
        raise InputError(cause, f"End the name in {DAY_FORMATS}", str(path))
    return suffix


def export_day(day: DayFigures, path: str | os.PathLike[str], table: str = "day") -> list[str]:
    """Write the format that the suffix names, and return any warnings. ``table`` is for CSV."""
    suffix = require_day_suffix(path)
    if suffix == ".csv":
        write_csv(path, DAY_TABLES[table](day).sheet_rows())
        return []
    if suffix == ".xlsx":
        from lipto_engine.exporters.workbook import write_workbook

        content, tables = io.BytesIO(), (build(day) for build in DAY_TABLES.values())
        warnings = write_workbook(tables, day.project.name, content)
        with atomic_write(path) as stream:
            stream.write(content.getbuffer())
        return warnings
    from lipto_engine.studies.chart_files import save_chart
    from lipto_engine.studies.day.chart import draw_day

    return save_chart(partial(draw_day, day=day), Path(path))


def export_traffic(project: Project, path: str | os.PathLike[str]) -> list[str]:
    """Write each demand's Gb/s by period as CSV. It has no warnings."""
    write_csv(path, period_traffic_table(project).sheet_rows())
    return []
