"""Lists that give no column to each end: both in one cell, or a row of a node's neighbours."""

import re
from dataclasses import replace

from lipto_engine.importers.draft import key_of
from lipto_engine.importers.tables.delimited import NONE
from lipto_engine.importers.tables.rows import end_columns, is_comment
from lipto_engine.importers.tables.sheet import Cell, Row, Sheet
from lipto_engine.importers.tables.values import holds_number
from lipto_engine.model.limits import MAX_COUNTS

# The surer marks come first, so that "Aix-en-Provence - Nice" keeps its hyphens.
_MARKS = [*map(re.compile, (r"<?-{1,2}>|<?=>|[→↔]", r" [-–—] ", r"--?|[–—]", ","))]
_HEADING = re.compile(r"(?i)(node |od |site )?(link|edge|arc|pair|route|span|section|demand)s?")


def split_pair(text: str) -> list[str] | None:
    """The two names in "A-B", "A -> B" or "(A, B)"."""
    text = text.removeprefix("(").removesuffix(")") if text.startswith("(") else text
    for mark in _MARKS:
        if len(ends := [end.strip(" '") for end in mark.split(text, 2)]) > 1:
            return ends if len(ends) == 2 and all(ends) else None
    return None


def as_pairs(sheet: Sheet) -> Sheet:
    """Such a list with a column for each end, and any other sheet as it is."""
    if sheet.holds in ("nodes", "rates", "risks") or len(sheet.rows) > MAX_COUNTS["demands"]:
        return sheet
    return _joined(sheet) or _neighbours(sheet) or sheet


def _joined(sheet: Sheet) -> Sheet | None:
    """Names such as DE-1 are no pairs: some node must stand first in one and last in another."""
    rows: list[Row] = []
    firsts: set[str] = set()
    lasts: set[str] = set()
    headed = False
    for row in sheet.rows:
        if is_comment(row):
            rows.append(row)
        elif not firsts and not headed and _HEADING.fullmatch(key_of(row[0])):
            if end_columns(row):
                return None
            rows.append(["from", "to", *row[1:]])
            headed = True
        elif (ends := split_pair(key_of(row[0]))) and row[1:] and all(map(_is_figure, row[1:])):
            rows.append([*ends, *row[1:]])
            firsts.add(ends[0])
            lasts.add(ends[1])
        else:
            return None
    if not firsts & lasts or not (headed or len(rows[-1]) == 3):  # else it may place nodes
        return None
    remarks = ("Its first column was split into the two ends.",)
    return replace(sheet, rows=rows, remarks=remarks, merges=())


def _is_figure(cell: Cell) -> bool:
    return cell == "" or holds_number(cell)


def _neighbours(sheet: Sheet) -> Sheet | None:
    """Rows of differing widths, one for each node, that hold nothing but nodes."""
    if len(sheet.rows) > 2 * MAX_COUNTS["nodes"]:
        return None
    lines = [
        (n, row) for n, row in zip(sheet.numbers, sheet.rows, strict=True) if not is_comment(row)
    ]
    if sheet.separator == NONE:  # names alone, in rows of any width, show no separator
        lines = [(number, [*key_of(row[0]).split()]) for number, row in lines]
    nodes = {row[0] for _, row in lines}
    if len(nodes) < max(len(lines), 3) or "" in nodes or len({len(row) for _, row in lines}) < 2:
        return None
    if not all(len({*row}) == len(row) and nodes.issuperset(row) for _, row in lines):
        return None
    if any(key_of(row[0]) == "0" and key_of(row[-1]) == "0" for _, row in lines[:1]):
        return None  # a lower triangle starts so
    pairs = [(n, [row[0], other]) for n, row in lines for other in row[1:]]
    return replace(
        sheet,
        merges=(),
        rows=[["from", "to"], *(pair for _, pair in pairs)],
        numbers=[lines[0][0], *(n for n, _ in pairs)],
        remarks=("Each row was taken as a node and its neighbours.",),
    )
