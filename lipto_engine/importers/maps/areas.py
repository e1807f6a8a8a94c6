"""Sites that are drawn as the outline of a building or a campus."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lipto_engine.importers.maps.fibre_map import Feature
from lipto_engine.importers.maps.nearness import Surface
from lipto_engine.importers.summary import Notes, some
from lipto_engine.model.limits import MAX_COUNTS

_WIDEST_KM = 3  # a larger area is a district


def with_areas_as_points(
    features: Sequence[Feature], surface: Surface, notes: Notes
) -> Sequence[Feature]:
    """A small area is a site where a line ends at it, and no point marks it already."""
    areas = [(n, f) for n, f in enumerate(features) if f.outline and not f.points and not f.lines]
    tips = [line[end] for feature in features for line in feature.lines for end in (0, -1)]
    if not areas or not tips or len(areas) > MAX_COUNTS["nodes"]:
        return features
    ends = np.array(tips, float)
    points = np.array([p for feature in features for p in feature.points], float).reshape(-1, 2)
    sites: dict[int, Feature] = {}
    for index, area in areas:
        corners = np.array(area.outline, float)
        low, high = corners.min(axis=0), corners.max(axis=0)
        if float(surface.along(np.array([low, high]))[-1]) > _WIDEST_KM:
            continue
        centre, reach = (low + high) / 2, high - low  # a line may stop at the fence
        has_end, has_point = ((abs(p - centre) <= reach).all(axis=1).any() for p in (ends, points))
        if has_end and not has_point:
            x, y = centre.round(7).tolist()
            sites[index] = replace(area, points=[(x, y)])
    if sites:
        names = some(site.label for site in sites.values())
        notes.warn(f"Small areas at which lines end were taken as sites: {names}.")
    return [sites.get(index, feature) for index, feature in enumerate(features)]
