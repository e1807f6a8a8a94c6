"""Reading a sheet by its layout."""

from collections.abc import Callable, Collection

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.options import Kind
from lipto_engine.importers.summary import rows_text
from lipto_engine.importers.tables.layout import ROLES, Layout
from lipto_engine.importers.tables.list_reader import ListReader
from lipto_engine.importers.tables.matrices import stacked_matrices
from lipto_engine.importers.tables.matrix_cells import read_matrix
from lipto_engine.importers.tables.merged_cells import with_merges_filled
from lipto_engine.importers.tables.node_list import NodeListReader
from lipto_engine.importers.tables.pair_lists import (
    DemandListReader,
    LinkListReader,
    RiskListReader,
)
from lipto_engine.importers.tables.rate_list import RateListReader
from lipto_engine.importers.tables.sheet import Sheet
from lipto_engine.model.limits import shown

_READERS: dict[Kind, Callable[..., ListReader]] = {
    "nodes": NodeListReader,
    "links": LinkListReader,
    "demands": DemandListReader,
    "rates": RateListReader,
    "risks": RiskListReader,
}
_HEADERS = {
    "nodes": "name, longitude, latitude",
    "links": "from, to, km",
    "demands": "source, target, Gb/s",
    "rates": "name, Gb/s, power, reach",
    "risks": "risk, a, b",
}


def read_table(
    sheet: Sheet, layout: Layout, decimal: DecimalMark | None, known: Collection[str]
) -> Draft:
    """``known`` names are nodes even where they look like a comment or a total."""
    draft = Draft("matrix" if layout.matrix else "list", closed=False)
    if missing := layout.missing():
        lacking = " or ".join(shown(ROLES[layout.kind][role]) for role in missing)
        where = sheet.where(min(layout.header or 0, len(sheet.rows) - 1))
        remedy = f"Give the {layout.kind} under a header such as: {_HEADERS[layout.kind]}"
        raise InputError(f"found no column for {lacking}", remedy, item=where)
    guessed = layout.header is None and layout.doubts and not layout.matrix
    if guessed and (count := stacked_matrices(sheet, layout.start)) > 1:
        raise InputError(
            f"it holds {count:,} matrices, one under another, and does not say what each is",
            "Give each matrix a file of its own; several can be given as --periods",
            item=sheet.where(layout.start),
        )
    for doubt in layout.doubts:
        draft.notes.warn(doubt)
    if top := layout.start if layout.header is None else layout.header:
        draft.notes.remark(f"Rows above the table were skipped: {rows_text(sheet.numbers[:top])}.")
    for remark in sheet.remarks:
        draft.notes.warn(remark)
    if layout.matrix:
        read_matrix(sheet, layout, decimal, draft)
    else:
        sheet = with_merges_filled(sheet, layout, draft.notes)
        _READERS[layout.kind](sheet, layout, decimal, known, draft).read()
    if not (draft.sites or draft.spans or draft.traffic or draft.rates or draft.risks):
        where = f"{sheet.noun} {sheet.title}" if sheet.title else ""
        raise EmptyTableError(f"the table holds no {layout.kind}", "Add some rows", item=where)
    return draft


class EmptyTableError(InputError):
    """A table with no items, which is no fault in a workbook that has others."""
