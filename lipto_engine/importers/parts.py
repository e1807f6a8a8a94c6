"""Adding tables, or one part of a whole network's file, to an assembly."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from lipto_engine.errors import InputError
from lipto_engine.importers.assembly import Assembly
from lipto_engine.importers.draft import Draft, Site, Span, Traffic, unique_labels
from lipto_engine.importers.formats import foreign
from lipto_engine.importers.formats.detect import Content
from lipto_engine.importers.options import TABLE_KINDS, Kind, Options, Source, source_name
from lipto_engine.importers.rules import RULES
from lipto_engine.importers.summary import Notes
from lipto_engine.importers.tables.choosing import Table, choose_tables
from lipto_engine.importers.tables.guessing import kind_by_headings
from lipto_engine.importers.tables.lists import EmptyTableError, read_table
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.units import UNITS
from lipto_engine.model import Project


def draft_of(content: Content, assembly: Assembly, options: Options) -> Draft | None:
    """A map's lines are joined only now, as they may end at the nodes of an earlier file."""
    if not content.map:
        return content.draft
    from lipto_engine.importers.maps.network import map_draft  # it brings numpy
    from lipto_engine.importers.maps.sites import KnownNodes

    return map_draft(content.map, KnownNodes(assembly.nodes, assembly.find), options.join_km)


def table_draft(table: Table, options: Options, known: Collection[str]) -> Draft:
    try:
        return read_table(*table, options.decimal, known)
    except InputError as error:
        if isinstance(error, EmptyTableError) or not foreign.is_no_table(table[0]):
            raise
        raise InputError(
            "this text is in no format that LIPTO reads. As a table, it fails at"
            f" {error.item or 'its start'}: {error.cause}",
            foreign.KNOWN_FORMATS,
        ) from None


def add_tables(
    assembly: Assembly,
    tables: list[Table],
    options: Options,
    notes: Notes,
    *,
    may_add_nodes: bool = False,
) -> None:
    """Add the tables of one file, nodes first, and gather what they assume in ``notes``."""
    known = set(assembly.nodes)
    drafts: list[tuple[Sheet, Kind, Draft]] = []
    for sheet, layout in sorted(tables, key=lambda table: TABLE_KINDS.index(table[1].kind)):
        try:
            draft = table_draft((sheet, layout), options, known)
        except EmptyTableError:
            if len(tables) == 1:
                raise
            notes.remark(f"The {sheet.noun} {sheet.title} holds no {layout.kind}.")
            continue
        known |= {site.label for site in draft.sites}
        drafts.append((sheet, layout.kind, draft))
    if not drafts:
        raise InputError("its sheets hold only headings", "Add some rows")
    spans = [span for *_, draft in drafts for span in draft.spans]
    listed = any(kind == "nodes" for _, kind, _ in drafts)
    may_add_nodes |= not assembly.nodes  # on a second sheet of links too
    for kind in {kind for _, kind, _ in drafts} if options.replace else ():
        assembly.clear(kind)
    for sheet, kind, draft in drafts:
        assembly.add(draft, spans, may_add_nodes=may_add_nodes and kind == "links" and not listed)
        notes.take(draft.notes, f"{sheet.noun.title()} {sheet.title}: " if len(tables) > 1 else "")


def add_part(assembly: Assembly, content: Content, kind: Kind, options: Options) -> None:
    """Add one kind of item from a table, or from a file that holds a whole network."""
    if sheets := sheets_for(content, kind):
        add_tables(assembly, choose_tables(sheets, kind, content.notes), options, content.notes)
        return
    part = part_of(content, kind, assembly, options)
    items = part.sites if kind == "nodes" else part.spans or part.traffic or part.rates
    if not items and not part.risks:
        raise InputError(f"this {content.format} file holds no {kind}", "Choose another file")
    if options.replace:
        assembly.clear(kind)
    assembly.add(part)
    content.notes.take(part.notes)


def sheets_for(content: Content, kind: Kind) -> list[Sheet]:
    return content.sheets or [s for s in content.more_sheets if kind_by_headings(s) == kind]


def part_of(content: Content, kind: Kind, assembly: Assembly, options: Options) -> Draft:
    project = content.project
    if kind == "rates" and project:
        return Draft(content.format, rates=list(project.rates), power_unit=project.power_unit)
    draft = draft_of(content, assembly, options) or _as_draft(project or Project())
    held = {"links": draft.spans, "demands": draft.traffic, "rates": project and project.rates}
    if others := [other for other, items in held.items() if items and other != kind]:
        draft.notes.remark(f"Only its {kind} were taken, and not its {' or '.join(others)}.")
    content.notes.leave_out("Sheets", (sheet.title for sheet in content.more_sheets))
    if content.map and kind == "links":  # its junctions are new nodes
        return replace(draft, traffic=[])
    return _part(draft, kind, assembly)


def _as_draft(project: Project) -> Draft:
    draft = Draft("LIPTO project", one_way_links=False, verbatim=True, units_certain=True)
    draft.sites = [Site.of(node) for node in project.nodes]
    for number, link in enumerate(project.links, 1):
        rules = {
            rule: value
            for rule in RULES["links"]
            if (value := getattr(link, rule)) not in (None, ())
        }
        draft.add_span(Span(link.a, link.b, link.km, f"link {number}", link.km_from, rules or None))
    for number, d in enumerate(project.demands, 1):
        where, rules = f"demand {number}", {"max_ms": d.max_ms, "protected": d.protected}
        draft.add_traffic(Traffic(d.source, d.target, d.gbps, where, UNITS["Gb/s"], rules))
    if project.periods:
        draft.notes.warn("Its periods were not taken; each demand has its design traffic.")
    if project.equipment:
        draft.wavelengths = project.equipment.wavelengths_per_fibre
    return draft


def _part(draft: Draft, kind: Kind, assembly: Assembly) -> Draft:
    """With nodes in the project, the file's own nodes serve only to name the ends."""
    part = replace(
        draft,
        spans=draft.spans if kind == "links" else [],
        traffic=draft.traffic if kind == "demands" else [],
        risks=[s for s in draft.spans if kind == "risks" and s.rules and s.rules.get("risks")],
    )
    unique = unique_labels(draft.sites, Notes())
    labels = {site.key: label for site, label in zip(draft.sites, unique, strict=True)}
    if kind == "nodes" or not assembly.nodes:
        return part
    if draft.by_place:
        return part
    if draft.anonymous and not set(labels.values()) <= assembly.nodes.keys():
        return part

    def name(key: str) -> str:
        return labels.get(key, key)

    return replace(
        part,
        sites=[],
        closed=False,
        anonymous=False,
        spans=[span._replace(a=name(span.a), b=name(span.b)) for span in part.spans],
        risks=[span._replace(a=name(span.a), b=name(span.b)) for span in part.risks],
        traffic=[t._replace(source=name(t.source), target=name(t.target)) for t in part.traffic],
    )


@contextmanager
def about(source: Source) -> Iterator[None]:
    """Name the file in any error."""
    try:
        yield
    except InputError as error:
        raise error.located(source if isinstance(source, Path) else source_name(source)) from None
