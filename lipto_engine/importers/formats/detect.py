"""Telling a file's format by its content."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft
from lipto_engine.importers.formats import foreign, gml, gnpy_json, ietf, own_workbook, sndlib
from lipto_engine.importers.formats.archives import archive_parts
from lipto_engine.importers.formats.bracketed import read_bracketed
from lipto_engine.importers.formats.flat_matrices import read_flat_matrices
from lipto_engine.importers.formats.gnpy_workbook import read_gnpy_workbook
from lipto_engine.importers.formats.graphml import read_graphml
from lipto_engine.importers.formats.json_keys import name_unused_keys, unwrapped
from lipto_engine.importers.formats.json_tables import json_sheet, without_brackets, without_tuples
from lipto_engine.importers.formats.net2plan import read_net2plan
from lipto_engine.importers.formats.node_link import is_node_link, is_traffic, read_node_link
from lipto_engine.importers.formats.sectioned import read_sectioned
from lipto_engine.importers.formats.xml_tree import parse_xml
from lipto_engine.importers.limits import MAX_ELEMENTS, too_large
from lipto_engine.importers.maps import geojson, kml, ofds
from lipto_engine.importers.maps.fibre_map import FibreMap
from lipto_engine.importers.maps.geometry_tables import read_geometry_table
from lipto_engine.importers.options import KINDS, Options, Source
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.blocks import blocks_of
from lipto_engine.importers.tables.delimited import split_text
from lipto_engine.importers.tables.guessing import kind_by_title
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.tables.joined_pairs import as_pairs
from lipto_engine.importers.tables.merged_cells import unmerged
from lipto_engine.importers.tables.rows import without_terminator
from lipto_engine.importers.tables.sections import split_sections
from lipto_engine.importers.tables.shapes import squared
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.wide_lists import as_long_list
from lipto_engine.importers.tables.workbook import is_workbook, open_workbook
from lipto_engine.importers.text import decode, is_unicode, tidy
from lipto_engine.model import Project
from lipto_engine.model.limits import shown
from lipto_engine.storage import project_file
from lipto_engine.storage.reading import parse_json, read_bytes

_SNIFFED = 20_000  # characters
_XML = re.compile(
    r"\s*<(?:[?!]|(?:\w+:)?(?:graphml|network|html|svg|gexf|kml)\b|[^,;\t\n]*>\s*(?:<|$))"
)
_JSON = re.compile(r'\s*(?://.*\n\s*)*(?:\x1e?\{\s*(?:["\'}]|$)|\[\s*(?:[\[{"\]]|$))')
_SCRIPT = re.compile(r'\s*(?:var|let|const) \w+ ?= ?(?=\{\s*")')  # web maps keep GeoJSON so
_PRINTED = re.compile(r"(?i)[0-9.] +[-0-9]|inf|nan")  # what JSON's matrices cannot hold
_OBJECT_A_LINE = re.compile(r"\s*+\x1e?\{[^\n]*+(?<=\})\n\x1e?\{")
_SHAPES = frozenset(("matrix", "adjacency"))


@dataclass(slots=True)
class Content:
    """A file holds a ``project``, a ``draft``, a ``map`` or ``sheets``.

    Sheets may come with a project's settings. ``more_sheets`` stand beside a draft or a map.
    """

    project: Project | None = None
    draft: Draft | None = None
    map: FibreMap | None = None
    sheets: list[Sheet] = field(default_factory=list)
    more_sheets: list[Sheet] = field(default_factory=list)
    format: str = "table"
    legacy_text: bool = False  # its encoding is a guess
    notes: Notes = field(default_factory=Notes)


def read_content(source: Source, options: Options, known: Collection[str] = ()) -> Content:
    """``known`` are the names of the nodes so far."""
    content = Content()
    if isinstance(source, str):
        _read_text(source, options, content)
    elif is_workbook(data := read_bytes(source)):
        if parts := archive_parts(data, content.notes):
            _read_archive(parts, options, known, content)
        else:
            _read_workbook(data, options, content)
    else:
        foreign.refuse_foreign_bytes(data)
        content.legacy_text = not is_unicode(data)
        text = decode(data, content.notes, known, options.encoding)
        del data
        _read_text(text, options, content)
    if found := content.draft or content.map:
        content.format = found.format
    if content.draft and not (content.draft.sites or content.draft.traffic or content.draft.hours):
        raise InputError(f"this {content.format} file holds no nodes", "Choose another file")
    return content


def _read_text(text: str, options: Options, content: Content, packed: Collection[str] = ()) -> None:
    text = tidy(text)
    if script := _SCRIPT.match(text, 0, _SNIFFED):
        text = text[script.end() :].rstrip().removesuffix(";")
    if _XML.match(text, 0, _SNIFFED):
        _read_xml(text, content, packed)
    elif _JSON.match(text, 0, _SNIFFED):
        try:
            _read_json(text, content)
        except InputError:
            if (plain := without_brackets(text)) is text or not _PRINTED.search(text):
                raise
            _take_sheets([split_text(plain)], content)
    elif sndlib.SIGNATURE.search(text, 0, _SNIFFED):
        content.draft = sndlib.read_native(text)
    elif gml.SIGNATURE.search(text, 0, _SNIFFED):
        content.draft = gml.read_gml(text)
    else:
        foreign.refuse_foreign_text(text)
        sections = split_sections(text)
        content.draft = read_sectioned(sections, options.decimal) or read_bracketed(text)
        if content.draft:
            return
        if len({section.holds for section in sections} - {None}) > 1:
            content.format = "text of several tables"
            _take_sheets(sections, content)
            return
        foreign.refuse_bracketed_sections(text)
        sheet = split_text(without_brackets(without_tuples(text)))
        content.draft = read_flat_matrices(sheet, options.decimal)
        if not content.draft:
            _take_sheets([sheet], content)


def _take_sheets(sheets: list[Sheet], content: Content) -> None:
    tables: list[Sheet] = []
    for sheet in sheets:
        if part := read_geometry_table(sheet):
            content.map = content.map or FibreMap(part.format)
            content.map.take(part, sheet.title)
        else:
            blocks = blocks_of(unmerged(without_terminator(sheet)))
            tables += (squared(as_long_list(as_pairs(block))) for block in blocks)
    if content.map:
        content.more_sheets += tables
    else:
        content.sheets += tables


def _read_archive(
    parts: dict[str, bytes], options: Options, known: Collection[str], content: Content
) -> None:
    """Its maps make one map, and its tables are like a workbook's sheets."""
    content.format, sheets = "archive of tables", []
    for name, data in parts.items():
        inner = Content(notes=content.notes)
        try:
            _read_text(decode(data, inner.notes, known, options.encoding), options, inner, parts)
        except InputError as error:
            if name.casefold().endswith((".kml", ".geojson")) or len(parts) == 1:
                raise replace(error, item=", ".join(filter(None, (name, error.item)))) from None
            content.notes.warn(f"{name} was not used: {error.cause}.")
            continue
        if inner.map:
            kind = "KMZ" if inner.map.format == "KML" else inner.map.format
            content.map = content.map or FibreMap(kind)
            content.map.take(inner.map, name if len(parts) > 1 else "")
        elif inner.sheets:
            for sheet in inner.sheets:
                sheet.title = f"{PurePosixPath(name).stem} {sheet.title}".strip()
            sheets += inner.sheets
        elif len(parts) == 1:
            content.project, content.draft = inner.project, inner.draft
        else:
            content.notes.leave_out("Files in the archive", [name])
    if content.map:
        content.more_sheets = sheets
    elif sheets:
        content.sheets = sheets
    elif not content.project and not content.draft:
        raise InputError("this archive holds no map and no table", foreign.KNOWN_FORMATS)


