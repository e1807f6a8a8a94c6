"""The way in: files and pasted text to a project and its summary."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from lipto_engine.errors import InputError
from lipto_engine.importers.assembly import Assembly
from lipto_engine.importers.formats.detect import Content, read_content
from lipto_engine.importers.options import TABLE_KINDS, Kind, Options, Source, source_name
from lipto_engine.importers.parts import about, add_part, add_tables, draft_of
from lipto_engine.importers.periods import add_periods
from lipto_engine.importers.summary import Imported
from lipto_engine.importers.tables.choosing import further_tables, network_tables
from lipto_engine.model import Project
from lipto_engine.model.limits import MAX_COUNTS, require_count

_DEFAULTS = Options()


def import_files(
    network: Path | None,
    tables: Mapping[Kind, Path] | None = None,
    options: Options = _DEFAULTS,
    periods: Sequence[Path] = (),
) -> Imported:
    """Read a network in any format, a lone table being its links, and add ``tables`` to it.

    ``periods`` are files of traffic, one matrix each, which become the project's periods.

    Raises:
        InputError: names the file, the row or item, the cause and the remedy.
    """
    waiting = dict(tables or {})
    if not network and not waiting and not periods:
        raise InputError("there is nothing to import", "Name a network file or a table")
    if len(periods) > MAX_COUNTS["periods"]:
        with about(periods[MAX_COUNTS["periods"]]):
            require_count("periods", len(periods))
    content = Content()
    if network:
        with about(network):
            content = read_content(network, options)
    several = len(waiting) + bool(network) + bool(periods) > 1
    assembly = Assembly(content.project, options)
    # A file that is named twice gives each of its tables once.
    later = {kind for kind, path in waiting.items() if network and _same_file(path, network)}
    if network and "nodes" in waiting and (content.map or len(content.sheets) == 1 or later):
        # The nodes go first, since the links may call them by their ids or in another encoding.
        _add_file(assembly, waiting.pop("nodes"), "nodes", options, several)
        if content.legacy_text:
            with about(network):
                content = read_content(network, options, assembly.nodes)
    if network:
        with about(network):
            add_network(assembly, network, content, options, several, later)
    for kind in TABLE_KINDS:
        if kind in waiting:
            _add_file(assembly, waiting[kind], kind, options, several)
    if periods:
        add_periods(assembly, periods, options)
    first = network or next(iter([*(tables or {}).values(), *periods]))
    with about(first):
        return assembly.finish(project_name(first, content))


def _same_file(path: Path, other: Path) -> bool:
    return os.path.realpath(path) == os.path.realpath(other)


def project_name(source: Source, content: Content) -> str:
    if content.project:
        return content.project.name
    stem = source.stem if isinstance(source, Path) else Project().name
    found = content.draft or content.map
    return (found and found.name) or stem.encode(errors="replace").decode()


def add_network(
    assembly: Assembly,
    source: Source,
    content: Content,
    options: Options,
    named: bool = False,
    later: Collection[Kind] = (),
) -> None:
    """Add all that a file holds, but for the kinds that will be read from it ``later``."""
    if draft := draft_of(content, assembly, options):
        assembly.add(replace(draft, traffic=[]) if "demands" in later else draft)
        content.notes.take(draft.notes)
        tables = further_tables(content.more_sheets, content.notes)
        if tables := [table for table in tables if table[1].kind not in later]:
            add_tables(assembly, tables, options, content.notes)
    elif content.sheets:
        tables = network_tables(content.sheets, content.notes)
        tables = [table for table in tables if table[1].kind not in later] or tables
        add_tables(assembly, tables, options, content.notes, may_add_nodes=True)
    note_source(assembly, source, content, named)


def note_source(assembly: Assembly, source: Source, content: Content, named: bool = False) -> None:
    """Put a file in the summary. Among several, its notes are ``named`` after it."""
    assembly.sources.append(f"{source_name(source)} ({content.format})")
    assembly.notes.take(content.notes, f"{source_name(source)}: " if named else "")


def _add_file(assembly: Assembly, path: Path, kind: Kind, options: Options, named: bool) -> None:
    with about(path):
        content = read_content(path, options, assembly.nodes)
        add_part(assembly, content, kind, options)
        note_source(assembly, path, content, named)
