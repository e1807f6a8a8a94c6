"""Every table in one workbook."""

from lipto_engine.exporters.declaration import ExportFormat, ExportRequest, MenuEntry


def _write_work_order(request: ExportRequest) -> list[str]:
    from lipto_engine.exporters.tables.upgrade import change_table, work_order_tables
    from lipto_engine.exporters.workbook import write_workbook

    project, upgrade = request.project, request.results("work order").require_upgrade()
    tables = [*work_order_tables(project, upgrade), change_table(project, upgrade)]
    with request.output() as stream:
        return write_workbook(tables, f"Work order: {project.name}", stream)


def _write(request: ExportRequest) -> list[str]:
    if request.options.work_order:
        return _write_work_order(request)
    from lipto_engine.exporters.tables.catalogue import PROJECT_TABLES, RESULTS
    from lipto_engine.exporters.tables.inputs import INPUTS, settings_table
    from lipto_engine.exporters.workbook import write_workbook

    project, findings = request.project, request.findings
    failures = findings.failures if findings else []
    tables = [table for build in RESULTS.values() if findings and (table := build(findings))]
    for name, build_input in PROJECT_TABLES.items():
        if (table := build_input(project)).rows or name in INPUTS:
            tables.append(table)
    with request.output() as stream:
        warnings = write_workbook([*tables, settings_table(project)], project.name, stream)
    if findings and findings.assignment is None:
        warnings += findings.wavelength_sentences
    if any(impact.lost_gbps is None for impact in failures):
        warnings.append("Rerouting was worked out only for the failures that hit most traffic.")
    return warnings


_ENTRY = MenuEntry(
    "&Workbook as XLSX…", "tables", "A sheet for each table", "tables", "file-spreadsheet"
)
FORMAT = ExportFormat(
    ".xlsx",
    "XLSX",
    "a sheet for each table",
    _write,
    ("all_cuts", "baselines", "work_order"),
    (_ENTRY,),
)
