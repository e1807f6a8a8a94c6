"""The change from the installed lightpaths to a plan: what is kept, added and switched off."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from lipto_engine.analysis.power import carrying_links
from lipto_engine.model import Equipment, Lightpath, Link, Plan, Project
from lipto_engine.model.power import fibre_power, lightpath_power, quantities
from lipto_engine.model.wording import number_text, power_text

Slots = tuple[int, ...]  # one lightpath's first slot on each stretch; empty if not known
_Kind = tuple[tuple[str, ...], str, tuple[str, ...]]  # route, rate, and regenerators in its order


@dataclass(frozen=True, slots=True)
class Batch:
    """Lightpaths of one kind with the same fate. ``power`` is for all, without amplifiers.

    The slots of ``path`` are the plan's, or today's if it is switched off. ``was`` has today's
    slots of those that are retuned.
    """

    path: Lightpath
    km: float
    power: float
    was: tuple[Slots, ...] = ()


class SiteNeed(NamedTuple):
    """How many of one thing a node has today, and how many the plan needs."""

    node: str
    equipment: str  # "port" or "regenerator"
    rate: str
    today: int
    planned: int


class LinkNeed(NamedTuple):
    """A link's lit fibres, both directions added up, and the amplifiers of one."""

    link: Link
    today: int
    planned: int
    amplifiers: int


@dataclass(frozen=True, slots=True)
class Upgrade:
    """``today_power`` + added − switched off + ``amplifier_power`` is the plan's power.

    Attributes:
        retuned: those of ``kept`` that move to other slots.
        unrecorded: those of ``kept`` to which the plan gives slots, where today's are not known.
        amplifier_power: by how much the amplifiers' power changes.
        sites, links: only those that change.
    """

    kept: tuple[Batch, ...]
    added: tuple[Batch, ...]
    switched_off: tuple[Batch, ...]
    retuned: tuple[Batch, ...]
    unrecorded: tuple[Batch, ...]
    today_power: float
    amplifier_power: float
    sites: tuple[SiteNeed, ...]
    links: tuple[LinkNeed, ...]

    @property
    def power_change(self) -> float:
        change = power_of(self.added) - power_of(self.switched_off) + self.amplifier_power
        return 0.0 if abs(change) <= 1e-9 * self.today_power else change

    @property
    def changes_nothing(self) -> bool:
        return not (self.added or self.switched_off or self.retuned)

    def counts_text(self) -> str:
        """Such as "40 kept (2 of them retuned), 6 added, 0 switched off"."""
        kept, added, off = map(count_of, (self.kept, self.added, self.switched_off))
        retuned = f" ({count_of(self.retuned):,} of them retuned)" * bool(self.retuned)
        return f"{kept:,} kept{retuned}, {added:,} added, {off:,} switched off"

    def power_change_text(self, power_unit: str) -> str:
        """Such as "+120 W (+12%) against 1,000 W today"."""
        today = f"{power_text(self.today_power, power_unit)} today"
        if not self.power_change:
            return f"the same as the {today}"
        text = signed_power_text(self.power_change, power_unit)
        if self.today_power:
            percent = number_text(round(100 * abs(self.power_change) / self.today_power, 1), 1)
            text += f" ({text[0]}{percent}%)"
        return f"{text} against {today}"


def count_of(batches: Iterable[Batch]) -> int:
    return sum(batch.path.count for batch in batches)


def power_of(batches: Iterable[Batch]) -> float:
    return sum(batch.power for batch in batches)


def signed_power_text(power: float, power_unit: str) -> str:
    return ("+" if power > 0 else "−" if power < 0 else "") + power_text(abs(power), power_unit)


_latest: list[tuple[Project, Plan, Upgrade]] = []  # several views of a new plan ask for it


def upgrade_to(project: Project, plan: Plan) -> Upgrade:
    """The change to a valid plan, whatever the rule for installed lightpaths.

    A lightpath on another route, at another rate or with other regenerators is another lightpath.
    As few as possible count as retuned.
    """
    if not any(known is project and its_plan is plan for known, its_plan, _ in _latest):
        _latest[:] = [(project, plan, _compare(project, plan))]
    return _latest[0][2]


