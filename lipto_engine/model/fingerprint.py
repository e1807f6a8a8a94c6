"""Whether a plan is still current: does it answer the problem that a project now poses?"""

import hashlib
from array import array
from dataclasses import replace

from lipto_engine.model.checker import check
from lipto_engine.model.items import Equipment
from lipto_engine.model.plan import Plan
from lipto_engine.model.project import Project


def fingerprint(project: Project) -> str:
    """A digest of all that decides the optimum. Names, positions and idle nodes are left out."""
    lengths, traffic = project.link_lengths(), project.traffic()
    used = {name for pairs in (lengths, traffic) for pair in pairs for name in pair}
    names = (node.name for node in project.nodes if node.name in used)
    number = {name: index for index, name in enumerate(names)}
    equipment = project.equipment or Equipment()
    values = array("d", [project.duplex, equipment.switch_power, equipment.amplifier_power])
    if equipment.amplifier_power:
        values.extend([equipment.span_km or 0, equipment.wavelengths_per_fibre or 0])
    values.append(len(project.rates))
    for rate in project.rates:
        reach_km = -1 if rate.reach_km is None else rate.reach_km
        values.extend([rate.gbps, rate.power, reach_km, rate.power_per_km])
    for pairs in (lengths, traffic):
        keyed = {number[a] * len(number) + number[b]: value for (a, b), value in pairs.items()}
        keys = sorted(keyed)
        values.extend([len(keys), *keys, *map(keyed.__getitem__, keys)])
    return hashlib.sha256(values).hexdigest()[:16]


def usable_plan(project: Project, plan: Plan | None) -> Plan | None:
    """``plan`` as far as it holds for ``project``.

    That is None if it is invalid. If it is valid but was solved for another problem (a link was
    added by hand, say), its bound proves nothing and becomes 0.
    """
    if plan is None or check(project, plan):
        return None
    if plan.fingerprint in (None, current := fingerprint(project)):
        return plan
    return replace(plan, lower_bound=0, status="feasible", fingerprint=current)


def carry_plan(plan: Plan, solved: Project, edited: Project) -> Plan | None:
    """A plan of ``solved`` under the names of ``edited``, or None if the problem changed."""
    untouched = all(
        getattr(solved, part) is getattr(edited, part)
        for part in ("links", "demands", "rates", "equipment", "duplex")
    )
    if untouched:
        return plan
    if fingerprint(solved) != fingerprint(edited):
        return None
    nodes = zip(_linked_names(solved), _linked_names(edited), strict=True)
    rates = zip(solved.rates, edited.rates, strict=True)
    return plan.renamed(
        {old: new for old, new in nodes if old != new},
        {old.name: new.name for old, new in rates if old.name != new.name},
    )


def _linked_names(project: Project) -> list[str]:
    linked = {name for link in project.links for name in (link.a, link.b)}
    return [node.name for node in project.nodes if node.name in linked]
