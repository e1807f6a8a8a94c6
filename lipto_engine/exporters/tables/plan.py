"""A plan as tables: its power, its lightpaths and each demand's routing."""

from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.power import PowerSplit
from lipto_engine.analysis.wavelengths import wavelengths_text
from lipto_engine.exporters.tables.table import Row, Table, TableColumn, Tone, bar, number
from lipto_engine.model.wording import slots_text, unit_text

_BAR = TableColumn("", "strip")
_SHARE = TableColumn("Share", "percent", 1)
_PART_TITLES = ("Ports", "Switches", "Amplifiers", "Regenerators")
_PART_TONES: tuple[Tone, ...] = ("strong", "medium", "pale", "accent")


def power_column(findings: Findings, title: str = "Power") -> TableColumn:
    unit = findings.project.power_unit
    decimals = 0 if unit == "W" and findings.plan.power >= 10_000 else 1
    if unit != "W" and findings.plan.power < 100:
        decimals = 2
    return number(f"{title} ({unit_text(unit)})", decimals)


def power_split_table(findings: Findings) -> Table:
    split, rows = findings.figures.split, []
    for (label, power), tone in zip(split.kinds(), _PART_TONES, strict=True):
        if power:
            rows.append((label, power, power / split.total, bar([(power, tone)], split.total)))
    columns = [TableColumn("Equipment"), power_column(findings), _SHARE, _BAR]
    return Table("Power by equipment", columns, rows, ("Total", split.total, None, ()))


def power_by_rate_table(findings: Findings) -> Table:
    figures = findings.figures
    whole = figures.split.ports
    rows: list[Row] = [
        (
            name,
            use.lightpaths,
            use.standby,
            use.working_gbps,
            use.fill if use.working_gbps else None,
            use.power,
            use.power / whole if whole else None,
            bar([(use.power, place)], whole),
        )
        for place, (name, use) in enumerate(figures.by_rate.items())
    ]
    standby, capacity = (sum(row[place] for row in rows) for place in (2, 3))
    fill = (
        sum(use.carried_gbps for use in figures.by_rate.values()) / capacity if capacity else None
    )
    columns = [TableColumn("Rate"), number("Lightpaths"), number("On standby")]
    columns += [
        number("Capacity (Gb/s)"),
        TableColumn("Fill", "percent"),
        power_column(findings),
        _SHARE,
        _BAR,
    ]
    note = "Router ports and transponders only." * (len(figures.split.parts()) > 1)
    note += " Capacity and fill leave out the lightpaths on standby." * bool(standby)
    table = Table(
        "Power by rate",
        columns,
        rows,
        ("Total", findings.plan.lightpath_count, standby, capacity, fill, whole, None, ()),
        note=note.strip(),
    )
    return table.keeping([True, True, bool(standby), *[True] * 5])


def power_by_node_table(findings: Findings) -> Table:
    split = findings.figures.split
    nodes = sorted(findings.figures.by_node.items(), key=lambda item: -item[1].total)

    def row(name: str, node: PowerSplit) -> Row:
        parts = [power for _, power in node.kinds()]
        chart = bar(list(zip(parts, _PART_TONES, strict=True)), nodes[0][1].total if nodes else 0)
        return (name, *parts, node.total, node.total / split.total if split.total else None, chart)

    shown = [bool(power) and len(split.parts()) > 1 for _, power in split.kinds()]
    kinds = [power_column(findings, title) for title in _PART_TITLES]
    note = "The two ends of a lightpath share its power equally"
    table = Table(
        "Power by node",
        [TableColumn("Node"), *kinds, power_column(findings), _SHARE, _BAR],
        [row(name, node) for name, node in nodes],
        (*row("Total", split)[:-2], None, ()),
        note + (", and the two ends of a link its amplifiers." if split.amplifiers else "."),
        [
            (label, tone)
            for (label, _), tone, show in zip(split.kinds(), _PART_TONES, shown, strict=True)
            if show
        ],
    )
    return table.keeping([True, *shown, True, True, True])


def lightpath_table(findings: Findings) -> Table:
    figures, assignment = findings.figures, findings.assignment
    tones = {name: place for place, name in enumerate(figures.by_rate)}
    rows = [
        (
            use.path.route[0],
            use.path.route[-1],
            use.path.route,
            use.rate.name,
            use.path.count,
            "; ".join(name for name in use.path.route if name in use.path.regenerators),
            use.path.standby,
            " / ".join(map(wavelengths_text, assignment.slots[index])) if assignment else None,
            use.km,
            use.rate.reach_km,
            use.power,
            use.capacity_gbps,
            use.carried_gbps,
            use.fill,
            slots_text(use.path.first_slots) if assignment and assignment.planned else None,
            bar([(use.fill, tones[use.rate.name])], 1),
        )
        for index, use in enumerate(figures.lightpaths)
    ]
    rows.sort(key=lambda row: (row[0].casefold(), row[1].casefold(), tones[row[3]]))
    columns = [
        TableColumn("From", sheet_only=True),
        TableColumn("To", sheet_only=True),
        TableColumn("Route", "route"),
        TableColumn("Rate"),
        number("Count"),
        TableColumn("Regenerators"),
        TableColumn("Standby", "flag"),
        TableColumn("Wavelengths"),
        number("km"),
        number("Reach (km)", sheet_only=True),
        power_column(findings),
        number("Capacity (Gb/s)", sheet_only=True),
        number("Carried (Gb/s)", 1),
        TableColumn("Fill", "percent"),
        TableColumn("First slots", sheet_only=True),
        _BAR,
    ]
    note = (
        "A lightpath passes the nodes between its ends without using their routers. Power and"
        " traffic are for the whole count; the working lightpaths of a node pair are filled alike."
    )
    table = Table("Lightpaths", columns, rows, note=note)
    return table.without_empty("Regenerators", "Standby", "Wavelengths", "First slots")


def routing_table(findings: Findings) -> Table:
    traffic, service = findings.project.traffic(), findings.service
    rows: list[Row] = []
    for flow, *delays in zip(findings.plan.flows, service.delays_ms, service.extra_ms, strict=True):
        pair = flow.routers[0], flow.routers[-1]
        share = flow.gbps / traffic[pair] if pair in traffic else None
        rows.append((*pair, flow.gbps, share, len(flow.routers) - 1, flow.routers[1:-1], *delays))
    rows.sort(key=lambda row: (row[0].casefold(), row[1].casefold(), -row[2]))
    columns = [
        TableColumn("From"),
        TableColumn("To"),
        number("Gb/s", 2),
        TableColumn("Share", "percent"),
    ]
    columns += [
        number("Lightpath hops", sheet_only=True),
        TableColumn("Groomed at", "route", blank="direct"),
        number("Delay (ms)", 2),
        number("Extra delay (ms)", 2),
    ]
    note = "Each row is a share of one demand. It is groomed where a router passes it on."
    return Table("Routing", columns, rows, note=note)
