"""A project's problems: what blocks a solve, grouped by cause, then what deserves a look."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise

from lipto_engine.model import Link, Project
from lipto_engine.model.wording import count_text, names_text, number_text
from lipto_engine.network.blockers import (
    Blocker,
    Cause,
    farthest_rate,
    find_blockers,
    links_beyond_reach,
)
from lipto_engine.network.fibre_counts import limited_links
from lipto_engine.network.remedies import Remedy, fibre_parts, remedies_for
from lipto_engine.network.shortages import ALLOW_NEW_LIGHTPATHS, fibre_remedy


class Severity(Enum):
    BLOCKER = "blocks a solve"
    WARNING = "deserves a look"
    HINT = "next step"


@dataclass(frozen=True, slots=True)
class Defect:
    """A sentence, the ids of the place that it is about, and the table in which to mend it."""

    severity: Severity
    text: str
    table: str
    nodes: frozenset[int] = frozenset()
    links: frozenset[int] = frozenset()
    remedies: tuple[Remedy, ...] = ()


def find_problems(project: Project) -> list[Defect]:
    """Blockers first: one for each cause that keeps some demand from being carried."""
    if len(project.nodes) < 2:
        text = "Add at least two nodes: double-click the map, or type their names under Nodes."
        return [Defect(Severity.HINT, text, "nodes")]
    has_traffic = any(demand.gbps > 0 for demand in project.demands)
    if project.rates:
        problems = [*_fibre_problems(project), *_rule_problems(project)]
    else:
        text = "There is no line rate. Add one under Rates, or choose a preset."
        severity = Severity.BLOCKER if has_traffic else Severity.HINT
        remedies = remedies_for(project, Cause.NO_RATES, [])
        problems = [Defect(severity, text, "rates", remedies=remedies)]
    if guessed := [link for link in project.links if link.km_from == "estimate"]:
        text = (
            f"The length of {count_text(len(guessed), 'link')} is only an estimate."
            " Type the real km under Links."
        )
        problems.append(Defect(Severity.WARNING, text, "links", links=_ids(guessed)))
    if not project.links:
        text = "There are no links yet. Drag from one node to another on the map."
        problems.append(Defect(Severity.HINT, text, "links"))
    if not has_traffic:
        text = "There is no traffic yet. Type, paste or generate some under Demands."
        problems.append(Defect(Severity.HINT, text, "demands"))
    return sorted(problems, key=lambda problem: list(Severity).index(problem.severity))


def _fibre_problems(project: Project) -> Iterator[Defect]:
    parts, too_long = fibre_parts(project), links_beyond_reach(project)
    if len(parts) == 1 and not too_long and all(node.router for node in project.nodes):
        return  # the usual case, without a look at each demand
    by_cause: dict[Cause, list[Blocker]] = defaultdict(list)
    for blocker in find_blockers(project):
        by_cause[blocker.cause].append(blocker)
    yield from _unjoined(project, parts, by_cause[Cause.NO_PATH])
    yield from _beyond_reach(project, too_long, by_cause[Cause.BEYOND_REACH])


def _unjoined(
    project: Project, parts: list[list[str]], blockers: list[Blocker]
) -> Iterator[Defect]:
    """The parts that no fibre joins to the largest: those that block demands, and the rest."""
    rank = {name: index for index, part in enumerate(parts) for name in part}
    blocking = {max(rank[blocker.source], rank[blocker.target]) for blocker in blockers}
    cut_off = sorted(name for index in blocking for name in parts[index])
    idle = sorted(name for name, index in rank.items() if index and index not in blocking)
    if cut_off:
        text = (
            f"No fibre path joins {names_text(cut_off)} to the rest, which blocks"
            f" {count_text(len(blockers), 'demand')}."
        )
        remedies = remedies_for(project, Cause.NO_PATH, blockers)
        yield Defect(
            Severity.BLOCKER, text, "links", _node_ids(project, cut_off), remedies=remedies
        )
    if idle and project.links:
        text = f"No fibre path joins {names_text(idle)} to the rest."
        yield Defect(Severity.WARNING, text, "links", _node_ids(project, idle))


def _beyond_reach(
    project: Project, too_long: list[Link], blockers: list[Blocker]
) -> Iterator[Defect]:
    farthest = farthest_rate(project.rates)
    reach = f"beyond the longest reach, {number_text((farthest and farthest.reach_km) or 0, 6)} km"
    crossings = {id(b.crossing): b.crossing for b in blockers if b.crossing}.values()
    blocking = _ids(link for crossing in crossings for link in crossing.links)
    if blockers:
        noun = "link" if all(len(c.links) == 1 for c in crossings) else "route"
        longest_first = sorted(crossings, key=lambda crossing: -crossing.km)
        ways = _counted(noun, [_span(c.a, c.b, c.km) for c in longest_first])
        if noun == "route":
            ways += " from router to router"
        verbs = ("is", "blocks") if len(crossings) == 1 else ("are", "block")
        text = f"{ways} {verbs[0]} {reach}, and {verbs[1]} {count_text(len(blockers), 'demand')}."
        remedies = remedies_for(project, Cause.BEYOND_REACH, blockers)
        yield Defect(Severity.BLOCKER, text, "links", links=blocking, remedies=remedies)
    if dark := [link for link in too_long if link.id not in blocking]:
        ending = f"is {reach}, so it stays" if len(dark) == 1 else f"are {reach}, so they stay"
        text = f"{_named(dark)} {ending} dark. Right-click a link on the map to split it."
        yield Defect(Severity.WARNING, text, "links", links=_ids(dark))


def _rule_problems(project: Project) -> Iterator[Defect]:
    """What the design rules and their fields make impossible or pointless."""
    rules = project.rules
    if rules.installed == "only" and (count := _uncarried_by_installed(project)):
        text = (
            "Only installed lightpaths may be used, and no chain of them carries"
            f" {count_text(count, 'demand')}."
        )
        yield Defect(Severity.BLOCKER, text, "demands", remedies=(ALLOW_NEW_LIGHTPATHS,))
    if empty := [link for link in limited_links(project) if link.fibres == 0]:
        yield _without_fibres(project, empty)
    slots = project.equipment and project.equipment.wavelengths_per_fibre
    if slots and (wide := [rate.name for rate in project.rates if rate.slots > slots]):
        text = f"A fibre has {count_text(slots, 'slot')}, too few for {names_text(wide)}."
        yield Defect(Severity.WARNING, text, "rates")
    if rules.protection != "none" and (bridges := _bridges(project)):
        text = f"{_named(bridges)} cannot be protected, as there is no other way round."
        yield Defect(Severity.WARNING, text, "links", links=_ids(bridges))
    if rules.protection == "none" and (shared := [link for link in project.links if link.risks]):
        text = "Shared risks shape a plan only once protection is turned on in the rules."
        yield Defect(Severity.HINT, text, "links", links=_ids(shared))


def _without_fibres(project: Project, empty: list[Link]) -> Defect:
    """Such links block a solve if kept lightpaths cross them, or if demands have no other way."""
    closed = {frozenset((link.a, link.b)) for link in empty}
    rest = [link for link in project.links if frozenset((link.a, link.b)) not in closed]
    with_them, without = (
        {name: rank for rank, part in enumerate(fibre_parts(each)) for name in part}
        for each in (
            project,
            Project(nodes=project.nodes, links=tuple(rest), equipment=project.equipment),
        )
    )
    cut_off = sum(
        with_them[a] == with_them[b] and without[a] != without[b] for a, b in project.traffic()
    )
    kept = project.installed if project.rules.installed == "keep" else ()
    crossed = closed & {frozenset(ends) for path in kept for ends in pairwise(path.route)}
    if crossed:
        empty = [link for link in empty if frozenset((link.a, link.b)) in crossed]
        effect = "yet installed lightpaths that must be kept run there"
    elif cut_off:
        empty = [link for link in empty if without[link.a] != without[link.b]]
        effect = f"which leaves no way for {count_text(cut_off, 'demand')}"
    else:
        effect = "so no lightpath may run there. For no limit, leave the count empty"
    text = f"{_named(empty)} {'has' if len(empty) == 1 else 'have'} 0 fibres, {effect}."
    if not (crossed or cut_off):
        return Defect(Severity.WARNING, text, "links", links=_ids(empty))
    remedy = fibre_remedy(project, [(link.a, link.b) for link in empty])
    return Defect(Severity.BLOCKER, text, "links", links=_ids(empty), remedies=(remedy,))


def _uncarried_by_installed(project: Project) -> int:
    import networkx as nx  # slow to load, so not before it is needed

    lit = nx.DiGraph((p.route[0], p.route[-1]) for p in project.installed)
    traffic = project.traffic()
    sources = {source for source, _ in traffic}
    reached = {name: nx.descendants(lit, name) for name in sources if name in lit}
    return sum(target not in reached.get(source, ()) for source, target in traffic)


def _bridges(project: Project) -> list[Link]:
    """The links whose loss parts the network. Parallel links share a duct, so they count as one."""
    import networkx as nx

    ends = set(map(frozenset, nx.bridges(nx.Graph(list(project.link_lengths())))))
    return [link for link in project.links if frozenset((link.a, link.b)) in ends]


def _ids(links: Iterable[Link]) -> frozenset[int]:
    return frozenset(link.id for link in links)


def _node_ids(project: Project, names: Iterable[str]) -> frozenset[int]:
    wanted = set(names)
    return frozenset(node.id for node in project.nodes if node.name in wanted)


def _span(a: str, b: str, km: float) -> str:
    return f"{a} – {b} ({number_text(km, 6)} km)"


def _named(links: Sequence[Link]) -> str:
    return _counted("link", [_span(link.a, link.b, link.km) for link in links])


def _counted(noun: str, names: Sequence[str]) -> str:
    return f"{noun.title()}{'s' * (len(names) > 1)} {names_text(names, most=2)}"
