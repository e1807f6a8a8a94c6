"""A project's own lists as tables. In a spreadsheet they bear the project file's keys."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from lipto_engine.exporters.cells import cell_text
from lipto_engine.exporters.tables.table import Table, TableColumn
from lipto_engine.model import Project
from lipto_engine.model.wording import slots_text, unit_text
from lipto_engine.storage.versions import project_version

INPUTS = ("rates", "nodes", "links", "demands")
WORKBOOK_FORMAT = "lipto-workbook"

# The optional columns, and the value that leaves each unused.
_UNUSED: dict[str, Any] = {
    **dict.fromkeys(("lon", "lat", "x", "y", "fibres", "max_ms", "by_period")),
    **dict.fromkeys(("regenerator_power", "required_osnr_db", "spacing_ghz")),
    **{"power_per_km": 0, "slots": 1, "router": True, "protected": True, "risks": ()},
}


def input_table(project: Project, name: str) -> Table:
    """One of ``INPUTS``, without the optional columns that nothing uses."""
    items = getattr(project, name)
    unit = unit_text(project.power_unit)
    stated = all(link.km_from == "stated" for link in project.links)

    def figure(title: str, key: str) -> TableColumn:
        """With the decimals that its values have, up to four, so that they line up."""
        values = {getattr(item, key, None) or 0 for item in items}
        enough = (n for n in range(4) if all(round(value, n) == value for value in values))
        return TableColumn(title, "number", next(enough, 4), key)

    columns = {
        "rates": [
            TableColumn("Rate", key="name"),
            figure("Gb/s", "gbps"),
            figure(f"Power ({unit})", "power"),
            replace(figure("Reach (km)", "reach_km"), blank="unlimited"),
            figure(f"Power per km ({unit})", "power_per_km"),
            figure(f"Regenerator ({unit})", "regenerator_power"),
            figure("Slots", "slots"),
            figure("Required OSNR (dB)", "required_osnr_db"),
            figure("Spacing (GHz)", "spacing_ghz"),
        ],
        "nodes": [
            TableColumn("Node", key="name"),
            figure("Longitude", "lon"),
            figure("Latitude", "lat"),
            figure("x (km)", "x"),
            figure("y (km)", "y"),
            TableColumn("Router", key="router"),
        ],
        "links": [
            TableColumn("Between", key="a"),
            TableColumn("and", key="b"),
            figure("km", "km"),
            TableColumn("Length", key="km_from", sheet_only=stated),
            figure("Fibres", "fibres"),
            TableColumn("Shared risks", key="risks"),
        ],
        "demands": [
            TableColumn("From", key="source"),
            TableColumn("To", key="target"),
            figure("Gb/s", "gbps"),
            figure("Most delay (ms)", "max_ms"),
            TableColumn("Protected", key="protected"),
            TableColumn("Gb/s by period", key="by_period", sheet_only=True),
        ],
    }[name]
    columns = [
        column
        for column in columns
        if column.key not in _UNUSED
        or any(getattr(item, column.key) != _UNUSED[column.key] for item in items)
    ]
    rows = [[_flat(getattr(item, column.key)) for column in columns] for item in items]
    return Table(name.title(), columns, rows)


def _flat(value: Any) -> Any:
    """A list as one cell."""
    if not isinstance(value, tuple):
        return value
    return "; ".join(each if isinstance(each, str) else cell_text(each) for each in value)


def period_table(project: Project) -> Table:
    columns = [TableColumn("Period", key="name"), TableColumn("Hours", "number", None, "hours")]
    return Table("Periods", columns, [(period.name, period.hours) for period in project.periods])


def installed_table(project: Project) -> Table:
    rows = [
        (p.route, p.rate, p.count, _flat(p.regenerators), slots_text(p.first_slots))
        for p in project.installed
    ]
    columns = [TableColumn("Route", "route", key="route"), TableColumn("Rate", key="rate")]
    columns += [TableColumn("Count", "number", key="count")]
    columns += [
        TableColumn("Regenerators", key="regenerators"),
        TableColumn("First slots", key="first_slots"),
    ]
    return Table("Installed", columns, rows).without_empty("Regenerators", "First slots")


def settings_table(project: Project) -> Table:
    """All of a project but its lists and its plan, so that a workbook can be imported again."""
    rows: list[Sequence[Any]] = [("format", WORKBOOK_FORMAT), ("version", project_version(project))]
    keys = ("name", "power_unit", "duplex", "route_factor", "canvas")
    rows += [(key, getattr(project, key)) for key in keys]
    rows += [("positions_locked", True)] * project.positions_locked
    for key in ("equipment", "energy"):
        if record := getattr(project, key):
            names = (field.name for field in fields(record) if field.name != "extra")
            rows += [(f"{key}.{name}", getattr(record, name)) for name in names]
    columns = [TableColumn("Setting", key="key"), TableColumn("Value", key="value")]
    return Table("Settings", columns, [row for row in rows if row[1] is not None])