def _read_workbook(data: bytes, options: Options, content: Content) -> None:
    book = open_workbook(data, content.notes)
    titles = book.titles
    content.format = "workbook"
    if settings := own_workbook.own_settings(book):
        content.format = "LIPTO workbook"
        others = [title for title in titles if title not in own_workbook.INPUT_SHEETS]
        content.notes.leave_out("Sheets", others)
        content.project = own_workbook.read_own_workbook(book, settings)
        if content.project:
            return
        content.project = own_workbook.empty_project(book, settings, content.notes)
        titles = [title for title in titles if title.lower() in KINDS]
    sheets = [sheet for sheet in map(book.sheet, titles) if sheet.rows]
    if not sheets:
        raise InputError("the workbook is empty", "Choose another file")
    content.draft, rest = read_gnpy_workbook(sheets, options.decimal)
    if content.draft:
        content.more_sheets = rest
    else:
        _take_sheets(sheets, content)


def _read_xml(text: str, content: Content, packed: Collection[str]) -> None:
    root = parse_xml(text)
    if root.tag == "graphml":
        content.draft = read_graphml(root)
    elif root.tag in kml.ROOTS:
        content.map = kml.read_kml(root, packed)
    elif root.tag != "network":
        is_map = root.tag in ("gpx", "osm", "FeatureCollection", "qgis")
        raise InputError(
            f"XML that starts with {shown(root.tag)} is no known format: LIPTO does not read it",
            foreign.AS_MAP if is_map else foreign.KNOWN_FORMATS,
        )
    elif root.find("networkStructure") is not None or root.find("demands") is not None:
        content.draft = sndlib.read_xml(root)
    elif any(root.find(tag) is not None for tag in ("node", "layer", "physicalTopology")):
        content.draft = read_net2plan(root)
    else:
        raise foreign.not_read("another program's XML of a network")


