"""What a report's first page says: the power, how sure it is, the rules and the worst failure."""

import math
from collections.abc import Iterator

from lipto_engine.analysis.bill import regenerators_by_node
from lipto_engine.analysis.fibre_use import fibre_use_text
from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters.report.model import Fact, KeyFigure
from lipto_engine.exporters.report.work_order import change_sentence
from lipto_engine.exporters.tables.rules import rules_text
from lipto_engine.exporters.tables.service import ms_text
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text, gap_text, power_text

_RATES_LISTED = 6


def headlines(findings: Findings) -> Iterator[KeyFigure]:
    plan, unit = findings.plan, findings.project.power_unit
    lit = count_text(plan.lightpath_count, "lightpath")
    yield KeyFigure("Total power", power_text(plan.power, unit), lit)
    label, proven = "Could still be saved", plan.bound_is_proven
    if plan.status == "optimal":
        yield KeyFigure(label, "nothing", "proven optimal" if proven else "stated, not proven")
    elif plan.lower_bound > 0:
        note = "the certified gap" if proven else "stated, not proven"
        yield KeyFigure(label, f"at most {gap_text(plan.gap)}", note)
    else:
        yield KeyFigure(label, "unknown", "no bound is proven")
    if worst := findings.worst_failure:
        note = "of all traffic" if worst.most_gbps else "all traffic survives"
        if worst.most_gbps and worst.unavoidable:
            note = "which nothing could protect"
        yield KeyFigure("Worst failure loses", worst.amount, note)
    for saving in findings.savings[:1]:
        baseline = f"which draws {power_text(saving.baseline_power, unit)}"
        yield KeyFigure(f"Against {saving.against}", saving.amount, baseline)


def facts(project: Project, findings: Findings | None) -> Iterator[Fact]:
    if findings is None:
        yield Fact("Plan", "There is no plan yet, so this report shows the network and its inputs.")
    else:
        yield Fact("Plan", _plan_text(findings))
        if findings.plan.lightpaths:
            yield Fact("Certainty", _certainty_text(findings))
    yield Fact("Rules", rules_text(project))
    if findings and findings.upgrade:
        yield Fact("Change", change_sentence(findings.upgrade, project.power_unit))
    if findings and findings.fibre_use:
        yield Fact("Fibres", f"{fibre_use_text(findings.fibre_use)}.")
    if findings and (text := service_text(findings)):
        yield Fact("Service", text)
    if findings and (worst := findings.worst_failure):
        yield Fact("Failures", worst.sentence)
    for saving in findings.savings[:1] if findings else ():
        yield Fact(
            "Saving", f"Against {saving.against}, the plan draws {saving.amount}. {saving.meaning}"
        )


def _plan_text(findings: Findings) -> str:
    project, plan, figures = findings.project, findings.plan, findings.figures
    if not plan.lightpaths:
        return "The project has no traffic, so the plan lights nothing."
    rates = [f"{u.lightpaths:,} at {name}" for name, u in figures.by_rate.items() if u.lightpaths]
    if len(rates) == 1:
        rates = [f"all at {plan.lightpaths[0].rate}"]
    elif len(rates) > _RATES_LISTED:
        rates = [f"at {len(rates)} rates"]
    text = (
        f"The plan lights {count_text(plan.lightpath_count, 'lightpath')}, optical channels from"
        f" one router to another: {listed(rates)}."
    )
    routers = {node.name for node in project.nodes if node.router}
    if count := sum(p.count for p in plan.lightpaths if not routers.isdisjoint(p.route[1:-1])):
        text += f" Of these, {count:,} bypass{'es' * (count == 1)} a router, staying in the fibre."
    if count := sum(use.standby for use in figures.by_rate.values()):
        text += f" {count:,} wait{'s' * (count == 1)} on standby for a failure."
    if regenerators := regenerators_by_node(figures).total():
        text += f" It uses {count_text(regenerators, 'regenerator')}."
    if project.power_unit != "W":
        text += " Power is in relative units, where 1 is a reference lightpath."
    return text


def _certainty_text(findings: Findings) -> str:
    plan = findings.plan
    kind = "plan" if plan.bypass else "plan without bypass"
    kind += " within these rules" * bool(findings.project.rules_in_use())
    if plan.status != "optimal" and plan.lower_bound <= 0:
        return "No lower bound is known, so a better plan may exist."
    claim = f"no {kind} draws less"
    if plan.status != "optimal":
        claim += (
            f" than {bound_text(findings)}, so at most {gap_text(plan.gap)} of the power could"
            " still be saved"
        )
    if plan.bound_is_proven:
        return f"It is proven that {claim}."
    return f"The plan's file states that {claim}. That is not proven; solve again to prove a bound."


def service_text(findings: Findings) -> str:
    service = findings.service
    if not (service.fullest_pair and service.most_hops and service.longest_delay):
        return ""
    return (
        f"The fullest pair of routers is {service.fullest_pair.fill:.0%} full. Traffic rides at"
        f" most {count_text(service.most_hops.hops, 'lightpath')} on its way, and takes at most"
        f" {ms_text(service.longest_delay.ms)}."
    )


def bound_text(findings: Findings) -> str:
    """Rounded down, so that it stays a bound."""
    bound = findings.plan.lower_bound
    if findings.plan.status != "optimal" and bound > 0:
        scale = 10 ** max(0, (3 if bound >= 10 else 2) - math.floor(math.log10(bound)))
        bound = math.floor(bound * scale + 1e-6) / scale
    return power_text(bound, findings.project.power_unit)


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
