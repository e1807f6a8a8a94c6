"""The demands as a list."""

from collections.abc import Sequence

from lipto_engine.model import Demand, Project
from lipto_engine.model.wording import number_text
from lipto_gui.tables.sheets.sheet import Field, ItemTable, Kind

TRAFFIC = Field("gbps", "Traffic", unit="Gb/s", tip="One way. Rows for the same pair add up.")
SOURCE = Field("source", "Source", Kind.NODE, width=24)
TARGET = Field("target", "Target", Kind.NODE, width=24)


class DemandSheet(ItemTable):
    kind, noun, item_type = "demands", "demand", Demand
    prompt = "Type to add a demand"

    def columns(self, project: Project) -> tuple[Field, ...]:
        return SOURCE, TARGET, TRAFFIC

    def total(self, project: Project, rows: Sequence[Demand]) -> str:
        return f"{number_text(sum(demand.gbps for demand in rows))} Gb/s"
