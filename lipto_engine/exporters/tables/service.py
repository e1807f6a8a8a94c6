"""A plan's fill, hops and delay, as tables and beside the rules that limit them."""

from collections.abc import Sequence

from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.service import PairLoad
from lipto_engine.exporters.tables.table import Row, Table, TableColumn, bar, number
from lipto_engine.model.wording import number_text


def pair_table(loads: Sequence[PairLoad]) -> Table:
    rows = [(*load, load.fill, bar([(load.fill, "medium")], 1)) for load in loads]
    columns = [TableColumn("From"), TableColumn("To"), number("Gb/s", 1)]
    columns += [number("Capacity (Gb/s)"), TableColumn("Fill", "percent"), TableColumn("", "strip")]
    return Table("Router pairs", columns, rows)


def service_table(findings: Findings) -> Table:
    """The worst case of each measure, and where it is."""
    service, rules = findings.service, findings.project.rules
    rows: list[Row] = []
    if pair := service.fullest_pair:
        limit = percent_text(rules.max_fill) if rules.max_fill < 1 else None
        rows.append(("Fullest pair", f"{pair.fill:.0%}", limit, (pair.source, pair.target)))
    if flow := service.most_hops:
        rows.append(("Most hops", flow.hops, rules.max_hops, flow.flow.routers))
    if flow := service.longest_delay:
        rows.append(("Longest delay", ms_text(flow.ms), None, flow.flow.routers))
    if flow := service.most_extra_delay:
        limit = None if rules.max_extra_ms is None else ms_text(rules.max_extra_ms)
        extra = service.extra_ms[flow.index]
        rows.append(("Most extra delay", ms_text(extra), limit, flow.flow.routers if extra else ()))
    columns = [TableColumn("Measure"), number("Value"), number("Limit")]
    note = (
        "In normal running. A hop is a lightpath that traffic rides from one router to the next."
        " Delay is 1 ms for 200 km, and extra delay is beyond the shortest fibre route."
    )
    table = Table("Service", [*columns, TableColumn("Routers", "route")], rows, note=note)
    return table.keeping([True, True, any(row[2] is not None for row in rows), True])


def ms_text(ms: float) -> str:
    return f"{number_text(ms)} ms"


def percent_text(share: float) -> str:
    return f"{number_text(100 * share)}%"
