"""A plan's totals as a table of real numbers, for the workbook's first sheet."""

from lipto_engine.analysis.energy import yearly
from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters.tables.table import Row, Table, TableColumn
from lipto_engine.model.wording import proof_text, unit_text
from lipto_engine.version import __version__


def summary_table(findings: Findings) -> Table:
    project, plan = findings.project, findings.plan
    unit = unit_text(project.power_unit)
    rows: list[Row] = [("Project", project.name, None), ("Total power", plan.power, unit)]
    if len(parts := findings.figures.split.parts()) > 1:
        rows += [(label, power, unit) for label, power in parts]
    rows += [("Lower bound", plan.lower_bound, unit), ("Proof", proof_text(plan), None)]
    for saving in findings.savings:
        rows.append((f"Power with {saving.against}", saving.baseline_power, unit))
        rows.append((f"Saving against {saving.against}", 100 * saving.fraction, "%"))
    if year := yearly(project, plan):
        rows.append(("Energy a year", year.kwh, "kWh"))
        rows.append(("Cost a year", year.cost, project.energy and project.energy.currency))
        rows.append(("CO₂ a year", year.co2_kg, "kg"))
    rows.append(("Traffic", sum(project.traffic().values()), "Gb/s"))
    rows.append(("Lightpaths", plan.lightpath_count, None))
    if assignment := findings.assignment:
        rows.append(("Wavelengths used", assignment.used, None))
        rows.append(("Wavelengths that the busiest link needs", assignment.least, None))
    rows += [
        ("Method", plan.method, None),
        ("Bypass", "allowed" if plan.bypass else "not allowed", None),
        ("Seed", plan.seed, None),
        ("Solving time", plan.seconds, "s"),
        ("Written by", f"LIPTO {__version__}", None),
    ]
    columns = [TableColumn("Item"), TableColumn("Value", "number", None), TableColumn("Unit")]
    return Table("Summary", columns, [row for row in rows if row[1] is not None])
