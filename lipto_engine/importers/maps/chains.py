"""From the stretches of joined lines to links, with a node wherever fibres branch or end."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from lipto_engine.importers.draft import RuleValues
from lipto_engine.importers.links import combined_rules
from lipto_engine.importers.maps.descriptions import without_length

_BETWEEN = re.compile(r"\s+(?:[-–—/]|to|<?-?->|<>)\s+|_to_|\s*[–—→↔]\s*", re.IGNORECASE)


class Chain(NamedTuple):
    """Fibre between the places ``a`` and ``b``. ``name`` is that of its first line."""

    a: int
    b: int
    km: float
    where: str
    name: str
    rules: RuleValues | None


def merged(chains: Iterable[Chain], may_merge: Callable[[int, Chain, Chain], bool]) -> list[Chain]:
    """Make one chain of each two that alone meet at a place, where ``may_merge`` allows it."""
    kept = dict(enumerate(chains))
    at = _by_place(kept)
    for place, numbers in at.items():
        if len(numbers) != 2:
            continue
        low, high = sorted(numbers)
        first, second = kept[low], kept[high]
        start, end = first.a + first.b - place, second.a + second.b - place
        if start != end and may_merge(place, first, second):
            a, b = (start, end) if first.b == place else (end, start)
            rules = combined_rules(first.rules, second.rules)
            kept[low] = first._replace(a=a, b=b, km=first.km + second.km, rules=rules)
            del kept[high]
            at[end].remove(high)
            at[end].add(low)
    return list(kept.values())


def names_from_lines(chains: list[Chain]) -> dict[int, str]:
    """What places are called, as far as lines named such as "Ash - Birch" tell."""
    pairs = {number: pair for number, chain in enumerate(chains) if (pair := _ends(chain.name))}
    names: dict[int, str] = {}
    for place, numbers in _by_place(dict(enumerate(chains))).items():
        votes = Counter(name for pair in {pairs.get(n, ()) for n in numbers} for name in pair)
        best = votes.most_common(2)
        if best and best[0][1] > max(1, best[-1][1]):
            names[place] = best[0][0]
    uses = Counter(pairs.values())
    for number, pair in pairs.items():
        ends = chains[number][:2]
        if names.get(ends[0]) == pair[1] or names.get(ends[1]) == pair[0]:
            pair = pair[::-1]  # it was drawn from its far end
        if uses[pairs[number]] == 1:  # else it is a route of several links
            for place, name in zip(ends, pair, strict=True):
                names.setdefault(place, name)
    return names


def _ends(name: str) -> tuple[str, ...]:
    name = without_length(name[:200])
    parts = _BETWEEN.split(name)
    if len(parts) == 1 and re.fullmatch(r"[^\W\d_]{3,}-[^\W\d_]{3,}", name):
        parts = name.split("-")
    return tuple(map(str.strip, parts)) if len(parts) == 2 and all(map(str.strip, parts)) else ()


def _by_place(chains: dict[int, Chain]) -> dict[int, set[int]]:
    at = defaultdict(set)
    for number, chain in chains.items():
        at[chain.a].add(number)
        at[chain.b].add(number)
    return at
