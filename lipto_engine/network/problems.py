"""A project's problems, grouped by their cure: what blocks a solve, then what deserves a look."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from lipto_engine.model import Link, Project
from lipto_engine.model.wording import count_text, number_text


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


def find_problems(project: Project) -> list[Defect]:
    """Blockers first. There is one exactly when some demand cannot be carried."""
    if len(project.nodes) < 2:
        text = "Add at least two nodes: double-click the map, or type their names under Nodes."
        return [Defect(Severity.HINT, text, "nodes")]
    has_traffic = any(demand.gbps > 0 for demand in project.demands)
    if project.rates:
        problems = list(_fibre_problems(project))
    else:
        text = "There is no line rate. Add one under Rates, or choose a preset."
        problems = [Defect(Severity.BLOCKER if has_traffic else Severity.HINT, text, "rates")]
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
    parts = _parts(project)
    longest_km = max((link.km for link in project.links), default=0)
    if len(parts) == 1 and any(rate.reaches(longest_km) for rate in project.rates):
        return  # the usual case, without the stall of loading networkx into the window
    from lipto_engine.network.blockers import find_blockers, links_beyond_reach

    behind_link: dict[int, int] = defaultdict(int)
    unjoined = []
    for blocker in find_blockers(project):
        if blocker.link:
            behind_link[blocker.link.id] += 1
        else:
            unjoined.append((blocker.source, blocker.target))
    yield from _islands(project, parts, unjoined)
    longest = max(rate.reach_km or 0 for rate in project.rates)
    for link in links_beyond_reach(project):
        text = (
            f"Link {link.a} – {link.b} ({number_text(link.km, 6)} km) is beyond the longest reach,"
            f" {number_text(longest, 6)} km"
        )
        if blocked := behind_link[link.id]:
            text += f", and blocks {count_text(blocked, 'demand')}."
            text += " Raise a reach, or add a node along the way."
        else:
            text += ", so it stays dark."
        severity = Severity.BLOCKER if blocked else Severity.WARNING
        yield Defect(severity, text, "links", links=_ids([link]))


def _parts(project: Project) -> list[list[str]]:
    """The groups of nodes that fibres join, largest first."""
    neighbours = defaultdict(list)
    for a, b in project.link_lengths():
        neighbours[a].append(b)
    parts, seen = [], set()
    for node in project.nodes:
        if node.name not in seen:
            parts.append(part := [node.name])
            seen.add(node.name)
            for name in part:  # it grows as it is read
                found = [other for other in neighbours[name] if other not in seen]
                seen.update(found)
                part += found
    return sorted(parts, key=len, reverse=True)


def _islands(
    project: Project, parts: list[list[str]], unjoined: Iterable[tuple[str, str]]
) -> Iterator[Defect]:
    """Each part that no fibre joins to the largest, with the demands that this strands."""
    rank = {name: index for index, part in enumerate(parts) for name in part}
    stranded: dict[int, int] = defaultdict(int)
    for source, target in unjoined:
        stranded[max(rank[source], rank[target])] += 1
    ids = {node.name: node.id for node in project.nodes}
    idle = []
    for index, part in enumerate(parts[1:], 1):
        if blocked := stranded[index]:
            text = (
                f"No fibre path joins {_listed(sorted(part))} to the rest, which blocks"
                f" {count_text(blocked, 'demand')}. Add a link."
            )
            yield Defect(Severity.BLOCKER, text, "links", frozenset(ids[name] for name in part))
        else:
            idle += sorted(part)
    if idle and project.links:
        text = f"No fibre path joins {_listed(idle)} to the rest."
        yield Defect(Severity.WARNING, text, "links", frozenset(ids[name] for name in idle))


def _ids(links: Iterable[Link]) -> frozenset[int]:
    return frozenset(link.id for link in links)


def _listed(names: Sequence[str]) -> str:
    if len(names) > 4:
        return f"{', '.join(names[:3])} and {len(names) - 3:,} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
