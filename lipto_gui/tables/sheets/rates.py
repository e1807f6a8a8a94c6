"""The table of line rates."""

from lipto_engine.model import LineRate, Project
from lipto_engine.model.wording import unit_text
from lipto_gui.tables.sheets.sheet import Field, ItemTable, Kind, optional


class RateSheet(ItemTable):
    kind, noun, item_type = "rates", "rate", LineRate
    prompt = "Type to add a rate"

    def columns(self, project: Project) -> tuple[Field, ...]:
        unit = unit_text(project.power_unit)
        return (
            Field("name", "Name", Kind.NAME, width=18),
            Field("gbps", "Capacity", unit="Gb/s", width=10),
            Field(
                "power",
                "Power",
                unit=unit,
                tip="One lightpath, one way, both ends included",
                width=10,
            ),
            Field(
                "reach_km",
                "Reach",
                unit="km",
                blank="unlimited",
                tip="Blank is unlimited",
                width=10,
            ),
            Field(
                "power_per_km",
                "Power per km",
                unit=f"{unit}/km",
                blank="",
                tip="Added for each km of a lightpath's route",
                width=10,
                default=0,
            ),
            optional(
                "regenerator_power",
                "Regenerator",
                unit=unit,
                blank="none",
                tip="The power of one regenerator, one way. It renews the reach without a router.",
            ),
            optional(
                "slots", "Slots", default=1, width=6, tip="The rate's width in slots of a fibre"
            ),
            optional(
                "required_osnr_db",
                "Required OSNR",
                unit="dB",
                tip="In 0.1 nm. Only the check of signal quality uses it.",
            ),
            optional(
                "spacing_ghz",
                "Spacing",
                unit="GHz",
                tip="Between channels. Only the check of signal quality uses it.",
            ),
        )

    def rate_of(self, row: LineRate, column: Field) -> str | None:
        return row.name if column.key == "name" else None
