"""Failures as tables and sentences."""

from collections.abc import Sequence
from dataclasses import replace

from lipto_engine.analysis.failures import Impact, failure_name
from lipto_engine.analysis.failures.worst import share_text
from lipto_engine.exporters.tables.service import pair_table
from lipto_engine.exporters.tables.table import Row, Table, TableColumn, Tone, bar, number
from lipto_engine.model import Lightpath, Plan, Project
from lipto_engine.model.limits import GBPS_TOLERANCE
from lipto_engine.model.wording import count_text, number_text

_HARM = [number("Hit (Gb/s)", 1), number("Rerouted (Gb/s)", 1), number("Lost (Gb/s)", 1)]
_NOTES = {
    "none": "Routers move the traffic that is hit onto the spare capacity of the surviving"
    " lightpaths; other traffic stays where it is.",
    "reroute": "Routers move traffic as the plan's recovery says.",
    "spare": "Each pair of routers carries on over the capacity that it keeps on other routes.",
}


def failure_table(project: Project, impacts: Sequence[Impact]) -> Table:
    """Where only links fail, each is given by its two ends, as in the project."""
    links_only = all(each.failure.kind == "link" for each in impacts)
    most = max((each.hit_gbps for each in impacts), default=0)
    rows: list[Row] = []
    for each in impacts:
        link = min((project.links[place] for place in each.links), key=lambda link: link.km)
        parts: list[tuple[float, Tone]] = [(each.hit_gbps, "medium")]
        if each.rerouted_gbps is not None:
            parts = [(each.cut_off_gbps, "strong"), (each.unprotected_gbps, "danger")]
            parts.append((each.rerouted_gbps, "pale"))
        rows.append(
            (
                *((link.a, link.b, link.km) if links_only else [failure_name(each.failure)]),
                *(each.lightpaths, each.demands, each.hit_gbps, each.rerouted_gbps, each.lost_gbps),
                None if each.lost_gbps is None else each.cut_off_gbps,
                each.fullest.fill if each.fullest else None,
                bar(parts, most),
            )
        )
    columns = [TableColumn("Between"), TableColumn("and"), number("km", sheet_only=True)]
    columns = columns if links_only else [TableColumn("Failure")]
    columns += [number("Lightpaths down"), number("Demands hit"), *_HARM]
    columns += [number("Cut off (Gb/s)", 1), TableColumn("Fullest pair", "percent")]
    columns.append(TableColumn("", "strip"))
    cut_off = any(each.cut_off_gbps for each in impacts)
    legend: list[tuple[str, Tone, bool]] = [
        ("cut off", "strong", cut_off),
        (
            "unprotected" if cut_off else "lost",
            "danger",
            any(each.unprotected_gbps for each in impacts),
        ),
        ("rerouted", "pale", True),
        ("hit; rerouting not worked out", "medium", any(e.lost_gbps is None for e in impacts)),
    ]
    note = f"Failures come one at a time. {_NOTES[project.rules.protection]}"
    if cut_off:
        note += " Cut off is the part of the loss that nothing could protect, as behind a spur."
    table = Table(
        "Fibre cuts" if links_only else "Failures",
        columns,
        rows,
        note=note,
        legend=[(label, tone) for label, tone, used in legend if used],
    )
    planned = project.rules.protection != "none"
    return table.keeping([*[True] * (len(columns) - 3), cut_off, planned, True])


def recovery_table(plan: Plan) -> Table | None:
    """The flows that a protected plan moves in each failure; None if it moves none."""
    rows = [
        (failure_name(entry.failure), flow.routers[0], flow.routers[-1], flow.gbps, flow.routers)
        for entry in plan.recovery
        for flow in entry.flows
    ]
    ends = [TableColumn(title, sheet_only=True) for title in ("From", "To")]
    columns = [TableColumn("Failure"), *ends, number("Gb/s", 2), TableColumn("New way", "route")]
    note = "During a failure, these flows replace those of their demands."
    return Table("Recovery", columns, rows, note=note) if rows else None


def detail_tables(plan: Plan, impact: Impact) -> list[Table]:
    """What goes down, which demands suffer, where traffic moves, and how full the rest gets."""
    loads = replace(pair_table(impact.loads), title="Fill of the rest")
    down = [plan.lightpaths[index] for index in impact.down]
    moved = _move_table(impact)
    if impact.planned and not impact.moves and (relief := _taking_over(plan, impact)):
        moved = _lightpath_table("Taking over", relief)
    return [_lightpath_table("Lightpaths down", down), _hit_table(impact), moved, loads]


