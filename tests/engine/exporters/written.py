"""Exporting with given baselines, so that no test waits for a solve."""

from dataclasses import replace

from lipto_engine.analysis.savings import Baselines
from lipto_engine.exporters import ExportOptions, export
from lipto_engine.model.fingerprint import fingerprint

AWKWARD = ["=1+1", "<script>", "$a_$", "R&D"]


def baselines(project):
    """No bypass draws twice the plan's power, and pruning a quarter more."""
    plan = project.plan
    others = (replace(plan, power=plan.power * factor) for factor in (2, 1.25))
    return Baselines(fingerprint(project), plan.bypass, *others)


def write(project, path, **options):
    given = ExportOptions(baselines=project.plan and baselines(project), **options)
    return export(project, project.plan, path, given)
