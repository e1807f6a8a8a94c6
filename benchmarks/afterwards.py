"""Optimising with duplex and equipment, against adding them to a plain plan afterwards."""

from dataclasses import replace

from benchmarks.networks import AMPLIFIERS
from benchmarks.probe import Result, timed, warm_up
from lipto_engine import Equipment, Lightpath, Plan, Project, check
from lipto_engine.analysis.power import breakdown, pair_capacity

# Illustrative figures. In relative units, a 10 Gb/s lightpath is taken to draw 100 W.
EQUIPMENT = {"W": AMPLIFIERS, "relative": Equipment(0.02, 0.3, 80, 64)}


def compare(project: Project, seconds: float) -> Result:
    warm_up()
    plain = replace(project, duplex=False, equipment=None)
    plan, _ = timed(plain, "auto", seconds)
    equipment = EQUIPMENT[project.power_unit]
    variants = {
        "duplex": replace(plain, duplex=True),
        "equipment": replace(plain, equipment=equipment),
        "both": replace(plain, duplex=True, equipment=equipment),
    }
    return {
        "variants": {
            name: timed(variant, "auto", seconds)[1] | {"afterwards": fitted(plan, variant).power}
            for name, variant in variants.items()
        }
    }


def fitted(plan: Plan, project: Project) -> Plan:
    """A plain plan made valid for ``project``, as cheaply as a planner would by hand.

    For duplex, each pair keeps the direction with more capacity, and mirrors it.
    """
    if project.duplex:
        capacity = pair_capacity(project, plan)

        def leads(path: Lightpath) -> bool:
            a, b = path.route[0], path.route[-1]
            return (capacity[a, b], a) > (capacity.get((b, a), 0), b)

        kept = [path for path in plan.lightpaths if leads(path)]
        plan = replace(plan, lightpaths=(*kept, *(replace(p, route=p.route[::-1]) for p in kept)))
    power = breakdown(project, plan).split.total
    plan = replace(plan, power=power, lower_bound=0, status="feasible")
    if faults := check(project, plan):
        raise AssertionError(faults[0])
    return plan
