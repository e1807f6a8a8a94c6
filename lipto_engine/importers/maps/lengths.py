"""The lengths that a map's lines state, and their unit, judged by the lines' geometry."""

import re
import statistics
from collections import Counter
from collections.abc import Sequence

from lipto_engine.importers.draft import Draft, key_of, number_of
from lipto_engine.importers.maps.fibre_map import Feature
from lipto_engine.importers.numbers import is_blank, is_number
from lipto_engine.importers.tables.headers import Heading, heading_of
from lipto_engine.importers.units import UNITS, Unit
from lipto_engine.model.limits import shown
from lipto_engine.model.wording import number_text

# A GIS computes these from the geometry, in the units of whatever system it was using.
_COMPUTED = re.compile(r"shape|st_?length")
_GLUED = re.compile(r"(length|distance)")
# Each unit, with the least and the most that its figure may be for each km of geometry.
_RATIOS = ((UNITS["km"], 0.2, 100), (UNITS["m"], 200, 2900), (UNITS["feet"], 2900, 5000))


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
            if lengths[index] is None and _is_figure(value := feature.attributes.get(name))
        }
        bare = {
            index: number_of(value, name, features[index].where)
            for index, value in figures.items()
            if not key_of(value).strip()[-1].isalpha()
        }
        ratios = [value / drawn[index] for index, value in bare.items() if value and drawn[index]]
        unit = _heading(name).unit_of("length") or _unit_by_geometry(name, ratios, draft)
        for index, value in figures.items():
            if index not in bare:
                lengths[index] = number_of(value, name, features[index].where, "length")
            elif unit and (bare[index] or draft.verbatim):
                lengths[index] = unit.convert(bare[index])
        used += [name] * any(lengths[index] is not None for index in figures)
        if bare and not ratios and not _heading(name).unit_of("length"):
            draft.length_unit_assumed = True
    return lengths, used


def _heading(name: str) -> Heading:
    """Names are in lower case here, which has run fibreLength and lengthKm together."""
    return heading_of(_GLUED.sub(r" \1 ", name) if name.isalpha() and name.isascii() else name)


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
