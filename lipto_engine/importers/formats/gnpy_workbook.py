"""GNPy's workbooks: sites of three types, a row for each span, and optional services."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Frame, Site, Span, Traffic, key_of
from lipto_engine.importers.names import NameIndex, keyword, name_key
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.summary import rows_text, some
from lipto_engine.importers.tables.headers import heading_of
from lipto_engine.importers.tables.rows import is_total
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import ValueReader, holds_number
from lipto_engine.importers.units import UNITS
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import count_text

DEFAULT_SPAN_KM = 80  # GNPy's, for a blank distance

_TYPES = ("ROADM", "ILA", "FUSED")
_HEADINGS = (
    "city", "latitude", "longitude", "node a", "node z", "distance (km)", "fiber type", "source",
    "destination", "path bandwidth",
)  # fmt: skip
_Row = tuple[str, list[str], list[float | None]]  # its place, its texts and its numbers


class _Columns(NamedTuple):
    sheet: Sheet
    header: int
    places: dict[str, list[int]]

    def rows(
        self, texts: tuple[str, ...], numbers: list[int], draft: Draft, decimal: DecimalMark | None
    ) -> Iterator[_Row]:
        """The rows that have the first of ``texts``."""
        sheet = self.sheet
        reader = ValueReader(sheet, self.header + 1, numbers, decimal, draft.notes)
        columns = [self.column(name) for name in texts]
        skipped = []
        for row in range(self.header + 1, len(sheet.rows)):
            words = [key_of(sheet.cell(row, column)) for column in columns]
            if words[0] and not (row == len(sheet.rows) - 1 and is_total(words[0])):
                values = [reader.number(row, column) for column in numbers]
                yield sheet.where(row), words, values
            elif not words[0] and any(words):
                skipped.append(sheet.numbers[row])
        if skipped:
            where = f"sheet {sheet.title}, {rows_text(skipped)}"
            draft.notes.warn(f"Skipped, as {shown(texts[0].title())} is blank: {where}.")

    def column(self, name: str) -> int:
        return self.places.get(name, [-1])[0]

    def name_unused(self, draft: Draft) -> None:
        sheet, rows = self.sheet, range(self.header + 1, len(self.sheet.rows))
        unused = (
            shown(sheet.text(self.header, column))
            for name, columns in self.places.items()
            for column in columns
            if name not in ("", *_HEADINGS)
            and any(holds_number(sheet.cell(row, column)) for row in rows)
        )
        draft.notes.leave_out(f"Columns of figures in {sheet.title}", unused)


def _find(sheets: Mapping[str, Sheet], title: str, *headings: str) -> _Columns | None:
    sheet = sheets.get(title)
    for index, row in enumerate(sheet.rows[:30] if sheet else ()):
        places = defaultdict(list)
        for column, cell in enumerate(row):
            text = name_key(key_of(cell))
            # GNPy looks for each of its headings inside a cell, so a unit may be added.
            known = (heading for heading in _HEADINGS if text.startswith(heading))
            places[next(known, text)].append(column)
        if sheet and all(heading in places for heading in headings):
            return _Columns(sheet, index, dict(places))
    return None


def read_gnpy_workbook(
    book: list[Sheet], decimal: DecimalMark | None
) -> tuple[Draft | None, list[Sheet]]:
    """The draft, or None if the workbook is not GNPy's; and the sheets that it has not read."""
    sheets = {name_key(sheet.title): sheet for sheet in book}
    nodes = _find(sheets, "nodes", "city")
    links = _find(sheets, "links", "node a", "node z", "distance (km)")
    if not nodes or not links:
        return None, book
    # A planner's own workbook may use the same headings, but not GNPy's types of site.
    rows = range(nodes.header + 1, len(nodes.sheet.rows))
    kinds = {keyword(nodes.sheet.text(row, nodes.column("type"))).upper() for row in rows} - {""}
    if not (kinds.intersection(_TYPES) if kinds else "fiber type" in links.places):
        return None, book
    draft = Draft("GNPy workbook", one_way_links=False)
    sites: dict[str, Site] = {}
    types = {}
    axes = [nodes.column("longitude"), nodes.column("latitude")]
    for where, (city, kind), (lon, lat) in nodes.rows(("city", "type"), axes, draft, decimal):
        if city in sites:
            raise InputError(f"{shown(city)} is listed twice", "Keep one row", item=where)
        position = None if lon is None or lat is None else (lon, lat)
        sites[city] = Site(city, city, position, Frame.LIKELY_DEGREES, where)
        types[city] = keyword(kind).upper()
    index = NameIndex(sites)
    spans = _read_spans(links, index, draft, decimal)
    _join_spans(draft, sites, types, spans)
    if unknown := sorted(kinds.difference(_TYPES)):
        draft.notes.warn(f"As in GNPy, these types were taken as amplifier sites: {some(unknown)}.")
    if services := _find(sheets, "service", "source", "destination", "path bandwidth"):
        _read_services(services, draft, decimal)
    read = [part for part in (nodes, links, services) if part]
    for part in read:
        part.name_unused(draft)
    return draft, [sheet for sheet in book if not any(sheet is part.sheet for part in read)]


