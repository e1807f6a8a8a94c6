"""The lengths that a map's lines state, and their unit, judged by the lines' geometry."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress

from lipto_engine.errors import InputError
from lipto_engine.importers.attribute_units import unit_beside
from lipto_engine.importers.draft import Draft, key_of, number_of
from lipto_engine.importers.maps.descriptions import lengths_in
from lipto_engine.importers.maps.fibre_map import Feature
from lipto_engine.importers.numbers import DecimalMark, is_blank, is_number, parse_measure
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
_PROSE = re.compile(r"name|label|title|desc|comment|remark|note|snippet")
_MARKS: tuple[DecimalMark, ...] = (".", ",")
_BELIEVABLE = 0.8, 2.5  # km of fibre for each km of geometry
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
        named = _heading(name).unit_of("length")
        for index, value in () if draft.verbatim else figures.items():
            # The map settles 1,300 km, which may be 1300 or 1.3.
            if isinstance(value, str) and len(readings := _readings(value, named)) > 1:
                km = _believable(readings, drawn[index])
                figures[index] = value if km is None else f"{km:.6f} km"
        bare = {
            index: number_of(value, name, features[index].where)
            for index, value in figures.items()
            if not key_of(value).strip()[-1].isalpha()
        }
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
        texts = [name for name in counts if name not in used and _PROSE.search(name)]
        texts += [name for name in fits if fits[name] > 1]
        _take_from_words(features, texts, lengths, drawn, draft)
    return lengths, used


def _take_from_words(
    features: Sequence[Feature],
    attributes: Sequence[str],
    lengths: list[float | None],
    drawn: Sequence[float],
    draft: Draft,
) -> None:
    """A figure among words may measure anything, so it has to stand alone and to fit the map."""
    cables: dict[tuple[str, tuple[str, ...]], list[int]] = defaultdict(list)
    for index, feature in enumerate(features):
        if lengths[index] is None:
            texts = (feature.name, *feature.prose, *map(feature.text, attributes))
            if said := tuple(dict.fromkeys(found for text in texts for found in lengths_in(text))):
                cables[feature.label, said].append(index)
    taken: list[str] = []
    unused: list[str] = []
    for (label, said), parts in cables.items():
        readings = [_readings(text) for text in said]
        # Depths and slack are given in metres, and are far too short to be the length.
        least = min(drawn[index] for index in parts) / 100
        rivals = {km for km in readings if km and max(km) > least}
        if not rivals:
            continue
        only = rivals.pop() if len(rivals) == 1 else frozenset()
        total = sum(drawn[index] for index in parts)
        each = [_believable(only, drawn[index]) for index in parts]
        if whole := _believable(only, total):  # a cable's, repeated on its segments
            each = [whole * (drawn[index] / total) for index in parts]
        for index, km in () if None in each else zip(parts, each, strict=True):
            lengths[index] = km
        unsaid = [text for text in said if text not in label]
        entry = f"{label} ({', '.join(unsaid)})" if unsaid else label
        (unused if None in each else taken).append(entry)
    if taken:
        draft.notes.warn(f"Lengths were taken from the lines' names or texts: {some(taken)}.")
    if unused:
        draft.notes.warn(
            "Lengths in the lines' names or texts were not used where there are several, or they"
            f" do not fit the map: {some(unused)}. Give such a line an attribute length_km."
        )


def _readings(text: str, usual: Unit | None = None) -> frozenset[float]:
    """The km that a text may mean, with either decimal mark. With no unit, it means none."""
    readings = set()
    for mark in _MARKS:
        with suppress(InputError):
            value, unit = parse_measure(text, "length", mark)
            if unit := unit or usual:
                readings.add(unit.convert(value))
    return frozenset(readings)


def _believable(readings: frozenset[float], drawn: float) -> float | None:
    least, most = _BELIEVABLE
    return next((km for km in readings if drawn and least <= km / drawn <= most), None)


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