def _compare(project: Project, plan: Plan) -> Upgrade:
    equipment, lengths = project.equipment or Equipment(), project.link_lengths()
    rates = {rate.name: rate for rate in project.rates}
    # The checker vouches for a plan's slots only where some link limits its fibres.
    slotted = any(link.fibres is not None for link in project.links)
    today, planned = _by_kind(project.installed, True), _by_kind(plan.lightpaths, slotted)

    def batches(kind: _Kind, slots: Counter[Slots], was: Iterable[Slots] = ()) -> Iterator[Batch]:
        if count := slots.total():
            route, rate, regenerators = kind
            km = sum(map(lengths.__getitem__, pairwise(route)))
            used = quantities(km, len(route) - 1, len(regenerators))
            firsts = () if slots[()] else tuple(sorted(slots.elements()))
            path = Lightpath(route, rate, count, regenerators=regenerators, first_slots=firsts)
            yield Batch(path, km, count * lightpath_power(rates[rate], equipment, used), tuple(was))

    fates: tuple[list[Batch], ...] = ([], [], [], [], [])
    kept, added, switched_off, retuned, unrecorded = fates
    for kind in sorted(today.keys() | planned.keys()):
        old, new = today[kind], planned[kind]
        if not (old and new) or old == new:  # as most are, and this is quicker
            fate = kept if old == new else added if new else switched_off
            fate += batches(kind, new or old)
            continue
        same = old & new
        old, new = old - same, new - same
        # Where either side's slots are not known, no move can be told.
        assumed = _take(new, _take(old, min(old[()], new.total())).total())
        unstated = _take(new, _take(old, min(new[()], old.total())).total())
        left = _take(old, min(old.total(), new.total()))
        moved = _take(new, left.total())
        kept += batches(kind, same + assumed + unstated + moved)
        retuned += batches(kind, moved, sorted(left.elements()))
        unrecorded += batches(kind, assumed)
        added += batches(kind, +new)
        switched_off += batches(kind, +old)

    lit = [_lit_fibres(project, paths) for paths in (project.installed, plan.lightpaths)]
    before, after = (
        sum(count * fibre_power(equipment, lengths[ends]) for ends, count in fibres.items())
        for fibres in lit
    )
    return Upgrade(
        kept=tuple(kept),
        added=tuple(added),
        switched_off=tuple(switched_off),
        retuned=tuple(retuned),
        unrecorded=tuple(unrecorded),
        today_power=power_of(kept) + power_of(switched_off) + before,
        amplifier_power=after - before,
        sites=tuple(_site_needs(project, plan)),
        links=tuple(_link_needs(project, *lit)),
    )


def _by_kind(paths: Iterable[Lightpath], slotted: bool) -> dict[_Kind, Counter[Slots]]:
    kinds: dict[_Kind, Counter[Slots]] = defaultdict(Counter)
    for path in paths:
        regenerators = tuple(name for name in path.route if name in path.regenerators)
        listed = path.first_slots[: path.count] if slotted else ()
        known = [tuple(firsts) for firsts in listed if len(firsts) == len(regenerators) + 1]
        slots = kinds[tuple(path.route), path.rate, regenerators]
        slots.update(known)
        if len(known) < path.count:
            slots[()] += path.count - len(known)
    return kinds


def _take(slots: Counter[Slots], count: int) -> Counter[Slots]:
    """Move so many out of ``slots``: the unknown first, and then the lowest."""
    taken: Counter[Slots] = Counter()
    for firsts in sorted(slots):
        taken[firsts] = min(slots[firsts], count)
        count -= taken[firsts]
    slots.subtract(taken)
    return +taken


def _lit_fibres(project: Project, paths: Sequence[Lightpath]) -> Counter[tuple[str, str]]:
    equipment = project.equipment or Equipment()
    widths = {rate.name: rate.slots for rate in project.rates}
    slots: Counter[tuple[str, str]] = Counter()
    for path in paths:
        for way in pairwise(path.route):
            slots[way] += path.count * widths[path.rate]
    return Counter({way: equipment.fibres(count) for way, count in slots.items()})


def _link_needs(
    project: Project, today: Counter[tuple[str, str]], planned: Counter[tuple[str, str]]
) -> Iterator[LinkNeed]:
    equipment, carrying = project.equipment or Equipment(), carrying_links(project)
    for link in project.links:
        ways = (link.a, link.b), (link.b, link.a)
        if carrying[ways[0]] is link and any(today[way] != planned[way] for way in ways):
            before, after = (sum(lit[way] for way in ways) for lit in (today, planned))
            yield LinkNeed(link, before, after, equipment.amplifiers_per_fibre(link.km))


def _site_needs(project: Project, plan: Plan) -> Iterator[SiteNeed]:
    today, planned = _at_sites(project.installed), _at_sites(plan.lightpaths)
    nodes = {node.name: place for place, node in enumerate(project.nodes)}
    rates = {rate.name: place for place, rate in enumerate(project.rates)}
    for key in sorted(today | planned, key=lambda key: (nodes[key[0]], key[1], rates[key[2]])):
        if today[key] != planned[key]:
            yield SiteNeed(*key, today[key], planned[key])


def _at_sites(paths: Sequence[Lightpath]) -> Counter[tuple[str, str, str]]:
    """As in the bill of materials, a port sends one lightpath and receives one."""
    sending: Counter[tuple[str, str, str]] = Counter()
    receiving = sending.copy()
    for path in paths:
        sending[path.route[0], "port", path.rate] += path.count
        receiving[path.route[-1], "port", path.rate] += path.count
        for name in path.regenerators:
            sending[name, "regenerator", path.rate] += path.count
    return sending | receiving
