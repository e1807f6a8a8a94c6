"""The ways out when the fibres or the installed lightpaths run out."""

from collections.abc import Collection
from functools import partial

from lipto_engine.errors import ShortageError
from lipto_engine.model import Project
from lipto_engine.model.rule_edits import with_rules
from lipto_engine.model.wording import count_text, names_text
from lipto_engine.network.fibre_counts import add_fibre, limited_links, links_between
from lipto_engine.network.remedies import Remedy

ALLOW_NEW_LIGHTPATHS = Remedy(
    "Allow new lightpaths",
    "Keeps every installed lightpath, and lets the plan add others.",
    partial(with_rules, installed="keep"),
)
_IGNORE_INSTALLED = Remedy(
    "Ignore the installed lightpaths",
    "Plans from nothing, and shows what to add and what to switch off.",
    partial(with_rules, installed="ignore"),
)


def place_names(
    links: Collection[tuple[str, str]], pairs: Collection[tuple[str, str]], duplex: bool
) -> list[str]:
    """The links, and then the pairs of routers, at which the network runs out."""
    arrow = "↔" if duplex else "→"
    return [f"{a} – {b}" for a, b in links] + [f"{a} {arrow} {b}" for a, b in pairs]


def fibre_remedy(project: Project, ends: Collection[tuple[str, str]]) -> Remedy:
    names = [f"{link.a} – {link.b}" for link in links_between(project, ends)]
    where = "the link" if len(names) == 1 else f"the {count_text(len(names), 'link')}"
    detail = f"One more fibre each way on {names_text(names)}."
    return Remedy(f"Add a fibre to {where}", detail, partial(add_fibre, ends=ends))


def shortage_remedies(project: Project, error: ShortageError) -> list[Remedy]:
    """The edits that may help, the least drastic first. Only a new solve can tell if one does."""
    rule, remedies = project.rules.installed, []
    if links_between(project, error.links):
        remedies.append(fibre_remedy(project, error.links))
    elif rule != "only" and not error.pairs and (limited := limited_links(project)):
        remedies.append(fibre_remedy(project, [(link.a, link.b) for link in limited]))
    if rule == "only":
        remedies.insert(0, ALLOW_NEW_LIGHTPATHS)
    elif rule == "keep" and project.installed:
        remedies.append(_IGNORE_INSTALLED)
    return remedies
