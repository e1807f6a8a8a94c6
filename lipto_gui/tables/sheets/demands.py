"""The demands as a list."""

from collections.abc import Callable, Sequence

from lipto_engine.model import Demand, Project
from lipto_engine.model.wording import number_text
from lipto_engine.network.traffic import with_gbps
from lipto_gui.tables.sheets.sheet import Field, Fields, ItemTable, Kind, optional

TRAFFIC = Field("gbps", "Traffic", unit="Gb/s", tip="One way. Rows for the same pair add up.")
SOURCE = Field("source", "Source", Kind.NODE, width=24)
TARGET = Field("target", "Target", Kind.NODE, width=24)
_MAX_MS = optional(
    "max_ms",
    "Delay limit",
    unit="ms",
    blank="no limit",
    tip="The most delay from source to target, at 1 ms for 200 km",
)
_PROTECTED = optional(
    "protected",
    "Protected",
    Kind.FLAG,
    default=True,
    tip="Under protection, a demand that is not protected may be dropped during a failure",
)


class DemandSheet(ItemTable):
    kind, noun, item_type = "demands", "demand", Demand
    prompt = "Type to add a demand"
    unshown = ("by_period", "extra")

    def columns(self, project: Project) -> tuple[Field, ...]:
        return SOURCE, TARGET, TRAFFIC, _MAX_MS, _PROTECTED

    def reviser(self, project: Project) -> Callable[[Demand | None, Fields], Demand]:
        revise = super().reviser(project)
        return lambda row, new: revise(row and with_gbps(row, new.get("gbps", row.gbps)), new)

    def restored(self, project: Project, row: Demand, unshown: Fields) -> Demand:
        if len(unshown.get("by_period") or ()) != len(project.periods):
            unshown = {**unshown, "by_period": None}
        return super().restored(project, row, unshown)

    def total(self, project: Project, rows: Sequence[Demand]) -> str:
        return f"{number_text(sum(demand.gbps for demand in rows))} Gb/s"
