"""Importing in two steps, for the window: look at a file, then read its tables as the user says."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from lipto_engine.importers.assembly import Assembly
from lipto_engine.importers.formats.detect import Content, read_content
from lipto_engine.importers.importing import add_network, note_source, project_name
from lipto_engine.importers.names import name_key
from lipto_engine.importers.options import TABLE_KINDS, Kind, Options, Source, source_name
from lipto_engine.importers.parts import about, add_part, add_tables
from lipto_engine.importers.periods import add_periods
from lipto_engine.importers.summary import Imported, Notes
from lipto_engine.importers.tables.choosing import more_links, sheet_kind
from lipto_engine.importers.tables.guessing import guess_layout, kind_by_title
from lipto_engine.importers.tables.layout import Layout
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.model import Project

PREVIEW_CELLS = 8_000


@dataclass(frozen=True, slots=True)
class SheetPreview:
    """The top of a sheet, with a guessed layout for each kind. ``kind`` is None for "skip it"."""

    sheet: Sheet
    row_count: int
    layouts: Mapping[Kind, Layout]
    kind: Kind | None

    @property
    def whole(self) -> bool:
        return len(self.sheet.rows) == self.row_count


@dataclass(frozen=True, slots=True)
class Preview:
    sheets: tuple[SheetPreview, ...]
    legacy_text: bool
    warnings: tuple[str, ...]


def look_at(
    source: Source,
    known: Collection[str],
    options: Options,
    kind: Kind | None = None,
    has_links: bool = False,
) -> Preview | Imported:
    """A preview if ``source`` holds tables; any other format needs none, and is imported."""
    with about(source):
        content = read_content(source, options, known)
        if not content.sheets:
            assembly = Assembly(content.project, options)
            add_network(assembly, source, content, options)
            imported = assembly.finish(project_name(source, content))
            return replace(imported, from_map=content.map is not None)
    kinds = [sheet_kind(sheet) for sheet in content.sheets]
    kinds = [None if found in kinds[:index] else found for index, found in enumerate(kinds)]
    if "links" in kinds:
        first = content.sheets[kinds.index("links")]
        more = more_links((first, guess_layout(first, "links")), content.sheets, Notes())
        for index, sheet in enumerate(content.sheets):
            kinds[index] = "links" if any(sheet is other for other, _ in more) else kinds[index]
    previews = []
    for index, sheet in enumerate(content.sheets):
        layouts = {each: guess_layout(sheet, each) for each in TABLE_KINDS}
        if not any(kinds):
            usual: Kind = "links"
            if has_links and _is_about(sheet, layouts["demands"], known):
                usual = "demands"
            named = kind or kind_by_title(source_name(source))
            if named or not layouts[usual].missing():
                kinds[index] = named or usual
            elif index == len(kinds) - 1:
                kinds[index] = "nodes" if layouts["links"].missing() else "links"
        previews.append(SheetPreview(_top(sheet), len(sheet.rows), layouts, kinds[index]))
    return Preview(tuple(previews), content.legacy_text, tuple(content.notes.warnings))


def import_tables(
    source: Source, layouts: Mapping[int, Layout], base: Project | None, options: Options
) -> Imported:
    """Add the sheets at those places to ``base``, or make a new project of them."""
    with about(source):
        content = read_content(source, options, [node.name for node in base.nodes] if base else ())
        return _join(source, content, layouts, base, options)


def try_tables(
    preview: Preview, layouts: Mapping[int, Layout], base: Project | None, options: Options
) -> Imported:
    """What importing the previewed rows would give."""
    content = Content(sheets=[each.sheet for each in preview.sheets])
    return _join("", content, layouts, base, options)


def import_demands(source: Source, base: Project, options: Options) -> Imported:
    """Add the traffic of a file in a network format to ``base``."""
    with about(source):
        assembly = Assembly(base, options)
        content = read_content(source, options, assembly.nodes)
        add_part(assembly, content, "demands", options)
        note_source(assembly, source, content)
        return assembly.finish()


def import_map(source: Source, base: Project, options: Options) -> Imported:
    """Add a map's sites to ``base``, and join its lines to those and to the project's own."""
    with about(source):
        assembly = Assembly(base, options)
        add_network(assembly, source, read_content(source, options, assembly.nodes), options)
        return assembly.finish()


def import_periods(paths: Sequence[Source], base: Project, options: Options) -> Imported:
    """Replace the traffic of ``base`` by periods, one from each file."""
    assembly = Assembly(base, options)
    add_periods(assembly, paths, options)
    return assembly.finish()


def _join(
    source: Source,
    content: Content,
    layouts: Mapping[int, Layout],
    base: Project | None,
    options: Options,
) -> Imported:
    assembly = Assembly(base or content.project, options)
    # The file may have changed since its preview.
    tables = [(sheet, layouts[n]) for n, sheet in enumerate(content.sheets) if n in layouts]
    add_tables(assembly, tables, options, content.notes)
    skipped = (sheet.title for n, sheet in enumerate(content.sheets) if n not in layouts)
    content.notes.leave_out("Sheets", skipped, matters=False)  # the user has seen them
    note_source(assembly, source, content)
    return assembly.finish(None if base else project_name(source, content))


def _is_about(sheet: Sheet, layout: Layout, known: Collection[str]) -> bool:
    """Whether a table that does not say what it holds speaks of the open project's nodes."""
    column = layout.column("source")
    if column < 0:
        return layout.roles.count("cell") == len(known)
    keys = set(map(name_key, known))
    rows = range(len(sheet.rows))[layout.start :][:100]
    return 2 * sum(name_key(sheet.text(row, column)) in keys for row in rows) > len(rows)


def _top(sheet: Sheet) -> Sheet:
    count = cells = 0
    while count < len(sheet.rows) and (cells < PREVIEW_CELLS or count < 10):
        cells += len(sheet.rows[count])
        count += 1
    return replace(sheet, rows=sheet.rows[:count], numbers=sheet.numbers[:count])
