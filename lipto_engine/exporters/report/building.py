"""Putting a report together from its first page and the chosen sections."""

from dataclasses import replace
from datetime import date

from lipto_engine.analysis.findings import Findings
from lipto_engine.drawing.network import MapNetwork
from lipto_engine.exporters.declaration import ExportOptions
from lipto_engine.exporters.report import first_page
from lipto_engine.exporters.report.model import Report
from lipto_engine.exporters.report.sections import SectionRequest, chosen_sections
from lipto_engine.exporters.report.work_order import as_work_order
from lipto_engine.exporters.tables.table import Table
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text, number_text
from lipto_engine.version import __version__

MAX_ROWS = 30_000  # of one table, some 500 pages; the workbook holds the rest


def build_report(
    project: Project, findings: Findings | None, options: ExportOptions | None = None
) -> Report:
    """Without ``findings`` there is no plan, and the report has the inputs alone."""
    options = options or ExportOptions()
    look = replace(options.image, title=False, dark=False)
    sections = []
    ordering = findings if options.work_order else None
    for kind in chosen_sections(() if ordering else options.sections, planned=findings is not None):
        full = options.full_tables or (kind.long and options.sections is not None)
        if section := kind.build(SectionRequest(project, findings, full)):
            sections.append(section)
    traffic = project.traffic()
    sizes = [count_text(len(project.nodes), "node"), count_text(len(project.links), "link")]
    sizes += [count_text(len(traffic), "demand"), f"{number_text(sum(traffic.values()), 0)} Gb/s"]
    extent = MapNetwork(project).extent()
    report = Report(
        project.name.strip() or "Untitled",
        "  ·  ".join(sizes),
        f"LIPTO {__version__}  ·  {date.today().isoformat()}",
        list(first_page.headlines(findings)) if findings and not ordering else [],
        look,
        list(first_page.facts(project, None if ordering else findings)),
        sections,
        extent.height / extent.width,
    )
    if ordering:
        report = as_work_order(report, ordering, ordering.require_upgrade())
    printable = [
        replace(each, tables=list(map(_printable, each.tables))) for each in report.sections
    ]
    return replace(report, sections=printable)


def _printable(table: Table) -> Table:
    return table.leading(MAX_ROWS, "first").for_page()
