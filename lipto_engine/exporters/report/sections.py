"""The sections that a report can have. The command and the dialog take their lists from here."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from lipto_engine.analysis.energy import overheads_text, share_of_whole, whole_power, yearly
from lipto_engine.analysis.failures import Impact
from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.signal.quality import signal_quality
from lipto_engine.drawing import View
from lipto_engine.drawing.failures import failure_overlay
from lipto_engine.errors import InputError
from lipto_engine.exporters.image import ImageOptions
from lipto_engine.exporters.report.first_page import listed
from lipto_engine.exporters.report.method import method_table, terms_table
from lipto_engine.exporters.report.model import KeyFigure, Section
from lipto_engine.exporters.report.work_order import change_sentence
from lipto_engine.exporters.tables import failures, plan, plant, service, signal
from lipto_engine.exporters.tables.inputs import input_table, installed_table, period_table
from lipto_engine.exporters.tables.rules import stated_rules_table
from lipto_engine.exporters.tables.table import Table
from lipto_engine.exporters.tables.upgrade import change_table, step_table
from lipto_engine.model import Project
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import number_text, power_text

LEADING_ROWS = 12
_FEW_MORE = 3  # rows, which are not worth leaving out
NODE_ROWS = 50  # a table of nodes is narrow, and runs in columns


@dataclass(frozen=True, slots=True)
class SectionRequest:
    project: Project
    findings: Findings | None
    full_tables: bool

    @property
    def results(self) -> Findings:
        assert self.findings, "only a section that needs a plan asks for it"
        return self.findings

    def brief(
        self, table: Table, which: str, by: str | None = None, rows: int = LEADING_ROWS
    ) -> Table:
        whole = self.full_tables or len(table.rows) <= rows + _FEW_MORE
        return table if whole else table.leading(rows, which, by)


@dataclass(frozen=True, slots=True)
class SectionKind:
    """``build`` gives None where there is nothing to say. A ``long`` one lists every item."""

    key: str
    title: str
    summary: str
    build: Callable[[SectionRequest], Section | None]
    default: bool = True
    long: bool = False
    needs_plan: bool = True


def chosen_sections(keys: Sequence[str] | None, planned: bool) -> list[SectionKind]:
    """In the report's order. Without a plan, the default shows the inputs in its place."""
    for key in keys or ():
        if key not in SECTIONS:
            raise InputError(f"a report has no section {shown(key)}", f"Use {', '.join(SECTIONS)}")
    return [
        kind
        for kind in SECTIONS.values()
        if planned or not kind.needs_plan
        if (kind.default or not planned if keys is None else kind.key in keys)
    ]


def _power(request: SectionRequest) -> Section:
    findings = request.results
    by_node = request.brief(plan.power_by_node_table(findings), "largest")
    tables = [plan.power_by_rate_table(findings), by_node]
    paragraphs = [
        f"{each.detail} This plan draws {each.amount}. {each.meaning}" for each in findings.savings
    ]
    if len(parts := findings.figures.split.parts()) > 1:
        tables.insert(0, plan.power_split_table(findings))
        shares = [f"{label.lower()} ({power / findings.plan.power:.0%})" for label, power in parts]
        paragraphs.insert(0, f"The power goes to {listed(shares)}.")
    return Section("Power", tables, paragraphs + _whole(findings), list(_yearly(findings)))


def _whole(findings: Findings) -> list[str]:
    project, power = findings.project, findings.plan.power
    if not (overheads := overheads_text(project)):
        return []
    whole = power_text(whole_power(project, power), project.power_unit)
    sentences = [f"With {overheads}, the whole network draws {whole}."]
    for each in findings.savings:
        if (share := share_of_whole(project, power, each.baseline_power)) > 0:
            sentences.append(f"The saving against {each.against} is {share:.1%} of the whole.")
    return [" ".join(sentences)]


def _yearly(findings: Findings) -> Iterator[KeyFigure]:
    if (year := yearly(findings.project, findings.plan)) is None:
        return
    energy = f"{number_text(year.kwh, 0)} kWh"
    counted = "the whole network" if overheads_text(findings.project) else "without cooling"
    yield KeyFigure("Energy a year", energy, f"always on, {counted}")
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


def _change(request: SectionRequest) -> Section | None:
    project, upgrade = request.project, request.results.upgrade
    if upgrade is None:
        return None
    text = change_sentence(upgrade, project.power_unit)
    if upgrade.changes_nothing:
        return Section("Change against today", [], [text])
    steps = step_table(project, replace(upgrade, unrecorded=()))  # those are for the work order
    if (brief := request.brief(steps, "first")) is not steps:
        brief = replace(brief, note=brief.note.replace("the workbook", "the work order"))
    look = ImageOptions(view=View.CHANGE, title=False)
    tables = [
        replace(change_table(project, upgrade), title="From today's power to the plan's"),
        brief,
    ]
    return Section("Change against today", tables, [text], map=look)


def _rules(request: SectionRequest) -> Section | None:
    rules = stated_rules_table(request.project)
    tables = [rules, *([service.service_table(request.findings)] if request.findings else [])]
    if not (tables := [table for table in tables if table.rows]):
        return None
    paragraphs = [] if rules.rows else ["The project sets no design rule, so power alone decides."]
    return Section("Rules and service" if request.findings else "Rules", tables, paragraphs)


