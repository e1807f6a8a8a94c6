"""Which of a file's sheets holds what."""

from lipto_engine.errors import InputError
from lipto_engine.importers.options import TABLE_KINDS, Kind
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.tables.guessing import guess_layout, kind_by_headings, kind_by_title
from lipto_engine.importers.tables.layout import Layout
from lipto_engine.importers.tables.sheet import Sheet

Table = tuple[Sheet, Layout]


def sheet_kind(sheet: Sheet) -> Kind | None:
    titled = kind_by_title(sheet.title)
    if not sheet.holds and titled == "nodes":  # "Node pairs" and "Site to site" are not
        return kind_by_headings(sheet) or titled
    return sheet.holds or titled or kind_by_headings(sheet)


def network_tables(sheets: list[Sheet], notes: Notes) -> list[Table]:
    """A workbook's first sheet of each kind. A lone table is links, whatever it looks like."""
    kinds = [sheet_kind(sheet) for sheet in sheets]
    if len(sheets) == 1 and kinds[0] in ("nodes", "rates", "risks") and kind_by_headings(sheets[0]):
        onto = ", beside the network that has these links" * (kinds[0] == "risks")
        raise InputError(
            f"this table holds {kinds[0]}, not links", f"Give it as --{kinds[0]}{onto}"
        )
    if len(sheets) == 1 and kinds[0] == "demands":
        notes.warn("It was read as links, but it looks like demands. If so, give it as --demands.")
    if len(sheets) == 1 or not any(kinds):
        return [choose_table(sheets, "links", notes)]
    return _first_of_each(sheets, kinds, TABLE_KINDS, notes)


def further_tables(sheets: list[Sheet], notes: Notes) -> list[Table]:
    """What the sheets beside a whole network can add to it."""
    wanted: tuple[Kind, ...] = ("demands", "rates", "risks")
    proven = [kind_by_headings(sheet) for sheet in sheets]
    return _first_of_each(sheets, proven, wanted, notes)


def _first_of_each(
    sheets: list[Sheet], kinds: list[Kind | None], wanted: tuple[Kind, ...], notes: Notes
) -> list[Table]:
    tables: dict[Kind, Table] = {}
    for kind in wanted:
        found = [
            (s, guess_layout(s, kind)) for s, k in zip(sheets, kinds, strict=True) if k == kind
        ]
        # A sheet called "Traffic notes" need not be a table, but one called "Traffic" must be.
        found = [(s, layout) for s, layout in found if not layout.missing() or " " not in s.title]
        if found:
            tables[kind] = min(found, key=_misfit)
    used = [sheet for sheet, _ in tables.values()]
    for sheet in sheets[:1]:
        unused = (other.title for other in sheets if not any(other is own for own in used))
        notes.leave_out(f"{sheet.noun.title()}s", unused)
    return list(tables.values())


def _misfit(table: Table) -> tuple[int, bool]:
    sheet, layout = table
    return len(layout.missing()), kind_by_headings(sheet) not in (None, layout.kind)


def choose_table(sheets: list[Sheet], kind: Kind, notes: Notes) -> Table:
    """The sheet that says it holds ``kind``, or else the first that can be read so."""

    def fitness(table: Table) -> tuple[bool, ...]:
        sheet, layout = table
        said = sheet_kind(sheet) if len(sheets) > 1 else None
        return said == kind, not layout.missing(), said is None, not layout.doubts

    table = max(((sheet, guess_layout(sheet, kind)) for sheet in sheets), key=fitness)
    if others := [sheet.title for sheet in sheets if sheet is not table[0]]:
        chosen = f"{table[0].noun} {table[0].title}"
        notes.warn(f"The {kind} come from the {chosen}, and not {some(others, 40)}.")
    return table
