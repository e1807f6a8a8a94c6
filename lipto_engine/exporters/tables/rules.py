"""A project's design rules, in words for people and by key for a spreadsheet."""

from collections.abc import Iterator
from dataclasses import fields
from typing import NamedTuple

from lipto_engine.exporters.tables.service import ms_text
from lipto_engine.exporters.tables.table import Table, TableColumn
from lipto_engine.model import Project, Rule, Rules
from lipto_engine.model.rule_wording import rule_texts
from lipto_engine.model.wording import count_text

NO_RULES = "None: no limit on fill, hops or delay, and no protection."
_PROTECTION = {
    "reroute": "after any single failure, routers move traffic onto the surviving lightpaths",
    "spare": "each pair of routers keeps enough capacity on other routes, as in 1+1",
}
_INSTALLED = {"keep": "the plan holds them all", "only": "the plan lights no others"}
_MEANINGS = {
    Rule.MAX_FILL: "the share of a router pair's capacity that its traffic may take",
    Rule.MAX_HOPS: "the lightpaths that traffic may ride on its way",
    Rule.MAX_EXTRA_MS: "beyond that of the shortest fibre route",
    Rule.REGENERATORS: "a lightpath can be renewed on its way, to pass its rate's reach",
    Rule.OPTICAL_SITES: "no router, so no lightpath ends there",
    Rule.FIBRES: "each lightpath has slots of spectrum that fit on those fibres",
    Rule.SLOTS: "their lightpaths take several adjacent slots of spectrum",
}


class StatedRule(NamedTuple):
    """``brief`` stands in a list of rules; ``meaning`` explains it."""

    brief: str
    meaning: str


def stated_rules(project: Project) -> Iterator[StatedRule]:
    """The rules in the words that the window uses, with duplex and what bears on failures."""
    if project.duplex:
        yield StatedRule("two-way lightpaths", "each has a twin on the reversed route (duplex)")
    in_use = project.rules_in_use()
    for rule, brief in zip((r for r in Rule if r in in_use), rule_texts(project), strict=True):
        yield StatedRule(brief, _meaning(project, rule))
    if Rule.PROTECTION in in_use and (count := sum(not d.protected for d in project.demands)):
        yield StatedRule(count_text(count, "unprotected demand"), "a failure may drop such traffic")
    if risks := {risk for link in project.links for risk in link.risks}:
        yield StatedRule(count_text(len(risks), "shared risk"), "a risk's links fail together")


def _meaning(project: Project, rule: Rule) -> str:
    match rule:
        case Rule.MAX_MS:
            limits = (demand.max_ms for demand in project.demands if demand.max_ms is not None)
            return f"the tightest is {ms_text(min(limits))}"
        case Rule.PROTECTION:
            return _PROTECTION[project.rules.protection]
        case Rule.INSTALLED:
            return _INSTALLED[project.rules.installed]
    return _MEANINGS[rule]


def rules_text(project: Project) -> str:
    """All of them in one line."""
    text = "; ".join(rule.brief for rule in stated_rules(project))
    return f"{text[0].upper()}{text[1:]}." if text else NO_RULES


def stated_rules_table(project: Project) -> Table:
    rows = [(brief[0].upper() + brief[1:], meaning) for brief, meaning in stated_rules(project)]
    return Table("Rules", [TableColumn("Rule"), TableColumn("Meaning")], rows)


def rules_table(project: Project) -> Table:
    """The rules that are set, under their keys in the project file, so that they import again."""
    keys = (field.name for field in fields(Rules) if field.name != "extra")
    rows = [
        (key, getattr(project.rules, key))
        for key in keys
        if getattr(project.rules, key) != getattr(Rules(), key)
    ]
    return Table("Rules", [TableColumn("Rule", key="key"), TableColumn("Value", key="value")], rows)