def _failures(request: SectionRequest) -> Section | None:
    project, ranked = request.project, request.results.failures
    if not ranked:
        return None
    worst, look = ranked[0], None
    text = failures.ranking_sentence(ranked)
    if worst.hit_gbps:
        which = "worst" if worst.lost_gbps else "one that hits most"
        which += " so far" * bool(worst.lost_gbps and any(e.lost_gbps is None for e in ranked))
        text += f" The map shows the {which}."
        text += f" {failures.failure_sentence(project, worst)}"
        overlay = failure_overlay(project, request.results.plan, worst, failures.loss_text(worst))
        look = ImageOptions(overlay=overlay, title=False)
    table = failures.failure_table(project, ranked)
    brief = request.brief(table, "worst")
    if brief is not table and len({each.failure.kind for each in ranked}) > 1:
        rows = [table.rows[place] for place in _worst_of_each_kind(ranked)]
        note = f"These are the worst of each kind; the workbook has all {len(ranked):,}."
        brief = replace(table, rows=rows, note=f"{table.note} {note}")
    return Section("Failures", [brief], [text], map=look)


def _worst_of_each_kind(ranked: Sequence[Impact]) -> list[int]:
    """Places in the ranking. A failed node loses its own traffic, so nodes would fill the top."""
    seen: Counter[str] = Counter()
    turns = []
    for place, impact in enumerate(ranked):
        seen[impact.failure.kind] += 1
        turns.append((seen[impact.failure.kind], place))
    return sorted(place for _, place in sorted(turns)[:LEADING_ROWS])


def _bill(request: SectionRequest) -> Section:
    findings = request.results
    fibres = plant.fibre_table(request.project, findings.figures, findings.assignment)
    ports = plant.port_table(findings.figures)
    tables = [request.brief(ports, "largest", "All ports", NODE_ROWS)]
    if regenerators := plant.regenerator_table(findings.figures):
        tables.append(request.brief(regenerators, "largest", "All regenerators"))
    tables.append(request.brief(fibres, "busiest", "Lightpaths"))
    totals = plant.bill_totals(request.project, findings.figures, findings.assignment)
    text = f"In all: {listed(totals)}. The map shows the traffic on each link."
    return Section(
        "Bill of materials", tables, [text], map=ImageOptions(view=View.LOAD, title=False)
    )


def _wavelengths(request: SectionRequest) -> Section | None:
    findings, charts = request.results, []
    if assignment := findings.assignment:
        chart = plant.wavelength_table(request.project, findings.plan, assignment)
        charts.append(request.brief(chart, "busiest", "Lightpaths"))
    if uses := plant.fibre_use_table(findings.fibre_use):
        charts.append(request.brief(uses, "fullest"))
    sentences = findings.wavelength_sentences
    return Section("Wavelengths", charts, [" ".join(sentences)]) if sentences else None


def _signal(request: SectionRequest) -> Section:
    project, result = request.project, request.results.plan
    qualities = signal_quality(project, result)
    table = request.brief(signal.signal_table(project, result, qualities), "worst")
    return Section("Signal quality", [table], [signal.signal_sentence(result, qualities)])


def _recovery(request: SectionRequest) -> Section | None:
    table = failures.recovery_table(request.results.plan)
    return Section("Recovery", [table]) if table else None


def _inputs(request: SectionRequest) -> Section:
    project = request.project
    tables = [
        input_table(project, "rates"),
        request.brief(input_table(project, "nodes"), "first", rows=NODE_ROWS),
        request.brief(input_table(project, "links"), "longest", "km", 2 * NODE_ROWS),
        request.brief(input_table(project, "demands"), "largest", "Gb/s", 2 * NODE_ROWS),
    ]
    further = (table for table in (period_table(project), installed_table(project)) if table.rows)
    return Section("Inputs", [*tables, *(request.brief(table, "first") for table in further)])


def _method(request: SectionRequest) -> Section:
    tables = [method_table(request.project, request.findings)]
    if not request.findings:
        return Section("Settings", tables)
    tables += [input_table(request.project, "rates"), terms_table(request.project)]
    return Section("Method and terms", tables)


_KINDS = (
    SectionKind("power", "Power", "by equipment, rate and node; savings and energy", _power),
    SectionKind("change", "Change against today", "if lightpaths are installed", _change),
    SectionKind("rules", "Rules and service", "fill, hops and delay", _rules, needs_plan=False),
    SectionKind("failures", "Failures", "what each loses, with a map of the worst", _failures),
    SectionKind("bill", "Bill of materials", "ports, regenerators and fibres", _bill),
    SectionKind("wavelengths", "Wavelengths", "if the project has a grid", _wavelengths),
    SectionKind("signal", "Signal quality", "GSNR and margins, from GNPy", _signal, default=False),
    SectionKind("method", "Method and terms", "how the plan was made", _method, needs_plan=False),
    SectionKind(
        "lightpaths",
        "Lightpaths",
        "every route, with its rate and fill",
        lambda request: Section("Lightpaths", [plan.lightpath_table(request.results)]),
        default=False,
        long=True,
    ),
    SectionKind(
        "routing",
        "Routing",
        "every demand's way and delay",
        lambda request: Section("Routing", [plan.routing_table(request.results)]),
        default=False,
        long=True,
    ),
    SectionKind(
        "recovery", "Recovery", "what a protected plan moves", _recovery, default=False, long=True
    ),
    SectionKind(
        "inputs",
        "Inputs",
        "every rate, node, link and demand",
        _inputs,
        default=False,
        long=True,
        needs_plan=False,
    ),
)
SECTIONS = {kind.key: kind for kind in _KINDS}