def _taking_over(plan: Plan, impact: Impact) -> list[Lightpath]:
    """The surviving lightpaths of the loaded pairs that lose a working one."""
    down = {index: plan.lightpaths[index] for index in impact.down}
    pairs = {(path.route[0], path.route[-1]) for path in down.values() if not path.standby}
    pairs &= {(load.source, load.target) for load in impact.loads}
    survivors = (path for index, path in enumerate(plan.lightpaths) if index not in down)
    return [path for path in survivors if (path.route[0], path.route[-1]) in pairs]


def _lightpath_table(title: str, paths: Sequence[Lightpath]) -> Table:
    rows = [(path.rate + " standby" * path.standby, path.count, path.route) for path in paths]
    columns = [TableColumn("Rate"), number("Count"), TableColumn("Route", "route")]
    return Table(title, columns, rows)


def _hit_table(impact: Impact) -> Table:
    rows = [
        (
            *(hit.source, hit.target, hit.hit_gbps, hit.hit_gbps - hit.lost_gbps, hit.lost_gbps),
            "cut off" if hit.cut_off else "unprotected" if hit.lost_gbps else "",
        )
        for hit in impact.hits
    ]
    hit, rerouted, lost = _HARM
    columns = [TableColumn("From"), TableColumn("To"), hit, replace(rerouted, sheet_only=True)]
    table = Table("Demands hit", [*columns, lost, TableColumn("Why")], rows)
    return table.keeping([*[True] * 5, bool(impact.cut_off_gbps or impact.planned)])


def _move_table(impact: Impact) -> Table:
    rows = [(flow.gbps, flow.routers) for flow in impact.moves]
    return Table("Traffic moved", [number("Gb/s", 1), TableColumn("New way", "route")], rows)


def failure_sentence(project: Project, impact: Impact) -> str:
    name = failure_name(impact.failure)
    subject = f"Cutting {name}" if impact.failure.kind == "link" else f"The failure of {name}"
    if not impact.lightpaths:
        return f"{subject} does no harm: no lightpath goes down."
    text = (
        f"{subject} takes down {count_text(impact.lightpaths, 'lightpath')} and hits"
        f" {_gbps(impact.hit_gbps)}."
    )
    if impact.lost_gbps is None or not impact.hit_gbps:
        return text
    saving = "Routers reroute" if impact.planned else "Routers can reroute"
    if impact.planned and project.rules.protection == "spare":
        saving = "Spare capacity carries"
    if not impact.lost_gbps:
        fullest = impact.fullest
        after = f", and the fullest pair is then {fullest.fill:.0%} full" if fullest else ""
        return f"{text} {saving} all of it{after}."
    share = share_text(impact.lost_gbps, sum(demand.gbps for demand in project.demands))
    if (saved := impact.hit_gbps - impact.lost_gbps) > GBPS_TOLERANCE:
        text += f" {saving} {_gbps(saved)}; {_gbps(impact.lost_gbps)},"
    else:
        text += " All of that,"
    text += f" {share} of all traffic, is lost."
    if not impact.unprotected_gbps:
        return f"{text} It is cut off, so nothing could protect it."
    if impact.cut_off_gbps:
        return (
            f"{text} Of that, {_gbps(impact.cut_off_gbps)} is cut off, so nothing could protect"
            " it; the rest was left unprotected."
        )
    return text + " It was left unprotected." * impact.planned


def loss_text(impact: Impact) -> str:
    """A few words for the map's legend."""
    hit = f"{_gbps(impact.hit_gbps)} hit"
    if impact.lost_gbps is None or not impact.hit_gbps:
        return hit
    return f"{hit}, {_gbps(impact.lost_gbps) if impact.lost_gbps else 'none'} lost"


def ranking_sentence(impacts: Sequence[Impact]) -> str:
    if waiting := sum(each.lost_gbps is None for each in impacts):
        count = count_text(len(impacts), "failure")
        return f"Rerouting is not worked out for {waiting:,} of {count}."
    count = count_text(len(impacts), "single failure")
    if not (losing := [each for each in impacts if each.lost_gbps]):
        return f"All traffic survives {'each of ' * (len(impacts) > 1)}the {count}."
    text = f"{len(losing):,} of {count} would lose traffic"
    if not any(each.unprotected_gbps for each in losing):
        return f"{text}, and only what nothing could protect."
    if parting := sum(bool(each.cut_off_gbps) for each in losing):
        return f"{text}; {parting:,} would cut off traffic that nothing could protect."
    return f"{text}."


def _gbps(gbps: float) -> str:
    return f"{number_text(gbps, 1)} Gb/s"
