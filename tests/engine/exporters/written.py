"""Exporting a plan that keeps baselines, as one from the window does."""

from dataclasses import replace

from lipto_engine.exporters import ExportOptions, export
from lipto_engine.model import Baseline

AWKWARD = ["=1+1", "<script>", "$a_$", "R&D"]


def with_savings(project):
    """No bypass draws twice the plan's power, and pruning a quarter more."""
    if (plan := project.plan) is None:
        return project
    kept = Baseline("no bypass", 2 * plan.power, 0), Baseline("pruning", 1.25 * plan.power, 0)
    return replace(project, plan=replace(plan, baselines=kept))


def in_degrees(project, *places):
    """With its nodes at ``places``, or else spread over Europe."""
    places = places or [(node.x / 100, 45 + node.y / 100) for node in project.nodes]
    nodes = zip(project.nodes, places, strict=True)
    placed = (replace(node, x=None, y=None, lon=lon, lat=lat) for node, (lon, lat) in nodes)
    return replace(project, nodes=tuple(placed))


def write(project, path, **options):
    return export(project, with_savings(project).plan, path, ExportOptions(**options))
