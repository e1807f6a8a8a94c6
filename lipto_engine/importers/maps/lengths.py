"""The lengths that a map's lines state, and their unit, judged by the lines' geometry."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence

from lipto_engine.importers.attribute_units import unit_beside
from lipto_engine.importers.draft import Draft, key_of, number_of
from lipto_engine.importers.maps.fibre_map import Feature
from lipto_engine.importers.numbers import is_blank, is_number
from lipto_engine.importers.summary import some
from lipto_engine.importers.tables.headers import Heading, heading_of
from lipto_engine.importers.units import UNITS, Unit
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import number_text

# A GIS computes these from the geometry, in the units of whatever system it was using.
_COMPUTED = re.compile(r"shape|st_?length")
_REMARKED = re.compile(
    r"(?:~|≈|approx\.?|about|ca\.?)? ?([0-9][0-9.,]{0,15} ?(?:km|miles))(?: ?\([^()0-9]*\))?", re.I
)
_GLUED = re.compile(r"(length|distance)")
# Each unit, with the least and the most that its figure may be for each km of geometry.
_RATIOS = (
    (UNITS["miles"], 0.6, 0.7),  # no fibre is that much shorter than its line
    (UNITS["km"], 0.2, 100),
    (UNITS["m"], 200, 2900),
    (UNITS["feet"], 2900, 5000),
)


def stated_lengths(
    features: Sequence[Feature], drawn: Sequence[float], draft: Draft
) -> tuple[list[float | None], list[str]]:
    """Each line's stated km, and the attributes that gave them. ``drawn`` is 0 with no geometry."""
    counts = Counter(name for feature in features for name in feature.attributes)
    fits = {name: _heading(name).fit("km") for name in counts if not _COMPUTED.match(name)}
    lengths: list[float | None] = [None] * len(features)
    used = []
    for name in sorted((name for name in fits if fits[name] > 1), key=lambda name: -fits[name]):
        figures = {
            index: value
            for index, feature in enumerate(features)
            if lengths[index] is None and _is_figure(value := _plain(feature.attributes.get(name)))
        }
        bare = {
            index: number_of(value, name, features[index].where)
            for index, value in figures.items()
            if not key_of(value).strip()[-1].isalpha()
        }
        named = _heading(name).unit_of("length")
        own = {index: named or unit_beside(features[index].attributes, "length") for index in bare}
        unsure = [index for index in bare if not own[index]]
        ratios = [bare[index] / drawn[index] for index in unsure if bare[index] and drawn[index]]
        usual = _unit_by_geometry(name, ratios, draft)
        for index, value in figures.items():
            if index not in bare:
                lengths[index] = number_of(value, name, features[index].where, "length")
            elif (unit := own[index] or usual) and (bare[index] or draft.verbatim):
                lengths[index] = unit.convert(bare[index])
        used += [name] * any(lengths[index] is not None for index in figures)
        if unsure and not ratios:
            draft.length_unit_assumed = True
    if not draft.verbatim:
        _share_out_totals(features, lengths, drawn, draft)
    return lengths, used


def _share_out_totals(
    features: Sequence[Feature], lengths: list[float | None], drawn: Sequence[float], draft: Draft
) -> None:
    """A cable that was cut into segments keeps its attributes, its whole length too, on each."""
    cables: dict[tuple[str, float], list[int]] = defaultdict(list)
    for index, km in enumerate(lengths):
        if km and drawn[index] and features[index].name:
            cables[features[index].name, km].append(index)
    shared = []
    for (name, km), parts in cables.items():
        each = [drawn[index] for index in parts]
        total = sum(each)
        if len(set(each)) > 1 and km > max(0.9 * total, 1.3 * max(each)):  # not one line twice
            shared.append(name)
            for index in parts:
                lengths[index] = km * drawn[index] / total
    if shared:
        draft.notes.warn(
            "Lines of one name each state the length of them all, which was shared out among"
            f" them: {some(shared)}."
        )


def _heading(name: str) -> Heading:
    """Names are in lower case here, which has run fibreLength and lengthKm together."""
    return heading_of(_GLUED.sub(r" \1 ", name) if name.isalpha() and name.isascii() else name)


def _plain(value: object) -> object:
    """The length in "approx. 130 km" or "130 km (planned)"."""
    found = _REMARKED.fullmatch(value.strip()) if isinstance(value, str) else None
    return found[1] if found else value


def _is_figure(value: object) -> bool:
    if isinstance(value, str):
        return not is_blank(value) and is_number(value)
    return isinstance(value, int | float) and not isinstance(value, bool)


def _unit_by_geometry(name: str, ratios: list[float], draft: Draft) -> Unit | None:
    if not ratios:
        return UNITS["km"]
    ratio = statistics.median(ratios)
    unit = next((unit for unit, low, high in _RATIOS if low <= ratio < high), None)
    if unit is None:
        draft.notes.warn(
            f"The lines' {shown(name)} is about {number_text(ratio)} times their km on the map,"
            " which fits no unit. It was not used."
        )
    elif unit.size == 1:
        draft.notes.remark(f"The lines' {shown(name)} states no unit, and was taken as km.")
    else:
        word = "metres" if unit.name == "m" else unit.name
        draft.notes.warn(f"The lines' {shown(name)} states no unit. By the map, it is in {word}.")
    return unit
