"""What a report says, in the order that it says it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from lipto_engine.analysis.energy import yearly
from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters.tables import cuts, plan, plant
from lipto_engine.exporters.tables.inputs import INPUTS, input_table
from lipto_engine.exporters.tables.table import Row, Table, TableColumn
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text, number_text, power_text, proof_text
from lipto_engine.optimise import METHODS
from lipto_engine.version import __version__

MAX_ROWS = 30_000  # of one table, some 500 pages; the workbook holds the rest


@dataclass(frozen=True, slots=True)
class KeyFigure:
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    tables: Sequence[Table]
    paragraphs: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Report:
    """The first page is the title, ``headlines``, the map, ``yearly`` figures and ``summary``."""

    title: str
    subtitle: str
    byline: str
    headlines: Sequence[KeyFigure]
    yearly: Sequence[KeyFigure]
    summary: Sequence[str]
    sections: Sequence[Section]


def build_report(project: Project, findings: Findings | None) -> Report:
    """Without ``findings`` there is no plan, and the report has the inputs alone."""
    traffic = project.traffic()
    sizes = [count_text(len(project.nodes), "node"), count_text(len(project.links), "link")]
    sizes += [count_text(len(traffic), "demand"), f"{number_text(sum(traffic.values()), 0)} Gb/s"]
    sections = [Section("Inputs", [input_table(project, name) for name in INPUTS])]
    if findings:
        sections = [*_results(findings), *sections]
    sections.append(Section("Method" if findings else "Settings", [_method(project, findings)]))
    return Report(
        project.name.strip() or "Untitled",
        "  ·  ".join(sizes),
        f"LIPTO {__version__}  ·  {date.today().isoformat()}",
        list(_headlines(findings)) if findings else [],
        list(_yearly(findings)) if findings else [],
        list(_summary(findings))
        if findings
        else ["This project has no plan yet, so this report shows the network and its inputs."],
        [replace(each, tables=[_printable(t) for t in each.tables]) for each in sections],
    )


def _headlines(findings: Findings) -> Iterator[KeyFigure]:
    result, unit = findings.plan, findings.project.power_unit
    lit = count_text(result.lightpath_count, "lightpath")
    yield KeyFigure("Total power", power_text(result.power, unit), lit)
    for saving in findings.savings:
        baseline = f"which draws {power_text(saving.baseline_power, unit)}"
        yield KeyFigure(f"Against {saving.against}", saving.amount, baseline)
    label, proof = "Distance from the optimum", proof_text(result)
    if result.status == "optimal":
        yield KeyFigure(label, "none", proof)
    elif result.lower_bound > 0:
        bound = f"lower bound {_bound_text(findings)}"
        yield KeyFigure(label, proof.removesuffix(" above the optimum"), bound)
    else:
        yield KeyFigure(label, "unknown", "no bound is proven")


def _yearly(findings: Findings) -> Iterator[KeyFigure]:
    if (year := yearly(findings.project, findings.plan)) is None:
        return
    yield KeyFigure(
        "Energy a year", f"{number_text(year.kwh, 0)} kWh", "always on, without cooling"
    )
    if gbps := sum(findings.project.traffic().values()):
        each = power_text(findings.plan.power / gbps, "W")
        yield KeyFigure("Power per Gb/s", each, "of traffic delivered")
    if factors := findings.project.energy:
        if year.cost is not None:
            price = f"{factors.price_per_kwh:g} {factors.currency}".strip()
            cost = f"{number_text(year.cost, 0)} {factors.currency}".strip()
            yield KeyFigure("Cost a year", cost, f"at {price} per kWh")
        if (kg := year.co2_kg) is not None:
            mass = f"{number_text(kg / 1000, 1)} t" if kg >= 1000 else f"{number_text(kg, 0)} kg"
            yield KeyFigure("CO₂ a year", mass, f"at {factors.co2_kg_per_kwh:g} kg per kWh")


def _summary(findings: Findings) -> Iterator[str]:
    project, result, figures = findings.project, findings.plan, findings.figures
    if not result.lightpaths:
        yield "The project has no traffic, so the plan lights nothing."
        return
    rates = [f"{u.lightpaths:,} at {name}" for name, u in figures.by_rate.items() if u.lightpaths]
    if len(rates) == 1:
        rates = [f"all at {result.lightpaths[0].rate}"]
    bypassing = sum(path.count for path in result.lightpaths if len(path.route) > 2)
    text = (
        f"The plan carries all traffic on {count_text(result.lightpath_count, 'lightpath')}"
        f"{' in two-way pairs' * project.duplex}: {_listed(rates)}. "
    )
    if bypassing:
        text += f"Of these, {bypassing:,} bypass the routers on their way, staying in the fibre."
    else:
        text += "Each spans a single link."
    if len(parts := figures.split.parts()) > 1:
        shares = [f"{label.lower()} {power / result.power:.0%}" for label, power in parts]
        text += f" The power goes to {_listed(shares)}."
    if project.power_unit != "W":
        text += " Power is in relative units, where 1 is a reference lightpath."
    yield text
    kind = "plan" if result.bypass else "plan without bypass"
    if result.status == "optimal":
        yield f"It is proven that no {kind} draws less."
    elif result.lower_bound > 0:
        yield (
            f"It is proven that no {kind} draws less than"
            f" {_bound_text(findings)}, so this one is"
            f" {proof_text(result)}."
        )


def _results(findings: Findings) -> Iterator[Section]:
    project, assignment = findings.project, findings.assignment
    power = [plan.power_by_rate_table(findings), plan.power_by_node_table(findings)]
    if len(findings.figures.split.parts()) > 1:
        power.insert(0, plan.power_split_table(findings))
    yield Section("Power", power, [" ".join(saving.detail for saving in findings.savings)])
    yield Section("Lightpaths", [plan.lightpath_table(findings)])
    yield Section("Routing", [plan.routing_table(findings)])
    fibres = plant.fibre_table(project, findings.figures, assignment)
    yield Section("Bill of materials", [plant.port_table(findings.figures), fibres])
    if sentences := findings.wavelength_sentences:
        chart = [plant.wavelength_table(project, findings.plan, assignment)] if assignment else []
        yield Section("Wavelengths", chart, [" ".join(sentences)])
    if ranked := findings.cuts:
        outcome = cuts.ranking_sentence(ranked)
        if ranked[0].hit_gbps:
            outcome += f" {cuts.cut_sentence(project, ranked[0])}"
        yield Section("Fibre cuts", [cuts.cut_table(project, ranked)], [outcome])


def _method(project: Project, findings: Findings | None) -> Table:
    unit = project.power_unit
    rows: list[Row] = []
    if findings:
        result = findings.plan
        about = next((text for name, text in METHODS.items() if name == result.method), "")
        rows += [
            ("Method", f"{result.method}. {about}" if about else result.method),
            ("Bypass", "allowed" if result.bypass else "not allowed"),
            ("Seed", "none" if result.seed is None else str(result.seed)),
            ("Solving time", f"{number_text(result.seconds)} s"),
            ("Lower bound", f"{_bound_text(findings)}; {proof_text(result)}"),
            ("Check", "Every demand, capacity, route and reach, and the total power, hold."),
        ]
    rows.append(("Lightpaths", "two-way pairs (duplex)" if project.duplex else "one-way"))
    if equipment := project.equipment:
        if power := equipment.switch_power:
            rows.append(("Switches", f"{power_text(power, unit)} per lightpath and node"))
        if power := equipment.amplifier_power:
            rows.append(("Amplifiers", f"{power_text(power, unit)} each"))
        if equipment.span_km:
            rows.append(("Span", f"{number_text(equipment.span_km)} km"))
        if equipment.wavelengths_per_fibre:
            rows.append(("Grid", f"{count_text(equipment.wavelengths_per_fibre, 'wavelength')}"))
    rows.append(("Version", f"LIPTO {__version__}"))
    return Table(
        "Method" if findings else "Settings", [TableColumn("Item"), TableColumn("Value")], rows
    )


def _printable(table: Table) -> Table:
    if len(table.rows) > MAX_ROWS:
        note = f"The first {MAX_ROWS:,} of {len(table.rows):,} rows; the workbook has them all."
        table = replace(table, rows=table.rows[:MAX_ROWS], note=f"{table.note} {note}".strip())
    return table.for_page()


def _bound_text(findings: Findings) -> str:
    """Rounded down, so that it stays a bound."""
    bound = findings.plan.lower_bound
    if findings.plan.status != "optimal" and bound > 0:
        scale = 10 ** max(0, (3 if bound >= 10 else 2) - math.floor(math.log10(bound)))
        bound = math.floor(bound * scale + 1e-6) / scale
    return power_text(bound, findings.project.power_unit)


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
