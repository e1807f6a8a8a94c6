"""Lists of pairs of nodes: links, demands and shared risks."""

from lipto_engine.importers.draft import Site, Span, Traffic, too_many
from lipto_engine.importers.limits import too_large
from lipto_engine.importers.names import name_key
from lipto_engine.importers.rules import RETURN_ADDED, risk_names, yes_or_no
from lipto_engine.importers.summary import rows_text
from lipto_engine.importers.tables.headers import Role
from lipto_engine.importers.tables.list_reader import ListReader
from lipto_engine.importers.tables.rows import (
    note_length_unit,
)
from lipto_engine.model.limits import MAX_COUNTS

_AXES_OF_ENDS: tuple[tuple[Role, Role], ...] = (
    ("source_lon", "source_lat"),
    ("target_lon", "target_lat"),
)


class LinkListReader(ListReader):
    def _read_rows(self) -> None:
        draft, units = self._draft, set()
        placed: set[str] = set()
        stated = self._stated_unit("km", "length")
        draft.verbatim = self._at["km_from"] >= 0
        draft.one_way_links = not draft.verbatim
        for row, (a, b) in self._records.having("source", "target"):
            km, unit = self._measure(row, "km", "length")
            if km is not None:
                units.add(unit := unit or stated)
                km = unit.convert(km) if unit else km
            span = Span(a, b, km, self._sheet.where(row), rules=self._rules.of(row))
            if (origin := self._sheet.text(row, self._at["km_from"])) == "positions":
                span = span._replace(km_from="positions")
            draft.add_span(span._replace(km_from="estimate") if origin == "estimate" else span)
            for name, (lon, lat) in zip((a, b), _AXES_OF_ENDS, strict=True):
                if self._at[lon] >= 0 and name_key(name) not in placed:
                    placed.add(name_key(name))
                    self._place(row, name, lon, lat)
        for unit in sorted(units, key=str):
            note_length_unit(unit, draft)

    def _place(self, row: int, name: str, lon: Role, lat: Role) -> None:
        """A node is where the first row that names it says."""
        east = self._values.degrees(row, self._at[lon], "EW")
        north = self._values.degrees(row, self._at[lat], "NS")
        if east is not None and north is not None:
            self._draft.add_site(Site(name, name, (east, north), where=self._sheet.where(row)))


class DemandListReader(ListReader):
    def _read_rows(self) -> None:
        draft, blank = self._draft, []
        stated = self._stated_unit("gbps", "traffic")
        count, period, two_way = self._at["count"], self._at["period"], self._at["two_way"]
        draft.verbatim = self._records.own and period < 0
        if self._records.has_more_pairs_than(MAX_COUNTS["demands"]):
            raise too_many("demands")
        for row, (source, target) in self._records.having("source", "target"):
            amount, unit = self._measure(row, "gbps", "traffic")
            if amount is None:
                blank.append(self._sheet.numbers[row])
            else:
                if count >= 0 and (circuits := self._values.number(row, count)) is not None:
                    amount *= circuits
                where, rules = self._sheet.where(row), self._rules.of(row)
                when = self._sheet.text(row, period) or "blank" if period >= 0 else ""
                traffic = Traffic(source, target, amount, where, unit or stated, rules, when)
                draft.add_traffic(traffic)
                if two_way >= 0 and yes_or_no(self._sheet.text(row, two_way)):
                    draft.add_traffic(traffic._replace(source=target, target=source))
                    draft.notes.warn(RETURN_ADDED)
                draft.units_certain |= unit is not None
        if blank:
            draft.notes.warn(f"Skipped, with no traffic stated: {rows_text(blank)}.")
        if count >= 0:
            draft.notes.warn(f"Each row's traffic was multiplied by its {self._label(count)}.")
        if period >= 0:
            draft.notes.warn(f"The column {self._label(period)} was taken to name periods.")


class RiskListReader(ListReader):
    def _read_rows(self) -> None:
        for row, (a, b, name) in self._records.having("source", "target", "risks"):
            names = (name,) if self._records.own and "; " not in name else risk_names(name)
            entry = Span(a, b, None, self._sheet.where(row), rules={"risks": names})
            self._draft.risks.append(entry)
            if len(self._draft.risks) > 10 * MAX_COUNTS["links"]:
                raise too_large(10 * MAX_COUNTS["links"], "rows of risks")
