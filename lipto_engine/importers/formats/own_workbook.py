"""The workbook that LIPTO exports, whose input sheets mirror the project file."""

from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import key_of, number_of
from lipto_engine.importers.options import KINDS
from lipto_engine.importers.rules import risk_names
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.workbook import Workbook
from lipto_engine.model import Project
from lipto_engine.storage import project_file, records

FORMAT, VERSION = "lipto-workbook", 2
_BETWEEN = " > "
INPUT_SHEETS = ("Settings", "Rules", "Periods", "Installed", *(kind.title() for kind in KINDS))


def own_settings(book: Workbook) -> dict[str, Any] | None:
    """The project's keys other than its lists; None if LIPTO did not write the workbook."""
    rows = book.values("Settings") if "Settings" in book.titles else []
    flat = {str(row[0]): row[1] for row in rows if len(row) > 1 and row[1] is not None}
    if flat.get("format") != FORMAT:
        return None
    settings: dict[str, Any] = {"format": project_file.FORMAT, "version": project_file.VERSION}
    groups: dict[str, dict[str, Any]] = {}
    for key, value in records.without_header(flat, FORMAT, VERSION, "").items():
        group, dot, name = key.partition(".")
        if dot:
            groups.setdefault(group, {})[name] = value
        elif key != "key" and isinstance(value, str | int | float):
            settings[key] = value
    rules = {row["key"]: row.get("value") for row in _records(book, "Rules") if "key" in row}
    return settings | groups | {"rules": rules, "periods": _records(book, "Periods")}


def _records(book: Workbook, title: str) -> list[dict[str, Any]]:
    header, *rows = (book.values(title) if title in book.titles else []) or [()]
    return [dict(zip(header, row, strict=False)) for row in rows if row]


def _with_lists(item: dict[str, Any]) -> dict[str, Any]:
    """A cell holds a list as its items between semicolons."""
    for key in ("risks", "regenerators"):
        if item.get(key) is not None:
            item[key] = list(risk_names(item[key], exported=True))
    if item.get("first_slots") is not None:
        item["first_slots"] = [
            [number_of(first, "first_slots", "") for first in part.split(">")]
            for part in key_of(item["first_slots"]).split(";")
        ]
    if item.get("by_period") is not None:
        values = str(item["by_period"]).split(";")
        item["by_period"] = [number_of(value, "by_period", "") for value in values]
    return item


def _route(text: Any, nodes: set[str]) -> list[str]:
    """A node's name may itself hold the sign that stands between names."""
    names: list[str] = []
    for part in key_of(text).split(_BETWEEN):
        if names and names[-1] not in nodes:
            names[-1] += _BETWEEN + part
        else:
            names.append(part)
    return names


def read_own_workbook(book: Workbook, settings: dict[str, Any]) -> Project | None:
    """Every name to the letter. None if an edit has made the sheets need a table's reading."""
    try:
        lists: dict[str, Any] = {
            kind: [*map(_with_lists, _records(book, kind.title()))] for kind in KINDS
        }
        nodes = {key_of(node.get("name")) for node in lists["nodes"]}
        lists["installed"] = [
            _with_lists(path) | {"route": _route(path.get("route"), nodes)}
            for path in _records(book, "Installed")
        ]
        project = project_file.project_from_json(settings | lists)
    except InputError:
        return None
    return None if any(item.extra for kind in KINDS for item in getattr(project, kind)) else project


def empty_project(book: Workbook, settings: dict[str, Any], notes: Notes) -> Project:
    """The settings and the rules, for an edited workbook whose lists are read as tables."""
    if _records(book, "Installed"):
        notes.warn(
            "The installed lightpaths were left out, as the other sheets are no longer as they were"
            " exported."
        )
    return project_file.project_from_json(settings | {kind: [] for kind in KINDS})
