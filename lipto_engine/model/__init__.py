"""Projects and plans as frozen, validated data."""

from lipto_engine.model.items import Demand, EnergyFactors, Equipment, LineRate, Link, Node, Period
from lipto_engine.model.plan import Baseline, Failure, Flow, Lightpath, Plan, Recovery
from lipto_engine.model.project import PAPER_RATES, Project
from lipto_engine.model.rules import Rule, Rules
from lipto_engine.model.schedule import Schedule

__all__ = [
    "PAPER_RATES",
    "Baseline",
    "Demand",
    "EnergyFactors",
    "Equipment",
    "Failure",
    "Flow",
    "Lightpath",
    "LineRate",
    "Link",
    "Node",
    "Period",
    "Plan",
    "Project",
    "Recovery",
    "Rule",
    "Rules",
    "Schedule",
]
