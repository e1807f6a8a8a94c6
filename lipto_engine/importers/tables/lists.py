"""Reading a sheet by its layout."""

import re
import unicodedata
from collections.abc import Collection

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Frame, Site, Span, Traffic, too_many
from lipto_engine.importers.numbers import DecimalMark
from lipto_engine.importers.places import on_globe
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.delimited import SPACES
from lipto_engine.importers.tables.headers import Role
from lipto_engine.importers.tables.layout import FIGURES, QUANTITIES, ROLES, Layout
from lipto_engine.importers.tables.matrices import read_matrix
from lipto_engine.importers.tables.records import Records
from lipto_engine.importers.tables.rows import (
    note_length_unit,
    preamble_unit,
)
from lipto_engine.importers.tables.sheet import Sheet, column_letters
from lipto_engine.importers.tables.values import ValueReader
from lipto_engine.importers.units import Quantity, Unit, find_unit
from lipto_engine.model import LineRate
from lipto_engine.model.limits import MAX_COUNTS, require_count, shown

_UNLIMITED = re.compile(r"unlimited|inf(inite|inity)?|∞|any|no limit", re.IGNORECASE)
_HEMISPHERES = {"lon": "EW", "lat": "NS"}
_HEADERS = {
    "nodes": "name, longitude, latitude",
    "links": "from, to, km",
    "demands": "source, target, Gb/s",
    "rates": "name, Gb/s, power, reach",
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
    for doubt in layout.doubts:
        draft.notes.warn(doubt)
    if top := layout.start if layout.header is None else layout.header:
        draft.notes.remark(f"Rows above the table were skipped: {some(sheet.numbers[:top])}.")
    if layout.matrix:
        read_matrix(sheet, layout, decimal, draft)
    else:
        _List(sheet, layout, decimal, known, draft).read()
    if not (draft.sites or draft.spans or draft.traffic or draft.rates):
        where = f"sheet {sheet.title}" if sheet.title else ""
        raise EmptyTableError(f"the table holds no {layout.kind}", "Add some rows", item=where)
    return draft


class EmptyTableError(InputError):
    """A table with no items, which is no fault in a workbook that has others."""


class _List:
    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        decimal: DecimalMark | None,
        known: Collection[str],
        draft: Draft,
    ) -> None:
        self._sheet, self._layout, self._draft = sheet, layout, draft
        self._records = Records(sheet, layout, known, draft.notes)
        self._at = self._records.at
        figures = [index for index, role in enumerate(layout.roles) if role in FIGURES]
        names = [index for index, role in enumerate(layout.roles) if role and role not in FIGURES]
        self._values = ValueReader(sheet, layout.start, figures, decimal, draft.notes, names)

    def read(self) -> None:
        readers = {
            "nodes": self._read_nodes,
            "links": self._read_links,
            "demands": self._read_demands,
            "rates": self._read_rates,
        }
        readers[self._layout.kind]()
        unused = [
            shown(self._records.header[index])
            if index < len(self._records.header)
            else column_letters(index)
            for index, role in enumerate(self._layout.roles)
            if role is None and (self._records.heading(index).text or not self._records.header)
        ]
        if unused:
            self._draft.notes.remark(f"Columns that were not used: {some(unused)}.")

    def _stated_unit(self, role: Role, quantity: Quantity) -> Unit | None:
        chosen = QUANTITIES.get(self._layout.kind) == quantity
        if chosen and self._layout.unit:
            return self._layout.unit
        heading = self._records.heading(self._at[role])
        unit = heading.unit_of(quantity)
        if not unit and heading.bracketed() and quantity != "power":
            self._draft.notes.warn(f"The heading {shown(heading.text)} has no known unit.")
        return unit or (preamble_unit(self._sheet, self._layout, quantity) if chosen else None)

    def _measure(
        self, row: int, role: Role, quantity: Quantity
    ) -> tuple[float | None, Unit | None]:
        value, unit = self._values.measure(row, self._at[role], quantity)
        if not unit and (text := self._sheet.text(row, self._at.get("unit", -1))):
            unit = find_unit(text, quantity)
            if not unit:
                where = self._sheet.where(row, self._at["unit"])
                raise InputError(
                    f"{shown(text)} is no unit of {quantity}", "Correct it", item=where
                )
        return value, unit

    def _read_links(self) -> None:
        draft, units = self._draft, set()
        stated = self._stated_unit("km", "length")
        draft.one_way_links = self._at["km_from"] < 0
        for row, (a, b) in self._records.having("source", "target"):
            km, unit = self._measure(row, "km", "length")
            if km is not None:
                units.add(unit := unit or stated)
                km = unit.convert(km) if unit else km
            span = Span(a, b, km, self._sheet.where(row))
            if (origin := self._sheet.text(row, self._at["km_from"])) == "positions":
                span = span._replace(km_from="positions")
            draft.add_span(span._replace(km_from="estimate") if origin == "estimate" else span)
        for unit in sorted(units, key=str):
            note_length_unit(unit, draft)

    def _read_demands(self) -> None:
        draft, blank = self._draft, []
        stated = self._stated_unit("gbps", "traffic")
        draft.verbatim = self._records.own
        if self._records.has_more_pairs_than(MAX_COUNTS["demands"]):
            raise too_many("demands")
        for row, (source, target) in self._records.having("source", "target"):
            amount, unit = self._measure(row, "gbps", "traffic")
            if amount is None:
                blank.append(self._sheet.numbers[row])
            else:
                where = self._sheet.where(row)
                draft.add_traffic(Traffic(source, target, amount, where, unit or stated))
                draft.units_certain |= unit is not None
        if blank:
            draft.notes.warn(f"Rows that state no traffic were skipped: {some(blank)}.")

    def _read_nodes(self) -> None:
        draft, frame = self._draft, self._grid_frame()
        only_names = set(self._layout.roles) <= {"name", None} and len(self._records.header) < 2
        whole_lines = only_names and self._sheet.separator == SPACES
        for row, (name,) in self._records.having("name"):
            where = self._sheet.where(row)
            if whole_lines:
                name = " ".join(map(str, self._sheet.rows[row]))
            name = name if self._records.own else unicodedata.normalize("NFC", name)
            site = Site(self._sheet.text(row, self._at["id"]) or name, name, where=where)
            if position := self._position(row, "lon", "lat"):
                if not on_globe(position):
                    raise InputError(
                        f"longitude {position[0]:g} and latitude {position[1]:g} are no place",
                        "Check that the columns are not swapped, or head them x and y",
                        item=where,
                    )
                site = site._replace(position=position)
            elif position := self._position(row, "x", "y"):
                site = site._replace(position=position, frame=frame)
            draft.add_site(site)
        unsaid = not self._records.own and not self._records.heading(self._at["x"]).unit_of(
            "length"
        )
        if frame is Frame.KM and unsaid and any(site.frame is frame for site in draft.sites):
            draft.notes.warn("x and y were taken as km. For degrees, head them lon and lat.")

    def _grid_frame(self) -> Frame:
        heading = self._records.heading(self._at["x"])
        if not self._records.header:
            return Frame.LIKELY_DEGREES
        return Frame.KM if heading.words == ("x",) or heading.unit_of("length") else Frame.DRAWING

    def _coordinate(self, row: int, role: Role) -> float | None:
        column = self._at[role]
        if role in _HEMISPHERES or not self._records.header:
            return self._values.degrees(row, column, _HEMISPHERES.get(role, ""))
        value, unit = self._values.measure(row, column, "length")
        unit = unit or self._records.heading(column).unit_of("length")
        return unit.convert(value) if unit and value else value

    def _position(self, row: int, first: Role, second: Role) -> tuple[float, float] | None:
        east, north = self._coordinate(row, first), self._coordinate(row, second)
        if east is not None and north is not None:
            return east, north
        if east is not None or north is not None:
            cause = f"only one of {ROLES['nodes'][first]} and {ROLES['nodes'][second]} is given"
            raise InputError(cause.lower(), "Give both or neither", item=self._sheet.where(row))
        return None

    def _read_rates(self) -> None:
        draft = self._draft
        quantities: dict[Role, Quantity] = {"gbps": "traffic", "power": "power"}
        quantities |= {"reach_km": "length", "power_per_km": "power"}
        stated = {role: self._stated_unit(role, quantity) for role, quantity in quantities.items()}
        if "units" in self._records.heading(self._at["power"]).words:
            draft.power_unit = "relative"
        for row, _ in self._records.having("gbps", "power"):
            values: dict[str, float] = {}
            for role, quantity in quantities.items():
                if role == "reach_km" and _UNLIMITED.fullmatch(
                    self._sheet.text(row, self._at[role])
                ):
                    continue
                value, unit = self._measure(row, role, quantity)
                if value is not None:
                    unit = unit or stated[role]
                    values[role] = unit.convert(value) if unit else value
                    if unit and role == "power":
                        draft.power_unit = "W"
                    elif not unit and role == "gbps":
                        draft.notes.warn("No unit of capacity is stated, so it was taken as Gb/s.")
                    elif role == "reach_km":
                        note_length_unit(unit, draft)
            self._add_rate(row, values)
        if unlimited := [rate.name for rate in draft.rates if rate.reach_km is None]:
            draft.notes.remark(f"With no reach stated, and so unlimited: {some(unlimited)}.")

    def _add_rate(self, row: int, values: dict[str, float]) -> None:
        rates = self._draft.rates
        try:
            if "gbps" not in values or "power" not in values:
                raise InputError("a rate needs its capacity and its power", "Fill them in")
            name = self._sheet.text(row, self._at["name"]) or f"{values['gbps']:g}G"
            if any(rate.name == name for rate in rates):
                raise InputError(f"two rates are named {shown(name)}", "Give each its own name")
            reach_km, per_km = values.get("reach_km"), values.get("power_per_km", 0)
            rates.append(LineRate(name, values["gbps"], values["power"], reach_km, per_km))
            require_count("rates", len(rates))
        except InputError as error:
            raise error.located(item=self._sheet.where(row)) from None
