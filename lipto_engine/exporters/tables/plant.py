"""What a plan needs in the field, as tables: ports, regenerators, fibres and wavelengths."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from lipto_engine.analysis.bill import plant_by_link, ports_by_node, regenerators_by_node
from lipto_engine.analysis.fibre_use import FibreUse
from lipto_engine.analysis.power import Breakdown, Pair
from lipto_engine.analysis.wavelengths import (
    MAX_GRID,
    Assignment,
    assign_wavelengths,
    wavelengths_text,
)
from lipto_engine.exporters.tables.table import Row, Segment, Table, TableColumn, Tone, bar, number
from lipto_engine.model import Plan, Project
from lipto_engine.model.wording import count_text

Occupancy = dict[Pair, dict[int, dict[int, int]]]  # link, slot, entry of the plan: lightpaths


def bill_totals(project: Project, figures: Breakdown, assignment: Assignment | None) -> list[str]:
    """Such as "8 router ports with transponders" and "5 lit fibres"."""
    plant = plant_by_link(project, figures, assignment)
    counts = (
        (sum(each.ports for each in ports_by_node(figures)), "router port", " with transponders"),
        (regenerators_by_node(figures).total(), "regenerator", ""),
        (sum(link.fibres for link in plant), "lit fibre", ""),
        (sum(link.amplifiers for link in plant), "amplifier", ""),
        (sum(link.extra_fibres for link in plant), "extra fibre", " for wavelength continuity"),
        (sum(not link.fibres for link in plant), "dark link", ""),
    )
    return [count_text(n, noun) + rest for n, noun, rest in counts if n] or ["no equipment"]


def port_table(figures: Breakdown) -> Table:
    """A row for each node with any port, and a column for each rate in use."""
    ports = ports_by_node(figures)
    rates = [name for name, use in figures.by_rate.items() if use.lightpaths]
    rows: list[Row] = []
    for node, group in groupby(ports, key=lambda each: each.node):
        own = {each.rate: each for each in group}
        rows.append(
            (
                node,
                *(own[rate].ports if rate in own else 0 for rate in rates),
                sum(each.ports for each in own.values()),
                sum(each.sending for each in own.values()),
                sum(each.receiving for each in own.values()),
            )
        )
    columns = [TableColumn("Node"), *map(number, rates), number("All ports")]
    columns += [number(title, sheet_only=True) for title in ("Sending", "Receiving")]
    note = (
        "A port is a router port with its transponder. It can send one lightpath and receive one."
    )
    return Table("Ports", columns, rows, _sums(rows, len(columns), 1), note)


def regenerator_table(figures: Breakdown) -> Table | None:
    """A row for each node with any regenerator, and a column for each rate that has one."""
    if not (counts := regenerators_by_node(figures)):
        return None
    nodes, used = map(set, zip(*counts, strict=True))
    rates = [name for name in figures.by_rate if name in used]
    rows: list[Row] = [
        (node, *(each := [counts[node, rate] for rate in rates]), sum(each))
        for node in figures.by_node
        if node in nodes
    ]
    columns = [TableColumn("Node"), *map(number, rates), number("All regenerators")]
    note = "A regenerator renews the signal of one lightpath, so of one direction."
    return Table("Regenerators", columns, rows, _sums(rows, len(columns), 1), note)


def fibre_table(project: Project, figures: Breakdown, assignment: Assignment | None) -> Table:
    """A row for each of the project's links, in their order."""
    rows: list[Row] = [
        (
            each.link.a,
            each.link.b,
            each.link.km,
            each.forward.lightpaths,
            each.backward.lightpaths,
            each.forward.lightpaths + each.backward.lightpaths,
            each.forward.slots + each.backward.slots,
            each.fibres,
            each.amplifiers,
            each.extra_fibres,
            each.extra_amplifiers,
        )
        for each in plant_by_link(project, figures, assignment)
    ]
    columns = [TableColumn("Between"), TableColumn("and"), number("km")]
    columns += [number(f"Lightpaths {way}", sheet_only=True) for way in ("out", "back")]
    columns += map(number, ("Lightpaths", "Slots", "Fibres", "Amplifiers"))
    columns += map(number, ("Extra fibres", "Extra amplifiers"))
    spans = bool(project.equipment and project.equipment.span_km)
    extra = bool(assignment and assignment.short_links)
    note = "A fibre carries one direction; both are added up. A link with none stays dark."
    if extra:
        note += " The extra ones keep each lightpath on one wavelength, and are not in the power."
    if not spans:
        note += " Amplifiers need a span length."
    table = Table("Fibres", columns, rows, _sums(rows, len(columns), 2), note)
    wide = any(use.lightpaths and use.rate.slots > 1 for use in figures.by_rate.values())
    return table.keeping([*[True] * 6, wide, True, spans, extra, extra and spans])


