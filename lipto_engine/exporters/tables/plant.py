"""What a plan needs in the field, as tables: ports, fibres, amplifiers and wavelengths."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from lipto_engine.analysis.bill import plant_by_link, ports_by_node
from lipto_engine.analysis.power import Breakdown, Pair
from lipto_engine.analysis.wavelengths import Assignment, assign_wavelengths, wavelengths_text
from lipto_engine.exporters.tables.table import Row, Segment, Table, TableColumn, Tone, number
from lipto_engine.model import Plan, Project

Occupancy = dict[Pair, dict[int, list[int]]]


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
            each.fibres,
            each.amplifiers,
            each.extra_fibres,
            each.extra_amplifiers,
        )
        for each in plant_by_link(project, figures, assignment)
    ]
    columns = [TableColumn("Between"), TableColumn("and"), number("km")]
    columns += [number(f"Lightpaths {way}", sheet_only=True) for way in ("out", "back")]
    columns += map(number, ("Lightpaths", "Fibres", "Amplifiers"))
    columns += map(number, ("Extra fibres", "Extra amplifiers"))
    spans = bool(project.equipment and project.equipment.span_km)
    extra = bool(assignment and assignment.short_hops)
    note = "A fibre carries one direction; both are added up. A link with none stays dark."
    if extra:
        note += " The extra ones keep each lightpath on one wavelength, and are not in the power."
    if not spans:
        note += " Amplifiers need a span length."
    table = Table("Fibres", columns, rows, _sums(rows, len(columns), 2), note)
    return table.keeping([*[True] * 7, spans, extra, extra and spans])


def _occupancy(project: Project, plan: Plan, assignment: Assignment) -> Occupancy:
    """For each lit hop, in the order of the links: the plan's entries on each wavelength."""
    ways = (way for link in project.links for way in ((link.a, link.b), (link.b, link.a)))
    cells: Occupancy = {way: defaultdict(list) for way in ways if way in assignment.hops}
    for index, path in enumerate(plan.lightpaths):
        for hop in pairwise(path.route):
            for wavelength in assignment.wavelengths[index]:
                cells[hop][wavelength].append(index)
    rows: Occupancy = {}
    for hop, taken in cells.items():
        if not (project.duplex and hop[::-1] in rows):  # twins need only one row
            rows[hop] = dict(sorted(taken.items()))
    return rows


def wavelength_table(project: Project, plan: Plan, assignment: Assignment) -> Table:
    """The links-by-wavelengths chart. A row starts with the two ends of its hop."""
    places = {rate.name: place for place, rate in enumerate(project.rates)}
    used = assignment.used
    mixed = False

    def segments(taken: dict[int, list[int]]) -> Iterator[Segment]:
        nonlocal mixed
        runs: list[tuple[int, int, Tone]] = []
        for wavelength, entries in taken.items():
            rates = {places[plan.lightpaths[index].rate] for index in entries}
            mixed |= len(rates) > 1
            tone: Tone = "strong" if len(rates) > 1 else rates.pop()
            joins = runs and runs[-1][1:] == (wavelength - 1, tone)
            runs.append((runs.pop()[0] if joins else wavelength, wavelength, tone))
        return (((first - 1) / used, last / used, tone) for first, last, tone in runs)

    rows = []
    for hop, taken in _occupancy(project, plan, assignment).items():
        counts = Counter(
            {
                wavelength: sum(assignment.wavelengths[index][wavelength] for index in entries)
                for wavelength, entries in taken.items()
            }
        )
        fibres = assignment.hops[hop]
        extra = fibres.assigned - fibres.counted
        chart = tuple(segments(taken))
        rows.append(
            (*hop, fibres.lightpaths, fibres.counted, extra, wavelengths_text(counts), chart)
        )
    ends = ("Between", "and") if project.duplex else ("From", "To")
    columns = [*map(TableColumn, ends), *map(number, ("Lightpaths", "Fibres", "Extra fibres"))]
    columns += [TableColumn("Wavelengths", sheet_only=True), TableColumn("", "strip", slots=used)]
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
        note="Twins share a wavelength, so each row holds for both directions." * project.duplex,
        legend=legend,
    )
    return table.keeping([*[True] * 4, bool(assignment.short_hops), True, True])


def assign_and_chart(project: Project, plan: Plan) -> tuple[Assignment, Table]:
    """Both in one call, for a child process."""
    assignment = assign_wavelengths(project, plan)
    return assignment, wavelength_table(project, plan, assignment)


def _sums(rows: list[Row], width: int, labels: int) -> Row:
    sums = (sum(row[place] for row in rows) for place in range(labels, width))
    return ("Total", *[None] * (labels - 1), *sums)
