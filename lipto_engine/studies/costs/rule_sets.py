"""The sets of rules that a study of costs solves a project under."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from lipto_engine.errors import InputError
from lipto_engine.model import Project, Rule
from lipto_engine.model.rule_wording import rule_texts

Subject = Literal["rules", "protection"]
Change = Callable[[Project], Project]

OWN_RULES, ALL_LIMITS, REGENERATORS = "own", "all", "regenerators"  # keys of rule sets


@dataclass(frozen=True, slots=True)
class RuleSet:
    """A project after one ``change`` of its rules.

    Of two rule sets of a study, one with only some of the other's ``restrictions`` is looser.
    """

    key: str
    label: str
    project: Project
    restrictions: frozenset[str]
    change: Change


@dataclass(frozen=True, slots=True)
class CostStudy:
    """Each rule set is compared with the first: the project's own rules, or no protection."""

    subject: Subject
    project: Project
    rule_sets: tuple[RuleSet, ...]


def cost_study(project: Project, subject: Subject) -> CostStudy:
    """Raises ``InputError`` if the project has no traffic, or no rule to lift."""
    if not project.traffic():
        raise InputError("the project has no traffic", "Add demands first")
    project = replace(project, plan=None, outdated_plan=None)
    rule_sets = _lifted_in_turn(project) if subject == "rules" else _protections(project)
    return CostStudy(subject, project, tuple(rule_sets))


def _with_rules(project: Project, **rules: Any) -> Project:
    return replace(project, rules=replace(project.rules, **rules))


def _with_every(kind: str, project: Project, **values: Any) -> Project:
    items: Any = tuple(replace(item, **values) for item in getattr(project, kind))
    return replace(project, **{kind: items})


def _without_duplex(project: Project) -> Project:
    return replace(project, duplex=False)


def _in_turn(changes: tuple[Change, ...], project: Project) -> Project:
    for change in changes:
        project = change(project)
    return project


# A rate's width is missing: it is a fact about the equipment, which no planner can lift.
_LIFTS: dict[Rule, Change] = {
    Rule.MAX_FILL: partial(_with_rules, max_fill=1),
    Rule.MAX_HOPS: partial(_with_rules, max_hops=None),
    Rule.MAX_EXTRA_MS: partial(_with_rules, max_extra_ms=None),
    Rule.MAX_MS: partial(_with_every, "demands", max_ms=None),
    Rule.OPTICAL_SITES: partial(_with_every, "nodes", router=True),
    Rule.PROTECTION: partial(_with_rules, protection="none", node_failures=False),
    Rule.FIBRES: partial(_with_every, "links", fibres=None),
    Rule.INSTALLED: partial(_with_rules, installed="ignore"),
}
_FORBID_REGENERATORS = partial(_with_every, "rates", regenerator_power=None)


def _lifted_in_turn(project: Project) -> list[RuleSet]:
    in_use = project.rules_in_use()
    lifts: dict[str, Change] = {"duplex": _without_duplex} if project.duplex else {}
    lifts |= {rule.name.lower(): lift for rule, lift in _LIFTS.items() if rule in in_use}
    limits = frozenset(lifts)
    rule_sets = [RuleSet(OWN_RULES, "Your rules", project, limits, partial(_in_turn, ()))]

    def add(key: str, change: Change, restrictions: frozenset[str], label: str = "") -> None:
        changed = change(project)
        gone = (text for text in rule_texts(project) if text not in rule_texts(changed))
        label = label or next(gone, key).capitalize()
        rule_sets.append(RuleSet(key, label, changed, restrictions, change))

    for key, lift in lifts.items():
        add(key, lift, limits - {key})
    if len(lifts) > 1:
        add(ALL_LIMITS, partial(_in_turn, tuple(lifts.values())), frozenset(), "All these together")
    if Rule.REGENERATORS in in_use:  # a freedom, so the project is stricter without it
        with suppress(InputError):  # installed lightpaths have some, so they cannot be given up
            add(REGENERATORS, _FORBID_REGENERATORS, limits | {"no regenerators"})
    if len(rule_sets) == 1:
        raise InputError("the project has no design rules", "Set some, such as a fill or hop limit")
    return rule_sets


def _protections(project: Project) -> list[RuleSet]:
    """A spare plan is a reroute plan that moves nothing. Only reroute can cover node failures."""
    kinds = [
        ("none", "No protection", "none", set[str]()),
        ("reroute", "Reroute", "reroute", {"links"}),
        ("spare", "Spare", "spare", {"links", "no moves"}),
    ]
    if project.rules.node_failures:
        kinds.insert(2, ("nodes", "Reroute, node failures too", "reroute", {"links", "nodes"}))
    rule_sets = []
    for key, label, protection, restrictions in kinds:
        change = partial(_with_rules, protection=protection, node_failures=key == "nodes")
        rule_sets.append(RuleSet(key, label, change(project), frozenset(restrictions), change))
    return rule_sets