def fibre_use_table(uses: Sequence[FibreUse]) -> Table | None:
    """A row for each link with a count of fibres, the fullest first."""
    rows: list[Row] = [
        (
            *(use.link.a, use.link.b, use.link.fibres, use.limit, *use.slots, max(use.slots)),
            *(use.widest_gap, use.share, use.full),
            bar([(use.share, "danger" if use.full else "medium")], 1),
        )
        for use in uses
    ]
    columns = [TableColumn("Between"), TableColumn("and"), number("Fibres"), number("Slots")]
    columns += [number(f"In use {way}", sheet_only=True) for way in ("out", "back")]
    columns += [number("In use"), number("Widest gap"), TableColumn("Share", "percent")]
    columns += [TableColumn("Full", "flag"), TableColumn("", "strip")]
    note = (
        "For one direction, the busier. A link is full once no rate fits in its widest gap of"
        " adjacent free slots."
    )
    return Table("Fibre use", columns, rows, note=note) if rows else None


def _occupancy(project: Project, plan: Plan, assignment: Assignment) -> Occupancy:
    """For each lit direction, in the order of the links: the plan's entries on each slot."""
    ways = (way for link in project.links for way in ((link.a, link.b), (link.b, link.a)))
    cells: Occupancy = {way: defaultdict(dict) for way in ways if way in assignment.links}
    for index in range(len(plan.lightpaths)):
        for way, taken in assignment.along(plan, index):
            for slot, count in taken.items():
                cells[way][slot][index] = count
    rows: Occupancy = {}
    for way, users in cells.items():
        if not (_twins_alike(project, assignment) and way[::-1] in rows):
            rows[way] = dict(sorted(users.items()))
    return rows


def _twins_alike(project: Project, assignment: Assignment) -> bool:
    """Whether one row serves both directions. A plan's own slots may differ between twins."""
    return project.duplex and not assignment.planned


def _channel_starts(
    plan: Plan, assignment: Assignment, widths: dict[str, int]
) -> dict[Pair, set[int]]:
    """For each lit direction, the slots at which some lightpath begins."""
    starts: dict[Pair, set[int]] = defaultdict(set)
    for index, path in enumerate(plan.lightpaths):
        for way, taken in assignment.along(plan, index):
            begun: dict[int, int] = {}
            for slot, users in taken.items():
                staying = taken.get(slot - 1, 0) - begun.get(slot - widths[path.rate], 0)
                begun[slot] = users - staying
            starts[way].update(slot for slot, count in begun.items() if count)
    return starts


def wavelength_table(project: Project, plan: Plan, assignment: Assignment) -> Table:
    """The links-by-wavelengths chart. A row starts with the two ends of its link."""
    places = {rate.name: place for place, rate in enumerate(project.rates)}
    # Under a limit, what is still free matters too, unless that would dwarf the rest.
    whole = assignment.planned and assignment.grid <= MAX_GRID
    used = assignment.grid if whole else assignment.used
    widths = {rate.name: rate.slots for rate in project.rates}
    mixed = False

    wide = any(widths[path.rate] > 1 for path in plan.lightpaths)
    starts = _channel_starts(plan, assignment, widths) if wide else {}
    gap = min(0.4, used / 300) * wide  # between channels, in slots

    def segments(way: Pair, taken: dict[int, dict[int, int]]) -> Iterator[Segment]:
        nonlocal mixed
        runs: list[tuple[int, int, Tone]] = []
        for wavelength, entries in taken.items():
            rates = {places[plan.lightpaths[index].rate] for index in entries}
            mixed |= len(rates) > 1
            tone: Tone = "strong" if len(rates) > 1 else rates.pop()
            joins = runs and runs[-1][1:] == (wavelength - 1, tone)
            joins = joins and wavelength not in starts.get(way, ())
            runs.append((runs.pop()[0] if joins else wavelength, wavelength, tone))
        return (((first - 1) / used, (last - gap) / used, tone) for first, last, tone in runs)

    rows = []
    for way, taken in _occupancy(project, plan, assignment).items():
        slots = wavelengths_text({slot: sum(users.values()) for slot, users in taken.items()})
        fibres, chart = assignment.links[way], tuple(segments(way, taken))
        rows.append((*way, fibres.lightpaths, fibres.counted, fibres.extra, slots, chart))
    alike = _twins_alike(project, assignment)
    ends = ("Between", "and") if alike else ("From", "To")
    columns = [*map(TableColumn, ends), *map(number, ("Lightpaths", "Fibres", "Extra fibres"))]
    columns += [
        TableColumn("Wavelengths", sheet_only=True),
        TableColumn("", "strip", slots=used, channels=wide),
    ]
    lit = {path.rate for path in plan.lightpaths}
    legend: list[tuple[str, Tone]] = [
        (name, place) for name, place in places.items() if name in lit
    ]
    if mixed:
        legend.append(("several rates, on separate fibres", "strong"))
    table = Table(
        "Wavelengths",
        columns,
        rows,
        note="Twins share a wavelength, so each row holds for both directions." * alike,
        legend=legend,
    )
    return table.keeping([*[True] * 4, bool(assignment.short_links), True, True])


def assign_and_chart(project: Project, plan: Plan) -> tuple[Assignment, Table]:
    """Both in one call, for a child process."""
    assignment = assign_wavelengths(project, plan)
    return assignment, wavelength_table(project, plan, assignment)


def _sums(rows: list[Row], width: int, labels: int) -> Row:
    sums = (sum(row[place] for row in rows) for place in range(labels, width))
    return ("Total", *[None] * (labels - 1), *sums)