def _site_named(index: NameIndex, typed: str, where: str) -> str:
    try:
        if (name := index.find(typed)) is None:
            raise index.unknown(typed)
    except InputError as error:
        raise error.located(item=where) from None
    return name


def _read_spans(
    links: _Columns, index: NameIndex, draft: Draft, decimal: DecimalMark | None
) -> list[Span]:
    spans, disagreeing = [], []
    distances = links.places["distance (km)"][:2]
    for where, ends, values in links.rows(("node a", "node z"), distances, draft, decimal):
        a, b = (_site_named(index, end, where) for end in ends)
        lengths = [km for km in values if km is not None]
        if min(lengths, default=0) < 0:
            raise InputError(f"the distance is {min(lengths):g}", "Give 0 or more", item=where)
        if len(set(lengths)) > 1:
            disagreeing.append(f"{a} - {b} ({lengths[0]:g} and {lengths[1]:g} km)")
        spans.append(Span(a, b, lengths[0] if lengths else None, where))
    if disagreeing:
        draft.notes.warn(f"East and west disagree, and east was taken: {some(disagreeing)}.")
    if blank := sum(span.km is None for span in spans):
        draft.notes.warn(
            f"No distance is stated for {count_text(blank, 'span')}. Each is estimated at"
            f" {DEFAULT_SPAN_KM} km, as GNPy does, and its link is marked so."
        )
    return spans


def _join_spans(
    draft: Draft, sites: dict[str, Site], types: dict[str, str], spans: list[Span]
) -> None:
    touching = defaultdict(list)
    for number, span in enumerate(spans):
        touching[span.a].append(number)
        touching[span.b].append(number)
    passing = {name for name in sites if types[name] != "ROADM" and len(touching[name]) == 2}
    if len(passing) == len(sites):  # a ring whose types were left blank
        passing = set()
    used: set[int] = set()
    for start, site in sites.items():
        if start in passing:
            continue
        draft.add_site(site)
        for first in touching[start]:
            chain, here, number = [], start, first
            while number not in used:
                used.add(number)
                chain.append(spans[number])
                here = spans[number].b if spans[number].a == here else spans[number].a
                if here in passing:
                    number = sum(touching[here]) - number  # the other of its two spans
            if chain:
                km = sum(DEFAULT_SPAN_KM if span.km is None else span.km for span in chain)
                link = Span(start, here, round(km, 9), chain[0].where)
                guessed = any(span.km is None for span in chain)
                draft.add_span(link._replace(km_from="estimate") if guessed else link)
    draft.folded = [name for name in sites if name in passing]
    if passing:
        draft.notes.warn(
            "Amplifier and splice sites are not nodes; their spans were joined into links:"
            f" {some(draft.folded)}. To keep one, make its type ROADM."
        )


def _read_services(services: _Columns, draft: Draft, decimal: DecimalMark | None) -> None:
    index = NameIndex(site.key for site in draft.sites)
    bandwidth = [services.column("path bandwidth")]
    heading = heading_of(services.sheet.text(services.header, bandwidth[0]))
    unit, left_out = heading.unit_of("traffic") or UNITS["Gb/s"], []
    for where, ends, (gbps,) in services.rows(("source", "destination"), bandwidth, draft, decimal):
        source, target = (index.find(end) or index.find(end.removeprefix("trx ")) for end in ends)
        if gbps is None or source is None or target is None:
            left_out.append(f"{ends[0]} > {ends[1]} ({where})")
        else:
            draft.add_traffic(Traffic(source, target, gbps, where, unit))
            draft.units_certain = True
    if left_out:
        draft.notes.warn(
            f"Services with no bandwidth, or not between ROADMs, were left out: {some(left_out)}."
        )
