"""The tables of a scheduled day, by the names that ``lipto export --table`` takes."""

from collections.abc import Callable

from lipto_engine.analysis.day import DayFigures, period_edges
from lipto_engine.exporters.tables.table import Row, Table, TableColumn, number
from lipto_engine.model import Lightpath, Project
from lipto_engine.model.wording import unit_text
from lipto_engine.network.periods import gbps_in

_LIGHTPATH = (TableColumn("Route", "route"), TableColumn("Rate"), TableColumn("Regenerators"))


def savings_table(day: DayFigures) -> Table:
    rows = [
        (r.label, r.unit, r.always_on, r.scheduled, r.saved, r.share) for r in day.comparisons()
    ]
    columns = [TableColumn("Item"), TableColumn("Unit")]
    columns += [number(title, 1) for title in ("Always on", "Scheduled", "Saved")]
    return Table("Savings", [*columns, TableColumn("Share saved", "percent", 1)], rows)


def day_table(day: DayFigures) -> Table:
    unit, timetable = unit_text(day.project.power_unit), day.timetable
    columns = [TableColumn("Period"), number("From hour", 2), number("Hours", 2)]
    columns += [number("Traffic (Gb/s)", 1), number(f"Power ({unit})", 1)]
    columns += [number(f"Lower bound on these lightpaths ({unit})", 1)]
    columns += [number(f"Always on ({unit})", 1)]
    columns += [number(title) for title in ("Lit", "Asleep", "Switched on", "Switched off")]
    installed, edges = timetable.installed_count, period_edges(day.project)
    rows = [
        (
            *(period.name, start, period.hours, state.traffic_gbps),
            *(state.power, state.lower_bound, timetable.always_on),
            *(sum(state.lit), installed - sum(state.lit), state.woken, state.slept),
        )
        for period, start, state in zip(day.project.periods, edges, timetable.states, strict=False)
    ]
    return Table("Day", columns, rows)


def switching_table(day: DayFigures) -> Table:
    """What to switch as each period begins. The first follows the last."""
    rows = [
        (period.name, "on" if change > 0 else "off", abs(change), *_described(path))
        for place, period in enumerate(day.project.periods)
        for path, change in sorted(day.timetable.switched(place), key=lambda each: each[1] < 0)
    ]
    columns = [TableColumn("Period"), TableColumn("Switch"), number("Count"), *_LIGHTPATH]
    return Table("Switching", columns, rows).without_empty("Regenerators")


def sleep_table(day: DayFigures) -> Table:
    """Each kind of installed lightpath, and how much of the time it sleeps."""
    hours = [period.hours for period in day.project.periods]
    series = zip(*(state.lit for state in day.timetable.states), strict=True)
    rows: list[Row] = []
    for path, lit in zip(day.timetable.installed, series, strict=True):
        asleep = sum(each * (path.count - count) for each, count in zip(hours, lit, strict=True))
        share = asleep / (path.count * sum(hours))
        rows.append((*_described(path), path.count, min(lit), max(lit), share))
    columns = [*_LIGHTPATH, number("Installed"), number("Fewest lit"), number("Most lit")]
    columns.append(TableColumn("Time asleep", "percent"))
    return Table("Sleep", columns, rows).without_empty("Regenerators")


def period_traffic_table(project: Project) -> Table:
    """A row for each demand and a column for each period, as ``import --periods`` reads them."""
    columns = [TableColumn("Source", key="source"), TableColumn("Target", key="target")]
    headings = (f"{period.name} (Gb/s)" for period in project.periods)
    columns += [TableColumn(heading, "number", None, heading) for heading in headings]
    periods = range(len(project.periods))
    rows = [(d.source, d.target, *(gbps_in(d, n) for n in periods)) for d in project.demands]
    return Table("Traffic by period", columns, rows)


def _described(path: Lightpath) -> Row:
    return path.route, path.rate, "; ".join(path.regenerators)


DAY_TABLES: dict[str, Callable[[DayFigures], Table]] = {
    "savings": savings_table,
    "day": day_table,
    "switching": switching_table,
    "sleep": sleep_table,
}
