"""The tables by the names that ``lipto export --table`` takes, in the workbook's order."""

from collections.abc import Callable
from functools import partial

from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters.tables import failures, plan, plant, service, upgrade
from lipto_engine.exporters.tables.inputs import INPUTS, input_table, installed_table, period_table
from lipto_engine.exporters.tables.rules import rules_table
from lipto_engine.exporters.tables.summary import summary_table
from lipto_engine.exporters.tables.table import Table
from lipto_engine.model import Project


def _wavelengths(found: Findings) -> Table | None:
    assignment = found.assignment
    return plant.wavelength_table(found.project, found.plan, assignment) if assignment else None


def _change(found: Findings) -> Table | None:
    return upgrade.change_table(found.project, found.upgrade) if found.upgrade else None


# A builder gives None where the project does not use that part.
RESULTS: dict[str, Callable[[Findings], Table | None]] = {
    "summary": summary_table,
    "power-by-rate": plan.power_by_rate_table,
    "power-by-node": plan.power_by_node_table,
    "lightpaths": plan.lightpath_table,
    "routing": plan.routing_table,
    "pairs": lambda found: service.pair_table(found.service.pairs),
    "ports": lambda found: plant.port_table(found.figures),
    "regenerators": lambda found: plant.regenerator_table(found.figures),
    "fibres": lambda found: plant.fibre_table(found.project, found.figures, found.assignment),
    "fibre-use": lambda found: plant.fibre_use_table(found.fibre_use),
    "wavelengths": _wavelengths,
    "change": _change,
    "cuts": lambda found: failures.failure_table(found.project, found.failures),
    "recovery": lambda found: failures.recovery_table(found.plan),
}

# The workbook leaves out any beyond ``INPUTS`` that has no rows.
PROJECT_TABLES: dict[str, Callable[[Project], Table]] = {
    **{name: partial(input_table, name=name) for name in INPUTS},
    "rules": rules_table,
    "periods": period_table,
    "installed": installed_table,
}