def _read_json(text: str, content: Content) -> None:
    if text.count("{") + text.count("[") > MAX_ELEMENTS:
        raise too_large(MAX_ELEMENTS, "elements")
    if _OBJECT_A_LINE.match(text):
        lines = filter(str.strip, text.replace("\x1e", "").split("\n"))
        text = "[" + ",\n".join(lines) + "]"
    own = f'"{project_file.FORMAT}"' in text
    try:
        data = parse_json(text, unique_keys=True)
    except InputError as error:
        if own:
            raise
        data = parse_json(text)
        content.notes.warn(f"Of a repeated key, only the last value counts: {error.cause}.")
    if isinstance(data, dict) and (
        str(data.get("format")).casefold().startswith("lipto-")
        or ("nodes" in data and {"rates", "power_unit"} & data.keys())  # it has lost its header
    ):
        content.project, content.format = project_file.project_from_json(data), "LIPTO project"
        return
    data = ofds.as_network(data)
    kinds = (geojson.is_geojson, ofds.is_ofds, gnpy_json.is_topology, ietf.is_ietf, is_node_link)
    found = unwrapped(data, lambda value: any(fits(value) for fits in kinds), content.notes)
    if found is None and gnpy_json.is_requests(data):
        content.draft = gnpy_json.read_requests(data)
    elif found is None and (sheet := json_sheet(data)):
        content.format = "JSON table"
        _take_sheets([sheet], content)
    elif found is None and is_traffic(data):
        content.draft = read_node_link(data)
    elif found is None and (sheet := _only_table(data, content.notes)):
        content.format = "JSON table"
        _take_sheets([sheet], content)
    elif found is None:
        raise _foreign_json(data)
    elif geojson.is_geojson(found):
        content.map = geojson.read_geojson(found)
    elif ofds.is_ofds(found):
        content.map = ofds.read_ofds(found)
    elif gnpy_json.is_topology(found):
        content.draft = gnpy_json.read_gnpy(found)
    elif ietf.is_ietf(found):
        content.draft = ietf.read_ietf(found)
    else:
        content.draft = read_node_link(found)


def _only_table(data: Any, notes: Notes) -> Sheet | None:
    """A table under a key that says what it is, as in {"traffic_matrix": [[0, 1], [1, 0]]}."""
    items = data.items() if isinstance(data, dict) else ()
    said = ((k, v) for k, v in items if kind_by_title(k) or _SHAPES & {*heading_of(k).words})
    tables = {key: sheet for key, value in said if (sheet := json_sheet(value))}
    if len(tables) != 1:
        return None
    name_unused_keys(data, tables, notes)
    key, sheet = tables.popitem()
    sheet.holds = kind_by_title(key)
    if not sheet.holds and heading_of(key).names_another_figure():
        notes.warn(f"The figures come from {shown(key)}, which may hold no lengths or traffic.")
    return sheet


def _foreign_json(data: Any) -> InputError:
    keys = data.keys() if isinstance(data, dict) else set()
    if {"arcs", "objects"} <= keys:
        return foreign.not_read("TopoJSON", foreign.AS_MAP)
    if "features" in keys:
        return foreign.not_read("Esri JSON", foreign.AS_MAP)
    if "Edfa" in keys:
        return foreign.not_read("GNPy's list of equipment", "Give its topology")
    return InputError(
        "this JSON holds no network in a format that LIPTO reads", foreign.KNOWN_FORMATS
    )
