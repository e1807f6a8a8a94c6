"""How a sheet is to be read. It is guessed, and the window lets the user correct it."""

from dataclasses import dataclass, replace

from lipto_engine.importers.options import Kind
from lipto_engine.importers.tables.headers import Role
from lipto_engine.importers.units import Quantity, Unit

ROLES: dict[Kind, dict[Role, str]] = {
    "nodes": {
        "name": "Name",
        "id": "Id",
        "lon": "Longitude",
        "lat": "Latitude",
        "x": "x",
        "y": "y",
        "router": "Has a router",
    },
    "links": {
        "source": "From",
        "target": "To",
        "km": "Length",
        "unit": "Unit",
        "km_from": "Origin of length",
        "fibres": "Most fibres",
        "risks": "Shared risks",
        "source_lon": "Longitude of From",
        "source_lat": "Latitude of From",
        "target_lon": "Longitude of To",
        "target_lat": "Latitude of To",
        "cell": "Matrix column",
    },
    "demands": {
        "source": "From",
        "target": "To",
        "gbps": "Traffic",
        "unit": "Unit",
        "count": "Number of circuits",
        "two_way": "Bidirectional",
        "period": "Period",
        "max_ms": "Most delay (ms)",
        "protected": "Protected",
        "by_period": "Gb/s by period",
        "cell": "Matrix column",
    },
    "rates": {
        "name": "Name",
        "gbps": "Capacity",
        "power": "Power",
        "reach_km": "Reach",
        "power_per_km": "Power per km",
        "regenerator_power": "Regenerator power",
        "slots": "Slots",
        "required_osnr_db": "Required OSNR (dB)",
        "spacing_ghz": "Spacing (GHz)",
    },
    "risks": {"risks": "Risk", "source": "From", "target": "To"},
}
REQUIRED: dict[Kind, tuple[Role, ...]] = {
    "nodes": ("name",),
    "links": ("source", "target"),
    "demands": ("source", "target", "gbps"),
    "rates": ("gbps", "power"),
    "risks": ("source", "target", "risks"),
}
FIGURES = (
    "lon", "lat", "x", "y", "km", "gbps", "power", "reach_km", "power_per_km", "cell", "count",
    "fibres", "max_ms", "regenerator_power", "slots", "required_osnr_db", "spacing_ghz",
    "source_lon", "source_lat", "target_lon", "target_lat",
)  # fmt: skip
# The quantity whose unit the user may choose.
QUANTITIES: dict[Kind, Quantity] = {"links": "length", "demands": "traffic", "rates": "power"}


@dataclass(frozen=True, slots=True)
class Layout:
    """Rows are places in ``Sheet.rows``. In a matrix, "source" is the column of the rows' names.

    Attributes:
        header: the row of headings, if there is one. Rows of units may follow it.
        start: the first row of data.
        unit: the user's choice, which outranks what the headings say.
        doubts: what the guess assumed, for the summary.
    """

    kind: Kind
    roles: tuple[Role | None, ...]
    header: int | None
    start: int
    unit: Unit | None = None
    doubts: tuple[str, ...] = ()

    @property
    def matrix(self) -> bool:
        return "cell" in self.roles

    def column(self, role: Role) -> int:
        """-1 if no column has the role."""
        return self.roles.index(role) if role in self.roles else -1

    def with_role(self, column: int, role: Role | None) -> "Layout":
        """The user's correction. Another column that had the role loses it."""
        roles = [None if old == role != "cell" else old for old in self.roles]
        roles += [None] * (column + 1 - len(roles))
        roles[column] = role
        return replace(self, roles=tuple(roles), doubts=())

    def missing(self) -> list[Role]:
        return (
            [] if self.matrix else [role for role in REQUIRED[self.kind] if role not in self.roles]
        )
