"""A file's line rates, joined to a project's."""

from collections.abc import Sequence
from dataclasses import replace

from lipto_engine.importers.draft import Draft
from lipto_engine.importers.names import NameIndex
from lipto_engine.importers.rules import RULES
from lipto_engine.importers.summary import some
from lipto_engine.model import LineRate
from lipto_engine.model.project import PowerUnit


def merged_rates(
    draft: Draft, rates: Sequence[LineRate], old_unit: PowerUnit
) -> tuple[tuple[LineRate, ...], PowerUnit]:
    """A rate of the same name is updated, and keeps the rules that the file has no column for."""
    unit = draft.power_unit or old_unit
    kept = {rate.name: rate for rate in rates}
    if kept and unit != old_unit:
        draft.notes.warn(f"Rates in another unit of power were removed: {some(kept)}.")
        kept = {}
    if not draft.power_unit:
        taken = "watts" if unit == "W" else "relative, not as watts"
        draft.notes.warn(f"No unit of power is stated, so it was taken as {taken}.")
    unstated = () if draft.rate_fields is None else RULES["rates"].keys() - draft.rate_fields
    index, updated = NameIndex(kept), []
    for rate in draft.rates:
        if name := index.find(rate.name):
            old = {key: getattr(kept[name], key) for key in ("name", "id", "extra", *unstated)}
            kept[name] = replace(rate, **old)
            updated.append(name)
        else:
            kept[rate.name] = rate
    if updated:
        draft.notes.remark(f"Updated the rates of the same names: {some(updated)}.")
    return tuple(kept.values()), unit
