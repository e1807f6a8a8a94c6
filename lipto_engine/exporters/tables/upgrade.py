"""The change against today as tables: in figures, and as the steps of a work order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lipto_engine.analysis.retuning import retuning_order
from lipto_engine.analysis.upgrade import Batch, Upgrade, count_of, power_of
from lipto_engine.exporters.tables.table import Row, Table, TableColumn, number
from lipto_engine.model import Project
from lipto_engine.model.wording import slots_text, unit_text
from lipto_engine.network.installed import kind_of, twin_of

ADD, SWITCH_OFF, CHECK = "Add", "Switch off", "Check slots"
_BOTH_WAYS = "A row that is marked both ways also stands for as many twins, on the reversed route."


def change_table(project: Project, upgrade: Upgrade) -> Table:
    """From today's power to the plan's, line by line."""
    kept, added, off = map(count_of, (upgrade.kept, upgrade.added, upgrade.switched_off))
    rows: list[Row] = [
        ("Installed today", kept + off, upgrade.today_power),
        ("Switched off", -off, 0 - power_of(upgrade.switched_off)),
        ("Added", added, power_of(upgrade.added)),
    ]
    if upgrade.amplifier_power:
        rows.append(
            ("Amplifiers, on fibres that are lit or go dark", None, upgrade.amplifier_power)
        )
    total = "The plan", kept + added, upgrade.today_power + upgrade.power_change
    columns = [TableColumn("Item"), number("Lightpaths"), _power_column(project)]
    return Table("Change against today", columns, rows, total)


def step_table(project: Project, upgrade: Upgrade) -> Table:
    """What to do to the lightpaths. Those that free slots come before those that take them."""
    order = retuning_order(project, upgrade)
    rows = [
        *_steps(SWITCH_OFF, upgrade.switched_off, -1),
        *_steps(CHECK, upgrade.unrecorded, 0),
        *(row for step in order for row in _steps(step.action.capitalize(), step.batches, 0)),
        *_steps(ADD, upgrade.added, 1),
    ]
    columns = [
        TableColumn("Action"),
        TableColumn("From", sheet_only=True),
        TableColumn("To", sheet_only=True),
        TableColumn("Route", "route"),
        TableColumn("Rate"),
        number("Count"),
        TableColumn("Both ways", "flag"),
        TableColumn("Regenerators"),
        TableColumn("First slots"),
        TableColumn("Until now"),
        number("km"),
        _power_column(project),
    ]
    notes = [_BOTH_WAYS] * any(row[6] for row in rows)
    if any(row[8] for row in rows):
        notes.append("Slots count from 1; after a regenerator, > gives the next stretch's.")
    if upgrade.unrecorded:
        notes.append(f"{CHECK}: today's slots are not on record, and the plan assumes these.")
    if upgrade.retuned:
        notes.append("In this order, each finds its slots free. Retuning interrupts its traffic.")
    if any(step.action == "pause" for step in order):
        notes.append("Pause: keep it dark, for others to move, until it resumes in its new slots.")
    table = Table("Lightpath changes", columns, rows, note=" ".join(notes))
    return table.without_empty("Both ways", "Regenerators", "First slots", "Until now")


def _steps(action: str, batches: Sequence[Batch], sign: int) -> Iterator[Row]:
    """Twins share a row if they are alike in count and slots."""
    waiting = {kind_of(batch.path): batch for batch in batches}
    for batch in batches:
        if waiting.pop(kind_of(batch.path), None) is None:
            continue
        path, mirror = batch.path, twin_of(batch.path)
        twin = waiting.get(kind_of(mirror))
        both = bool(
            twin
            and twin.path.count == path.count
            and sorted(twin.path.first_slots) == sorted(mirror.first_slots)
            and sorted(twin.was) == sorted(firsts[::-1] for firsts in batch.was)
        )
        if both:
            del waiting[kind_of(mirror)]
        yield (
            *(action, path.route[0], path.route[-1], path.route, path.rate, path.count, both),
            *("; ".join(path.regenerators), slots_text(path.first_slots), slots_text(batch.was)),
            *(batch.km, sign * batch.power * (1 + both) if sign else None),
        )


def site_table(upgrade: Upgrade) -> Table:
    """Ports and regenerators by node, where their number changes."""
    rows: list[Row] = [
        (
            *(need.node, f"{need.equipment.capitalize()}s", need.rate, need.today, need.planned),
            *_gain_and_loss(need.planned - need.today),
        )
        for need in upgrade.sites
    ]
    columns = [*map(TableColumn, ("Site", "Equipment", "Rate"))]
    columns += map(number, ("Today", "Planned", "To fit", "Freed"))
    note = (
        "A port is a router port with its transponder, which sends one lightpath and receives one."
        " Those that are freed at a site are used there again first."
    )
    return Table("Equipment by site", columns, rows, note=note).without_empty("Freed")


def lit_fibre_table(upgrade: Upgrade) -> Table:
    rows: list[Row] = [
        (
            *(need.link.a, need.link.b, need.today, need.planned),
            *_gain_and_loss((need.planned - need.today) * need.amplifiers),
        )
        for need in upgrade.links
    ]
    columns = [TableColumn("Between"), TableColumn("and")]
    columns += map(number, ("Lit today", "Planned", "Amplifiers to fit", "Amplifiers freed"))
    note = "A fibre carries one direction; both are added up."
    table = Table("Fibres by link", columns, rows, note=note)
    return table.without_empty("Amplifiers to fit", "Amplifiers freed")


def work_order_tables(project: Project, upgrade: Upgrade) -> list[Table]:
    tables = [step_table(project, upgrade), site_table(upgrade)]
    return tables + [lit_fibre_table(upgrade)] * bool(upgrade.links)


def flat_work_order(project: Project, upgrade: Upgrade) -> Table:
    """For CSV, which has one table: the steps, and under them the equipment, in their columns."""
    table = step_table(project, upgrade)
    cells: list[dict[str, object]] = []

    def add(things: str, change: int, **place: str) -> None:
        if change:
            action = f"{'Fit' if change > 0 else 'Free'} {things}"
            cells.append({"Action": action, "Count": abs(change), "Route": (), **place})

    for site in upgrade.sites:
        add(f"{site.equipment}s", site.planned - site.today, From=site.node, Rate=site.rate)
    for need in upgrade.links:
        fibres = need.planned - need.today
        add("fibres", fibres, From=need.link.a, To=need.link.b)
        add("amplifiers", fibres * need.amplifiers, From=need.link.a, To=need.link.b)
    rows = [[each.get(column.title) for column in table.columns] for each in cells]
    return replace(table, title="Work order", rows=[*table.rows, *rows])


def _gain_and_loss(change: int) -> tuple[int | None, int | None]:
    return change if change > 0 else None, -change if change < 0 else None


def _power_column(project: Project) -> TableColumn:
    return number(f"Power ({unit_text(project.power_unit)})", 1 if project.power_unit == "W" else 2)
