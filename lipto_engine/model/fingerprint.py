"""Whether a plan is still current: does it answer the problem that a project now poses?"""

import hashlib
import json
from array import array
from collections import defaultdict
from dataclasses import fields, replace
from operator import attrgetter
from typing import Any, NamedTuple

from lipto_engine.model.checker import check
from lipto_engine.model.items import Equipment, Record
from lipto_engine.model.plan import Plan
from lipto_engine.model.project import Project
from lipto_engine.model.relevance import RELEVANCE, NumberedProject, Role, relevant_fields


class Renaming(NamedTuple):
    """From old names to new, for those that changed."""

    nodes: dict[str, str]
    rates: dict[str, str]
    risks: dict[str, str]


def fingerprint(project: Project) -> str:
    """A digest of all that decides the optimum. Names, positions and idle nodes are left out."""
    return _digest(NumberedProject(project))


def usable_plan(project: Project, plan: Plan | None) -> Plan | None:
    """``plan`` as far as it holds for ``project``.

    That is None if it is invalid. If it is valid but was solved for another problem (a link was
    added by hand, say), its bound proves nothing and becomes 0, and its baselines go. A plan with
    no fingerprint gets none, so its bound stays only stated.
    """
    if plan is None or check(project, plan):
        return None
    if plan.fingerprint is None or plan.fingerprint == (current := fingerprint(project)):
        return plan
    return replace(plan, lower_bound=0, status="feasible", fingerprint=current, baselines=())


def carry_plan(plan: Plan, solved: Project, edited: Project) -> Plan | None:
    """A plan of ``solved`` under the names of ``edited``, or None if the problem changed."""
    names = renaming(solved, edited)
    return None if names is None else plan.renamed(*names)


def renaming(solved: Project, edited: Project) -> Renaming | None:
    """What ``edited`` calls the parts of ``solved``, or None if the problem changed."""
    if _plainly_the_same(solved, edited):
        return Renaming({}, {}, {})
    before, after = NumberedProject(solved), NumberedProject(edited)
    if _digest(before) != _digest(after):
        return None
    nodes = zip(before.number, after.number, strict=True)
    rates = zip(solved.rates, edited.rates, strict=True)
    return Renaming(
        {old: new for old, new in nodes if old != new},
        {old.name: new.name for old, new in rates if old.name != new.name},
        _renamed_risks(before, after),
    )


def _digest(numbered: NumberedProject) -> str:
    digest = hashlib.sha256(_version_1_values(numbered))
    if later := _later_values(numbered):
        digest.update(json.dumps(later, sort_keys=True).encode())
    return digest.hexdigest()[:16]


def _version_1_values(numbered: NumberedProject) -> "array[float]":
    """Saved plans hold digests of exactly this layout, so it can never change."""
    project, number = numbered.project, numbered.number
    equipment = project.equipment or Equipment()
    values = array("d", [project.duplex, equipment.switch_power, equipment.amplifier_power])
    if equipment.amplifier_power:
        values.extend([equipment.span_km or 0, equipment.wavelengths_per_fibre or 0])
    values.append(len(project.rates))
    for rate in project.rates:
        reach_km = -1 if rate.reach_km is None else rate.reach_km
        values.extend([rate.gbps, rate.power, reach_km, rate.power_per_km])
    for pairs in (numbered.lengths, numbered.traffic):
        keyed = {number[a] * len(number) + number[b]: value for (a, b), value in pairs.items()}
        keys = sorted(keyed)
        values.extend([len(keys), *keys, *map(keyed.__getitem__, keys)])
    return values


def _later_values(numbered: NumberedProject) -> dict[str, Any]:
    """What the fields added since release 1 say, where the project uses them."""
    project = numbered.project
    values: dict[str, Any] = {}
    records = [*project.rates, project, project.rules, project.equipment or Equipment()]
    for place, record in enumerate(records):
        for field in fields(record):
            value = getattr(record, field.name)
            if RELEVANCE[type(record)][field.name] is Role.VALUE and value != field.default:
                plain = value if value is None or isinstance(value, str) else float(value)
                values[f"{place} {field.name}"] = plain
    digests = {
        role: f"{kind.__name__} {name}"
        for kind, roles in RELEVANCE.items()
        for name, role in sorted(roles.items())
        if callable(role)
    }
    return values | {key: said for digest, key in digests.items() if (said := digest(numbered))}


def _plainly_the_same(solved: Project, edited: Project) -> bool:
    """A quick test that is enough for most edits that leave the problem, such as a node's move."""
    for name in relevant_fields(Project):
        before, after = getattr(solved, name), getattr(edited, name)
        # Nodes past the end of the shorter list are idle, as the links and demands are the same.
        if before is not after and not (name == "nodes" and _alike(before, after)):
            return False
    return True


def _alike(before: tuple[Record, ...], after: tuple[Record, ...]) -> bool:
    if not before:
        return True
    relevant = attrgetter(*relevant_fields(type(before[0])))
    return all(a is b or relevant(a) == relevant(b) for a, b in zip(before, after, strict=False))


def _renamed_risks(before: NumberedProject, after: NumberedProject) -> dict[str, str]:
    """A risk is known by the links that it takes down."""
    new_names = defaultdict(list)
    for name, links in after.risks.items():
        if before.risks.get(name) != links:
            new_names[links].append(name)
    return {
        name: new_names[links].pop()
        for name, links in before.risks.items()
        if after.risks.get(name) != links
    }
