"""Deciding what a file's coordinates are: degrees, km, or a drawing at some scale."""

import math
import statistics
from collections.abc import Callable, Sequence

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, Frame, Site, Span
from lipto_engine.importers.summary import Notes, some
from lipto_engine.model import Node
from lipto_engine.model.limits import require_number
from lipto_engine.model.wording import number_text
from lipto_engine.network.geography import Position, great_circle_km

_DETOURS = (0.6, 4)  # fibre km for each km of great circle, in a real network
_BELIEVABLE_KM = (20, 1500)  # for the longest link of a drawing whose units are taken as km
_LONGEST_KM = 500  # what that link becomes otherwise
_OPEN_SEA_DEGREES = 4  # no coast is nearer to 0, 0

_Ends = list[tuple[Position, Position, float | None]]


def settle_positions(draft: Draft, spans: Sequence[Span]) -> tuple[list[Site], bool]:
    """The sites with degrees or km alone, and whether those are a drawing's and so unreliable."""
    sites = draft.sites
    for site in sites:
        for value in site.position or ():
            try:
                require_number("a coordinate", value, -1e9)
            except InputError as error:
                raise error.located(item=site.where) from None
    if not draft.verbatim:
        sites = _without_origin(sites, spans, draft.notes)
    placed = [site for site in sites if site.position]
    if len(placed) > 1 and len({site.position for site in placed}) == 1 and not draft.verbatim:
        draft.notes.remark("All nodes have the same coordinates, so these were left out.")
        return [site._replace(position=None) for site in sites], False
    doubtful = {site.key: site.position for site in placed if site.position and _doubtful(site)}
    if not doubtful:
        return sites, False
    frame = next(site.frame for site in placed if site.key in doubtful)
    if frame is Frame.DEGREES:  # some are out of range
        return _without(sites, doubtful, draft.notes), False
    ends = [(doubtful[s.a], doubtful[s.b], s.km) for s in spans if {s.a, s.b} <= doubtful.keys()]
    if _are_degrees(list(doubtful.values()), ends, frame, draft.length_unit_assumed):
        draft.notes.remark("The coordinates were taken as longitude and latitude.")
        return [s._replace(frame=Frame.DEGREES) if s.key in doubtful else s for s in sites], False
    if len(doubtful) < len(placed):
        return _without(sites, doubtful, draft.notes), False
    scale = _scale(ends, draft.notes)
    up = -scale if frame is Frame.SCREEN else scale
    drawn = {key: (round(x * scale, 3), round(y * up, 3) + 0) for key, (x, y) in doubtful.items()}
    return [site._replace(position=drawn.get(site.key), frame=Frame.KM) for site in sites], True


def node_at(name: str, site: Site) -> Node:
    rules = site.rules or {}
    if site.position is None:
        return Node(name, **rules)
    first, second = site.position
    if site.frame is Frame.KM:
        return Node(name, first, second, **rules)
    return Node(name, lon=first, lat=second, **rules)


def on_globe(position: Position) -> bool:
    return abs(position[0]) <= 360 and abs(position[1]) <= 90


def mostly_off_globe(sites: Sequence[Site]) -> bool:
    """Whether what a file calls longitude and latitude is plainly a drawing."""
    fits = [on_globe(s.position) for s in sites if s.position and s.frame is Frame.DEGREES]
    return 4 * fits.count(False) > len(fits)


def _doubtful(site: Site) -> bool:
    if site.frame is Frame.DEGREES:
        return not on_globe(site.position or (0, 0))
    return site.frame is not Frame.KM


def _without(sites: list[Site], doubtful: dict[str, Position], notes: Notes) -> list[Site]:
    notes.warn(
        f"Coordinates that are not degrees were left out: {len(doubtful):,} nodes have such."
    )
    return [site._replace(position=None) if site.key in doubtful else site for site in sites]


def _without_origin(sites: list[Site], spans: Sequence[Span], notes: Notes) -> list[Site]:
    """Many programs write 0, 0 for a site that has no position. Nobody builds one there at sea."""
    degrees = (Frame.DEGREES, Frame.LIKELY_DEGREES)
    placed = {s.key: s.position for s in sites if s.position and s.frame in degrees}
    others = {key: position for key, position in placed.items() if any(position)}
    if not others or len(others) == len(placed):
        return sites
    points = list(others.values())
    ends = [(others[s.a], others[s.b], s.km) for s in spans if s.a in others and s.b in others]
    # A drawing has sites close to its origin, or only round numbers.
    far = min(map(math.hypot, *zip(*points, strict=True))) > _OPEN_SEA_DEGREES
    surveyed = any(value % 1 for point in points for value in point) or any(km for *_, km in ends)
    if not (far and surveyed and _are_degrees(points, ends, Frame.LIKELY_DEGREES, True)):
        return sites
    blank = placed.keys() - others.keys()
    names = some(site.label or site.key for site in sites if site.key in blank)
    notes.warn(f"The coordinates 0, 0 were taken to mean no position: {names}.")
    return [site._replace(position=None) if site.key in blank else site for site in sites]


def _are_degrees(points: list[Position], ends: _Ends, frame: Frame, maybe_metres: bool) -> bool:
    if frame is Frame.SCREEN or not all(map(on_globe, points)):
        return False
    detour = _km_per_unit(ends, lambda a, b: great_circle_km(*a, *b))
    if detour is not None:
        in_metres = maybe_metres and _DETOURS[0] <= detour / 1000 <= _DETOURS[1]
        return in_metres or _DETOURS[0] <= detour <= _DETOURS[1]
    values = [value for point in points for value in point]
    on_grid = all(value % 1 == 0 for value in values) and min(values) >= 0
    return frame is Frame.LIKELY_DEGREES and not on_grid and max(map(abs, values)) > 1.5


def _km_per_unit(ends: _Ends, distance: Callable[[Position, Position], float]) -> float | None:
    ratios = [km / apart for a, b, km in ends if km and (apart := distance(a, b)) > 1e-9]
    return statistics.median(ratios) if ratios else None


def _scale(ends: _Ends, notes: Notes) -> float:
    fact = "The coordinates are drawing positions, not degrees."
    if (scale := _km_per_unit(ends, math.dist)) is not None:
        notes.remark(f"{fact} The drawing was scaled to fit the stated lengths.")
        return scale
    longest = max((math.dist(a, b) for a, b, _ in ends), default=0)
    believable = longest < 1e-9 or _BELIEVABLE_KM[0] <= longest <= _BELIEVABLE_KM[1]
    scale = 1 if believable else float(f"{_LONGEST_KM / longest:.1g}")
    notes.warn(f"{fact} No scale is stated, so one unit was taken as {number_text(scale)} km.")
    return scale
