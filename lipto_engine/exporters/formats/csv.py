"""One table as CSV."""

from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import write_csv
from lipto_engine.exporters.declaration import ExportFormat, ExportRequest, MenuEntry


def _write(request: ExportRequest) -> list[str]:
    from lipto_engine.exporters.tables.catalogue import PROJECT_TABLES, RESULTS
    from lipto_engine.exporters.tables.upgrade import flat_work_order

    if request.options.work_order:
        write_csv(
            request.path,
            flat_work_order(
                request.project, request.results("work order").require_upgrade()
            ).sheet_rows(),
        )
        return []
    name = request.options.table or ("lightpaths" if request.findings else "links")
    if name in PROJECT_TABLES:
        write_csv(request.path, PROJECT_TABLES[name](request.project).sheet_rows())
        return []
    findings = replace(request.results(f"table of {name}"), all_failures=True)
    if name == "wavelengths":
        findings.require_assignment()
    if name == "change":
        findings.require_upgrade()
    if (table := RESULTS[name](findings)) is None:
        raise InputError(f"the plan has no {name}", "Choose another table")
    write_csv(request.path, table.sheet_rows())
    return []


_ENTRY = MenuEntry(
    "&Lightpaths as CSV…",
    "lightpaths",
    "Routes, rates and fill",
    "tables",
    "table",
    needs_plan=True,
)
FORMAT = ExportFormat(
    ".csv",
    "CSV",
    "one table",
    _write,
    ("table", "all_cuts", "baselines", "work_order"),
    (_ENTRY,),
    without_plan="the network's links",
)
