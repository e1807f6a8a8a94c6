"""A project's design rules, in words for people and by key for a spreadsheet."""

from collections.abc import Iterator
from dataclasses import fields
from typing import NamedTuple

from lipto_engine.exporters.tables.service import ms_text, percent_text
from lipto_engine.exporters.tables.table import Table, TableColumn
from lipto_engine.model import Project, Rules
from lipto_engine.model.wording import count_text

NO_RULES = "None: no limit on fill, hops or delay, and no protection."
_PROTECTION = {
    "reroute": "after any single failure, routers move traffic onto the surviving lightpaths",
    "spare": "each pair of routers keeps enough capacity on other routes, as in 1+1",
}
_INSTALLED = {"keep": "the plan keeps all", "only": "the plan lights none but"}


class StatedRule(NamedTuple):
    """``brief`` stands in a list of rules; ``meaning`` explains it."""

    brief: str
    meaning: str


def stated_rules(project: Project) -> Iterator[StatedRule]:
    rules, demands, links = project.rules, project.demands, project.links
    if project.duplex:
        yield StatedRule("two-way lightpaths", "each has a twin on the reversed route (duplex)")
    if rules.max_fill < 1:
        meaning = "the share of a router pair's capacity that its traffic may take"
        yield StatedRule(f"at most {percent_text(rules.max_fill)} fill", meaning)
    if rules.max_hops is not None:
        meaning = "the lightpaths that traffic may ride on its way"
        yield StatedRule(f"at most {count_text(rules.max_hops, 'hop')}", meaning)
    if rules.max_extra_ms is not None:
        meaning = "beyond that of the shortest fibre route"
        yield StatedRule(f"at most {ms_text(rules.max_extra_ms)} of extra delay", meaning)
    if limits := [demand.max_ms for demand in demands if demand.max_ms is not None]:
        brief = f"a delay limit on {count_text(len(limits), 'demand')}"
        yield StatedRule(brief, f"the tightest is {ms_text(min(limits))}")
    if rules.protection != "none":
        how = "rerouting" if rules.protection == "reroute" else "spare capacity"
        yield StatedRule(f"protection by {how}", _PROTECTION[rules.protection])
        if rules.node_failures:
            yield StatedRule("node failures", "the loss of any one node is provided for too")
        if count := sum(not demand.protected for demand in demands):
            yield StatedRule(count_text(count, "unprotected demand"), "a failure may drop them")
    if risks := {risk for link in links for risk in link.risks}:
        yield StatedRule(count_text(len(risks), "shared risk"), "the links of one fail together")
    if count := sum(rate.regenerator_power is not None for rate in project.rates):
        meaning = f"at {count_text(count, 'rate')}, a lightpath can be renewed to pass its reach"
        yield StatedRule("regenerators allowed", meaning)
    if count := sum(not node.router for node in project.nodes):
        yield StatedRule(count_text(count, "optical site"), "no router, so no lightpath ends there")
    if count := sum(link.fibres is not None for link in links):
        meaning = "each lightpath has slots of spectrum that fit on them"
        yield StatedRule(f"limited fibres on {count_text(count, 'link')}", meaning)
    if rules.installed != "ignore":
        count = sum(path.count for path in project.installed)
        meaning = f"{_INSTALLED[rules.installed]} the {count_text(count, 'installed lightpath')}"
        brief = "installed lightpaths " + ("kept" if rules.installed == "keep" else "only")
        yield StatedRule(brief, meaning)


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
