"""A project's rules in words."""

import re

from lipto_engine.model.project import Project
from lipto_engine.model.rules import Rule
from lipto_engine.model.wording import count_text, number_text

_LIMITS = {
    "max_hops": "{} hops",
    "max_extra_ms": "{} ms of extra delay",
    "max_ms": "{} ms of delay",
}
_KEY_AND_VALUE = re.compile(rf"\b({'|'.join(_LIMITS)}) (\d+(?:\.\d+)?(?:e[+-]\d+)?)")


def without_keys(reason: str) -> str:
    """A demand's reason with "2 hops" for "max_hops 2", for users who never see the file."""

    def worded(found: re.Match[str]) -> str:
        return "1 hop" if found[0] == "max_hops 1" else _LIMITS[found[1]].format(found[2])

    demand, colon, cause = reason.rpartition(": ")  # the nodes' names stay as they are
    return demand + colon + _KEY_AND_VALUE.sub(worded, cause)


def rule_texts(project: Project) -> list[str]:
    """A short phrase for each rule in use."""
    rules = project.rules
    limited = sum(demand.max_ms is not None for demand in project.demands)
    finite = sum(link.fibres is not None for link in project.links)
    installed = count_text(sum(path.count for path in project.installed), "installed lightpath")
    nodes_too = ", node failures included" if rules.node_failures else ""
    texts = {
        Rule.MAX_FILL: f"fill up to {number_text(100 * rules.max_fill, 4)}%",
        Rule.MAX_HOPS: f"at most {count_text(rules.max_hops or 0, 'hop')}",
        Rule.MAX_EXTRA_MS: f"at most {number_text(rules.max_extra_ms or 0, 4)} ms of extra delay",
        Rule.MAX_MS: f"a delay limit on {count_text(limited, 'demand')}",
        Rule.REGENERATORS: "regenerators allowed",
        Rule.OPTICAL_SITES: count_text(sum(not n.router for n in project.nodes), "optical site"),
        Rule.PROTECTION: f"{rules.protection} protection{nodes_too}",
        Rule.FIBRES: f"a fibre count on {count_text(finite, 'link')}",
        Rule.SLOTS: "rates wider than one slot",
        Rule.INSTALLED: f"keep {installed}" if rules.installed == "keep" else f"only {installed}",
    }
    in_use = project.rules_in_use()
    return [texts[rule] for rule in Rule if rule in in_use]


def brief_rule_texts(project: Project) -> list[str]:
    """A word or two for duplex and for each rule in use that holds for the whole project."""
    rules = project.rules
    nodes_too = " with nodes" if rules.node_failures else ""
    texts = (
        (project.duplex, "duplex"),
        (rules.max_fill < 1, f"{number_text(100 * rules.max_fill, 4)}%"),
        (rules.max_hops is not None, count_text(rules.max_hops or 0, "hop")),
        (rules.max_extra_ms is not None, f"+{number_text(rules.max_extra_ms or 0, 4)} ms"),
        (rules.protection != "none", f"{rules.protection}{nodes_too}"),
        (rules.installed != "ignore", f"{rules.installed} installed"),
    )
    return [text for used, text in texts if used]
