"""From the traffic that a file lists to demands in Gb/s."""

from collections.abc import Mapping, Sequence

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, too_many
from lipto_engine.importers.summary import some
from lipto_engine.importers.units import UNITS, Unit
from lipto_engine.model import Demand
from lipto_engine.model.limits import MAX_COUNTS, MAX_NUMBER
from lipto_engine.model.wording import count_text


def demands_of(draft: Draft, names: Mapping[str, str], given: Unit | None) -> list[Demand]:
    """``names`` maps the file's spellings to nodes; ``given`` is the user's unit, if any.

    It outranks a unit that the file states once for all its traffic.
    """
    default, overrules = given or UNITS["Gb/s"], given and not draft.units_certain
    totals: dict[tuple[str, str] | int, tuple[str, str, float]] = {}
    loops, repeats = [], 0
    for index, (first, second, amount, where, unit) in enumerate(draft.traffic):
        source, target = names[first], names[second]
        gbps = (unit if unit and not overrules else default).convert(amount)
        if not 0 <= gbps <= MAX_NUMBER:
            raise InputError(
                f"the traffic from {source} to {target} is {gbps:g} Gb/s",
                f"Give a number from 0 to {MAX_NUMBER:,.0f}, or check its unit",
                item=where,
            )
        if source == target:
            if gbps:
                loops.append(f"{source} ({where})")
        elif draft.verbatim:
            totals[index] = source, target, gbps
        elif gbps:
            if earlier := totals.get((source, target)):
                gbps = float(f"{gbps + earlier[2]:.15g}")
                repeats += 1
            totals[source, target] = source, target, gbps
    if len(totals) > MAX_COUNTS["demands"]:
        raise too_many("demands")
    if loops:
        dropped = count_text(len(loops), "demand")
        draft.notes.warn(f"Dropped {dropped} from a node to itself: {some(loops)}.")
    if repeats:
        draft.notes.remark(
            f"Repeated pairs were added up: {len(totals) + repeats:,} entries make"
            f" {count_text(len(totals), 'demand')}."
        )
    _note_units(draft, given)
    return [Demand(*entry) for entry in totals.values()]


def one_way_only(demands: Sequence[Demand]) -> bool:
    pairs = {(demand.source, demand.target) for demand in demands if demand.gbps}
    return bool(pairs) and not any((target, source) in pairs for source, target in pairs)


def _note_units(draft: Draft, given: Unit | None) -> None:
    units = {unit.name if unit else "" for *_, amount, _, unit in draft.traffic if amount}
    for name in sorted(units):
        if not name:
            which = "Some traffic has no unit" if len(units) > 1 else "No traffic unit is stated"
            if given:
                draft.notes.remark(f"{which}; it was read in {given.name}, as asked.")
            else:
                draft.notes.warn(f"{which}, so it was taken as Gb/s.")
        elif given and not draft.units_certain and given.name != name:
            draft.notes.warn(
                f"The file states its traffic in {name}, but it was read in {given.name}, as asked."
            )
        elif given and given.name != name and "" not in units:
            draft.notes.warn(f"The file gives each demand in {name}, so {given.name} was not used.")
        elif name != "Gb/s":
            draft.notes.remark(f"Traffic in {name} was converted to Gb/s.")
