"""A project's own lists as tables. In a spreadsheet they bear the project file's keys."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from lipto_engine.exporters.tables.table import Table, TableColumn
from lipto_engine.model import Project
from lipto_engine.model.wording import unit_text

INPUTS = ("rates", "nodes", "links", "demands")
WORKBOOK_FORMAT, WORKBOOK_VERSION = "lipto-workbook", 1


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
        ],
        "nodes": [
            TableColumn("Node", key="name"),
            figure("Longitude", "lon"),
            figure("Latitude", "lat"),
            figure("x (km)", "x"),
            figure("y (km)", "y"),
        ],
        "links": [
            TableColumn("Between", key="a"),
            TableColumn("and", key="b"),
            figure("km", "km"),
            TableColumn("Length", key="km_from", sheet_only=stated),
        ],
        "demands": [
            TableColumn("From", key="source"),
            TableColumn("To", key="target"),
            figure("Gb/s", "gbps"),
        ],
    }[name]
    unused: dict[str, Any] = {"power_per_km": 0} | dict.fromkeys(("lon", "lat", "x", "y"))
    columns = [
        column
        for column in columns
        if column.key not in unused
        or any(getattr(item, column.key) != unused[column.key] for item in items)
    ]
    rows = [[getattr(item, column.key) for column in columns] for item in items]
    return Table(name.title(), columns, rows)


def settings_table(project: Project) -> Table:
    """All of a project but its lists and its plan, so that a workbook can be imported again."""
    rows: list[Sequence[Any]] = [("format", WORKBOOK_FORMAT), ("version", WORKBOOK_VERSION)]
    keys = ("name", "power_unit", "duplex", "route_factor", "canvas")
    rows += [(key, getattr(project, key)) for key in keys]
    for key in ("equipment", "energy"):
        if record := getattr(project, key):
            names = (field.name for field in fields(record) if field.name != "extra")
            rows += [(f"{key}.{name}", getattr(record, name)) for name in names]
    columns = [TableColumn("Setting", key="key"), TableColumn("Value", key="value")]
    return Table("Settings", columns, [row for row in rows if row[1] is not None])
