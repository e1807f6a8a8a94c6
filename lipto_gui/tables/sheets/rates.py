"""The table of line rates."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from lipto_engine.model import LineRate, Project
from lipto_engine.model.wording import unit_text
from lipto_gui.tables.sheets.sheet import Field, Fields, ItemTable, Kind


class RateSheet(ItemTable):
    kind, noun, item_type = "rates", "rate", LineRate
    prompt = "Type to add a rate"

    def columns(self, project: Project) -> tuple[Field, ...]:
        unit = unit_text(project.power_unit)
        return (
            Field("name", "Name", Kind.NAME, width=24),
            Field("gbps", "Capacity", unit="Gb/s"),
            Field("power", "Power", unit=unit, tip="One lightpath, one way, both ends included"),
            Field("reach_km", "Reach", unit="km", blank="unlimited", tip="Blank is unlimited"),
            Field(
                "power_per_km",
                "Power per km",
                unit=f"{unit}/km",
                blank="",
                tip="Added for each km of a lightpath's route",
                width=26,
            ),
        )

    def rate_of(self, row: LineRate, column: Field) -> str | None:
        return row.name if column.key == "name" else None

    def reviser(self, project: Project) -> Callable[[LineRate | None, Fields], LineRate]:
        plain = super().reviser(project)

        def revise(old: LineRate | None, fields: Fields) -> LineRate:
            cleared = fields.get("power_per_km", 0) is None
            return plain(old, {**fields, "power_per_km": 0} if cleared else fields)

        return revise

    def stored(self, project: Project, revised: Sequence[LineRate]) -> Project:
        """Installed lightpaths name their rate, so they follow a rename."""
        rates = super().stored(Project(rates=project.rates), revised).rates
        names = {old.name: new.name for old, new in zip(project.rates, rates, strict=False)}
        installed = tuple(replace(path, rate=names[path.rate]) for path in project.installed)
        return replace(project, rates=rates, installed=installed)
