"""Links from the lines that do not name their ends, with a report of what was joined."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Span
from lipto_engine.importers.maps.chains import Chain, merged, names_from_lines
from lipto_engine.importers.maps.fibre_map import Feature
from lipto_engine.importers.maps.joining import Join, Joined, join_lines
from lipto_engine.importers.maps.nearness import Surface
from lipto_engine.importers.maps.sites import Sites
from lipto_engine.importers.rules import rules_in
from lipto_engine.importers.summary import Notes, some
from lipto_engine.model.limits import MAX_COUNTS
from lipto_engine.model.wording import count_text, number_text

_NO_GAP_KM = 0.005


class Fibre(NamedTuple):
    """A line's feature, with the km that it states and the km of its geometry."""

    feature: Feature
    stated: float | None
    drawn: float


def add_drawn_lines(
    fibres: Sequence[Fibre], sites: Sites, surface: Surface, reach: float | None, draft: Draft
) -> None:
    keys = list(sites.positions)
    owners = [fibre for fibre in fibres for _ in fibre.feature.lines]
    lines = [np.array(line, float) for fibre in fibres for line in fibre.feature.lines]
    named = {end for span in draft.spans for end in span[:2]}
    linked = {index for index, key in enumerate(keys) if key in named}
    joined = join_lines(list(sites.positions.values()), lines, surface, reach, linked)
    draft.join_km = joined.reach
    chains = _chains(joined, owners, len(keys), draft.notes)
    degrees = Counter(end for chain in chains for end in chain[:2])
    extra = sorted(place for place in degrees if place >= len(keys))
    if len(extra) + len(sites.names) > MAX_COUNTS["nodes"]:
        raise InputError(
            f"the lines branch or end at {len(extra):,} places that are no site, and the limit is"
            f" {MAX_COUNTS['nodes']:,} nodes",
            "Keep only the backbone, or give a larger --join-km",
        )
    labels = [fibre.feature.label for fibre in owners]
    _report(joined, labels, [sites.names[key] for key in keys], draft.notes)
    hints = {} if keys else names_from_lines(chains)
    key_of = dict(enumerate(keys))
    for place in extra:
        noun = "Site" if not keys else "End" if degrees[place] == 1 else "Junction"
        key_of[place] = sites.add_unnamed(noun, joined.places[place], hints.get(place, ""))
    for a, b, km, where, _, rules in chains:
        draft.add_span(Span(key_of[a], key_of[b], round(km, 3), where, rules=rules))
    if not keys:
        draft.notes.warn(
            f"The map has no points, so the {len(extra):,} places where its lines end became"
            f" nodes: {some(sites.names[key_of[place]] for place in extra)}."
        )
        return
    if forks := [sites.names[key_of[place]] for place in extra if degrees[place] > 1]:
        draft.notes.warn(
            f"Where lines branch away from any site, nodes were added: {some(forks)}. Each has a"
            " router, unless you make it an optical site."
        )
    if loose := [
        f"{sites.names[key_of[end]]} ({chain.name or chain.where})"
        for chain in chains
        for end in chain[:2]
        if end >= len(keys) and degrees[end] == 1
    ]:
        draft.notes.warn(
            f"Where a line ends with no site within {number_text(joined.reach)} km, a node was"
            f" added: {some(loose)}. A larger joining distance (--join-km) closes wider gaps."
        )


def _chains(joined: Joined, owners: Sequence[Fibre], sites: int, notes: Notes) -> list[Chain]:
    chains, loops = [], []
    for a, b, line, km, gaps in joined.stretches:
        feature, stated, drawn = owners[line]
        # A stated length is shared out among the stretches of its line.
        length = km + gaps if stated is None else stated * (km / drawn if drawn else 1)
        rules = rules_in(feature.attributes, "links") or None
        if a != b:
            chains.append(Chain(a, b, length, feature.where, feature.name, rules))
        elif km > _NO_GAP_KM:
            loops.append(f"{feature.label} ({number_text(km)} km)")
    if loops:
        notes.warn(
            f"Left out lines that end where they start, and reach no other site: {some(loops)}."
        )

    def is_one_line(_: int, first: Chain, second: Chain) -> bool:
        return first.where == second.where or first.name == second.name != ""

    count = len(chains)
    if sites:
        chains = merged(chains, lambda place, *_: place >= sites)
    else:  # with no points, the ends of lines are all that shows where the sites are
        chains = merged(chains, is_one_line)
        if len({end for chain in chains for end in chain[:2]}) > MAX_COUNTS["nodes"]:
            chains = merged(chains, lambda *_: True)
    if count > len(chains):
        places = count_text(count - len(chains), "place")
        notes.remark(f"Lines that continue each other away from any site were joined at {places}.")
    return chains


def _report(joined: Joined, lines: Sequence[str], sites: Sequence[str], notes: Notes) -> None:
    def widest(joins: Collection[Join], word: str) -> str:
        return some(
            f"{lines[line]}{f' {word} {sites[place]}' if word else ''}"
            + f" ({number_text(round(gap, 3))} km)" * (gap > _NO_GAP_KM)
            for gap, line, place in sorted(joins, reverse=True)
        )

    gapped = [join for join in joined.ends if join.gap > _NO_GAP_KM]
    if exact := len(joined.ends) - len(gapped):
        notes.remark(f"Joined {count_text(exact, 'line end')} to the site that each lies on.")
    if gapped:
        ends = count_text(len(gapped), "line end")
        notes.warn(f"Joined {ends} to the nearest site, across a gap: {widest(gapped, 'to')}.")
    if joined.passes:
        notes.warn(f"Lines were split at the sites that they pass: {widest(joined.passes, 'at')}.")
    if bridges := [join for join in joined.bridges if join.gap > _NO_GAP_KM]:
        ends = count_text(len(bridges), "line end")
        notes.warn(f"Joined {ends} to another line, across a gap: {widest(bridges, '')}.")
