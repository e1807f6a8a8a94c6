"""A plan's totals as a table of real numbers, for the workbook's first sheet."""

from lipto_engine.analysis.bill import regenerators_by_node
from lipto_engine.analysis.energy import overheads_text, share_of_whole, whole_power, yearly
from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters.tables.rules import rules_text
from lipto_engine.exporters.tables.table import Row, Table, TableColumn
from lipto_engine.model.wording import proof_text, unit_text
from lipto_engine.version import __version__


def summary_table(findings: Findings) -> Table:
    project, plan = findings.project, findings.plan
    unit = unit_text(project.power_unit)
    rows: list[Row] = [("Project", project.name, None), ("Total power", plan.power, unit)]
    if len(parts := findings.figures.split.parts()) > 1:
        rows += [(label, power, unit) for label, power in parts]
    stated = "" if plan.bound_is_proven else ", stated but not proven"
    rows += [(f"Lower bound{stated}", plan.lower_bound, unit), ("Proof", proof_text(plan), None)]
    if plan.lower_bound > 0:
        rows.append((f"Most that could still be saved{stated}", 100 * plan.gap, "%"))
    rows.append(("Rules", rules_text(project), None))
    if worst := findings.worst_failure:
        rows.append(("Worst failure", worst.sentence, None))
        rows.append(
            ("Lost in the worst failure", worst.lost_gbps if worst.certain else None, "Gb/s")
        )
    for saving in findings.savings:
        rows.append((f"Power with {saving.against}", saving.baseline_power, unit))
        rows.append((f"Saving against {saving.against}", 100 * saving.fraction, "%"))
    if overheads := overheads_text(project):
        rows.append((f"Whole power, with {overheads}", whole_power(project, plan.power), unit))
        for saving in findings.savings:
            share = 100 * share_of_whole(project, plan.power, saving.baseline_power)
            rows.append((f"Saving against {saving.against}, of the whole", share, "%"))
    if year := yearly(project, plan):
        rows.append(("Energy a year", year.kwh, "kWh"))
        rows.append(("Cost a year", year.cost, project.energy and project.energy.currency))
        rows.append(("CO₂ a year", year.co2_kg, "kg"))
    rows.append(("Traffic", sum(project.traffic().values()), "Gb/s"))
    rows.append(("Lightpaths", plan.lightpath_count, None))
    rows.append(("On standby", sum(p.count for p in plan.lightpaths if p.standby) or None, None))
    rows.append(("Regenerators", regenerators_by_node(findings.figures).total() or None, None))
    if upgrade := findings.upgrade:
        rows.append(("Power of the installed network", upgrade.today_power, unit))
        rows.append(("Change against today", upgrade.counts_text(), None))
    if uses := findings.fibre_use:
        rows.append(("Full links", sum(use.full for use in uses), None))
        rows.append(("Fullest link", 100 * max(use.share for use in uses), "%"))
    service = findings.service
    if service.fullest_pair and service.most_hops:
        rows.append(("Fullest pair", 100 * service.fullest_pair.fill, "%"))
        rows.append(("Most hops", service.most_hops.hops, None))
        rows.append(("Longest delay", max(service.delays_ms), "ms"))
        rows.append(("Most extra delay", max(service.extra_ms), "ms"))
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
