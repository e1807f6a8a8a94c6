"""The plan's lightpaths, to read only."""

from collections.abc import Sequence
from dataclasses import dataclass

from lipto_engine.analysis.inspection import Inspection
from lipto_engine.analysis.power import LightpathUse
from lipto_engine.model import Lightpath, Plan, Project
from lipto_engine.model.wording import count_text, unit_text
from lipto_gui.tables.sheets.sheet import Field, ItemTable, Kind, optional


@dataclass(slots=True)
class _Row:
    """Its figures are worked out only if it is looked at: a new plan must not stall the window."""

    id: int  # its place in the plan
    path: Lightpath
    inspection: Inspection

    @property
    def use(self) -> LightpathUse:
        return self.inspection.use_of(self.id)

    @property
    def source(self) -> str:
        return self.path.route[0]

    @property
    def target(self) -> str:
        return self.path.route[-1]

    @property
    def route(self) -> str:
        return " → ".join(self.path.route)

    # Sums of floats end in noise, which a copy or an export would show.
    @property
    def km(self) -> float:
        return round(self.use.km, 9)

    @property
    def percent(self) -> float:
        return round(100 * self.use.fill, 6)

    @property
    def power(self) -> float:
        return float(f"{self.use.power:.12g}")


class LightpathSheet(ItemTable):
    kind, noun = "lightpaths", "row"

    def __init__(self) -> None:
        self._plan: Plan | None = None
        self._rows: Sequence[_Row] = ()

    def columns(self, project: Project) -> tuple[Field, ...]:
        unit = unit_text(project.power_unit)
        return (
            Field("source", "Source", Kind.TEXT, width=15),
            Field("target", "Target", Kind.TEXT, width=15),
            Field("path.rate", "Rate", Kind.TEXT, width=10),
            Field("path.count", "Count", width=8, tip="Lightpaths of this rate and route"),
            Field("km", "Length", unit="km", decimals=1, width=8),
            Field("percent", "Fill", unit="%", decimals=0, width=8),
            Field("power", "Power", unit=unit, decimals=2, width=8, tip="Without amplifiers"),
            optional(
                "path.standby",
                "Standby",
                Kind.FLAG,
                default=False,
                tip="It draws power, but carries traffic only during a failure",
            ),
            optional(
                "path.regenerators",
                "Regenerators",
                Kind.NAMES,
                default=(),
                width=18,
                tip="The nodes on its route that renew the signal",
            ),
            Field("route", "Route", Kind.TEXT, width=0),
        )

    def rows(self, project: Project, plan: Plan | None) -> Sequence[_Row]:
        if plan is not self._plan:
            inspection, paths = Inspection(project, plan), plan.lightpaths if plan else ()
            self._plan = plan
            self._rows = [_Row(place, path, inspection) for place, path in enumerate(paths)]
        return self._rows

    def total(self, project: Project, rows: Sequence[_Row]) -> str:
        return count_text(sum(row.path.count for row in rows), "lightpath")

    def rate_of(self, row: _Row, column: Field) -> str | None:
        return row.path.rate if column.key == "path.rate" else None
