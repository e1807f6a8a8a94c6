"""Telling a file's format by its content."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft
from lipto_engine.importers.formats import gml, gnpy_json, own_workbook, sndlib
from lipto_engine.importers.formats.gnpy_workbook import read_gnpy_workbook
from lipto_engine.importers.formats.graphml import read_graphml
from lipto_engine.importers.formats.net2plan import read_net2plan
from lipto_engine.importers.formats.node_link import read_node_link
from lipto_engine.importers.formats.xml_tree import parse_xml
from lipto_engine.importers.limits import MAX_ELEMENTS, too_large
from lipto_engine.importers.options import KINDS, Options, Source
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.delimited import split_text
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.workbook import is_workbook, open_workbook
from lipto_engine.importers.text import decode, is_unicode, tidy
from lipto_engine.model import Project
from lipto_engine.model.limits import shown
from lipto_engine.storage import project_file
from lipto_engine.storage.reading import parse_json, read_bytes

_FORMATS = "Give a project, a table, or SNDlib, GML, GraphML, Net2Plan, GNPy or node-link JSON"
_SNIFFED = 20_000  # characters
_XML = re.compile(
    r"\s*<(?:[?!]|(?:\w+:)?(?:graphml|network|html|svg|gexf)\b|[^,;\t\n]*>\s*(?:<|$))"
)
_JSON = re.compile(r'\s*(?://.*\n\s*)*(?:\{\s*(?:["\'}]|$)|\[\s*(?:[\[{"\]]|$))')


@dataclass(slots=True)
class Content:
    """A file holds a ``project``, a ``draft`` or ``sheets``. Those may come with settings."""

    project: Project | None = None
    draft: Draft | None = None
    sheets: list[Sheet] = field(default_factory=list)
    format: str = "table"
    legacy_text: bool = False  # its encoding is a guess
    notes: Notes = field(default_factory=Notes)


def read_content(source: Source, options: Options, known: Collection[str] = ()) -> Content:
    """``known`` are the names of the nodes so far."""
    content = Content()
    if isinstance(source, Path):
        data = read_bytes(source)
        if is_workbook(data):
            _read_workbook(data, options, content)
            return content
        content.legacy_text = not is_unicode(data)
        source = decode(data, content.notes, known, options.encoding)
        del data
    text = tidy(source)
    if _XML.match(text, 0, _SNIFFED):
        content.draft = _read_xml(text)
    elif _JSON.match(text, 0, _SNIFFED):
        _read_json(text, content)
    elif sndlib.SIGNATURE.search(text, 0, _SNIFFED):
        content.draft = sndlib.read_native(text)
    elif gml.SIGNATURE.search(text, 0, _SNIFFED):
        content.draft = gml.read_gml(text)
    else:
        content.sheets = [split_text(text)]
    if content.draft:
        content.format = content.draft.format
        if not content.draft.sites and not content.draft.traffic:
            raise InputError(f"this {content.format} file holds no nodes", "Choose another file")
    return content


def _read_workbook(data: bytes, options: Options, content: Content) -> None:
    book = open_workbook(data, content.notes)
    titles = book.titles
    content.format = "workbook"
    if settings := own_workbook.own_settings(book):
        content.format = "LIPTO workbook"
        content.project = own_workbook.read_own_workbook(book, settings)
        if content.project:
            return
        content.project = own_workbook.empty_project(settings)
        titles = [title for title in titles if title.lower() in KINDS]
    sheets = [sheet for sheet in map(book.sheet, titles) if sheet.rows]
    if not sheets:
        raise InputError("the workbook is empty", "Choose another file")
    content.draft = read_gnpy_workbook(sheets, options.decimal)
    if content.draft:
        content.format = content.draft.format
    else:
        content.sheets = sheets


def _read_xml(text: str) -> Draft:
    root = parse_xml(text)
    if root.tag == "graphml":
        return read_graphml(root)
    if root.tag != "network":
        raise InputError(f"XML that starts with {shown(root.tag)} is no known format", _FORMATS)
    if root.find("networkStructure") is not None or root.find("demands") is not None:
        return sndlib.read_xml(root)
    return read_net2plan(root)


def _read_json(text: str, content: Content) -> None:
    if text.count("{") + text.count("[") > MAX_ELEMENTS:
        raise too_large(MAX_ELEMENTS, "elements")
    own = f'"{project_file.FORMAT}"' in text
    data = parse_json(text, unique_keys=own)
    if isinstance(data, dict) and str(data.get("format")).casefold().startswith("lipto-"):
        content.project, content.format = project_file.project_from_json(data), "LIPTO project"
    elif isinstance(data, dict) and (topology := gnpy_json.topology_in(data)):
        content.draft = gnpy_json.read_gnpy(topology)
    elif isinstance(data, dict) and "nodes" in data and not {"rates", "power_unit"} & data.keys():
        content.draft = read_node_link(data)
    elif isinstance(data, dict) and "nodes" in data:  # a project that has lost its header
        content.project = project_file.project_from_json(data)
    else:
        raise InputError("this JSON holds no network", _FORMATS)
