"""Which of a file's sheets holds what."""

from lipto_engine.errors import InputError
from lipto_engine.importers.names import name_key
from lipto_engine.importers.options import TABLE_KINDS, Kind
from lipto_engine.importers.status import is_doubtful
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
    """A workbook's sheets of each kind. A lone table is links, whatever it looks like."""
    kinds = [sheet_kind(sheet) for sheet in sheets]
    if len(sheets) == 1 and kinds[0] in ("nodes", "rates", "risks") and kind_by_headings(sheets[0]):
        onto = ", beside the network that has these links" * (kinds[0] == "risks")
        raise InputError(
            f"this table holds {kinds[0]}, not links", f"Give it as --{kinds[0]}{onto}"
        )
    if len(sheets) == 1 and kinds[0] == "demands":
        notes.warn("It was read as links, but it looks like demands. If so, give it as --demands.")
    if len(sheets) == 1 or not any(kinds):
        return choose_tables(sheets, "links", notes)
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
    chosen = list(tables.values())
    if "links" in tables:
        chosen += more_links(tables["links"], sheets, notes)
    used = [sheet for sheet, _ in chosen]
    for sheet in sheets[:1]:
        unused = (other.title for other in sheets if not any(other is own for own in used))
        notes.leave_out(f"{sheet.noun.title()}s", unused)
    return chosen


def more_links(first: Table, sheets: list[Sheet], notes: Notes) -> list[Table]:
    """The sheets that continue a list of links: headed alike, joined to it, and with new pairs."""
    tables, headings = [first], _headings(first)
    titled = kind_by_title(first[0].title)  # beside "Links", "Shortest paths" is something else
    others = [s for s in sheets if s is not first[0] and kind_by_title(s.title) == titled]
    others = [sheet for sheet in others if not is_doubtful(sheet.title)]
    if not headings or not others:
        return []
    known = _pairs(first)
    for sheet in others:
        table = sheet, guess_layout(sheet, "links")
        if sheet_kind(sheet) != "links" or _headings(table) != headings:
            continue
        pairs = _pairs(table)
        if repeated := next((ends for pair, ends in pairs.items() if pair in known), None):
            notes.warn(
                f"The {sheet.noun} {sheet.title} lists {repeated} again, so it may be another"
                " version or layer of the network. To add it, copy its rows under the others."
            )
        elif set().union(*pairs) & set().union(*known):
            known |= pairs
            tables.append(table)
    if len(tables) > 1:
        titles = some((sheet.title for sheet, _ in tables), 40)
        notes.warn(f"The links of several {first[0].noun}s were read as one network: {titles}.")
    return tables[1:]


def _headings(table: Table) -> list[str]:
    sheet, layout = table
    if layout.header is None or layout.matrix or layout.missing():
        return []
    return [name_key(str(cell)) for cell in sheet.rows[layout.header] if cell != ""]


def _pairs(table: Table) -> dict[frozenset[str], str]:
    """Each pair of ends, and how it is written."""
    sheet, layout = table
    columns = layout.column("source"), layout.column("target")
    rows = range(layout.start, len(sheet.rows))
    ends = ([sheet.text(row, column) for column in columns] for row in rows)
    return {frozenset(map(name_key, pair)): " - ".join(pair) for pair in ends if all(pair)}


def _misfit(table: Table) -> tuple[int, bool]:
    sheet, layout = table
    return len(layout.missing()), kind_by_headings(sheet) not in (None, layout.kind)


def choose_table(sheets: list[Sheet], kind: Kind, notes: Notes) -> Table:
    """The sheet that says it holds ``kind``, or else the first that can be read so."""
    table = _fittest(sheets, kind)
    _name_the_others([table], sheets, notes)
    return table


def choose_tables(sheets: list[Sheet], kind: Kind, notes: Notes) -> list[Table]:
    """That sheet, and those that continue its links."""
    table = _fittest(sheets, kind)
    tables = [table, *(more_links(table, sheets, notes) if kind == "links" else ())]
    _name_the_others(tables, sheets, notes)
    return tables


def _fittest(sheets: list[Sheet], kind: Kind) -> Table:
    def fitness(table: Table) -> tuple[bool, ...]:
        sheet, layout = table
        said = sheet_kind(sheet) if len(sheets) > 1 else None
        return said == kind, not layout.missing(), said is None, not layout.doubts

    return max(((sheet, guess_layout(sheet, kind)) for sheet in sheets), key=fitness)


def _name_the_others(tables: list[Table], sheets: list[Sheet], notes: Notes) -> None:
    if others := [s.title for s in sheets if not any(s is used for used, _ in tables)]:
        chosen = " and the ".join(f"{sheet.noun} {sheet.title}" for sheet, _ in tables)
        notes.warn(f"The {tables[0][1].kind} come from the {chosen}, and not {some(others, 40)}.")
