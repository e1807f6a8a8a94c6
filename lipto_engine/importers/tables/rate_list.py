"""A list of line rates."""

import re

from lipto_engine.errors import InputError
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.headers import Role
from lipto_engine.importers.tables.list_reader import ListReader
from lipto_engine.importers.tables.optional import NO_LIMIT
from lipto_engine.importers.tables.rows import (
    note_length_unit,
)
from lipto_engine.importers.units import UNITS, Quantity
from lipto_engine.model import LineRate
from lipto_engine.model.limits import require_count, shown

_PER_GBPS = re.compile(r"(?i)\bW ?(/|per) ?G(b|\b)")


class RateListReader(ListReader):
    def _read_rows(self) -> None:
        draft = self._draft
        quantities: dict[Role, Quantity] = {"gbps": "traffic", "power": "power"}
        quantities |= {"reach_km": "length", "power_per_km": "power"}
        stated = {role: self._stated_unit(role, quantity) for role, quantity in quantities.items()}
        stated["regenerator_power"] = self._stated_unit("regenerator_power", "power")
        draft.rate_fields = frozenset(role for role in self._layout.roles if role)
        power = self._records.heading(self._at["power"])
        per_gbps = bool(_PER_GBPS.search(power.text))
        if per_gbps:
            stated["power"] = UNITS["W"]
            draft.notes.warn(f"{shown(power.text)} was multiplied by each rate's capacity.")
        elif {"units", "relative", "normalised", "normalized"}.intersection(power.words):
            draft.power_unit = "relative"
        elif power.bracketed() and not stated["power"]:
            draft.notes.warn(f"The heading {shown(power.text)} has no known unit.")
        quantities["regenerator_power"] = "power"
        for row, _ in self._records.having("gbps", "power"):
            values: dict[str, float] = {}
            for role, quantity in quantities.items():
                if role == "reach_km" and NO_LIMIT.fullmatch(self._sheet.text(row, self._at[role])):
                    continue
                value, unit = self._measure(row, role, quantity)
                if value is not None:
                    unit = unit or stated[role]
                    if role == "regenerator_power" and not per_gbps:
                        unit = unit or stated["power"]
                    values[role] = unit.convert(value) if unit else value
                    if unit and role == "power":
                        draft.power_unit = "W"
                    elif not unit and role == "gbps":
                        draft.notes.warn("No unit of capacity is stated, so it was taken as Gb/s.")
                    elif not unit and role == "reach_km":
                        draft.notes.warn("No unit of length is stated, so it was taken as km.")
                    elif role == "reach_km":
                        note_length_unit(unit, draft)
            if per_gbps and "power" in values:
                values["power"] *= values.get("gbps", 0)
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
            rules = {**(self._rules.of(row) or {})}
            rules["regenerator_power"] = values.get("regenerator_power")
            rates.append(LineRate(name, values["gbps"], values["power"], reach_km, per_km, **rules))
            require_count("rates", len(rates))
        except InputError as error:
            raise error.located(item=self._sheet.where(row)) from None
