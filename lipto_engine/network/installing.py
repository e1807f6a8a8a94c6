"""The edits of the installed list itself. In a duplex project, each takes the twins along."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from lipto_engine.errors import InputError
from lipto_engine.model import Lightpath, Plan, Project
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.model.rule_edits import with_rules
from lipto_engine.network.installed import LightpathKind, install, kind_of, twin_of, with_twins


def installed_count(project: Project) -> int:
    return sum(path.count for path in project.installed)


def install_plan(project: Project, plan: Plan) -> Project:
    """Make a valid plan's lightpaths the installed ones, and have later plans keep them.

    The result holds the plan. That is now optimal: every plan must hold these lightpaths, and
    further ones never lower the power.
    """
    project = with_rules(install(project, plan.lightpaths), installed="keep")
    kept = replace(
        plan,
        lower_bound=plan.power,
        status="optimal",
        fingerprint=fingerprint(project),
        baselines=(),
    )
    return replace(project, plan=kept, outdated_plan=None)


def add_installed(project: Project, lightpaths: Sequence[Lightpath]) -> Project:
    return edit_installed(project, {}, lightpaths)


def remove_installed(project: Project, places: Collection[int]) -> Project:
    return edit_installed(project, dict.fromkeys(places))


def edit_installed(
    project: Project, changes: Mapping[int, Lightpath | None], added: Sequence[Lightpath] = ()
) -> Project:
    """Replace or remove the entries at some places of the list, and add others at its end.

    The first lightpaths set the rule to keep them, if they can be kept, and the last lift it.

    Raises:
        InputError: one does not follow the project's links, rates or reach.
    """
    before = project.installed
    paths = [changes.get(place, path) for place, path in enumerate(before)]
    if project.duplex and changes:
        _change_twins(before, changes, paths)
    listed = [*filter(None, paths), *added]
    if project.duplex:  # new twins go last, so that the other entries keep their places
        known = set(map(id, listed))
        listed += [path for path in with_twins(listed) if id(path) not in known]
    project = install(project, listed)
    if before and not listed:
        return with_rules(project, installed="ignore")
    if listed and not before and project.rules.installed == "ignore":
        with suppress(InputError):
            return with_rules(project, installed="keep")
    return project


def _change_twins(
    before: Sequence[Lightpath],
    changes: Mapping[int, Lightpath | None],
    paths: list[Lightpath | None],
) -> None:
    """Do in ``paths`` to the other direction what ``changes`` do to one."""
    places: dict[LightpathKind, list[int]] = defaultdict(list)
    for place, path in enumerate(before):
        places[kind_of(path)].append(place)
    done: set[int] = set()
    for place, new in changes.items():
        if place in done:
            continue
        old, mirror = before[place], twin_of(before[place])
        others = [other for other in places[kind_of(mirror)] if other not in done]
        alike = [other for other in others if before[other].count == old.count]
        if not alike:  # the twins are listed in other groups, which give up as many
            lost = old.count - (new.count if new and kind_of(new) == kind_of(old) else 0)
            for other in others:
                if (twin := paths[other]) and other not in changes and lost > 0:
                    paths[other], lost = _fewer(twin, lost), lost - twin.count
            continue
        other = min(alike, key=lambda n: (before[n] != mirror, n not in changes))
        done |= {place, other}
        if other not in changes:
            same_slots = new and new.first_slots == old.first_slots and new.count == old.count
            twin = new and twin_of(new)
            if twin and same_slots and len(twin.regenerators) == len(old.regenerators):
                twin = replace(twin, first_slots=before[other].first_slots)
            paths[other] = twin


def _fewer(path: Lightpath, lost: int) -> Lightpath | None:
    left = path.count - lost
    return replace(path, count=left, first_slots=path.first_slots[:left]) if left > 0 else None
