"""The work order: what to change in the installed network, set like a report."""

from dataclasses import replace

from lipto_engine.analysis.fibre_use import fibre_use_text
from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.upgrade import Upgrade, count_of, power_of, signed_power_text
from lipto_engine.drawing import View
from lipto_engine.exporters.report.model import Fact, KeyFigure, Report, Section
from lipto_engine.exporters.tables.upgrade import change_table, work_order_tables
from lipto_engine.model.wording import count_text, names_text, power_text, proof_text


def as_work_order(report: Report, findings: Findings, upgrade: Upgrade) -> Report:
    """``report`` gives the byline, the look of the map and the rules."""
    project, plan, unit = findings.project, findings.plan, findings.project.power_unit
    retuned = (
        f"{count_of(upgrade.retuned):,} of them to retune" if upgrade.retuned else "as they are"
    )
    headlines = [
        KeyFigure(
            "Change in power",
            signed_power_text(upgrade.power_change, unit),
            f"to {power_text(plan.power, unit)}",
        ),
        *(
            KeyFigure(label, f"{count_of(each):,}", signed_power_text(sign * power_of(each), unit))
            for label, each, sign in (
                ("Lightpaths to add", upgrade.added, 1),
                ("To switch off", upgrade.switched_off, -1),
            )
        ),
        KeyFigure("Kept", f"{count_of(upgrade.kept):,}", retuned),
    ]
    facts = [
        Fact("Change", change_sentence(upgrade, unit)),
        Fact("Equipment", _equipment_sentence(upgrade)),
        Fact("Plan", f"It draws {power_text(plan.power, unit)}; {proof_text(plan)}."),
        *(fact for fact in report.facts if fact.label == "Rules"),
    ]
    if findings.fibre_use:
        facts.append(Fact("Fibres", f"{fibre_use_text(findings.fibre_use)}."))
    tables = [*work_order_tables(project, upgrade), change_table(project, upgrade)]
    return replace(
        report,
        title=f"Work order: {report.title}",
        headlines=headlines,
        map=replace(report.map, view=View.CHANGE, overlay=None),
        facts=facts,
        sections=[Section(table.title, [table]) for table in tables],
    )


def change_sentence(upgrade: Upgrade, power_unit: str) -> str:
    if upgrade.changes_nothing:
        return "The plan is the installed network as it stands, so nothing is to be changed."
    power = upgrade.power_change_text(power_unit)
    return f"Lightpaths: {upgrade.counts_text()}. Power: {power}."


def _equipment_sentence(upgrade: Upgrade) -> str:
    changes = [(need.equipment, need.planned - need.today) for need in upgrade.sites]
    changes += [("amplifier", (n.planned - n.today) * n.amplifiers) for n in upgrade.links]
    sentences = []
    for heading, sign in (("To fit", 1), ("Freed", -1)):
        counts = {
            noun: sum(max(0, sign * change) for kind, change in changes if kind == noun)
            for noun in ("port", "regenerator", "amplifier")
        }
        if items := [count_text(count, noun) for noun, count in counts.items() if count]:
            sentences.append(f"{heading}: {names_text(items)}.")
    return " ".join(sentences) or "None is to be fitted, and none is freed."
