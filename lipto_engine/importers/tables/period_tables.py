"""Tables about periods: their names and hours, or demands with a column for each."""

import re
from collections.abc import Collection, Sequence

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Traffic, key_of
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.tables.layout import Layout
from lipto_engine.importers.tables.records import Records
from lipto_engine.importers.tables.rows import preamble_unit
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.importers.tables.values import ValueReader, holds_nothing, holds_number
from lipto_engine.model import Period
from lipto_engine.model.limits import require_count, shown

_TIME = re.compile(
    r"[0-9]|\b(night|morning|noon|afternoon|evening|day|peak|busy|week(day|end)"
    r"|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)\b",
    re.IGNORECASE,
)
_IN_GBPS = re.compile(r"(?!traffic|demand|total).+ \(Gb/s\)", re.IGNORECASE)


def listed_periods(sheets: Sequence[Sheet], decimal: DecimalMark | None) -> list[Period]:
    """The rows of a lone table headed name and hours; of anything else, none."""
    headings = [key_of(cell).casefold() for cell in sheets[0].rows[0]] if len(sheets) == 1 else []
    if headings not in (["name", "hours"], ["period", "hours"]):
        return []
    sheet, periods = sheets[0], []
    require_count("periods", len(sheet.rows) - 1)
    reader = ValueReader(sheet, 1, [1], decimal or ".", Notes())
    for row in range(1, len(sheet.rows)):
        try:
            periods.append(Period(sheet.text(row, 0), reader.number(row, 1) or 0))
        except InputError as error:
            raise error.located(item=sheet.where(row)) from None
    return periods


def read_period_columns(
    sheet: Sheet, layout: Layout, decimal: DecimalMark | None, known: Collection[str]
) -> Draft | None:
    """A list of demands with several columns headed by times. None for any other table."""
    if layout.matrix or layout.header is None or {"source", "target"} - {*layout.roles}:
        return None
    draft = Draft("list", closed=False)
    records = Records(sheet, layout, known, draft.notes)
    sample = range(layout.start, min(len(sheet.rows), layout.start + 20))
    roles = dict(enumerate(layout.roles))
    free = [c for c in range(len(records.header)) if roles.get(c) in (None, "gbps")]
    # Where every column states Gb/s and none is the traffic as a whole, any names will do.
    stated_alike = all(_IN_GBPS.fullmatch(sheet.text(layout.header, c)) for c in free)
    columns = [
        column
        for column in free
        if (stated_alike or _TIME.search(sheet.text(layout.header, column)))
        and all(
            holds_number(c) or holds_nothing(c) for c in (sheet.cell(r, column) for r in sample)
        )
    ]
    if len(columns) < 2:
        return None
    require_count("periods", len(columns))
    reader = ValueReader(sheet, layout.start, columns, decimal, draft.notes)
    headings = {column: records.heading(column) for column in columns}
    if len({heading.text for heading in headings.values()}) < len(columns):
        where = sheet.where(layout.header)
        raise InputError("two periods have the same heading", "Give each its own", item=where)
    stated, blank = preamble_unit(sheet, layout, "traffic"), []
    units = {column: heading.unit_of("traffic") or stated for column, heading in headings.items()}
    for row, (source, target) in records.having("source", "target"):
        where = sheet.where(row)
        for column, heading in headings.items():
            amount, unit = reader.measure(row, column, "traffic")
            if amount is None:
                blank.append(sheet.where(row, column))
            unit = unit or units[column]
            name = heading.text.removesuffix(" (Gb/s)")
            draft.add_traffic(Traffic(source, target, amount or 0, where, unit, None, name))
    if blank:
        draft.notes.warn(f"Taken as no traffic, with none stated: {some(blank)}.")
    others = [c for c in range(len(records.header)) if roles.get(c) not in ("source", "target")]
    unused = (shown(sheet.text(layout.header, c)) for c in others if c not in headings)
    draft.notes.leave_out("Columns", unused)
    return draft
