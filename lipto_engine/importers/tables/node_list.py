"""A list of nodes, with their positions."""

import unicodedata

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Frame, Site
from lipto_engine.importers.places import on_globe
from lipto_engine.importers.tables.headers import Role
from lipto_engine.importers.tables.layout import ROLES
from lipto_engine.importers.tables.list_reader import ListReader

_HEMISPHERES = {"lon": "EW", "lat": "NS"}


class NodeListReader(ListReader):
    def _read_rows(self) -> None:
        draft, frame = self._draft, self._grid_frame()
        whole_lines = self._whole_lines()
        for row, (name,) in self._records.having("name"):
            where = self._sheet.where(row)
            if whole_lines:
                name = " ".join(map(str, self._sheet.rows[row]))
            name = name if self._records.own else unicodedata.normalize("NFC", name)
            site = Site(self._sheet.text(row, self._at["id"]) or name, name, where=where)
            site = site._replace(rules=self._rules.of(row))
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
