"""Which columns of a list a pasted block belongs to."""

from collections.abc import Sequence

from lipto_engine.importers.numbers import is_blank, is_number
from lipto_gui.tables.sheets.sheet import Field, Kind


def is_header(line: Sequence[str], columns: Sequence[Field]) -> bool:
    return len(line) == len(columns) and all(
        text.strip() in (column.title, column.key)
        for text, column in zip(line, columns, strict=True)
    )


def named_columns(names: Sequence[str], known: Sequence[Field]) -> tuple[Field, ...] | None:
    """The columns of whole rows, by their titles or keys. Optional ones may be left out."""
    wanted = {name.strip() for name in names}
    columns = tuple(c for c in known if not c.optional or wanted & {c.title, c.key})
    return columns if is_header(names, columns) else None


def has_other_header(lines: Sequence[Sequence[str]], columns: Sequence[Field]) -> bool:
    return len(columns) > 1 and any(
        column.kind is Kind.NUMBER and _has_heading([line[place] for line in lines[:10]], column)
        for place, column in enumerate(columns)
    )


def _has_heading(texts: Sequence[str], column: Field) -> bool:
    """Whether words stand above the first number of a column."""
    first = next((place for place, text in enumerate(texts) if is_number(text)), 0)
    return any(not is_blank(text) and text.strip() != column.blank for text in texts[:first])
