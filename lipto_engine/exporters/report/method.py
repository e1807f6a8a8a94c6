"""How a plan was made, and what the report's words mean."""

from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters.report.first_page import bound_text
from lipto_engine.exporters.tables.table import Row, Table, TableColumn
from lipto_engine.model import Project, Rule
from lipto_engine.model.wording import count_text, number_text, power_text, proof_text
from lipto_engine.optimise import DECLARED
from lipto_engine.version import __version__

_PAPER = "The paper is Saengudomlert (2015), on which LIPTO builds."
_TERMS = {
    "Lightpath": "An optical channel in one direction, from one router to another, at one rate.",
    "Bypass": "A lightpath passes a node in the fibre, without using its router.",
    "Grooming": "A router takes traffic off one lightpath and packs it onto the next.",
    "Fill": "The traffic from one router to the next, as a share of their lightpaths' capacity.",
    "Lower bound": "A power that no valid plan can go below. The best plan may well draw more.",
    "Certified gap": "(power − lower bound) / power: the most that could still be saved.",
}
_TERMS_OF_RULES = {
    Rule.REGENERATORS: (
        "Regenerator",
        "Renews a lightpath's signal, so that its reach starts anew.",
    ),
    Rule.PROTECTION: ("Standby", "A lightpath that draws power, but carries only in a failure."),
}


def method_table(project: Project, findings: Findings | None) -> Table:
    unit = project.power_unit
    rows: list[Row] = []
    if findings:
        plan = findings.plan
        about = next((each.summary for name, each in DECLARED.items() if name == plan.method), "")
        about += f" {_PAPER}" * ("paper" in about)
        seed = "" if plan.seed is None else f", with seed {plan.seed}"
        rows += [
            ("Method", f"{plan.method}. {about}" if about else plan.method),
            ("Solving time", f"{number_text(plan.seconds)} s{seed}"),
            ("Bypass", "allowed" if plan.bypass else "not allowed"),
            ("Lower bound", f"{bound_text(findings)}; {proof_text(plan)}"),
            ("Check", "Every demand, capacity, route, reach and rule, and the total power, hold."),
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
    columns = [TableColumn("Item"), TableColumn("Value")]
    return Table("Method" if findings else "Settings", columns, rows)


def terms_table(project: Project) -> Table:
    used = project.rules_in_use()
    rows = [*_TERMS.items(), *(term for rule, term in _TERMS_OF_RULES.items() if rule in used)]
    return Table("Terms", [TableColumn("Term"), TableColumn("Meaning")], rows)
